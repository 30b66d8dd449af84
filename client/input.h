// Reads SDL's events, and hands each to the world or to the open screen.
#pragma once

#include "client/game/app.h"

void input_poll(App *app);
