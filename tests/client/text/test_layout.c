// Text in many scripts. It needs the fonts that scripts/setup.sh installs for the tests.
#include "client/text/layout.h"
#include "common/paths.h"
#include "common/random.h"
#include "common/text.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>

enum {
    SIZE = 16,
};

static Fonts *fonts;
static TextLayout layout;

// fontconfig keeps offsets in place of some pointers, so whatever it still holds looks leaked.
static void destroy_fonts(void)
{
    fonts_destroy(fonts);
}

static void lay_out(const char *text, float width)
{
    if (!fonts) {
        ck_assert_ptr_nonnull(fonts = fonts_create(&(Error){0}));
        atexit(destroy_fonts);
    }
    layout_free(&layout);
    layout = layout_text(fonts, text, SIZE, width);
}

static const char *const sentences[] = {
    "éñüłőЖяїΩ◀▶▼°×·", "你好，世界", "こんにちは、カタカナ",
    "안녕하세요",      "สวัสดีครับ",    "नमस्ते दुनिया",
    "مرحبا بالعالم",   "שלום עולם",  "😀",
};

TEST_LOOP(every_script_has_letters_with_ink_in_them, COUNT_OF(sentences))
{
    lay_out(sentences[_i], INFINITY);
    int inked = 0;
    ARRAY_EACH (glyph, &layout.glyphs) {
        ck_assert_msg(glyph->index != 0, "a box in %s", sentences[_i]);
        inked += fonts_render(fonts, glyph->font, glyph->index, SIZE).width > 0;
    }
    ck_assert_int_ge(inked, (int)layout.boxes.count - (strchr(sentences[_i], ' ') != NULL));
}

TEST(a_joined_emoji_is_one_coloured_picture_as_high_as_the_text)
{
    lay_out("👨\u200D👩\u200D👧", INFINITY);
    ck_assert(layout.boxes.count == 1 && layout.glyphs.count == 1);
    GlyphImage image =
        fonts_render(fonts, layout.glyphs.items->font, layout.glyphs.items->index, SIZE);
    ck_assert(image.coloured && image.height >= SIZE && image.height < SIZE * 3 / 2);
    ck_assert_float_eq_tol(layout.lines.items->width, (float)image.width, 2);
}

TEST(arabic_letters_join)
{
    lay_out("ب", INFINITY);
    uint16_t alone = layout.glyphs.items->index;
    lay_out("ببب", INFINITY);
    const Glyph *glyphs = layout.glyphs.items;
    ck_assert(glyphs[0].index != alone && glyphs[1].index != alone && glyphs[2].index != alone);
    ck_assert(glyphs[0].index != glyphs[1].index && glyphs[1].index != glyphs[2].index);
}

TEST(a_hindi_vowel_sign_goes_before_its_consonant)
{
    lay_out("क", INFINITY);
    uint16_t consonant = layout.glyphs.items->index;
    lay_out("कि", INFINITY);
    ck_assert(layout.boxes.count == 1 && layout.glyphs.count == 2);
    ck_assert_int_eq(layout.glyphs.items[1].index, consonant);
}

// Each grapheme's place from the left, in the order of the text.
static const char *const orders[][2] = {
    {"abc", "012"},           {"אבג!", "3210"},       {"ab אבג cd", "012543678"},
    {"אב 12 גד", "76534210"}, {"אב (ab)", "6543120"},
};

TEST_LOOP(each_direction_is_read_in_its_own_order, COUNT_OF(orders))
{
    lay_out(orders[_i][0], INFINITY);
    char ranks[16] = "";
    for (size_t i = 0; i < layout.boxes.count; i++) {
        ranks[i] = '0';
        ARRAY_EACH (other, &layout.boxes)
            ranks[i] = (char)(ranks[i] + (other->x < layout.boxes.items[i].x));
    }
    ck_assert_str_eq(ranks, orders[_i][1]);
}

TEST(the_caret_follows_the_direction_of_the_text_and_enters_ligatures)
{
    lay_out("אב", INFINITY);
    ck_assert_float_eq(layout_caret_x(&layout, 0), layout.lines.items->width);
    ck_assert_float_eq(layout_caret_x(&layout, strlen("אב")), 0);
    lay_out("لا", INFINITY);
    ck_assert_uint_eq(layout.glyphs.count, 1);
    ck_assert_float_eq(layout.glyphs.items->x, 0);
    ck_assert_float_eq(layout_caret_x(&layout, strlen("ل")), layout.lines.items->width / 2);
}

// The text is wrapped just short of its whole width, and the second line starts so.
static const char *const wraps[][2] = {
    {"one two three", "three"}, {"unbreakable", "e"},  {"你好，世界。", "界。"},
    {"บ้านริมทะเล", "ทะเล"},      {"שלום עולם", "עולם"},
};

TEST_LOOP(lines_break_where_the_language_allows, COUNT_OF(wraps))
{
    lay_out(wraps[_i][0], INFINITY);
    lay_out(wraps[_i][0], layout.lines.items->width - 1);
    ck_assert_uint_eq(layout.lines.count, 2);
    size_t start = layout.boxes.items[layout.lines.items[1].first_box].first_byte;
    ck_assert_str_eq(wraps[_i][0] + start, wraps[_i][1]);
}

TEST(any_mixture_keeps_to_its_width_and_loses_nothing)
{
    static const char *const parts[] = {"a",      "fi",     " ", "\n",   "1",         "(",
                                        "ש",      "لا",     "ب", "世",   "น้ำ",        "क्षि",
                                        "\u0301", "\u200D", "😀", "\xFF", "\U0010FFFD"};
    Random random = {1};
    for (int trial = 0; trial < 200; trial++) {
        Buffer text = {0};
        for (int i = 0; i < 60; i++)
            buffer_printf(&text, "%s", parts[random_next(&random) % COUNT_OF(parts)]);
        ARRAY_PUSH(&text, 0);
        lay_out((char *)text.items, INFINITY);
        size_t glyphs = layout.glyphs.count;
        size_t boxes = layout.boxes.count;
        lay_out((char *)text.items, 100);
        ARRAY_EACH (line, &layout.lines)
            REQUIRE(line->width <= 100.01F, "%g wide: %s", line->width, text.items);
        size_t spaces = 0;
        for (size_t i = 0; i < text.count; i++)
            spaces += text.items[i] == ' ';
        REQUIRE(boxes - layout.boxes.count <= spaces, "graphemes are lost: %s", text.items);
        REQUIRE(glyphs - layout.glyphs.count == boxes - layout.boxes.count, "glyphs are lost: %s",
                text.items);
        ARRAY_FREE(&text);
    }
}

static void hide_system_fonts(void)
{
    static const char config[] = "<fontconfig><cachedir>.</cachedir></fontconfig>";
    char path[PATH_MAX];
    ck_assert(file_write("fonts.conf", (Bytes){(const uint8_t *)config, strlen(config)}, 0600,
                         &(Error){0}));
    setenv("FONTCONFIG_FILE", realpath("fonts.conf", path), 1);
}

// Had the first text asked the system, its fonts would be known before they were hidden.
TEST(the_system_is_asked_only_when_needed_and_may_have_no_fonts)
{
    lay_out("Horizon, Привет, Γειά  ·  ◀▶", INFINITY);
    hide_system_fonts();
    lay_out("a世ש", INFINITY);
    ck_assert_uint_eq(layout.glyphs.count, 3);
    const Glyph *glyphs = layout.glyphs.items;
    ck_assert(glyphs[0].index != 0 && glyphs[1].index == 0 && glyphs[2].index != 0);
    ck_assert_int_gt(fonts_render(fonts, glyphs[1].font, 0, SIZE).width, 0);
}
