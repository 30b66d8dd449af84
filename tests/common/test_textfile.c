#include "common/textfile.h"
#include "tests/support/test.h"

#include <iconv.h>

static const char clean[] =
    "say hé 🙂 ਊ\n\ntp 1 2 3\nwait\n"; // U+0A0A has a line feed in each byte

static Buffer encode(const char *text, const char *encoding)
{
    Buffer bytes = {0};
    size_t left = strlen(text), room = 4 * left;
    char *input = (char *)text, *output = (char *)buffer_extend(&bytes, room);
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &input, &left, &output, &room), 0);
    iconv_close(converter);
    bytes.count -= room;
    return bytes;
}

static bool decode_in_pieces(Bytes bytes, size_t piece, Buffer *text, Error *error)
{
    TextDecoder decoder = {0};
    bool sound = true;
    for (size_t at = 0; sound && at < bytes.size; at += piece)
        sound = text_decoder_feed(&decoder, (Bytes){bytes.data + at, MIN(piece, bytes.size - at)},
                                  text, error);
    sound = sound && text_decoder_feed(&decoder, (Bytes){0}, text, error);
    text_decoder_free(&decoder);
    return sound;
}

static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

TEST_LOOP(every_way_to_save_a_text_reads_alike_wherever_it_is_cut, COUNT_OF(encodings))
{
    const char *const forms[] = {
        clean,
        "\uFEFFsay hé 🙂 ਊ\r\n\r\ntp 1 2 3\r\nwait\r\n\x1A",
        "say hé 🙂 ਊ\r\rtp 1 2 3\rwait",
        "\uFEFFsay\u00A0hé 🙂 ਊ\n\r\n\uFEFFtp 1 2 3\rwait\n\uFEFF",
    };
    for (size_t form = 0; form < COUNT_OF(forms); form++) {
        Buffer bytes = encode(forms[form], encodings[_i]);
        for (size_t piece = 1; piece <= bytes.count; piece++) {
            Buffer text = {0};
            REQUIRE(decode_in_pieces(buffer_bytes(&bytes), piece, &text, &(Error){0}) &&
                        strcmp((const char *)text.items, clean) == 0,
                    "form %zu in pieces of %zu gave: %s", form, piece, text.items);
            ARRAY_FREE(&text);
        }
        ARRAY_FREE(&bytes);
    }
}

#define LITERAL(text)                             \
    {                                             \
        (const uint8_t *)(text), sizeof(text) - 1 \
    }
static const Bytes damaged[] = {
    LITERAL("ok\nno\0\n"),
    LITERAL("o\0k\0\n\0\x00\xDC\n\0"), // half a surrogate pair
    LITERAL("o\0k\0\n\0n"),            // cut inside a character
};

TEST_LOOP(what_is_not_text_is_refused_after_the_lines_before_it, COUNT_OF(damaged))
{
    Buffer text = {0};
    Error error;
    ck_assert(!decode_in_pieces(damaged[_i], damaged[_i].size, &text, &error));
    ASSERT_CONTAINS(error.message, "not text");
    ck_assert_str_eq((const char *)text.items, "ok\n");
    ARRAY_FREE(&text);
}

TEST(a_line_without_an_end_is_refused_at_the_limit)
{
    Buffer bytes = {0}, text = {0};
    Error error;
    memset(buffer_extend(&bytes, TEXT_MAX_SIZE + 1), 'x', TEXT_MAX_SIZE + 1);
    ck_assert(!decode_in_pieces(buffer_bytes(&bytes), 4 * KIB, &text, &error));
    ASSERT_CONTAINS(error.message, "a line is longer");
    ARRAY_FREE(&bytes);
    ARRAY_FREE(&text);
}
