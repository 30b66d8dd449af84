// Playing on imported land that is taller than a generated world.
#include "tests/support/bot.h"
#include "tests/support/peer.h"
#include "tests/support/real_land.h"
#include "tests/support/test.h"

static TestServer serve_island(void)
{
    island_copy("island.db");
    return test_server_start(ARGS("--world", "island.db", "--set", "fourth_axis=on"));
}

TEST(a_player_goes_to_a_geo_place_and_builds_above_the_usual_top)
{
    TestServer server = serve_island();
    Process *bot = bot_start(server.address, "climber", ARGS("--reach", "256"));
    bot_do(bot, "say /tp geo:45,0");
    const char *place = bot_do(bot, "where");
    ck_assert_double_eq_tol(json_number(place, "lat"), 45, 1e-5);
    ck_assert_double_eq_tol(json_number(place, "lon"), 0, 1e-5);
    ck_assert_double_eq_tol(json_number(place, "y"), 2500, 60);

    VoxelPos feet = bot_where(bot);
    bot_do(bot, "wait");
    ck_assert_double_eq(json_number(bot_do(bot, "ground %d %d", feet.x, feet.z), "y"), feet.y);
    bot_do(bot, "set 3 %d 3 brick", feet.y + 9);
    ck_assert(bot_sees(bot, (VoxelPos){3, feet.y + 9, 3}, "brick"));
    bot_do(bot, "set 3 4095 3 brick");
    ck_assert(!json_ok(bot_try(bot, "set 3 4096 3 brick")));

    // A hundredth of a degree of latitude is 1,111 m here.
    bot_do(bot, "say /tp geo:45.01,0,3000");
    ck_assert_int_eq(bot_where(bot).z, -1112);
    ASSERT_CONTAINS(bot_try(bot, "say /tp geo:-45,100"), "outside the world");
    ASSERT_CONTAINS(bot_try(bot, "say /tp geo:45"), "a latitude and a longitude");
    ASSERT_CONTAINS(bot_try(bot, "say /tp 0 3000 0 5"), "imported, and has no fourth axis");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_client_of_the_first_protocol_is_told_that_it_is_too_old_for_a_tall_world)
{
    TestServer server = serve_island();
    Peer *peer = peer_connect(server.port);
    Message hello = peer_hello("veteran");
    hello.hello.version = 1;
    peer_send(peer, hello);
    ASSERT_CONTAINS(peer_await(peer, MESSAGE_NOTICE).chat.text, "too old");
    ck_assert_int_eq(peer_await_close(peer), CLOSE_WRONG_VERSION);
    peer_destroy(peer);
    test_server_stop(&server);
}

TEST(a_generated_world_has_no_geo_places)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "lost", ARGS("--reach", "64"));
    ASSERT_CONTAINS(bot_try(bot, "say /tp geo:45,0"), "not of real land");
    ck_assert(!strstr(bot_do(bot, "where"), "\"lat\""));
    process_finish(bot, 0);
    test_server_stop(&server);
}
