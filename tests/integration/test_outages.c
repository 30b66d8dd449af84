// Links that go silent, clocks that jump, and machines with more than one address.
#include "common/clock.h"
#include "proto/link.h"
#include "tests/support/admin.h"
#include "tests/support/relay.h"
#include "tests/support/shim.h"
#include "tests/support/test.h"

#include <net/if.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static Process *join_at(const char *host, uint16_t port, const char *name)
{
    TestServer server = {.port = port};
    snprintf(server.address, sizeof server.address, "%s:%u", host, port);
    return bot_join(&server, name, NULL);
}

// A cut of the path, which is up to the relay's thread so that a slow test cannot lengthen it.
typedef struct {
    double seconds;
    bool to_server, to_client;
    _Atomic double began;
    atomic_int dropped;
} Cut;

static size_t drop_while_cut(void *context, bool to_server, uint8_t *datagram, size_t size)
{
    (void)datagram;
    Cut *cut = context;
    if (clock_now() > cut->began + cut->seconds || !(to_server ? cut->to_server : cut->to_client))
        return size;
    cut->dropped++;
    return 0;
}

TEST(a_link_outlasts_a_cut_of_up_to_ten_seconds_and_no_longer_one)
{
    const double limit = LINK_DEFAULT_TIMEOUT_SECONDS;
    Cut cuts[] = {{6, true, true, -limit, 0},      {limit, true, true, -limit, 0},
                  {limit, true, false, -limit, 0}, {limit, false, true, -limit, 0},
                  {limit, true, true, -limit, 0},  {2 * limit, true, true, -2 * limit, 0}};
    enum {
        IDLE = 4,
        LOST = 5
    };
    TestServer server = test_server_start(NULL);
    Relay *relays[COUNT_OF(cuts)];
    Process *bots[COUNT_OF(cuts)];
    for (int i = 0; i <= LOST; i++) {
        relays[i] = relay_create(&(RelayDesc){.server_port = server.port,
                                              .delay = 0.015,
                                              .tamper = drop_while_cut,
                                              .context = &cuts[i]});
        bots[i] = join_at("127.0.0.1", relay_port(relays[i]), (char[]){(char)('a' + i), '\0'});
    }
    for (int i = 0; i <= LOST; i++) {
        cuts[i].began = clock_now();
        if (i != IDLE)
            process_write_line(bots[i], "set %d 2020 0 brick", i);
    }
    for (int i = 0; i < IDLE; i++)
        ASSERT_CONTAINS(process_read_line(bots[i]), "changed 1 voxel");
    bot_await_end(bots[LOST], close_reason_text(CLOSE_LOST));
    for (int i = 0; i < LOST; i++) {
        ck_assert_int_gt(cuts[i].dropped, 0);
        bot_do(bots[i], "tp 0 2025 0");
        bot_do(bots[i], "wait");
        ck_assert(bot_sees(bots[i], (VoxelPos){1, 2020, 0}, "brick"));
        ck_assert_int_eq(process_finish(bots[i], 0), 0);
    }
    for (int i = 0; i <= LOST; i++)
        relay_destroy(relays[i]);
    test_server_stop(&server);
}

static void set_clock(const char *which, const char *seconds)
{
    ck_assert(symlink(seconds, "next") == 0 && rename("next", which) == 0);
}

// A machine that wakes is one whose wall clock alone has moved on.
TEST(nobody_notices_a_step_of_either_wall_clock)
{
    shim_preload("wall_clock");
    setenv("WALL_CLOCK_STEP", "server-clock", 1);
    TestServer server = test_server_start(NULL);
    Relay *relay = relay_create(&(RelayDesc){.server_port = server.port, .delay = 0.04});
    setenv("WALL_CLOCK_STEP", "bot-clock", 1);
    Process *bot = join_at("127.0.0.1", relay_port(relay), "builder");

    const char *const steps[] = {"15", "0", "200000", "-200000"};
    int edits = 0;
    for (size_t i = 0; i < 2 * COUNT_OF(steps); i++) {
        process_write_line(bot, "set %d 2020 0 brick", edits++); // so that something is under way
        set_clock(i % 2 ? "server-clock" : "bot-clock", steps[i / 2]);
        ASSERT_CONTAINS(process_read_line(bot), "changed 1 voxel");
        bot_do(bot, "set %d 2020 0 brick", edits++);
    }
    ck_assert_int_eq(process_finish(bot, 0), 0);

    // The log's dates show that the clock did move.
    set_clock("server-clock", "-1000000000");
    ck_assert_int_eq(process_finish(join_at("127.0.0.1", server.port, "latecomer"), 0), 0);
    char line_start[16];
    struct tm then;
    strftime(line_start, sizeof line_start, "\n%Y-%m",
             gmtime_r(&(time_t){time(NULL) - 1000000000}, &then));
    process_await_log(server.process, line_start);
    relay_destroy(relay);
    test_server_stop(&server);
}

// Leaves this process with a loopback interface and no other.
static bool enter_own_network(void)
{
    if (unshare(CLONE_NEWNET) != 0 && unshare(CLONE_NEWUSER | CLONE_NEWNET) != 0)
        return false;
    struct ifreq loopback = {.ifr_name = "lo", .ifr_flags = IFF_UP};
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    bool up = ioctl(fd, SIOCSIFFLAGS, &loopback) == 0;
    close(fd);
    return up;
}

TEST(a_server_on_every_address_answers_each_caller_from_the_one_that_it_called)
{
    if (!enter_own_network()) {
        puts("skipped: calling a second address, for want of a network namespace");
        fflush(stdout);
        return;
    }
    const char *const hosts[] = {"127.0.1.1", "127.0.0.1", "127.9.9.9"};
    TestServer server = test_server_start(ARGS("--bind=0.0.0.0"));
    Process *bots[COUNT_OF(hosts)];
    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        bots[i] = join_at(hosts[i], server.port, (char[]){(char)('a' + i), '\0'});
    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        bot_do(bots[i], "set %zu 2020 0 brick", i);
    test_server_stop(&server);
    for (size_t i = 0; i < COUNT_OF(hosts); i++)
        bot_await_end(bots[i], close_reason_text(CLOSE_SHUTDOWN));
}
