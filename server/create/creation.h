// A world of imported land in the making. Its file has no name until it is whole, so nothing is
// left behind however the program ends. Main thread only, except where it says otherwise.
#pragma once

#include "server/land/imported.h"

enum {
    CREATION_SEED = 1, // of every imported world, so the same files always make the same land
};

// Its creator destroys it.
typedef struct Creation Creation;

// Fails if the world exists. With `progress_lines`, progress goes to standard output, for a
// program.
Creation *creation_begin(const char *path, bool progress_lines, Error *error);
// Gives the world its name. It fills in the description's digest, its count of parcels and its
// end_y.
bool creation_finish(Creation *creation, ImportDesc *desc, Spawn spawn, Error *error);
void creation_destroy(Creation *creation);

// Any thread may call it, once for each position. The content is compressed here.
void creation_put(Creation *creation, ChunkPos pos, Bytes content);
// Reads what has been put.
ParcelSource creation_parcels(Creation *creation);

// `stage` is a constant, such as "reading regions", and `fraction` is of that stage.
void creation_progress(Creation *creation, const char *stage, double fraction);
// Prints a line on standard error, clear of the progress. Any thread may call it.
PRINTF_LIKE(2) void creation_note(Creation *creation, const char *format, ...);

// `worker` is below pool_default_threads(), and indexes per-thread scratch state.
typedef void CreationTask(void *context, size_t index, int worker);
// Runs `count` tasks on all cores, about in order, and shows their progress. It stops early, and
// fails, once a parcel could not be written.
bool creation_run(Creation *creation, const char *stage, size_t count, CreationTask *task,
                  void *context, Error *error);
