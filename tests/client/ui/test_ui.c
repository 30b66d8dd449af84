// The parts of the interface that need no window: typing, layout and widgets.
#include "client/ui/widgets.h"
#include "common/text.h"
#include "tests/support/test.h"

#include <stdio.h>

static void send_key(Editor *editor, UiEventType type)
{
    editor_handle(editor, &(UiEvent){.type = type});
}

static void type_text(Editor *editor, const char *text)
{
    editor_handle(editor, &(UiEvent){.type = UI_TYPE, .text = text});
}

TEST(the_caret_moves_and_erases_by_whole_characters)
{
    Editor editor;
    editor_set(&editor, "Привет, café");
    send_key(&editor, UI_ERASE_BEFORE);
    ck_assert_str_eq(editor.text, "Привет, caf");
    send_key(&editor, UI_ERASE_WORD);
    send_key(&editor, UI_HOME);
    send_key(&editor, UI_LEFT);
    send_key(&editor, UI_ERASE_BEFORE);
    send_key(&editor, UI_RIGHT);
    send_key(&editor, UI_ERASE_AFTER);
    type_text(&editor, "ñ");
    ck_assert_str_eq(editor.text, "Пñивет, ");
}

TEST(pasted_text_stays_plain_and_is_cut_between_characters)
{
    Editor editor = {0};
    type_text(&editor, "a\r\nb\x1B\xFF");
    ck_assert_str_eq(editor.text, "a b");
    type_text(&editor, "c");
    for (int i = 0; i < EDITOR_SIZE; i++)
        type_text(&editor, "я");
    ck_assert(text_is_plain(editor.text));
    ck_assert_uint_eq(strlen(editor.text), EDITOR_SIZE - 2);
}

static Canvas open_canvas(float scale)
{
    Error error;
    Canvas canvas = {.atlas = atlas_create(&error)};
    ck_assert_ptr_nonnull(canvas.atlas);
    canvas_clear(&canvas, (int)(800 * scale), (int)(640 * scale), scale);
    return canvas;
}

static void close_canvas(Canvas *canvas)
{
    atlas_destroy(canvas->atlas);
    ARRAY_FREE(&canvas->quads);
}

// Of one letter, alone in a new atlas.
static uint64_t ink_of(uint32_t code)
{
    Canvas canvas = open_canvas(1);
    atlas_glyph(canvas.atlas, code, 16);
    AtlasChanges changes = atlas_take_changes(canvas.atlas);
    uint64_t ink = 0;
    for (int i = 0; i < changes.row_count * changes.side; i++)
        ink += changes.pixels[4 * i + 3];
    close_canvas(&canvas);
    return ink;
}

TEST(accents_and_cyrillic_have_letters_of_their_own)
{
    uint64_t missing = ink_of(0x10FFFD);
    for (const char *letters = "éñüłőЖяїΩ◀▶▼°×·"; *letters;) {
        uint64_t ink = ink_of(text_next(&letters));
        ck_assert(ink > 0 && ink != missing);
    }
    ck_assert_uint_gt(ink_of(U'é'), ink_of('e'));
}

TEST(a_dense_screen_gets_the_same_layout_in_more_pixels)
{
    ck_assert_float_eq(canvas_scale_for(1280, 720, -1), 1);
    ck_assert_float_eq(canvas_scale_for(3840, 2160, -1), 2.5f);
    ck_assert_float_eq(canvas_scale_for(3840, 2160, 1.5), 1.5f);
    ck_assert_float_lt(canvas_scale_for(640, 360, 2), 0.6f);

    Canvas plain = open_canvas(1);
    Canvas dense = open_canvas(2);
    TextStyle style = {.size = TEXT_NORMAL, .colour = COLOUR_TEXT};
    float width = canvas_text(&plain, 10, 50, style, "Horizon");
    ck_assert_float_eq_tol(canvas_text(&dense, 10, 50, style, "Horizon"), width, width / 10);
    ck_assert_float_eq_tol(dense.quads.items[0].place.height, 2 * plain.quads.items[0].place.height,
                           2.5f);
    close_canvas(&plain);
    close_canvas(&dense);
}

TEST(a_full_atlas_makes_room_for_the_next_frame)
{
    Canvas canvas = open_canvas(1);
    int missing[2] = {0};
    for (int frame = 0; frame < 2; frame++) {
        canvas_clear(&canvas, 800, 640, 1);
        for (uint32_t letter = U'А'; letter <= U'я'; letter++)
            missing[frame] += atlas_glyph(canvas.atlas, letter, 120).width == 0;
    }
    ck_assert(missing[0] > 0 && missing[1] == 0);
    close_canvas(&canvas);
}

TEST(wrapping_loses_no_letter_and_keeps_to_its_width)
{
    Canvas canvas = open_canvas(1);
    const char *cursor = "one two three four оченьоченьоченьдлинноеслово end";
    char joined[200] = "";
    char line[64];
    while (canvas_wrap(&canvas, TEXT_NORMAL, 100, &cursor, line, sizeof line)) {
        ck_assert(text_is_plain(line));
        ck_assert_float_le(canvas_measure(&canvas, TEXT_NORMAL, line, SIZE_MAX), 100);
        ck_assert(*joined || strcmp(line, "one two") == 0);
        for (const char *letter = line; *letter; letter++)
            if (*letter != ' ')
                joined[strlen(joined)] = *letter;
    }
    ck_assert_str_eq(joined, "onetwothreefourоченьоченьоченьдлинноесловоend");
    close_canvas(&canvas);
}

typedef struct {
    int clicks;
    bool on;
    double value;
    Editor secret;
    Rect first_row;
} Form;

static void run_form(Ui *ui, Form *form, UiEvent event)
{
    ui_begin(ui, event);
    ui_panel(ui, "Form", 400, ui_rows_height(4));
    form->first_row = ui->free;
    form->clicks += ui_button(ui, "Button");
    ui_switch(ui, "Switch", &form->on);
    ui_slider(ui, "Slider", &form->value, (SliderRange){0, 10, 1, 0, ""});
    ui_field(ui, "Field", &form->secret, true);
    ui_end(ui);
}

TEST(the_keyboard_reaches_every_widget)
{
    static const UiEventType keys[] = {UI_ACCEPT, UI_DOWN, UI_RIGHT, UI_NEXT, UI_RIGHT, UI_RIGHT,
                                       UI_TYPE,   UI_DOWN, UI_TYPE,  UI_DOWN, UI_ACCEPT};
    Canvas canvas = open_canvas(1);
    Ui ui = {.canvas = &canvas};
    Form form = {0};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        run_form(&ui, &form, (UiEvent){.type = keys[i], .text = "x"});
    ck_assert(form.clicks == 2 && form.on && form.value == 2);
    ck_assert_str_eq(form.secret.text, "x");
    close_canvas(&canvas);
}

TEST(a_slider_follows_a_drag_beyond_its_row_until_the_release)
{
    Canvas canvas = open_canvas(1);
    Ui ui = {.canvas = &canvas};
    Form form = {0};
    run_form(&ui, &form, (UiEvent){.type = UI_IDLE});
    float x = form.first_row.x + 260;
    float y = form.first_row.y + ui_rows_height(3) - ROW_HEIGHT / 2;
    run_form(&ui, &form, (UiEvent){UI_PRESS, x, y, NULL});
    ck_assert(form.value > 0 && form.value < 10);
    run_form(&ui, &form, (UiEvent){UI_POINT, 790, 0, NULL});
    run_form(&ui, &form, (UiEvent){UI_RELEASE, 790, 0, NULL});
    run_form(&ui, &form, (UiEvent){UI_POINT, x, y, NULL});
    ck_assert(form.value == 10 && form.clicks == 0 && !form.on);
    close_canvas(&canvas);
}
