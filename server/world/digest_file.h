// The digests of a much edited world, kept beside its save so that a restart need not read every
// voxel again. Each is filed under a hash of the overrides that it came from, so a file that is
// missing, damaged or out of date costs time and changes nothing. docs/coarse-levels.md has the
// format.
#pragma once

#include "server/world/overlay.h"

#define DIGEST_FILE_SUFFIX ".cache"

enum {
    DIGEST_FILE_MAX_SIZE = 1024 * MIB, // digests that do not fit are left out
};

// Fills an empty buffer with the digests of a snapshot's settled leaves. `land` names the land
// under the edits. Any thread may call it.
void digest_file_pack(OverlayNode *root, uint64_t land, Buffer *file);
// Settles the leaves that the file has digests for, and returns their number. No worker may have
// a snapshot. Safe on any bytes.
size_t digest_file_unpack(Bytes file, uint64_t land, Overlay *overlay);
