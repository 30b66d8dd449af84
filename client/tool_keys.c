#include "client/tool_keys.h"

#include "client/game/building.h"
#include "client/typing.h"

// Ctrl also runs, and a runner's C or Z must go on meaning what it is bound to.
static bool is_moving(const App *app, SDL_Keysym key)
{
    // Shift dives, but with Z it is also how people redo.
    Action last = typing_is_letter(key, 'z') ? ACTION_UP : ACTION_DOWN;
    for (Action action = ACTION_FORWARD; action <= last; action++)
        if (app->held[action])
            return true;
    return false;
}

static Order order_of_letter(const App *app, SDL_Keysym key)
{
    static const struct {
        char letter;
        Order order;
    } letters[] = {{'z', ORDER_UNDO}, {'y', ORDER_REDO},   {'c', ORDER_COPY},
                   {'x', ORDER_CUT},  {'r', ORDER_ROTATE}, {'f', ORDER_FLIP}};
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        Order order = letters[i].order;
        if (typing_is_letter(key, letters[i].letter) &&
            (order >= ORDER_UNDO || building_has_tool(app)))
            return order == ORDER_UNDO && key.mod & KMOD_SHIFT ? ORDER_REDO : order;
    }
    // Where Z is a key that moves, as on AZERTY, undo is in the place that a US keyboard has it.
    return key.scancode == SDL_SCANCODE_Z ? ORDER_UNDO : ORDER_COUNT;
}

static Order order_of_key(const App *app, SDL_Keysym key)
{
    if (key.mod & KMOD_CTRL)
        return is_moving(app, key) ? ORDER_COUNT : order_of_letter(app, key);
    if (app->play.building.belt.tool != TOOL_SELECT || key.mod & KMOD_ALT)
        return ORDER_COUNT;
    return key.sym == SDLK_RETURN || key.sym == SDLK_KP_ENTER ? ORDER_FILL
           : key.sym == SDLK_DELETE                           ? ORDER_CLEAR
                                                              : ORDER_COUNT;
}

// FACE_COUNT if the key is no arrow, or there is nothing for it to push.
static Face way_of_key(const App *app, SDL_Keycode key)
{
    static const SDL_Keycode clockwise[] = {SDLK_UP, SDLK_RIGHT, SDLK_DOWN, SDLK_LEFT};
    Tool tool = app->play.building.belt.tool;
    if (tool != TOOL_PASTE && (tool != TOOL_SELECT || !building_selection(app, &(VoxelBox){0})))
        return FACE_COUNT;
    for (int quarters = 0; quarters < (int)COUNT_OF(clockwise); quarters++)
        if (key == clockwise[quarters])
            return building_heading(app, quarters);
    return key == SDLK_PAGEUP ? FACE_UP : key == SDLK_PAGEDOWN ? FACE_DOWN : FACE_COUNT;
}

// A key that moves is never a shortcut. Any other binding but looking about gives way only to Ctrl.
static bool is_spoken_for(const App *app, SDL_Keysym key)
{
    Action action = bindings_find(app->bindings, key.scancode);
    bool looks = action >= ACTION_LOOK_LEFT && action <= ACTION_LOOK_DOWN;
    return action <= ACTION_DOWN || (action != ACTION_COUNT && !looks && !(key.mod & KMOD_CTRL));
}

bool tool_keys_use(App *app, const SDL_KeyboardEvent *event)
{
    SDL_Keysym key = event->keysym;
    if (!app_is_steering(app) || is_spoken_for(app, key))
        return false;
    Face way = way_of_key(app, key.sym);
    Order order = order_of_key(app, key);
    bool pastes = key.mod & KMOD_CTRL && typing_is_letter(key, 'v') && !is_moving(app, key);
    if (way != FACE_COUNT)
        building_push(app,
                      key.mod & KMOD_CTRL  ? "expand"
                      : key.mod & KMOD_ALT ? "contract"
                                           : "nudge",
                      way, event->repeat);
    else if (order != ORDER_COUNT && !event->repeat)
        building_order(app, order);
    else if (pastes)
        building_choose(app, TOOL_PASTE);
    return way != FACE_COUNT || order != ORDER_COUNT || pastes;
}
