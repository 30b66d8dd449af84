// What a client would have on screen: a LodSwap whose chunks are meshed in any order. A chunk that
// is shown twice, or dropped while in use, fails the test.
#pragma once

#include "client/mesh/lod_swap.h"
#include "common/random.h"
#include "tests/support/chunk_set.h"

// For one thread. It lasts as long as its test's process, and must not move.
typedef struct {
    LodSwap *swap;
    ChunkSet held; // loaded, and not unloaded since
    ChunkSet kept; // loaded, and not dropped since
    ChunkSet shown;
    ChunkList meshing;
} LodClient;

void lod_client_open(LodClient *client);
void lod_client_load(LodClient *client, ChunkPos pos);
void lod_client_unload(LodClient *client, ChunkPos pos);
// Finishes up to so many meshes, picked at random, and makes the swaps that this allows.
void lod_client_mesh(LodClient *client, size_t count, Random *random);
