#include "common/textfile.h"

#include "common/paths.h"

#include <iconv.h>
#include <string.h>

enum {
    MAX_FILE_SIZE = MIB,
};

static const char byte_order_mark[] = "\xEF\xBB\xBF";

// NULL for UTF-8. Our files start with an ASCII character, so its zeros give away a missing mark.
static const char *wide_encoding(Bytes raw)
{
    if (raw.size >= 4 &&
        (!memcmp(raw.data, "\xFF\xFE\0\0", 4) || !memcmp(raw.data, "\0\0\xFE\xFF", 4)))
        return "UTF-32";
    if (raw.size < 2)
        return NULL;
    if (raw.data[1] == 0 || !memcmp(raw.data, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (raw.data[0] == 0 || !memcmp(raw.data, "\xFE\xFF", 2))
        return "UTF-16BE";
    return NULL;
}

static bool convert_to_utf8(Buffer *text, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    Buffer converted = {0};
    char *input = (char *)text->items;
    size_t input_left = text->count;
    size_t room = 2 * text->count;
    char *output = (char *)buffer_extend(&converted, room);
    bool valid = iconv(converter, &input, &input_left, &output, &room) != (size_t)-1;
    iconv_close(converter);
    converted.count -= room;
    ARRAY_FREE(text);
    *text = converted;
    return valid;
}

static void normalise_lines(Buffer *text)
{
    size_t mark_size = strlen(byte_order_mark);
    size_t kept = 0;
    for (size_t i = 0; i < text->count; i++) {
        // Files that were joined have a mark in the middle as well.
        if (text->count - i >= mark_size && !memcmp(text->items + i, byte_order_mark, mark_size))
            i += mark_size - 1;
        else if (text->items[i] != '\r')
            text->items[kept++] = text->items[i];
        else if (i + 1 == text->count || text->items[i + 1] != '\n')
            text->items[kept++] = '\n';
    }
    text->count = kept;
    buffer_printf(text, "%s", kept > 0 && text->items[kept - 1] != '\n' ? "\n" : "");
}

bool textfile_read(const char *path, Buffer *text, Error *error)
{
    if (!file_read(path, MAX_FILE_SIZE, text, error))
        return false;
    const char *encoding = wide_encoding(buffer_bytes(text));
    if ((encoding && !convert_to_utf8(text, encoding)) || memchr(text->items, 0, text->count))
        return error_set(error, "%s is not a text file in UTF-8 or UTF-16", path);
    normalise_lines(text);
    return true;
}
