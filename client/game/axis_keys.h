// Playing in the fourth axis: the keys that step, turn and peek, and what they show.
#pragma once

#include "client/game/app.h"

bool axis_is_offered(const App *app);

// Does what one of those keys does at the moment it goes down.
void axis_keys_press(App *app, Action action);
// Call it each frame, before the body moves.
void axis_keys_update(App *app, double elapsed);
// True if this was the answer to a step or a turn, and is dealt with.
bool axis_keys_take_result(App *app, const ClientEvent *event);

// True while the renderer's last picture must be kept, because it is being folded away.
bool axis_keeps_picture(const App *app);
// Puts the renderer's picture in the window, folded or with the peek if need be.
void axis_present(App *app);
