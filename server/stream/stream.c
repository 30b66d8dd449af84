#include "server/stream/stream.h"

#include "server/stream/batch.h"
#include "server/stream/light_feed.h"
#include "server/stream/peek_feed.h"

#include <math.h>

#define PLAN_SECONDS 0.05 // at least, between plans
#define JUMP_SECONDS 0.1  // between rebuilds of the rings, however often a client teleports
#define LONGEST_WAIT 1.0  // seconds, for a worker, without a look at what else has changed
#define LONGEST_LAG 15.0  // seconds, of the rings behind an eye that has moved less than a stride

enum {
    KEPT_CAPACITY = 256, // longer plans are freed after use: most clients are at rest
};

typedef enum {
    SYNC_NONE,
    SYNC_ASKED,   // and waiting for the detail to settle
    SYNC_SETTLED, // and waiting for a plan
    SYNC_PLANNED, // due when the present plan is carried out
} SyncState;

struct Stream {
    WorldSlice *slice;
    Rings *rings;
    Detail *detail;
    ChunkTracker *tracker;
    View view;
    Viewpoint viewpoint;
    Point ring_eye;     // where the rings last saw it
    bool jumped, moved; // since the rings were last brought up to date
    bool changed_slice; // and the client has not been told
    bool outdated;      // the plan is
    bool partial;       // it leaves out far detail
    double next_jump, next_plan, follow_by, pumped_at;
    SyncState sync;
    uint32_t token;
    uint32_t reported_missing;

    NeedList needs;
    size_t sent;           // needs that are dealt with
    ARRAY(Order *) orders; // for the needs from the first on; NULL once dealt with
    Settlement untold;

    EditFeed edits;
    PeekFeed peek;
    LightFeed lights;
    uint64_t awaited_puts; // that the lights must have before a sync is answered
    double globe_until;
    bool globe; // is on show
};

Stream *stream_create(WorldSlice *slice)
{
    Stream *stream = NEW(Stream);
    stream->slice = slice;
    stream->rings = rings_create();
    stream->detail = detail_create(slice);
    stream->tracker = chunk_tracker_create();
    edit_feed_follow(&stream->edits, world_journal(slice));
    return stream;
}

// Work that nobody else wants is cancelled by this. A new plan that orders it again before a worker
// has passed it over loses nothing.
static void drop_plan(Stream *stream)
{
    ARRAY_EACH (order, &stream->orders)
        order_release(*order);
    stream->orders.count = stream->needs.count = stream->sent = 0;
    if (stream->needs.capacity > KEPT_CAPACITY) {
        ARRAY_FREE(&stream->needs);
        ARRAY_FREE(&stream->orders);
    }
}

void stream_stop(Stream *stream)
{
    drop_plan(stream);
    peek_feed_stop(&stream->peek);
    detail_destroy(stream->detail);
    stream->detail = NULL;
}

void stream_destroy(Stream *stream)
{
    if (!stream)
        return;
    stream_stop(stream);
    rings_destroy(stream->rings);
    chunk_tracker_destroy(stream->tracker);
    ARRAY_FREE(&stream->needs);
    ARRAY_FREE(&stream->orders);
    ARRAY_FREE(&stream->untold.promote);
    ARRAY_FREE(&stream->untold.demote);
    ARRAY_FREE(&stream->untold.unload);
    light_feed_free(&stream->lights);
    free(stream);
}

void stream_jump(Stream *stream, const View *view, Point eye, Point gaze)
{
    stream->view = *view;
    stream->viewpoint = (Viewpoint){eye, gaze, view->levels - 1};
    stream->jumped = true;
    detail_jump(stream->detail, view, eye);
}

void stream_move(Stream *stream, Point eye, Point gaze)
{
    stream->moved |= point_distance(eye, stream->viewpoint.eye) > 0;
    stream->viewpoint.eye = eye;
    stream->viewpoint.gaze = gaze;
    detail_move(stream->detail, eye);
}

static bool is_shared(void *context, ChunkPos pos)
{
    WorldSlice **slices = context;
    return world_slices_share(slices[0], slices[1], pos);
}

void stream_change_slice(Stream *stream, WorldSlice *slice)
{
    drop_plan(stream);
    chunk_tracker_outdate(stream->tracker, is_shared, (WorldSlice *[]){stream->slice, slice});
    detail_change_slice(stream->detail, slice);
    stream->slice = slice;
    stream->outdated = true;
    stream->awaited_puts = world_puts(slice);
    light_feed_outdate(&stream->lights);
    edit_feed_follow(&stream->edits, world_journal(slice));
    edit_feed_hurry(&stream->edits);
    stream->changed_slice = true;
}

void stream_sync(Stream *stream, uint32_t token)
{
    stream->sync = SYNC_ASKED;
    stream->follow_by = 0;
    stream->token = token;
    stream->awaited_puts = world_puts(stream->slice);
    if (!edit_feed_idle(&stream->edits)) {
        edit_feed_hurry(&stream->edits);
        detail_edit(stream->detail);
    }
    detail_sync(stream->detail);
}

void stream_watch_globe(Stream *stream, double until)
{
    stream->globe_until = until;
    stream->globe = true;
}

void stream_peek(Stream *stream, World *world)
{
    if (world)
        peek_feed_start(&stream->peek, world);
    else
        peek_feed_stop(&stream->peek);
}

void stream_hurry(Stream *stream)
{
    edit_feed_hurry(&stream->edits);
    stream->next_plan = 0;
}

static bool has_untold(const Stream *stream)
{
    const Settlement *untold = &stream->untold;
    return untold->promote.count + untold->demote.count + untold->unload.count > 0;
}

// False if some of it must wait. Nothing else may change then, or the client would hear of the
// changes out of their order.
static bool write_untold(Stream *stream, Buffer *packet, size_t limit)
{
    batch_write_list(packet, limit, MESSAGE_PROMOTE, &stream->untold.promote);
    batch_write_list(packet, limit, MESSAGE_DEMOTE, &stream->untold.demote);
    batch_write_list(packet, limit, MESSAGE_UNLOAD, &stream->untold.unload);
    return !has_untold(stream);
}

static bool settle(Stream *stream, Buffer *packet, size_t limit)
{
    if (!write_untold(stream, packet, limit))
        return false;
    chunk_tracker_settle(stream->tracker, &stream->untold);
    return write_untold(stream, packet, limit);
}

static void want(Stream *stream, RingChanges *changes)
{
    stream->outdated |= changes->load_far.count + changes->load_near.count > 0;
    chunk_tracker_want(stream->tracker, changes);
    ring_changes_free(changes);
}

static void follow_eye(Stream *stream, double now, double stride, Buffer *packet)
{
    if (!stream->jumped && now < stream->follow_by &&
        point_distance(stream->viewpoint.eye, stream->ring_eye) < stride)
        return;
    stream->ring_eye = stream->viewpoint.eye;
    stream->follow_by = now + LONGEST_LAG;
    RingChanges changes = {0};
    if (stream->jumped) {
        rings_jump(stream->rings, &stream->view, stream->viewpoint.eye, &changes);
        message_write(packet, &(Message){MESSAGE_RINGS, .view = stream->view});
        stream->next_jump = now + JUMP_SECONDS;
        stream->next_plan = now;
    } else if (stream->moved) {
        rings_move(stream->rings, stream->viewpoint.eye, &changes);
    }
    stream->outdated |= stream->jumped;
    stream->jumped = stream->moved = false;
    want(stream, &changes);
}

static void follow_detail(Stream *stream, double now, DetailShare share)
{
    if (detail_update(stream->detail, now, share)) {
        RingChanges changes = {0};
        rings_refine(stream->rings, detail_splits(stream->detail), &changes);
        want(stream, &changes);
    }
    if (stream->sync == SYNC_ASKED && detail_settled(stream->detail)) {
        stream->sync = SYNC_SETTLED;
        stream->outdated = true;
    }
}

static void plan_if_due(Stream *stream, double now, const StreamShare *share)
{
    if (!(stream->outdated || chunk_tracker_has_stale(stream->tracker)) || now < stream->next_plan)
        return;
    drop_plan(stream);
    stream->partial =
        !chunk_tracker_plan(stream->tracker, &stream->viewpoint, share->needs, &stream->needs);
    stream->outdated = false;
    stream->next_plan =
        now + PLAN_SECONDS + (double)stream->needs.count * share->plan_seconds_per_need;
    if (stream->sync == SYNC_SETTLED)
        stream->sync = SYNC_PLANNED;
}

static bool same_column(ChunkPos a, ChunkPos b)
{
    return a.x == b.x && a.z == b.z && a.level == b.level;
}

// In a crowd, other people's far edits would leave no worker for the ground that people stand on.
static bool is_urgent(const Stream *stream, Need need, const StreamShare *share)
{
    if (need.kind != NEED_REFRESH)
        return need.kind < NEED_REFRESH;
    return !share->crowded || need.pos.level == 0 || stream->edits.unmetered;
}

static void order_ahead(Stream *stream, const StreamShare *share)
{
    const Need *needs = stream->needs.items;
    for (size_t i = stream->orders.count; i < stream->needs.count; i++) {
        if (i >= stream->sent + share->orders && !same_column(needs[i].pos, needs[i - 1].pos))
            break;
        bool urgent = is_urgent(stream, needs[i], share);
        uint64_t least = edit_feed_least_revision(&stream->edits, needs[i]);
        ARRAY_PUSH(&stream->orders, world_order_since(stream->slice, needs[i].pos, least, urgent));
    }
}

static void write_loads(Stream *stream, const StreamShare *share, double now, Buffer *packet,
                        size_t limit)
{
    ChunkBatch batch = {.packet = packet, .type = MESSAGE_LOAD};
    Buffer deltas = {0};
    for (; stream->sent < stream->needs.count && batch_has_room(&batch, limit); stream->sent++) {
        order_ahead(stream, share);
        Order **order = &stream->orders.items[stream->sent];
        const Encoded *chunk = order_result(*order);
        if (!chunk)
            break;
        Need need = stream->needs.items[stream->sent];
        size_t before = deltas.count;
        Freshness freshness = edit_feed_freshen(&stream->edits, need.pos, chunk->revision, &deltas);
        Sending sending = chunk_tracker_send(stream->tracker, need.pos, chunk->hash, freshness);
        if (need.kind == NEED_REFRESH)
            edit_feed_charge(&stream->edits, need.pos.level,
                             sending == SEND_NOTHING ? 0 : chunk->payload->size, share->edits, now);
        if (sending == SEND_NOTHING) {
            deltas.count = before;
        } else {
            Wire wire = batch_add(&batch, need.pos);
            wire_load(&wire, &(LoadEntry){chunk->revision, sending == SEND_NEAR,
                                          blob_bytes(chunk->payload)});
        }
        order_release(*order);
        *order = NULL;
    }
    batch_flush(&batch);
    buffer_append(packet, deltas.items, deltas.count);
    ARRAY_FREE(&deltas);
}

static bool is_refreshing(const Stream *stream)
{
    return chunk_tracker_has_stale(stream->tracker) ||
           (stream->sent < stream->needs.count &&
            stream->needs.items[stream->sent].kind <= NEED_REFRESH);
}

static LightView light_view(const Stream *stream)
{
    return (LightView){world_lights(stream->slice), stream->viewpoint.eye,
                       view_reach(&stream->view), stream->globe};
}

static void write_lights(Stream *stream, double now, Buffer *packet, size_t limit)
{
    stream->globe = now < stream->globe_until;
    LightView view = light_view(stream);
    light_feed_pump(&stream->lights, &view, now, packet, limit);
}

static void write_status(Stream *stream, double now, Buffer *packet)
{
    ChunkTrackerCounts counts = chunk_tracker_counts(stream->tracker);
    ProgressMessage progress = {(uint32_t)counts.missing, (uint32_t)counts.wanted};
    if (progress.missing != stream->reported_missing)
        message_write(packet, &(Message){MESSAGE_PROGRESS, .progress = progress});
    stream->reported_missing = progress.missing;

    if (stream->sent < stream->needs.count)
        return;
    drop_plan(stream);
    stream->next_plan = MIN(stream->next_plan, stream->partial ? now : now + PLAN_SECONDS);
    stream->outdated |= stream->partial;
    LightView view = light_view(stream);
    if (stream->sync == SYNC_PLANNED && !stream->outdated &&
        light_feed_has_sent(&stream->lights, &view, stream->awaited_puts)) {
        message_write(packet, &(Message){MESSAGE_SYNCED, .token = stream->token});
        stream->sync = SYNC_NONE;
    }
}

bool stream_waits(const Stream *stream, double now)
{
    return now < stream->pumped_at + LONGEST_WAIT && !stream->jumped &&
           stream->sent < stream->orders.count && !order_result(stream->orders.items[stream->sent]);
}

void stream_pump(Stream *stream, double now, StreamBudget budget, Buffer *packet)
{
    if (stream->changed_slice)
        message_write(packet,
                      &(Message){MESSAGE_LAND_SLICE, .slice = world_slice_place(stream->slice)});
    stream->changed_slice = false;
    StreamShare share = stream_share(budget, stream->partial);
    edit_feed_patch(&stream->edits, stream->tracker, share.edits, now, packet);
    size_t limit = packet->count + budget.bytes;
    if (budget.bytes == 0 || (stream->jumped && now < stream->next_jump) ||
        !write_untold(stream, packet, limit))
        return;

    stream->pumped_at = now;
    follow_eye(stream, now, share.stride, packet);
    if (edit_feed_review(&stream->edits, stream->tracker, stream->viewpoint.top_level, share.edits,
                         now))
        detail_edit(stream->detail);
    // Far builds are not worth a search while the land around them has yet to come.
    if (!share.crowded || !stream->partial || detail_has_lens(stream->detail))
        follow_detail(stream, now, share.detail);
    if (!settle(stream, packet, limit))
        return;
    peek_feed_pump(&stream->peek, world_slice_place(stream->slice), stream->viewpoint.eye, now,
                   packet, limit);
    plan_if_due(stream, now, &share);
    write_loads(stream, &share, now, packet, limit);
    if (!is_refreshing(stream))
        edit_feed_meter(&stream->edits);
    write_lights(stream, now, packet, limit);
    // Unloads free the client's memory, so a full packet of loads does not hold them back.
    if (settle(stream, packet, packet->count + budget.bytes))
        write_status(stream, now, packet);
}

bool stream_idle(const Stream *stream)
{
    if (stream->jumped || stream->moved || stream->outdated || stream->changed_slice ||
        stream->needs.count > 0 || stream->sync != SYNC_NONE || !edit_feed_idle(&stream->edits))
        return false;
    LightView view = light_view(stream);
    return peek_feed_idle(&stream->peek) && light_feed_idle(&stream->lights, &view) &&
           !has_untold(stream) && !chunk_tracker_has_stale(stream->tracker) &&
           detail_idle(stream->detail);
}

ChunkTrackerCounts stream_counts(const Stream *stream)
{
    return chunk_tracker_counts(stream->tracker);
}

Detail *stream_detail(const Stream *stream)
{
    return stream->detail;
}
