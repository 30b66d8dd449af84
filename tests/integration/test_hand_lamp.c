#include "client/core/client.h"
#include "common/clock.h"
#include "proto/keys.h"
#include "tests/support/peer.h"
#include "tests/support/process.h"
#include "tests/support/test.h"

#include <poll.h>

static Client *join(const TestServer *server, const char *name)
{
    Error error;
    ClientDesc desc = {
        .host = "127.0.0.1", .port = server->port, .name = name, .view = view_doubling(1, 2, 64)};
    key_pair_generate(&desc.keys);
    Client *client = client_create(&desc, clock_now(), &error);
    ck_assert_msg(client, "%s", error.message);
    return client;
}

static void await_lamp(Client *bearer, Client *watcher, bool on)
{
    for (;;) {
        size_t count;
        client_update(bearer, clock_now());
        client_update(watcher, clock_now());
        const Figure *figures = client_figures(watcher, clock_now(), &count);
        for (size_t i = 0; i < count; i++)
            if (strcmp(figures[i].name, "bearer") == 0 && figures[i].hand_lamp == on)
                return;
        poll(&(struct pollfd){client_fd(watcher), POLLIN, 0}, 1, 10);
    }
}

TEST(others_see_a_hand_lamp_go_on_and_off_and_so_do_those_who_come_later)
{
    TestServer server = test_server_start(NULL);
    Client *bearer = join(&server, "bearer"), *early = join(&server, "early");
    client_switch_hand_lamp(bearer, true); // before it is welcomed, as after a lost link
    await_lamp(bearer, early, true);
    Client *late = join(&server, "late");
    await_lamp(bearer, late, true);
    client_switch_hand_lamp(bearer, false);
    await_lamp(bearer, early, false);
    client_destroy(bearer);
    client_destroy(early);
    client_destroy(late);
    test_server_stop(&server);
}

TEST(a_lamp_that_is_switched_fast_is_not_passed_on_as_fast)
{
    TestServer server = test_server_start(NULL);
    Peer *bearer = peer_join(server.port, "bearer"), *watcher = peer_join(server.port, "watcher");
    Buffer packet = {0};
    for (int i = 0; i <= 100; i++)
        message_write(&packet, &(Message){MESSAGE_HAND_LAMP, .hand_lamp = {.on = i % 2 == 0}});
    peer_send_bytes(bearer, buffer_bytes(&packet));
    peer_serve(bearer);
    ck_assert(peer_await(watcher, MESSAGE_LAMP_BEARER).hand_lamp.on);
    // Had they all been passed on, the next would be one of them.
    peer_send(watcher, (Message){MESSAGE_HAND_LAMP, .hand_lamp = {.on = true}});
    ck_assert(peer_await(watcher, MESSAGE_LAMP_BEARER).hand_lamp.on);
    ARRAY_FREE(&packet);
    peer_destroy(bearer);
    peer_destroy(watcher);
    test_server_stop(&server);
}
