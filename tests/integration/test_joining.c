// Who gets in, and the words that the others get.
#include "common/paths.h"
#include "tests/support/admin.h"
#include "tests/support/peer.h"
#include "tests/support/test.h"

#include <sys/stat.h>

static void come_and_go(const TestServer *server, const char *name, const char *const *more)
{
    ck_assert_int_eq(process_finish(bot_join(server, name, more), 0), 0);
}

// On the same port, so that it is the same server to a client.
static void restart(TestServer *server, const char *setting)
{
    test_server_stop(server);
    *server = test_server_start(ARGS("--port", strchr(server->address, ':') + 1, "--set", setting));
}

TEST(a_name_belongs_to_its_first_key_in_any_case_until_it_is_released)
{
    TestServer server = test_server_start(NULL);
    come_and_go(&server, "builder", NULL);
    ctl_do("role builder operator");
    restart(&server, "default_role=visitor");
    bot_cannot_join(&server, "BUILDER", NULL, "name is taken");
    Process *owner = bot_join(&server, "Builder", ARGS("--identity=builder.key"));
    ck_assert(json_text_is(bot_do(owner, "stats"), "role", "operator"));

    ctl_do("release builder");
    bot_await_end(owner, "kicked");
    Process *heir = bot_join(&server, "BUILDER", NULL);
    ck_assert(json_text_is(bot_do(heir, "stats"), "role", "visitor"));
    bot_cannot_join(&server, "builder", NULL, "name is taken");
    process_finish(heir, 0);
    test_server_stop(&server);
}

TEST(the_next_owner_of_a_name_undoes_their_own_edits_and_no_earlier_ones)
{
    TestServer server = test_server_start(NULL);
    Process *owner = bot_join(&server, "builder", NULL);
    bot_do(owner, "fill 0 2020 0 1 2020 0 brick");
    ctl_do("release builder");
    bot_await_end(owner, "kicked");
    restart(&server, "motd=");

    Process *heir = bot_join(&server, "BUILDER", NULL);
    bot_do(heir, "set 5 2020 0 gold");
    ASSERT_CONTAINS(bot_do(heir, "say /undo"), "undid 1 voxel");
    bot_is_refused(heir, "say /undo", "nothing to undo");
    process_finish(heir, 0);
    test_server_stop(&server);
}

TEST(a_full_server_says_so_but_lets_a_player_replace_their_own_connection)
{
    TestServer server = test_server_start(ARGS("--set=max_players=1"));
    Process *first = bot_join(&server, "builder", NULL);
    bot_cannot_join(&server, "viewer", NULL, "full");
    come_and_go(&server, "builder", NULL);
    bot_await_end(first, "joined again");
    test_server_stop(&server);
}

static CloseReason refusal_of(const TestServer *server, const char *password)
{
    Message hello = peer_hello("guesser");
    snprintf(hello.hello.password, sizeof hello.hello.password, "%s", password);
    Peer *guesser = peer_connect(server->port);
    peer_send(guesser, hello);
    CloseReason reason = peer_await_close(guesser);
    peer_destroy(guesser);
    return reason;
}

TEST(wrong_passwords_are_refused_and_then_even_the_right_one_must_wait)
{
    TestServer server = test_server_start(ARGS("--set=password=open sesame"));
    come_and_go(&server, "builder", ARGS("--password=open sesame"));
    bot_cannot_join(&server, "viewer", ARGS("--password=open sesame!"), "wrong password");
    int attempts = 1;
    while (refusal_of(&server, "") == CLOSE_WRONG_PASSWORD)
        attempts++;
    ck_assert(attempts >= 5 && attempts <= 8); // a slow machine earns a few more
    ck_assert_int_eq(refusal_of(&server, "open sesame"), CLOSE_TOO_FAST);
    ck_assert(!strstr(process_log(server.process), "sesame"));
    test_server_stop(&server);
}

TEST(a_ban_on_a_player_holds_for_their_key_under_any_name_and_across_a_restart)
{
    TestServer server = test_server_start(NULL);
    Process *griefer = bot_join(&server, "griefer", NULL);
    ctl_do("ban griefer flooded the town");
    bot_await_end(griefer, "banned");
    restart(&server, "motd=");
    bot_cannot_join(&server, "disguise", ARGS("--identity=griefer.key"), "banned");
    come_and_go(&server, "viewer", NULL);
    ASSERT_CONTAINS(ctl_do("ban"), "griefer flooded the town");
    ctl_do("unban GRIEFER");
    come_and_go(&server, "griefer", NULL);
    ctl_refuses("unban griefer", "no rule");
    test_server_stop(&server);
}

TEST(a_ban_on_a_network_holds_for_every_key)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_join(&server, "builder", NULL);
    ctl_do("ban 127.0.1.0/24");
    bot_do(bot, "say still here");
    ctl_do("ban 127.0.0.9/24");
    bot_await_end(bot, "banned");
    bot_cannot_join(&server, "viewer", NULL, "banned");
    ctl_do("unban 127.0.0.0/24");
    come_and_go(&server, "viewer", NULL);
    ctl_refuses("ban 127.0.0.256", "not a player's name, a key or an IPv4 address");
    test_server_stop(&server);
}

TEST(an_allowlist_admits_those_on_it_and_named_operators)
{
    TestServer server = test_server_start(ARGS("--set=allowlist=on"));
    bot_cannot_join(&server, "builder", NULL, "allowlist");
    ctl_do("allow Builder");
    ctl_do("allow keeper");
    Process *builder = bot_join(&server, "builder", NULL);
    come_and_go(&server, "keeper", NULL);
    ctl_do("role keeper operator");
    ctl_do("disallow keeper");
    ctl_do("disallow builder");
    bot_await_end(builder, "allowlist");
    come_and_go(&server, "keeper", NULL);
    test_server_stop(&server);
}

TEST(rules_written_by_hand_are_kept_and_a_bad_one_is_named)
{
    TestServer server = test_server_start(NULL);
    write_text_file("world.db.access", "# reserved\r\nBAN  admin  not yours\r\n");
    ctl_do("reload");
    bot_cannot_join(&server, "Admin", NULL, "banned");
    ctl_do("allow viewer");
    Buffer file = {0};
    ck_assert(file_read("world.db.access", KIB, &file, &(Error){0}));
    ck_assert_str_eq((char *)file.items, "# reserved\nBAN  admin  not yours\nallow viewer\n");
    ARRAY_FREE(&file);

    write_text_file("world.db.access", "\nbam admin\n");
    ctl_refuses("reload", "world.db.access:2");
    ctl_refuses("ban viewer", "world.db.access:2");
    bot_cannot_join(&server, "Admin", NULL, "banned");
    test_server_stop(&server);
}

TEST(one_address_gets_no_more_connections_than_its_share)
{
    TestServer server = test_server_start(ARGS("--set=max_per_address=1"));
    Process *bot = bot_join(&server, "builder", NULL);
    bot_cannot_join(&server, "viewer", NULL, "too many connections");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_client_refuses_a_server_whose_key_has_changed_before_it_sends_its_password)
{
    TestServer server = test_server_start(NULL);
    struct stat status;
    ck_assert(stat("world.db.key", &status) == 0 && (status.st_mode & ACCESSPERMS) == 0600);
    come_and_go(&server, "builder", NULL);
    ck_assert_int_eq(remove("world.db.key"), 0);
    restart(&server, "password=other");
    bot_cannot_join(&server, "builder", ARGS("--password=secret"), "delete line 1 of");
    ck_assert(!strstr(process_log(server.process), "'builder'"));
    test_server_stop(&server);
}

TEST(a_hello_with_an_old_version_or_a_bad_name_is_refused_and_a_newer_version_is_served)
{
    TestServer server = test_server_start(NULL);
    Peer *peers[3];
    Message hellos[] = {peer_hello("older"), peer_hello("\x1b[2J\n"), peer_hello("newer")};
    hellos[0].hello.version = PROTOCOL_OLDEST - 1;
    hellos[2].hello.version++;
    for (size_t i = 0; i < COUNT_OF(peers); i++)
        peer_send(peers[i] = peer_connect(server.port), hellos[i]);
    ck_assert_int_eq(peer_await_close(peers[0]), CLOSE_WRONG_VERSION);
    ck_assert_int_eq(peer_await_close(peers[1]), CLOSE_BAD_NAME);
    ck_assert_int_eq(peer_await(peers[2], MESSAGE_WELCOME).welcome.version, PROTOCOL_VERSION);
    ck_assert(!strchr(process_log(server.process), '\x1b'));
    for (size_t i = 0; i < COUNT_OF(peers); i++)
        peer_destroy(peers[i]);
    test_server_stop(&server);
}
