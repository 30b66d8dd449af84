#include "server/players/presence.h"

#include "server/players/shortlist.h"

#include <math.h>

#define ROUND_SECONDS 0.1
// Updates are unreliable, so a player who stops is repeated for a while.
#define STILL_SECONDS 1.0
#define NEARBY_METRES 512.0F // along x, z and w
// Nobody counts as nearer than this many metres, so those on one spot take turns too.
#define ELBOW_ROOM 2.0F
// The search for a viewer's nearest starts from how far it had to look last time, times this.
#define BAR_SLACK 1.25F

enum {
    SLOW_ROUNDS = 40,      // between updates of far and of still players
    MESSAGE_OVERHEAD = 16, // of both messages

    // In one round, to one viewer.
    MOST_NEARBY = 24,
    MOST_IN_SIGHT = 256, // in a slow one
    MOST_LAMPS = 8,
};

// In every second round a player is of class 1 or more, in every fourth of class 2 or more, and so
// on. Each class halves their squared distance as it counts for a place among the nearest. So in a
// crowd the rate of updates falls with the square of the distance.
static uint8_t turn_class(uint32_t round, uint32_t id)
{
    return (uint8_t)__builtin_ctz((round + id) | 1 << (TURN_CLASSES - 1));
}

static Sighting sighting_at(const Session *session)
{
    Point4 place = point4_of(session_slice(session), session->body.position);
    return (Sighting){
        .x = (float)place.x, .y = (float)place.y, .z = (float)place.z, .w = (float)place.w};
}

static float squared_distance(const Sighting *a, const Sighting *b)
{
    float x = a->x - b->x, y = a->y - b->y, z = a->z - b->z, w = a->w - b->w;
    return x * x + y * y + z * z + w * w;
}

static void note_player(Server *server, const Session *session)
{
    Whereabouts *all = &server->whereabouts;
    const Body *body = &session->body;
    Slice slice = session_slice(session);
    Sighting sighting = sighting_at(session);
    sighting.id = session->id;
    sighting.at_home = slice_is_home(slice);
    bool moves = server->now < session->moved_at + STILL_SECONDS;
    sighting.turn_class = moves ? turn_class(all->round, session->id) : TURN_CLASSES;

    Wire wire = wire_writer(&all->figures);
    sighting.figure = (uint32_t)all->figures.count;
    if (!sighting.at_home)
        wire_slice(&wire, &slice);
    wire_figure(&wire,
                &(FigureEntry){session->id, body->position, body->yaw, body->pitch, body->mode});
    sighting.size = (uint8_t)(all->figures.count - sighting.figure);
    ARRAY_PUSH(&all->sightings, sighting);
}

static int compare_sightings(const void *a, const void *b)
{
    const Sighting *first = a, *second = b;
    if (first->turn_class != second->turn_class)
        return first->turn_class - second->turn_class;
    return (first->x > second->x) - (first->x < second->x);
}

// Once a round, so that however fast lamps are switched they cost the others little.
static void tell_hand_lamps(Server *server)
{
    size_t *turn = &server->whereabouts.lamp_turn;
    for (size_t seen = 0, told = 0; seen < server->sessions.count && told < MOST_LAMPS; seen++) {
        Session *session = server->sessions.items[(*turn)++ % server->sessions.count];
        if (session->state != SESSION_PLAYING || session->hand_lamp == session->hand_lamp_told)
            continue;
        players_send(server, &(Message){MESSAGE_LAMP_BEARER,
                                        .hand_lamp = {session->id, session->hand_lamp}});
        session->hand_lamp_told = session->hand_lamp;
        told++;
    }
}

void presence_update(Server *server)
{
    Whereabouts *all = &server->whereabouts;
    if (server->now < all->next_round || server->players.count < 2)
        return;
    all->next_round = (floor(server->now / ROUND_SECONDS) + 1) * ROUND_SECONDS;
    all->round++;
    tell_hand_lamps(server);

    all->sightings.count = all->figures.count = 0;
    MAP_EACH (slot, &server->players) {
        Session *session = slot->value;
        note_player(server, session);
        session->presence_due = true;
    }
    qsort(all->sightings.items, all->sightings.count, sizeof(Sighting), compare_sightings);
    uint32_t start = 0;
    for (int rank = 0; rank <= TURN_CLASSES; rank++) {
        while (start < all->sightings.count && all->sightings.items[start].turn_class < rank)
            start++;
        all->class_starts[rank] = start;
    }
}

static bool can_show(const Session *viewer, const Sighting *other)
{
    return other->id != viewer->id && (other->at_home || viewer->version >= PROTOCOL_WITH_SLICES);
}

static void choose_in_sight(const Server *server, const Session *viewer, Shortlist *chosen)
{
    const Whereabouts *all = &server->whereabouts;
    Sighting here = sighting_at(viewer);
    bool on_globe = server->now < viewer->watches_globe_until;
    float sight = on_globe ? INFINITY : (float)view_reach(&viewer->view);
    shortlist_start(chosen, MOST_IN_SIGHT, sight * sight);
    for (uint32_t i = 0; i < all->sightings.count; i++)
        if (can_show(viewer, &all->sightings.items[i]))
            shortlist_offer(chosen, squared_distance(&here, &all->sightings.items[i]), i);
}

// The first of a class who is not west of x.
static uint32_t first_from(const Whereabouts *all, int rank, float x)
{
    uint32_t low = all->class_starts[rank], high = all->class_starts[rank + 1];
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (all->sightings.items[middle].x < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void choose_nearby(const Whereabouts *all, Session *viewer, Shortlist *chosen)
{
    Sighting here = sighting_at(viewer);
    shortlist_start(chosen, MOST_NEARBY, viewer->presence_bar);
    for (int rank = 0; rank < TURN_CLASSES; rank++) {
        float weight = 1 / (float)(1 << rank);
        float reach = MIN(sqrtf(chosen->bar / weight), NEARBY_METRES);
        for (uint32_t i = first_from(all, rank, here.x - reach);
             i < all->class_starts[rank + 1] && all->sightings.items[i].x < here.x + reach; i++) {
            const Sighting *other = &all->sightings.items[i];
            float score = (squared_distance(&here, other) + ELBOW_ROOM * ELBOW_ROOM) * weight;
            if (score < chosen->bar && fabsf(other->z - here.z) < reach &&
                fabsf(other->w - here.w) < reach && can_show(viewer, other))
                shortlist_offer(chosen, score, i);
        }
    }
    bool crowded = chosen->count >= MOST_NEARBY / 2;
    viewer->presence_bar = crowded ? chosen->bar * BAR_SLACK : INFINITY;
}

static void write_figures(Whereabouts *all, Buffer *packet)
{
    Buffer *at_home = &all->at_home, *away = &all->away;
    if (at_home->count > 0)
        message_write(packet, &(Message){MESSAGE_FIGURES, .figures = buffer_bytes(at_home)});
    if (away->count > 0)
        message_write(packet, &(Message){MESSAGE_FIGURES_AWAY, .figures = buffer_bytes(away)});
    at_home->count = away->count = 0;
}

void presence_send(Server *server, Session *viewer, Buffer *packet)
{
    Whereabouts *all = &server->whereabouts;
    if (!viewer->presence_due)
        return;
    viewer->presence_due = false;

    // Viewers take turns at the slow round, and one who has just arrived somewhere goes at once.
    Shortlist chosen;
    if (all->round >= viewer->next_slow_round || viewer->presence_epoch != viewer->epoch) {
        choose_in_sight(server, viewer, &chosen);
        viewer->next_slow_round =
            all->round + SLOW_ROUNDS - (all->round + viewer->id) % SLOW_ROUNDS;
        viewer->presence_bar = INFINITY;
    } else {
        choose_nearby(all, viewer, &chosen);
    }
    viewer->presence_epoch = viewer->epoch;

    // In packets small enough to stay unreliable.
    for (size_t i = 0; i < chosen.count; i++) {
        const Sighting *other = &all->sightings.items[chosen.items[i].index];
        size_t size = packet->count + all->at_home.count + all->away.count + MESSAGE_OVERHEAD;
        if (size + other->size > LINK_MAX_UNRELIABLE) {
            write_figures(all, packet);
            link_send(viewer->link, CHANNEL_MOTION, buffer_bytes(packet));
            packet->count = 0;
        }
        buffer_append(other->at_home ? &all->at_home : &all->away,
                      all->figures.items + other->figure, other->size);
    }
    write_figures(all, packet);
}
