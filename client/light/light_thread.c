#include "client/light/light_thread.h"

#include "common/pool.h"

#include <string.h>

enum {
    PATCHES_AT_ONCE = 3, // bounds a frame's upload, and how long an edit waits behind other work
};

typedef struct {
    ChunkPos pos;
    Blob *payload;
    VoxelBox changed;
} Event;

typedef ARRAY(Event) Events;

struct LightThread {
    Pool *pool;
    Events arrived;
    bool running, running_events;
    LightUpdate collected;

    // The thread's, while it is running.
    Job job;
    LightField *field;
    Events taken;
    LightFocus focus;
    LightUpdate next;
};

static void release_events(Events *events)
{
    ARRAY_EACH (event, events)
        blob_release(event->payload);
    events->count = 0;
}

static void run(Job *job, int worker)
{
    (void)worker;
    LightThread *thread = CONTAINER_OF(job, LightThread, job);
    ARRAY_EACH (event, &thread->taken)
        light_field_put(thread->field, event->pos, event->payload, event->changed);
    release_events(&thread->taken);
    light_field_update(thread->field, &thread->focus, PATCHES_AT_ONCE, &thread->next);
}

LightThread *light_thread_create(Error *error)
{
    Pool *pool = pool_create(1, NULL, error);
    if (!pool)
        return NULL;
    LightThread *thread = NEW(LightThread);
    thread->pool = pool;
    thread->job.run = run;
    thread->field = light_field_create();
    thread->collected.eye_levels[3] = LIGHT_FULL;
    thread->collected.eye_water = HEIGHT_NONE;
    return thread;
}

void light_thread_destroy(LightThread *thread)
{
    if (!thread)
        return;
    light_thread_collect(thread, true);
    pool_destroy(thread->pool);
    release_events(&thread->arrived);
    ARRAY_FREE(&thread->arrived);
    ARRAY_FREE(&thread->taken);
    light_update_free(&thread->collected);
    light_update_free(&thread->next);
    light_field_destroy(thread->field);
    free(thread);
}

void light_thread_load(LightThread *thread, ChunkPos pos, Blob *payload)
{
    ARRAY_PUSH(&thread->arrived, (Event){pos, blob_retain(payload), chunk_box(pos)});
}

void light_thread_edit(LightThread *thread, ChunkPos pos, Blob *payload, const VoxelChange *changes,
                       size_t count)
{
    VoxelBox changed = chunk_box(pos);
    for (size_t i = 0; i < count; i++) {
        VoxelPos voxel = chunk_voxel_at(pos, changes[i].index);
        changed = box_union(i == 0 ? (VoxelBox){voxel, voxel} : changed, (VoxelBox){voxel, voxel});
    }
    ARRAY_PUSH(&thread->arrived, (Event){pos, blob_retain(payload), changed});
}

bool light_thread_start(LightThread *thread, const LightFocus *focus)
{
    if (thread->running ||
        (light_thread_settled(thread) && memcmp(focus, &thread->focus, sizeof *focus) == 0))
        return thread->running;
    Events empty = thread->taken;
    thread->taken = thread->arrived;
    thread->arrived = empty;
    thread->focus = *focus;
    thread->running = true;
    thread->running_events = thread->taken.count > 0;
    pool_submit(thread->pool, &thread->job);
    return true;
}

bool light_thread_collect(LightThread *thread, bool wait)
{
    if (!thread->running || !(wait ? pool_wait(thread->pool) : pool_collect(thread->pool)))
        return false;
    LightUpdate spent = thread->collected;
    thread->collected = thread->next;
    thread->next = spent;
    thread->running = thread->running_events = false;
    return true;
}

const LightUpdate *light_thread_update(const LightThread *thread)
{
    return &thread->collected;
}

bool light_thread_settled(const LightThread *thread)
{
    return thread->collected.complete && thread->arrived.count == 0 && !thread->running_events;
}
