// Trees and structures: what is seen from afar is there on arrival.
#include "server/gen/tile.h"
#include "tests/support/land.h"
#include "tests/support/test.h"

#include <math.h>

static Tile tile;
static Chunk chunk;

enum {
    PATCH = 512, // metres
};

// A square of land from above, at one level: the top cell over each square metre.
typedef struct {
    Material material[PATCH][PATCH];
    float y[PATCH][PATCH];
} Aerial;

static Aerial near, far;

// Every level up to 5 shows exactly these.
static const Slice slices[] = {{false, 0}, {false, -500000}, {true, 301120}};

static void photograph_chunk(ChunkPos pos, VoxelPos corner, Aerial *aerial)
{
    int size = 1 << pos.level;
    for (int column = 0; column < CHUNK_VOLUME; column += CHUNK_SIZE) {
        int index = column + CHUNK_SIZE - 1;
        while (index >= column && !material_is_solid(chunk.material[index]))
            index--;
        if (index < column)
            continue;
        VoxelPos low = chunk_voxel_at(pos, index);
        for (int z = low.z - corner.z; z < low.z - corner.z + size; z++) {
            for (int x = low.x - corner.x; x < low.x - corner.x + size; x++) {
                if (x < 0 || z < 0 || x >= PATCH || z >= PATCH)
                    continue;
                aerial->material[z][x] = chunk.material[index];
                aerial->y[z][x] = (float)low.y +
                                  (float)(size * cell_fill(chunk_cell(&chunk, index))) / FILL_STEPS;
            }
        }
    }
}

// The corner is a multiple of PATCH.
static void photograph(const TestLand *world, Slice slice, VoxelPos corner, int level,
                       Aerial *aerial)
{
    int32_t width = chunk_width(level);
    for (int32_t z = corner.z; z < corner.z + PATCH; z += width) {
        for (int32_t x = corner.x; x < corner.x + PATCH; x += width) {
            tile_sample(&tile, world->land, &world->desc, slice,
                        chunk_of_voxel((VoxelPos){x, 0, z}, level), NULL);
            ChunkPos pos = chunk_of_voxel((VoxelPos){x, tile.bottom - 1, z}, level);
            for (; chunk_origin(pos).y < tile.top; pos.y++) {
                tile_paint(&tile, pos.y, &chunk);
                photograph_chunk(pos, corner, aerial);
            }
        }
    }
}

static VoxelPos find_trees_of(const TestLand *world, Slice slice, Species species, int least_chance)
{
    for (Random random = {1};;) {
        VoxelPos place = test_land_dry_place(world, &random);
        place = (VoxelPos){place.x & -PATCH, 0, place.z & -PATCH};
        bool found = true;
        for (int32_t step = PATCH / 4; step < PATCH && found; step += PATCH / 4) {
            Column column;
            land_slice_columns(world->land, slice, 1, &(int32_t){place.x + step},
                               &(int32_t){place.z + step}, &column);
            found = column.species == species && column.tree_chance >= least_chance;
        }
        if (found)
            return place;
    }
}

static bool has_leaves_near(const Aerial *aerial, int x, int z, int distance)
{
    for (int v = z - distance; v <= z + distance; v++)
        for (int u = x - distance; u <= x + distance; u++)
            if (material_is_plant(aerial->material[v][u]))
                return true;
    return false;
}

// The share of places with leaves in one picture that have leaves close by in the other.
static double leaves_found(const Aerial *from, const Aerial *in, int distance)
{
    int leaves = 0, found = 0;
    for (int z = distance; z < PATCH - distance; z++) {
        for (int x = distance; x < PATCH - distance; x++) {
            if (material_is_plant(from->material[z][x])) {
                leaves++;
                found += has_leaves_near(in, x, z, distance);
            }
        }
    }
    ck_assert_int_gt(leaves, 2000);
    return (double)found / leaves;
}

TEST_LOOP(lone_trees_stand_in_the_same_places_up_to_level_3, COUNT_OF(slices))
{
    Slice slice = slices[_i];
    TestLand world = test_land_create(1);
    VoxelPos corner = find_trees_of(&world, slice, SPECIES_ACACIA, 8);
    photograph(&world, slice, corner, 0, &near);
    for (int level = 1; level <= 3; level++) {
        photograph(&world, slice, corner, level, &far);
        ck_assert_double_gt(leaves_found(&far, &near, 1 << level), 0.95);
        ck_assert_double_gt(leaves_found(&near, &far, 1 << level), 0.95);
    }
    test_land_destroy(&world);
}

// Adds up each material's share of the picture, and returns the mean height.
static double measure(const Aerial *aerial, double shares[MATERIAL_ID_COUNT])
{
    double height = 0;
    for (int z = 0; z < PATCH; z++) {
        for (int x = 0; x < PATCH; x++) {
            shares[aerial->material[z][x]] += 1.0 / (PATCH * PATCH);
            height += aerial->y[z][x];
        }
    }
    return height / (PATCH * PATCH);
}

static const Species wood_species[] = {SPECIES_OAK, SPECIES_MAPLE, SPECIES_BIRCH, SPECIES_PINE,
                                       SPECIES_KAPOK};

// A far canopy closes the gaps between crowns, as a slanting view does.
TEST_LOOP(a_wood_keeps_its_cover_and_height_at_every_level,
          COUNT_OF(wood_species) + COUNT_OF(slices) - 1)
{
    // Each species at home, and then one in each of the other slices.
    int away = _i - (int)COUNT_OF(wood_species);
    Species species = away < 0 ? wood_species[_i] : away == 0 ? SPECIES_PINE : SPECIES_OAK;
    Slice slice = slices[MAX(away + 1, 0)];
    TestLand world = test_land_create(2);
    VoxelPos corner = find_trees_of(&world, slice, species, TREE_CHANCE_FULL);
    double near_shares[MATERIAL_ID_COUNT] = {0};
    photograph(&world, slice, corner, 0, &near);
    double near_height = measure(&near, near_shares);
    ck_assert_double_gt(near_shares[species_info[species].leaves], 0.05);
    for (int level = 1; level <= 5; level++) {
        double shares[MATERIAL_ID_COUNT] = {0};
        photograph(&world, slice, corner, level, &far);
        ck_assert_double_eq_tol(measure(&far, shares), near_height, 3);
        for (int material = 0; material < MATERIAL_ID_COUNT; material++)
            REQUIRE(fabs(shares[material] - near_shares[material]) < (level < 3 ? 0.04 : 0.25),
                    "%s covers %.2f at level %d and %.2f at level 0",
                    material_info((Material)material)->name, shares[material], level,
                    near_shares[material]);
    }
    test_land_destroy(&world);
}

TEST_LOOP(trunks_never_balloon, COUNT_OF(wood_species))
{
    TestLand world = test_land_create(3);
    VoxelPos place = find_trees_of(&world, SLICE_HOME, wood_species[_i], TREE_CHANCE_FULL);
    place = (VoxelPos){place.x + PATCH / 2, 0, place.z + PATCH / 2};
    place.y = test_land_column(&world, place.x, place.z).height + 4;
    for (int level = 0; level < 5; level++) {
        ChunkPos pos = chunk_of_voxel(place, level);
        sampler_chunk(world.sampler, pos, &chunk);
        int trunk_cells = 0;
        for (int index = 0; index < CHUNK_VOLUME; index++) {
            if (material_info(chunk.material[index])->pattern != PATTERN_BARK)
                continue;
            trunk_cells++;
            VoxelPos low = chunk_voxel_at(pos, index);
            int last = (1 << level) - 1;
            Material west = sampler_voxel(world.sampler, (VoxelPos){low.x, low.y + last, low.z});
            Material east =
                sampler_voxel(world.sampler, (VoxelPos){low.x + last, low.y + last, low.z + last});
            REQUIRE(material_is_solid(west) && material_is_solid(east),
                    "a trunk is too wide at level %d", level);
        }
        ck_assert(level > 0 || trunk_cells > 0);
    }
    test_land_destroy(&world);
}

static Structure find_structure(const TestLand *world, StructureKind kind, Random *random)
{
    for (;;) {
        int32_t x = random_between(random, WORLD_MIN_X, WORLD_END_X - 1) >> PARISH_SHIFT;
        int32_t z = random_between(random, WORLD_MIN_Z, WORLD_END_Z - 1) >> PARISH_SHIFT;
        Structure structure;
        if (structure_of_parish(world->land, &world->desc, x, z, 0, &structure) &&
            structure.kind == kind)
            return structure;
    }
}

// Above the ground there is the blueprint and nothing else: no tree, and no part cut off.
static void check_chunk(const TestLand *world, const Structure *structure, ChunkPos pos)
{
    const Blueprint *blueprint = &blueprints[structure->kind];
    VoxelPos middle = structure->middle;
    sampler_chunk(world->sampler, pos, &chunk);
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        VoxelPos voxel = chunk_voxel_at(pos, index);
        VoxelPos at = {voxel.x - middle.x, voxel.y - middle.y, voxel.z - middle.z};
        int32_t ground = tile.columns[index / CHUNK_SIZE].height;
        int32_t distance = MAX(abs(at.x), abs(at.z));
        if (voxel.y < ground || ground < SEA_LEVEL || distance > blueprint->reach + 1)
            continue;
        Material planned = blueprint->material_at(at, structure->style);
        REQUIRE(chunk.material[index] == planned, "wrong at %d %d %d", at.x, at.y, at.z);
        REQUIRE(hypot(at.x, at.z) > blueprint->footing || ground <= middle.y + 2, "it is buried");
        if (at.y < 0) {
            Material above =
                blueprint->material_at((VoxelPos){at.x, at.y + 1, at.z}, structure->style);
            REQUIRE(above == MATERIAL_AIR || planned != MATERIAL_AIR, "it floats at %d %d", at.x,
                    at.z);
        }
    }
}

TEST_LOOP(a_structure_sits_whole_on_the_ground_across_chunk_borders, STRUCTURE_KIND_COUNT)
{
    TestLand world = test_land_create(4);
    Random random = {2};
    for (int count = 0; count < 3; count++) {
        Structure structure = find_structure(&world, _i, &random);
        VoxelBox box = structure_box(&structure, SLICE_HOME);
        ChunkPos first = chunk_of_voxel(box.min, 0), last = chunk_of_voxel(box.max, 0), pos = first;
        for (pos.z = first.z; pos.z <= last.z; pos.z++) {
            for (pos.x = first.x; pos.x <= last.x; pos.x++) {
                tile_sample(&tile, world.land, &world.desc, SLICE_HOME, pos, NULL);
                for (pos.y = first.y - 1; pos.y <= last.y + 1; pos.y++)
                    check_chunk(&world, &structure, pos);
            }
        }
    }
    test_land_destroy(&world);
}

TEST_LOOP(the_top_of_a_column_counts_the_structure_on_it, STRUCTURE_KIND_COUNT)
{
    TestLand world = test_land_create(4);
    Structure structure = find_structure(&world, _i, &(Random){2});
    VoxelBox box = structure_box(&structure, SLICE_HOME);
    int built = 0;
    for (int32_t z = box.min.z; z <= box.max.z; z += 3) {
        for (int32_t x = box.min.x, top; x <= box.max.x; x += 3) {
            VoxelPos voxel = {x, box.max.y + 40, z};
            while (sampler_voxel(world.sampler, voxel) == MATERIAL_AIR)
                voxel.y--;
            ck_assert(sampler_top(world.sampler, x, z, &top));
            REQUIRE(top == voxel.y + 1, "%d rather than %d", top, voxel.y + 1);
            built += top > sampler_surface(world.sampler, x, z).height;
        }
    }
    ck_assert_int_gt(built, 0);
    test_land_destroy(&world);
}

TEST_LOOP(a_structure_keeps_its_place_and_height_on_the_horizon, STRUCTURE_KIND_COUNT)
{
    TestLand world = test_land_create(5);
    Structure structure = find_structure(&world, _i, &(Random){3});
    VoxelPos middle = structure.middle;
    double top = test_land_top(&world, middle.x, middle.z, 0).y;
    ck_assert_double_gt(top, middle.y + 15);
    for (int level = 1; level <= blueprints[_i].last_level; level++)
        ck_assert_double_eq_tol(test_land_top(&world, middle.x, middle.z, level).y, top, 2.1);
    test_land_destroy(&world);
}

TEST_LOOP(a_structure_stays_out_of_a_zone_that_touches_it, STRUCTURE_KIND_COUNT)
{
    TestLand open = test_land_create(6);
    Structure structure = find_structure(&open, _i, &(Random){4});
    VoxelPos middle = structure.middle;
    int32_t edge = structure_box(&structure, SLICE_HOME).max.x;
    for (int32_t gap = 0; gap <= 200; gap += 200) {
        GeneratorDesc desc = open.desc;
        desc.zones[desc.zone_count++] = (KeepOutZone){INT32_MIN, INT32_MAX, 1};
        desc.zones[desc.zone_count++] = (KeepOutZone){edge + 300 + gap, middle.z, 300};
        TestLand zoned = test_land_from(&desc);
        for (int level = 0; level <= blueprints[_i].last_level; level++) {
            TestTop top = test_land_top(&zoned, middle.x, middle.z, level);
            bool built = top.y > middle.y + 15 && !material_is_plant(top.cell.material);
            ck_assert_msg(built == (gap > 0), "at level %d, %d m from the zone", level, gap);
        }
        test_land_destroy(&zoned);
    }
    test_land_destroy(&open);
}
