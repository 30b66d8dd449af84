// Chooses edits from a world's history, for listing them or rolling them back.
#pragma once

#include "common/player.h"
#include "server/voxels/box4.h"

enum {
    FILTER_TEXT_SIZE = 192, // holds any filter's description
};

// An edit is chosen if it meets every condition.
typedef struct {
    char player[PLAYER_NAME_SIZE]; // in any letter case; empty for everybody
    int64_t since;                 // Unix seconds
    int64_t edit;                  // an id in the history, or zero for all
    Box4 box;                      // only what lies inside it counts
} HistoryFilter;

// The filter that chooses every edit.
HistoryFilter filter_everything(void);
bool filter_has_box(const HistoryFilter *filter);
bool filter_is_everything(const HistoryFilter *filter);

// Narrows a filter by a condition as people write it. The keys are player, box, since and edit.
// A box without w lies in the slice of whoever wrote it.
bool filter_set(HistoryFilter *filter, const char *key, const char *value, Slice slice, int64_t now,
                Error *error);
// Words the conditions as "player=NAME since=@SECONDS ...", which filter_set reads again at home.
void filter_describe(const HistoryFilter *filter, char *text, size_t size);
