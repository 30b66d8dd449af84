#include "tests/support/land.h"

#include "server/gen/structures.h"
#include "tests/support/test.h"

enum {
    EDGE_MARGIN = 2048, // metres kept from the world's edges, so that a test can look around
    MAX_FEATURE = 128,  // metres that a tree or structure may rise above the ground
};

TestLand test_land_from(const GeneratorDesc *desc)
{
    Error error;
    Generator *generator = generator_create(desc, &error);
    REQUIRE(generator, "%s", error.message);
    return (TestLand){*desc, generator, generator_land(generator),
                      sampler_create(generator_base_land(generator))};
}

TestLand test_land_create(int64_t seed)
{
    return test_land_from(&(GeneratorDesc){.seed = seed, .version = GENERATOR_VERSION});
}

void test_land_destroy(TestLand *world)
{
    sampler_destroy(world->sampler);
    generator_destroy(world->generator);
}

Column test_land_column(const TestLand *world, int32_t x, int32_t z)
{
    Column column;
    land_columns(world->land, 1, &x, &z, &column);
    return column;
}

TestTop test_land_top(TestLand *world, int32_t x, int32_t z, int level)
{
    static Chunk chunk;
    VoxelPos sky = {x, test_land_column(world, x, z).height + MAX_FEATURE, z};
    int first = cell_index_of_voxel((VoxelPos){x, 0, z}, level);
    for (ChunkPos pos = chunk_of_voxel(sky, level);; pos.y--) {
        sampler_chunk(world->sampler, pos, &chunk);
        for (int y = CHUNK_SIZE - 1; y >= 0; y--) {
            Cell cell = chunk_cell(&chunk, first + y);
            double cells = pos.y * CHUNK_SIZE + y + (double)cell_fill(cell) / FILL_STEPS;
            if (material_is_solid(cell.material))
                return (TestTop){cells * (1 << level), cell};
        }
    }
}

VoxelPos test_land_any_place(const TestLand *world, Random *random)
{
    for (;;) {
        int32_t x = random_between(random, WORLD_MIN_X + EDGE_MARGIN, WORLD_END_X - EDGE_MARGIN);
        int32_t z = random_between(random, WORLD_MIN_Z + EDGE_MARGIN, WORLD_END_Z - EDGE_MARGIN);
        Structure structure;
        if (!structure_of_parish(world->land, &world->desc, floor_shift(x, PARISH_SHIFT),
                                 floor_shift(z, PARISH_SHIFT), 0, &structure))
            return (VoxelPos){x, test_land_column(world, x, z).height, z};
    }
}

VoxelPos test_land_dry_place(const TestLand *world, Random *random)
{
    for (;;) {
        VoxelPos place = test_land_any_place(world, random);
        if (place.y >= SEA_LEVEL && test_land_column(world, place.x, place.z).biome != BIOME_ICE)
            return place;
    }
}
