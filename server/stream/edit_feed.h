// Keeps what one client holds up with the slice's journal: by deltas at level 0, and otherwise by
// marking chunks to be sent again. Other people's edits get a share of the client's bytes. Beyond
// it they come later and merged, so a larger crowd costs a client no more.
//
// Plain data, part of a stream.
#pragma once

#include "common/bucket.h"
#include "common/bytes.h"
#include "server/stream/chunk_tracker.h"

typedef struct {
    const Journal *journal;
    // The revisions that the tracker knows of, at level 0 and above it.
    uint64_t patched, reviewed;
    Bucket near_allowance, far_allowance;
    double reviewed_at, next_review;
    bool patch_now, review_now;
    bool unmetered; // what is marked is the client's own doing
} EditFeed;

// How much of the server a client may have for other people's edits.
typedef struct {
    double bytes_per_second; // at level 0, and as much again above it
    double review_seconds;   // between looks for edits above level 0, if the server is crowded
} EditShare;

// Follows another journal, from its present end.
void edit_feed_follow(EditFeed *feed, const Journal *journal);
// The next calls catch up whatever the share, and what they mark is not counted against it.
void edit_feed_hurry(EditFeed *feed);
// Ends that, once all that was marked has been sent.
void edit_feed_meter(EditFeed *feed);

// Appends deltas, and marks the level-0 chunks that have none.
void edit_feed_patch(EditFeed *feed, ChunkTracker *tracker, EditShare share, double now,
                     Buffer *packet);
// Marks coarser chunks, if it is time. True if it found edits within the view.
bool edit_feed_review(EditFeed *feed, ChunkTracker *tracker, int top_level, EditShare share,
                      double now);

// The revision that a chunk must have to be sent. Later edits will be caught up with.
uint64_t edit_feed_least_revision(const EditFeed *feed, Need need);
// For a chunk that is about to be sent. If a delta makes it current, that is appended.
Freshness edit_feed_freshen(const EditFeed *feed, ChunkPos pos, uint64_t revision, Buffer *deltas);
// Counts a marked chunk that has been sent again, or found to be the same.
void edit_feed_charge(EditFeed *feed, int level, size_t bytes, EditShare share, double now);
bool edit_feed_idle(const EditFeed *feed);
