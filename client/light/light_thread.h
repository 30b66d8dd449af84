// Runs a LightField on a thread of its own, one update at a time, so that all the render thread
// does is to note the replica's events and to copy patches.
//
// One thread makes every call. Its creator destroys it.
#pragma once

#include "client/light/light_field.h"
#include "common/error.h"

typedef struct LightThread LightThread;

LightThread *light_thread_create(Error *error);
void light_thread_destroy(LightThread *thread);

// The replica's events. The payload is borrowed, and NULL unloads the chunk.
void light_thread_load(LightThread *thread, ChunkPos pos, Blob *payload);
void light_thread_edit(LightThread *thread, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                       size_t count);

// Starts an update, unless one is under way or there is nothing to do. True if one now is.
bool light_thread_start(LightThread *thread, const LightFocus *focus);
// True if an update has finished since the last call. Without `wait` it returns at once.
bool light_thread_collect(LightThread *thread, bool wait);
// The last that was collected.
const LightUpdate *light_thread_update(const LightThread *thread);
// True if that one has all the events in it, and left nothing out of date.
bool light_thread_settled(const LightThread *thread);
