// The real server and real bots, stepping and turning into w.
#include "common/random.h"
#include "proto/peek.h"
#include "tests/support/admin.h"
#include "tests/support/peer.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <signal.h>

#define AXIS_ON "--set=fourth_axis=on"
#define SHORT_VIEW "--reach=512"

enum {
    WANDERERS = 3,
    MOVES = 60,
    DIGEST_SIZE = 32,
};

static int w_of(Process *bot)
{
    return (int)json_number(bot_do(bot, "where"), "w");
}

static bool is_turned(Process *bot)
{
    return strstr(bot_do(bot, "where"), "\"turned\":true") != NULL;
}

// A teleport makes the cut exact, but leaves the chunks that it already holds.
static void digest_at(Process *bot, VoxelPos at, int w, char digest[DIGEST_SIZE])
{
    bot_do(bot, "tp %d.5 %d %d.5 %d", at.x, at.y, at.z, w);
    bot_do(bot, "wait");
    json_text(bot_do(bot, "digest"), "digest", digest, DIGEST_SIZE);
}

// It hovers over the ground, and builds and digs on it.
static void move_at_random(Process *bot, VoxelPos spawn, Random *random)
{
    static const char *const materials[] = {"air", "brick", "water"};
    int choice = random_between(random, 0, 5);
    int x = (is_turned(bot) ? 0 : spawn.x) + random_between(random, -4, 4);
    int y = spawn.y + random_between(random, -3, 3), z = spawn.z + random_between(random, -4, 4);
    int size = choice == 5 ? 24 : 0;
    if (choice < 2)
        bot_do(bot, "shift %d", random_between(random, -2, 2));
    else if (choice == 2)
        bot_do(bot, "turn");
    else
        bot_do(bot, "fill %d %d %d %d %d %d %s", x - size, y, z, x + size, y + size, z + size,
               materials[random_between(random, 0, COUNT_OF(materials) - 1)]);
}

TEST(after_any_steps_turns_and_edits_each_view_equals_a_fresh_joins)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *bots[WANDERERS];
    VoxelPos spawn;
    for (int i = 0; i < WANDERERS; i++) {
        bots[i] = bot_start(server.address, (char[]){(char)('a' + i), 0}, ARGS(SHORT_VIEW));
        spawn = bot_where(bots[i]);
        bot_do(bots[i], "tp %d %d %d", spawn.x, spawn.y + 60, spawn.z);
        bot_do(bots[i], "wait");
    }
    Random random = {4};
    for (int move = 0; move < MOVES; move++)
        move_at_random(bots[random_between(&random, 0, WANDERERS - 1)], spawn, &random);

    struct {
        VoxelPos at;
        int w;
        bool turned;
        char digest[DIGEST_SIZE];
    } views[WANDERERS];
    for (int i = 0; i < WANDERERS; i++) {
        views[i].at = bot_where(bots[i]);
        views[i].w = w_of(bots[i]);
        views[i].turned = is_turned(bots[i]);
        digest_at(bots[i], views[i].at, views[i].w, views[i].digest);
        process_finish(bots[i], 0);
    }
    // Another run of the server shares no cache with the first, and reads the edits from the save.
    test_server_stop(&server);
    server = test_server_start(ARGS(AXIS_ON));
    for (int i = 0; i < WANDERERS; i++) {
        char digest[DIGEST_SIZE];
        Process *fresh = bot_start(server.address, (char[]){(char)('x' + i), 0}, ARGS(SHORT_VIEW));
        bot_do(fresh, "tp 0 1000 0");
        bot_do(fresh, "wait");
        if (views[i].turned)
            bot_do(fresh, "turn");
        digest_at(fresh, views[i].at, views[i].w, digest);
        ck_assert_str_eq(digest, views[i].digest);
        process_finish(fresh, 0);
    }
    ctl_do("rollback since=0");
    test_server_stop(&server);
    ck_assert_int_gt(sql_number(SAVE_PATH, "SELECT sum(voxels_away) FROM all_history"), 0);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM all_chunks"), 0);
}

static void await_sight(Process *bot, VoxelPos voxel, const char *material)
{
    while (!bot_sees(bot, voxel, material))
        bot_do(bot, "sleep 0.01");
}

TEST(an_edit_shows_live_in_each_slice_that_holds_it_and_in_no_other)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *builder = bot_start(server.address, "builder", ARGS(SHORT_VIEW));
    Process *turned = bot_start(server.address, "turned", NULL);
    bot_do(builder, "tp 10 %d 0 3", SKY);
    bot_do(turned, "tp 10 %d 0 3", SKY);
    bot_do(turned, "turn");
    bot_do(turned, "wait");

    bot_do(builder, "set 10 %d 5 gold", SKY);
    await_sight(turned, (VoxelPos){3, SKY, 5}, "gold");
    bot_do(turned, "fill -5 %d 6 5 %d 6 brick", SKY, SKY);
    await_sight(builder, (VoxelPos){10, SKY, 6}, "brick");
    ck_assert(bot_sees(builder, (VoxelPos){11, SKY, 6}, "air"));
    ASSERT_CONTAINS(bot_do(builder, "players"), "\"w\":3");

    // An untouched chunk has a lower revision than the edited one that it replaces.
    bot_do(builder, "shift 3");
    ck_assert(bot_sees(builder, (VoxelPos){10, SKY, 5}, "air"));
    ck_assert(bot_sees(builder, (VoxelPos){10, SKY, 6}, "air"));

    bot_do(builder, "tp 10 %d 0 2000", SKY);
    bot_do(builder, "fill 0 1800 0 20 1990 20 marble");
    await_sight(turned, (VoxelPos){2000, 1900, 10}, "marble");

    process_finish(builder, 0);
    process_finish(turned, 0);
    while (!strstr(ctl_do("status"), "slices in use: 1\n"))
        continue;
    test_server_stop(&server);
}

TEST(a_step_climbs_one_metre_and_is_stopped_by_two)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *bot = bot_start(server.address, "bot", ARGS(SHORT_VIEW));
    bot_do(bot, "tp 0.5 %d 0.5", SKY);
    bot_do(bot, "turn");
    bot_do(bot, "set 2 %d 0 brick", SKY);
    bot_do(bot, "fill 4 %d 0 4 %d 0 brick", SKY, SKY + 2);
    bot_do(bot, "turn");
    bot_is_refused(bot, "shift 9", "in the way at w = 4");
    ck_assert_int_eq(w_of(bot), 3);
    ck_assert_int_eq(bot_where(bot).y, SKY + 1);

    bot_do(bot, "tp 0 %d 0 1048575", SKY);
    bot_is_refused(bot, "shift 1", "the world ends at w = 1048575");
    bot_is_refused(bot, "tp 0 0 0 1048576", "outside the world");
    ASSERT_CONTAINS(bot_do(bot, "say /tp ~ ~ 7 ~-5"), "to 0,2016,7,1048570");
    bot_do(bot, "say /tp spawn");
    ck_assert_int_eq(w_of(bot), 0);
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_player_returns_to_their_slice_while_the_server_has_the_axis)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *bot = bot_join(&server, "rover", NULL);
    bot_do(bot, "tp 50 %d 0 -70", SKY);
    bot_do(bot, "turn");
    process_finish(bot, 0);
    test_server_stop(&server);

    server = test_server_start(ARGS(AXIS_ON));
    bot = bot_join(&server, "rover", NULL);
    ck_assert(is_turned(bot) && w_of(bot) == -70 && bot_where(bot).x == 50);
    process_finish(bot, 0);
    test_server_stop(&server);

    server = test_server_start(NULL);
    bot = bot_join(&server, "rover", NULL);
    ck_assert(!is_turned(bot) && w_of(bot) == 0 && bot_where(bot).x == 50);
    bot_is_refused(bot, "shift 1", "fourth_axis is off");
    bot_is_refused(bot, "turn", "fourth_axis is off");
    bot_is_refused(bot, "tp 0 0 0 1", "fourth_axis is off");
    process_finish(bot, 0);
    test_server_stop(&server);
    ck_assert_int_eq(sql_number(SAVE_PATH, "PRAGMA user_version"), 1);
}

TEST(a_builder_is_held_to_the_rates_and_kept_from_the_spawn_along_w_too)
{
    TestServer server =
        test_server_start(ARGS(AXIS_ON, "--set=default_role=builder", "--set=spawn_protection=20",
                               "--set=shift_rate=0.1", "--set=turn_rate=0.01"));
    Process *bot = bot_join(&server, "builder", NULL);
    VoxelPos at = bot_where(bot);
    char command[128], set[128];
    snprintf(set, sizeof set, "set %d %d %d gold", at.x, SKY, at.z + 1);
    snprintf(command, sizeof command, "tp builder %d %d %d 19", at.x, SKY, at.z);
    ctl_do(command);
    while (w_of(bot) != 19)
        bot_do(bot, "sleep 0.01");
    bot_is_refused(bot, set, "protected");
    bot_do(bot, "shift 1");
    bot_do(bot, "%s", set);
    bot_is_refused(bot, "shift 1", "too fast");
    bot_do(bot, "turn");
    bot_is_refused(bot, "turn", "too fast");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_peek_brings_seven_slices_and_lets_them_go_afterwards)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Peer *peer = peer_join(server.port, "peeker");
    peer_send(peer, (Message){MESSAGE_PEEK, .peeking = true});
    uint64_t slots = 0;
    for (int i = 0; i < (2 * PEEK_DEPTH + 1) * PEEK_CORNERS; i++) {
        PeekedMessage peeked = peer_await(peer, MESSAGE_PEEKED).peeked;
        ck_assert_int_le(abs(peeked.slice.hidden), PEEK_DEPTH);
        uint64_t slot = (uint64_t)1
                        << (peek_layer(peeked.slice) * PEEK_CORNERS + peek_corner(peeked.pos));
        ck_assert(!(slots & slot));
        slots |= slot;
    }
    ASSERT_CONTAINS(ctl_do("status"), "slices in use: 7\n");
    peer_send(peer, (Message){MESSAGE_PEEK, .peeking = false});
    while (!strstr(ctl_do("status"), "slices in use: 1\n"))
        peer_serve(peer);
    peer_destroy(peer);
    test_server_stop(&server);
}

TEST(a_swarm_is_shared_out_among_slices)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Process *swarm = process_start(ARGS(PROGRAM("farfield-bot"), server.address, "--reach=64"),
                                   ARGS("--count=3", "--slices=3", "--seconds=600"));
    while (!strstr(ctl_do("status"), "slices in use: 3\n"))
        continue;
    process_finish(swarm, SIGTERM);
    test_server_stop(&server);
}

TEST(a_client_of_the_first_protocol_is_kept_at_w_0)
{
    TestServer server = test_server_start(ARGS(AXIS_ON));
    Peer *peer = peer_connect(server.port);
    Message hello = peer_hello("veteran");
    hello.hello.version = 1;
    peer_send(peer, hello);
    ck_assert_int_eq(peer_await(peer, MESSAGE_WELCOME).welcome.version, 1);
    ctl_refuses("tp veteran 0 100 0 5", "too old to leave w = 0");
    peer_destroy(peer);
    test_server_stop(&server);
}
