#include "client/ui/drag.h"
#include "tests/support/test.h"

static Drag drag;

static DragStep pointer(UiEventType type, float x, float y)
{
    return drag_follow(&drag, (UiEvent){.type = type, .x = x, .y = y}, x < 100);
}

TEST(a_drag_that_comes_back_is_no_click_and_a_tremor_is_one)
{
    ck_assert(pointer(UI_POINT, 50, 50).right == 0);
    pointer(UI_PRESS, 50, 50);
    DragStep step = pointer(UI_POINT, 60, 45);
    ck_assert(step.right == 10 && step.down == -5 && !step.clicked);
    ck_assert(!pointer(UI_RELEASE, 50, 50).clicked);
    pointer(UI_PRESS, 50, 50);
    ck_assert(pointer(UI_RELEASE, 51, 51).clicked);
}

TEST(a_press_beside_the_picture_neither_drags_nor_clicks)
{
    pointer(UI_PRESS, 100, 50);
    ck_assert(pointer(UI_POINT, 99, 50).right == 0);
    ck_assert(!pointer(UI_RELEASE, 99, 50).clicked);
}
