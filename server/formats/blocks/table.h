// The table that says which material stands for a block of Minecraft or a node of Luanti: the
// built-in rules, under those of an operator's file. Once loaded, any thread may read it.
#pragma once

#include "common/error.h"
#include "common/material.h"
#include "common/memory.h"

enum {
    BLOCK_TABLE_MAX_OVERRIDES = 8192,
};

typedef struct {
    char *pattern;
    Material material;
} BlockOverride;

// All zeros is the built-in table.
typedef struct {
    ARRAY(BlockOverride) overrides;
} BlockTable;

typedef enum {
    BLOCK_FROM_MINECRAFT,
    BLOCK_FROM_LUANTI,
} BlockOrigin;

typedef struct {
    Material material; // air leaves the block out
    bool known;        // otherwise the material is a guess from the name, or air
} BlockMatch;

// No path, or an empty one, leaves the built-in table. The caller frees it, also after a failure.
bool block_table_load(BlockTable *table, const char *path, Error *error);
void block_table_free(BlockTable *table);

// The name is in lower case, with or without its namespace, and has no [state].
BlockMatch block_table_find(const BlockTable *table, BlockOrigin origin, const char *name);
// Whether the operator's file has a line for a block's number, as ID or ID:DATA.
bool block_table_find_number(const BlockTable *table, int id, int data, Material *material);
