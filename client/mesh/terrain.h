// The chunks that the server sent, from payload to batch: it has them meshed, keeps the meshes in
// slots, and shows what lod_swap.h says, with the walls that their neighbours leave in sight.
//
// For one thread. Its creator destroys it, before the workers and slots that it borrows.
#pragma once

#include "client/mesh/batches.h"
#include "client/mesh/chunk_sink.h"
#include "client/mesh/slots.h"

typedef struct Terrain Terrain;

typedef enum {
    LAYER_LAND,
    LAYER_WATER,
    LAYER_GLASS,
    LAYER_SCENERY,
    LAYER_COUNT,
} Layer;

// What the near band adds to a level-0 chunk.
typedef struct {
    bool replaces_mesh; // by `faces`; the water is always the mesh's
    QuadRange faces[FACE_COUNT];
    uint8_t known_sides; // a bit for each border whose faces are among them
    QuadRange plants;
    uint8_t low, high; // voxels between which all of it lies
} NearParts;

typedef struct {
    size_t shown, slots, bytes, deferred;
} TerrainCounts;

Terrain *terrain_create(Workers *workers, Slots *slots);
void terrain_destroy(Terrain *terrain);

// New contents for a chunk, held or not. The payload is borrowed.
void terrain_load(Terrain *terrain, ChunkPos pos, Blob *payload);
void terrain_unload(Terrain *terrain, ChunkPos pos);
// Copies the parts; NULL takes them away.
void terrain_set_near(Terrain *terrain, ChunkPos pos, const NearParts *parts);
// Meshes again the levels whose precision this changes.
void terrain_set_view(Terrain *terrain, const View *view);
// Gives up all that was built, and from now on builds chunks for a sink, which it borrows, or with
// NULL into meshes. With a sink its batches have only the near band's parts.
void terrain_set_sink(Terrain *terrain, ChunkSink *sink);

// Starts to build up to `most` waiting chunks, and to retire as many that were unloaded, which
// bounds the next commit. Returns how many it took.
int terrain_start_work(Terrain *terrain, int most);
// Makes the swaps that finished work allows, and brings the batches up to date. It must be called
// between any other change and the next use of the batches.
void terrain_commit(Terrain *terrain);
bool terrain_settled(const Terrain *terrain);

const Batches *terrain_batches(const Terrain *terrain, Layer layer);
// Changes whenever the batches do.
uint64_t terrain_version(const Terrain *terrain);
TerrainCounts terrain_counts(const Terrain *terrain, int level);
