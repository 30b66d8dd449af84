// Reads chunks from a folder of Minecraft's region files, which it never changes.
#pragma once

#include "server/formats/anvil/chunk.h"

enum {
    REGION_SHIFT = 5,
    REGION_SIZE = 1 << REGION_SHIFT,  // chunks along a side
    REGION_MAX_CHUNK_SIZE = 64 * MIB, // packed or not
};

// On the map, in chunks or in regions.
typedef struct {
    int32_t x, z;
} AnvilPos;

// One thread's open files and buffers. Its creator destroys it, before the folder's name.
typedef struct RegionReader RegionReader;

RegionReader *region_reader_create(const char *folder);
void region_reader_destroy(RegionReader *reader);

// False if a region's file is there, and is not empty, but its list of chunks cannot be read.
bool region_is_sound(RegionReader *reader, AnvilPos region, Error *error);
bool region_lists_chunk(RegionReader *reader, AnvilPos pos);
// As anvil_chunk_decode. A chunk lies where its file puts it, whatever its tags say.
AnvilState region_read_chunk(RegionReader *reader, AnvilPos pos, BlockCensus *census,
                             AnvilChunk *chunk, Error *error);
