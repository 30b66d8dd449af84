#include "common/text.h"

#include <string.h>

static bool is_continuation(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

uint32_t text_next(const char **cursor)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    uint8_t lead = (uint8_t)(*cursor)[0];
    if (lead == 0)
        return 0;
    ++*cursor;
    if (lead < 0x80)
        return lead;
    if (lead < 0xC0 || lead >= 0xF8)
        return TEXT_INVALID;

    int following = 1 + (lead >= 0xE0) + (lead >= 0xF0);
    uint32_t code = lead & (0x3FU >> following);
    for (int i = 0; i < following; i++, ++*cursor) {
        if (!is_continuation(**cursor))
            return TEXT_INVALID;
        code = code << 6 | ((uint8_t)(*cursor)[0] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[following] || code > 0x10FFFF || surrogate ? TEXT_INVALID : code;
}

static bool is_plain(uint32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
    bool layout = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return !control && !layout && code != TEXT_INVALID;
}

bool text_is_plain(const char *text)
{
    while (*text)
        if (!is_plain(text_next(&text)))
            return false;
    return true;
}

void text_sanitise(char *text)
{
    while (*text) {
        const char *next = text;
        bool plain = is_plain(text_next(&next));
        size_t length = (size_t)(next - text);
        if (!plain)
            memset(text, '?', length);
        text += length;
    }
}

bool text_copy(char *destination, size_t size, const char *source)
{
    size_t length = strnlen(source, size - 1);
    bool whole = source[length] == '\0';
    while (length > 0 && is_continuation(source[length]))
        length--;
    memcpy(destination, source, length);
    destination[length] = '\0';
    return whole;
}
