// The arguments that the building tools share. As in call.h, each sets the call's error when it
// fails. An optional one that is missing leaves its value as it was.
#pragma once

#include "server/commands/call.h"
#include "server/voxels/mix.h"

bool call_mix(CommandCall *call, int index, Mix *mix);
// A whole number. `name` is as in the command's usage.
bool call_optional_int(CommandCall *call, int index, const char *name, int min, int max,
                       int *value);
// The three arguments from `first` on or, if there are none, the voxel that a player's feet are in.
bool call_voxel_or_feet(CommandCall *call, int first, VoxelPos *voxel);
// The same, but without arguments the solid voxel that a player looks at.
bool call_voxel_or_aim(CommandCall *call, int first, VoxelPos *voxel);
// A compass point, up or down, or one from the player's gaze, which is also the default.
bool call_direction(CommandCall *call, int index, Face *face);
// "[N] [DIRECTION]", in either order, as WorldEdit has them. N is 1 if it is missing.
bool call_amount_and_direction(CommandCall *call, int max, int *amount, Face *face);
bool call_selection(CommandCall *call, VoxelBox *box);

// Hands an operation to the store, whose result is then the answer.
bool call_use_tool(CommandCall *call, Operation *operation);
// The same for one that places the mix which is that argument, so that the history has it.
bool call_use_mix(CommandCall *call, int index, Operation *operation);
