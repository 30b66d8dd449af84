// The kinds of block that one import has met: what each becomes, and how many there were. Each is
// looked up in the table once. One thread at a time may use a census.
#pragma once

#include "common/map.h"
#include "server/formats/blocks/rules.h"
#include "server/formats/blocks/table.h"
#include "server/formats/nbt/nbt.h"

enum {
    CENSUS_MAX_KINDS = 16384, // any more are one unknown kind
    CENSUS_MAX_ID = 4095,     // of a numbered block, whose data is up to 15
};

typedef struct {
    Material material; // air if the block is left out
    bool is_air;       // in the file's own eyes
    bool known;
    int64_t count; // for the reader to raise
    char name[BLOCK_NAME_SIZE];
} BlockKind;

// The kinds that a file's indexes stand for. They belong to the census.
typedef ARRAY(BlockKind *) BlockPalette;

// Starts as {.table = table}.
typedef struct {
    const BlockTable *table;
    Map kinds;
} BlockCensus;

void census_free(BlockCensus *census);

// These are safe on any input, and never give NULL.
// Such as "minecraft:oak_stairs[facing=east,waterlogged=true]".
BlockKind *census_find_state(BlockCensus *census, Bytes state);
// A compound of Name and Properties.
BlockKind *census_find_tag(BlockCensus *census, Nbt entry);
BlockKind *census_find_number(BlockCensus *census, int id, int data);
BlockKind *census_find_luanti(BlockCensus *census, Bytes name);

// Adds another's counts, for the report.
void census_merge(BlockCensus *census, const BlockCensus *other);
// Says what was left out and what was not known, or nothing if all was placed and known.
void census_describe(const BlockCensus *census, char *text, size_t size);
