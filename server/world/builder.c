#include "server/world/builder.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/random.h"
#include "server/store/overrides.h"

#include <string.h>
#include <xxhash.h>

#define WAIT_SECONDS 5e-5 // between looks at a node that another worker is finishing

struct Builder {
    Sampler *sampler;
    OverridesCodec *codec;
    Stack *stack;
    Digester *digester;
    LampFinder *lamp_finder;
    PatchRuns runs;
    CellColumn columns[4], joined;
    _Atomic uint64_t digests, exposures;

    // The chunk in hand.
    OverlayNode *snapshot;
    ChunkPos pos;
    uint64_t recipe;
    Chunk chunk;
    Patch patches[CHUNK_VOLUME];
    ColumnSet patched;
};

Builder *builder_create(const BaseLand *base_land)
{
    Builder *builder = NEW(Builder);
    builder->sampler = sampler_create(base_land);
    builder->codec = overrides_codec_create();
    builder->stack = stack_create(builder->sampler);
    builder->digester = digester_create();
    builder->lamp_finder = lamp_finder_create(builder->sampler);
    return builder;
}

void builder_destroy(Builder *builder)
{
    if (!builder)
        return;
    lamp_finder_destroy(builder->lamp_finder);
    digester_destroy(builder->digester);
    stack_destroy(builder->stack);
    overrides_codec_destroy(builder->codec);
    sampler_destroy(builder->sampler);
    ARRAY_FREE(&builder->runs);
    for (int quarter = 0; quarter < 4; quarter++)
        ARRAY_FREE(&builder->columns[quarter]);
    ARRAY_FREE(&builder->joined);
    free(builder);
}

BuilderCounts builder_counts(const Builder *builder)
{
    return (BuilderCounts){builder->digests, builder->exposures};
}

void builder_set_slice(Builder *builder, Slice slice)
{
    sampler_set_slice(builder->sampler, slice);
}

Sampler *builder_sampler(const Builder *builder)
{
    return builder->sampler;
}

LampFinder *builder_lamp_finder(const Builder *builder)
{
    return builder->lamp_finder;
}

// Settling.

// Of a settled node, which may be NULL. Borrowed: a leaf's is unpacked into `scratch`.
static CellColumn column_of(const OverlayNode *node, CellColumn *scratch)
{
    if (node && !node->is_leaf)
        return (CellColumn){.items = node->cells, .count = node->cell_count};
    scratch->count = 0;
    if (node && node->digest)
        digest_column(blob_bytes(node->digest), scratch);
    return *scratch;
}

// The land in the middle of each quarter, which is where the generator samples it.
static void sample_quarters(Builder *builder, ChunkPos square, Surface surfaces[4])
{
    int32_t x[4], z[4];
    for (int quarter = 0; quarter < 4; quarter++) {
        VoxelPos origin = chunk_origin(square_quarter(square, quarter));
        x[quarter] = origin.x + chunk_width(square.level) / 4;
        z[quarter] = origin.z + chunk_width(square.level) / 4;
    }
    sampler_surfaces(builder->sampler, 4, x, z, surfaces);
}

// Takes the children of the lowest cell that the quarters have left. False if they have none.
static bool take_children(const CellColumn quarters[4], size_t taken[4], int64_t *y,
                          Summary children[8])
{
    *y = INT64_MAX;
    for (int i = 0; i < 4; i++)
        if (taken[i] < quarters[i].count)
            *y = MIN(*y, quarters[i].items[taken[i]].y >> 1);
    memset(children, 0, 8 * sizeof *children);
    for (int i = 0; i < 4; i++) {
        for (; taken[i] < quarters[i].count; taken[i]++) {
            const ColumnCell *cell = &quarters[i].items[taken[i]];
            if (cell->y >> 1 != *y)
                break;
            children[(i & 1) | (cell->y & 1) << 1 | (i >> 1) << 2] = cell->summary;
        }
    }
    return *y != INT64_MAX;
}

static void join_columns(Builder *builder, OverlayNode *node, ChunkPos square)
{
    CellColumn quarters[4];
    for (int i = 0; i < 4; i++)
        quarters[i] = column_of(node->quarters[i], &builder->columns[i]);
    int level = square.level + STACK_LEVEL;
    Surface surfaces[4];
    bool sampled = false;
    size_t taken[4] = {0};
    Summary children[8];
    builder->joined.count = 0;
    for (int64_t y; take_children(quarters, taken, &y, children);) {
        const Summary *list[8];
        bool any_known = false;
        for (int octant = 0; octant < 8; octant++)
            any_known |= (list[octant] = &children[octant])->ground.flags != 0;
        for (int octant = 0; any_known && octant < 8; octant++) {
            if (children[octant].ground.flags)
                continue;
            if (!sampled)
                sample_quarters(builder, square, surfaces);
            sampled = true;
            children[octant].ground =
                summary_of_surface(surfaces[(octant & 1) | (octant >> 2) << 1], level - 1,
                                   (int)y * 2 + (octant >> 1 & 1));
        }
        ARRAY_PUSH(&builder->joined, (ColumnCell){y, summary_of_children(list, level)});
    }
    size_t count = builder->joined.count;
    if (count > 0) {
        node->cells = NEW_ARRAY(ColumnCell, count);
        node->cell_count = (unsigned)count;
        memcpy(node->cells, builder->joined.items, count * sizeof(ColumnCell));
    }
}

static void settle_quarters(Builder *builder, OverlayNode *node, ChunkPos square, bool wait);

// For whoever claimed the node.
static void settle_node(Builder *builder, OverlayNode *node, ChunkPos square)
{
    bool changed;
    if (square.level > 0) {
        settle_quarters(builder, node, square, true);
        const Exposure *quarters[4];
        for (int i = 0; i < 4; i++)
            quarters[i] = node->quarters[i] ? &node->quarters[i]->exposure : NULL;
        if (square.level + STACK_LEVEL < LEVEL_COUNT)
            join_columns(builder, node, square);
        changed = overlay_settle(node, exposure_of_quarters(quarters, square.level));
    } else if (node->edited > 0) {
        stack_read(builder->stack, square, &node->chunks, ALL_ROWS);
        changed = overlay_settle_leaf(node, digest_stack(builder->digester, builder->stack));
        builder->digests++;
    } else {
        changed = overlay_settle(node, (Exposure){0});
    }
    builder->exposures += changed;
}

// A worker only ever waits for nodes below those that it has claimed, so none can deadlock.
static void settle(Builder *builder, OverlayNode *node, ChunkPos square, bool wait)
{
    if (!node || node->settled)
        return;
    if (!atomic_exchange(&node->claimed, true)) {
        settle_node(builder, node, square);
        return;
    }
    // Another worker is in there: share its work rather than sleep through it.
    settle_quarters(builder, node, square, false);
    while (wait && !node->settled)
        clock_sleep(WAIT_SECONDS);
}

static void settle_quarters(Builder *builder, OverlayNode *node, ChunkPos square, bool wait)
{
    for (int quarter = 0; square.level > 0 && quarter < 4; quarter++)
        settle(builder, node->quarters[quarter], square_quarter(square, quarter), wait);
}

void builder_settle(Builder *builder, OverlayNode *snapshot, ChunkPos square)
{
    settle(builder, snapshot, square, true);
}

// Building.

static void forget_patches(Builder *builder)
{
    for (int z = 0; z < CHUNK_SIZE; z++)
        for (uint32_t row = builder->patched.rows[z]; row; row &= row - 1)
            memset(&builder->patches[cell_index(__builtin_ctz(row), 0, z)], 0,
                   CHUNK_SIZE * sizeof(Patch));
    builder->patched = (ColumnSet){0};
}

// The place is in cells of the chunk's level, and may be above or below the chunk.
static void put_patch(Builder *builder, int32_t x, int32_t y, int32_t z, Patch patch)
{
    int mask = CHUNK_SIZE - 1;
    if (floor_shift(y, CHUNK_SHIFT) != builder->pos.y || patch_is_empty(patch))
        return;
    builder->patches[cell_index(x & mask, y & mask, z & mask)] = patch;
    builder->patched.rows[z & mask] |= 1U << (x & mask);
}

static void put_runs(Builder *builder, ChunkPos stack)
{
    int shift = CHUNK_SHIFT - builder->pos.level, across = 1 << shift, mask = across - 1;
    ARRAY_EACH (run, &builder->runs) {
        if (floor_shift(run->row, builder->pos.level) != builder->pos.y)
            continue;
        for (int index = run->start; index < run->start + run->length; index++)
            put_patch(builder, stack.x * across + (index >> shift & mask),
                      run->row * across + (index & mask), stack.z * across + (index >> 2 * shift),
                      run->patch);
    }
}

// The rows whose edits bear on the chunk in hand.
static RowRange rows_in_reach(const Builder *builder)
{
    RowRange rows = rows_of_chunk(builder->pos);
    return (RowRange){rows.first - 1, rows.last + 1};
}

static void gather_voxels(void *context, OverlayNode *leaf, ChunkPos stack)
{
    Builder *builder = context;
    RowRange rows = rows_of_chunk(builder->pos);
    stack_read(builder->stack, stack, &leaf->chunks, rows);
    digest_finest(builder->digester, builder->stack, rows, &builder->runs);
    put_runs(builder, stack);
}

static void gather_digest(void *context, OverlayNode *leaf, ChunkPos stack)
{
    Builder *builder = context;
    if (!overlay_hash(leaf, stack, rows_in_reach(builder)))
        return;
    digest_patches(builder->digester, blob_bytes(leaf->digest), builder->pos.level, &builder->runs);
    put_runs(builder, stack);
}

static void gather_column(void *context, OverlayNode *node, ChunkPos square)
{
    Builder *builder = context;
    CellColumn column = column_of(node, &builder->columns[0]);
    ARRAY_EACH (cell, &column)
        put_patch(builder, square.x, (int32_t)cell->y, square.z,
                  patch_of_summary(&cell->summary, builder->pos.level));
}

static void hash_voxels(void *context, OverlayNode *leaf, ChunkPos stack)
{
    Builder *builder = context;
    bool exact = builder->pos.level == 0;
    builder->recipe +=
        overlay_hash(leaf, stack, exact ? rows_of_chunk(builder->pos) : rows_in_reach(builder));
}

static uint64_t hash_patches(const Builder *builder)
{
    uint64_t hash = 0;
    for (int z = 0; z < CHUNK_SIZE; z++) {
        for (uint32_t row = builder->patched.rows[z]; row; row &= row - 1) {
            int floor = cell_index(__builtin_ctz(row), 0, z);
            hash = random_mix(hash + (uint64_t)floor) ^
                   XXH3_64bits(&builder->patches[floor], CHUNK_SIZE * sizeof(Patch));
        }
    }
    return hash;
}

uint64_t builder_begin(Builder *builder, OverlayNode *snapshot, ChunkPos pos)
{
    forget_patches(builder);
    builder->snapshot = snapshot;
    builder->pos = pos;
    builder->recipe = 0;
    if (pos.level < FIRST_DIGESTED_LEVEL) {
        overlay_visit(snapshot, pos, 0, hash_voxels, builder);
        return builder->recipe;
    }
    builder_settle(builder, snapshot, pos);
    if (pos.level < STACK_LEVEL)
        overlay_visit(snapshot, pos, 0, gather_digest, builder);
    else
        overlay_visit(snapshot, pos, pos.level - STACK_LEVEL, gather_column, builder);
    return builder->recipe = hash_patches(builder);
}

bool builder_uniform(Builder *builder, Material *material)
{
    return builder->recipe == 0 && sampler_uniform(builder->sampler, builder->pos, material);
}

static void apply_overrides(Builder *builder)
{
    ChunkPos pos = builder->pos;
    ARRAY_EACH (chunk, &builder->snapshot->chunks)
        if (chunk->row == pos.y &&
            !overrides_apply(builder->codec, blob_bytes(chunk->overrides), &builder->chunk))
            log_error("the edits of chunk %d,%d,%d are damaged, so it is shown as generated; run "
                      "farfield-save check",
                      pos.x, pos.y, pos.z);
}

const Chunk *builder_chunk(Builder *builder)
{
    sampler_chunk(builder->sampler, builder->pos, &builder->chunk);
    if (builder->recipe == 0)
        return &builder->chunk;
    if (builder->pos.level == 0)
        apply_overrides(builder);
    else if (builder->pos.level < FIRST_DIGESTED_LEVEL)
        overlay_visit(builder->snapshot, builder->pos, 0, gather_voxels, builder);
    patches_apply(builder->patches, &builder->patched, &builder->chunk);
    return &builder->chunk;
}
