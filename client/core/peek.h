// What is solid in the slices beside the player's, while they peek (proto/peek.h). It belongs to
// the client.
#pragma once

#include "proto/messages.h"
#include "proto/peek.h"

typedef struct Peek Peek;

// Its creator destroys it, which accepts NULL.
Peek *peek_create(void);
void peek_destroy(Peek *peek);
// False if the payload is malformed.
bool peek_take(Peek *peek, const PeekedMessage *message);

// A byte for each voxel of a corner's chunk, with bit `peek_layer` set where that slice is solid.
const uint8_t *peek_solids(const Peek *peek, int corner);
// Those bits that have arrived for a chunk, of the slices within the depth of one.
uint8_t peek_known(const Peek *peek, Slice middle, ChunkPos pos);

// Metres to the nearest slice in which a voxel is known to be open, in one direction along the
// hidden axis (1 or -1). Zero if there is none within the depth.
int peek_opening(const Peek *peek, Slice from, VoxelPos voxel, int direction);
