#include "client/ui/widgets.h"

#include "common/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define PANEL_PADDING 24.0f
#define TITLE_HEIGHT 48.0f
#define CONTROL_SHARE 0.56f // of a row's width; its label has the rest
#define SLIDER_TEXT_WIDTH 58.0f
#define TRACK_HEIGHT 4.0f
#define LIST_BUTTON_WIDTH 96.0f
#define KNOB_SIZE 16.0f
#define CARET_WIDTH 1.5f
#define CARET_HEIGHT (1.2f * TEXT_NORMAL)

static const TextStyle plain = {.size = TEXT_NORMAL, .colour = COLOUR_TEXT};
static const TextStyle centred = {TEXT_NORMAL, COLOUR_TEXT, .align = ALIGN_CENTRE};

static float middle_y(Rect rect)
{
    return rect.y + rect.height / 2;
}

void ui_begin(Ui *ui, UiEvent event)
{
    ui->event = event;
    ui->count = 0;
    if (event.type == UI_POINT || event.type == UI_PRESS || event.type == UI_RELEASE) {
        ui->pointer_x = event.x;
        ui->pointer_y = event.y;
    }
    if (event.type == UI_RELEASE)
        ui->dragging = false;
}

void ui_end(Ui *ui)
{
    UiEventType type = ui->event.type;
    int step = (type == UI_DOWN || type == UI_NEXT) - (type == UI_UP || type == UI_PREVIOUS);
    if (ui->count > 0)
        ui->focus = (ui->focus + step + ui->count) % ui->count;
}

void ui_reset(Ui *ui)
{
    ui->event.type = UI_IDLE;
    ui->focus = 0;
    ui->composition = (Editor){0};
    ui->dragging = false;
}

void ui_panel(Ui *ui, const char *title, float width, float height)
{
    Canvas *canvas = ui->canvas;
    height += TITLE_HEIGHT;
    ui->free = (Rect){(canvas->width - width) / 2, (canvas->height - height) / 2, width, height};
    canvas_box(canvas, rect_inset(ui->free, -PANEL_PADDING), 2 * CORNER, COLOUR_PANEL);
    Rect strip = ui_take(ui, TITLE_HEIGHT);
    canvas_text(canvas, strip.x, strip.y + TEXT_TITLE / 2,
                (TextStyle){.size = TEXT_TITLE, .colour = COLOUR_TEXT}, title);
}

Rect ui_take(Ui *ui, float height)
{
    Rect strip = {ui->free.x, ui->free.y, ui->free.width, height};
    ui->free.y += height;
    ui->free.height -= height;
    return strip;
}

float ui_rows_height(int rows)
{
    return (float)rows * (ROW_HEIGHT + ROW_GAP) - ROW_GAP;
}

float ui_paragraph_height(Ui *ui, float width, const char *text)
{
    return (float)canvas_layout(ui->canvas, TEXT_NORMAL, width, text)->lines.count * LINE_HEIGHT;
}

void ui_paragraph(Ui *ui, Colour colour, const char *text)
{
    const TextLayout *layout = canvas_layout(ui->canvas, TEXT_NORMAL, ui->free.width, text);
    for (size_t line = 0; line < layout->lines.count; line++) {
        Rect strip = ui_take(ui, LINE_HEIGHT);
        canvas_line(ui->canvas, strip.x, strip.y + TEXT_NORMAL / 2,
                    (TextStyle){.size = TEXT_NORMAL, .colour = colour}, layout, line);
    }
}

bool ui_hovers(const Ui *ui, Rect rect)
{
    return rect_contains(rect, ui->pointer_x, ui->pointer_y);
}

// Whether the widget that was laid out last has the focus.
static bool focused(const Ui *ui)
{
    return ui->focus == ui->count - 1;
}

static int arrow_step(const Ui *ui)
{
    return focused(ui) ? (ui->event.type == UI_RIGHT) - (ui->event.type == UI_LEFT) : 0;
}

bool ui_control(Ui *ui, Rect rect)
{
    bool pressed = ui->event.type == UI_PRESS && ui_hovers(ui, rect);
    if (pressed) {
        ui->focus = ui->count;
        ui->dragging = true;
    }
    ui->count++;
    return pressed || (focused(ui) && ui->event.type == UI_ACCEPT);
}

// The next row of the panel, as a widget.
static Rect add_row(Ui *ui, bool *activated)
{
    Rect row = ui_take(ui, ROW_HEIGHT);
    ui_take(ui, ROW_GAP);
    *activated = ui_control(ui, row);
    bool lit = focused(ui) || ui_hovers(ui, row);
    canvas_box(ui->canvas, row, CORNER, lit ? COLOUR_HOVER : COLOUR_CONTROL);
    if (focused(ui))
        canvas_box(ui->canvas, (Rect){row.x, row.y + CORNER, 3, row.height - 2 * CORNER}, 1,
                   COLOUR_ACCENT);
    return row;
}

// Returns the part of the row that is left for the control.
static Rect add_labelled_row(Ui *ui, const char *label, bool *activated)
{
    Rect row = add_row(ui, activated);
    canvas_text(ui->canvas, row.x + MARGIN, middle_y(row), plain, label);
    float width = row.width * CONTROL_SHARE;
    return (Rect){row.x + row.width - width, row.y, width - MARGIN, row.height};
}

bool ui_button(Ui *ui, const char *label)
{
    bool activated;
    Rect row = add_row(ui, &activated);
    canvas_text(ui->canvas, row.x + row.width / 2, middle_y(row), centred, label);
    return activated;
}

int ui_stepper(Ui *ui, const char *label, const char *value)
{
    bool activated;
    Rect control = add_labelled_row(ui, label, &activated);
    float middle = control.x + control.width / 2;
    TextStyle arrow = {TEXT_NORMAL, COLOUR_ACCENT, .align = ALIGN_CENTRE};
    canvas_text(ui->canvas, control.x + KNOB_SIZE / 2, middle_y(control), arrow, "◀");
    canvas_text(ui->canvas, middle, middle_y(control), centred, value);
    canvas_text(ui->canvas, control.x + control.width - KNOB_SIZE / 2, middle_y(control), arrow,
                "▶");
    if (!activated)
        return arrow_step(ui);
    if (ui->event.type == UI_ACCEPT || ui->pointer_x > middle)
        return 1;
    return ui->pointer_x > control.x - MARGIN ? -1 : 0;
}

void ui_switch(Ui *ui, const char *label, bool *on)
{
    bool activated;
    Rect control = add_labelled_row(ui, label, &activated);
    if (activated || arrow_step(ui))
        *on = !*on;
    Rect knob = {control.x + control.width - KNOB_SIZE * (*on ? 1.25f : 2.5f),
                 middle_y(control) - KNOB_SIZE / 2, KNOB_SIZE, KNOB_SIZE};
    Rect track = {control.x + control.width - KNOB_SIZE * 2.5f, knob.y, KNOB_SIZE * 2.25f,
                  KNOB_SIZE};
    canvas_box(ui->canvas, rect_inset(track, -3), KNOB_SIZE, *on ? COLOUR_ACCENT : COLOUR_FIELD);
    canvas_box(ui->canvas, knob, KNOB_SIZE, *on ? COLOUR_BACKDROP : COLOUR_MUTED);
}

ListChoice ui_list_row(Ui *ui, const char *label, const char *detail, const char *button)
{
    Rect whole = ui->free;
    bool activated;
    ui->free.width -= button ? LIST_BUTTON_WIDTH + ROW_GAP : 0;
    Rect row = add_row(ui, &activated);
    float right = row.x + row.width - MARGIN;
    right -= canvas_text(ui->canvas, right, middle_y(row),
                         (TextStyle){TEXT_SMALL, COLOUR_MUTED, .align = ALIGN_RIGHT}, detail);
    size_t first_quad = ui->canvas->quads.count;
    canvas_text(ui->canvas, row.x + MARGIN, middle_y(row), plain, label);
    canvas_clip(ui->canvas, first_quad, row.x, right - MARGIN);
    if (!button)
        return activated ? LIST_ROW : LIST_NOTHING;

    ui->free = (Rect){row.x + row.width + ROW_GAP, whole.y, LIST_BUTTON_WIDTH, whole.height};
    bool pressed = ui_button(ui, button);
    ui->free.x = whole.x;
    ui->free.width = whole.width;
    return activated ? LIST_ROW : pressed ? LIST_BUTTON : LIST_NOTHING;
}

void ui_slider(Ui *ui, const char *label, double *value, SliderRange range)
{
    bool activated;
    Rect control = add_labelled_row(ui, label, &activated);
    Rect track = {control.x + KNOB_SIZE / 2, middle_y(control) - TRACK_HEIGHT / 2,
                  control.width - SLIDER_TEXT_WIDTH - KNOB_SIZE, TRACK_HEIGHT};
    if (ui->event.type == UI_PRESS && activated && ui->pointer_x < control.x)
        ui->dragging = false; // a click on the label only moves the focus

    double wanted = *value + arrow_step(ui) * range.step;
    if (focused(ui) && ui->dragging)
        wanted = range.min + (range.max - range.min) * (ui->pointer_x - track.x) / track.width;
    if (wanted != *value)
        *value = CLAMP(round(wanted / range.step) * range.step, range.min, range.max);

    Rect filled = track;
    filled.width *= (float)CLAMP((*value - range.min) / (range.max - range.min), 0, 1);
    Rect knob = {track.x + filled.width - KNOB_SIZE / 2, middle_y(track) - KNOB_SIZE / 2, KNOB_SIZE,
                 KNOB_SIZE};
    canvas_box(ui->canvas, track, TRACK_HEIGHT, COLOUR_FIELD);
    canvas_box(ui->canvas, filled, TRACK_HEIGHT, COLOUR_ACCENT);
    canvas_box(ui->canvas, knob, KNOB_SIZE, COLOUR_TEXT);
    canvas_printf(ui->canvas, control.x + control.width, middle_y(control),
                  (TextStyle){TEXT_NORMAL, COLOUR_TEXT, .align = ALIGN_RIGHT}, "%.*f%s",
                  range.decimals, *value, range.unit);
}

static void underline(Canvas *canvas, float x, float y, const TextLayout *layout, size_t first_byte,
                      size_t end_byte)
{
    ARRAY_EACH (box, &layout->boxes)
        if (box->first_byte >= first_byte && box->first_byte < end_byte)
            canvas_box(canvas, (Rect){x + box->x / canvas->scale, y, box->width / canvas->scale, 1},
                       0, COLOUR_ACCENT);
}

void ui_draw_editor(Ui *ui, Rect rect, const Editor *editor, bool has_focus)
{
    Canvas *canvas = ui->canvas;
    const Editor *composing = has_focus ? &ui->composition : &(const Editor){0};
    char text[2 * EDITOR_SIZE];
    snprintf(text, sizeof text, "%.*s%s%s", (int)editor->caret, editor->text, composing->text,
             editor->text + editor->caret);
    const TextLayout *layout = canvas_layout(canvas, TEXT_NORMAL, INFINITY, text);
    float caret = layout_caret_x(layout, editor->caret + composing->caret) / canvas->scale;
    float x = rect.x - MAX(0, caret - rect.width);
    if (layout->right_to_left)
        x = MAX(rect.x + rect.width - canvas_measure(canvas, TEXT_NORMAL, text), rect.x - caret);

    size_t first_quad = canvas->quads.count;
    canvas_line(canvas, x, middle_y(rect), plain, layout, 0);
    underline(canvas, x, middle_y(rect) + CARET_HEIGHT / 2, layout, editor->caret,
              editor->caret + strlen(composing->text));
    canvas_clip(canvas, first_quad, rect.x, rect.x + rect.width + CARET_WIDTH);
    if (has_focus) {
        ui->caret = (Rect){x + caret, middle_y(rect) - CARET_HEIGHT / 2, CARET_WIDTH, CARET_HEIGHT};
        canvas_box(canvas, ui->caret, 0, COLOUR_ACCENT);
    }
}

static Editor masked(const Editor *editor)
{
    Editor mask = {0};
    size_t length = 0;
    for (const char *cursor = editor->text; text_next(&cursor);) {
        mask.text[length++] = '*';
        mask.caret += (size_t)(cursor - editor->text) <= editor->caret;
    }
    return mask;
}

bool ui_field(Ui *ui, const char *label, Editor *editor, bool secret)
{
    bool activated;
    Rect control = add_labelled_row(ui, label, &activated);
    if (focused(ui))
        editor_handle(editor, &ui->event);
    // An address is longer than any other value, and these labels are short.
    float extra = control.width / 3;
    Rect box = {control.x - extra, control.y + 4, control.width + extra + MARGIN - 4,
                control.height - 8};
    canvas_box(ui->canvas, box, CORNER / 2, COLOUR_FIELD);
    Editor shown = secret ? masked(editor) : *editor;
    if (secret && focused(ui))
        ui->composition = masked(&ui->composition);
    ui_draw_editor(ui, rect_inset(box, CORNER), &shown, focused(ui));
    return activated && ui->event.type == UI_ACCEPT;
}
