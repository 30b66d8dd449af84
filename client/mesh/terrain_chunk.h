// A chunk as terrain.c holds it, and the batches that it is drawn with. Private to this folder.
#pragma once

#include "client/mesh/terrain.h"
#include "client/mesh/walls.h"

// What a swap reads of a chunk without quads comes first.
typedef struct {
    ChunkPos pos;
    NearParts *near; // NULL outside the near band
    BatchHandle layers[LAYER_COUNT];
    BatchHandle near_faces;
    MeshLayout layout;
    uint32_t first_quad; // of the mesh, in the GPU's buffer
    Wall walls[FACE_COUNT];
} TerrainChunk;

// Both take an array of batches for each layer.
void terrain_chunk_show(TerrainChunk *held, Batches *layers);
void terrain_chunk_hide(TerrainChunk *held, Batches *layers);
