// What each role may do, and the limits on it.
#include "common/clock.h"
#include "tests/support/admin.h"
#include "tests/support/peer.h"
#include "tests/support/test.h"

#define AS_BUILDERS "--set=default_role=builder"

// Lifts a bot into empty sky, where any edit changes something.
static Process *join_aloft(const TestServer *server, const char *name)
{
    char command[64];
    Process *bot = bot_join(server, name, NULL);
    snprintf(command, sizeof command, "tp %s 0.5 2020 0.5", name);
    ctl_do(command);
    bot_do(bot, "say /who"); // its answer follows the teleport
    bot_do(bot, "wait");
    return bot;
}

TEST(a_builder_cannot_do_what_only_an_operator_may)
{
    static const char *const commands[] = {
        "tp 0 0 0",
        "say /tp 0 0 0",
        "say /time 12:00",
        "say /say hello",
        "say /status",
        "say /players",
        "say /kick builder",
        "say /ban builder",
        "say /unban builder",
        "say /allow builder",
        "say /disallow builder",
        "say /ROLE builder operator",
        "say //role builder operator",
        "say /release builder",
        "say /backup",
        "say /rollback builder",
        "say /import a.vox 0,0,0",
        "say /reload",
        "say /stop",
    };
    TestServer server = test_server_start(ARGS(AS_BUILDERS));
    Process *bot = bot_join(&server, "builder", NULL);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        bot_is_refused(bot, commands[i], "only an operator");
    const char *help = bot_do(bot, "say /help");
    ck_assert(strstr(help, "/undo") && !strstr(help, "/kick"));

    ctl_do("role builder operator");
    bot_await_line(bot, "role is now operator");
    bot_do(bot, "tp 0 100 0");
    ASSERT_CONTAINS(bot_do(bot, "say /status"), "players: 1 of");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_visitor_chats_but_changes_nothing)
{
    TestServer server = test_server_start(ARGS("--set=default_role=visitor"));
    Process *bot = join_aloft(&server, "viewer");
    bot_is_refused(bot, "set 2 2020 0 brick", "visitors");
    bot_is_refused(bot, "say /fill ~ ~ ~ ~ ~ ~ brick", "only a builder");
    bot_is_refused(bot, "say /undo", "only a builder");
    ASSERT_CONTAINS(bot_do(bot, "say /who"), "1 here: viewer");
    bot_do(bot, "say hello");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_builder_fills_and_undoes_within_reach_and_rate)
{
    TestServer server = test_server_start(ARGS(AS_BUILDERS, "--set=edit_rate=2"));
    Process *bot = join_aloft(&server, "builder");
    bot_is_refused(bot, "set 20 2020 0 brick", "reach");
    bot_is_refused(bot, "say /fill ~1 ~ ~ ~30 ~ ~ brick", "reach");
    bot_is_refused(bot, "fill 1 2020 0 3 2022 2 brick", "more than 10 voxels");
    bot_is_refused(bot, "set 0 2048 0 brick", "outside the world");
    bot_is_refused(bot, "say /fill ~ ~ ~ ~ ~ ~ cheese", "no material");

    bot_do(bot, "say /fill ~2 ~ ~ ~3 ~1 ~ brick");
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){3, 2021, 0}, "brick"));
    bot_do(bot, "say /undo");
    bot_do(bot, "wait");
    ck_assert(bot_sees(bot, (VoxelPos){3, 2021, 0}, "air"));

    const char *answer;
    while (json_ok(answer = bot_try(bot, "fill 1 2020 0 2 2021 1 stone")))
        continue;
    ASSERT_CONTAINS(answer, "too fast");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(only_operators_edit_near_a_protected_spawn)
{
    TestServer server = test_server_start(ARGS(AS_BUILDERS, "--set=spawn_protection=4"));
    Process *bot = bot_join(&server, "builder", NULL);
    bot_is_refused(bot, "say /fill ~3 ~ ~ ~5 ~ ~ brick", "protected");
    bot_do(bot, "say /fill ~6 ~ ~ ~6 ~ ~ brick");
    ctl_do("role builder operator");
    bot_do(bot, "say /fill ~3 ~ ~ ~5 ~ ~ brick");

    ctl_do("role builder builder");
    bot_do(bot, "say /fill ~6 ~1 ~ ~6 ~1 ~ brick");
    bot_do(bot, "say /undo");
    bot_is_refused(bot, "say /undo", "protected");
    ctl_do("role builder operator");
    ASSERT_CONTAINS(bot_do(bot, "say /undo"), "undid 3 voxels");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_client_that_lies_gains_no_speed_and_places_no_unknown_material)
{
    enum {
        STEPS = 150,
        PACKETS = 20,
    };
    TestServer server = test_server_start(ARGS(AS_BUILDERS, "--set=max_speed=10"));
    double start = clock_now();
    Peer *cheat = peer_connect(server.port);
    peer_send(cheat, peer_hello("cheat"));
    BodyMessage place = peer_await(cheat, MESSAGE_PLACE).body;
    VoxelPos here = voxel_of_point(place.body.position);
    peer_send(cheat, (Message){MESSAGE_EDIT, .edit = {1, {here, here}, 255}});
    ASSERT_CONTAINS(peer_await(cheat, MESSAGE_RESULT).result.text, "no material");

    Buffer steps = {0};
    Wire wire = wire_writer(&steps);
    for (int i = 0; i < STEPS; i++)
        wire_step(&wire, &(MoveInput){.x = 1e30F, .mode = MOVE_GHOST});
    for (uint32_t i = 0; i < PACKETS; i++)
        peer_send(cheat, (Message){MESSAGE_INPUT,
                                   .input = {place.epoch, i * STEPS, buffer_bytes(&steps)}});
    BodyMessage report;
    do
        report = peer_await(cheat, MESSAGE_BODY).body;
    while (report.sequence != PACKETS * STEPS);
    double flown = report.body.position.x - place.body.position.x;
    ck_assert_double_gt(flown, 0);
    ck_assert_double_le(flown, 10 * (3 + 1.02 * (clock_now() - start)));
    ARRAY_FREE(&steps);
    peer_destroy(cheat);
    test_server_stop(&server);
}

TEST(chat_is_plain_text_at_a_limited_rate)
{
    TestServer server = test_server_start(ARGS(AS_BUILDERS, "--set=chat_rate=0.2"));
    Process *viewer = bot_join(&server, "viewer", NULL);
    Process *talker = bot_join(&server, "talker", NULL);
    bot_await_line(viewer, "talker joined");
    bot_is_refused(talker, "say \x1b[2J", "control characters");
    bot_is_refused(talker, "say \xff\xfe", "UTF-8");
    bot_do(talker, "say h\u00e9llo %%s%%n'); DROP TABLE players; --");
    bot_await_line(viewer, "<talker> h\u00e9llo %s%n'); DROP TABLE players; --");

    const char *answer;
    while (json_ok(answer = bot_try(talker, "say again")))
        continue;
    ASSERT_CONTAINS(answer, "too fast");
    bot_do(talker, "say /who");
    process_finish(talker, 0);
    bot_await_line(viewer, "talker left");
    process_finish(viewer, 0);
    test_server_stop(&server);
}

TEST(an_operator_in_chat_reaches_no_file_but_those_put_aside)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_join(&server, "keeper", NULL);
    bot_is_refused(bot, "say /backup copy.db", "name no file");
    bot_is_refused(bot, "say /import ../world.db.key 0,0,0", "imports folder");
    bot_is_refused(bot, "say /import house.vox ~ ~ ~", "world.db.imports/house.vox");
    ASSERT_CONTAINS(bot_do(bot, "say /backup"), "world.db.backups/");
    process_finish(bot, 0);
    test_server_stop(&server);
}
