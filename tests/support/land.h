// A generator with a sampler, and ways to look around its land, for the generator's tests.
#pragma once

#include "server/gen/generator.h"
#include "server/gen/land.h"

// For one thread. Its creator destroys it.
typedef struct {
    GeneratorDesc desc;
    Generator *generator;
    const Land *land;
    Sampler *sampler;
} TestLand;

// The highest solid cell of a column of cells.
typedef struct {
    double y; // of its top face, in metres
    Cell cell;
} TestTop;

TestLand test_land_create(int64_t seed);
TestLand test_land_from(const GeneratorDesc *desc);
void test_land_destroy(TestLand *world);

Column test_land_column(const TestLand *world, int32_t x, int32_t z);
TestTop test_land_top(TestLand *world, int32_t x, int32_t z, int level);

// Both give the voxel on top of the ground, at a random place away from any structure.
VoxelPos test_land_any_place(const TestLand *world, Random *random);
VoxelPos test_land_dry_place(const TestLand *world, Random *random);
