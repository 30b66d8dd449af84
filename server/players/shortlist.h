// Picks the few lowest of many scores, in one pass. Plain data.
#pragma once

#include "common/util.h"

enum {
    SHORTLIST_MAX = 256,
};

typedef struct {
    float score;
    uint32_t index;
} Contender;

typedef struct {
    Contender items[SHORTLIST_MAX]; // a heap, with the highest score first
    size_t count, places;
    float bar; // that a score must be under
} Shortlist;

// Empties it.
void shortlist_start(Shortlist *list, size_t places, float bar);
// For shortlist_offer.
void shortlist_admit(Shortlist *list, Contender contender);

static inline void shortlist_offer(Shortlist *list, float score, uint32_t index)
{
    if (score < list->bar)
        shortlist_admit(list, (Contender){score, index});
}
