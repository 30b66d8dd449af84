#include "server/stream/edit_feed.h"

#include "proto/messages.h"

#include <math.h>

#define BURST_SECONDS 0.25
// Far edits are gathered into periods that all clients share, so that a busy chunk is rebuilt once
// in each however many watch it. The periods grow with the crowd.
#define REVIEW_SECONDS 0.1
#define REVIEW_SECONDS_PER_STREAM 0.002
// When chunks are slow to come, those that a client lacks get this many times as long as those
// that are sent again.
#define REST_FACTOR 3.0

void edit_feed_follow(EditFeed *feed, const Journal *journal)
{
    feed->journal = journal;
    feed->patched = feed->reviewed = journal->root.revision;
}

void edit_feed_hurry(EditFeed *feed)
{
    feed->patch_now = feed->review_now = feed->unmetered = true;
}

void edit_feed_meter(EditFeed *feed)
{
    feed->unmetered = feed->review_now;
}

static Rate rate_of(EditShare share)
{
    return (Rate){share.bytes_per_second, share.bytes_per_second * BURST_SECONDS};
}

typedef struct {
    const EditFeed *feed;
    Buffer *packet;
    size_t limit;
    Buffer list;
} Patching;

enum {
    MAX_DELTA_BYTES = 32 * KIB, // at once; beyond that, chunks are sent whole and later
};

static bool write_delta(void *context, ChunkPos pos, const JournalNode *leaf)
{
    Patching *patching = context;
    const EditFeed *feed = patching->feed;
    JournalChanges changes;
    if (patching->packet->count > patching->limit ||
        !journal_changes(feed->journal, leaf, feed->patched, &changes))
        return false;
    patching->list.count = 0;
    Wire wire = wire_writer(&patching->list);
    while (changes.count > 0)
        wire_change(&wire, &changes.items[--changes.count]);
    Message message; // not cleared: it has room for pages of text
    message.type = MESSAGE_DELTA;
    message.delta = (DeltaMessage){pos, leaf->revision, buffer_bytes(&patching->list)};
    message_write(patching->packet, &message);
    return true;
}

void edit_feed_patch(EditFeed *feed, ChunkTracker *tracker, EditShare share, double now,
                     Buffer *packet)
{
    if (!feed->patch_now && (feed->patched == feed->journal->root.revision ||
                             bucket_level(&feed->near_allowance, rate_of(share), now) <= 0))
        return;
    size_t before = packet->count;
    Patching patching = {.feed = feed, .packet = packet, .limit = before + MAX_DELTA_BYTES};
    chunk_tracker_patch(tracker, feed->journal, feed->patched, write_delta, &patching);
    ARRAY_FREE(&patching.list);
    bucket_spend(&feed->near_allowance, rate_of(share), (double)(packet->count - before), now);
    feed->patched = feed->journal->root.revision;
    feed->patch_now = false;
}

bool edit_feed_review(EditFeed *feed, ChunkTracker *tracker, int top_level, EditShare share,
                      double now)
{
    if (!feed->review_now &&
        (feed->reviewed == feed->journal->root.revision || now < feed->next_review ||
         bucket_level(&feed->far_allowance, rate_of(share), now) <= 0))
        return false;
    bool found = chunk_tracker_review(tracker, feed->journal, feed->reviewed, top_level);
    double period = MAX(REVIEW_SECONDS, REVIEW_SECONDS_PER_STREAM * (double)share.streams);
    feed->reviewed = feed->journal->root.revision;
    feed->review_now = false;
    feed->reviewed_at = now;
    if (found)
        feed->next_review = (floor(now / period) + 1) * period;
    return found;
}

uint64_t edit_feed_least_revision(const EditFeed *feed, ChunkPos pos)
{
    uint64_t last = journal_revision(feed->journal, pos);
    return MIN(last, pos.level == 0 ? feed->patched : feed->reviewed);
}

void edit_feed_charge(EditFeed *feed, int level, size_t bytes, EditShare share, double now)
{
    if (feed->unmetered)
        return;
    bucket_spend(level == 0 ? &feed->near_allowance : &feed->far_allowance, rate_of(share),
                 (double)bytes, now);
    if (level > 0 && (double)share.streams * REVIEW_SECONDS_PER_STREAM > REVIEW_SECONDS)
        feed->next_review = MAX(feed->next_review, now + REST_FACTOR * (now - feed->reviewed_at));
}

bool edit_feed_idle(const EditFeed *feed)
{
    uint64_t last = feed->journal->root.revision;
    return feed->patched == last && feed->reviewed == last;
}
