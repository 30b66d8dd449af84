#include "server/world/reduce.h"

#include <string.h>

enum {
    HALF = CHUNK_SIZE / 2,
    BLOCK_HEIGHT = 2 * FILL_STEPS, // of two cells, in their sixteenths
    // Up to this level one solid child makes a solid cell. Above it two must be, so that a tower
    // survives and a stray block does not.
    LAST_GENEROUS_LEVEL = 2,
};

// What 2 x 2 x 2 cells amount to.
typedef struct {
    int top[4];     // of each column's highest solid
    bool roofed[4]; // the cell above the column is solid
    int solids;
    int buried;        // columns that are solid to the top
    Material material; // the commonest of the columns' highest solids
    bool wet;          // mostly water, where it is not solid
} Block;

enum {
    CHANGE_EMPTY = 1,    // no longer solid
    CHANGE_FULL = 2,     // solid to the top
    CHANGE_MATERIAL = 4, // of another material
    CHANGE_WETNESS = 8,  // flooded or drained
    CHANGE_IS_WET = 16,
    CHANGE_CREATES = 32, // makes a solid even where the generator has none
};

typedef struct {
    uint8_t x, y, z; // within the octant
    uint8_t flags;
    int8_t rise; // in the parent's sixteenths
    Material material;
} Change;

static Material commonest(const Material materials[4])
{
    Material best = MATERIAL_AIR;
    int best_count = 0;
    for (int i = 0; i < 4; i++) {
        int count = 0;
        for (int j = 0; j < 4; j++)
            count += materials[j] == materials[i];
        bool wins = count > best_count || (count == best_count && materials[i] < best);
        if (material_is_solid(materials[i]) && wins) {
            best = materials[i];
            best_count = count;
        }
    }
    return best;
}

static Block read_block(const Chunk *chunk, int x, int y, int z)
{
    Block block = {0};
    Material highest[4] = {0};
    int wetness = 0;
    for (int column = 0; column < 4; column++) {
        for (int up = 0; up < 2; up++) {
            Cell cell = chunk_cell(chunk, cell_index(x + column % 2, y + up, z + column / 2));
            int fill = cell_fill(cell);
            wetness += (FILL_STEPS - fill) * (cell_is_wet(cell) ? 1 : -1);
            if (fill > 0) {
                block.top[column] = up * FILL_STEPS + fill;
                block.solids++;
                highest[column] = cell.material;
            }
        }
        block.roofed[column] =
            y + 2 < CHUNK_SIZE &&
            material_is_solid(chunk->material[cell_index(x + column % 2, y + 2, z + column / 2)]);
        block.buried += block.top[column] == BLOCK_HEIGHT;
    }
    block.material = commonest(highest);
    block.wet = wetness > 0;
    return block;
}

static bool is_solid(const Block *block, int level)
{
    return block->solids >= (level <= LAST_GENEROUS_LEVEL ? 1 : 2);
}

// What is built counts by its highest column, so that a thin tower keeps its height. What is dug
// counts by its mean, so that a thin shaft does not become a crater.
static void compare_tops(const Block *before, const Block *after, int level, Change *change)
{
    int highest = 0;
    int sum = 0;
    for (int column = 0; column < 4; column++) {
        int rise = after->top[column] - before->top[column];
        highest = MAX(highest, rise);
        sum += rise;
        // The foot of something taller leaves no gap under it.
        if (after->top[column] == BLOCK_HEIGHT && after->roofed[column] && !before->roofed[column])
            change->flags |= CHANGE_FULL;
    }
    change->rise = (int8_t)(highest > 0 ? highest / 2 : sum / 8);
    // On a slope the generator's cell may be air though some children are ground. A small rise of
    // that ground must not conjure a slab there.
    bool stands_out = level <= LAST_GENEROUS_LEVEL || before->solids == 0 || highest >= FILL_STEPS;
    if (after->solids > before->solids && stands_out)
        change->flags |= CHANGE_CREATES;
}

// False if the edits make no difference at `level`.
static bool compare_blocks(const Block *before, const Block *after, int level, Change *change)
{
    change->material = after->material;
    if (is_solid(after, level)) {
        compare_tops(before, after, level, change);
        if (after->material != before->material)
            change->flags |= CHANGE_MATERIAL;
    } else if (after->solids < before->solids) {
        change->flags |= CHANGE_EMPTY;
    }
    // A block with no room in it says nothing about water, so a hole in one decides afresh.
    bool opened = before->buried == 4 && (change->rise < 0 || (change->flags & CHANGE_EMPTY));
    if (after->buried < 4 && (opened || after->wet != before->wet))
        change->flags |= CHANGE_WETNESS | (after->wet ? CHANGE_IS_WET : 0);
    return change->flags != 0 || change->rise != 0;
}

// A bit for each cell of a column in which two chunks differ.
static uint32_t column_differences(const Chunk *a, const Chunk *b, int x, int z)
{
    int base = cell_index(x, 0, z);
    if (memcmp(&a->material[base], &b->material[base], CHUNK_SIZE) == 0 &&
        memcmp(&a->shape[base], &b->shape[base], CHUNK_SIZE) == 0)
        return 0;
    uint32_t bits = 0;
    for (int y = 0, i = base; y < CHUNK_SIZE; y++, i++)
        bits |= (uint32_t)(a->material[i] != b->material[i] || a->shape[i] != b->shape[i]) << y;
    return bits;
}

void reduce_lift(const Chunk *generated, const Chunk *edited, const ColumnSet *columns, int level,
                 Buffer *lift)
{
    for (int z = 0; z < CHUNK_SIZE; z += 2) {
        for (int x = 0; x < CHUNK_SIZE; x += 2) {
            if (!column_set_has(columns, x, z))
                continue;
            uint32_t differences = 0;
            for (int column = 0; column < 4; column++)
                differences |=
                    column_differences(generated, edited, x + column % 2, z + column / 2);
            for (int y = 0; differences; y += 2, differences >>= 2) {
                if (!(differences & 3))
                    continue;
                Block before = read_block(generated, x, y, z);
                Block after = read_block(edited, x, y, z);
                Change change = {
                    .x = (uint8_t)(x / 2), .y = (uint8_t)(y / 2), .z = (uint8_t)(z / 2)};
                if (compare_blocks(&before, &after, level + 1, &change))
                    buffer_append(lift, &change, sizeof change);
            }
        }
    }
}

static Cell changed_cell(Cell cell, Change change)
{
    bool wet = change.flags & CHANGE_WETNESS ? change.flags & CHANGE_IS_WET : cell_is_wet(cell);
    bool was_solid = material_is_solid(cell.material);
    if ((change.flags & CHANGE_EMPTY) || !(was_solid || (change.flags & CHANGE_CREATES)))
        return cell_make(MATERIAL_AIR, 0, wet);
    int fill = change.flags & CHANGE_FULL ? FILL_STEPS : cell_fill(cell) + change.rise;
    bool repainted = !was_solid || (change.flags & CHANGE_MATERIAL);
    return cell_make(repainted ? change.material : cell.material, CLAMP(fill, 1, FILL_STEPS), wet);
}

// Reads the change at an offset, and returns its cell's index in the parent.
static int read_change(Bytes lift, size_t offset, int octant, Change *change)
{
    memcpy(change, lift.data + offset, sizeof *change);
    return cell_index((octant & 1) * HALF + change->x, (octant >> 1 & 1) * HALF + change->y,
                      (octant >> 2) * HALF + change->z);
}

void reduce_apply(Bytes lift, int octant, Chunk *parent)
{
    for (size_t offset = 0; offset < lift.size; offset += sizeof(Change)) {
        Change change;
        int index = read_change(lift, offset, octant, &change);
        chunk_set_cell(parent, index, changed_cell(chunk_cell(parent, index), change));
    }
}

void reduce_need_cell(ColumnSet *columns, int index)
{
    int x = index / CHUNK_SIZE % CHUNK_SIZE & ~1;
    int z = index / CHUNK_AREA & ~1;
    columns->rows[z] |= 3U << x;
    columns->rows[z + 1] |= 3U << x;
}

void reduce_need_lift(ColumnSet *columns, Bytes lift, int octant)
{
    for (size_t offset = 0; offset < lift.size; offset += sizeof(Change))
        reduce_need_cell(columns, read_change(lift, offset, octant, &(Change){0}));
}
