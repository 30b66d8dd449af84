#include "server/players/presence.h"

#include <math.h>

#define ROUND_SECONDS 0.1
// Updates are unreliable, so a player who stops is repeated for a while.
#define STILL_SECONDS 1.0

enum {
    // The grid's squares are the columns of chunks of this level, 256 m wide. Players in the same
    // or adjacent squares are near each other.
    SQUARE_LEVEL = 3,
    SLOW_ROUNDS = 40,      // between updates of far and of still players
    NEARBY_W = 512,        // metres
    MESSAGE_OVERHEAD = 16, // of both messages
};

static ChunkPos square_of(const Session *session)
{
    ChunkPos square = chunk_of_voxel(voxel4_local(session_voxel(session), false), SQUARE_LEVEL);
    square.y = 0;
    return square;
}

// Figures on their way to one viewer, in packets small enough to stay unreliable.
typedef struct {
    Server *server;
    Session *viewer;
    Buffer *at_home, *away;
} Dispatch;

static void dispatch_flush(const Dispatch *dispatch)
{
    Buffer *packet = &dispatch->server->packet;
    packet->count = 0;
    if (dispatch->at_home->count > 0)
        message_write(packet,
                      &(Message){MESSAGE_FIGURES, .figures = buffer_bytes(dispatch->at_home)});
    if (dispatch->away->count > 0)
        message_write(packet,
                      &(Message){MESSAGE_FIGURES_AWAY, .figures = buffer_bytes(dispatch->away)});
    if (packet->count > 0)
        link_send(dispatch->viewer->link, CHANNEL_MOTION, buffer_bytes(packet));
    dispatch->at_home->count = dispatch->away->count = 0;
}

static void dispatch_add(const Dispatch *dispatch, const Session *other)
{
    bool at_home = slice_is_home(session_slice(other));
    if (other == dispatch->viewer ||
        !(at_home || dispatch->viewer->version >= PROTOCOL_WITH_SLICES))
        return;
    if (dispatch->at_home->count + dispatch->away->count + other->figure.count + MESSAGE_OVERHEAD >
        LINK_MAX_UNRELIABLE)
        dispatch_flush(dispatch);
    buffer_append(at_home ? dispatch->at_home : dispatch->away, other->figure.items,
                  other->figure.count);
}

static Point4 place_of(const Session *session)
{
    return point4_of(session_slice(session), session->body.position);
}

static void add_all_in_sight(const Dispatch *dispatch)
{
    Point4 here = place_of(dispatch->viewer);
    bool on_globe = dispatch->server->now < dispatch->viewer->watches_globe_until;
    double sight = on_globe ? INFINITY : (double)view_reach(&dispatch->viewer->view);
    MAP_EACH (slot, &dispatch->server->players) {
        const Session *other = slot->value;
        if (point4_distance(here, place_of(other)) < sight)
            dispatch_add(dispatch, other);
    }
}

static void add_moving_nearby(const Dispatch *dispatch, const Map *grid)
{
    ChunkPos centre = square_of(dispatch->viewer);
    double w = place_of(dispatch->viewer).w;
    for (int i = 0; i < 9; i++) {
        ChunkPos square = {centre.x + i % 3 - 1, 0, centre.z + i / 3 - 1, SQUARE_LEVEL};
        for (Session *other = map_get(grid, chunk_key(square)); other; other = other->next_nearby) {
            if (fabs(place_of(other).w - w) < NEARBY_W)
                dispatch_add(dispatch, other);
        }
    }
}

// Encodes each figure once for all its viewers, and enters those that move in the grid.
static void sort_into_grid(Server *server, Map *grid)
{
    MAP_EACH (slot, &server->players) {
        Session *session = slot->value;
        const Body *body = &session->body;
        Wire wire = wire_writer(&session->figure);
        session->figure.count = 0;
        Slice slice = session_slice(session);
        if (!slice_is_home(slice))
            wire_slice(&wire, &slice);
        wire_figure(
            &wire, &(FigureEntry){session->id, body->position, body->yaw, body->pitch, body->mode});
        if (server->now < session->moved_at + STILL_SECONDS) {
            uint64_t key = chunk_key(square_of(session));
            session->next_nearby = map_get(grid, key);
            map_put(grid, key, session);
        }
    }
}

// Once a round, so that however fast a lamp is switched it costs the others little.
static void tell_hand_lamps(Server *server)
{
    MAP_EACH (slot, &server->players) {
        Session *session = slot->value;
        if (session->hand_lamp != session->hand_lamp_told)
            players_send(server, &(Message){MESSAGE_LAMP_BEARER,
                                            .hand_lamp = {session->id, session->hand_lamp}});
        session->hand_lamp_told = session->hand_lamp;
    }
}

void presence_update(Server *server)
{
    if (server->now < server->next_presence || server->players.count < 2)
        return;
    server->next_presence = (floor(server->now / ROUND_SECONDS) + 1) * ROUND_SECONDS;
    server->presence_round++;
    tell_hand_lamps(server);

    Map grid = {0};
    Buffer at_home = {0}, away = {0};
    sort_into_grid(server, &grid);
    MAP_EACH (slot, &server->players) {
        Session *viewer = slot->value;
        Dispatch dispatch = {server, viewer, &at_home, &away};
        // Viewers take turns at the slow round, and one who has just arrived somewhere goes at
        // once.
        if ((server->presence_round + viewer->id) % SLOW_ROUNDS == 0 ||
            viewer->presence_epoch != viewer->epoch)
            add_all_in_sight(&dispatch);
        else
            add_moving_nearby(&dispatch, &grid);
        viewer->presence_epoch = viewer->epoch;
        dispatch_flush(&dispatch);
    }
    ARRAY_FREE(&at_home);
    ARRAY_FREE(&away);
    map_free(&grid);
}
