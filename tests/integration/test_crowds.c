// Many players at once: the queue to join, and the bounds on what each is sent of the others.
#include "common/clock.h"
#include "tests/support/admin.h"
#include "tests/support/peer.h"
#include "tests/support/test.h"

#include <signal.h>

static Message short_sighted_hello(int number, uint16_t version)
{
    char name[PLAYER_NAME_SIZE];
    snprintf(name, sizeof name, "caller%d", number);
    Message hello = peer_hello(name);
    hello.hello.version = version;
    hello.hello.view = view_doubling(1, VIEW_MIN_RING, VIEW_MIN_REACH);
    return hello;
}

static Peer *call(const TestServer *server, int number, uint16_t version)
{
    Peer *peer = peer_connect(server->port);
    peer_send(peer, short_sighted_hello(number, version));
    return peer;
}

static void await_place(Peer *peer, uint32_t place)
{
    while (peer_await(peer, MESSAGE_QUEUE).queue.place != place)
        continue;
}

// The first to come gets in, and then nobody until the gate is opened.
static TestServer start_with_gate_shut(const char *setting)
{
    write_text_file("server.ini", "join_rate = 0.001\ntimeout_seconds = 0\n");
    return test_server_start(ARGS("--config=server.ini", setting));
}

static void open_gate(void)
{
    write_text_file("server.ini", "join_rate = 100\ntimeout_seconds = 0\n");
    ctl_do("reload");
}

TEST(newcomers_wait_in_order_are_told_their_place_and_disturb_nobody)
{
    TestServer server = start_with_gate_shut("--set=max_players=5");
    Process *player = bot_join(&server, "player", NULL);
    Peer *waiting[3];
    for (int i = 0; i < 3; i++) {
        waiting[i] = call(&server, i, PROTOCOL_VERSION);
        QueueMessage queue = peer_await(waiting[i], MESSAGE_QUEUE).queue;
        ck_assert(queue.place == (uint32_t)i + 1 && queue.waiting == queue.place);
    }
    Process *last = bot_start(server.address, "last", ARGS("--reach=64"));
    process_await_log(last, "number 4 of 4 in the queue");
    ASSERT_CONTAINS(ctl_do("status"), "waiting to join: 4");
    bot_cannot_join(&server, "surplus", NULL, "full");
    bot_do(player, "set 0 2000 0 brick");

    peer_destroy(waiting[0]);
    await_place(waiting[2], 2);
    process_await_log(last, "number 3 of 3 in the queue");
    peer_send(waiting[2], (Message){MESSAGE_SAY, .say = {1, "too eager"}});
    ctl_do("ban caller1");
    open_gate();
    ck_assert_int_eq(peer_await_close(waiting[1]), CLOSE_BANNED);
    ck_assert_uint_eq(peer_await(waiting[2], MESSAGE_WELCOME).welcome.id, 2);
    bot_await_line(player, "too eager");
    bot_do(last, "wait");

    peer_destroy(waiting[1]);
    peer_destroy(waiting[2]);
    ck_assert_int_eq(process_finish(last, 0), 0);
    ck_assert_int_eq(process_finish(player, 0), 0);
    test_server_stop(&server);
}

TEST(an_operator_skips_the_queue_and_a_released_client_gets_in_before_it_would_give_up)
{
    TestServer server = start_with_gate_shut("--set=default_role=builder");
    ck_assert_int_eq(process_finish(bot_join(&server, "keeper", NULL), 0), 0);
    ctl_do("role keeper operator");
    Peer *present = call(&server, 0, PROTOCOL_VERSION);
    await_place(present, 1);
    Peer *released = call(&server, 1, 1);
    ASSERT_CONTAINS(peer_await(released, MESSAGE_NOTICE).chat.text, "number 2 in the queue");
    ck_assert_int_eq(process_finish(bot_join(&server, "keeper", NULL), 0), 0);
    peer_await(released, MESSAGE_WELCOME);
    ASSERT_CONTAINS(ctl_do("status"), "waiting to join: 1");
    peer_destroy(present);
    peer_destroy(released);
    test_server_stop(&server);
}

// So many that the server sends on a thread of its own, and asks for steps to be gathered.
TEST(among_hundreds_a_player_moves_edits_and_chats_and_a_chatterbox_cannot_shut_them_out)
{
    enum {
        IDLERS = 150,
    };
    TestServer server = test_server_start(ARGS("--set=max_per_address=999",
                                               "--set=timeout_seconds=0", "--set=chat_rate=1000",
                                               "--set=default_role=builder", "--set=max_reach=64"));
    Process *player = bot_join(&server, "player", NULL);
    Peer *idlers[IDLERS];
    for (int i = 0; i < IDLERS; i++) {
        idlers[i] = call(&server, i, i % 2 ? PROTOCOL_VERSION : 1);
        peer_await(idlers[i], MESSAGE_WELCOME);
    }
    Peer *chatterbox = idlers[IDLERS - 1];
    int pace = peer_await(chatterbox, MESSAGE_PACE).pace;
    ck_assert(pace >= 1 && pace <= 3); // by the load

    Message shout = {.type = MESSAGE_SAY};
    memset(shout.say.text, 'a', CHAT_SIZE - 1);
    ResultMessage result;
    int said = 0;
    do {
        // Several at a time, to outrun the allowance on the slowest of machines.
        for (int i = 0; i < 50; i++)
            peer_send(chatterbox, shout);
        for (int i = 0; i < 50; i++, said += result.ok)
            result = peer_await(chatterbox, MESSAGE_RESULT).result;
    } while (result.ok);
    ASSERT_CONTAINS(result.text, "the chat is crowded");
    ck_assert_int_gt(said, 100);
    bot_do(player, "say a quiet word");
    ASSERT_CONTAINS(bot_do(player, "say /who CALLER14"), "151 here: caller14, caller140,");

    VoxelPos before = bot_where(player);
    bot_do(player, "fly 0 30 0 60");
    bot_do(player, "set %d %d %d brick", before.x + 2, before.y + 30, before.z);
    ck_assert_int_eq(process_finish(player, 0), 0);
    for (int i = 0; i < IDLERS; i++)
        peer_destroy(idlers[i]);
    test_server_stop(&server);
}

static int count_figures(Bytes figures)
{
    int count = 0;
    for (Wire wire = wire_reader(figures); wire_has_more(&wire); count++)
        wire_figure(&wire, &(FigureEntry){0});
    return count;
}

static void take_digest(Process *bot, VoxelPos at, char digest[32])
{
    bot_do(bot, "tp %d %d %d", at.x, at.y, at.z);
    bot_do(bot, "wait");
    json_text(bot_do(bot, "digest"), "digest", digest, 32);
}

TEST(in_a_crowd_all_are_seen_few_are_sent_at_a_time_and_every_edit_arrives)
{
    enum {
        CROWD = 50,
    };
    TestServer server =
        test_server_start(ARGS("--set=max_per_address=99", "--set=timeout_seconds=0"));
    Process *witness = bot_join(&server, "witness", ARGS("--reach=1024"));
    VoxelPos spawn = bot_where(witness);
    Process *swarm = process_start(ARGS(PROGRAM("farfield-bot"), server.address, "--reach=64"),
                                   ARGS("--count=50", "--spread=20", "--seconds=600"));
    for (int seen = 0; seen < CROWD;) {
        bot_do(witness, "sleep 0.1");
        seen = 0;
        for (const char *at = bot_do(witness, "players"); (at = strstr(at, "\"name\"")); at++)
            seen++;
    }

    // All of them move. Only the rounds that tell of everybody in sight have more than 24.
    Peer *counter = peer_join(server.port, "counter");
    double start = clock_now();
    int crowded = 0, most = 0;
    for (int round = 0; round < 20; round++) {
        int figures = count_figures(peer_await(counter, MESSAGE_FIGURES).figures);
        crowded += figures > 24;
        most = figures > 24 ? most : MAX(most, figures);
    }
    ck_assert_double_le(crowded, 3 + (clock_now() - start) / 4);
    ck_assert_int_eq(most, 24);
    peer_destroy(counter);
    process_finish(swarm, SIGTERM);

    // The witness has followed the edits one by one. A newcomer gets the land with all of them.
    Process *newcomer = bot_join(&server, "newcomer", ARGS("--reach=1024"));
    bot_do(newcomer, "set 0 2000 0 brick"); // after all of the crowd's
    char followed[32], fresh[32];
    take_digest(witness, spawn, followed);
    take_digest(newcomer, spawn, fresh);
    ck_assert_str_eq(followed, fresh);
    ck_assert(!strstr(ctl_do("status"), "save: 1 edited chunk"));
    ck_assert_int_eq(process_finish(newcomer, 0), 0);
    ck_assert_int_eq(process_finish(witness, 0), 0);
    test_server_stop(&server);
}
