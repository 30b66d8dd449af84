// The limits on joining over time, on a clock of the test's own.
#include "common/cli.h"
#include "proto/link/local.h"
#include "server/lifetime.h"
#include "server/players/join.h"
#include "tests/support/test.h"

#include <stdio.h>

static Server *server;

// A link that has ended takes every call and sends nothing.
static bool admits(uint32_t address, int number)
{
    HelloMessage hello = {.version = PROTOCOL_VERSION, .view = view_doubling(1, 2, 64)};
    snprintf(hello.name, sizeof hello.name, "name%d", number);
    Link link = {.state = LINK_ENDED, .address = address};
    Session *session = session_open(server, &link);
    join_take_hello(server, session, &hello);
    bool admitted = session->state == SESSION_PLAYING;
    session_end(server, session, CLOSE_LEFT);
    return admitted;
}

TEST(one_address_cannot_claim_names_without_end)
{
    char *arguments[] = {"server", "--seed=1", "--port=0", "--set=max_per_address=1",
                         "--set=log_level=error"};
    Config config;
    CliSpec spec = {.program = "server", .settings = &config_table, .values = &config};
    Cli cli;
    ck_assert(cli_parse(&cli, &spec, COUNT_OF(arguments), arguments));
    server = server_open(&config, &(Error){0});
    ck_assert_ptr_nonnull(server);

    for (int number = 0; number < 20; number++)
        ck_assert(admits(1, number));
    ck_assert(!admits(1, 20) && server->refusals == 1);

    // Neither another address nor a name that is known already has to wait.
    ck_assert(admits(2, 20));
    ck_assert(admits(1, 0));

    server->now += 61;
    ck_assert(admits(1, 21));
    ck_assert(!admits(1, 22));
    ck_assert(server_close(server, &(Error){0}));
}
