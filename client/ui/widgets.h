// Panels of buttons, sliders and fields, for the pointer and the keyboard alike.
//
// A screen is a function that lays out its widgets and acts on what they return. It runs once for
// each event, so that nothing is lost however slow the frames are, and once more to be drawn.
#pragma once

#include "client/ui/canvas.h"
#include "client/ui/editor.h"
#include "client/ui/theme.h"

// Plain data: all zeros but for the canvas, which it borrows, is ready for use.
typedef struct {
    Canvas *canvas;
    UiEvent event;
    float pointer_x, pointer_y;
    int focus;     // widgets are numbered in the order that they are laid out
    bool dragging; // the pointer went down on the focused widget, and is still down
    int count;
    Rect free; // what is left of the panel

    Editor composition; // what an input method has yet to hand over
    Rect caret;         // where it was last drawn, for the input method's own window
} Ui;

void ui_begin(Ui *ui, UiEvent event);
void ui_end(Ui *ui);
// For a new screen: the first widget has the focus, and the present event is spent.
void ui_reset(Ui *ui);

// Opens a panel in the middle of the screen, with this much room below its title.
void ui_panel(Ui *ui, const char *title, float width, float height);
// Takes a strip from the top of the panel's room.
Rect ui_take(Ui *ui, float height);
// The room that so many widgets take.
float ui_rows_height(int rows);
float ui_paragraph_height(Ui *ui, float width, const char *text);

// Wrapped to the panel's width.
void ui_paragraph(Ui *ui, Colour colour, const char *text);
bool ui_button(Ui *ui, const char *label);
// A value between two arrows. Returns -1 or 1 to step through the values, or 0.
int ui_stepper(Ui *ui, const char *label, const char *value);
void ui_switch(Ui *ui, const char *label, bool *on);

typedef enum {
    LIST_NOTHING,
    LIST_ROW,
    LIST_BUTTON,
} ListChoice;

// An item of a list, with a few muted words at its end and, unless NULL, a small button beside it.
ListChoice ui_list_row(Ui *ui, const char *label, const char *detail, const char *button);

typedef struct {
    double min, max, step;
    int decimals;
    const char *unit;
} SliderRange;

void ui_slider(Ui *ui, const char *label, double *value, SliderRange range);
// True when Enter is pressed in it.
bool ui_field(Ui *ui, const char *label, Editor *editor, bool secret);

// For widgets of a screen's own making. True if it was clicked, or Enter was pressed on it.
bool ui_control(Ui *ui, Rect rect);
bool ui_hovers(const Ui *ui, Rect rect);
// Draws an editor's text, scrolled so that the caret is in the rectangle. With the focus it has
// a caret, and the composition is shown there.
void ui_draw_editor(Ui *ui, Rect rect, const Editor *editor, bool has_focus);
