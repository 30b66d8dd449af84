#include "server/players/presence.h"

#include <math.h>

#define ROUND_SECONDS 0.1
// Updates are unreliable, so a player who stops is repeated for a while.
#define STILL_SECONDS 1.0

enum {
    // The grid's squares are the columns of chunks of this level, 256 m wide. Players in the same
    // or adjacent squares are near each other.
    SQUARE_LEVEL = 3,
    SLOW_ROUNDS = 40, // between updates of far and of still players
    MESSAGE_OVERHEAD = 8,
};

static ChunkPos square_of(const Session *session)
{
    ChunkPos square = chunk_of_voxel(voxel_of_point(session->body.position), SQUARE_LEVEL);
    square.y = 0;
    return square;
}

// Figures on their way to one viewer, in packets small enough to stay unreliable.
typedef struct {
    Server *server;
    Session *viewer;
    Buffer *figures;
} Dispatch;

static void dispatch_flush(const Dispatch *dispatch)
{
    Buffer *packet = &dispatch->server->packet;
    if (dispatch->figures->count == 0)
        return;
    packet->count = 0;
    message_write(packet, &(Message){MESSAGE_FIGURES, .figures = buffer_bytes(dispatch->figures)});
    link_send(dispatch->viewer->link, CHANNEL_MOTION, buffer_bytes(packet));
    dispatch->figures->count = 0;
}

static void dispatch_add(const Dispatch *dispatch, const Session *other)
{
    if (other == dispatch->viewer)
        return;
    if (dispatch->figures->count + other->figure.count + MESSAGE_OVERHEAD > LINK_MAX_UNRELIABLE)
        dispatch_flush(dispatch);
    buffer_append(dispatch->figures, other->figure.items, other->figure.count);
}

static void add_all_in_sight(const Dispatch *dispatch)
{
    Point here = dispatch->viewer->body.position;
    bool on_globe = dispatch->server->now < dispatch->viewer->watches_globe_until;
    double sight = on_globe ? INFINITY : (double)view_reach(&dispatch->viewer->view);
    MAP_EACH (slot, &dispatch->server->players) {
        const Session *other = slot->value;
        if (point_distance(here, other->body.position) < sight)
            dispatch_add(dispatch, other);
    }
}

static void add_moving_nearby(const Dispatch *dispatch, const Map *grid)
{
    ChunkPos centre = square_of(dispatch->viewer);
    for (int i = 0; i < 9; i++) {
        ChunkPos square = {centre.x + i % 3 - 1, 0, centre.z + i / 3 - 1, SQUARE_LEVEL};
        for (Session *other = map_get(grid, chunk_key(square)); other; other = other->next_nearby)
            dispatch_add(dispatch, other);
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
    Buffer figures = {0};
    sort_into_grid(server, &grid);
    MAP_EACH (slot, &server->players) {
        Session *viewer = slot->value;
        Dispatch dispatch = {server, viewer, &figures};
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
    ARRAY_FREE(&figures);
    map_free(&grid);
}
