// The real server and the real bot: edits, as their author and others see them.
#include "tests/support/bot.h"
#include "tests/support/test.h"

// It asks the server for nothing, so the change has to come by itself.
static void await_sight(Process *bot, VoxelPos voxel, const char *material)
{
    while (!bot_sees(bot, voxel, material))
        bot_do(bot, "sleep 0.01");
}

TEST(a_still_viewer_8_km_away_sees_a_tower_rise_and_fall)
{
    TestServer server = test_server_start(NULL);
    Process *builder = bot_start(server.address, "builder", NULL);
    Process *viewer = bot_start(server.address, "viewer", ARGS("--quality=medium"));
    char before[32];
    char after[32];
    bot_do(viewer, "tp 8000 100 0");
    bot_do(viewer, "wait");
    json_text(bot_do(viewer, "digest"), "digest", before, sizeof before);
    VoxelPos middle = {1, 1900, 1};
    ck_assert(bot_sees(viewer, middle, "air"));

    bot_do(builder, "fill 0 1800 0 2 2047 2 brick");
    await_sight(viewer, middle, "brick");
    ck_assert_double_ge(json_number(bot_do(viewer, "ground 1 1"), "level"), 4);
    bot_do(builder, "fill 0 1800 0 2 2047 2 air");
    await_sight(viewer, middle, "air");
    bot_do(viewer, "wait");
    json_text(bot_do(viewer, "digest"), "digest", after, sizeof after);
    ck_assert_str_eq(before, after);
    process_finish(viewer, 0);
    process_finish(builder, 0);
    test_server_stop(&server);
}

static VoxelPos corner_voxel(int i)
{
    int32_t reach = i < 8 ? 0 : 31; // the origin's eight voxels, then their chunks' far corners
    return (VoxelPos){i & 1 ? -1 - reach : reach, i & 2 ? -1 - reach : reach,
                      i & 4 ? -1 - reach : reach};
}

TEST(edits_in_all_octants_and_at_chunk_corners_reach_others_and_outlast_the_server)
{
    TestServer server = test_server_start(NULL);
    Process *builder = bot_start(server.address, "builder", ARGS("--identity=builder.key"));
    Process *viewer = bot_start(server.address, "viewer", NULL);
    bot_do(viewer, "tp 0 0 0");
    bot_do(viewer, "wait");
    for (int i = 0; i < 16; i++) {
        VoxelPos voxel = corner_voxel(i);
        bot_do(builder, "set %d %d %d gold", voxel.x, voxel.y, voxel.z);
        await_sight(viewer, voxel, "gold");
    }
    bot_do(builder, "tp -5 3 -7");
    process_finish(viewer, 0);
    process_finish(builder, 0);
    test_server_stop(&server);

    char port[32]; // the same one, so that the pinned key is put to the test too
    snprintf(port, sizeof port, "--port=%u", server.port);
    server = test_server_start(ARGS(port));
    builder = bot_start(server.address, "builder", ARGS("--identity=builder.key"));
    VoxelPos back = bot_where(builder);
    ck_assert(back.x == -5 && back.y == 3 && back.z == -7);
    bot_do(builder, "wait");
    for (int i = 0; i < 16; i++)
        ck_assert(bot_sees(builder, corner_voxel(i), "gold"));
    process_finish(builder, 0);
    test_server_stop(&server);
}

TEST(a_refused_edit_is_taken_back)
{
    TestServer server = test_server_start(ARGS("--set", "default_role=builder"));
    Process *bot = bot_start(server.address, "builder", NULL);
    bot_do(bot, "wait");
    VoxelPos high = bot_where(bot);
    high.y += 70;
    ASSERT_CONTAINS(bot_try(bot, "set %d %d %d brick", high.x, high.y, high.z), "too far");
    ck_assert(bot_sees(bot, high, "air"));
    ck_assert_int_eq(process_finish(bot, 0), 1);
    test_server_stop(&server);
}

TEST(the_server_and_the_client_agree_on_a_walk_over_new_blocks)
{
    TestServer server = test_server_start(NULL);
    Process *bot = bot_start(server.address, "walker", NULL);
    bot_do(bot, "tp 0.5 2000 0.5");
    bot_do(bot, "fill -2 1999 -2 9 1999 2 brick");
    bot_do(bot, "fill 2 2000 -2 9 2000 2 brick");
    bot_do(bot, "fill 4 2001 -2 4 2002 2 brick");
    bot_do(bot, "wait");
    const char *end = bot_do(bot, "walk 8 0 1.2");
    ck_assert(json_number(end, "x") == 3.7 && json_number(end, "y") == 2001);
    bot_do(bot, "wait");
    ck_assert_double_eq(json_number(bot_do(bot, "stats"), "corrections"), 0);
    process_finish(bot, 0);
    test_server_stop(&server);
}

TEST(a_fill_of_16_million_voxels_arrives_whole_and_others_edit_meanwhile)
{
    TestServer server = test_server_start(NULL);
    Process *filler = bot_start(server.address, "filler", NULL);
    Process *builder = bot_start(server.address, "builder", NULL);
    bot_do(filler, "tp 0 300 0");
    bot_do(builder, "where");
    process_write_line(filler, "fill -128 0 -128 127 255 127 brick");
    bot_do(builder, "set 5000 100 5000 brick");
    ck_assert(json_ok(process_read_line(filler)));
    ck_assert(bot_sees(filler, (VoxelPos){127, 200, -128}, "brick"));
    ck_assert(bot_sees(filler, (VoxelPos){0, 255, 0}, "brick"));
    ASSERT_CONTAINS(bot_try(filler, "fill 0 0 0 9999 999 9999 brick"), "the limit is");
    process_finish(filler, 0);
    process_finish(builder, 0);
    test_server_stop(&server);
}
