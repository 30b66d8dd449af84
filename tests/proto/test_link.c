// Real hosts on loopback, all served from the test's thread.
#include "common/clock.h"
#include "common/random.h"
#include "proto/keys.h"
#include "proto/link/local.h"
#include "tests/support/relay.h"
#include "tests/support/test.h"

#include <sys/socket.h>
#include <unistd.h>

enum {
    MAX_ENDS = 512,
};

typedef struct {
    LinkHost *host;
    KeyPair keys;
    Link *link; // the latest to open
    bool paused;
    int opened, closed, packets[CHANNEL_COUNT];
    CloseReason reason;
    Buffer received; // on the reliable channels
} End;

static End ends[MAX_ENDS];
static End *const server = &ends[0];
static int end_count;
static double skipped_seconds;

static double now(void)
{
    return clock_now() + skipped_seconds;
}

static void note_event(End *end, const LinkEvent *event)
{
    if (event->type == LINK_OPENED) {
        end->opened++;
        end->link = event->link;
    } else if (event->type == LINK_CLOSED) {
        end->closed++;
        end->reason = event->reason;
    } else {
        end->packets[event->channel]++;
        if (event->channel != CHANNEL_MOTION)
            buffer_append(&end->received, event->packet.data, event->packet.size);
    }
}

static void serve(void)
{
    LinkEvent event;
    for (End *end = ends; end < ends + end_count; end++)
        while (!end->paused && link_host_poll(end->host, now(), &event))
            note_event(end, &event);
    clock_sleep(0.002);
}

// In steps, since a host takes a long gap between polls for its own absence. ENet's time stays
// real.
static void skip_time(double seconds)
{
    const double step = 0.25;
    for (double end = now() + seconds; now() < end; serve())
        skipped_seconds += step;
}

#define SERVE_UNTIL(condition)                                         \
    for (double deadline = clock_now() + 60; !(condition); serve()) {  \
        REQUIRE(clock_now() < deadline, "never true: %s", #condition); \
    }

static uint16_t listen_for(int max_links, int max_per_address)
{
    Error error;
    key_pair_generate(&server->keys);
    LinkListenDesc desc = {"127.0.0.1", 0, server->keys, max_links, max_per_address};
    server->host = link_host_listen(&desc, &error);
    ck_assert_msg(server->host, "%s", error.message);
    end_count = 1;
    return link_host_port(server->host);
}

static End *call_with(LinkConnectDesc desc)
{
    Error error;
    End *end = &ends[end_count++];
    key_pair_generate(&end->keys);
    desc.host = "localhost";
    desc.keys = end->keys;
    end->host = link_host_connect(&desc, now(), &error);
    REQUIRE(end->host, "%s", error.message);
    return end;
}

static End *call(uint16_t port)
{
    return call_with((LinkConnectDesc){.port = port});
}

static End *join(uint16_t port)
{
    int before = server->opened;
    End *end = call(port);
    SERVE_UNTIL(end->closed || (end->opened && server->opened > before));
    ck_assert_msg(!end->closed, "%s", close_reason_text(end->reason));
    return end;
}

static void expect_close(End *end, CloseReason reason)
{
    SERVE_UNTIL(end->closed);
    ck_assert_str_eq(close_reason_text(end->reason), close_reason_text(reason));
}

static void send_text(End *end, Channel channel, const char *text)
{
    link_send(end->link, channel, (Bytes){(const uint8_t *)text, strlen(text)});
    link_host_flush(end->host);
}

static void hang_up(void)
{
    for (End *end = ends; end < ends + end_count; end++) {
        link_host_destroy(end->host, CLOSE_LEFT);
        ARRAY_FREE(&end->received);
    }
}

TEST(a_client_joins_by_name_and_each_side_learns_the_others_key)
{
    End *client = join(listen_for(4, 4));
    ck_assert(public_key_equal(link_peer_key(client->link), &server->keys.public_key));
    ck_assert(public_key_equal(link_peer_key(server->link), &client->keys.public_key));
    link_close(client->link, CLOSE_LEFT);
    expect_close(server, CLOSE_LEFT);
    SERVE_UNTIL(link_host_idle(server->host));
    hang_up();
}

TEST(everything_sent_before_a_close_arrives_in_order_over_a_bad_link_and_none_of_it_in_clear)
{
    RelayDesc desc = relay_bad_link(listen_for(4, 4), 1);
    desc.delay = 0.005;
    desc.bytes_per_second = 0;
    desc.capture = true;
    Relay *relay = relay_create(&desc);
    End *client = join(relay_port(relay));
    Buffer sent = {0};
    while (sent.count < LINK_MAX_TO_CLIENT)
        buffer_printf(&sent, "plain words %zu", sent.count);
    link_send(server->link, CHANNEL_TERRAIN, (Bytes){sent.items, LINK_MAX_TO_CLIENT});
    SERVE_UNTIL(link_queued(server->link) == 0);
    for (size_t at = LINK_MAX_TO_CLIENT; at < sent.count; at++)
        link_send(server->link, CHANNEL_TERRAIN, (Bytes){sent.items + at, 1});
    link_close(server->link, CLOSE_KICKED);

    expect_close(client, CLOSE_KICKED);
    ck_assert(bytes_equal(buffer_bytes(&client->received), buffer_bytes(&sent)));
    ck_assert_uint_gt(relay_stats(relay).bytes, sent.count);
    ck_assert(!relay_saw(relay, "plain words"));
    ARRAY_FREE(&sent);
    relay_destroy(relay);
    hang_up();
}

static bool distrust(void *seen, const PublicKey *key)
{
    *(PublicKey *)seen = *key;
    return false;
}

TEST(a_client_that_distrusts_the_server_never_shows_its_own_key)
{
    PublicKey seen;
    End *client =
        call_with((LinkConnectDesc){.port = listen_for(4, 4), .trust = distrust, .context = &seen});
    expect_close(client, CLOSE_UNTRUSTED);
    SERVE_UNTIL(link_host_idle(server->host));
    ck_assert(public_key_equal(&seen, &server->keys.public_key));
    ck_assert_int_eq(server->opened + server->closed + client->opened, 0);
    hang_up();
}

// Flips the last byte of the next datagram to the server that is large enough to be ours.
static size_t alter_once(void *armed, bool to_server, uint8_t *datagram, size_t size)
{
    if (to_server && size > 100 && atomic_exchange((atomic_bool *)armed, false))
        datagram[size - 1] ^= 1;
    return size;
}

static size_t lose_once(void *armed, bool to_server, uint8_t *datagram, size_t size)
{
    (void)datagram;
    return to_server && size > 100 && atomic_exchange((atomic_bool *)armed, false) ? 0 : size;
}

TEST(an_altered_datagram_loses_a_movement_but_ends_a_link_if_it_was_reliable)
{
    atomic_bool armed = false;
    Relay *relay = relay_create(
        &(RelayDesc){.server_port = listen_for(4, 4), .tamper = alter_once, .context = &armed});
    End *client = join(relay_port(relay));
    static const uint8_t packet[200];
    armed = true;
    link_send(client->link, CHANNEL_MOTION, (Bytes){packet, sizeof packet});
    SERVE_UNTIL(!atomic_load(&armed));
    send_text(client, CHANNEL_CONTROL, "still here");
    SERVE_UNTIL(server->packets[CHANNEL_CONTROL] == 1 && link_queued(client->link) == 0);
    ck_assert_int_eq(server->packets[CHANNEL_MOTION], 0);

    armed = true;
    link_send(client->link, CHANNEL_CONTROL, (Bytes){packet, sizeof packet});
    expect_close(client, CLOSE_BAD_MESSAGE);
    ck_assert_int_eq(server->packets[CHANNEL_CONTROL], 1);
    relay_destroy(relay);
    hang_up();
}

static void send_raw(End *end, const uint8_t *frame, size_t size)
{
    enet_peer_send(end->link->peer, CHANNEL_CONTROL,
                   enet_packet_create(frame, size, ENET_PACKET_FLAG_RELIABLE));
}

// As somebody on the path could send them: under new sequence numbers, which ENet accepts.
TEST_LOOP(a_replayed_truncated_or_oversized_packet_ends_the_link, 3)
{
    static uint8_t plain[LINK_MAX_TO_SERVER + 1], frame[sizeof plain + FRAME_OVERHEAD];
    End *client = join(listen_for(4, 4));
    size_t size = LINK_MAX_TO_SERVER;
    frame_seal(&client->link->sending, CHANNEL_CONTROL, (Bytes){plain, size}, frame);
    send_raw(client, frame, size + FRAME_OVERHEAD);
    if (_i > 0) {
        size += _i == 2;
        frame_seal(&client->link->sending, CHANNEL_CONTROL, (Bytes){plain, size}, frame);
    }
    send_raw(client, frame, size + FRAME_OVERHEAD - (_i == 1));
    expect_close(client, CLOSE_BAD_MESSAGE);
    ck_assert_int_eq(server->packets[CHANNEL_CONTROL], 1);
    hang_up();
}

TEST(a_burst_of_small_packets_gets_through_a_gap_that_holds_back_most_of_them)
{
    enum {
        PACKETS = 2000,
    };
    atomic_bool armed = false;
    Relay *relay = relay_create(
        &(RelayDesc){.server_port = listen_for(4, 4), .tamper = lose_once, .context = &armed});
    End *client = join(relay_port(relay));
    armed = true;
    for (int i = 0; i < PACKETS; i++)
        link_send(client->link, CHANNEL_CONTROL, (Bytes){(const uint8_t *)&i, sizeof i});
    SERVE_UNTIL(server->packets[CHANNEL_CONTROL] == PACKETS);
    ck_assert(!armed);
    relay_destroy(relay);
    hang_up();
}

TEST(stray_and_oversized_datagrams_leave_the_server_serving)
{
    uint16_t port = listen_for(4, 4);
    End *client = join(port);
    int fd = loopback_socket(port);
    Random random = {1};
    static uint8_t junk[9000];
    for (int i = 0; i < 300; i++) {
        for (size_t at = 0; at < 64; at++)
            junk[at] = (uint8_t)random_next(&random);
        send(fd, junk, i % 3 ? i % 64 : random_between(&random, 4000, sizeof junk), 0);
        if (i % 10 == 0)
            send_text(client, CHANNEL_CONTROL, "through the noise");
    }
    SERVE_UNTIL(server->packets[CHANNEL_CONTROL] == 30);
    join(port);
    ck_assert_int_eq(server->closed, 0);
    close(fd);
    hang_up();
}

TEST(callers_who_never_answer_do_not_keep_a_player_out_and_are_forgotten)
{
    uint16_t port = listen_for(2, 1000);
    for (int i = 0; i < 200; i++)
        call(port)->paused = true;
    End *client = join(port);
    link_close(client->link, CLOSE_LEFT);
    expect_close(server, CLOSE_LEFT);
    SERVE_UNTIL(link_host_idle(server->host));
    hang_up();
}

// It has connected, and does not finish the handshake.
static End *stall(uint16_t port)
{
    End *end = call(port);
    const Link *link = end->host->enet->peers[0].data;
    SERVE_UNTIL(link->state == LINK_SHAKING);
    end->paused = true;
    SERVE_UNTIL(server->host->link_count == 1);
    return end;
}

TEST(a_stalled_handshake_gives_way_to_a_player)
{
    uint16_t port = listen_for(1, 4);
    End *stalled = stall(port);
    skip_time(1.5);
    join(port);
    stalled->paused = false;
    expect_close(stalled, CLOSE_TOO_SLOW);
    hang_up();
}

TEST(a_stalled_handshake_runs_out_of_time)
{
    End *stalled = stall(listen_for(4, 4));
    skip_time(11);
    ck_assert(link_host_idle(server->host));
    stalled->paused = false;
    expect_close(stalled, CLOSE_TOO_SLOW);
    ck_assert_int_eq(server->opened + server->closed, 0);
    hang_up();
}

TEST_LOOP(a_caller_over_a_limit_hears_which, 2)
{
    uint16_t port = _i ? listen_for(1, 4) : listen_for(4, 1);
    join(port);
    expect_close(call(port), _i ? CLOSE_FULL : CLOSE_TOO_MANY);
    hang_up();
}

TEST_LOOP(a_caller_with_another_version_or_too_few_channels_is_told_so, 2)
{
    ENetAddress address = {htonl(INADDR_LOOPBACK), listen_for(4, 4)};
    ENetHost *other = enet_host_create(NULL, 1, CHANNEL_COUNT, 0, 0);
    enet_host_connect(other, &address, CHANNEL_COUNT - _i, LINK_VERSION_WORD + !_i);
    ENetEvent event;
    SERVE_UNTIL(enet_host_service(other, &event, 0) > 0 &&
                event.type == ENET_EVENT_TYPE_DISCONNECT);
    ck_assert_uint_eq(event.data, CLOSE_WRONG_VERSION);
    enet_host_destroy(other);
    hang_up();
}

TEST(an_unanswered_call_ends_after_five_seconds)
{
    int silent = loopback_socket(0);
    End *client = call(loopback_port(silent));
    skip_time(5.2);
    serve();
    ck_assert_int_eq(client->closed, 1);
    expect_close(client, CLOSE_NO_ANSWER);
    close(silent);
    hang_up();
}

TEST_LOOP(a_dead_peer_is_noticed_soon_after_the_timeout, 2)
{
    double timeout = _i ? 60 : LINK_DEFAULT_TIMEOUT_SECONDS;
    join(listen_for(4, 4))->paused = true;
    if (_i)
        link_host_set_timeout(server->host, timeout);
    skip_time(timeout);
    ck_assert_int_eq(server->closed, 0);
    skip_time(2.5);
    ck_assert_int_eq(server->closed, 1);
    expect_close(server, CLOSE_LOST);
    hang_up();
}

static void expect_word(End *from, End *to)
{
    int before = to->packets[CHANNEL_CONTROL];
    send_text(from, CHANNEL_CONTROL, "still here");
    SERVE_UNTIL(to->packets[CHANNEL_CONTROL] > before || from->closed || to->closed);
    ck_assert_int_eq(from->closed + to->closed, 0);
}

TEST(without_a_timeout_a_peer_may_be_away_for_minutes_and_costs_one_ping)
{
    End *client = join(listen_for(4, 4));
    link_host_set_timeout(server->host, 0);
    client->paused = true;
    send_text(server, CHANNEL_CONTROL, "are you there?");
    ENetList *unacknowledged = &server->link->peer->sentReliableCommands;
    size_t before = enet_list_size(unacknowledged);
    skip_time(120);
    // ENet may add a notice of its bandwidth, once.
    ck_assert_uint_le(enet_list_size(unacknowledged), before + 2);
    client->paused = false;
    expect_word(client, server);
    hang_up();
}

TEST(a_day_in_which_neither_end_ran_is_held_against_neither)
{
    End *client = join(listen_for(4, 4));
    skip_time(0.5);
    skipped_seconds += 86400;
    expect_word(client, server);
    expect_word(server, client);
    hang_up();
}

TEST(five_hundred_clients_join_from_one_address_when_it_is_allowed)
{
    uint16_t port = listen_for(500, 500);
    for (int i = 0; i < 500; i++)
        call(port);
    SERVE_UNTIL(server->opened == 500);
    hang_up();
}
