// Guests leave no name in the save, and get round nothing. Also what a player is told of commands.
#include "client/core/completion.h"
#include "tests/support/admin.h"
#include "tests/support/peer.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

static int64_t saved_names(void)
{
    return sql_number(SAVE_PATH, "SELECT count(*) FROM players");
}

// Returns once it plays, with the name that it took.
static Process *join_nameless(const TestServer *server, const char *const *more,
                              char name[PLAYER_NAME_SIZE])
{
    Process *bot = process_start(
        ARGS(PROGRAM("farfield-bot"), server->address, "--quality=low", "--reach=128"), more);
    const char *found = strstr(bot_do(bot, "say /who"), "bot-");
    ck_assert_ptr_nonnull(found);
    snprintf(name, PLAYER_NAME_SIZE, "%.10s", found);
    return bot;
}

static const char *ctl_about(const char *before, const char *name, const char *after)
{
    char command[128];
    snprintf(command, sizeof command, "%s %s %s", before, name, after);
    return ctl_do(command);
}

TEST(nameless_bots_leave_no_name_but_the_history_has_their_edits)
{
    TestServer server = test_server_start(NULL);
    char name[PLAYER_NAME_SIZE];
    Process *bot = join_nameless(&server, NULL, name);
    bot_do(bot, "set 0 2000 0 brick");
    bot_do(bot, "set 1 2000 0 brick");
    bot_do(bot, "say /undo");
    ck_assert_int_eq(process_finish(bot, 0), 0);
    Process *swarm =
        process_start(ARGS(PROGRAM("farfield-bot"), server.address, "--quality=low", "--reach=128"),
                      ARGS("--count=3", "--seconds=0.3"));
    ck_assert_int_eq(process_finish(swarm, 0), 0);

    // Whoever takes the name later is somebody else.
    bot = bot_join(&server, name, NULL);
    bot_is_refused(bot, "say /undo", "nothing");
    process_finish(bot, 0);
    test_server_stop(&server);
    ck_assert_int_eq(saved_names(), 1);
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH, "--edit=1"), name);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--player", name), "1 voxel");
}

TEST(a_nameless_bot_that_can_come_back_is_remembered)
{
    TestServer server = test_server_start(NULL);
    char name[PLAYER_NAME_SIZE];
    process_finish(join_nameless(&server, ARGS("--identity=bot.key"), name), 0);
    process_finish(join_nameless(&server, ARGS("--reconnect=1"), name), 0);
    test_server_stop(&server);
    ck_assert_int_eq(saved_names(), 2);
}

TEST(a_guest_has_the_default_role_and_its_name_while_it_is_here_and_can_be_banned)
{
    TestServer server = test_server_start(ARGS("--set=default_role=visitor"));
    char name[PLAYER_NAME_SIZE];
    Process *bot = join_nameless(&server, NULL, name);
    bot_is_refused(bot, "say /undo", "only a builder");
    bot_cannot_join(&server, name, NULL, close_reason_text(CLOSE_NAME_TAKEN));
    ASSERT_CONTAINS(ctl_about("ban", name, ""), "by their key");
    bot_await_end(bot, "banned");

    ctl_do("ban 127.0.0.1");
    bot = process_start(ARGS(PROGRAM("farfield-bot"), server.address), NULL);
    bot_is_refused(bot, "where", "banned");
    bot_await_end(bot, "banned");
    test_server_stop(&server);
    ck_assert_int_eq(saved_names(), 0);
}

TEST(a_guest_who_is_given_a_role_is_saved_with_it)
{
    TestServer server = test_server_start(ARGS("--set=default_role=visitor"));
    char name[PLAYER_NAME_SIZE];
    Process *bot = join_nameless(&server, NULL, name);
    ctl_about("role", name, "operator");
    bot_do(bot, "set 0 2000 0 brick");
    ck_assert_int_eq(process_finish(bot, 0), 0);
    ASSERT_CONTAINS(ctl_about("role", name, ""), "operator");
    test_server_stop(&server);
    ck_assert_int_eq(saved_names(), 1);
}

static Peer *knock_as_guest(const TestServer *server, const char *name)
{
    Peer *peer = peer_connect(server->port);
    peer_send(peer, (Message){.type = MESSAGE_GUEST});
    peer_send(peer, peer_hello(name));
    return peer;
}

TEST(a_guest_cannot_borrow_a_name)
{
    TestServer server = test_server_start(NULL);
    Peer *first = knock_as_guest(&server, "mason");
    peer_await(first, MESSAGE_WELCOME);
    ctl_do("kick mason");
    Peer *second = knock_as_guest(&server, "mason");
    ck_assert_int_eq(peer_await_close(second), CLOSE_NAME_TAKEN);
    peer_destroy(first);
    peer_destroy(second);
    test_server_stop(&server);
    ck_assert_int_eq(saved_names(), 1);
}

static size_t next_offer(Peer *peer, const char *line)
{
    Vocabulary vocabulary = {.commands = peer_await(peer, MESSAGE_COMMANDS).commands};
    return completion_find(&vocabulary, line).count;
}

TEST(a_player_is_told_their_commands_on_joining_and_when_their_role_changes)
{
    TestServer server = test_server_start(ARGS("--set=default_role=visitor"));
    Peer *peer = peer_join(server.port, "mason");
    ck_assert_uint_eq(next_offer(peer, "/kic"), 0);
    ctl_do("role mason operator");
    ck_assert_uint_eq(next_offer(peer, "/kic"), 1);
    peer_destroy(peer);
    test_server_stop(&server);
}
