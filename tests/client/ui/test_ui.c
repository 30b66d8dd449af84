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

static const char *const graphemes[] = {"e\u0301",         "น้ำ", "कि", "\u1112\u1161\u11AB",
                                        "👨\u200D👩\u200D👧", "🇧🇷"};

TEST_LOOP(a_grapheme_is_stepped_over_erased_and_cut_off_whole, COUNT_OF(graphemes))
{
    const char *grapheme = graphemes[_i];
    char many[4 * EDITOR_SIZE] = "";
    for (size_t at = 0; at < 3 * EDITOR_SIZE; at += strlen(grapheme))
        text_copy(many + at, sizeof many - at, grapheme);
    Editor editor;
    editor_set(&editor, many);
    size_t count = (EDITOR_SIZE - 1) / strlen(grapheme);
    ck_assert_uint_eq(strlen(editor.text), count * strlen(grapheme));
    send_key(&editor, UI_ERASE_BEFORE);
    send_key(&editor, UI_LEFT);
    ck_assert_str_eq(editor.text + editor.caret, grapheme);
    send_key(&editor, UI_ERASE_AFTER);
    ck_assert_uint_eq(strlen(editor.text), (count - 2) * strlen(grapheme));
}

TEST(the_arrows_go_the_way_they_point_in_hebrew_and_a_word_needs_no_spaces_in_thai)
{
    Editor editor;
    editor_set(&editor, "שלום");
    send_key(&editor, UI_RIGHT);
    ck_assert_str_eq(editor.text + editor.caret, "ם");
    editor_set(&editor, "บ้านริมทะเล");
    send_key(&editor, UI_ERASE_WORD);
    ck_assert_str_eq(editor.text, "บ้านริม");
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
    Canvas canvas;
    ck_assert(canvas_open(&canvas, &(Error){0}));
    canvas_clear(&canvas, (int)(800 * scale), (int)(640 * scale), scale);
    return canvas;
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
    canvas_close(&plain);
    canvas_close(&dense);
}

TEST(a_full_atlas_makes_room_for_the_next_frame)
{
    static const char letters[] = "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯабвгдежзиклмнопрстуфхцчшщыэюя";
    Canvas canvas = open_canvas(1);
    size_t drawn[2];
    for (int frame = 0; frame < 2; frame++) {
        canvas_clear(&canvas, 800, 640, 1);
        canvas_text(&canvas, 0, 0, (TextStyle){.size = 120}, letters);
        drawn[frame] = canvas.quads.count;
    }
    ck_assert(drawn[0] < drawn[1] && drawn[1] == strlen(letters) / strlen("я"));
    canvas_close(&canvas);
}

TEST(a_long_chat_in_ever_new_characters_does_not_grow_the_atlas_or_the_cache)
{
    Canvas canvas = open_canvas(1);
    int side = atlas_take_changes(canvas.atlas).side;
    for (uint32_t code = U'一'; code < U'一' + 6000; code++) {
        canvas_clear(&canvas, 800, 640, 1);
        canvas_printf(&canvas, 0, 0, (TextStyle){.size = TEXT_NORMAL}, "somebody: %c%c%c",
                      0xE0 | code >> 12, 0x80 | (code >> 6 & 0x3F), 0x80 | (code & 0x3F));
    }
    ck_assert_int_eq(atlas_take_changes(canvas.atlas).side, side);
    ck_assert_uint_lt(canvas.layouts.layouts.count, 3000);
    canvas_close(&canvas);
}

TEST_LOOP(a_long_line_scrolls_to_its_caret_and_stays_in_its_field, 2)
{
    Canvas canvas = open_canvas(1);
    Ui ui = {.canvas = &canvas};
    Editor editor;
    editor_set(&editor, _i ? "שלום עולם, שלום עולם, שלום עולם" : "a line that is too long for it");
    do {
        canvas_clear(&canvas, 800, 640, 1);
        ui_draw_editor(&ui, (Rect){100, 0, 80, 20}, &editor, true);
        REQUIRE(ui.caret.x > 99.9F && ui.caret.x < 180.1F, "the caret is at %g", ui.caret.x);
        ARRAY_EACH (quad, &canvas.quads)
            REQUIRE(quad->place.x >= 100 && quad->place.x + quad->place.width <= 182, "it spills");
        send_key(&editor, _i ? UI_RIGHT : UI_LEFT);
    } while (editor.caret > 0);
    canvas_close(&canvas);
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
    canvas_close(&canvas);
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
    canvas_close(&canvas);
}
