#include "common/json.h"
#include "common/text.h"
#include "tests/support/test.h"

TEST(accents_and_other_scripts_are_plain)
{
    ck_assert(text_is_plain("caf\xC3\xA9 \xD0\xBC\xD0\xB8\xD1\x80 \xF0\x9F\x8F\x94"));
}

// An escape, a line ending, C1's CSI, a direction override, an overlong slash, a surrogate, a cut.
static const char *const harmful[] = {"\x1B[2J",  "a\nb",         "\xC2\x9B", "\xE2\x80\xAE",
                                      "\xC0\xAF", "\xED\xA0\x80", "\xE2\x82"};

TEST_LOOP(controls_and_broken_bytes_are_not_plain_until_sanitised, COUNT_OF(harmful))
{
    char text[16];
    text_copy(text, sizeof text, harmful[_i]);
    ck_assert(!text_is_plain(text));
    text_sanitise(text);
    ck_assert(text_is_plain(text));
}

TEST(a_copy_never_cuts_a_character)
{
    char text[4];
    ck_assert(!text_copy(text, sizeof text, "ab\xC3\xA9"));
    ck_assert_str_eq(text, "ab");
    ck_assert(text_copy(text, sizeof text, "a\xC3\xA9"));
}

TEST(json_strings_are_escaped)
{
    Buffer json = {0};
    json_string(&json, "\"a\\\n\xC3\xA9\xFF");
    ck_assert_str_eq((char *)json.items, "\"\\\"a\\\\\\u000a\xC3\xA9\\ufffd\"");
    ARRAY_FREE(&json);
}
