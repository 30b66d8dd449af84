#include "server/stream/edit_feed.h"

#include "proto/messages.h"

#include <math.h>

#define BURST_SECONDS 0.25
// Far edits are gathered into periods that all clients share, so that a busy chunk is rebuilt once
// in each however many watch it.
#define REVIEW_SECONDS 0.1
// When chunks are slow to come, those that a client lacks get this many times as long as those
// that are sent again.
#define REST_FACTOR 3.0

enum {
    MAX_DELTA_BYTES = 32 * KIB, // at once; beyond that, chunks are sent whole and later
    NODE_BYTES = 8,             // what looking at a node counts as, so that time is bounded too
    // A busy chunk is sent as it was cached, with up to so many changes after it. Otherwise it
    // would be built again for every player who came near.
    MAX_TRAILING_CHANGES = 24,
};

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

// False if the changes after that revision cannot be listed.
static bool write_delta(const Journal *journal, ChunkPos pos, const JournalNode *leaf,
                        uint64_t after, Buffer *packet)
{
    JournalChanges changes;
    if (!journal_changes(journal, leaf, after, &changes))
        return false;
    Buffer list = {0};
    ARRAY_RESERVE(&list, changes.count * sizeof(VoxelChange));
    Wire wire = wire_writer(&list);
    while (changes.count > 0)
        wire_change(&wire, &changes.items[--changes.count]);
    Message message; // not cleared: it has room for pages of text
    message.type = MESSAGE_DELTA;
    message.delta = (DeltaMessage){pos, leaf->revision, buffer_bytes(&list)};
    message_write(packet, &message);
    ARRAY_FREE(&list);
    return true;
}

typedef struct {
    const EditFeed *feed;
    Buffer *packet;
    size_t limit;
} Patching;

static bool patch_chunk(void *context, ChunkPos pos, const JournalNode *leaf)
{
    const Patching *patching = context;
    const EditFeed *feed = patching->feed;
    return patching->packet->count <= patching->limit &&
           write_delta(feed->journal, pos, leaf, feed->patched, patching->packet);
}

void edit_feed_patch(EditFeed *feed, ChunkTracker *tracker, EditShare share, double now,
                     Buffer *packet)
{
    if (!feed->patch_now && (feed->patched == feed->journal->root.revision ||
                             bucket_level(&feed->near_allowance, rate_of(share), now) <= 0))
        return;
    size_t before = packet->count;
    Patching patching = {.feed = feed, .packet = packet, .limit = before + MAX_DELTA_BYTES};
    size_t visited =
        chunk_tracker_patch(tracker, feed->journal, feed->patched, patch_chunk, &patching);
    size_t cost = MAX(packet->count - before, visited * NODE_BYTES);
    bucket_spend(&feed->near_allowance, rate_of(share), (double)cost, now);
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
    double period = MAX(REVIEW_SECONDS, share.review_seconds);
    feed->reviewed = feed->journal->root.revision;
    feed->review_now = false;
    feed->reviewed_at = now;
    if (found)
        feed->next_review = (floor(now / period) + 1) * period;
    return found;
}

// The revision of a chunk that has all the edits that the tracker knows of.
static uint64_t known_revision(const EditFeed *feed, const JournalNode *node, int level)
{
    return node ? MIN(node->revision, level == 0 ? feed->patched : feed->reviewed) : 0;
}

uint64_t edit_feed_least_revision(const EditFeed *feed, Need need)
{
    const JournalNode *node = journal_find(feed->journal, need.pos);
    uint64_t known = known_revision(feed, node, need.pos.level);
    if (known == 0 || need.pos.level > 0 || need.kind == NEED_REFRESH)
        return known;
    uint64_t listed = journal_listed_after(feed->journal, node, MAX_TRAILING_CHANGES);
    return MIN(known, listed);
}

Freshness edit_feed_freshen(const EditFeed *feed, ChunkPos pos, uint64_t revision, Buffer *deltas)
{
    if (revision >= feed->journal->root.revision)
        return CHUNK_CURRENT;
    const JournalNode *node = journal_find(feed->journal, pos);
    if (revision >= known_revision(feed, node, pos.level))
        return CHUNK_CURRENT;
    return pos.level == 0 && write_delta(feed->journal, pos, node, revision, deltas)
               ? CHUNK_PATCHED
               : CHUNK_OVERTAKEN;
}

void edit_feed_charge(EditFeed *feed, int level, size_t bytes, EditShare share, double now)
{
    if (feed->unmetered)
        return;
    bucket_spend(level == 0 ? &feed->near_allowance : &feed->far_allowance, rate_of(share),
                 (double)bytes, now);
    if (level > 0 && share.review_seconds > REVIEW_SECONDS)
        feed->next_review = MAX(feed->next_review, now + REST_FACTOR * (now - feed->reviewed_at));
}

bool edit_feed_idle(const EditFeed *feed)
{
    uint64_t last = feed->journal->root.revision;
    return feed->patched == last && feed->reviewed == last;
}
