// The built-in part of the table of blocks: plain data, which table.c reads.
#pragma once

#include "common/material.h"

// The first rule that matches decides. A list ends with an empty rule.
typedef struct {
    const char *material; // "air" leaves the blocks out
    // Shell patterns with spaces between, for names without namespace or shape.
    const char *patterns;
} BlockRule;

extern const BlockRule minecraft_rules[];
extern const BlockRule luanti_rules[];
// For blocks that neither knows, such as those of mods.
extern const BlockRule guessing_rules[];

enum {
    BLOCK_NAME_SIZE = 128,
};

// Today's name for a block of Minecraft before 1.13, without a namespace. False if it has none.
bool minecraft_name_of_number(int id, int data, char name[BLOCK_NAME_SIZE]);

// The full block of Minecraft 1.20 that looks most like a material, as a state without a namespace.
const char *minecraft_state_of_material(Material material);
