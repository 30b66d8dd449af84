// One reader for each format. Each adds every block of a file to a placement.
#pragma once

#include "server/formats/schematic/placement.h"

bool sponge_read(Nbt schematic, Placement *placement, Error *error);
bool mcedit_read(Nbt schematic, Placement *placement, Error *error);
bool litematic_read(Nbt root, Placement *placement, Error *error);

bool mts_is_likely(Bytes file);
// `nodes` starts empty, and keeps what was unpacked for the second reading.
bool mts_read(Bytes file, Buffer *nodes, Placement *placement, Error *error);

// Sponge and MCEdit give it alike, in shorts that are meant to be unsigned.
static inline bool read_schematic_size(Nbt schematic, FilePos *size, Error *error)
{
    static const char *const names[] = {"Width", "Height", "Length"};
    int64_t edges[3];
    for (int axis = 0; axis < 3; axis++) {
        Nbt edge = nbt_get(schematic, names[axis]);
        if (!nbt_is_integer(edge))
            return error_set(error, "it is damaged: it has no %s", names[axis]);
        edges[axis] = edge.type == NBT_SHORT ? (uint16_t)nbt_integer(edge) : nbt_integer(edge);
    }
    *size = (FilePos){edges[0], edges[1], edges[2]};
    return true;
}

static inline bool too_few_blocks(Error *error)
{
    return error_set(error, "it is truncated: it has fewer blocks than its size says");
}
