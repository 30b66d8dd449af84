// Keeps a crowd of labels legible: only so many are shown, and none over another. Offer them the
// most wanted first. Plain data: all zeros has room everywhere.
#pragma once

#include "client/ui/canvas.h"

enum {
    MOST_LABELS = 24,
};

typedef struct {
    Rect taken[MOST_LABELS];
    int count;
} Declutter;

bool declutter_has_room(const Declutter *declutter, Rect rect);
// Takes the room, if there is any.
bool declutter_claim(Declutter *declutter, Rect rect);
