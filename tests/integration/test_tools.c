// The building tools and claims, through the real server and real bots.
#include "tests/support/admin.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

static void select_box(Process *bot, int x0, int z0, int x1, int z1)
{
    bot_do(bot, "say //pos1 %d %d %d", x0, SKY, z0);
    bot_do(bot, "say //pos2 %d %d %d", x1, SKY, z1);
}

static void assert_sees(Process *bot, int x, int z, const char *material)
{
    ck_assert_msg(bot_sees(bot, (VoxelPos){x, SKY, z}, material), "no %s at %d,%d", material, x, z);
}

// Joins, and is put in the sky at the origin.
static Process *join_in_the_sky(const TestServer *server, const char *name)
{
    char command[64];
    Process *bot = bot_join(server, name, NULL);
    snprintf(command, sizeof command, "tp %s 0.5 %d 0.5", name, SKY);
    ctl_do(command);
    while (bot_where(bot).y != SKY)
        bot_do(bot, "sleep 0.01");
    bot_do(bot, "wait");
    return bot;
}

TEST_LOOP(a_copy_is_turned_about_the_player_and_pasted_from_them_or_at_a_place, 2)
{
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on"));
    Process *bot = join_in_the_sky(&server, "builder");
    if (_i)
        bot_do(bot, "turn");
    bot_is_refused(bot, "say //paste", "the clipboard is empty");
    bot_is_refused(bot, "say //set stone", "select a box first");
    select_box(bot, 0, -5, 1, -3);
    ASSERT_CONTAINS(bot_do(bot, "say //set brick"), "changed 6 voxels");
    bot_do(bot, "set 0 %d -5 gold", SKY);
    ASSERT_CONTAINS(bot_do(bot, "say //cut"), "2 x 1 x 3");
    assert_sees(bot, 0, -5, "air");

    bot_do(bot, "say //rotate 90");
    bot_do(bot, "say //paste");
    assert_sees(bot, 5, 0, "gold");
    assert_sees(bot, 3, 1, "brick");
    bot_do(bot, "say //flip east");
    bot_do(bot, "say /paste 20 %d 20", SKY);
    assert_sees(bot, 20, 20, "gold");
    assert_sees(bot, 22, 21, "brick");

    bot_do(bot, "say //undo");
    assert_sees(bot, 20, 20, "air");
    bot_do(bot, "say //redo");
    assert_sees(bot, 20, 20, "gold");
    bot_is_refused(bot, "say //redo", "nothing to redo");
    ASSERT_CONTAINS(bot_do(bot, "say /blame 20 %d 20", SKY), "placed by builder");
    ASSERT_CONTAINS(bot_do(bot, "say /blame 9 %d 9", SKY), "part of the land");
    bot_is_refused(bot, "say //rotate 45", "a multiple of 90");
    bot_is_refused(bot, "say //paste 1048575 0 0", "outside the world");
    process_finish(bot, 0);
    test_server_stop(&server);
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH), "paste");
}

TEST(the_selection_is_nudged_and_aimed_and_the_console_has_its_own)
{
    TestServer server = test_server_start(NULL);
    Process *bot = join_in_the_sky(&server, "builder");
    ctl_do("pos1 -1,2017,-9");
    ctl_do("pos2 1 2017 -9");
    ctl_do("set 50%gold,50%brick");
    ctl_refuses("sphere gold 3", "the console stands nowhere");
    bot_do(bot, "look 0 0");
    ASSERT_CONTAINS(bot_do(bot, "say /blame"), "at 0,2017,-9 was placed by (console)");
    bot_do(bot, "say //hpos1");
    ASSERT_CONTAINS(bot_do(bot, "say //pos2"), "1 x 2 x 10, 20 voxels");
    ASSERT_CONTAINS(bot_do(bot, "say //nudge 2 right"), "from 2,2016,-9 to 2,2017,0");
    ASSERT_CONTAINS(bot_do(bot, "say //expand up 3"), "1 x 5 x 10");
    ASSERT_CONTAINS(bot_do(bot, "say //contract 4"), "from 2,2016,-9 to 2,2020,-4");
    bot_is_refused(bot, "say //contract 1 e", "leave nothing");
    bot_is_refused(bot, "say //move 1 sideways", "not a direction");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(by_default_tools_let_a_builder_do_no_more_than_hands_do)
{
    TestServer server =
        test_server_start(ARGS("--set=default_role=builder", "--set=edit_rate=0.8"));
    Process *bot = join_in_the_sky(&server, "builder");
    bot_is_refused(bot, "say //pos1 0 2016 30", "your reach is 10 m");
    select_box(bot, 1, 1, 5, 1);
    bot_is_refused(bot, "say //set brick", "take 4 at most");
    bot_is_refused(bot, "say //copy", "take 4 at most");
    select_box(bot, 1, 1, 4, 1);
    bot_is_refused(bot, "say //move 20 east", "too far away");
    bot_is_refused(bot, "say /flood", "voxels that you may fill");
    bot_do(bot, "say //set brick");
    bot_is_refused(bot, "say //set gold", "too fast");
    bot_is_refused(bot, "fill 1 2016 2 4 2016 2 gold", "too fast");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_builder_in_debt_for_a_large_use_can_undo_it_and_cannot_leave_the_debt_behind)
{
    TestServer server = test_server_start(
        ARGS("--set=default_role=builder", "--set=tool_volume=1000", "--set=tool_rate=0.1"));
    Process *bot = join_in_the_sky(&server, "builder");
    bot_do(bot, "say //sphere gold 3 0 %d 5", SKY);
    process_finish(bot, 0);
    bot = bot_join(&server, "builder", NULL);
    bot_is_refused(bot, "say //sphere brick 1", "too fast");
    ASSERT_CONTAINS(bot_do(bot, "say //undo"), "undid 179 voxels");
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(an_operator_can_give_builders_larger_tools_and_bounds_the_clipboards)
{
    TestServer server =
        test_server_start(ARGS("--set=default_role=builder", "--set=tool_volume=1000000",
                               "--set=tool_reach=2000", "--set=clipboard_mb=1"));
    Process *first = join_in_the_sky(&server, "first"),
            *second = join_in_the_sky(&server, "second");
    select_box(first, 0, 0, 799, 799);
    select_box(second, 0, 0, 799, 799);
    bot_do(first, "say //copy");
    bot_do(first, "say //copy");
    bot_is_refused(second, "say //copy", "the clipboard has room for 408576");
    process_finish(first, 0);
    while (!json_ok(bot_try(second, "say //copy")))
        bot_do(second, "sleep 0.2");
    ASSERT_CONTAINS(bot_do(second, "say //walls brick"), "changed 3196 voxels");
    bot_is_refused(second, "fill 0 2016 50 0 2016 50 gold", "your reach is 10 m");
    process_finish(second, 0);
    test_server_stop(&server);
}

TEST(a_claim_keeps_out_every_edit_but_those_of_the_trusted_and_outlasts_the_server)
{
    const char *const *settings =
        ARGS("--set=default_role=builder", "--set=claim_area=30", "--set=edit_rate=1000");
    TestServer server = test_server_start(settings);
    Process *owner = join_in_the_sky(&server, "owner"), *other = join_in_the_sky(&server, "other");
    bot_do(other, "set 2 %d 2 gold", SKY);
    bot_is_refused(owner, "say /claim 3", "30 are left of your quota");
    select_box(owner, 1, 1, 5, 5);
    ASSERT_CONTAINS(bot_do(owner, "say /claim"), "claim 1: owner, x 1 to 5, z 1 to 5");
    bot_is_refused(other, "say /claim 1", "overlaps claim 1");
    bot_is_refused(other, "say /unclaim 1", "is owner's");
    process_finish(owner, 0);
    process_finish(other, 0);
    test_server_stop(&server);
    SAVE_TOOL_EXITS(0, "salvage", SAVE_PATH, "copy.db");
    ck_assert_int_eq(sql_number("copy.db", "SELECT count(*) FROM claims WHERE owner = 'owner'"), 1);

    server = test_server_start(settings);
    owner = bot_join(&server, "owner", NULL);
    other = bot_join(&server, "other", NULL);
    bot_is_refused(other, "set 1 2020 1 gold", "owner has claimed");
    bot_is_refused(other, "say /undo", "owner has claimed");
    bot_is_refused(other, "say //sphere gold 2", "owner has claimed");
    bot_do(other, "say //sphere gold 1 -1 2016 -1");
    bot_is_refused(owner, "say /trust stranger", "nobody called");
    bot_do(owner, "say /trust OTHER");
    bot_do(other, "set 1 2020 1 gold");
    bot_do(owner, "say /untrust other");
    bot_is_refused(other, "set 1 2021 1 gold", "owner has claimed");
    ASSERT_CONTAINS(ctl_do("claims"), "claim 1: owner");
    ctl_do("unclaim 1");
    bot_do(other, "set 1 2021 1 gold");

    bot_do(owner, "say /claim 1");
    ctl_do("release owner");
    ASSERT_CONTAINS(ctl_do("claims"), "no claims");
    process_finish(owner, 0);
    process_finish(other, 0);
    test_server_stop(&server);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM claims"), 0);
}
