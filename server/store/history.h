// The record of who changed what and when, and how to take part of it back.
// Failures stick to the database.
#pragma once

#include "server/store/database.h"
#include "server/store/filter.h"
#include "server/store/overrides.h"

typedef enum {
    ACTION_SET,
    ACTION_FILL,
    ACTION_IMPORT,
    ACTION_UNDO,
    ACTION_ROLLBACK,
} Action;

typedef struct {
    int64_t time; // Unix seconds
    const char *player;
    int tenure;
    Action action;
    VoxelBox box;
    int64_t voxels;
    Material material; // of a set or a fill
    const char *note;  // may be empty
} HistoryEntry;

// Which rows of `history` a filter chooses, as SQL and as the parameters ?1 to ?9 of db_query.
#define HISTORY_MATCHES                                                         \
    " ((?1 = '' OR player = ?1) AND time >= ?2 AND ?3 IN (0, id) AND x1 >= ?4 " \
    " AND y1 >= ?5 AND z1 >= ?6 AND x0 <= ?7 AND y0 <= ?8 AND z0 <= ?9) "
#define HISTORY_TYPES "tlliiiiii"
#define HISTORY_VALUES(filter)                                                                   \
    (filter)->player, (filter)->since, (filter)->edit, (filter)->box.min.x, (filter)->box.min.y, \
        (filter)->box.min.z, (filter)->box.max.x, (filter)->box.max.y, (filter)->box.max.z

// Returns the new edit's id.
int64_t history_add(Database *db, const HistoryEntry *entry);
void history_add_change(Database *db, int64_t edit, ChunkPos pos, Bytes replaced, Bytes placed);

// The latest edit of that owner of a name that is neither undone nor itself an undo, and the box
// around it. Zero if there is none.
int64_t history_last_undoable(Database *db, const char *player, int tenure, VoxelBox *box);
// Notes that edits were taken back whole. What they had taken back is in force again.
void history_mark_undone(Database *db, const int64_t *edits, size_t count, int64_t undone_by);

// Deletes a bounded number of the oldest edits made before a time. True if there may be more.
bool history_prune(Database *db, int64_t before);

// One thread's working memory for taking edits back. Its creator destroys it.
typedef struct Rewinder Rewinder;

Rewinder *rewinder_create(void);
void rewinder_destroy(Rewinder *rewinder);

// Takes back, in a chunk that holds the present voxels, the chosen edits up to the id `newest`. A
// voxel that another edit has changed since stays, and is counted in `kept`.
bool rewind_chunk(Rewinder *rewinder, Database *db, const HistoryFilter *filter, int64_t newest,
                  ChunkPos pos, Chunk *chunk, int *kept, Error *error);
