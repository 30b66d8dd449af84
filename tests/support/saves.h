// World files for tests: a store driven step by step, and ways to look into a file from outside.
// Every function fails the test if it cannot do its job.
#pragma once

#include "server/store/edit_index.h"
#include "server/store/store.h"

#include <sqlite3.h>

#define SAVE_PATH "world.db"
// The first owner of a name.
#define BY(name) ((Author){(name), 0, SLICE_HOME})

enum {
    SAVE_SEED = 7,
    SKY = 2016, // the floor of the highest chunks, which hold only air
};

// A store, and the overrides that it has reported, kept as a server keeps them.
typedef struct {
    Store *store;
    Wakeup wakeup;
    Sampler *sampler;
    EditIndex *edits;
    ARRAY(PlayerRecord) players;
    char outcome[512]; // the last result's report or error
    uint64_t ticket;   // and its ticket
} Saved;

// Fills in the path (SAVE_PATH if NULL), the wakeup and the callbacks. NULL if it is refused.
Saved *saved_try_open(StoreDesc desc, Error *error);
// Opens or creates SAVE_PATH, with SAVE_SEED.
Saved *saved_open(void);
void saved_close(Saved *saved);

// Waits for the next result, and returns whether it is ok.
bool saved_wait(Saved *saved);
void saved_wait_until_healthy(Saved *saved);

// These wait for their result, which must be ok.
void saved_fill(Saved *saved, const char *author, VoxelBox box, Material material);
void saved_set(Saved *saved, const char *author, VoxelPos voxel, Material material);
void saved_undo(Saved *saved, const char *author);

Material saved_voxel(Saved *saved, VoxelPos voxel);
// A level-0 chunk of any slice, with its edits.
void saved_chunk(Saved *saved, Slice slice, ChunkPos pos, Chunk *chunk);

// Another program's connection, which the caller closes. It has run `sql`.
sqlite3 *sql_connect(const char *path, const char *sql);
void sql_run(const char *path, const char *sql);
int64_t sql_number(const char *path, const char *sql);
// The same, with the extension loaded.
int64_t query_edits(const char *path, const char *sql);
// How many rows of the extension's table voxel_edits meet a condition.
PRINTF_LIKE(2) int64_t count_edits(const char *path, const char *condition, ...);

// Changes with the name, the contents or the existence of any file in the current folder.
uint64_t folder_digest(void);
// Overwrites the page of a closed file that `sql` names, counting from 1.
void ruin_page(const char *path, const char *sql);
