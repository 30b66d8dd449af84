// A digest is all that the coarse levels need from one edited stack, so that its voxels are read
// only once: its exposure, its patches for levels 2 to 4, and its summaries at STACK_LEVEL.
//
// It is a blob without pointers, in this machine's byte order, and may have come from a file: what
// reads one is safe on any bytes that digest_is_sound accepts.
#pragma once

#include "server/world/exposure.h"
#include "server/world/patch.h"

enum {
    // Raise it with any change to what a digest holds or to how that is worked out.
    DIGEST_VERSION = 1,
    FIRST_DIGESTED_LEVEL = 2, // level 1 is large, and is needed for few stacks
};

// Equal patches for cells of one row that follow one another in summary_index() order.
typedef struct {
    int16_t row;
    uint16_t start, length;
    Patch patch;
} PatchRun;

typedef ARRAY(PatchRun) PatchRuns;

// One cell of a column, at a height in cells of its level.
typedef struct {
    int64_t y;
    Summary summary;
} ColumnCell;

// In rising order. It leaves out the cells that edits have no bearing on.
typedef ARRAY(ColumnCell) CellColumn;

// One thread's working memory. Its creator destroys it.
typedef struct Digester Digester;

Digester *digester_create(void);
void digester_destroy(Digester *digester);

// All of the stack's rows must have been read. The caller releases the result.
Blob *digest_stack(Digester *digester, const Stack *stack);
// Replaces `runs` with the patches of level 1 for rows that were read.
void digest_finest(Digester *digester, const Stack *stack, RowRange rows, PatchRuns *runs);

bool digest_is_sound(Bytes digest);
Exposure digest_exposure(Bytes digest);
// Both replace what the list holds. The level is from FIRST_DIGESTED_LEVEL and below STACK_LEVEL.
void digest_patches(Digester *digester, Bytes digest, int level, PatchRuns *runs);
void digest_column(Bytes digest, CellColumn *column);
