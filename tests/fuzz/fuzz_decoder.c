// Text as it arrives from a pipe: where it is cut must make no difference.
#include "common/textfile.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

void fuzz_start(void)
{
    static const char narrow[] = "\uFEFFtp 1 2\u00A03\r\nwait\r", wide[] = "\xFF\xFEt\0p\0\r\0\n\0";
    fuzz_add_seed((Bytes){(const uint8_t *)narrow, sizeof narrow - 1});
    fuzz_add_seed((Bytes){(const uint8_t *)wide, sizeof wide - 1});
}

static bool decode(Bytes input, size_t piece, Buffer *text)
{
    TextDecoder decoder = {0};
    Error error;
    bool sound = true;
    for (size_t at = 0; sound && at < input.size; at += piece)
        sound = text_decoder_feed(&decoder, (Bytes){input.data + at, MIN(piece, input.size - at)},
                                  text, &error);
    sound = sound && text_decoder_feed(&decoder, (Bytes){0}, text, &error);
    text_decoder_free(&decoder);
    return sound;
}

void fuzz_one(Bytes input)
{
    Buffer whole = {0}, pieced = {0};
    FUZZ_REQUIRE(decode(input, input.size, &whole) == decode(input, 1 + input.size % 5, &pieced));
    FUZZ_REQUIRE(bytes_equal(buffer_bytes(&whole), buffer_bytes(&pieced)));
    FUZZ_REQUIRE(strcspn((const char *)whole.items, "\r") == whole.count);
    FUZZ_REQUIRE(whole.count == 0 || whole.items[whole.count - 1] == '\n');
    ARRAY_FREE(&whole);
    ARRAY_FREE(&pieced);
}
