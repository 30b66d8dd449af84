#include "client/mesh/mesher.h"
#include "client/mesh/slope_map.h"
#include "common/random.h"
#include "server/gen/generator.h"
#include "tests/support/test.h"

#include <math.h>

static Chunk chunk, original;

// The mesher has had water and glass before, none of which may stay with it.
static Mesh mesh_chunk(int level, int tolerance)
{
    static Chunk before;
    for (int i = 0; i < CHUNK_VOLUME; i++)
        before.material[i] = (Material[]){MATERIAL_WATER, MATERIAL_GLASS, MATERIAL_STONE}[i % 3];
    Mesher *mesher = mesher_create();
    free(mesher_build(mesher, &before, 0, 0).quads);
    Mesh mesh = mesher_build(mesher, &chunk, level, tolerance);
    mesher_destroy(mesher);
    return mesh;
}

// Boxes of any cells over one another: large faces to merge, and every awkward meeting.
static void make_random_chunk(uint64_t seed, bool with_water)
{
    Random random = {seed};
    chunk_fill(&chunk, MATERIAL_AIR);
    for (int box = 0; box < 400; box++) {
        int most = box < 30 ? 16 : 3;
        VoxelPos a = {random_between(&random, -2, 31), random_between(&random, -2, 31),
                      random_between(&random, -2, 31)};
        VoxelPos b = {a.x + random_between(&random, 2, most),
                      a.y + random_between(&random, 2, most),
                      a.z + random_between(&random, 2, most)};
        int fill = random_between(&random, -10, 26);
        Cell cell = cell_make((Material)random_between(&random, MATERIAL_STONE, MATERIAL_GRASS),
                              CLAMP(fill, 0, FILL_STEPS), random_next(&random) & with_water);
        for (int z = MAX(a.z, 0); z < MIN(b.z, CHUNK_SIZE); z++)
            for (int x = MAX(a.x, 0); x < MIN(b.x, CHUNK_SIZE); x++)
                for (int y = MAX(a.y, 0); y < MIN(b.y, CHUNK_SIZE); y++)
                    chunk_set_cell(&chunk, cell_index(x, y, z), cell);
    }
}

// What is in one sixteenth of a cell. Outside the chunk is air.
static Material slice_at(VoxelPos at)
{
    if (!box_contains((VoxelBox){{0, 0, 0}, {31, CHUNK_STEPS - 1, 31}}, at))
        return MATERIAL_AIR;
    Cell cell = chunk_cell(&chunk, cell_index(at.x, at.y / FILL_STEPS, at.z));
    if (at.y % FILL_STEPS < cell_fill(cell))
        return cell.material;
    return cell_is_wet(cell) ? MATERIAL_WATER : MATERIAL_AIR;
}

static uint8_t covered[CHUNK_SIZE][CHUNK_SIZE][CHUNK_STEPS];

static void cover_with(Quad quad, bool wall)
{
    Face face = quad_face(quad);
    QuadSpan corner = quad_corner(quad), size = quad_size(quad);
    VoxelPos low = {corner.x, corner.y, corner.z};
    if (face & 1)
        low = voxel_neighbour(low, face ^ 1);
    for (int z = low.z; z < low.z + MAX(size.z, 1); z++) {
        for (int x = low.x; x < low.x + MAX(size.x, 1); x++) {
            for (int y = low.y; y < low.y + MAX(size.y, 1); y++) {
                VoxelPos at = {x, y, z};
                Material beyond = slice_at(voxel_neighbour(at, face));
                REQUIRE(slice_at(at) == quad_material(quad), "a quad is off its material");
                REQUIRE(wall || material_is_solid(beyond) ||
                            !(quad.place & QUAD_WET) == (beyond == MATERIAL_AIR),
                        "a quad is wrong about facing water");
                REQUIRE(!covered[z][x][y]++, "two quads overlap");
            }
        }
    }
}

// Half of a test's runs take the code for any processor. Each run is a process of its own.
static int choose_instructions(int run)
{
    if (run % 2)
        setenv("FARFIELD_SIMD", "scalar", 1);
    return run / 2;
}

TEST_LOOP(quads_cover_every_open_face_once_with_its_material, 8)
{
    int tolerance = choose_instructions(_i);
    make_random_chunk(_i, tolerance != 2);
    Mesh mesh = mesh_chunk(3, tolerance);
    for (Face face = 0; face < FACE_COUNT; face++) {
        memset(covered, 0, sizeof covered);
        for (uint32_t i = mesh.layout.starts[group_inner(face)];
             i < mesh.layout.starts[group_wall(face) + 1]; i++) {
            bool wall = i >= mesh.layout.starts[group_wall(face)];
            REQUIRE(quad_face(mesh.quads[i]) == face, "a quad is in the wrong group");
            REQUIRE(!(mesh.quads[i].place & QUAD_WALL) == !wall, "a wall is not marked");
            cover_with(mesh.quads[i], wall);
        }
        for (int i = 0; i < CHUNK_AREA * CHUNK_STEPS; i++) {
            VoxelPos at = {i / CHUNK_STEPS % CHUNK_SIZE, i % CHUNK_STEPS,
                           i / CHUNK_STEPS / CHUNK_SIZE};
            REQUIRE(covered[at.z][at.x][at.y] || !material_is_solid(slice_at(at)) ||
                        material_is_solid(slice_at(voxel_neighbour(at, face))),
                    "face %d of %d,%d,%d is open and bare", face, at.x, at.y, at.z);
        }
    }
    free(mesh.quads);
}

static bool is_wet_at(VoxelPos at)
{
    return box_contains((VoxelBox){{0, 0, 0}, {31, 31, 31}}, at) &&
           cell_is_wet(chunk_cell(&chunk, cell_index(at.x, at.y, at.z)));
}

// Water is drawn as whole cells. A side shows where the cell beside has any air, the top under an
// empty cell, and the bottom of a cell without ground over one with air.
static bool water_shows(VoxelPos at, Face face, bool wall)
{
    VoxelPos next = voxel_neighbour(at, face);
    bool outside = !box_contains((VoxelBox){{0, 0, 0}, {31, 31, 31}}, next);
    if (!is_wet_at(at) || is_wet_at(next) || outside != wall ||
        (face == FACE_DOWN && chunk.material[cell_index(at.x, at.y, at.z)] != MATERIAL_WATER))
        return false;
    int fill = outside ? 0 : cell_fill(chunk_cell(&chunk, cell_index(next.x, next.y, next.z)));
    return fill < (face == FACE_UP ? 1 : FILL_STEPS);
}

static void cover_cells(const Mesh *mesh, int group, Face face)
{
    memset(covered, 0, sizeof covered);
    for (uint32_t i = mesh->layout.starts[group]; i < mesh->layout.starts[group + 1]; i++) {
        QuadSpan corner = quad_corner(mesh->quads[i]), size = quad_size(mesh->quads[i]);
        VoxelPos low = {corner.x, corner.y / FILL_STEPS, corner.z};
        low = face & 1 ? voxel_neighbour(low, face ^ 1) : low;
        for (int z = 0; quad_face(mesh->quads[i]) == face && z < MAX(size.z, 1); z++)
            for (int x = 0; x < MAX(size.x, 1); x++)
                for (int y = 0; y < MAX(size.y / FILL_STEPS, 1); y++)
                    covered[low.z + z][low.x + x][low.y + y]++;
    }
}

TEST_LOOP(water_is_covered_once_wherever_it_meets_air, 2)
{
    choose_instructions(_i);
    make_random_chunk(_i, true);
    Mesh mesh = mesh_chunk(3, 0);
    for (int i = 0; i < 2 * FACE_COUNT; i++) {
        Face face = i / 2;
        bool wall = i % 2;
        cover_cells(&mesh, wall ? group_water_wall(face) : GROUP_WATER, face);
        for (int cell = 0; cell < CHUNK_VOLUME; cell++) {
            VoxelPos at = chunk_voxel_at((ChunkPos){0}, cell);
            REQUIRE(covered[at.z][at.x][at.y] == water_shows(at, face, wall), "face %d of %d,%d,%d",
                    face, at.x, at.y, at.z);
        }
    }
    free(mesh.quads);
}

TEST_LOOP(a_box_is_six_quads_whose_heights_are_the_bounds, 2)
{
    chunk_fill(&chunk, _i ? MATERIAL_STONE : MATERIAL_AIR);
    for (int z = 1; z < 31; z++)
        for (int x = 1; x < 31; x++)
            memset(&chunk.material[cell_index(x, 5, z)], _i ? MATERIAL_AIR : MATERIAL_STONE, 20);
    Mesh mesh = mesh_chunk(0, 0);
    for (Face face = 0; face < FACE_COUNT; face++)
        ck_assert_uint_eq(mesh_group(&mesh.layout, group_inner(face)).count, 1);
    ck_assert(mesh.layout.low == 5 && mesh.layout.high == 25 && !mesh.layout.has_glass);
    free(mesh.quads);
}

TEST(a_chunk_in_which_nothing_merges_has_a_top_for_every_cell)
{
    for (int i = 0; i < CHUNK_VOLUME; i++)
        chunk_set_cell(&chunk, i,
                       cell_make(MATERIAL_STONE, 1 + (i / CHUNK_SIZE + i / CHUNK_AREA) % 2, true));
    Mesh mesh = mesh_chunk(1, 0);
    ck_assert_uint_eq(mesh_group(&mesh.layout, group_inner(FACE_UP)).count, CHUNK_VOLUME);
    free(mesh.quads);
}

TEST_LOOP(rounding_keeps_to_its_tolerance_and_moves_no_coast, 14)
{
    int tolerance = choose_instructions(_i) + 1;
    make_random_chunk(20, true);
    original = chunk;
    free(mesh_chunk(5, tolerance).quads);
    int moved = 0;
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        Cell before = chunk_cell(&original, index), after = chunk_cell(&chunk, index);
        REQUIRE(abs(cell_fill(before) - cell_fill(after)) <= tolerance, "moved too far");
        REQUIRE(!cell_fill(before) == !cell_fill(after), "land came or went");
        REQUIRE(cell_is_wet(before) == cell_is_wet(after), "water came or went");
        moved += before.shape != after.shape;
    }
    ck_assert_int_gt(moved, 0);
}

TEST_LOOP(a_uniform_chunks_shared_mesh_is_what_meshing_it_gives, 3)
{
    chunk_fill(&chunk, (Material)_i);
    Mesh built = mesh_chunk(0, 0), shared = mesh_of_material((Material)_i);
    ck_assert_mem_eq(built.layout.starts, shared.layout.starts, sizeof built.layout.starts);
    ck_assert_uint_eq(mesh_size(&built.layout), _i == MATERIAL_AIR ? 0 : FACE_COUNT);
    for (uint32_t i = 0; i < mesh_size(&built.layout); i++)
        ck_assert_mem_eq(&built.quads[i], &shared.quads[i], sizeof(Quad));
    for (Face face = 0; face < FACE_COUNT; face++) {
        ck_assert_int_eq(built.layout.borders[face].open_from,
                         shared.layout.borders[face].open_from);
        ck_assert_int_eq(built.layout.borders[face].wet, shared.layout.borders[face].wet);
    }
    free(built.quads);
    free(shared.quads);
}

TEST(a_pond_is_one_quad_of_water_over_a_wet_bed)
{
    chunk_fill(&chunk, MATERIAL_AIR);
    for (int z = 0; z < CHUNK_SIZE; z++)
        for (int x = 0; x < CHUNK_SIZE; x++)
            for (int y = 0; y < 10; y++)
                chunk.material[cell_index(x, y, z)] =
                    y >= 7 && x > 3 && x < 9 && z > 3 && z < 20 ? MATERIAL_WATER : MATERIAL_SAND;
    Mesh mesh = mesh_chunk(0, 0);
    QuadRange water = mesh_group(&mesh.layout, GROUP_WATER);
    ck_assert_uint_eq(water.count, 1);
    ck_assert_int_eq(quad_corner(mesh.quads[water.first]).y, 10 * FILL_STEPS);
    ck_assert_int_eq(quad_size(mesh.quads[water.first]).z, 16);
    int wet = 0;
    for (uint32_t i = 0; i < water.first; i++)
        wet += (mesh.quads[i].place & QUAD_WET) != 0;
    ck_assert_int_eq(wet, 5);
    ck_assert_int_eq(mesh.layout.borders[FACE_EAST].open_from, 10);
    ck_assert_int_eq(mesh.layout.borders[FACE_DOWN].open_from, CHUNK_SIZE);
    free(mesh.quads);
}

TEST_LOOP(steps_on_an_even_slope_are_all_lit_as_that_slope, 4)
{
    int level = choose_instructions(_i) ? 6 : 1;
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (int x = 0; x < CHUNK_SIZE; x++) {
            for (int y = 0; y < CHUNK_SIZE; y++) {
                int fill = 150 + 8 * x - 4 * z - y * FILL_STEPS;
                chunk_set_cell(&chunk, cell_index(x, y, z),
                               cell_make(MATERIAL_GRASS, CLAMP(fill, 0, FILL_STEPS), false));
            }
        }
    }
    Mesh mesh = mesh_chunk(level, 3);
    for (uint32_t i = 0; i < mesh_size(&mesh.layout); i++) {
        for (int corner = 0; corner < 4; corner++) {
            uint16_t slope = mesh.quads[i].slopes[corner];
            REQUIRE((int8_t)slope == SLOPE_UNIT / 2 && (int8_t)(slope >> 8) == -SLOPE_UNIT / 4,
                    "quad %u has the slope %04x", i, slope);
        }
    }
    free(mesh.quads);
}

// The height, in metres, of the level quad over a column that is nearest to a height.
static double nearest_top(const Mesh *mesh, ChunkPos pos, int x, int z, double height)
{
    double nearest = INFINITY;
    for (uint32_t i = mesh->layout.starts[group_inner(FACE_UP)];
         i < mesh->layout.starts[group_wall(FACE_UP) + 1]; i++) {
        QuadSpan corner = quad_corner(mesh->quads[i]), size = quad_size(mesh->quads[i]);
        double top = chunk_origin(pos).y + ldexp(corner.y, pos.level) / FILL_STEPS;
        if (x >= corner.x && x < corner.x + size.x && z >= corner.z && z < corner.z + size.z &&
            fabs(top - height) < fabs(nearest - height))
            nearest = top;
    }
    return nearest;
}

TEST_LOOP(ground_is_within_two_pixels_of_the_generators_in_every_ring, QUALITY_COUNT)
{
    Error error;
    Generator *generator =
        generator_create(&(GeneratorDesc){.seed = 1, .version = GENERATOR_VERSION}, &error);
    Sampler *sampler = sampler_create(generator_base_land(generator));
    Mesher *mesher = mesher_create();
    View view = view_doubling(presets[_i].near, presets[_i].ring, presets[_i].reach);
    double pixels_per_radian = 540 / tan(35 * M_PI / 180);
    Random random = {_i};
    for (int level = 0; level < view.levels; level++) {
        double allowed = level ? 2 * view.radius[level - 1] / pixels_per_radian : 0.001;
        int half = (1 << level) / 2, checked = 0;
        while (checked < 25) {
            CellPos cell = cell_of_voxel((VoxelPos){random_between(&random, -400000, 400000), 0,
                                                    random_between(&random, -300000, 300000)},
                                         level);
            VoxelPos voxel = {cell.x * (1 << level) + half, 0, cell.z * (1 << level) + half};
            Surface surface = sampler_surface(sampler, voxel.x, voxel.z);
            voxel.y = surface.height - 1;
            ChunkPos pos = chunk_of_voxel(voxel, level);
            sampler_chunk(sampler, pos, &chunk);
            int index = cell_index_of_voxel(voxel, level), y = index % CHUNK_SIZE;
            // Only bare ground: not under a tree or a building, and not a cave's mouth.
            if (surface.height <= SEA_LEVEL || chunk.material[index] != surface.material ||
                (y < CHUNK_SIZE - 1 && material_is_solid(chunk.material[index + 1])))
                continue;
            Mesh mesh = mesher_build(mesher, &chunk, level, mesh_tolerance(&view, level));
            double drawn = nearest_top(&mesh, pos, cell.x & 31, cell.z & 31, surface.height);
            REQUIRE(fabs(drawn - surface.height) <= allowed, "level %d draws %d m at %g m", level,
                    surface.height, drawn);
            free(mesh.quads);
            checked++;
        }
    }
    mesher_destroy(mesher);
    sampler_destroy(sampler);
    generator_destroy(generator);
}
