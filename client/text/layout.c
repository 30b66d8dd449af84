#include "client/text/layout.h"

#include "client/text/breaks.h"
#include "common/text.h"

#include <fribidi.h>
#include <hb.h>
#include <math.h>
#include <string.h>

enum {
    LONGEST_WORD = 32, // graphemes that are kept in one font, if there is one that has them all
};

typedef struct {
    size_t first_byte;
    size_t first_code, end_code;
    hb_script_t script;
    FriBidiLevel level; // odd from right to left
    FontId font;
    bool may_wrap_before;
    bool in_ligature; // it is drawn by the glyphs of an earlier one
    size_t first_glyph, end_glyph;
    float width;
} Grapheme;

// The text between two line feeds, on its way into a layout.
typedef struct {
    Fonts *fonts;
    TextLayout *layout;
    ARRAY(uint32_t) codes;
    ARRAY(size_t) grapheme_of; // each code
    ARRAY(Grapheme) graphemes;
    Glyphs glyphs; // run after run, with x counted from the left of their grapheme
} Paragraph;

static void find_graphemes(Paragraph *paragraph, const char *text, size_t first, size_t length)
{
    bool *starts = NEW_ARRAY(bool, 2 * (length + 1));
    bool *wraps = starts + length + 1;
    const char *start = text + first;
    breaks_find(BREAK_GRAPHEME, start, length, starts);
    breaks_find(BREAK_LINE, start, length, wraps);
    for (const char *cursor = start; cursor < start + length;) {
        size_t at = (size_t)(cursor - start);
        uint32_t code = text_next(&cursor);
        if (at == 0 || starts[at])
            ARRAY_PUSH(&paragraph->graphemes,
                       (Grapheme){
                           .first_byte = first + at,
                           .first_code = paragraph->codes.count,
                           .script = hb_unicode_script(hb_unicode_funcs_get_default(), code),
                           .may_wrap_before = wraps[at],
                       });
        size_t grapheme = paragraph->graphemes.count - 1;
        ARRAY_PUSH(&paragraph->codes, code);
        ARRAY_PUSH(&paragraph->grapheme_of, grapheme);
        paragraph->graphemes.items[grapheme].end_code = paragraph->codes.count;
    }
    free(starts);
}

// True if the paragraph as a whole runs from right to left.
static bool find_levels(Paragraph *paragraph)
{
    FriBidiStrIndex count = (FriBidiStrIndex)paragraph->codes.count;
    FriBidiCharType *types = NEW_ARRAY(FriBidiCharType, count);
    FriBidiBracketType *brackets = NEW_ARRAY(FriBidiBracketType, count);
    FriBidiLevel *levels = NEW_ARRAY(FriBidiLevel, count);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    fribidi_get_bidi_types(paragraph->codes.items, count, types);
    fribidi_get_bracket_types(paragraph->codes.items, count, types, brackets);
    if (fribidi_get_par_embedding_levels_ex(types, brackets, count, &direction, levels))
        ARRAY_EACH (grapheme, &paragraph->graphemes)
            grapheme->level = levels[grapheme->first_code];
    free(types);
    free(brackets);
    free(levels);
    return FRIBIDI_IS_RTL(direction);
}

static bool find_font(Paragraph *paragraph, size_t first_code, size_t end_code, FontId *font)
{
    return fonts_find(paragraph->fonts, paragraph->codes.items + first_code, end_code - first_code,
                      font);
}

// Letters join only within one font, so a word gets one font if it can.
static void choose_fonts(Paragraph *paragraph)
{
    Grapheme *end = paragraph->graphemes.items + paragraph->graphemes.count;
    for (Grapheme *first = paragraph->graphemes.items; first < end;) {
        Grapheme *last = first;
        while (first->script != HB_SCRIPT_COMMON && last + 1 < end &&
               last[1].script == first->script && last + 1 - first < LONGEST_WORD)
            last++;
        FontId font;
        if (!find_font(paragraph, first->first_code, last->end_code, &font)) {
            last = first;
            if (!find_font(paragraph, first->first_code, first->end_code, &font) &&
                !find_font(paragraph, first->first_code, first->first_code + 1, &font))
                font = FONT_BUILT_IN;
        }
        while (first <= last)
            first++->font = font;
    }
}

// A ligature's width is shared among its graphemes, so that a caret can stand inside it.
static void share_ligatures(Paragraph *paragraph, Grapheme *first, const Grapheme *end)
{
    for (Grapheme *next; first < end; first = next) {
        for (next = first + 1; next < end && next->end_glyph == next->first_glyph; next++)
            next->in_ligature = true;
        float share = first->width / (float)(next - first);
        if (FRIBIDI_LEVEL_IS_RTL(first->level))
            for (size_t i = first->first_glyph; i < first->end_glyph; i++)
                paragraph->glyphs.items[i].x -= first->width - share;
        for (Grapheme *part = first; part < next; part++)
            part->width = share;
    }
}

static void shape_run(Paragraph *paragraph, Grapheme *first, const Grapheme *end)
{
    size_t i = paragraph->glyphs.count;
    fonts_shape(paragraph->fonts,
                &(TextRun){paragraph->codes.items, paragraph->codes.count, first->first_code,
                           end[-1].end_code, first->font, paragraph->layout->size,
                           FRIBIDI_LEVEL_IS_RTL(first->level)},
                &paragraph->glyphs);
    for (; i < paragraph->glyphs.count; i++) {
        Glyph *glyph = &paragraph->glyphs.items[i];
        Grapheme *owner = &paragraph->graphemes.items[paragraph->grapheme_of.items[glyph->cluster]];
        if (owner->end_glyph == owner->first_glyph)
            owner->first_glyph = i;
        owner->end_glyph = i + 1;
        glyph->x += owner->width;
        owner->width += glyph->advance;
    }
    share_ligatures(paragraph, first, end);
}

// Spaces, digits and punctuation belong to the script around them.
static void shape(Paragraph *paragraph)
{
    Grapheme *end = paragraph->graphemes.items + paragraph->graphemes.count;
    for (Grapheme *first = paragraph->graphemes.items, *next; first < end; first = next) {
        hb_script_t script = first->script;
        for (next = first + 1; next < end; next++) {
            if (script == HB_SCRIPT_COMMON)
                script = next->script;
            if (next->font != first->font || next->level != first->level ||
                (next->script != script && next->script != HB_SCRIPT_COMMON))
                break;
        }
        shape_run(paragraph, first, next);
    }
}

static bool is_space(const Paragraph *paragraph, size_t index)
{
    const Grapheme *grapheme = &paragraph->graphemes.items[index];
    return paragraph->codes.items[grapheme->end_code - 1] == ' ';
}

// Between words if it can be, and else between graphemes.
static size_t find_line_end(const Paragraph *paragraph, size_t first, float room)
{
    size_t between_words = first;
    size_t between_graphemes = first;
    for (size_t i = first; i < paragraph->graphemes.count; i++) {
        const Grapheme *grapheme = &paragraph->graphemes.items[i];
        if (!grapheme->in_ligature) {
            between_graphemes = i;
            between_words = grapheme->may_wrap_before ? i : between_words;
        }
        room -= grapheme->width;
        if (room < 0 && between_graphemes > first && !is_space(paragraph, i))
            return between_words > first ? between_words : between_graphemes;
    }
    return paragraph->graphemes.count;
}

// Rule L2 of the bidirectional algorithm: from the deepest level up, reverse each stretch.
static void order_for_display(const Grapheme *graphemes, size_t *order, size_t count)
{
    int deepest = 0;
    for (size_t i = 0; i < count; i++) {
        order[i] = i;
        deepest = MAX(deepest, graphemes[i].level);
    }
    for (int level = deepest; level > 0; level--)
        for (size_t first = 0, end = 0; first < count; first = ++end) {
            while (end < count && graphemes[order[end]].level >= level)
                end++;
            for (size_t low = first, high = end; low + 1 < high; low++, high--) {
                size_t swapped = order[low];
                order[low] = order[high - 1];
                order[high - 1] = swapped;
            }
        }
}

static void add_line(Paragraph *paragraph, size_t first, size_t count)
{
    TextLayout *layout = paragraph->layout;
    const Grapheme *graphemes = paragraph->graphemes.items + first;
    TextLine line = {.first_glyph = layout->glyphs.count, .first_box = layout->boxes.count};
    ARRAY_RESERVE(&layout->boxes, line.first_box + count);
    line.end_box = layout->boxes.count += count;
    size_t *order = NEW_ARRAY(size_t, count);
    order_for_display(graphemes, order, count);
    for (size_t i = 0; i < count; i++) {
        const Grapheme *grapheme = &graphemes[order[i]];
        layout->boxes.items[line.first_box + order[i]] =
            (TextBox){grapheme->first_byte, line.width, grapheme->width,
                      FRIBIDI_LEVEL_IS_RTL(grapheme->level)};
        for (size_t j = grapheme->first_glyph; j < grapheme->end_glyph; j++) {
            Glyph glyph = paragraph->glyphs.items[j];
            glyph.x += line.width;
            ARRAY_PUSH(&layout->glyphs, glyph);
        }
        line.width += grapheme->width;
    }
    free(order);
    line.end_glyph = layout->glyphs.count;
    ARRAY_PUSH(&layout->lines, line);
}

static void wrap(Paragraph *paragraph, float width)
{
    size_t count = paragraph->graphemes.count;
    for (size_t first = 0, end; first < count; first = end) {
        size_t shown = end = find_line_end(paragraph, first, width);
        while (!isinf(width) && shown > first + 1 && is_space(paragraph, shown - 1))
            shown--;
        add_line(paragraph, first, shown - first);
    }
}

static void add_paragraph(Paragraph *paragraph, const char *text, size_t first, size_t length,
                          float width)
{
    find_graphemes(paragraph, text, first, length);
    bool right_to_left = find_levels(paragraph);
    if (first == 0)
        paragraph->layout->right_to_left = right_to_left;
    choose_fonts(paragraph);
    shape(paragraph);
    wrap(paragraph, width);
    free(paragraph->codes.items);
    free(paragraph->grapheme_of.items);
    free(paragraph->graphemes.items);
    free(paragraph->glyphs.items);
}

TextLayout layout_text(Fonts *fonts, const char *text, int size, float width)
{
    TextLayout layout = {.size = size};
    for (size_t first = 0; text[first];) {
        size_t length = strcspn(text + first, "\n");
        if (length > 0)
            add_paragraph(&(Paragraph){.fonts = fonts, .layout = &layout}, text, first, length,
                          width);
        else
            ARRAY_PUSH(&layout.lines, (TextLine){0});
        first += length + (text[first + length] == '\n');
    }
    return layout;
}

void layout_free(TextLayout *layout)
{
    ARRAY_FREE(&layout->glyphs);
    ARRAY_FREE(&layout->boxes);
    ARRAY_FREE(&layout->lines);
}

// Where two directions meet it has two places, and takes the one beside what was typed last.
float layout_caret_x(const TextLayout *layout, size_t caret)
{
    if (layout->boxes.count == 0)
        return 0;
    const TextBox *box = layout->boxes.items;
    while (box + 1 < layout->boxes.items + layout->boxes.count && box[1].first_byte < caret)
        box++;
    bool after = box->first_byte < caret;
    return box->x + (after != box->right_to_left ? box->width : 0);
}
