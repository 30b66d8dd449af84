// What one stream may take of the workers and the tick thread. The more streams there are, the less
// closely each follows its client's eye and other people's edits.
#pragma once

#include "server/stream/detail.h"
#include "server/stream/edit_feed.h"

typedef struct {
    size_t bytes;     // write about this many; one chunk may overshoot
    size_t streams;   // that are busy, this one included
    size_t lenses;    // those of them that have a lens
    double edit_rate; // bytes a second for other people's edits; see EditShare
} StreamBudget;

typedef struct {
    bool crowded;
    size_t orders;                // with the workers at once
    size_t needs;                 // that are enough for one plan
    double plan_seconds_per_need; // for which a plan stands
    double stride;                // metres that the eye may stray before the rings follow
    EditShare edits;
    DetailShare detail;
} StreamShare;

// `filling` is true while the stream has more to send than one plan holds.
StreamShare stream_share(StreamBudget budget, bool filling);
