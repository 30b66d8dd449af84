// The near band: follows the level-0 chunks, has a frontier found for each one that is promoted,
// and keeps it current through edits. Until it is found the chunk's mesh is drawn, so neither
// promotion nor demotion shows.
//
// For one thread. Its creator destroys it, before the terrain, workers and slots that it borrows.
#pragma once

#include "client/near/near_chunk.h"

typedef struct NearBand NearBand;

// For whoever mirrors the band's voxels.
typedef struct {
    // near_band_voxels has another answer for this chunk.
    void (*chunk_changed)(void *context, ChunkPos pos);
    void (*voxel_changed)(void *context, VoxelPos voxel, Material material);
    void *context;
} NearBandListener;

NearBand *near_band_create(Terrain *terrain, Workers *workers, Slots *slots,
                           NearBandListener listener);
void near_band_destroy(NearBand *band);
// It starts with the frontier adapter.
void near_band_set_adapter(NearBand *band, const NearAdapter *adapter);

// The replica's events, for chunks of level 0. The terrain must have had them first.
void near_band_load(NearBand *band, ChunkPos pos, Blob *payload, bool near);
void near_band_unload(NearBand *band, ChunkPos pos);
void near_band_set_near(NearBand *band, ChunkPos pos, bool near);
void near_band_edit(NearBand *band, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                    size_t count);

// Starts on up to `most` waiting chunks, and returns how many it took. One that lacks a neighbour
// waits as long as chunks keep arriving, so that it is not searched twice.
int near_band_start_work(NearBand *band, int most);
// Uploads what changed and tells the terrain, whose commit must follow.
void near_band_commit(NearBand *band);
// Chunks that wait for a frontier.
size_t near_band_deferred(const NearBand *band);
size_t near_band_face_count(const NearBand *band);

// NULL unless the chunk is near and its frontier is found.
const Frontier *near_band_voxels(const NearBand *band, ChunkPos pos);
