#include "client/core/known_servers.h"
#include "common/paths.h"
#include "tests/support/test.h"

static const PublicKey first = {{1}}, second = {{2}};

TEST(a_server_is_pinned_on_first_use_and_a_changed_key_is_refused_with_advice)
{
    Error error;
    ck_assert(known_servers_check("pins", "example", 1, &second, &error));
    ck_assert(known_servers_check("pins", "example", 10, &first, &error));
    ck_assert(known_servers_check("pins", "example", 10, &first, &error));
    ck_assert(!known_servers_check("pins", "EXAMPLE", 10, &second, &error));
    ASSERT_CONTAINS(error.message, "has changed");
    ASSERT_CONTAINS(error.message, "delete line 2 of pins");
    ck_assert(known_servers_check("pins", "example", 10, &first, &error));
}

TEST(a_damaged_pin_trusts_nobody_and_spoils_no_other)
{
    static const char text[] = "example:1 0100";
    Error error;
    ck_assert(file_write("pins", (Bytes){(const uint8_t *)text, strlen(text)}, 0600, &error));
    ck_assert(!known_servers_check("pins", "example", 1, &first, &error));
    ck_assert(known_servers_check("pins", "example", 2, &first, &error));
    ck_assert(!known_servers_check("pins", "example", 2, &second, &error));
}

TEST(a_key_that_cannot_be_recorded_is_not_trusted)
{
    Error error;
    ck_assert(!known_servers_check("missing/pins", "example", 1, &first, &error));
    ASSERT_CONTAINS(error.message, "missing/pins");
}
