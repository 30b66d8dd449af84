#include "client/bot/swarm.h"

#include "client/core/name.h"
#include "common/clock.h"
#include "common/histogram.h"
#include "common/json.h"
#include "common/random.h"
#include "common/world_height.h"
#include "proto/keys.h"

#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#define JOIN_SECONDS 0.01 // between one bot's call and the next one's
#define TURN_SECONDS 0.05 // a bot takes its steps, and is served, at least this often
#define EDIT_SECONDS 2.0  // on average, between one bot's edits
#define PHASE_SECONDS 8.0 // on average, of walking or of flying
#define FLYING_SHARE 0.3
#define FLYING_SPEED 30.0 // m/s
#define CLIMB_SPEED 4.0
#define HOME_RADIUS 40.0 // metres from its home at which a bot turns back, in a tight crowd
#define DROP_HEIGHT (world_end_y() + 52.0) // from where a bot looks for the ground
#define DRAIN_SECONDS 10.0                 // at the end, for edits that are still out

enum {
    SPARE_FILES = 64,
};

typedef enum {
    DRONE_UNBORN,
    DRONE_JOINING,
    DRONE_LANDING, // has teleported, and waits to learn where the ground is
    DRONE_ROAMING,
    DRONE_GONE,
} DroneState;

typedef struct {
    DroneState state;
    Client *client;
    KeyPair keys;
    Random random;
    Point home;
    int32_t w; // of its home
    double next_shift;
    MoveInput input;
    double next_turn, next_step, next_phase, next_edit, next_churn;
    uint32_t teleport, shift, edit; // open requests, or zero
    double edit_at;
} Drone;

typedef struct {
    const SwarmDesc *desc;
    Drone *drones;
    bool editing;
    int connected, dropped, failed, rejoined, teleports, refused_edits, open_edits;
    uint64_t bytes;
    Histogram edit_times;
    Error first_trouble;
} Swarm;

static double around(Drone *drone, double mean)
{
    return mean * (0.5 + random_unit(&drone->random));
}

static void retire(Swarm *swarm, Drone *drone, DroneState next)
{
    if (drone->client)
        swarm->bytes += client_stats(drone->client).bytes_received;
    swarm->open_edits -= drone->edit != 0;
    client_destroy(drone->client);
    drone->client = NULL;
    drone->edit = drone->teleport = drone->shift = 0;
    drone->state = next;
}

static void give_up(Swarm *swarm, Drone *drone, const char *why)
{
    if (swarm->dropped + swarm->failed == 0)
        error_set(&swarm->first_trouble, "%s", why);
    *(drone->state <= DRONE_JOINING ? &swarm->failed : &swarm->dropped) += 1;
    retire(swarm, drone, DRONE_GONE);
}

static void call(Swarm *swarm, Drone *drone, double now)
{
    char name[PLAYER_NAME_SIZE];
    snprintf(name, sizeof name, "%.16s", swarm->desc->client.name);
    name_add_key(name, &drone->keys.public_key);
    size_t length = strlen(name);
    snprintf(name + length, sizeof name - length, "-%d", (int)(drone - swarm->drones));
    ClientDesc desc = swarm->desc->client;
    desc.name = name;
    desc.keys = drone->keys;
    Error error;
    drone->client = client_create(&desc, now, &error);
    drone->state = DRONE_JOINING;
    if (!drone->client)
        give_up(swarm, drone, error.message);
}

// Operators teleport to their new home. The others have to fly there.
static void move_house(Swarm *swarm, Drone *drone, double now)
{
    Point spawn = client_spawn(drone->client);
    double spread = swarm->desc->spread;
    drone->home = body_clamp_position(
        (Point){spawn.x + (random_unit(&drone->random) - 0.5) * spread, DROP_HEIGHT,
                spawn.z + (random_unit(&drone->random) - 0.5) * spread});
    drone->next_churn = swarm->desc->churn > 0 ? now + around(drone, swarm->desc->churn) : INFINITY;
    drone->next_step = drone->next_phase = now;
    drone->next_edit = now + around(drone, EDIT_SECONDS);
    drone->state = client_role(drone->client) == ROLE_OPERATOR ? DRONE_LANDING : DRONE_ROAMING;
    if (drone->state == DRONE_LANDING) {
        drone->teleport = client_travel(drone->client, (Slice){false, drone->w}, drone->home);
        swarm->teleports++;
    }
}

static void land(Drone *drone, double now)
{
    VoxelPos home = voxel_of_point(drone->home);
    Ground ground;
    if (drone->teleport || !replica_ground(client_replica(drone->client), home.x, home.z, &ground))
        return;
    drone->teleport = client_teleport(drone->client, (Point){home.x, ground.height + 2, home.z});
    drone->next_step = now;
    drone->state = DRONE_ROAMING;
}

static void choose_phase(const Swarm *swarm, Drone *drone, double now)
{
    Point here = client_body(drone->client)->position;
    double east = drone->home.x - here.x;
    double south = drone->home.z - here.z;
    double away = hypot(east, south);
    double range = MAX(swarm->desc->spread / 10, HOME_RADIUS);
    double yaw =
        away > range ? atan2(east, -south) * 180 / M_PI : random_unit(&drone->random) * 360;
    double seconds = around(drone, PHASE_SECONDS);
    bool flies = away > 2 * range || random_unit(&drone->random) < FLYING_SHARE;
    double speed = flies ? MIN(FLYING_SPEED, 2 * MAX(range, away) / seconds) : BODY_WALK_SPEED;

    Point heading = point_from_angles(yaw, 0);
    drone->input = (MoveInput){(float)(heading.x * speed),
                               flies ? (float)CLIMB_SPEED : 0,
                               (float)(heading.z * speed),
                               (float)yaw,
                               0,
                               flies ? MOVE_FLY : MOVE_WALK};
    drone->next_phase = now + seconds;
}

static void edit(Swarm *swarm, Drone *drone, double now)
{
    VoxelPos voxel = voxel_of_point(client_body(drone->client)->position);
    voxel.x += random_between(&drone->random, -3, 3);
    voxel.y =
        CLAMP(voxel.y + random_between(&drone->random, -2, 2), WORLD_MIN_Y, world_end_y() - 1);
    voxel.z += random_between(&drone->random, -3, 3);
    Material material = random_next(&drone->random) & 1 ? MATERIAL_BRICK : MATERIAL_AIR;
    drone->edit = client_edit(drone->client, (VoxelBox){voxel, voxel}, material);
    drone->edit_at = now;
    drone->next_edit = now + around(drone, EDIT_SECONDS);
    swarm->open_edits++;
}

// Operators have teleported there. The others take it a step at a time, as the land allows.
static void approach_slice(Drone *drone, double now)
{
    int32_t way = drone->w - client_slice(drone->client).hidden;
    if (way == 0 || drone->shift || drone->teleport || now < drone->next_shift)
        return;
    drone->shift = client_shift(drone->client, way > 0 ? 1 : -1);
    drone->next_shift = now + 1 / client_axis(drone->client).shift_rate;
}

static void roam(Swarm *swarm, Drone *drone, double now)
{
    if (now >= drone->next_phase)
        choose_phase(swarm, drone, now);
    while (drone->next_step <= now) {
        client_step(drone->client, &drone->input);
        drone->next_step += MOVE_STEP_SECONDS;
    }
    approach_slice(drone, now);
    if (swarm->editing && !drone->edit && now >= drone->next_edit)
        edit(swarm, drone, now);
    client_flush(drone->client);

    if (now < drone->next_churn || drone->edit || !swarm->editing)
        return;
    if (random_next(&drone->random) & 1) {
        move_house(swarm, drone, now);
    } else {
        retire(swarm, drone, DRONE_UNBORN);
        swarm->rejoined++;
    }
}

static void take_events(Swarm *swarm, Drone *drone, double now)
{
    ClientEvent event;
    while (client_next_event(drone->client, &event)) {
        if (event.type != CLIENT_EVENT_RESULT)
            continue;
        if (event.request == drone->teleport)
            drone->teleport = 0;
        if (event.request == drone->shift)
            drone->shift = 0;
        if (event.request != drone->edit)
            continue;
        if (event.ok)
            histogram_add(&swarm->edit_times, now - drone->edit_at);
        swarm->refused_edits += !event.ok;
        swarm->open_edits--;
        drone->edit = 0;
    }
}

static void serve(Swarm *swarm, Drone *drone)
{
    double now = clock_now();
    bool due = now >= drone->next_turn;
    if (due)
        drone->next_turn = now + TURN_SECONDS;
    if (drone->state == DRONE_UNBORN)
        call(swarm, drone, now);
    if (drone->state == DRONE_GONE)
        return;
    client_update(drone->client, now);
    take_events(swarm, drone, now);
    if (client_state(drone->client) == CLIENT_ENDED) {
        give_up(swarm, drone, client_trouble(drone->client));
    } else if (drone->w != 0 && client_state(drone->client) == CLIENT_PLAYING &&
               client_axis(drone->client).shift_rate == 0) {
        give_up(swarm, drone, "--slices needs a server with fourth_axis on");
    } else if (drone->state == DRONE_JOINING && client_state(drone->client) == CLIENT_PLAYING) {
        swarm->connected += drone->next_step == 0;
        move_house(swarm, drone, now);
    } else if (due && drone->state == DRONE_LANDING) {
        land(drone, now);
    } else if (due && drone->state == DRONE_ROAMING) {
        roam(swarm, drone, now);
    }
}

static void run_until(Swarm *swarm, double end)
{
    int count = swarm->desc->count;
    struct pollfd *watched = NEW_ARRAY(struct pollfd, count);
    while (clock_now() < end && swarm->dropped + swarm->failed < count &&
           (swarm->editing || swarm->open_edits > 0)) {
        for (int i = 0; i < count; i++) {
            const Client *client = swarm->drones[i].client;
            watched[i] = (struct pollfd){client ? client_fd(client) : -1, POLLIN, 0};
        }
        poll(watched, (nfds_t)count, (int)(JOIN_SECONDS * 1000));
        double now = clock_now();
        for (int i = 0; i < count; i++)
            if (watched[i].revents || now >= swarm->drones[i].next_turn)
                serve(swarm, &swarm->drones[i]);
    }
    free(watched);
}

// Each bot has a socket of its own.
static void allow_sockets(int count)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < (rlim_t)count + SPARE_FILES) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

static void summarise(const Swarm *swarm, bool ok, Buffer *summary)
{
    buffer_printf(summary,
                  "{\"ok\":%s,\"connected\":%d,\"dropped\":%d,\"failed\":%d,\"rejoined\":%d,"
                  "\"teleports\":%d,\"edits\":%" PRIu64
                  ",\"edits_refused\":%d,\"edit_ms_p50\":%.1f,"
                  "\"edit_ms_p99\":%.1f,\"bytes\":%" PRIu64,
                  ok ? "true" : "false", swarm->connected, swarm->dropped, swarm->failed,
                  swarm->rejoined, swarm->teleports, swarm->edit_times.count, swarm->refused_edits,
                  histogram_quantile(&swarm->edit_times, 0.5) * 1000,
                  histogram_quantile(&swarm->edit_times, 0.99) * 1000, swarm->bytes);
    if (!ok) {
        buffer_printf(summary, ",\"error\":");
        json_string(summary, swarm->first_trouble.message);
    }
    buffer_printf(summary, "}");
}

bool swarm_run(const SwarmDesc *desc, Buffer *summary, Error *error)
{
    allow_sockets(desc->count);
    Swarm swarm = {.desc = desc, .drones = NEW_ARRAY(Drone, desc->count), .editing = true};
    double start = clock_now();
    double gap = MIN(JOIN_SECONDS, desc->seconds / 2 / desc->count);
    for (int i = 0; i < desc->count; i++) {
        Drone *drone = &swarm.drones[i];
        key_pair_generate(&drone->keys);
        drone->w = i % desc->slices;
        drone->random.state = (uint64_t)i;
        drone->next_turn = start + i * gap;
    }

    run_until(&swarm, start + desc->seconds);
    swarm.editing = false;
    run_until(&swarm, clock_now() + DRAIN_SECONDS);
    for (Drone *drone = swarm.drones; drone < swarm.drones + desc->count; drone++) {
        if (drone->edit)
            give_up(&swarm, drone, "an edit was never answered");
        else if (drone->state != DRONE_GONE && drone->next_step == 0)
            give_up(&swarm, drone, "a bot had not joined when the time was up");
        retire(&swarm, drone, DRONE_GONE);
    }
    free(swarm.drones);

    bool ok = swarm.dropped + swarm.failed == 0;
    summarise(&swarm, ok, summary);
    *error = swarm.first_trouble;
    return ok;
}
