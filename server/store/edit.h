// One change to the world on its way into the save: a tool's operation, or the taking back
// of edits.
//
// An edit is prepared in small steps, which only read, and then written all at once. Other edits
// may be written between its steps, if it is told of them. All of it belongs to the writer thread.
#pragma once

#include "server/store/editor.h"
#include "server/store/history.h"

// What an edit does to one chunk of a slice.
typedef struct Piece Piece;

typedef enum {
    EDIT_OPERATION,
    EDIT_UNDO,
    EDIT_REDO,
    EDIT_ROLLBACK,
    EDIT_BLAME, // only asks, but like a copy it must come after the author's earlier edits
} EditKind;

typedef struct {
    // Its maker sets these, and leaves the rest zero.
    EditKind kind;
    char author[PLAYER_NAME_SIZE];
    int tenure; // see Author
    Slice slice;
    EditLimits limits;
    Operation *operation;
    HistoryFilter filter; // of a rollback
    bool dry_run;         // only count
    VoxelPos blamed;

    bool started, planned;
    size_t reads;               // that its operation has made
    int64_t next_id, newest_id; // the part of the history that is yet to be searched
    ARRAY(int64_t) undone;      // edits that this one takes back whole
    Map pieces;                 // by piece_key
    ARRAY(Piece *) order;       // the same pieces
    ARRAY(Piece *) unprepared;
    size_t preparations;  // a piece may need several
    int64_t voxels;       // that the prepared pieces change
    int64_t saved_chunks; // likewise
    Buffer answer;        // of a blame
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
// From 0 to 1.
double edit_progress(const Edit *edit);
// On false the edit cannot be made. A failure of the database sticks to that instead.
bool edit_step(Edit *edit, const EditTools *tools, Error *error);
// Has the edit prepare those chunks again that another has just changed.
void edit_notice(Edit *edit, const StoreResult *other);
// True if others have spoilt so much of its work that it may never finish between their commits.
bool edit_is_starved(const Edit *edit);

// True if a prepared edit changes anything away from w = 0.
bool edit_leaves_home(const Edit *edit);
// Writes a prepared edit in the open transaction, and fills in the result. What its report holds
// already becomes a line after the edit's own.
void edit_write(Edit *edit, Database *db, int64_t now, StoreResult *result);
