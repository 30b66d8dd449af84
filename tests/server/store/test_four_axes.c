// Edits in four axes, and the step to the save format that holds them.
#include "common/image.h"
#include "common/random.h"
#include "server/voxels/boxes.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <glob.h>
#include <stdio.h>

#define IN(slice) ((Author){"builder", 0, slice})
#define AT_W(w) ((Slice){false, w})
#define AT_X(x) ((Slice){true, x})

enum {
    SIDE = 8, // of the model, along each axis
    EDITS = 30,
};

static void fill_in(Saved *saved, Slice slice, VoxelBox box, Material material)
{
    store_fill(saved->store, 0, IN(slice), box, material);
    REQUIRE(saved_wait(saved), "%s", saved->outcome);
}

static VoxelBox row(int32_t from, int32_t to)
{
    return (VoxelBox){{from, SKY, 0}, {to, SKY, 0}};
}

static int64_t format_of(const char *path)
{
    return sql_number(path, "PRAGMA user_version");
}

// A cube of real ground in four axes, which straddles w = 0 and the borders of chunks.
typedef struct {
    Voxel4 corner;
    Material voxels[SIDE][SIDE][SIDE][SIDE]; // by x, y, z and w
} Model;

static Material *model_at(Model *model, Voxel4 at)
{
    Voxel4 corner = model->corner;
    return &model->voxels[at.x - corner.x][at.y - corner.y][at.z - corner.z][at.w - corner.w];
}

// Calls `visit` with each of the model's voxels, as the save's slices of one orientation have it.
static void read_slices(Saved *saved, Model *model, bool turned,
                        void (*visit)(Material *modelled, Material read))
{
    Chunk *chunk = NEW(Chunk);
    VoxelPos min = voxel4_local(model->corner, turned);
    VoxelBox cube = {min, {min.x + SIDE - 1, min.y + SIDE - 1, min.z + SIDE - 1}};
    Slice slice = voxel4_slice(model->corner, turned);
    for (int i = 0; i < SIDE; i++, slice.hidden++) {
        for (int64_t number = 0; number < box_chunk_count(cube); number++) {
            ChunkPos pos = box_chunk_at(cube, number);
            saved_chunk(saved, slice, pos, chunk);
            for (int index = 0; index < CHUNK_VOLUME; index++) {
                VoxelPos at = chunk_voxel_at(pos, index);
                if (box_contains(cube, at))
                    visit(model_at(model, voxel4_of(slice, at)), chunk->material[index]);
            }
        }
    }
    free(chunk);
}

static void take(Material *modelled, Material read)
{
    *modelled = read;
}

static void compare(Material *modelled, Material read)
{
    REQUIRE(*modelled == read, "the model has %d, and the save %d", *modelled, read);
}

static Model model_of_land(Saved *saved)
{
    ChunkPos spawn = chunk_of_voxel(voxel_of_point(store_spawn(saved->store).position), 0);
    VoxelPos border = chunk_origin(spawn);
    int32_t ground = sampler_surface(saved->sampler, border.x, border.z).height;
    Model model = {.corner = {border.x - SIDE / 2, ground - SIDE / 2, border.z + 1, -SIDE / 2}};
    read_slices(saved, &model, false, take);
    return model;
}

static void edit_at_random(Saved *saved, Model *model, Random *random)
{
    static const Material materials[] = {MATERIAL_AIR, MATERIAL_STONE, MATERIAL_BRICK};
    bool turned = random_next(random) & 1;
    Voxel4 corners[2];
    for (int i = 0; i < 2; i++) {
        Voxel4 at = model->corner;
        corners[i] = (Voxel4){
            at.x + random_between(random, 0, SIDE - 1), at.y + random_between(random, 0, SIDE - 1),
            at.z + random_between(random, 0, SIDE - 1), at.w + random_between(random, 0, SIDE - 1)};
    }
    Slice slice = voxel4_slice(corners[0], turned);
    VoxelBox box = box_between(voxel4_local(corners[0], turned), voxel4_local(corners[1], turned));
    Material material = materials[random_between(random, 0, COUNT_OF(materials) - 1)];
    fill_in(saved, slice, box, material);
    for (VoxelPos at = box.min; at.x <= box.max.x; at.x++) {
        for (at.y = box.min.y; at.y <= box.max.y; at.y++) {
            for (at.z = box.min.z; at.z <= box.max.z; at.z++)
                *model_at(model, voxel4_of(slice, at)) = material;
        }
    }
}

TEST_LOOP(both_orientations_show_every_edit_and_undoing_them_all_leaves_no_rows, 2)
{
    Random random = {_i};
    Saved *saved = saved_open();
    Model land = model_of_land(saved), model = land;
    for (int i = 0; i < EDITS; i++)
        edit_at_random(saved, &model, &random);
    read_slices(saved, &model, true, compare);
    saved_close(saved);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);

    saved = saved_open();
    read_slices(saved, &model, false, compare);
    for (int64_t left = sql_number(SAVE_PATH, "SELECT count(*) FROM all_history"); left; left--)
        saved_undo(saved, "builder");
    read_slices(saved, &land, true, compare);
    saved_close(saved);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM all_chunks"), 0);
}

TEST(a_world_keeps_format_1_until_something_changes_away_from_w_0)
{
    Saved *saved = saved_open();
    fill_in(saved, AT_X(3), row(0, 0), MATERIAL_BRICK); // turned, but at w = 0
    fill_in(saved, AT_W(5), row(0, 9), MATERIAL_AIR);   // changes nothing
    store_put_player(saved->store, &(PlayerRecord){.name = "builder", .slice = AT_W(5)});
    saved_close(saved);
    ck_assert_int_eq(format_of(SAVE_PATH), 1);
    ck_assert_int_eq(count_edits(SAVE_PATH, "x = 3"), 1);

    saved = saved_open();
    store_fill(saved->store, 0, IN(AT_W(5)), row(0, 9), MATERIAL_GOLD);
    store_fill(saved->store, 0, (Author){"other", 0, AT_W(6)}, row(0, 9), MATERIAL_GOLD);
    ck_assert_msg(saved_wait(saved) && saved_wait(saved), "%s", saved->outcome);
    saved_close(saved);
    ck_assert_int_eq(format_of(SAVE_PATH), 2);

    glob_t backups;
    ck_assert_int_eq(glob(SAVE_PATH ".backups/*.db", 0, NULL, &backups), 0);
    ck_assert_uint_eq(backups.gl_pathc, 1);
    ck_assert_int_eq(format_of(backups.gl_pathv[0]), 1);
    ck_assert_int_eq(count_edits(backups.gl_pathv[0], "1"), 1);
    globfree(&backups);
}

TEST(without_a_backup_there_is_no_migration)
{
    Saved *saved = saved_open();
    sql_run(SAVE_PATH ".backups", "CREATE TABLE in_the_way (x)");
    store_fill(saved->store, 0, IN(AT_W(1)), row(0, 0), MATERIAL_GOLD);
    ck_assert(!saved_wait(saved));
    ASSERT_CONTAINS(saved->outcome, "must be backed up");
    fill_in(saved, SLICE_HOME, row(0, 0), MATERIAL_GOLD);
    ck_assert_int_eq(format_of(SAVE_PATH), 1);

    ck_assert_int_eq(remove(SAVE_PATH ".backups"), 0);
    fill_in(saved, AT_W(1), row(0, 0), MATERIAL_GOLD);
    saved_close(saved);
    ck_assert_int_eq(format_of(SAVE_PATH), 2);
}

// Ten voxels of brick at w = 0 and seven of gold at w = 5. A line of mud along w crosses both.
static void make_world(void)
{
    saved_close(saved_open());
    sql_run(SAVE_PATH, "CREATE VIEW mine AS SELECT voxels FROM chunks");
    Saved *saved = saved_open();
    fill_in(saved, SLICE_HOME, row(0, 9), MATERIAL_BRICK);
    fill_in(saved, AT_W(5), row(0, 6), MATERIAL_GOLD);
    fill_in(saved, AT_X(20), row(-2, 37), MATERIAL_MUD);
    store_put_player(
        saved->store,
        &(PlayerRecord){.name = "builder", .slice = AT_X(20), .position = {-7.25, 9, 2}});
    saved_close(saved);
}

TEST(queries_written_for_format_1_see_only_w_0)
{
    make_world();
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(voxels) FROM chunks"), 11);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(voxels) FROM mine"), 11);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(voxels) FROM history"), 11);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM history"), 2);
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT count(*) FROM changes"), 2);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 11);
    ck_assert_int_eq(count_edits(SAVE_PATH, "material = 'gold'"), 0);
}

TEST(sql_can_ask_for_every_slice)
{
    make_world();
    ck_assert_int_eq(sql_number(SAVE_PATH, "SELECT sum(voxels) FROM all_chunks"), 57);
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT count(*) FROM all_voxel_edits"), 57);
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT count(*) FROM all_voxel_edits WHERE w = 5"), 8);
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT min(w) FROM all_voxel_edits WHERE x = 20"), -2);
    ck_assert_int_eq(
        query_edits(SAVE_PATH, "SELECT count(*) FROM all_voxel_edits WHERE w < 0 OR x = 20"), 40);
}

static void assert_player_returns(const char *path, Slice slice, double x)
{
    Error error;
    Saved *saved = saved_try_open((StoreDesc){.path = path}, &error);
    ck_assert_msg(saved, "%s", error.message);
    ck_assert(slice_equal(saved->players.items[0].slice, slice));
    ck_assert_double_eq(saved->players.items[0].position.x, x);
    saved_close(saved);
}

TEST(a_player_returns_to_their_slice_unless_an_older_server_has_moved_them)
{
    make_world();
    assert_player_returns(SAVE_PATH, AT_X(20), -7.25);
    sql_run(SAVE_PATH, "UPDATE players SET last_seen = last_seen + 60");
    assert_player_returns(SAVE_PATH, SLICE_HOME, 20.5);
}

TEST(history_and_rollback_choose_by_w)
{
    make_world();
    const char *history = SAVE_TOOL("history", SAVE_PATH);
    ASSERT_CONTAINS(history, "brick 0,2016,0,9,2016,0  ");
    ASSERT_CONTAINS(history, "gold 0,2016,0,5,6,2016,0,5  ");
    ASSERT_CONTAINS(SAVE_TOOL("history", SAVE_PATH, "--json"), "\"w\":[-2,37]");
    ck_assert(!strstr(SAVE_TOOL("history", SAVE_PATH, "--box", "0,0,0,99,2047,0"), "gold"));

    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--box", "3,0,0,4,99,2047,0,6"),
                    "rolled back 7 voxels");
    ASSERT_CONTAINS(SAVE_TOOL("rollback", SAVE_PATH, "--box", "0,0,0,99,2047,0"),
                    "rolled back 11 voxels");
    ASSERT_CONTAINS(SAVE_TOOL("info", SAVE_PATH), "edited_voxels_off_w0: 39\n");
}

TEST(export_import_and_the_map_work_in_any_slice)
{
    make_world();
    ASSERT_CONTAINS(
        SAVE_TOOL("export", SAVE_PATH, "line.vox", "--box", "20,2016,0,-9,20,2016,0,99"),
        "40 voxels, whose lowest corner is 20,2016,0,-2, turned");
    SAVE_TOOL_EXITS(0, "import", SAVE_PATH, "line.vox", "--at", "100,2020,0,9");
    SAVE_TOOL_EXITS(0, "import", SAVE_PATH, "line.vox", "--at", "100,2030,0,9", "--turned");
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT max(x) FROM all_voxel_edits WHERE y = 2020"),
                     139);
    ck_assert_int_eq(query_edits(SAVE_PATH, "SELECT max(w) FROM all_voxel_edits WHERE y = 2030"),
                     48);
    ASSERT_CONTAINS(
        SAVE_TOOL_EXITS(2, "export", SAVE_PATH, "no.vox", "--box", "0,0,0,0,1,1,1,1")->log,
        "the same W or the same X");

    // The mud is the one thing to the east of the middle, along w.
    SAVE_TOOL_EXITS(0, "map", SAVE_PATH, "w.png", "--center", "20,0,0", "--turned", "--scale=1",
                    "--size=64x2");
    Image map;
    Error error;
    ck_assert_msg(image_read_png(&map, "w.png", &error), "%s", error.message);
    ck_assert_mem_eq(image_pixel(&map, 40, 1), image_pixel(&map, 60, 1), IMAGE_CHANNELS);
    ck_assert_mem_ne(image_pixel(&map, 40, 1), image_pixel(&map, 20, 1), IMAGE_CHANNELS);
    image_free(&map);
}

static const char *const ruins[] = {
    "SELECT 1",
    "SELECT rootpage FROM sqlite_schema WHERE name = 'all_chunks'",
};

TEST_LOOP(salvage_keeps_every_slice, COUNT_OF(ruins))
{
    make_world();
    SAVE_TOOL_EXITS(0, "backup", SAVE_PATH, "sound.db");
    ruin_page(SAVE_PATH, ruins[_i]);
    SAVE_TOOL_EXITS(0, "salvage", SAVE_PATH, "copy.db");
    SAVE_TOOL_EXITS(0, "check", "copy.db");
    sql_run("copy.db", "ATTACH 'sound.db' AS sound; CREATE TABLE same AS"
                       " SELECT * FROM all_chunks INTERSECT SELECT * FROM sound.all_chunks");
    ck_assert_int_eq(sql_number("copy.db", "SELECT sum(voxels) FROM same"), 57);
    ck_assert_int_eq(sql_number("copy.db", "SELECT sum(voxels_away) FROM all_history"), 46);
    if (_i > 0) // the first page alone says where that table is
        assert_player_returns("copy.db", AT_X(20), -7.25);
}
