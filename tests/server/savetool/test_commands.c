#include "common/image.h"
#include "tests/support/bot.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <sys/stat.h>
#include <unistd.h>

// A brick floor of 10 by 10 at the origin, with a mud stain of 2 by 2 and one gold voxel on it.
static void make_world(void)
{
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{-5, SKY, -5}, {4, SKY, 4}}, MATERIAL_BRICK);
    saved_fill(saved, "vandal", (VoxelBox){{0, SKY, 0}, {1, SKY, 1}}, MATERIAL_MUD);
    saved_set(saved, "builder", (VoxelPos){1, SKY, 1}, MATERIAL_GOLD);
    store_put_player(saved->store, &(PlayerRecord){.name = "builder"});
    saved_close(saved);
}

TEST(info_counts_what_is_in_a_world)
{
    make_world();
    const char *json = SAVE_TOOL("info", SAVE_PATH, "--json");
    ck_assert(json_number(json, "seed") == SAVE_SEED && json_number(json, "format") == 1);
    ck_assert(json_number(json, "generator") == 1 && json_number(json, "players") == 1);
    ck_assert(json_number(json, "edited_chunks") == 4 && json_number(json, "edited_voxels") == 100);
    ASSERT_CONTAINS(SAVE_TOOL("info", SAVE_PATH), "edited_voxels: 100\n");
}

TEST_LOOP(reading_leaves_a_world_as_it_is_even_a_read_only_one, 2)
{
    make_world();
    chmod(SAVE_PATH, _i ? 0444 : 0644);
    uint64_t before = folder_digest();
    SAVE_TOOL_EXITS(0, "info", SAVE_PATH);
    SAVE_TOOL_EXITS(0, "history", SAVE_PATH);
    ASSERT_CONTAINS(SAVE_TOOL("check", SAVE_PATH), "ok: 4 edited chunks");
    SAVE_TOOL_EXITS(0, "backup", SAVE_PATH, ".copy");
    ck_assert_uint_eq(folder_digest(), before);
    ASSERT_CONTAINS(SAVE_TOOL("check", ".copy"), "ok: 4 edited chunks");
}

TEST(mistakes_are_named_and_harm_nothing)
{
    make_world();
    uint64_t before = folder_digest();
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "info", "missing.db")->log, "missing.db: No such file");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rollback", "missing.db", "--edit", "1")->log,
                    "No such file");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "backup", SAVE_PATH, SAVE_PATH)->log, "already exists");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "backup", SAVE_PATH, "")->log, "name is empty");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "salvage", SAVE_PATH, SAVE_PATH)->log, "already exists");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "map", SAVE_PATH, SAVE_PATH)->log, "is a database");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "map", SAVE_PATH, "m.png", "--center=1e300,0")->log,
                    "nothing");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "import", SAVE_PATH, SAVE_PATH, "--at=0,0,0")->log,
                    "part of the world itself");
    ASSERT_CONTAINS(
        SAVE_TOOL_EXITS(1, "export", SAVE_PATH, "a.vox", "--box=0,2040,0,1,2041,1")->log,
        "nothing to export");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(2, "rollback", SAVE_PATH)->log, "say what to take back");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(2, "history", SAVE_PATH, "--since", "soon")->log, "not a time");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(2, "import", SAVE_PATH, "a.vox", "--at=0,9999,0")->log,
                    "outside");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(2, "map", SAVE_PATH, "m.png", "--scale", "0")->log, "--scale");
    ck_assert_uint_eq(folder_digest(), before);
}

TEST(history_says_who_replaced_what)
{
    make_world();
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH, "--player", "VANDAL"),
                    "vandal       fill     mud 0,2016,0,1,2016,1  replaced 4 brick\n");
    const char *json = SAVE_TOOL("history", SAVE_PATH, "--json", "--box", "1,2016,1,9,2016,9");
    ASSERT_CONTAINS(json, "\"material\":\"brick\",\"replaced\":{\"air\":100}},\n");
    ASSERT_CONTAINS(json, "\"material\":\"gold\",\"replaced\":{\"mud\":1}}\n]");
    ck_assert_str_eq(SAVE_TOOL("history", SAVE_PATH, "--json", "--box=50,0,0,60,2047,9"), "[]\n");
    ck_assert_str_eq(SAVE_TOOL("history", SAVE_PATH, "--since", "2999-01-01"), "");

    sql_run(SAVE_PATH, "UPDATE history SET player = 'a' || char(27) || '[2J\"'");
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH), "a?[2J");
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH, "--json"), "\"a\\u001b[2J\\\"\"");
}

TEST(rollback_is_recorded_and_a_dry_run_is_not)
{
    make_world();
    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--player", "vandal", "--dry-run"),
                    "would roll back 3 voxels, keeping 1");
    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--player", "vandal"),
                    "(edit 4 in the history)");
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH, "--edit", "4"),
                    "replaced 3 mud  [player=vandal]");
    Saved *saved = saved_open();
    ck_assert_int_eq(saved_voxel(saved, (VoxelPos){0, SKY, 0}), MATERIAL_BRICK);
    ck_assert_int_eq(saved_voxel(saved, (VoxelPos){1, SKY, 1}), MATERIAL_GOLD);
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rollback", SAVE_PATH, "--edit", "4")->log, "is in use");
    saved_close(saved);
}

TEST(export_then_import_gives_the_same_voxels_and_can_be_rolled_back)
{
    // Land and edits, across the border between two models.
    const VoxelBox box = {{-150, -1000, -2}, {149, -998, 1}};
    Saved *saved = saved_open();
    saved_fill(saved, "builder", (VoxelBox){{-9, -999, -1}, {140, -999, 0}}, MATERIAL_WATER);
    saved_fill(saved, "builder", (VoxelBox){{100, -998, 1}, {110, -998, 1}}, MATERIAL_AIR);
    saved_set(saved, "builder", box.min, MATERIAL_GOLD);
    saved_close(saved);
    ASSERT_CONTAINS(SAVE_TOOL("export", SAVE_PATH, "a.vox", "--box=-150,-1000,-2,149,-998,1"),
                    "lowest corner is -150,-1000,-2");
    ASSERT_CONTAINS(
        SAVE_TOOL("export", SAVE_PATH, "b.vox", "--box=-150,-1000,-2,149,-998,1", "--edits-only"),
        "exported 301 voxels");
    SAVE_TOOL_EXITS(0, "import", SAVE_PATH, "a.vox", "--at", "-150,2016,-2");

    saved = saved_open();
    for (int i = 0; i < box_volume(box); i += 7) {
        VoxelPos from = {box.min.x + i / 12, box.min.y + i % 3, box.min.z + i / 3 % 4};
        VoxelPos to = {from.x, from.y - box.min.y + SKY, from.z};
        REQUIRE(saved_voxel(saved, from) == saved_voxel(saved, to), "voxel %d differs", i);
    }
    saved_close(saved);

    SAVE_TOOL_EXITS(0, "rollback", SAVE_PATH, "--edit", "4");
    ck_assert_int_eq(truncate("a.vox", 5000), 0);
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "import", SAVE_PATH, "a.vox", "--at=0,2016,0")->log,
                    "truncated");
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM chunks WHERE y > 0"), 0);
}

static Image draw(const char *path, const char *scale)
{
    SAVE_TOOL_EXITS(0, "map", path, "map.png", "--center=0,0", "--size=64x32", "--scale", scale);
    Image image;
    Error error;
    ck_assert_msg(image_read_png(&image, "map.png", &error), "%s", error.message);
    ck_assert(image.width == 64 && image.height == 32);
    return image;
}

static const char *const scales[] = {"1", "3", "100", "planet"};
static const int edited_pixels[][2] = {{32 + 20, 16 - 10}, {32 + 6, 16 - 4}, {32, 15}, {32, 15}};

TEST_LOOP(a_map_shows_an_edit_in_its_place_at_every_scale, COUNT_OF(scales))
{
    Saved *saved = saved_open();
    Image before = draw(SAVE_PATH, scales[_i]);
    Material magenta;
    ck_assert(material_from_name("magenta_3", &magenta));
    saved_set(saved, "builder", (VoxelPos){20, SKY, -10}, magenta);
    saved_set(saved, "builder", (VoxelPos){-20, -1000, 10}, magenta);
    Image after = draw(SAVE_PATH, scales[_i]);
    saved_close(saved);

    const int *place = edited_pixels[_i];
    const uint8_t *pixel = image_pixel(&after, place[0], place[1]);
    ck_assert(pixel[0] > 3 * pixel[1] && pixel[2] > 3 * pixel[1]);
    for (int i = 0; i < 64 * 32; i++) {
        int x = i % 64;
        int y = i / 64;
        bool same = !memcmp(image_pixel(&before, x, y), image_pixel(&after, x, y), IMAGE_CHANNELS);
        REQUIRE(same || abs(x - place[0]) + abs(y - place[1]) <= 1, "pixel %d,%d changed", x, y);
    }
    image_free(&before);
    image_free(&after);
}
