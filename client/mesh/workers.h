// The threads that decode, mesh and find frontiers, with their scratch memory, and the bounds on
// how much work may be under way.
//
// One thread makes every call but workbench_decode. Its creator destroys it.
#pragma once

#include "client/mesh/columns.h"
#include "client/mesh/mesher.h"
#include "common/pool.h"
#include "proto/codec.h"

typedef struct Workers Workers;

// One worker's own.
typedef struct {
    Codec *codec;
    Mesher *mesher;
    Chunk chunk;
    Columns columns;
} Workbench;

// Embed it in the struct that carries the work.
typedef struct Task Task;
struct Task {
    // On a worker. Returns the bytes that its result takes.
    size_t (*run)(Task *task, Workbench *bench);
    // On the owning thread, which must free the task. `done` is false if it was not run: it was
    // cancelled, or too many results were waiting, and then it should be submitted again.
    void (*finish)(Task *task, bool done);

    // The rest is the workers'.
    Job job;
    Workers *workers;
    size_t result_bytes;
    bool done;
};

Workers *workers_create(Error *error);
// Every task must have been finished.
void workers_destroy(Workers *workers);

// False when enough is under way to keep them busy.
bool workers_have_room(const Workers *workers);
void workers_submit(Workers *workers, Task *task, bool urgent);
// Finishes one task. False if none is ready or, when waiting, if none is under way.
bool workers_finish_one(Workers *workers, bool wait);

static inline void task_cancel(Task *task)
{
    task->job.cancelled = true;
}

// Into bench->chunk. A payload that is not valid gives air.
void workbench_decode(Workbench *bench, const Blob *payload);
