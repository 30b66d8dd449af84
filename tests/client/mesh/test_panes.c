#include "common/random.h"
#include "tests/support/test.h"
#include "tests/support/workshop.h"

#include <string.h>

enum {
    EDGE = 2 * CHUNK_SIZE,
};

// Eight chunks, with air all round them.
static Material world[EDGE][EDGE][EDGE];
static Chunk chunk;
static Workshop shop;

static Material voxel_at(VoxelPos at)
{
    bool inside = box_contains((VoxelBox){{0, 0, 0}, {EDGE - 1, EDGE - 1, EDGE - 1}}, at);
    return inside ? world[at.z][at.x][at.y] : MATERIAL_AIR;
}

static void fill(VoxelBox box, Material material)
{
    for (int z = box.min.z; z <= box.max.z; z++)
        for (int x = box.min.x; x <= box.max.x; x++)
            memset(&world[z][x][box.min.y], material, (size_t)box_size(box).y);
}

static void load(int octant)
{
    ChunkPos pos = {octant & 1, octant >> 1 & 1, octant >> 2, 0};
    for (int index = 0; index < CHUNK_VOLUME; index++)
        chunk.material[index] = voxel_at(chunk_voxel_at(pos, index));
    Blob *payload = codec_encode(shop.codec, &chunk);
    terrain_load(shop.terrain, pos, payload);
    blob_release(payload);
}

// Returns how many voxel faces the quad has.
static int check_pane(VoxelPos origin, Quad quad)
{
    Face face = quad_face(quad);
    QuadSpan corner = quad_corner(quad), size = quad_size(quad);
    VoxelPos first = {origin.x + corner.x, origin.y + corner.y / FILL_STEPS, origin.z + corner.z};
    first = face & 1 ? voxel_neighbour(first, face ^ 1) : first;
    int across = MAX(size.x, 1), up = MAX(size.y / FILL_STEPS, 1),
        count = across * up * MAX(size.z, 1);
    for (int i = 0; i < count; i++) {
        VoxelPos at = {first.x + i % across, first.y + i / across % up, first.z + i / across / up};
        Material beside = voxel_at(voxel_neighbour(at, face));
        REQUIRE(voxel_at(at) == quad_material(quad) && material_is_glass(voxel_at(at)),
                "not glass");
        REQUIRE(beside == (quad.place & QUAD_WET ? MATERIAL_WATER : MATERIAL_AIR),
                "a face of %d %d %d looks into %s", at.x, at.y, at.z, material_info(beside)->name);
    }
    return count;
}

static void check_panes(void)
{
    int drawn = 0, open = 0;
    ARRAY_EACH (batch, terrain_batches(shop.terrain, LAYER_GLASS))
        for (uint32_t i = 0; i < batch->ranges[FACE_UP].count; i++)
            drawn += check_pane(batch->origin, shop.memory.quads[batch->ranges[FACE_UP].first + i]);
    for (int i = 0; i < EDGE * EDGE * EDGE; i++) {
        VoxelPos at = {i % EDGE, i / EDGE % EDGE, i / EDGE / EDGE};
        for (Face face = 0; face < FACE_COUNT && material_is_glass(voxel_at(at)); face++)
            open += !material_is_solid(voxel_at(voxel_neighbour(at, face)));
    }
    ck_assert_int_gt(open, 0);
    ck_assert_int_eq(drawn, open);
}

TEST_LOOP(glass_has_just_its_faces_towards_air_and_water_whenever_its_neighbours_come, 4)
{
    static const Material materials[] = {MATERIAL_GLASS, MATERIAL_GLASS, MATERIAL_GLASS_RED,
                                         MATERIAL_WATER, MATERIAL_STONE, MATERIAL_AIR};
    Random random = {(uint64_t)_i};
    workshop_open(&shop, 1 << 20);
    fill((VoxelBox){{0, 0, 0}, {CHUNK_SIZE, CHUNK_SIZE, CHUNK_SIZE}}, MATERIAL_GLASS);
    for (int round = 0; round < 8; round++) {
        for (int i = 0; i < 8; i++) {
            load(i ^ round);
            workshop_step(&shop, random_between(&random, 0, 2));
        }
        workshop_finish(&shop);
        check_panes();
        // It ends on a border, where the chunk beyond has to follow without being sent.
        VoxelPos a = {random_between(&random, 20, 44), random_between(&random, 20, 44),
                      random_between(&random, 20, 44)};
        VoxelPos b = {random_between(&random, 31, 32), random_between(&random, 20, 44),
                      random_between(&random, 31, 32)};
        fill(box_between(a, b), materials[random_between(&random, 0, COUNT_OF(materials) - 1)]);
    }
    workshop_close(&shop);
}
