// The tool in hand: where it would act, and the command that a click or the wheel makes of that.
// Plain data, with no SDL and no connection: all zeros is the bare hand.
#pragma once

#include "client/core/far_ray.h"
#include "client/core/tool_state.h"
#include "client/game/tool_queue.h"

typedef enum {
    TOOL_HAND,
    TOOL_SELECT,
    TOOL_PASTE,
    TOOL_SPHERE,
    TOOL_CYLINDER,
    TOOL_RAISE,
    TOOL_SMOOTH,
    TOOL_FLATTEN,
    TOOL_PAINT,
    TOOL_FLOOD,
    TOOL_COUNT,
} Tool;

typedef struct {
    const char *name;
    const char *uses[2];          // of the buttons that dig and place; the second may be NULL
    int usual_radius, max_radius; // metres; zero if it has none
    bool is_brush;                // repeats while held
} ToolInfo;

extern const ToolInfo tool_infos[TOOL_COUNT];
// As commands take them.
extern const char *const face_names[FACE_COUNT];

typedef struct {
    Tool tool;
    int radius_notches[TOOL_COUNT], height_notches; // of the wheel, from the usual sizes
    VoxelPos ghost_offset;
    int32_t stroke_y; // where the present stroke began: the height that it flattens to

    FarRay gaze;
    bool has_aim;
    FarHit aim;

    ToolQueue queue;
} Toolbelt;

int toolbelt_radius(const Toolbelt *belt);
int toolbelt_height(const Toolbelt *belt);
// The space that the tool would act in. It must have an aim, and Paste a clipboard.
VoxelBox toolbelt_footprint(const Toolbelt *belt, const ToolState *state);
// The side of a box that the wheel moves: the one pointed at, or else its top.
Face toolbelt_side(const Toolbelt *belt, VoxelBox box);

// Each of these may queue a command. `selection` is NULL if there is none.

// A click at the aim, or a repeat of one. `second` is for the button that places.
void toolbelt_use(Toolbelt *belt, const ToolState *state, Material material, bool second,
                  bool repeat);
// `other` asks for the wheel's second meaning, which is a cylinder's height.
void toolbelt_wheel(Toolbelt *belt, const VoxelBox *selection, int notches, bool other);
// Moves the ghost or, with "nudge", "expand" or "contract", the selection.
void toolbelt_push(Toolbelt *belt, const VoxelBox *selection, const char *verb, Face towards);
