// The tools' fixed keys: those that every editor has, and the arrows.
#pragma once

#include "client/game/app.h"

// False if the key is left to what it is bound to.
bool tool_keys_use(App *app, const SDL_KeyboardEvent *event);
