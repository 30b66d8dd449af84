// Finds the parts of a saved Minecraft world. Any thread may call these.
#pragma once

#include "common/coords.h"
#include "server/formats/anvil/region.h"

#include <limits.h>

typedef struct {
    char region_folder[PATH_MAX];
    char level_file[PATH_MAX]; // empty if there is no level.dat
    ARRAY(AnvilPos) regions;   // in no order
} AnvilFolder;

// The path is of a saved world or of its region folder. It fails unless there are regions, and
// names what else it recognises. The caller frees `regions`, also after a failure.
bool anvil_folder_open(AnvilFolder *folder, const char *path, Error *error);
// In Minecraft's coordinates, and its degrees: clockwise from south.
bool anvil_read_spawn(const char *level_file, VoxelPos *place, float *angle, Error *error);
