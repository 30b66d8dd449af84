#include "common/random.h"
#include "server/formats/vox/vox.h"
#include "tests/support/test.h"

#include <stdarg.h>

static const VoxelPos origin = {0, 0, 0};

static Buffer chunks;
static VoxelSet voxels;
static Error error;

static void put_int(Buffer *out, uint32_t value)
{
    for (int shift = 0; shift < 32; shift += 8)
        ARRAY_PUSH(out, (uint8_t)(value >> shift));
}

// `fields` has an i for each int that follows, and an s for each string.
static void add_chunk(const char *kind, const char *fields, ...)
{
    Buffer content = {0};
    va_list values;
    va_start(values, fields);
    for (; *fields; fields++) {
        const char *text = *fields == 's' ? va_arg(values, const char *) : NULL;
        put_int(&content, text ? (uint32_t)strlen(text) : va_arg(values, uint32_t));
        buffer_append(&content, text, text ? strlen(text) : 0);
    }
    va_end(values);
    buffer_append(&chunks, kind, 4);
    put_int(&chunks, (uint32_t)content.count);
    put_int(&chunks, 0);
    buffer_append(&chunks, content.items, content.count);
    ARRAY_FREE(&content);
}

static uint32_t voxel(uint32_t x, uint32_t y, uint32_t z, uint32_t colour)
{
    return x | y << 8 | z << 16 | colour << 24;
}

// In the default palette.
enum {
    WHITE = 1,
    RED = 216,
    GREEN = 226,
    BLUE = 236,
};

// A white corner, with red 1 along x, green 2 along y and blue 3 along z.
static void add_axes_model(void)
{
    add_chunk("SIZE", "iii", 2, 3, 4);
    add_chunk("XYZI", "iiiii", 4, voxel(0, 0, 0, WHITE), voxel(1, 0, 0, RED), voxel(0, 2, 0, GREEN),
              voxel(0, 0, 3, BLUE));
}

static void add_transform(int id, int child, int layer, const char *rotation, const char *offset)
{
    add_chunk("nTRN", "iiiiiiissss", id, 0, child, -1, layer, 1, 2, "_r", rotation, "_t", offset);
}

static void add_shape(int id, int model)
{
    add_chunk("nSHP", "iiiii", id, 0, 1, model, 0);
}

// Reads the chunks added so far as a file, less `cut` bytes.
static bool read_file(VoxelPos at, size_t cut)
{
    Buffer file = {0};
    buffer_append(&file, "VOX \x96\0\0\0MAIN\0\0\0\0", 16);
    put_int(&file, (uint32_t)chunks.count);
    buffer_append(&file, chunks.items, chunks.count);
    voxel_set_free(&voxels);
    bool ok = vox_read((Bytes){file.items, file.count - MIN(cut, file.count)}, at, &voxels, &error);
    ARRAY_FREE(&file);
    return ok;
}

static const char *name_at(int x, int y, int z)
{
    static Chunk chunk;
    VoxelPos place = {x, y, z};
    chunk_fill(&chunk, MATERIAL_AIR);
    voxel_set_paint(&voxels, chunk_of_voxel(place, 0), &chunk);
    return material_info(chunk.material[cell_index_of_voxel(place, 0)])->name;
}

TEST(a_model_stands_upright_and_is_not_mirrored)
{
    add_chunk("????", "i", 7);
    add_axes_model();
    ck_assert_msg(read_file((VoxelPos){-1, 10, -1}, 0), "%s", error.message);
    ck_assert_str_eq(name_at(-1, 10, 1), "white");
    ck_assert_str_eq(name_at(0, 10, 1), "red_3");
    ck_assert_str_eq(name_at(-1, 10, -1), "green_3");
    ck_assert_str_eq(name_at(-1, 13, 1), "blue_3");
}

TEST(the_default_palette_is_a_cube_and_four_ramps)
{
    static const uint32_t known[][2] = {{1, 0xFFFFFF},   {2, 0xFFFFCC},   {7, 0xFFCCFF},
                                        {37, 0xCCFFFF},  {215, 0x000033}, {216, 0xEE0000},
                                        {235, 0x001100}, {246, 0xEEEEEE}, {255, 0x111111}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        ck_assert_uint_eq(vox_default_colour((int)known[i][0]), known[i][1]);
}

TEST(transforms_nest_and_turn_models_about_their_pivots)
{
    // Rotation 17 takes (x, y, z) to (-y, x, z), and 4 leaves it alone.
    add_axes_model();
    add_transform(0, 1, -1, "4", "5 5 5");
    add_chunk("nGRP", "iiiii", 1, 0, 2, 2, 3);
    add_transform(2, 5, 0, "4", "0 0 0");
    add_transform(3, 4, 0, "17", "10 0 0");
    add_transform(4, 5, 0, "4", "6 0 0");
    add_shape(5, 0);
    ck_assert_msg(read_file(origin, 0), "%s", error.message);
    // The white corners are at (-1, -1) and (10, 5) from the root, and the scene spans y -1 to 6.
    ck_assert_str_eq(name_at(0, 0, 7), "white");
    ck_assert_str_eq(name_at(11, 0, 1), "white");
    ck_assert_str_eq(name_at(11, 0, 0), "red_3");
    ck_assert_str_eq(name_at(9, 0, 1), "green_3");
}

TEST(hidden_nodes_and_layers_are_left_out)
{
    add_axes_model();
    add_chunk("nGRP", "iiiiii", 0, 0, 3, 1, 2, 3);
    add_transform(1, 4, 0, "4", "0 0 0");
    add_transform(2, 4, 1, "4", "50 0 0");
    add_chunk("nTRN", "iissiiiiiss", 3, 1, "_hidden", "1", 4, -1, 0, 1, 1, "_t", "0 0 50");
    add_shape(4, 0);
    add_chunk("LAYR", "iissi", 1, 1, "_hidden", "1", -1);
    ck_assert_msg(read_file(origin, 0), "%s", error.message);
    ck_assert_int_eq(box_volume(voxels.box), 2 * 3 * 4);
}

TEST(every_truncation_is_refused)
{
    add_axes_model();
    add_transform(0, 1, 0, "4", "0 0 0");
    add_shape(1, 0);
    for (size_t cut = 1; cut <= chunks.count + 20; cut++)
        REQUIRE(!read_file(origin, cut), "accepted without its last %zu bytes", cut);
    ASSERT_CONTAINS(error.message, "not a MagicaVoxel file");
}

static void assert_refused(const char *cause)
{
    ck_assert(!read_file(origin, 0));
    ASSERT_CONTAINS(error.message, cause);
    chunks.count = 0;
}

TEST(faulty_scenes_are_refused_by_cause)
{
    assert_refused("no visible voxels");
    add_chunk("SIZE", "iii", 1, 1, 1);
    add_chunk("XYZI", "ii", 1, voxel(0, 1, 0, WHITE));
    assert_refused("XYZI chunk at byte 44 is damaged");
    add_transform(0, 0, 0, "4", "0 0 0");
    assert_refused("loops");
    add_transform(0, 1, 0, "4", "0 0 0");
    assert_refused("lacks node 1");
    add_transform(0, 1, 0, "5", "0 0 0");
    assert_refused("nTRN chunk");
    add_shape(0, 3);
    assert_refused("model 3");

    // Each group shows the next twice: 2^40 instances from a few hundred bytes.
    add_axes_model();
    for (int id = 0; id < 40; id++)
        add_chunk("nGRP", "iiiii", id, 0, 2, id + 1, id + 1);
    add_shape(40, 0);
    assert_refused("more than 262144 parts");

    add_axes_model();
    ck_assert(read_file((VoxelPos){0, WORLD_END_Y - 4, 0}, 0));
    ck_assert(!read_file((VoxelPos){0, WORLD_END_Y - 3, 0}, 0));
    ASSERT_CONTAINS(error.message, "2 by 4 by 3 voxels at 0,2045,0 would reach outside");
}

TEST(every_material_comes_back_from_a_file_of_many_models)
{
    Random random = {1};
    VoxelSet written = {0};
    VoxelPos places[MATERIAL_ID_COUNT];
    for (int id = 1; id < MATERIAL_ID_COUNT; id++) {
        places[id] = (VoxelPos){id * 3 - 300, random_between(&random, -200, 200),
                                random_between(&random, -400, 400)};
        if (material_exists((Material)id))
            voxel_set_add(&written, places[id], (Material)id);
    }
    Buffer file = {0};
    vox_write(&written, &file);
    ck_assert_msg(vox_read(buffer_bytes(&file), written.box.min, &voxels, &error), "%s",
                  error.message);
    ck_assert_mem_eq(&voxels.box, &written.box, sizeof written.box);
    for (int id = 1; id < MATERIAL_ID_COUNT; id++) {
        if (material_exists((Material)id))
            ck_assert_str_eq(name_at(places[id].x, places[id].y, places[id].z),
                             material_info((Material)id)->name);
    }
    ARRAY_FREE(&file);
    voxel_set_free(&written);
}
