#include "server/world/lamps.h"

#include "server/store/overrides.h"

#include <string.h>

// One chunk's lamps are judged in a window around it, whose columns are 64 voxels high.
enum {
    MARGIN = LAMP_SKY_STEPS + 1,
    SIDE = CHUNK_SIZE + 2 * MARGIN,
    HEIGHT = 64,
    BELOW = (HEIGHT - CHUNK_SIZE) / 2,
};

typedef struct {
    uint64_t changed, opaque; // by edits; `opaque` then takes in the ground
    int cleared;              // voxels of the ground above the window that let light through
    bool roofed;              // by an edit above the window
} WindowColumn;

struct LampFinder {
    Sampler *sampler;
    OverridesCodec *codec;
    Runs lamps, runs;
    VoxelPos corner;     // the window's lowest voxel
    int low[2], high[2]; // in x and z: the columns that matter, without the ends
    WindowColumn columns[SIDE * SIDE];
    Surface surfaces[SIDE * SIDE];
    // With a border of zeros.
    uint64_t lit[2][(SIDE + 2) * (SIDE + 2)];
};

LampFinder *lamp_finder_create(Sampler *sampler)
{
    LampFinder *finder = NEW(LampFinder);
    finder->sampler = sampler;
    finder->codec = overrides_codec_create();
    return finder;
}

void lamp_finder_destroy(LampFinder *finder)
{
    if (!finder)
        return;
    overrides_codec_destroy(finder->codec);
    ARRAY_FREE(&finder->lamps);
    ARRAY_FREE(&finder->runs);
    free(finder);
}

static uint64_t bits_below(int count)
{
    return count <= 0 ? 0 : count >= HEIGHT ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

// False if the chunk has no lamps.
static bool list_lamps(LampFinder *finder, const Blob *overrides)
{
    Runs *lamps = &finder->lamps;
    if (!overrides || !overrides_unpack(finder->codec, blob_bytes(overrides), lamps))
        return false;
    size_t kept = 0;
    ARRAY_EACH (run, lamps)
        if (material_is_lamp(run->material))
            lamps->items[kept++] = *run;
    lamps->count = kept;
    return kept > 0;
}

static void place_window(LampFinder *finder, ChunkPos pos)
{
    VoxelPos origin = chunk_origin(pos);
    finder->corner = (VoxelPos){origin.x - MARGIN, origin.y - BELOW, origin.z - MARGIN};
    finder->low[0] = finder->low[1] = SIDE;
    finder->high[0] = finder->high[1] = 0;
    ARRAY_EACH (run, &finder->lamps) {
        for (int column = run->start / CHUNK_SIZE; column * CHUNK_SIZE < run->start + run->length;
             column++) {
            const int at[] = {column % CHUNK_SIZE, column / CHUNK_SIZE};
            for (int axis = 0; axis < 2; axis++) {
                finder->low[axis] = MIN(finder->low[axis], at[axis]);
                finder->high[axis] = MAX(finder->high[axis], at[axis] + 2 * MARGIN + 1);
            }
        }
    }
    memset(finder->columns, 0, sizeof finder->columns);
}

static void sample_ground(LampFinder *finder)
{
    int32_t x[SIDE], z[SIDE];
    int first = finder->low[0], count = finder->high[0] - first;
    for (int south = finder->low[1]; south < finder->high[1]; south++) {
        for (int i = 0; i < count; i++) {
            x[i] = CLAMP(finder->corner.x + first + i, WORLD_MIN_X, WORLD_END_X - 1);
            z[i] = CLAMP(finder->corner.z + south, WORLD_MIN_Z, WORLD_END_Z - 1);
        }
        sampler_surfaces(finder->sampler, count, x, z, &finder->surfaces[south * SIDE + first]);
    }
}

// `origin` is the chunk's, from the window's corner.
static void mark_run(LampFinder *finder, VoxelPos origin, Run run)
{
    bool opaque = material_is_opaque(run.material);
    int end = run.start + run.length;
    for (int base = run.start & -CHUNK_SIZE; base < end; base += CHUNK_SIZE) {
        int x = origin.x + base / CHUNK_SIZE % CHUNK_SIZE, z = origin.z + base / CHUNK_AREA;
        if (x < finder->low[0] || x >= finder->high[0] || z < finder->low[1] ||
            z >= finder->high[1])
            continue;
        int from = origin.y + MAX(run.start - base, 0), to = origin.y + MIN(end - base, CHUNK_SIZE);
        int ground = finder->surfaces[z * SIDE + x].height - finder->corner.y;
        WindowColumn *column = &finder->columns[z * SIDE + x];
        uint64_t bits = bits_below(to) & ~bits_below(from);
        column->changed |= bits;
        column->opaque |= opaque ? bits : 0;
        column->roofed |= opaque && to > HEIGHT;
        column->cleared += opaque ? 0 : MAX(MIN(to, ground) - MAX(from, HEIGHT), 0);
    }
}

static void mark_stack(LampFinder *finder, const OverlayNode *leaf, ChunkPos stack)
{
    ARRAY_EACH (chunk, &leaf->chunks) {
        VoxelPos origin = chunk_origin((ChunkPos){stack.x, chunk->row, stack.z, 0});
        origin = (VoxelPos){origin.x - finder->corner.x, origin.y - finder->corner.y,
                            origin.z - finder->corner.z};
        if (!chunk->overrides || origin.y + CHUNK_SIZE <= 0 ||
            !overrides_unpack(finder->codec, blob_bytes(chunk->overrides), &finder->runs))
            continue;
        ARRAY_EACH (run, &finder->runs)
            mark_run(finder, origin, *run);
    }
}

static void mark_edits(LampFinder *finder, OverlayNode *root, ChunkPos pos)
{
    int first_x = -(finder->low[0] < MARGIN), last_x = finder->high[0] > MARGIN + CHUNK_SIZE;
    int first_z = -(finder->low[1] < MARGIN), last_z = finder->high[1] > MARGIN + CHUNK_SIZE;
    for (int south = first_z; south <= last_z; south++) {
        for (int east = first_x; east <= last_x; east++) {
            ChunkPos stack = {pos.x + east, 0, pos.z + south, 0};
            const OverlayNode *leaf = overlay_find(&(Overlay){.root = root}, stack);
            if (leaf)
                mark_stack(finder, leaf, stack);
        }
    }
}

// The voxels of a column that have nothing opaque above them, and are not under the sea.
static uint64_t find_sky(LampFinder *finder, int index)
{
    WindowColumn *column = &finder->columns[index];
    int32_t height = finder->surfaces[index].height;
    int ground = height - finder->corner.y;
    column->opaque |= bits_below(ground) & ~column->changed;
    if (column->roofed || column->cleared < ground - HEIGHT)
        return 0;
    uint64_t sea = height < SEA_LEVEL ? bits_below(SEA_LEVEL - finder->corner.y) : 0;
    uint64_t shut = column->opaque | (sea & ~column->changed);
    return ~bits_below(shut ? HEIGHT - __builtin_clzll(shut) : 0);
}

static int lit_index(int x, int z)
{
    return (z + 1) * (SIDE + 2) + x + 1;
}

static uint64_t beside(const uint64_t *lit)
{
    return *lit | *lit << 1 | *lit >> 1 | lit[-1] | lit[1] | lit[-(SIDE + 2)] | lit[SIDE + 2];
}

// Returns the voxels that are at most LAMP_SKY_STEPS from the sky, by lit_index.
static const uint64_t *spread_sky(LampFinder *finder)
{
    memset(finder->lit, 0, sizeof finder->lit);
    for (int step = 0; step <= LAMP_SKY_STEPS; step++) {
        uint64_t *next = finder->lit[step % 2], *last = finder->lit[(step + 1) % 2];
        for (int z = finder->low[1]; z < finder->high[1]; z++)
            for (int x = finder->low[0]; x < finder->high[0]; x++)
                next[lit_index(x, z)] = step == 0 ? find_sky(finder, z * SIDE + x)
                                                  : beside(&last[lit_index(x, z)]) &
                                                        ~finder->columns[z * SIDE + x].opaque;
    }
    return finder->lit[LAMP_SKY_STEPS % 2];
}

static void add_open_lamps(const LampFinder *finder, const uint64_t *lit, ChunkPos pos,
                           Lights *lamps)
{
    ARRAY_EACH (run, &finder->lamps) {
        const MaterialInfo *info = material_info(run->material);
        for (int index = run->start; index < run->start + run->length; index++) {
            VoxelPos at = chunk_voxel_at(pos, index);
            uint64_t open =
                beside(&lit[lit_index(at.x - finder->corner.x, at.z - finder->corner.z)]);
            if (open >> (at.y - finder->corner.y) & 1)
                ARRAY_PUSH(lamps, (Light){{at.x * LIGHT_UNITS + LIGHT_UNITS / 2,
                                           at.y * LIGHT_UNITS + LIGHT_UNITS / 2,
                                           at.z * LIGHT_UNITS + LIGHT_UNITS / 2},
                                          info->light,
                                          info->power,
                                          0});
        }
    }
}

int lamps_find(LampFinder *finder, OverlayNode *root, ChunkPos stack, Lights *lamps)
{
    lamps->count = 0;
    const OverlayNode *leaf = overlay_find(&(Overlay){.root = root}, stack);
    if (!leaf || (leaf->settled && !leaf->exposure.has_lamps))
        return 0;
    int judged = 0;
    ARRAY_EACH (chunk, &leaf->chunks) {
        if (!list_lamps(finder, chunk->overrides))
            continue;
        ChunkPos pos = {stack.x, chunk->row, stack.z, 0};
        place_window(finder, pos);
        sample_ground(finder);
        mark_edits(finder, root, pos);
        add_open_lamps(finder, spread_sky(finder), pos, lamps);
        judged++;
    }
    return judged;
}
