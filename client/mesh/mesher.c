#include "client/mesh/mesher.h"

#include "client/mesh/patches.h"
#include "common/lens.h"

#include <string.h>

#define MAX_ERROR_PIXELS 2.0
#define FILL_ERROR_STEPS 0.5 // what the server lost in rounding to sixteenths

enum {
    MAX_TOLERANCE = 7,
    CACHE_LINE = 64, // bytes; a vector that lies across two takes twice as long
};

struct Mesher {
    _Alignas(CACHE_LINE) Columns columns;
    _Alignas(CACHE_LINE) Faces faces;
    SlopeMap slope_map;
    SlopeMap no_slopes; // water is lit by the way it faces
    Patches *patches;
    Quads quads;
    Quads walls; // until the quads that go before them are made
};

Mesher *mesher_create(void)
{
    Mesher *mesher = aligned_alloc(CACHE_LINE, sizeof *mesher);
    memory_require(mesher != NULL);
    // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): that does not return without it
    memset(mesher, 0, sizeof *mesher);
    mesher->patches = NEW(Patches);
    slope_map_clear(&mesher->no_slopes);
    return mesher;
}

void mesher_destroy(Mesher *mesher)
{
    if (!mesher)
        return;
    ARRAY_FREE(&mesher->quads);
    ARRAY_FREE(&mesher->walls);
    free(mesher->patches);
    free(mesher);
}

int mesh_tolerance(const View *view, int level)
{
    if (level == 0 || level >= view->levels)
        return 0;
    double nearest_steps = (double)view->radius[level - 1] * FILL_STEPS / (1 << level);
    double allowed =
        nearest_steps * MAX_ERROR_PIXELS / REFERENCE_PIXELS_PER_RADIAN - FILL_ERROR_STEPS;
    return (int)CLAMP(allowed, 0, MAX_TOLERANCE);
}

static void mesh_faces(Mesher *mesher, const Chunk *chunk, Substance substance, Face face)
{
    Faces *faces = &mesher->faces;
    if (!faces_find(faces, &mesher->columns, substance, face))
        return;
    const SlopeMap *slopes = substance == SUBSTANCE_WATER ? &mesher->no_slopes : &mesher->slope_map;
    patches_find(mesher->patches, (PatchKind){substance, face, .wall = true}, faces, chunk);
    patches_append_quads(mesher->patches, faces, slopes, &mesher->walls);
    patches_find(mesher->patches, (PatchKind){substance, face, .wall = false}, faces, chunk);
    patches_append_quads(mesher->patches, faces, slopes, &mesher->quads);
}

// Returns where they start.
static uint32_t append_walls(Mesher *mesher)
{
    Quads *quads = &mesher->quads, *walls = &mesher->walls;
    size_t start = quads->count;
    ARRAY_RESERVE(quads, start + walls->count);
    if (walls->count > 0)
        memcpy(quads->items + start, walls->items, walls->count * sizeof(Quad));
    quads->count += walls->count;
    walls->count = 0;
    return (uint32_t)start;
}

static void mesh_solids(Mesher *mesher, const Chunk *chunk, uint32_t *starts)
{
    Substance substance = mesher->columns.any_wet ? SUBSTANCE_SOLID : SUBSTANCE_DRY_SOLID;
    for (Face face = 0; face < FACE_COUNT; face++) {
        starts[group_inner(face)] = (uint32_t)mesher->quads.count;
        mesh_faces(mesher, chunk, substance, face);
        starts[group_wall(face)] = append_walls(mesher);
    }
}

static void mesh_water(Mesher *mesher, const Chunk *chunk, uint32_t *starts)
{
    starts[GROUP_WATER] = (uint32_t)mesher->quads.count;
    for (int i = 0; i < FACE_COUNT; i++) {
        Face face = (FACE_UP + i) % FACE_COUNT;
        starts[group_water_wall(face)] = (uint32_t)mesher->walls.count;
        if (mesher->columns.any_wet)
            mesh_faces(mesher, chunk, SUBSTANCE_WATER, face);
    }
    uint32_t first_wall = append_walls(mesher);
    for (Face face = 0; face < FACE_COUNT; face++)
        starts[group_water_wall(face)] += first_wall;
    starts[GROUP_GLASS] = starts[GROUP_COUNT] = (uint32_t)mesher->quads.count;
}

static Border side_border(const Columns *columns, Face face)
{
    uint32_t open = 0, solid = 0, wet = 0, glass = 0;
    for (int along = 0; along < CHUNK_SIZE; along++) {
        int column = side_border_column(face) + along * side_step_along(face);
        open |= ~columns->full[column];
        solid |= columns->solid[column];
        wet |= columns->wet[column];
        glass |= columns->glass[column];
    }
    return (Border){(uint8_t)(open ? lowest_bit(open) : CHUNK_SIZE),
                    (uint8_t)(solid ? highest_bit(solid) + 1 : 0), wet != 0, glass != 0};
}

// A partly filled cell closes the chunk's bottom, but not its top.
static Border level_border(const Layers *layers, Face face)
{
    bool up = face == FACE_UP;
    uint32_t layer = up ? COLUMN_TOP : 1;
    uint32_t open = up ? layers->not_full : layers->not_solid;
    uint32_t wet = up ? layers->wet : layers->wet_not_solid;
    return (Border){open & layer ? 0 : CHUNK_SIZE, CHUNK_SIZE, (wet & layer) != 0,
                    (layers->glass & layer) != 0};
}

// There are faces within a layer that is neither all full nor all open, and under a stepped one.
static void find_bounds(MeshLayout *layout, const Layers *layers)
{
    uint32_t mixed = layers->solid & layers->not_full, any = mixed | (layers->stepped & ~1U);
    int highest = any ? highest_bit(any) : 0;
    layout->low = (uint8_t)(any ? lowest_bit(any) : CHUNK_SIZE);
    layout->high = (uint8_t)(highest + (mixed >> highest & 1));
}

Mesh mesher_build(Mesher *mesher, Chunk *chunk, int level, int tolerance)
{
    Columns *columns = &mesher->columns;
    mesher->quads.count = 0;
    columns_build(columns, chunk);
    slope_map_build(&mesher->slope_map, chunk, columns, level);
    columns_add_shapes(columns, chunk, tolerance);
    if (level == 0)
        columns_take_out_glass(columns, chunk);

    Mesh mesh = {.layout.has_glass = columns->any_glass};
    mesh_solids(mesher, chunk, mesh.layout.starts);
    mesh_water(mesher, chunk, mesh.layout.starts);
    Layers layers = columns_find_layers(columns);
    for (Face face = 0; face < FACE_COUNT; face++)
        mesh.layout.borders[face] =
            face_is_level(face) ? level_border(&layers, face) : side_border(columns, face);
    find_bounds(&mesh.layout, &layers);
    if (mesher->quads.count == 0)
        return mesh;
    mesh.quads = memory_resize(NULL, mesher->quads.count, sizeof(Quad));
    memcpy(mesh.quads, mesher->quads.items, mesher->quads.count * sizeof(Quad));
    return mesh;
}

Mesh mesh_of_material(Material material)
{
    Mesh mesh = {.layout = mesh_layout_empty()};
    if (material == MATERIAL_AIR)
        return mesh;
    bool solid = material_is_solid(material);
    uint8_t height = solid ? CHUNK_SIZE : 0;
    for (Face face = 0; face < FACE_COUNT; face++) {
        mesh.layout.borders[face] = (Border){height, height, !solid, false};
        int group = solid ? group_wall(face) : group_water_wall(face);
        for (int later = group + 1; later <= GROUP_COUNT; later++)
            mesh.layout.starts[later]++;
    }
    mesh.quads = NEW_ARRAY(Quad, FACE_COUNT);
    for (Face face = 0; face < FACE_COUNT; face++)
        mesh.quads[mesh.layout.starts[solid ? group_wall(face) : group_water_wall(face)]] =
            quad_of_box((QuadSpan){0}, (QuadSpan){CHUNK_SIZE, CHUNK_STEPS, CHUNK_SIZE}, face,
                        material, QUAD_WALL);
    return mesh;
}
