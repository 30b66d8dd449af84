#include "common/paths.h"
#include "server/formats/compression/compression.h"
#include "server/formats/schematic/schematic.h"
#include "server/formats/voxel_file.h"
#include "tests/support/schematics.h"
#include "tests/support/test.h"

#include <stdio.h>

static const VoxelPos at = {-2, 30, 100};
static const BlockTable table;

static VoxelSet voxels;
static Buffer file, packed;
static Error error;

static bool read_bytes(Bytes bytes)
{
    voxel_set_free(&voxels);
    return schematic_read(bytes, &table, at, &voxels, &error);
}

static bool read_path(const char *path)
{
    voxel_set_free(&voxels);
    return voxel_file_read(&(VoxelFile){.path = path, .at = at}, &voxels, &error);
}

// From `at`.
static Material material_at(const VoxelSet *set, int x, int y, int z)
{
    static Chunk chunk;
    VoxelPos voxel = {at.x + x, at.y + y, at.z + z};
    int index = cell_index_of_voxel(voxel, 0);
    chunk.material[index] = MATERIAL_AIR;
    voxel_set_paint(set, chunk_of_voxel(voxel, 0), &chunk);
    return chunk.material[index];
}

static const char *name_at(int x, int y, int z)
{
    return material_info(material_at(&voxels, x, y, z))->name;
}

static size_t voxel_count(const VoxelSet *set)
{
    size_t count = 0;
    MAP_EACH (slot, &set->chunks)
        count += ((const VoxelSetChunk *)slot->value)->count;
    return count;
}

// Overwrites the first bytes that follow a tag's name.
static void overwrite_after(const char *name, const char *bytes, size_t size)
{
    char *found = memmem(file.items, file.count, name, strlen(name));
    ck_assert(found);
    memcpy(found + strlen(name), bytes, size);
}

static void assert_refused(const char *cause)
{
    ck_assert(!read_bytes(buffer_bytes(&file)));
    ASSERT_CONTAINS(error.message, cause);
    ck_assert_uint_eq(voxel_count(&voxels), 0);
    file.count = 0;
}

static Bytes as_saved(SampleFormat format)
{
    schematic_sample(format, &file);
    if (format == SAMPLE_MTS)
        return buffer_bytes(&file);
    compression_gzip(buffer_bytes(&file), &packed);
    return buffer_bytes(&packed);
}

TEST_LOOP(each_format_is_known_by_content_and_placed_unmirrored, SAMPLE_FORMAT_COUNT)
{
    ck_assert(file_write("misnamed.vox", as_saved((SampleFormat)_i), 0600, &error));
    ck_assert_msg(read_path("misnamed.vox"), "%s", error.message);
    ck_assert_str_eq(name_at(1, 0, 0), "stone");
    ck_assert_str_eq(name_at(3, 0, 0), "red_2");
    ck_assert_str_eq(name_at(1, 2, 0), "glass");
    ck_assert_str_eq(name_at(1, 0, 3), "lamp");
    ck_assert_uint_eq(voxel_count(&voxels), 4);
    ASSERT_CONTAINS(voxels.remarks, "left out 1 block: ");
    ASSERT_CONTAINS(voxels.remarks, "ladder");
}

TEST_LOOP(every_truncation_is_refused, SAMPLE_FORMAT_COUNT)
{
    for (Bytes cut = as_saved((SampleFormat)_i); --cut.size >= 4;) {
        REQUIRE(!read_bytes(cut), "accepted %zu bytes", cut.size);
        REQUIRE(strstr(error.message, "truncated"), "%zu bytes: %s", cut.size, error.message);
    }
}

TEST(faulty_files_are_refused_by_cause)
{
    schematic_sample(SAMPLE_SPONGE_2, &file);
    overwrite_after("Version", "\0\0\0\4", 4);
    assert_refused("version 4");
    schematic_sample(SAMPLE_SPONGE_2, &file);
    overwrite_after("Width", "\xFF\xFF", 2);
    overwrite_after("Length", "\xFF\xFF", 2);
    assert_refused("too large: 65535 by 5 by 65535");
    schematic_sample(SAMPLE_SPONGE_3, &file);
    overwrite_after("glowstone", "\0\0\0\0", 4);
    assert_refused("palette lacks entry 130");
    schematic_sample(SAMPLE_MCEDIT, &file);
    overwrite_after("Height", "\0\6", 2);
    assert_refused("fewer blocks than its size");
    schematic_sample(SAMPLE_MCEDIT, &file);
    overwrite_after("Height", "\0\1", 2);
    assert_refused("only air");
    nbt_begin(&file, "");
    nbt_end(&file);
    assert_refused("not a schematic");

    schematic_sample(SAMPLE_LITEMATIC, &file);
    VoxelPos edge = {WORLD_END_X - 3, 0, 0};
    ck_assert(!schematic_read(buffer_bytes(&file), &table, edge, &voxels, &error));
    ASSERT_CONTAINS(error.message, "outside the world");
    ck_assert(file_write("a.schem", (Bytes){(const uint8_t *)"<html>", 6}, 0600, &error));
    ck_assert(!read_path("a.schem"));
    ASSERT_CONTAINS(error.message, "a.schem: not a MagicaVoxel .vox file, nor a schematic");
}

TEST(export_then_import_keeps_every_material)
{
    VoxelSet all = {0};
    for (int id = MATERIAL_WATER; id < MATERIAL_ID_COUNT; id++) {
        if (material_exists((Material)id))
            voxel_set_add(&all, (VoxelPos){at.x + id % 7, at.y + id / 49, at.z + id / 7 % 7},
                          (Material)id);
    }
    ck_assert(schematic_write(&all, &packed, &error));
    ck_assert_msg(read_bytes(buffer_bytes(&packed)), "%s", error.message);
    for (int id = 0; id < MATERIAL_ID_COUNT; id++)
        REQUIRE(material_at(&voxels, id % 7, id / 49, id / 7 % 7) ==
                    (material_exists((Material)id) ? id : MATERIAL_AIR),
                "material %d", id);
    ck_assert_str_eq(voxels.remarks, "");

    // A block that another program has changed wins over the material kept beside it.
    ck_assert(compression_inflate(buffer_bytes(&packed), MIB, &file, &error));
    memcpy(memmem(file.items, file.count, "gold_block", 10), "iron_block", 10);
    ck_assert(read_bytes(buffer_bytes(&file)));
    ck_assert_str_eq(name_at(MATERIAL_GOLD % 7, 0, MATERIAL_GOLD / 7), "iron");

    voxel_set_add(&all, (VoxelPos){at.x + SCHEMATIC_MAX_EDGE, at.y, at.z}, MATERIAL_STONE);
    ck_assert(!schematic_write(&all, &file, &error));
    ASSERT_CONTAINS(error.message, "too large");
    voxel_set_free(&all);
}

static bool read_real_file(const char *name)
{
    const char *folder = getenv("FARFIELD_SAMPLES");
    if (!folder)
        return false;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/schematics/%s", folder, name);
    ck_assert_msg(read_path(path), "%s", error.message);
    ck_assert_msg(!strstr(voxels.remarks, "did not know"), "%s", voxels.remarks);
    return true;
}

// The places are those that another reader, PrismarineJS, finds.
TEST(real_files_have_their_blocks_in_place)
{
    static const struct {
        const char *file;
        int x, y, z;
        const char *material;
    } cubes[] = {
        {"demo.litematic", 2, 0, 0, "red_2"},
        {"demo.litematic", 0, 0, 2, "azure_3"},
        {"mansion.litematic", 32, 3, 29, "pine_log"},
        {"mansion.litematic", 6, 8, 35, "stone_brick"},
        {"sponge-v1.schem", 0, 22, 3, "mossy_brick"},
        {"green-cottage.schem", 11, 5, 3, "lime_1"},
        {"viking-house1.schematic", 11, 9, 5, "pine_log"},
    };
    for (size_t i = 0; i < COUNT_OF(cubes) && read_real_file(cubes[i].file); i++)
        ck_assert_str_eq(name_at(cubes[i].x, cubes[i].y, cubes[i].z), cubes[i].material);
}

TEST(the_two_real_cottages_are_the_same)
{
    if (!read_real_file("green-cottage.schem"))
        return;
    VoxelSet first = voxels;
    voxels = (VoxelSet){0};
    read_real_file("sponge-v3.schem");
    ck_assert_uint_eq(voxel_count(&first), voxel_count(&voxels));
    for (int i = 0; i < 16 * 16 * 16; i++)
        REQUIRE(material_at(&first, i % 16, i / 256, i / 16 % 16) ==
                    material_at(&voxels, i % 16, i / 256, i / 16 % 16),
                "at %d", i);
    voxel_set_free(&first);
}
