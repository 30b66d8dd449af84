#include "server/world/stack.h"

#include "server/store/overrides.h"

#include <string.h>

enum {
    // The ground is sampled once for each square of this side. Only a column whose edits end within
    // ROUGH_MARGIN metres of that height is then sampled by itself.
    SQUARE_SIZE = 4,
    ROUGH_MARGIN = 8,
    UNKNOWN_HEIGHT = INT16_MAX,
};

struct Stack {
    Sampler *sampler;
    OverridesCodec *codec;
    Runs runs;
    ChunkPos pos;
    Row *rows[MAX_ROWS]; // NULL where not read
    ARRAY(Row *) spares;
    Blob *overrides[MAX_ROWS];
    bool is_plant[MATERIAL_ID_COUNT];
    int16_t sampled[CHUNK_AREA]; // heights, by column
};

Stack *stack_create(Sampler *sampler)
{
    Stack *stack = NEW(Stack);
    stack->sampler = sampler;
    stack->codec = overrides_codec_create();
    for (int material = 0; material < MATERIAL_ID_COUNT; material++)
        stack->is_plant[material] = material_is_plant((Material)material);
    return stack;
}

static void forget_rows(Stack *stack)
{
    for (int i = 0; i < end_row() - FIRST_ROW; i++) {
        if (stack->rows[i])
            ARRAY_PUSH(&stack->spares, stack->rows[i]);
        stack->rows[i] = NULL;
        stack->overrides[i] = NULL;
    }
}

void stack_destroy(Stack *stack)
{
    if (!stack)
        return;
    forget_rows(stack);
    ARRAY_EACH (row, &stack->spares)
        free(*row);
    ARRAY_FREE(&stack->spares);
    ARRAY_FREE(&stack->runs);
    overrides_codec_destroy(stack->codec);
    free(stack);
}

static Row *row_at(const Stack *stack, int y)
{
    return y >= FIRST_ROW && y < end_row() ? stack->rows[y - FIRST_ROW] : NULL;
}

const Row *stack_row(const Stack *stack, int row)
{
    return row_at(stack, row);
}

static Row *add_row(Stack *stack, int y)
{
    Row *row = stack->spares.count ? stack->spares.items[--stack->spares.count] : NEW(Row);
    memset(row->columns, 0, sizeof row->columns);
    row->has_edits = row->has_holes = row->has_land = row->drained = row->broke_cover = false;
    row->has_lamps = false;
    row->removed = 0;
    return stack->rows[y - FIRST_ROW] = row;
}

// Until find_built, `built` and `poured` hold all that was placed.
static void mark_run(Row *row, Run run)
{
    uint32_t solid = material_is_solid(run.material) ? UINT32_MAX : 0;
    uint32_t water = run.material == MATERIAL_WATER ? UINT32_MAX : 0;
    int end = run.start + run.length;
    for (int base = run.start & -CHUNK_SIZE; base < end; base += CHUNK_SIZE) {
        uint32_t bits = mask_below(end - base) & ~mask_below(run.start - base);
        ColumnMasks *masks = &row->columns[base / CHUNK_SIZE];
        masks->changed |= bits;
        masks->built |= bits & solid;
        masks->poured |= bits & water;
    }
    row->has_holes |= !solid;
    row->has_lamps |= material_is_lamp(run.material);
}

static void read_edits(Stack *stack, int y)
{
    // Damage is reported where level 0 is built.
    if (!overrides_unpack(stack->codec, blob_bytes(stack->overrides[y - FIRST_ROW]), &stack->runs))
        return;
    Row *row = add_row(stack, y);
    row->has_edits = true;
    runs_apply(&stack->runs, &row->voxels);
    ARRAY_EACH (run, &stack->runs)
        mark_run(row, *run);
}

// Sets the three masks that describe generated voxels.
static void classify(const Stack *stack, const Material *column, ColumnMasks *masks)
{
    uint32_t done = 0;
    for (uint32_t ends = column_run_ends(column); ends; ends &= ends - 1) {
        Material material = column[__builtin_ctz(ends)];
        uint32_t run = (ends ^ (ends - 1)) & ~done;
        done |= run;
        masks->was_solid |= material_is_solid(material) ? run : 0;
        masks->plants |= stack->is_plant[material] ? run : 0;
        masks->water |= material == MATERIAL_WATER ? run : 0;
    }
}

// Puts the land under a row's edits.
static void read_land(Stack *stack, int y, Row *row)
{
    sampler_chunk(stack->sampler, (ChunkPos){stack->pos.x, y, stack->pos.z, 0}, &row->voxels);
    row->has_land = true;
    for (int column = 0; column < CHUNK_AREA; column++) {
        ColumnMasks *masks = &row->columns[column];
        classify(stack, &row->voxels.material[column * CHUNK_SIZE], masks);
        masks->ground = (masks->was_solid & ~masks->changed) | masks->built;
        uint32_t removed = masks_removed(masks);
        uint32_t surface = masks->was_solid & ~(masks->was_solid >> 1) & INT32_MAX;
        row->removed += removed ? __builtin_popcount(removed) : 0;
        row->broke_cover |= (removed & (surface | masks->plants)) != 0;
        row->drained |= (masks->water & masks->changed & ~masks->built) != 0;
        masks->plants &= ~masks->changed;
        masks->water = (masks->water & ~masks->changed) | masks->poured;
    }
    if (row->has_edits)
        overrides_apply(stack->codec, blob_bytes(stack->overrides[y - FIRST_ROW]), &row->voxels);
}

// Makes sure that `sampled` has the heights of these columns.
static void sample_heights(Stack *stack, const ColumnSet *wanted)
{
    int32_t x[CHUNK_AREA], z[CHUNK_AREA];
    Surface surfaces[CHUNK_AREA];
    VoxelPos origin = chunk_origin(stack->pos);
    int count = 0;
    for (int south = 0; south < CHUNK_SIZE; south++) {
        for (uint32_t bits = wanted->rows[south]; bits; bits &= bits - 1) {
            int east = __builtin_ctz(bits);
            x[count] = origin.x + east;
            z[count] = origin.z + south;
            count += stack->sampled[south * CHUNK_SIZE + east] == UNKNOWN_HEIGHT;
        }
    }
    if (count > 0)
        sampler_surfaces(stack->sampler, count, x, z, surfaces);
    for (int i = 0; i < count; i++)
        stack->sampled[(z[i] - origin.z) * CHUNK_SIZE + x[i] - origin.x] =
            (int16_t)surfaces[i].height;
}

static int square_middle(int column)
{
    int corner = column & ~((SQUARE_SIZE - 1) * (CHUNK_SIZE + 1));
    return corner + SQUARE_SIZE / 2 * (CHUNK_SIZE + 1);
}

static void want(ColumnSet *set, int column)
{
    set->rows[column / CHUNK_SIZE] |= 1U << column % CHUNK_SIZE;
}

static void find_heights(Stack *stack, int y, Row *row)
{
    ColumnSet middles = {0}, close = {0};
    for (int column = 0; column < CHUNK_AREA; column++)
        if (row->has_land || row->columns[column].changed)
            want(&middles, square_middle(column));
    sample_heights(stack, &middles);
    for (int column = 0; column < CHUNK_AREA; column++) {
        uint32_t placed = row->columns[column].built | row->columns[column].poured;
        row->heights[column] = stack->sampled[square_middle(column)];
        if (placed && abs(y * CHUNK_SIZE + mask_top(placed) - row->heights[column]) <= ROUGH_MARGIN)
            want(&close, column);
    }
    sample_heights(stack, &close);
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (uint32_t bits = close.rows[z]; bits; bits &= bits - 1) {
            int column = z * CHUNK_SIZE + __builtin_ctz(bits);
            row->heights[column] = stack->sampled[column];
        }
    }
}

static uint32_t removed_beside(const Row *row, int column)
{
    int x = column % CHUNK_SIZE, z = column / CHUNK_SIZE;
    const ColumnMasks *masks = &row->columns[column];
    return (x > 0 ? masks_removed(masks - 1) : 0) |
           (x < CHUNK_SIZE - 1 ? masks_removed(masks + 1) : 0) |
           (z > 0 ? masks_removed(masks - CHUNK_SIZE) : 0) |
           (z < CHUNK_SIZE - 1 ? masks_removed(masks + CHUNK_SIZE) : 0);
}

// Without the land, all that is below the generated height is taken for ground.
static uint32_t untouched_ground(const ColumnMasks *masks, bool has_land, int height)
{
    return (has_land ? masks->was_solid & ~masks->plants : mask_below(height)) & ~masks->changed;
}

// Tells what was placed in the open from what was placed under the ground. `above` may be NULL.
static void find_built(Row *row, const Row *above, int y)
{
    static const ColumnMasks untouched;
    for (int column = 0; column < CHUNK_AREA; column++) {
        ColumnMasks *masks = &row->columns[column];
        int height = row->heights[column] - y * CHUNK_SIZE;
        masks->roof = untouched_ground(masks, row->has_land, height);
        if (!(masks->built | masks->poured))
            continue;
        // Whether the row above has land for another reason depends on edits further off.
        bool roofed = untouched_ground(above ? &above->columns[column] : &untouched,
                                       above && above->has_holes, height - CHUNK_SIZE);
        uint32_t buried = roofed ? UINT32_MAX : mask_below(mask_top(masks->roof));
        uint32_t open = row->has_land ? removed_beside(row, column) | ~masks->was_solid : 0;
        masks->built &= ~buried;
        masks->poured &= ~buried;
        masks->added = masks->built & (open | ~mask_below(height));
        masks->footing = row->has_land ? masks->roof << 1 : mask_below(height + 1);
        masks->ground &= masks->was_solid | ~masks->built;
    }
}

static bool has_holes(const Stack *stack, int y)
{
    const Row *row = row_at(stack, y);
    return row && row->has_holes;
}

void stack_read(Stack *stack, ChunkPos pos, const EditedChunks *chunks, RowRange range)
{
    forget_rows(stack);
    stack->pos = pos;
    for (int column = 0; column < CHUNK_AREA; column++)
        stack->sampled[column] = UNKNOWN_HEIGHT;
    RowRange wider = {MAX(range.first - 1, FIRST_ROW), MIN(range.last + 1, end_row() - 1)};
    ARRAY_EACH (chunk, chunks) {
        if (chunk->overrides && chunk->row >= wider.first && chunk->row <= wider.last) {
            stack->overrides[chunk->row - FIRST_ROW] = chunk->overrides;
            read_edits(stack, chunk->row);
        }
    }
    for (int y = wider.first; y <= wider.last; y++) {
        Row *row = row_at(stack, y);
        bool wanted = y >= range.first && y <= range.last;
        if (has_holes(stack, y) || (wanted && (has_holes(stack, y - 1) || has_holes(stack, y + 1))))
            read_land(stack, y, row ? row : add_row(stack, y));
    }
    for (int y = range.first; y <= range.last; y++) {
        Row *row = row_at(stack, y);
        if (row) {
            find_heights(stack, y, row);
            find_built(row, row_at(stack, y + 1), y);
        }
    }
}
