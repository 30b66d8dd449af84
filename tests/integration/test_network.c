// Playing over bad links, and what can be read from the wire.
#include "tests/support/admin.h"
#include "tests/support/relay.h"
#include "tests/support/test.h"

// The same server, as it is reached through the relay.
static TestServer behind(const Relay *relay)
{
    TestServer server = {.port = relay_port(relay)};
    snprintf(server.address, sizeof server.address, "127.0.0.1:%u", server.port);
    return server;
}

static void assert_whole_view(const char *answer)
{
    ck_assert_msg(json_number(answer, "holes") + json_number(answer, "overlaps") == 0, "%s",
                  answer);
}

// Teleporting on the spot sheds the rings' hysteresis, and resends nothing that is held.
static void settle(Process *bot, char digest[32])
{
    bot_do(bot, "tp 600 2020 0");
    assert_whole_view(bot_do(bot, "wait"));
    json_text(bot_do(bot, "digest"), "digest", digest, 32);
}

// The second time, a fifth of the datagrams are lost in each direction.
TEST_LOOP(clients_that_fly_and_edit_over_a_bad_link_converge_on_the_servers_world, 2)
{
    TestServer server = test_server_start(NULL);
    RelayDesc desc = relay_bad_link(server.port, 1);
    desc.loss = _i ? 0.2 : desc.loss;
    Relay *relay = relay_create(&desc);
    TestServer far = behind(relay);
    Process *bots[] = {bot_join(&far, "first", ARGS("--reach=4096")),
                       bot_join(&far, "second", ARGS("--reach=4096")),
                       bot_join(&server, "direct", ARGS("--reach=4096"))};
    const int lines = 1 + 3 * 3;
    for (int i = 0; i < 2; i++) {
        process_write_line(bots[i], "tp 0 2020 0");
        for (int x = 200; x <= 600; x += 200)
            process_write_line(bots[i],
                               "fly 200 0 0 500\nset 600 2025 0 %s\nfill %d 2000 %d %d 2010 40 %s",
                               i ? "brick" : "stone", x - 20, 5 * i, x + 20, i ? "gold" : "slate");
    }
    for (int i = 0; i < 2 * lines; i++)
        ck_assert(json_ok(process_read_line(bots[i % 2])));

    char digests[COUNT_OF(bots)][32];
    for (size_t i = 0; i < COUNT_OF(bots); i++)
        settle(bots[i], digests[i]);
    ck_assert_str_eq(digests[0], digests[2]);
    ck_assert_str_eq(digests[1], digests[2]);
    ck_assert(bot_sees(bots[1], (VoxelPos){600, 2005, 0}, "slate"));
    for (size_t i = 0; i < COUNT_OF(bots); i++)
        ck_assert_int_eq(process_finish(bots[i], 0), 0);
    relay_destroy(relay);
    test_server_stop(&server);
}

TEST(a_fast_flight_on_a_lossy_link_ends_in_fine_land)
{
    TestServer server = test_server_start(NULL);
    RelayDesc desc = relay_bad_link(server.port, 2);
    Relay *relay = relay_create(&desc);
    TestServer far = behind(relay);
    Process *bot = bot_join(&far, "flyer", ARGS("--reach=1024"));
    bot_do(bot, "fly 1000 0 0 500");
    assert_whole_view(bot_do(bot, "wait"));
    VoxelPos feet = bot_where(bot);
    ck_assert_double_eq(json_number(bot_do(bot, "get %d %d %d", feet.x, feet.y, feet.z), "level"),
                        0);
    process_finish(bot, 0);
    relay_destroy(relay);
    test_server_stop(&server);
}

TEST(on_a_slow_link_edits_overtake_the_horizon_and_the_queue_stays_short)
{
    TestServer server = test_server_start(NULL);
    RelayDesc desc = relay_bad_link(server.port, 3);
    Relay *relay = relay_create(&desc);
    TestServer far = behind(relay);
    Process *bot = bot_join(&far, "builder", ARGS("--quality=ultra", "--reach=131072"));
    int edits = 0;
    while (json_number(bot_do(bot, "stats"), "bytes") < 250e3)
        bot_do(bot, "set %d 2020 0 brick", edits++);
    ck_assert_int_ge(edits, 3); // behind the terrain, the first would have outlasted those bytes
    // The path could queue four seconds' worth.
    ck_assert_double_lt((double)relay_stats(relay).longest_queue, desc.bytes_per_second / 2);
    process_finish(bot, 0);
    relay_destroy(relay);
    test_server_stop(&server);
}

TEST(names_chat_and_passwords_appear_nowhere_on_the_wire)
{
    TestServer server = test_server_start(ARGS("--set=password=correct-horse"));
    Relay *relay = relay_create(&(RelayDesc){.server_port = server.port, .capture = true});
    TestServer far = behind(relay);
    Process *bot = bot_join(&far, "whisperer", ARGS("--password=correct-horse"));
    bot_do(bot, "say the gold is under the oak");
    bot_await_line(bot, "the gold is under the oak");
    ck_assert(relay_saw(relay, "FF")); // the version, which is in clear
    ck_assert(!relay_saw(relay, "correct-h") && !relay_saw(relay, "the gold") &&
              !relay_saw(relay, "whisperer"));
    process_finish(bot, 0);
    relay_destroy(relay);
    test_server_stop(&server);
}

// Neither program is told of any other host: there is no account to have.
TEST(a_new_player_joins_localhost_by_name_and_builds)
{
    TestServer server = test_server_start(ARGS("--bind=localhost", "--set=default_role=builder"));
    snprintf(server.address, sizeof server.address, "localhost:%u", server.port);
    Process *bot = bot_join(&server, "builder", NULL);
    VoxelPos feet = bot_where(bot);
    bot_do(bot, "set %d %d %d brick", feet.x + 2, feet.y, feet.z);
    ck_assert_int_eq(process_finish(bot, 0), 0);
    test_server_stop(&server);
}
