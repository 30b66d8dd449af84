// The materials at hand, and which of them is chosen. Plain data.
#pragma once

#include "common/error.h"
#include "common/material.h"

enum {
    HOTBAR_SLOTS = 9,
    HOTBAR_TEXT_SIZE = 256,
};

typedef struct {
    Material slots[HOTBAR_SLOTS];
    int chosen;
} Hotbar;

// From names between commas. Slots beyond the list get stone.
bool hotbar_parse(Hotbar *hotbar, const char *text, Error *error);
void hotbar_format(const Hotbar *hotbar, char text[HOTBAR_TEXT_SIZE]);

// Moves the choice, around the ends.
void hotbar_step(Hotbar *hotbar, int steps);
// Chooses the slot that holds a material, or else puts it in the chosen one.
void hotbar_pick(Hotbar *hotbar, Material material);
