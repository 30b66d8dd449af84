// What one client holds, against what its rings want: which chunks to send next, and when it is
// safe to take others away. A chunk is unloaded only once all that replaces it has been sent.
//
// Plain data, for one thread. Its creator destroys it.
#pragma once

#include "server/stream/rings.h"

typedef struct Ledger Ledger;

// The order of sending.
typedef enum {
    NEED_RELIEF,  // lets go of old detail, when a client holds far more than it should
    NEED_GROUND,  // under the player
    NEED_REFRESH, // held, but edited since
    NEED_HORIZON, // the first, coarse view: a few large chunks that together cover everything
    NEED_DETAIL,  // nearest and in view first
} NeedKind;

typedef struct {
    ChunkPos pos;
    NeedKind kind;
    uint32_t rank; // in the order of sending: by kind, and then by distance
} Need;

typedef ARRAY(Need) NeedList;

typedef struct {
    Point eye;
    Point gaze;    // a unit vector
    int top_level; // of the view
} Viewpoint;

// What the client must be told, after the loads that made it possible.
typedef struct {
    ChunkList promote, demote, unload;
} Settlement;

typedef enum {
    SEND_NOTHING, // no longer needed, or the client has these very bytes
    SEND_FAR,
    SEND_NEAR,
} Sending;

Ledger *ledger_create(void);
void ledger_destroy(Ledger *ledger);

void ledger_want(Ledger *ledger, const RingChanges *changes);
// Replaces the list with all that is to be sent, in order. Its cost follows the length of the list.
void ledger_plan(Ledger *ledger, const Viewpoint *viewpoint, NeedList *needs);
// Says what to do with a chunk that is ready, and records it as done. If an edit overtook it, it is
// not `current` and will be needed again.
Sending ledger_send(Ledger *ledger, ChunkPos pos, uint64_t hash, bool current);
// Appends to the lists.
void ledger_settle(Ledger *ledger, Settlement *settlement);

// Marks the held chunks, of any level, that hold an edited level-0 chunk. Returns true, and leaves
// that chunk itself unmarked, if a delta is on offer and the client is fit to take it.
bool ledger_edit(Ledger *ledger, ChunkPos pos, bool has_delta);
// True if edits have marked anything since the last plan.
bool ledger_has_stale(const Ledger *ledger);

typedef struct {
    size_t wanted, missing, held;
} LedgerCounts;

LedgerCounts ledger_counts(const Ledger *ledger);
