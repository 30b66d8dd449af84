// Reads SDL's events, and hands each to the world or to the open screen.
#pragma once

#include "client/app/app.h"

void input_poll(App *app);
// After a change of screen: takes or frees the mouse, starts or stops typing, and lets go of keys.
void input_follow_screen(App *app);
