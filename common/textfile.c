#include "common/textfile.h"

#include "common/paths.h"

#include <iconv.h>
#include <string.h>

enum {
    MAX_FILE_SIZE = MIB,
};

static const char byte_order_mark[] = "\uFEFF";
static const char no_break_space[] = "\u00A0"; // comes with text copied from a web page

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

// No replacement may be longer than what it replaces.
static void replace_all(Buffer *text, const char *old, const char *replacement)
{
    size_t length = strlen(old);
    size_t kept = 0;
    for (size_t i = 0; i < text->count;) {
        if (text->count - i < length || memcmp(text->items + i, old, length) != 0) {
            text->items[kept++] = text->items[i++];
            continue;
        }
        for (const char *letter = replacement; *letter; letter++)
            text->items[kept++] = (uint8_t)*letter;
        i += length;
    }
    text->count = kept;
}

static void normalise(Buffer *text)
{
    replace_all(text, byte_order_mark, ""); // files that were joined have one in the middle too
    replace_all(text, no_break_space, " ");
    replace_all(text, "\r\n", "\n");
    replace_all(text, "\r", "\n");
    bool unfinished = text->count > 0 && text->items[text->count - 1] != '\n';
    buffer_printf(text, "%s", unfinished ? "\n" : "");
}

bool textfile_read(const char *path, Buffer *text, Error *error)
{
    if (!file_read(path, MAX_FILE_SIZE, text, error))
        return false;
    const char *encoding = wide_encoding(buffer_bytes(text));
    if ((encoding && !convert_to_utf8(text, encoding)) || memchr(text->items, 0, text->count))
        return error_set(error, "%s is not a text file in UTF-8 or UTF-16", path);
    normalise(text);
    return true;
}
