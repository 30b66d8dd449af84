// The real server and the real bot: joining, seeing and moving.
#include "tests/support/bot.h"
#include "tests/support/test.h"

static void assert_whole_view(Process *bot, int reach)
{
    const char *view = bot_do(bot, "wait");
    ck_assert_msg(json_number(view, "holes") == 0 && json_number(view, "overlaps") == 0, "%s",
                  view);
    ck_assert_double_eq(json_number(view, "reach"), reach);
}

static void read_digest(Process *bot, char digest[32])
{
    bot_do(bot, "wait");
    json_text(bot_do(bot, "digest"), "digest", digest, 32);
}

TEST(a_newcomer_stands_on_dry_land_and_sees_32_km)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "viewer", ARGS("--quality", "high"));
    assert_whole_view(bot, 32768);
    VoxelPos feet = bot_where(bot);
    const char *ground = bot_do(bot, "ground %d %d", feet.x, feet.z);
    ck_assert(json_number(ground, "y") == feet.y && json_number(ground, "level") == 0);
    ck_assert(!json_text_is(ground, "material", "water"));
    ck_assert_double_eq(json_number(bot_do(bot, "ground %d %d", feet.x, feet.z + 32000), "level"),
                        8);
    ck_assert_int_eq(process_finish(bot, 0), 0);
    test_server_stop(&server);
}

TEST(the_view_is_whole_after_flights_and_teleports_and_at_the_worlds_corner)
{
    TestServer server = test_server_start(ARGS("--set", "cache_mb=0"));
    Process *bot = bot_start(server.address, "flyer", NULL);
    VoxelPos start = bot_where(bot);
    bot_do(bot, "fly -300 100 0 500");
    assert_whole_view(bot, 4096);
    ck_assert_int_eq(bot_where(bot).x, start.x - 300);
    ck_assert_double_eq(json_number(bot_do(bot, "stats"), "corrections"), 0);
    bot_do(bot, "tp 0 9000 0");
    assert_whole_view(bot, 4096);
    bot_do(bot, "tp -1048576 10 524287");
    assert_whole_view(bot, 4096);
    ck_assert(!json_ok(bot_try(bot, "tp 2000000 0 0")));
    ck_assert_int_eq(process_finish(bot, 0), 1);
    test_server_stop(&server);
}

TEST(pacing_across_a_boundary_sends_no_terrain)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "pacer", NULL);
    char before[32];
    char after[32];
    bot_do(bot, "tp -10 30 0");
    bot_do(bot, "wait");
    bot_do(bot, "fly 20 0 0 400");
    read_digest(bot, before);
    for (int i = 0; i < 5; i++) {
        bot_do(bot, "fly %d 0 0 400", i % 2 ? 20 : -20);
        read_digest(bot, after);
        ck_assert_str_eq(before, after);
    }
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(the_view_depends_on_the_seed_and_not_on_threads_or_vector_code)
{
    char digests[3][32];
    for (int i = 0; i < 3; i++) {
        setenv("FARFIELD_SIMD", i == 1 ? "scalar" : "", 1);
        const char *const worlds[] = {"a.db", "b.db", "c.db"};
        TestServer server = test_server_start(
            ARGS("--world", worlds[i], "--seed", i < 2 ? "5" : "6", "--threads", i ? "3" : "1"));
        Process *bot = bot_start(server.address, "viewer", NULL);
        read_digest(bot, digests[i]);
        process_finish(bot, 0);
        test_server_stop(&server);
    }
    ck_assert_str_eq(digests[0], digests[1]);
    ck_assert_str_ne(digests[0], digests[2]);
}

TEST(the_server_caps_the_reach_and_honours_listed_rings)
{
    TestServer server = test_server_start(ARGS("--set", "max_reach=2000"));
    Process *bot = bot_start(server.address, "greedy", ARGS("--reach", "131072"));
    assert_whole_view(bot, 2000);
    process_finish(bot, 0);
    bot = bot_start(server.address, "picky", ARGS("--rings", "96,384,1536"));
    assert_whole_view(bot, 1536);
    VoxelPos feet = bot_where(bot);
    ck_assert_double_eq(
        json_number(bot_do(bot, "get %d %d %d", feet.x + 360, feet.y, feet.z), "level"), 1);
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_walker_does_not_fall_through_land_that_is_slow_to_arrive)
{
    TestServer server = test_server_start(ARGS("--set", "client_kbps=60"));
    Process *bot = bot_start(server.address, "walker", NULL);
    VoxelPos spawn = bot_where(bot);
    ck_assert_double_eq(json_number(bot_do(bot, "walk 0 0 0.7"), "y"), spawn.y);
    bot_do(bot, "tp %d 500 %d", spawn.x + 90000, spawn.z);
    bot_do(bot, "sleep 0.3");
    bot_do(bot, "tp %d.5 %d %d.5", spawn.x, spawn.y, spawn.z);
    spawn = bot_where(bot);
    ck_assert_double_ge(json_number(bot_do(bot, "walk 0 0 0.7"), "y"), spawn.y - 1);
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(players_see_each_other_near_and_far_until_one_leaves)
{
    TestServer server = test_server_start(NULL);
    Process *viewer = bot_start(server.address, "viewer", NULL);
    VoxelPos home = bot_where(viewer);
    Process *walker = bot_start(server.address, "walker", NULL);
    for (int away = 30; away <= 3000; away *= 100) {
        bot_do(walker, "tp %d 100 %d", home.x + away, home.z);
        const char *seen;
        do {
            bot_do(viewer, "sleep 0.05");
            seen = bot_do(viewer, "players");
        } while (!strstr(seen, "walker") || json_number(seen, "x") < home.x + away - 1);
        ck_assert_double_le(json_number(seen, "x"), home.x + away);
    }
    process_finish(walker, 0);
    while (!strstr(bot_do(viewer, "heard"), "walker left"))
        bot_do(viewer, "sleep 0.02");
    ASSERT_CONTAINS(bot_do(viewer, "players"), "[]");
    process_finish(viewer, 0);
    test_server_stop(&server);
}

TEST(a_swarm_walks_flies_and_edits_without_a_drop)
{
    static Outcome outcome;
    TestServer server = test_server_start(NULL);
    process_run(ARGS(PROGRAM("farfield-bot"), server.address, "--count=4", "--seconds=5",
                     "--reach=256", "--spread=2000"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);
    ck_assert(json_number(outcome.out, "connected") == 4 &&
              json_number(outcome.out, "dropped") == 0);
    ck_assert(json_number(outcome.out, "edits") > 0 && json_number(outcome.out, "edit_ms_p99") > 0);
    test_server_stop(&server);
}
