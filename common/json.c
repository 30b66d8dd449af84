#include "common/json.h"

#include "common/text.h"

void json_string(Buffer *json, const char *text)
{
    buffer_printf(json, "\"");
    while (*text) {
        const char *start = text;
        uint32_t code = text_next(&text);
        if (code == '"' || code == '\\')
            buffer_printf(json, "\\%c", (char)code);
        else if (code < ' ' || code == TEXT_INVALID)
            buffer_printf(json, "\\u%04x", code);
        else
            buffer_append(json, start, (size_t)(text - start));
    }
    buffer_printf(json, "\"");
}
