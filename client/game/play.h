// The player in the world: moving, aiming, building, and what the server has to say about it.
#pragma once

#include "client/game/app.h"

// Call it each frame once the session has joined.
void play_update(App *app, double elapsed);
// Does what a button does at the moment it goes down.
void play_act(App *app, Action action);
// Turns the head by a motion of the mouse.
void play_look(App *app, int right, int down);
// Changes the power of the zoom key by notches of the wheel.
void play_change_zoom(App *app, int notches);
void play_toggle_globe(App *app);
// Draws the world, or the globe, into the window's framebuffer.
void play_draw(App *app);
