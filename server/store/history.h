// The record of who changed what and when, and how to take part of it back.
// Failures stick to the database.
#pragma once

#include "server/store/database.h"
#include "server/store/filter.h"
#include "server/store/overrides.h"

typedef struct {
    int64_t time; // Unix seconds
    const char *player;
    int tenure;
    const char *action;
    Box4 box;
    int64_t voxels;
    int64_t voxels_away; // those of them that are not at w = 0
    int material;        // that it placed, or negative
    const char *note;    // may be empty
} HistoryEntry;

// Which rows of `all_history` a filter chooses, as SQL and as the parameters ?1 to ?11 of db_query.
#define HISTORY_MATCHES                                                                      \
    " ((?1 = '' OR player = ?1) AND time >= ?2 AND ?3 IN (0, id) AND x1 >= ?4 AND y1 >= ?5 " \
    " AND z1 >= ?6 AND w1 >= ?7 AND x0 <= ?8 AND y0 <= ?9 AND z0 <= ?10 AND w0 <= ?11) "
// Of those, the ones that lie wholly in its box.
#define HISTORY_INSIDE                                                                           \
    " (x0 >= ?4 AND y0 >= ?5 AND z0 >= ?6 AND w0 >= ?7 AND x1 <= ?8 AND y1 <= ?9 AND z1 <= ?10 " \
    " AND w1 <= ?11) "
#define HISTORY_TYPES "tlliiiiiiii"
#define HISTORY_VALUES(filter) \
    (filter)->player, (filter)->since, (filter)->edit, BOX4_VALUES((filter)->box)
// The columns of a box, as parameters and as a result.
#define BOX4_VALUES(box)                                                             \
    (box).xyz.min.x, (box).xyz.min.y, (box).xyz.min.z, (box).min_w, (box).xyz.max.x, \
        (box).xyz.max.y, (box).xyz.max.z, (box).max_w
#define BOX4_COLUMNS " x0, y0, z0, w0, x1, y1, z1, w1 "

Box4 history_read_box(Query *row, int column);

// Returns the new edit's id.
int64_t history_add(Database *db, const HistoryEntry *entry);
void history_add_change(Database *db, int64_t edit, Chunk4 chunk, Bytes replaced, Bytes placed);

// The latest edit of that owner of a name that is neither undone nor itself an undo or a redo, and
// the box around it. Zero if there is none.
int64_t history_last_undoable(Database *db, const char *player, int tenure, Box4 *box);
// The same for their latest undo that is still in force, unless they have edited since.
int64_t history_last_redoable(Database *db, const char *player, int tenure, Box4 *box);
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
                  Chunk4 where, Chunk *chunk, int *kept, Error *error);
