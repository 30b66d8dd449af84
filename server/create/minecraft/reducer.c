#include "server/create/minecraft/reducer.h"

#include "common/random.h"
#include "server/world/patch.h"

#include <endian.h>

enum {
    HALF = CHUNK_SIZE / 2,
    ENDLESS = 1 << 24, // cells: where a column's last run ends
    MEMO_SIZE = 4096,
    SEEN_DEPTH = 8,             // metres below a square's lowest ground
    LAST_LEVEL_SHOWING_ALL = 2, // up to here, nothing is too small to show
};

// A column is a list of runs of equal cells, from endless stone up to endless air.
typedef struct {
    int32_t end; // in cells of its level
    Summary summary;
} CellRun;

typedef ARRAY(CellRun) CellRuns;

struct Quarter {
    CellRuns runs;
    uint32_t starts[HALF * HALF]; // of each column's
};

// A level-1 cell, by its eight voxels. All zeros is right for air.
typedef struct {
    uint64_t voxels;
    Summary summary;
} Memo;

struct Reducer {
    Creation *creation;
    CellRuns sea[LEVEL_COUNT]; // one column of it
    Memo memo[MEMO_SIZE];
    Patch patches[CHUNK_VOLUME];
    Chunk chunk;
};

void quarter_free(Quarter *quarter)
{
    if (quarter)
        ARRAY_FREE(&quarter->runs);
    free(quarter);
}

static Summary summary_of_voxel(Material material)
{
    Summary summary = {0};
    if (material == MATERIAL_WATER)
        summary.pool = (PoolSummary){.area = 1, .top = 1};
    else if (material != MATERIAL_AIR)
        summary.built =
            (BuiltSummary){.area = 1, .top = 1, .length = {1, 1, 1}, .material = material};
    return summary;
}

// `start` is where the column's runs begin.
static void extend(CellRuns *runs, size_t start, int32_t end, const Summary *summary)
{
    CellRun *last = runs->count > start ? &runs->items[runs->count - 1] : NULL;
    if (last && memcmp(&last->summary, summary, sizeof *summary) == 0)
        last->end = end;
    else
        ARRAY_PUSH(runs, (CellRun){end, *summary});
}

// Appends the column of `level` that four columns of the level below make.
static void join_columns(const CellRun *const columns[4], int level, CellRuns *joined)
{
    const CellRun *runs[4] = {columns[0], columns[1], columns[2], columns[3]};
    size_t start = joined->count;
    for (int32_t y = -ENDLESS / 2; y < ENDLESS / 2;) {
        const Summary *children[8];
        int32_t end = ENDLESS;
        for (int i = 0; i < 4; i++) {
            int octant = (i & 1) | (i >> 1) << 2;
            runs[i] += runs[i]->end <= 2 * y;
            children[octant] = &runs[i]->summary;
            end = MIN(end, runs[i]->end);
            runs[i] += runs[i]->end <= 2 * y + 1;
            children[octant | 2] = &runs[i]->summary;
        }
        y = MAX(floor_shift(end, 1), y + 1);
        Summary summary = summary_of_children(children, level);
        extend(joined, start, y, &summary);
    }
    joined->items[joined->count - 1].end = ENDLESS;
}

Reducer *reducer_create(Creation *creation)
{
    Reducer *reducer = NEW(Reducer);
    reducer->creation = creation;
    static const int32_t ends[] = {STORED_SEA_ROCK, STORED_SEA_BED, SEA_LEVEL, ENDLESS};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        ARRAY_PUSH(&reducer->sea[0],
                   (CellRun){ends[i], summary_of_voxel(open_sea_voxel(ends[i] - 1))});
    for (int level = 1; level < LEVEL_COUNT; level++) {
        const CellRun *below = reducer->sea[level - 1].items;
        join_columns((const CellRun *[]){below, below, below, below}, level, &reducer->sea[level]);
    }
    return reducer;
}

void reducer_destroy(Reducer *reducer)
{
    for (int level = 0; level < LEVEL_COUNT; level++)
        ARRAY_FREE(&reducer->sea[level]);
    free(reducer);
}

static void begin_index(SquareIndex *index, int first_row)
{
    memset(index->rows, MATERIAL_AIR, SQUARE_ROWS);
    memset(index->rows, MATERIAL_STONE, (size_t)(first_row - SQUARE_FIRST_ROW));
}

// `cells` is a Chunk, or at level 0 only its materials.
static void put_row(Reducer *reducer, ChunkPos pos, const void *cells, bool uniform,
                    SquareIndex *index)
{
    index->rows[pos.y - SQUARE_FIRST_ROW] = uniform ? *(const Material *)cells : ROW_IS_STORED;
    if (!uniform)
        creation_put(reducer->creation, pos, (Bytes){cells, square_row_size(pos.level)});
}

static void put_index(Reducer *reducer, ChunkPos pos, const SquareIndex *index)
{
    creation_put(reducer->creation, square_index_pos(pos),
                 (Bytes){(const uint8_t *)index, square_index_size(pos.level)});
}

// From voxels.

// The bytes are two voxels above one another, for each of the four columns.
static const Summary *summary_of_voxels(Reducer *reducer, uint64_t voxels)
{
    Memo *memo = &reducer->memo[random_mix(voxels) % MEMO_SIZE];
    if (memo->voxels != voxels) {
        Summary parts[8];
        const Summary *children[8];
        for (int octant = 0; octant < 8; octant++) {
            int byte = (octant >> 1 & 1) | (octant & 1) << 1 | (octant & 4);
            parts[octant] = summary_of_voxel((Material)(voxels >> 8 * byte));
            children[octant] = &parts[octant];
        }
        *memo = (Memo){voxels, summary_of_children(children, 1)};
    }
    return &memo->summary;
}

static inline uint64_t pair_at(const Material *row, int x, int y, int z)
{
    uint16_t pair;
    memcpy(&pair, &row[cell_index(x, y, z)], sizeof pair);
    return le16toh(pair);
}

// Nobody sees from afar which rock lies deep down, and one rock makes far fewer runs.
static uint64_t as_plain_rock(uint64_t voxels)
{
    static const bool is_rock[MATERIAL_ID_COUNT] = {
        [MATERIAL_DIRT] = true,    [MATERIAL_GRAVEL] = true,       [MATERIAL_ANDESITE] = true,
        [MATERIAL_DIORITE] = true, [MATERIAL_PINK_GRANITE] = true, [MATERIAL_BASALT] = true,
    };
    uint64_t plain = 0;
#pragma GCC unroll 8
    for (int shift = 0; shift < 64; shift += 8) {
        Material material = (Material)(voxels >> shift);
        plain |= (uint64_t)(is_rock[material] ? MATERIAL_STONE : material) << shift;
    }
    return plain;
}

static int32_t lowest_ground(const SquareIndex *index)
{
    int32_t lowest = INT32_MAX;
    for (int column = 0; column < CHUNK_AREA; column++)
        lowest = MIN(lowest, square_surface(index, column).height);
    return lowest;
}

// Below `deep`, all rock is alike.
static void summarise_voxels(Reducer *reducer, const VoxelSquare *square, int x, int z,
                             int32_t deep, CellRuns *runs)
{
    size_t start = runs->count;
    uint64_t held = UINT64_C(0x0101010101010101) * MATERIAL_STONE, previous = held;
    for (int row = square->first_row; row < square->end_row; row++) {
        const Material *cells = square->rows[row - SQUARE_FIRST_ROW];
        for (int y = 0; y < CHUNK_SIZE; y += 2) {
            uint64_t voxels = pair_at(cells, x, y, z) | pair_at(cells, x + 1, y, z) << 16 |
                              pair_at(cells, x, y, z + 1) << 32 |
                              pair_at(cells, x + 1, y, z + 1) << 48;
            bool is_deep = row * CHUNK_SIZE + y < deep;
            if (is_deep && voxels == previous)
                continue;
            previous = voxels;
            if (is_deep)
                voxels = as_plain_rock(voxels);
            if (voxels != held)
                extend(runs, start, row * HALF + y / 2, summary_of_voxels(reducer, held));
            held = voxels;
        }
    }
    extend(runs, start, square->end_row * HALF, summary_of_voxels(reducer, held));
    extend(runs, start, ENDLESS, &(Summary){0});
}

Quarter *reducer_put_voxels(Reducer *reducer, ChunkPos pos, VoxelSquare *square)
{
    begin_index(&square->index, square->first_row);
    for (pos.y = square->first_row; pos.y < square->end_row; pos.y++) {
        const Material *cells = square->rows[pos.y - SQUARE_FIRST_ROW];
        put_row(reducer, pos, cells, memcmp(cells, cells + 1, CHUNK_VOLUME - 1) == 0,
                &square->index);
    }
    put_index(reducer, pos, &square->index);

    int32_t deep = lowest_ground(&square->index) - SEEN_DEPTH;
    Quarter *quarter = NEW(Quarter);
    for (int column = 0; column < HALF * HALF; column++) {
        quarter->starts[column] = (uint32_t)quarter->runs.count;
        summarise_voxels(reducer, square, column % HALF * 2, column / HALF * 2, deep,
                         &quarter->runs);
    }
    return quarter;
}

// From summaries.

// What fills a cell from floor to ceiling and from side to side, or else air.
static Material filling_of(const Summary *summary, int level)
{
    const BuiltSummary *built = &summary->built;
    uint32_t side = 1U << level;
    if (built->area == side * side && built->length[1] == side && !summary->pool.area)
        return built->material;
    bool is_water = !built->area && summary->pool.area == side * side && summary->pool.top == side;
    return is_water ? MATERIAL_WATER : MATERIAL_AIR;
}

// Sets cells from `first` up to `end`, and returns whether it gave any a patch. Most are all rock
// or all water, and need none, unless it is to tell the next cell that it is a tower's tip or foot.
static bool draft_cells(Reducer *reducer, const Summary *summary, int level, int first, int end)
{
    Material filling = filling_of(summary, level);
    memset(&reducer->chunk.material[first], filling, (size_t)(end - first));
    if (filling ? level <= LAST_LEVEL_SHOWING_ALL : !summary->built.area && !summary->pool.area)
        return false;
    Patch patch = patch_of_summary(summary, level);
    for (int i = first; i < end; i += filling ? MAX(end - first - 1, 1) : 1) {
        reducer->patches[i] = patch;
        reducer->chunk.material[i] = MATERIAL_AIR;
    }
    return true;
}

// Leaves each column at the run that the next row starts in.
static void build_row(Reducer *reducer, ChunkPos pos, const CellRun *columns[CHUNK_AREA])
{
    int32_t floor = pos.y * CHUNK_SIZE;
    ColumnSet patched = {0};
    memset(reducer->patches, 0, sizeof reducer->patches);
    memset(reducer->chunk.shape, 0, sizeof reducer->chunk.shape);
    for (int column = 0; column < CHUNK_AREA; column++) {
        for (int y = 0, end; y < CHUNK_SIZE; y = end) {
            while (columns[column]->end <= floor + y)
                columns[column]++;
            end = MIN(columns[column]->end - floor, CHUNK_SIZE);
            if (draft_cells(reducer, &columns[column]->summary, pos.level, column * CHUNK_SIZE + y,
                            column * CHUNK_SIZE + end))
                patched.rows[column / CHUNK_SIZE] |= 1U << column % CHUNK_SIZE;
        }
    }
    patches_apply(reducer->patches, &patched, &reducer->chunk);
}

static void put_square(Reducer *reducer, ChunkPos pos, const CellRun *const columns[CHUNK_AREA])
{
    const CellRun *cursors[CHUNK_AREA];
    int32_t lowest = ENDLESS, end = -ENDLESS;
    for (int column = 0; column < CHUNK_AREA; column++) {
        const CellRun *run = cursors[column] = columns[column];
        lowest = MIN(lowest, run->end);
        for (; run->end != ENDLESS; run++)
            end = MAX(end, run->end);
    }
    SquareIndex index;
    pos.y = floor_shift(lowest, CHUNK_SHIFT);
    begin_index(&index, pos.y);
    for (; pos.y * CHUNK_SIZE < end; pos.y++) {
        build_row(reducer, pos, cursors);
        put_row(reducer, pos, &reducer->chunk, chunk_is_uniform(&reducer->chunk), &index);
    }
    put_index(reducer, pos, &index);
}

Quarter *reducer_put_quarters(Reducer *reducer, ChunkPos pos, Quarter *quarters[4])
{
    if (!quarters[0] && !quarters[1] && !quarters[2] && !quarters[3])
        return NULL;
    const CellRun *columns[CHUNK_AREA];
    for (int column = 0; column < CHUNK_AREA; column++) {
        int x = column % CHUNK_SIZE, z = column / CHUNK_SIZE;
        const Quarter *quarter = quarters[z / HALF * 2 + x / HALF];
        columns[column] = quarter
                              ? &quarter->runs.items[quarter->starts[z % HALF * HALF + x % HALF]]
                              : reducer->sea[pos.level].items;
    }
    put_square(reducer, pos, columns);

    Quarter *joined = pos.level + 1 < LEVEL_COUNT ? NEW(Quarter) : NULL;
    for (int column = 0; joined && column < HALF * HALF; column++) {
        const CellRun **corner = &columns[column / HALF * 2 * CHUNK_SIZE + column % HALF * 2];
        joined->starts[column] = (uint32_t)joined->runs.count;
        join_columns(
            (const CellRun *[]){corner[0], corner[1], corner[CHUNK_SIZE], corner[CHUNK_SIZE + 1]},
            pos.level + 1, &joined->runs);
    }
    for (int i = 0; i < 4; i++)
        quarter_free(quarters[i]);
    return joined;
}
