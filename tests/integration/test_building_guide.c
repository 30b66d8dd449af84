// The castle of docs/building.md, built from the commands as they stand there.
#include "common/paths.h"
#include "tests/support/bot.h"
#include "tests/support/test.h"

static Process *bot;
static VoxelPos origin; // where the builder hovers

static void expect(VoxelPos offset, const char *material)
{
    VoxelPos voxel = voxel_add(origin, offset);
    ck_assert_msg(bot_sees(bot, voxel, material), "%d,%d,%d is not %s: %s", offset.x, offset.y,
                  offset.z, material, bot_try(bot, "get %d %d %d", voxel.x, voxel.y, voxel.z));
}

static void expect_on_four_sides(VoxelPos offset, const char *material)
{
    for (int side = 0; side < 4; side++, offset = (VoxelPos){-offset.z, offset.y, offset.x})
        expect(offset, material);
}

// Returns how many steps there were.
static int follow_guide(void)
{
    Buffer guide = {0};
    Error error;
    ck_assert_msg(file_read(TEST_SOURCE_DIR "/docs/building.md", MIB, &guide, &error), "%s",
                  error.message);
    ARRAY_PUSH(&guide, '\0');
    char *rest = strstr((char *)guide.items, "## A castle in ten steps");
    int steps = 0;
    for (char *line; (line = strsep(&rest, "\n"));) {
        steps += strncmp(line, "### ", 4) == 0;
        if (*line == '/')
            bot_do(bot, "say %s", line);
    }
    ARRAY_FREE(&guide);
    return steps;
}

TEST(the_guide_builds_a_castle_on_a_hill_in_ten_steps)
{
    TestServer server = test_server_start(ARGS("--seed=6"));
    bot = bot_start(server.address, "mason", ARGS("--reach=128"));
    ck_assert_int_eq(follow_guide(), 10);
    bot_do(bot, "wait");
    origin = bot_where(bot);

    // The hill, with a level top.
    for (int side = -1; side <= 1; side += 2) {
        const char *ground = bot_do(bot, "ground %d %d", origin.x + 35 * side, origin.z);
        ck_assert_double_eq(json_number(ground, "y"), origin.y);
    }
    expect_on_four_sides((VoxelPos){22, 34, 22}, "gold");
    expect_on_four_sides((VoxelPos){27, 13, 22}, "lamp");
    expect_on_four_sides((VoxelPos){14, 10, 23}, "stone_brick"); // a battlement, and a gap
    expect_on_four_sides((VoxelPos){13, 10, 23}, "air");
    for (int z = 19; z <= 25; z++) // through the gate
        expect((VoxelPos){-2, 1, z}, "air");
    expect((VoxelPos){-6, 9, 28}, "lamp");
    expect((VoxelPos){6, 19, -3}, "lamp"); // the keep's last window, and the room behind it
    expect((VoxelPos){6, 19, -4}, "air");
    expect((VoxelPos){0, 29, -9}, "slate");
    expect((VoxelPos){-12, 57, -10}, "gold");
    expect((VoxelPos){11, -1, 9}, "water");
    expect((VoxelPos){11, 0, 9}, "air");
    ASSERT_CONTAINS(bot_do(bot, "say /claims"), "mason");
    ck_assert_int_eq(process_finish(bot, 0), 0);
    test_server_stop(&server);
}
