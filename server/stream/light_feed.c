#include "server/stream/light_feed.h"

#include "proto/messages.h"

#include <math.h>

#define PLAN_SECONDS 0.2
// However the lamps change and the eye moves, a client is sent no more than this after a burst.
#define BYTES_PER_SECOND 100e3
#define REPLAN_METRES 32.0
#define SYNC_METRES 512.0 // a plan made this near is good enough to answer a flyer's sync
// A square that the client holds stays whole until splitting it is this much more pressing than
// splitting another, so that pacing up and down sends nothing.
#define HYSTERESIS 1.3

enum {
    // Wider squares are split though that shows no more, to leave out what is beyond the reach.
    WIDEST_LEVEL = 8,
};

typedef struct {
    ChunkPos pos;
    const LightSquare *square;
    double error; // radians by which merging may have moved a light; zero if it is to stay whole
} Piece;

typedef struct {
    ARRAY(Piece) pieces;
    size_t lights;
} Cut;

typedef struct {
    ChunkPos pos;
    uint64_t hash;
    bool wanted;
} Held;

void light_feed_free(LightFeed *feed)
{
    MAP_EACH (slot, &feed->held)
        free(slot->value);
    map_free(&feed->held);
    ARRAY_FREE(&feed->unsent);
}

void light_feed_outdate(LightFeed *feed)
{
    feed->map = NULL;
}

static void add_quarters(Cut *cut, const LightFeed *feed, const LightView *view, ChunkPos whole)
{
    for (int quarter = 0; quarter < 4; quarter++) {
        Piece piece = {.pos = square_quarter(whole, quarter)};
        piece.square = light_map_square(view->map, piece.pos);
        double distance = chunk_map_distance(piece.pos, view->eye);
        if (!piece.square || distance > view->reach)
            continue;
        if (piece.pos.level > WIDEST_LEVEL)
            piece.error = INFINITY;
        else if (piece.pos.level > LIGHT_FINEST_LEVEL && piece.square->grain > 0)
            piece.error = (1 << piece.square->grain) / (distance + chunk_width(LIGHT_FINEST_LEVEL));
        if (map_get(&feed->held, square_key(piece.pos)))
            piece.error /= HYSTERESIS;
        ARRAY_PUSH(&cut->pieces, piece);
        cut->lights += piece.square->count;
    }
}

static void split_if_it_fits(Cut *cut, const LightFeed *feed, const LightView *view, size_t index)
{
    Piece whole = cut->pieces.items[index];
    size_t pieces = cut->pieces.count, lights = cut->lights;
    add_quarters(cut, feed, view, whole.pos);
    cut->lights -= whole.square->count;
    if (cut->lights <= VIEW_MAX_LIGHTS && cut->pieces.count <= VIEW_MAX_SQUARES) {
        ARRAY_SWAP_REMOVE(&cut->pieces, index);
    } else {
        cut->pieces.count = pieces;
        cut->lights = lights;
        cut->pieces.items[index].error = 0;
    }
}

static Cut make_cut(const LightFeed *feed, const LightView *view)
{
    Cut cut = {0};
    add_quarters(&cut, feed, view, CHUNK_ROOT);
    while (cut.pieces.count > 0) {
        size_t worst = 0;
        for (size_t i = 1; i < cut.pieces.count; i++)
            worst = cut.pieces.items[i].error > cut.pieces.items[worst].error ? i : worst;
        if (cut.pieces.items[worst].error == 0)
            break;
        split_if_it_fits(&cut, feed, view, worst);
    }
    const LightSquare *planet = light_map_square(view->map, CHUNK_ROOT);
    if (view->globe && planet)
        ARRAY_PUSH(&cut.pieces, (Piece){CHUNK_ROOT, planet, 0});
    return cut;
}

// A piece without a square takes one away.
static void write_piece(Buffer *messages, Piece piece, bool more)
{
    Buffer entries = {0};
    Wire wire = wire_writer(&entries);
    for (size_t i = 0; piece.square && i < piece.square->count; i++) {
        Light light = piece.square->lights[i];
        wire_light(&wire, piece.pos, &light);
    }
    LightsMessage lights = {piece.pos, more, buffer_bytes(&entries)};
    message_write(messages, &(Message){MESSAGE_LIGHTS, .lights = lights});
    ARRAY_FREE(&entries);
}

// Leaves in the cut what the client lacks, adds what it must drop, and takes both as done.
static void keep_differences(LightFeed *feed, Cut *cut)
{
    size_t kept = 0;
    ARRAY_EACH (piece, &cut->pieces) {
        Held *held = map_get(&feed->held, square_key(piece->pos));
        if (!held)
            map_put(&feed->held, square_key(piece->pos), held = NEW(Held));
        bool differs = held->hash != piece->square->hash;
        *held = (Held){piece->pos, piece->square->hash, true};
        if (differs)
            cut->pieces.items[kept++] = *piece;
    }
    cut->pieces.count = kept;
    MAP_EACH (slot, &feed->held) {
        Held *held = slot->value;
        if (!held->wanted)
            ARRAY_PUSH(&cut->pieces, (Piece){.pos = held->pos});
        held->wanted = false;
    }
    for (size_t i = kept; i < cut->pieces.count; i++)
        free(map_remove(&feed->held, square_key(cut->pieces.items[i].pos)));
}

static void plan(LightFeed *feed, const LightView *view, double now)
{
    Cut cut = make_cut(feed, view);
    keep_differences(feed, &cut);
    for (size_t i = 0; i < cut.pieces.count; i++)
        write_piece(&feed->unsent, cut.pieces.items[i], i + 1 < cut.pieces.count);
    if (cut.pieces.count > 0)
        feed->next_plan = now + MAX(PLAN_SECONDS, (double)feed->unsent.count / BYTES_PER_SECOND);
    ARRAY_FREE(&cut.pieces);
    feed->map = view->map;
    feed->changes = view->map->changes;
    feed->puts = view->map->puts;
    feed->eye = view->eye;
    feed->reach = view->reach;
    feed->globe = view->globe;
}

static bool is_planned(const LightFeed *feed, const LightView *view)
{
    if (view->map->squares.count == 0 && feed->held.count == 0)
        return true;
    return feed->map == view->map && feed->changes == view->map->changes &&
           feed->reach == view->reach && feed->globe == view->globe &&
           point_distance(feed->eye, view->eye) < REPLAN_METRES;
}

void light_feed_pump(LightFeed *feed, const LightView *view, double now, Buffer *packet,
                     size_t limit)
{
    if (feed->unsent.count == 0 && !is_planned(feed, view) && now >= feed->next_plan)
        plan(feed, view, now);
    while (feed->written < feed->unsent.count && packet->count < limit) {
        Bytes rest = {feed->unsent.items + feed->written, feed->unsent.count - feed->written};
        Wire wire = wire_reader(rest);
        message_read(&wire, &(Message){0});
        buffer_append(packet, rest.data, rest.size - wire.in.size);
        feed->written += rest.size - wire.in.size;
    }
    if (feed->written == feed->unsent.count) {
        ARRAY_FREE(&feed->unsent);
        feed->written = 0;
    }
}

bool light_feed_idle(const LightFeed *feed, const LightView *view)
{
    return feed->unsent.count == 0 && is_planned(feed, view);
}

bool light_feed_has_sent(const LightFeed *feed, const LightView *view, uint64_t puts)
{
    if (light_feed_idle(feed, view))
        return view->map->puts >= puts;
    return feed->unsent.count == 0 && feed->map == view->map && feed->puts >= puts &&
           feed->reach == view->reach && point_distance(feed->eye, view->eye) < SYNC_METRES;
}
