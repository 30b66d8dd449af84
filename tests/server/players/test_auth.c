// The limits on joining over time, on a clock of the test's own.
#include "proto/link/local.h"
#include "server/players/auth.h"
#include "server/state/session.h"
#include "tests/support/test.h"

#include <stdio.h>

static Server server = {.config = {.max_players = 8, .max_per_address = 1}};
static CloseReason refusal;

static bool admits(uint32_t address, int number)
{
    HelloMessage hello = {.version = PROTOCOL_VERSION};
    snprintf(hello.name, sizeof hello.name, "name%d", number);
    Link link = {.address = address};
    Session session = {.link = &link};
    bool admitted = auth_admits(&server, &session, &hello, &refusal);
    if (admitted && !roster_find(&server.roster, hello.name))
        auth_count_name(&server, &session);
    return admitted;
}

TEST(one_address_cannot_claim_names_without_end)
{
    for (int number = 0; number < 20; number++)
        ck_assert(admits(1, number));
    ck_assert(!admits(1, 20) && refusal == CLOSE_TOO_FAST);

    // Neither another address nor a name that is known already has to wait.
    ck_assert(admits(2, 20));
    roster_put(&server.roster, &(PlayerRecord){.name = "name0"});
    ck_assert(admits(1, 0));

    server.now += 61;
    ck_assert(admits(1, 21));
    ck_assert(!admits(1, 22));
    roster_free(&server.roster);
    auth_close(&server);
}
