// One change to the world on its way into the save: a fill, an import, an undo or a rollback.
//
// An edit is prepared in small steps, which only read, and then written all at once. Other edits
// may be written between its steps, if it is told of them. All of it belongs to the writer thread.
#pragma once

#include "server/store/editor.h"
#include "server/store/history.h"
#include "server/voxels/voxel_set.h"

// What an edit does to one chunk of a slice.
typedef struct Piece Piece;

typedef struct {
    // Its maker sets these, and leaves the rest zero.
    Action action;
    char author[PLAYER_NAME_SIZE];
    int tenure;                  // see Author
    int protection;              // of an undo: see store_undo
    Slice slice;                 // of the box and the voxels
    VoxelBox box;                // of a set or a fill
    Material material;           // likewise
    VoxelSet voxels;             // of an import
    HistoryFilter filter;        // of a rollback
    bool dry_run;                // only count
    char note[FILTER_TEXT_SIZE]; // for the history

    bool started;
    int64_t next_id, newest_id; // the part of the history that is yet to be searched
    ARRAY(int64_t) undone;      // edits that this one takes back whole
    Map pieces;                 // by piece_key
    ARRAY(Piece *) order;       // the same pieces
    ARRAY(Piece *) unprepared;
    size_t preparations; // a piece may need several
} Edit;

// What edits are prepared and written with. It belongs to the writer thread.
typedef struct {
    Database *db;
    Point spawn;
    Editor *editor;
    Rewinder *rewinder;
} EditTools;

EditTools edit_tools_create(SaveFile *save);
void edit_tools_free(EditTools *tools);

// Frees what the edit holds.
void edit_free(Edit *edit);

// How many more steps it needs, as far as is known.
size_t edit_steps_left(const Edit *edit);
// On false the edit cannot be made. A failure of the database sticks to that instead.
bool edit_step(Edit *edit, const EditTools *tools, Error *error);
// Has the edit prepare those chunks again that another has just changed.
void edit_notice(Edit *edit, const StoreResult *other);
// True if others have spoilt so much of its work that it may never finish between their commits.
bool edit_is_starved(const Edit *edit);

// True if a prepared edit changes anything away from w = 0.
bool edit_leaves_home(const Edit *edit);
// Writes a prepared edit in the open transaction, and fills in the result's report and updates.
void edit_write(Edit *edit, Database *db, int64_t now, StoreResult *result);
