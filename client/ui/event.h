// What a player does to a menu or a line of text, whatever keys it took.
#pragma once

typedef enum {
    UI_IDLE, // nothing: the pass that draws
    UI_POINT,
    UI_PRESS,
    UI_RELEASE,
    UI_TYPE,
    UI_UP,
    UI_DOWN,
    UI_LEFT,
    UI_RIGHT,
    UI_HOME,
    UI_END,
    UI_NEXT,
    UI_PREVIOUS,
    UI_SCROLL_UP,
    UI_SCROLL_DOWN,
    UI_ERASE_BEFORE,
    UI_ERASE_WORD,
    UI_ERASE_AFTER,
    UI_ACCEPT,
    UI_BACK,
} UiEventType;

typedef struct {
    UiEventType type;
    float x, y;       // for the pointer's events, in the canvas's units
    const char *text; // typed or pasted
} UiEvent;
