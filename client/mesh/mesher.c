#include "client/mesh/mesher.h"

#include "client/mesh/slope_map.h"
#include "common/lens.h"
#include "common/memory.h"

#include <string.h>

#define MAX_ERROR_PIXELS 2.0
#define FILL_ERROR_STEPS 0.5 // what the server lost in rounding to sixteenths

enum {
    MAX_TOLERANCE = 7,
    LAST = CHUNK_SIZE - 1,
};

typedef enum {
    SUBSTANCE_SOLID,
    SUBSTANCE_WATER,
} Substance;

struct Mesher {
    const Chunk *chunk;
    Columns columns;
    SlopeMap slope_map;
    uint32_t pending[CHUNK_AREA]; // level faces that no quad covers yet
    ARRAY(Quad) quads;
};

// A stretch of one column's side, and the columns after it that have the same.
typedef struct {
    int start, end;  // along the row
    int bottom, top; // sixteenths
    uint32_t flags;
    Material material;
} Strip;

Mesher *mesher_create(void)
{
    return NEW(Mesher);
}

void mesher_destroy(Mesher *mesher)
{
    if (mesher)
        ARRAY_FREE(&mesher->quads);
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

// No cell becomes empty and no flooded one full, so that coasts stay where they are.
static void round_fills(Columns *columns, Chunk *chunk, int tolerance)
{
    int step = 2 * tolerance + 1;
    uint8_t rounded[FILL_STEPS];
    for (int gap = 0; gap < FILL_STEPS; gap++)
        rounded[gap] = (uint8_t)MIN((gap + tolerance) / step * step, SHAPE_GAP);

    for (int column = 0; column < CHUNK_AREA; column++) {
        for (uint32_t gaps = columns->solid[column] & ~columns->full[column]; gaps;
             gaps &= gaps - 1) {
            int y = lowest_bit(gaps);
            uint8_t *shape = &chunk->shape[column * CHUNK_SIZE + y];
            int gap = rounded[*shape & SHAPE_GAP];
            *shape = (uint8_t)(*shape & SHAPE_FLOODED ? SHAPE_FLOODED | MAX(gap, 1) : gap);
            columns->full[column] |= (uint32_t)(*shape == 0) << y;
        }
    }
}

static int gap_at(const Mesher *mesher, int column, int y)
{
    return mesher->chunk->shape[column * CHUNK_SIZE + y] & SHAPE_GAP;
}

// Cells with some air in them.
static uint32_t airy(const Columns *columns, int column)
{
    return ~(columns->full[column] | columns->wet[column] | columns->glass[column]);
}

static void push(Mesher *mesher, Quad quad)
{
    if (mesher->quads.count == mesher->quads.capacity)
        ARRAY_RESERVE(&mesher->quads, mesher->quads.count + 1);
    mesher->quads.items[mesher->quads.count++] = quad;
}

// The column at a place along one of the rows that a side face looks out of.
static int row_column(Face face, int row, int along)
{
    return face / 2 == 0 ? column_index(row, along) : column_index(along, row);
}

static int border_row(Face face)
{
    return face & 1 ? LAST : 0;
}

SPECIALISED void push_strip(Mesher *mesher, Face face, int row, const Strip *strip)
{
    int plane = row + (int)(face & 1);
    int length = strip->end - strip->start;
    int height = strip->top - strip->bottom;
    push(mesher,
         face / 2 == 0
             ? quad_make((QuadSpan){plane, strip->bottom, strip->start},
                         (QuadSpan){0, height, length}, face, strip->material, strip->flags)
             : quad_make((QuadSpan){strip->start, strip->bottom, plane},
                         (QuadSpan){length, height, 0}, face, strip->material, strip->flags));
}

// The cells of a column whose sides show above those of the column beside it.
SPECIALISED uint32_t exposed_sides(const Mesher *mesher, Substance substance, int column,
                                   int beside)
{
    const Columns *columns = &mesher->columns;
    if (substance == SUBSTANCE_WATER)
        return columns->wet[column] & airy(columns, beside);
    uint32_t exposed = columns->solid[column] & ~columns->full[beside];
    for (uint32_t both = exposed & columns->solid[beside]; both; both &= both - 1) {
        int y = lowest_bit(both);
        exposed ^= (uint32_t)(gap_at(mesher, column, y) >= gap_at(mesher, beside, y)) << y;
    }
    return exposed;
}

// Cuts each column's side into strips, and widens a strip while the next column has one like it.
SPECIALISED void mesh_row(Mesher *mesher, Substance substance, Face face, int row, bool wall)
{
    const Columns *columns = &mesher->columns;
    Strip strips[CHUNK_SIZE]; // by the cell they start in
    uint32_t begun = 0;
    for (int along = 0; along < CHUNK_SIZE; along++) {
        int column = row_column(face, row, along);
        int beside = wall ? column : row_column(face, face & 1 ? row + 1 : row - 1, along);
        uint32_t body =
            substance == SUBSTANCE_WATER ? columns->wet[column] : columns->solid[column];
        uint32_t exposed = wall ? body : exposed_sides(mesher, substance, column, beside);
        if (!exposed)
            continue;
        uint32_t wet = wall || substance == SUBSTANCE_WATER ? 0 : columns->wet[beside];
        uint32_t joined = exposed & exposed << 1;
        if (substance == SUBSTANCE_SOLID)
            joined &= columns->same[column] & columns->full[column] << 1 & ~(wet ^ wet << 1);

        for (uint32_t starts = exposed & ~joined; starts; starts &= starts - 1) {
            int low = lowest_bit(starts);
            int high = low + lowest_bit(~(joined >> low >> 1));
            Strip strip = {along,
                           along + 1,
                           low * FILL_STEPS,
                           (high + 1) * FILL_STEPS,
                           (wall ? QUAD_WALL : 0) | (wet >> low & 1 ? QUAD_WET : 0),
                           MATERIAL_WATER};
            if (substance == SUBSTANCE_SOLID) {
                strip.material = mesher->chunk->material[column * CHUNK_SIZE + low];
                strip.top -= gap_at(mesher, column, high);
                if (!wall) // the gap is zero where the cell beside is empty
                    strip.bottom += -gap_at(mesher, beside, low) & SHAPE_GAP;
            }
            Strip *before = &strips[low];
            if (begun >> low & 1) {
                if (before->end == along && before->top == strip.top &&
                    before->material == strip.material && before->flags == strip.flags) {
                    before->end++;
                    before->bottom = MIN(before->bottom, strip.bottom);
                    continue;
                }
                push_strip(mesher, face, row, before);
            }
            *before = strip;
            begun |= 1U << low;
        }
    }
    for (; begun; begun &= begun - 1)
        push_strip(mesher, face, row, &strips[lowest_bit(begun)]);
}

// The cells of a column that show a top or a bottom.
SPECIALISED uint32_t exposed_levels(const Columns *columns, Substance substance, Face face,
                                    int column, bool wall)
{
    uint32_t solid = columns->solid[column];
    uint32_t full = columns->full[column];
    uint32_t wet = columns->wet[column];
    if (face == FACE_UP && wall)
        return (substance == SUBSTANCE_WATER ? wet : full) & COLUMN_TOP;
    if (wall)
        return (substance == SUBSTANCE_WATER ? wet & ~solid : solid) & 1;
    if (face == FACE_UP && substance == SUBSTANCE_WATER)
        return wet & ~(wet | solid | columns->glass[column]) >> 1;
    if (face == FACE_UP)
        return (solid & ~full) | (full & ~solid >> 1);
    return substance == SUBSTANCE_WATER ? wet & ~solid & airy(columns, column) << 1
                                        : solid & ~full << 1;
}

// What must be equal for two level faces to merge: the material, the gap and QUAD_WET.
SPECIALISED uint32_t level_key(const Mesher *mesher, Substance substance, Face face, int column,
                               int y)
{
    if (substance == SUBSTANCE_WATER)
        return MATERIAL_WATER;
    uint32_t wet = mesher->columns.wet[column];
    uint32_t gap = face == FACE_UP ? gap_at(mesher, column, y) : 0;
    uint32_t facing_water = face == FACE_DOWN ? wet << 1 : gap ? wet : wet >> 1;
    return mesher->chunk->material[column * CHUNK_SIZE + y] | gap << 8 |
           (facing_water >> y & 1) * QUAD_WET;
}

// How many faces from a column eastwards, up to `most`, are pending and have this key.
SPECIALISED int level_run(const Mesher *mesher, Substance substance, Face face, int column, int y,
                          uint32_t key, int most)
{
    int length = 0;
    while (length < most && mesher->pending[column + length] >> y & 1 &&
           level_key(mesher, substance, face, column + length, y) == key)
        length++;
    return length;
}

SPECIALISED void mesh_levels(Mesher *mesher, Substance substance, Face face, bool wall)
{
    uint32_t any = 0;
    for (int column = 0; column < CHUNK_AREA; column++) {
        mesher->pending[column] = exposed_levels(&mesher->columns, substance, face, column, wall);
        any |= mesher->pending[column];
    }
    for (int column = 0; any && column < CHUNK_AREA; column++) {
        while (mesher->pending[column]) {
            int x = column % CHUNK_SIZE;
            int y = lowest_bit(mesher->pending[column]);
            int z = column / CHUNK_SIZE;
            uint32_t key = level_key(mesher, substance, face, column, y);
            int width =
                1 + level_run(mesher, substance, face, column + 1, y, key, CHUNK_SIZE - x - 1);
            int depth = 0;
            do {
                for (int i = 0; i < width; i++)
                    mesher->pending[column_index(x + i, z + depth)] ^= 1U << y;
                depth++;
            } while (z + depth < CHUNK_SIZE &&
                     level_run(mesher, substance, face, column_index(x, z + depth), y, key,
                               width) == width);
            int height = face == FACE_UP ? (y + 1) * FILL_STEPS - (int)(key >> 8 & SHAPE_GAP)
                                         : y * FILL_STEPS;
            push(mesher, quad_make((QuadSpan){x, height, z}, (QuadSpan){width, 0, depth}, face,
                                   (Material)key, (key & QUAD_WET) | (wall ? QUAD_WALL : 0)));
        }
    }
}

SPECIALISED void mesh_faces(Mesher *mesher, Substance substance, Face face, bool wall)
{
    if (face == FACE_UP)
        mesh_levels(mesher, substance, FACE_UP, wall);
    else if (face == FACE_DOWN)
        mesh_levels(mesher, substance, FACE_DOWN, wall);
    else if (wall)
        mesh_row(mesher, substance, face, border_row(face), true);
    else
        for (int row = 0; row < CHUNK_SIZE; row++)
            if (row != border_row(face))
                mesh_row(mesher, substance, face, row, false);
}

static void mesh_groups(Mesher *mesher, uint32_t *starts)
{
    bool wet = mesher->columns.any_wet;
    for (Face face = 0; face < FACE_COUNT; face++) {
        starts[group_inner(face)] = (uint32_t)mesher->quads.count;
        mesh_faces(mesher, SUBSTANCE_SOLID, face, false);
        starts[group_wall(face)] = (uint32_t)mesher->quads.count;
        mesh_faces(mesher, SUBSTANCE_SOLID, face, true);
    }
    starts[GROUP_WATER] = (uint32_t)mesher->quads.count;
    for (Face face = 0; wet && face < FACE_COUNT; face++)
        mesh_faces(mesher, SUBSTANCE_WATER, face, false);
    for (int i = 0; i < FACE_COUNT; i++) {
        Face face = (FACE_UP + i) % FACE_COUNT;
        starts[group_water_wall(face)] = (uint32_t)mesher->quads.count;
        if (wet)
            mesh_faces(mesher, SUBSTANCE_WATER, face, true);
    }
    starts[GROUP_GLASS] = starts[GROUP_COUNT] = (uint32_t)mesher->quads.count;
}

static Border side_border(const Columns *columns, Face face)
{
    uint32_t open = 0, solid = 0, wet = 0, glass = 0;
    for (int along = 0; along < CHUNK_SIZE; along++) {
        int column = row_column(face, border_row(face), along);
        open |= ~columns->full[column];
        solid |= columns->solid[column];
        wet |= columns->wet[column];
        glass |= columns->glass[column];
    }
    return (Border){(uint8_t)(open ? lowest_bit(open) : CHUNK_SIZE),
                    (uint8_t)(solid ? highest_bit(solid) + 1 : 0), wet != 0, glass != 0};
}

static Border level_border(const Columns *columns, Face face)
{
    const uint32_t *closed = face == FACE_UP ? columns->full : columns->solid;
    uint32_t open = 0, wet = 0, glass = 0;
    for (int column = 0; column < CHUNK_AREA; column++) {
        open |= ~closed[column];
        wet |= columns->wet[column] & ~closed[column];
        glass |= columns->glass[column];
    }
    uint32_t layer = face == FACE_UP ? COLUMN_TOP : 1;
    return (Border){open & layer ? 0 : CHUNK_SIZE, CHUNK_SIZE, (wet & layer) != 0,
                    (glass & layer) != 0};
}

static void find_bounds(MeshLayout *layout, const Quad *quads)
{
    int low = CHUNK_STEPS, high = 0;
    for (Face face = 0; face < FACE_COUNT; face++) {
        QuadRange group = mesh_group(layout, group_inner(face));
        for (uint32_t i = group.first; i < group.first + group.count; i++) {
            low = MIN(low, quad_corner(quads[i]).y);
            high = MAX(high, quad_corner(quads[i]).y + quad_size(quads[i]).y);
        }
    }
    layout->low = (uint8_t)(low / FILL_STEPS);
    layout->high = (uint8_t)((high + FILL_STEPS - 1) / FILL_STEPS);
}

Mesh mesher_build(Mesher *mesher, Chunk *chunk, int level, int tolerance)
{
    Columns *columns = &mesher->columns;
    mesher->chunk = chunk;
    mesher->quads.count = 0;
    columns_build(columns, chunk);
    slope_map_build(&mesher->slope_map, chunk, columns, level);
    if (tolerance > 0)
        round_fills(columns, chunk, tolerance);

    Mesh mesh = {.layout.has_glass = level == 0 && columns_take_out_glass(columns, chunk)};
    mesh_groups(mesher, mesh.layout.starts);
    for (Face face = 0; face < FACE_COUNT; face++)
        mesh.layout.borders[face] =
            face / 2 == 1 ? level_border(columns, face) : side_border(columns, face);
    find_bounds(&mesh.layout, mesher->quads.items);
    if (mesher->quads.count == 0)
        return mesh;
    slope_map_apply(&mesher->slope_map, mesher->quads.items, mesh.layout.starts[GROUP_WATER]);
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
