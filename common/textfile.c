#include "common/textfile.h"

#include "common/paths.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

static const char utf8[] = "UTF-8";
static const char byte_order_mark[] = "\uFEFF";
static const char no_break_space[] = "\u00A0"; // comes with text copied from a web page
static const char end_of_file_mark[] = "\x1A"; // left by DOS's `copy`

// Our texts start with an ASCII character, so its zeros give away a missing mark. NULL if it takes
// more bytes to tell; then those so far cannot be a line with anything in it.
static const char *detect_encoding(Bytes raw, bool ended)
{
    if (raw.size < 2)
        return ended ? utf8 : NULL;
    const uint8_t *start = raw.data;
    bool little = (start[0] && !start[1]) || !memcmp(start, "\xFF\xFE", 2);
    if (!little && start[0])
        return memcmp(start, "\xFE\xFF", 2) ? utf8 : "UTF-16BE";
    if (raw.size < 4 && !ended)
        return NULL;
    if (little)
        return raw.size >= 4 && !start[2] && !start[3] ? "UTF-32LE" : "UTF-16LE";
    return start[1] ? "UTF-16BE" : "UTF-32BE";
}

static void drop_front(Buffer *buffer, size_t count)
{
    buffer->count -= count;
    if (buffer->count > 0)
        memmove(buffer->items, buffer->items + count, buffer->count);
}

// Takes whole characters from `raw`, as far as the first that is not valid.
static bool convert_to_utf8(const char *encoding, Buffer *raw, Buffer *converted)
{
    if (encoding == utf8) {
        buffer_append(converted, raw->items, raw->count);
        raw->count = 0;
        return true;
    }
    iconv_t converter = iconv_open(utf8, encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *input = (char *)raw->items;
    size_t input_left = raw->count;
    size_t room = 2 * raw->count;
    char *output = (char *)buffer_extend(converted, room);
    bool valid =
        iconv(converter, &input, &input_left, &output, &room) != (size_t)-1 || errno == EINVAL;
    iconv_close(converter);
    converted->count -= room;
    drop_front(raw, raw->count - input_left);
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

static void tidy_line(Buffer *line)
{
    replace_all(line, byte_order_mark, ""); // files that were joined have one in the middle too
    replace_all(line, no_break_space, " ");
}

static void end_line(Buffer *line, Buffer *text)
{
    tidy_line(line);
    buffer_append(text, line->items, line->count);
    buffer_printf(text, "\n");
    line->count = 0;
}

static bool not_text(Error *error)
{
    return error_set(error, "this is not text in UTF-8 or UTF-16");
}

static bool split_lines(TextDecoder *decoder, const Buffer *decoded, Buffer *text, Error *error)
{
    ARRAY_EACH (byte, decoded) {
        if (*byte == '\0')
            return not_text(error);
        if (*byte != '\r' && *byte != '\n')
            ARRAY_PUSH(&decoder->line, *byte);
        else if (*byte == '\r' || !decoder->after_return)
            end_line(&decoder->line, text);
        decoder->after_return = *byte == '\r';
        if (decoder->line.count > TEXT_MAX_SIZE)
            return error_set(error, "a line is longer than %d bytes", TEXT_MAX_SIZE);
    }
    return true;
}

static bool end_text(TextDecoder *decoder, Buffer *text, Error *error)
{
    if (decoder->raw.count > 0)
        return not_text(error);
    replace_all(&decoder->line, end_of_file_mark, "");
    tidy_line(&decoder->line);
    if (decoder->line.count > 0)
        end_line(&decoder->line, text);
    return true;
}

bool text_decoder_feed(TextDecoder *decoder, Bytes bytes, Buffer *text, Error *error)
{
    bool ended = bytes.size == 0;
    buffer_printf(text, "%s", "");
    buffer_append(&decoder->raw, bytes.data, bytes.size);
    if (!decoder->encoding)
        decoder->encoding = detect_encoding(buffer_bytes(&decoder->raw), ended);
    if (!decoder->encoding)
        return true;

    Buffer decoded = {0};
    bool converted =
        decoder->raw.count == 0 || convert_to_utf8(decoder->encoding, &decoder->raw, &decoded);
    bool sound = split_lines(decoder, &decoded, text, error) && (converted || not_text(error));
    ARRAY_FREE(&decoded);
    return sound && (!ended || end_text(decoder, text, error));
}

void text_decoder_free(TextDecoder *decoder)
{
    ARRAY_FREE(&decoder->raw);
    ARRAY_FREE(&decoder->line);
}

bool textfile_read(const char *path, Buffer *text, Error *error)
{
    Buffer raw = {0};
    TextDecoder decoder = {0};
    bool read = file_read(path, TEXT_MAX_SIZE, &raw, error);
    bool sound = read && text_decoder_feed(&decoder, buffer_bytes(&raw), text, error) &&
                 text_decoder_feed(&decoder, (Bytes){0}, text, error);
    if (read && !sound)
        error_set(error, "%s is not a text file in UTF-8 or UTF-16", path);
    text_decoder_free(&decoder);
    ARRAY_FREE(&raw);
    return sound;
}
