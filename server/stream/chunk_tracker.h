// What one client holds, against what its rings want: which chunks to send next, and when it is
// safe to take others away. A chunk is unloaded only once all that replaces it has been sent.
//
// Plain data, for one thread. Its creator destroys it.
#pragma once

#include "server/stream/rings.h"
#include "server/world/journal.h"

typedef struct ChunkTracker ChunkTracker;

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

// How a chunk that is ready stands to the edits that the tracker knows of.
typedef enum {
    CHUNK_CURRENT,
    CHUNK_PATCHED,   // current once a delta has followed it
    CHUNK_OVERTAKEN, // it will be needed again
} Freshness;

ChunkTracker *chunk_tracker_create(void);
void chunk_tracker_destroy(ChunkTracker *tracker);

void chunk_tracker_want(ChunkTracker *tracker, const RingChanges *changes);
// Replaces the list with what is to be sent, in order. Its cost follows the length of the list, so
// once it has `enough` it may leave out detail that is farther away. False if it did.
bool chunk_tracker_plan(ChunkTracker *tracker, const Viewpoint *viewpoint, size_t enough,
                        NeedList *needs);
// Says what to do with a chunk that is ready, and records it as done.
Sending chunk_tracker_send(ChunkTracker *tracker, ChunkPos pos, uint64_t hash, Freshness freshness);
// Appends to the lists.
void chunk_tracker_settle(ChunkTracker *tracker, Settlement *settlement);

// Goes through the held level-0 chunks that were edited after a revision. Each that the client is
// fit to take a delta for is offered to `patch`. The rest, and those that it declines, are marked.
// Returns the number of nodes looked at.
size_t chunk_tracker_patch(ChunkTracker *tracker, const Journal *journal, uint64_t after,
                           bool (*patch)(void *context, ChunkPos pos, const JournalNode *leaf),
                           void *context);
// Marks the coarser ones. True if any such edit is within the view, whose top level is given.
bool chunk_tracker_review(ChunkTracker *tracker, const Journal *journal, uint64_t after,
                          int top_level);
// Marks every held chunk but those that `keeps` is true of.
void chunk_tracker_outdate(ChunkTracker *tracker, bool (*keeps)(void *context, ChunkPos pos),
                           void *context);
// True if edits have marked anything since the last plan.
bool chunk_tracker_has_stale(const ChunkTracker *tracker);

typedef struct {
    size_t wanted, missing, held;
} ChunkTrackerCounts;

ChunkTrackerCounts chunk_tracker_counts(const ChunkTracker *tracker);
