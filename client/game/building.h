// Building with tools: aiming them, sending their commands, and what comes of those.
#pragma once

#include "client/game/app.h"

// What is done to the selection, the clipboard or the history, in the toolbox's order.
typedef enum {
    ORDER_FILL,
    ORDER_REPLACE,
    ORDER_WALLS,
    ORDER_HOLLOW,
    ORDER_LINE,
    ORDER_CLEAR,
    ORDER_MOVE,
    ORDER_STACK,
    ORDER_CLAIM,
    ORDER_DESELECT,
    ORDER_COPY,
    ORDER_CUT,
    ORDER_ROTATE,
    ORDER_FLIP,
    ORDER_UNDO,
    ORDER_REDO,
    ORDER_COUNT,
} Order;

// False if this player has no tools on this server.
bool building_is_offered(const App *app, Error *why_not);
bool building_has_tool(const App *app);
// False if a corner is missing.
bool building_selection(const App *app, VoxelBox *box);
// False if that corner is not set.
bool building_corner(const App *app, int corner, VoxelPos *voxel);
// False if there is an aim, and the server would refuse it as too far.
bool building_reaches_aim(const App *app);
// The way that is so many quarter turns clockwise from the player's heading.
Face building_heading(const App *app, int quarters);
// The same ahead, or up or down if the player looks steeply so.
Face building_gaze(const App *app);

void building_choose(App *app, Tool tool);
void building_open_toolbox(App *app);
void building_order(App *app, Order order);
// Does what a button does at the moment it goes down. False if it is left to the bare hand.
bool building_act(App *app, Action action);
void building_wheel(App *app, int notches, bool other);
// As toolbelt_push. A key's own repeats are taken no faster than the server takes them.
void building_push(App *app, const char *verb, Face towards, bool repeat);
// Puts a file on the clipboard, in a private world.
void building_import(App *app, const char *path);

// Call it each frame, once the camera is in place.
void building_update(App *app);
// True if this was the answer to a tool, and is dealt with.
bool building_take_result(App *app, const ClientEvent *event);
