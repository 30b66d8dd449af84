// Each side against another that does not keep the rules.
#include "common/clock.h"
#include "proto/codec.h"
#include "tests/support/admin.h"
#include "tests/support/peer.h"
#include "tests/support/test.h"

#define RAW(text) ((Bytes){(const uint8_t *)(text), sizeof(text) - 1})

static void assert_still_serving(TestServer *server)
{
    Process *bot = bot_start(server->address, "builder", NULL);
    ck_assert_double_eq(json_number(bot_do(bot, "wait"), "holes"), 0);
    ck_assert_int_eq(process_finish(bot, 0), 0);
}

TEST(a_client_that_breaks_the_protocol_is_put_out)
{
    const Bytes packets[] = {
        RAW("\x05\xff\xff\xff\xff"),                 // longer than its packet
        RAW("\x05\x04\0\0\0\1\0\0\0"),               // an edit cut short
        RAW("\x06\x08\0\0\0\1\0\0\0\x02\0a\0"),      // text with a NUL
        RAW("\x48\x04\0\0\0\1\0\0\0"),               // a message of the server's
        RAW("\x03\x0a\0\0\0\1\0\0\0\0\0\0\0\x01\0"), // part of a step
        RAW("\x02\x05\0\0\0\0\0\0\0\xff"),           // a view of 255 levels
    };
    TestServer server = test_server_start(NULL);
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        char name[PLAYER_NAME_SIZE];
        snprintf(name, sizeof name, "rogue%zu", i);
        Peer *rogue = peer_join(server.port, name);
        peer_send_bytes(rogue, packets[i]);
        ck_assert_int_eq(peer_await_close(rogue), CLOSE_BAD_MESSAGE);
        peer_destroy(rogue);
    }
    Peer *early = peer_connect(server.port);
    peer_send(early, (Message){MESSAGE_EDIT, .edit = {.material = MATERIAL_BRICK}});
    ck_assert_int_eq(peer_await_close(early), CLOSE_BAD_MESSAGE);
    peer_destroy(early);
    assert_still_serving(&server);
    test_server_stop(&server);
}

TEST(a_crowd_that_never_says_hello_is_cleared_away)
{
    TestServer server = test_server_start(ARGS("--set=max_players=1", "--set=max_per_address=99"));
    Peer *silent[40];
    for (size_t i = 0; i < COUNT_OF(silent); i++)
        silent[i] = peer_connect(server.port);
    ck_assert_int_eq(peer_await_close(silent[0]), CLOSE_TOO_SLOW);
    assert_still_serving(&server);
    for (size_t i = 0; i < COUNT_OF(silent); i++)
        peer_destroy(silent[i]);
    test_server_stop(&server);
}

TEST(a_player_who_leaves_is_announced_whatever_reason_they_give)
{
    TestServer server = test_server_start(NULL);
    Process *viewer = bot_join(&server, "viewer", NULL);
    Peer *rogue = peer_join(server.port, "rogue");
    link_close(rogue->link, CLOSE_SHUTDOWN);
    peer_await_close(rogue);
    bot_await_line(viewer, "rogue left");
    peer_destroy(rogue);
    process_finish(viewer, 0);
    test_server_stop(&server);
}

TEST(unknown_messages_are_skipped_but_a_flood_of_them_is_not_borne)
{
    static const uint8_t empty_messages[LINK_MAX_TO_SERVER / 5 * 5];
    TestServer server = test_server_start(ARGS("--set=default_role=builder"));
    Peer *peer = peer_join(server.port, "flooder");
    peer_send_bytes(peer, (Bytes){empty_messages, sizeof empty_messages});
    peer_send(peer, (Message){MESSAGE_SAY, .say = {1, "still here"}});
    ck_assert(peer_await(peer, MESSAGE_RESULT).result.ok);
    for (int i = 0; i < 40; i++)
        peer_send_bytes(peer, (Bytes){empty_messages, sizeof empty_messages});
    ck_assert_int_eq(peer_await_close(peer), CLOSE_TOO_FAST);
    peer_destroy(peer);
    test_server_stop(&server);
}

TEST(a_client_that_asks_and_never_reads_is_dropped_at_a_fixed_backlog)
{
    TestServer server = test_server_start(NULL);
    Peer *deaf = peer_join(server.port, "deaf");
    Buffer packet = {0};
    while (packet.count < LINK_MAX_TO_SERVER - 64)
        message_write(&packet, &(Message){MESSAGE_SAY, .say = {1, "/help"}});
    // The answers come to twice the backlog that is borne.
    for (int i = 0; i < 72; i++) {
        peer_send_bytes(deaf, buffer_bytes(&packet));
        if (i % 8 == 7)
            ctl_do("who"); // lets the server empty its socket: this peer repeats no lost packet
    }
    process_await_log(server.process, "deaf left: the connection is too slow");
    assert_still_serving(&server);
    ARRAY_FREE(&packet);
    peer_destroy(deaf);
    test_server_stop(&server);
}

static double chunks_being_built(void)
{
    const char *status = ctl_do("status"), *at = strstr(status, " being built");
    ck_assert_msg(at, "%s", status);
    while (at[-1] != ' ')
        at--;
    return strtod(at, NULL);
}

TEST(stalled_and_teleporting_clients_neither_starve_a_player_nor_pile_up_work)
{
    TestServer server = test_server_start(NULL);
    Peer *stalled = peer_join(server.port, "stalled");
    Peer *jumper = peer_join(server.port, "jumper");
    Message wish = {MESSAGE_WISH, .view = view_doubling(6, 16, VIEW_MAX_REACH)};
    peer_send(stalled, wish);
    peer_send(jumper, wish);

    Process *bot = bot_start(server.address, "builder", NULL);
    process_write_line(bot, "wait\nset 0 2020 0 brick\nsay done");
    for (uint32_t jumps = 0; !strstr(process_log(server.process), "<builder> done");) {
        for (int i = 0; i < 20; i++, jumps++) {
            Point place = {jumps * 7919 % 1000000, 100, jumps * 104729 % 500000};
            peer_send(jumper, (Message){MESSAGE_TELEPORT,
                                        .teleport = {.request = jumps, .position = place}});
        }
        peer_serve(jumper);
        ck_assert(!jumper->closed);
        ck_assert_double_le(chunks_being_built(), 8192);
        clock_sleep(0.02);
    }
    ck_assert_double_eq(json_number(process_read_line(bot), "holes"), 0);
    ck_assert_int_eq(process_finish(bot, 0), 0);
    peer_destroy(jumper);
    peer_destroy(stalled);
    test_server_stop(&server);
}

TEST(a_bandwidth_cap_holds_for_one_client_and_for_all)
{
    static const char *const caps[] = {"--set=client_kbps=400", "--set=total_kbps=400"};
    for (size_t i = 0; i < COUNT_OF(caps); i++) {
        TestServer server = test_server_start(ARGS(caps[i]));
        double start = clock_now();
        Process *bot = bot_start(server.address, i ? "first" : "second", ARGS("--quality=high"));
        double bytes;
        while ((bytes = json_number(bot_do(bot, "stats"), "bytes")) < 50e3)
            bot_do(bot, "sleep 0.05");
        // With a fifth more for headers and repeats, and the burst.
        ck_assert_double_le(bytes, 1.2 * 50e3 * (clock_now() - start) + 15e3);
        process_finish(bot, 0);
        test_server_stop(&server);
    }
}

typedef struct {
    Peer *peer;
    Process *bot;
} Mock;

static Mock mock_welcome_bot(void)
{
    char address[32];
    Mock mock = {.peer = peer_listen()};
    snprintf(address, sizeof address, "127.0.0.1:%u", link_host_port(mock.peer->host));
    mock.bot = bot_start(address, "viewer", NULL);
    peer_await(mock.peer, MESSAGE_HELLO);
    peer_send(mock.peer, (Message){MESSAGE_WELCOME, .welcome = {PROTOCOL_VERSION, 1, {0, 0, 0}}});
    bot_do(mock.bot, "where");
    return mock;
}

static void mock_await_refusal(Mock mock)
{
    bot_await_end(mock.bot, "damaged or not understood");
    peer_destroy(mock.peer);
}

static void send_loads(Peer *peer, int32_t row, int32_t count, Bytes payload)
{
    Buffer entries = {0};
    Wire wire = wire_writer(&entries);
    ChunkPos previous = {0};
    for (int32_t x = 0; x < count; x++) {
        wire_chunk_pos(&wire, &previous, &(ChunkPos){x, 0, row, 0});
        wire_load(&wire, &(LoadEntry){.payload = payload});
    }
    peer_send(peer, (Message){MESSAGE_LOAD, .batch = {0, buffer_bytes(&entries)}});
    ARRAY_FREE(&entries);
}

TEST(a_client_leaves_a_server_that_breaks_the_protocol)
{
    const Bytes packets[] = {
        RAW("\x61\xff\xff\xff\x7f"),                         // longer than its packet
        RAW("\x61\x02\0\0\0\x0c\0"),                         // a level that there is not
        RAW("\x61\x09\0\0\0\0\x07\xfe\xff\x7f\0\0\0\0"),     // a chunk outside the world
        RAW("\x61\x0a\0\0\0\0\x08\0\0\0\0\xff\xff\xff\x7f"), // a payload of 256 MiB
        RAW("\x41\x09\0\0\0\1\0\0\xc0\x7f\0\0\0\0"),         // a speed that is no number
        RAW("\x47\x0a\0\0\0\1\0\0\0\x04\0\x1b[2J"),          // a name with an escape
        RAW("\x07\x04\0\0\0\1\0\0\0"),                       // a message of a client's
    };
    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        Mock mock = mock_welcome_bot();
        peer_send_bytes(mock.peer, packets[i]);
        mock_await_refusal(mock);
    }
}

TEST(a_servers_escapes_and_broken_chunks_do_no_harm)
{
    // A zstd frame that declares a gibibyte.
    const Bytes bomb = RAW("\x01\x28\xb5\x2f\xfd\xa0\0\0\0\x40\x03\0\x10\x02");
    Mock mock = mock_welcome_bot();
    send_loads(mock.peer, 0, 1, bomb);
    peer_send(mock.peer, (Message){MESSAGE_CHAT, .chat = {"a\rb", "\x1b]0;title\a\xff"}});
    bot_await_line(mock.bot, "<a?b> ?]0;title??");
    ck_assert(bot_sees(mock.bot, (VoxelPos){0}, "air"));
    ck_assert_int_eq(process_finish(mock.bot, 0), 0);
    peer_destroy(mock.peer);
}

TEST_LOOP(a_client_leaves_a_server_that_sends_more_than_any_view_holds, 2)
{
    static const uint8_t large[PAYLOAD_MAX_SIZE];
    Bytes payload = {large, _i ? sizeof large : 2};
    Mock mock = mock_welcome_bot();
    for (int32_t row = 0; !mock.peer->closed; row++) {
        REQUIRE(row < (_i ? 2000 : 200), "the client took %d batches", row);
        send_loads(mock.peer, row, _i ? 1 : 10000, payload);
        LinkEvent event;
        while (!mock.peer->closed && link_queued(mock.peer->link) > 0)
            if (link_host_poll(mock.peer->host, clock_now(), &event))
                mock.peer->closed = event.type == LINK_CLOSED;
            else
                clock_sleep(1e-4);
    }
    mock_await_refusal(mock);
}
