// Takes a frame's land through the quad culler from the eye outwards, on a thread of its own, and
// hands it over a portion at a time. Culling, and the driver's setting up and filling of triangles,
// then all go on at once.
//
// One thread makes every call. Its creator destroys it.
#pragma once

#include "client/occlusion/quad_culler.h"
#include "common/error.h"

typedef struct CullThread CullThread;

typedef struct {
    Quads quads[KEPT_KINDS];
    DrawList lists[KEPT_KINDS]; // the commands that draw them from there
    size_t records[LEVEL_COUNT];
    double seconds; // of CPU time that it took
} Portion;

CullThread *cull_thread_create(Error *error);
void cull_thread_destroy(CullThread *cull_thread);

// Starts on a picture. All that it is given must stay as it is until cull_thread_next has said
// NULL.
void cull_thread_begin(CullThread *cull_thread, const Batches *batches, const QuadCullerDesc *desc);
// Waits for the next portion, and takes back the last. NULL if there are no more.
const Portion *cull_thread_next(CullThread *cull_thread);
// After the last portion: a box round the pixels that the land leaves open, counted from the
// bottom.
PixelBox cull_thread_open_box(const CullThread *cull_thread);
