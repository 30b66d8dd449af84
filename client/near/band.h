// The near band: follows the level-0 chunks, has a frontier found for each one that is promoted,
// and keeps it current through edits. Until it is found the chunk's mesh is drawn, so neither
// promotion nor demotion shows.
//
// For one thread. Its creator destroys it, before the terrain, workers and slots that it borrows.
#pragma once

#include "client/near/near_chunk.h"

typedef struct Band Band;

// For whoever mirrors the band's voxels.
typedef struct {
    // band_voxels has another answer for this chunk.
    void (*chunk_changed)(void *context, ChunkPos pos);
    void (*voxel_changed)(void *context, VoxelPos voxel, Material material);
    void *context;
} BandListener;

Band *band_create(Terrain *terrain, Workers *workers, Slots *slots, BandListener listener);
void band_destroy(Band *band);
// It starts with the frontier adapter.
void band_set_adapter(Band *band, const NearAdapter *adapter);

// The replica's events, for chunks of level 0. The terrain must have had them first.
void band_load(Band *band, ChunkPos pos, Blob *payload, bool near);
void band_unload(Band *band, ChunkPos pos);
void band_set_near(Band *band, ChunkPos pos, bool near);
void band_edit(Band *band, ChunkPos pos, Blob *payload, const VoxelChange *changes, size_t count);

// Starts on up to `most` waiting chunks, and returns how many it took. One that lacks a neighbour
// waits as long as chunks keep arriving, so that it is not searched twice.
int band_start_work(Band *band, int most);
// Uploads what changed and tells the terrain, whose commit must follow.
void band_commit(Band *band);
// Chunks that wait for a frontier.
size_t band_deferred(const Band *band);
size_t band_face_count(const Band *band);

// NULL unless the chunk is near and its frontier is found.
const Frontier *band_voxels(const Band *band, ChunkPos pos);
