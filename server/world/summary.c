#include "server/world/summary.h"

#include "server/formats/vox/vox.h"

enum {
    CLEARING_VOXELS = 64, // removed; fewer leave the cells around them alone
    LOW_CANOPY = 8,       // metres that any wood reaches
    MAX_VOTERS = 16,
};

// Finds the material with the most weight. Ties go to the lower id.
typedef struct {
    int count;
    Material materials[MAX_VOTERS];
    uint32_t weights[MAX_VOTERS];
} Vote;

static void vote_for(Vote *vote, Material material, uint32_t weight)
{
    int i = 0;
    while (i < vote->count && vote->materials[i] != material)
        i++;
    if (i == vote->count) {
        vote->materials[vote->count] = material;
        vote->weights[vote->count++] = 0;
    }
    vote->weights[i] += weight;
}

static int vote_best(const Vote *vote)
{
    int best = 0;
    for (int i = 1; i < vote->count; i++)
        if (vote->weights[i] > vote->weights[best] ||
            (vote->weights[i] == vote->weights[best] && vote->materials[i] < vote->materials[best]))
            best = i;
    return best;
}

static Material vote_winner(const Vote *vote)
{
    return vote->count ? vote->materials[vote_best(vote)] : MATERIAL_AIR;
}

// Of a vote by area. One lamp must not make a whole cell glow: the far lights stand for it.
static Material built_material(const Vote *vote, int size)
{
    Material winner = vote_winner(vote);
    bool swells =
        material_is_lamp(winner) && vote->weights[vote_best(vote)] < (uint32_t)(size * size / 2);
    // A colour that is off by a bit finds a plain one, rather than the lamp again.
    return swells ? vox_nearest_material(material_info(winner)->colour ^ 1) : winner;
}

// A chimney does not take a roof's colour, and a deck does not take a mast's.
static bool is_near_top(int top, int highest, int size)
{
    return top >= highest - size / 4;
}

// From voxels.

// The columns that one column of cells covers, and a height in it.
typedef struct {
    const Row *row, *above; // `above` may be NULL
    int first;              // the column in the north-west corner
    int level, size;
    int floor; // of the cell, in the row
} Window;

static inline int column_in(const Window *window, int i)
{
    return window->first + (i >> window->level) * CHUNK_SIZE + (i & (window->size - 1));
}

static inline uint32_t within(const Window *window, uint32_t mask)
{
    return mask >> window->floor & ((1U << window->size) - 1);
}

static Material top_material(const Window *window, int column, uint32_t bits)
{
    return window->row->voxels.material[column * CHUNK_SIZE + window->floor + mask_top(bits) - 1];
}

// Of at most four.
static inline uint32_t count_bits(uint32_t bits)
{
    return (uint32_t)(UINT64_C(0x4332322132212110) >> 4 * bits & 15);
}

static inline uint32_t bared_voxels(const Window *window, int column)
{
    const ColumnMasks *masks = &window->row->columns[column];
    uint32_t next = window->above ? masks_removed(&window->above->columns[column]) : 0;
    return masks->ground & (masks_removed(masks) >> 1 | next << (CHUNK_SIZE - 1));
}

// Reads all of the window's columns, or one that stands for them all.
static GroundSummary read_ground(const Window *window, int columns)
{
    uint32_t share = columns == 1 ? 1U << 2 * window->level : 1;
    GroundSummary sum = {.lowest = window->size};
    Vote vote;
    vote.count = 0;
    Material plant = MATERIAL_AIR;
    for (int i = 0; i < columns; i++) {
        int column = column_in(window, i);
        const ColumnMasks *masks = &window->row->columns[column];
        uint32_t ground = within(window, masks->ground), was = within(window, masks->was_solid);
        uint32_t plants = within(window, masks->plants), water = within(window, masks->water);
        int top = mask_top(ground);
        uint32_t open = within(window, ~masks->built) >> top << top;
        sum.volume += (uint64_t)count_bits(ground) * share;
        sum.was_volume += (uint64_t)count_bits(was) * share;
        sum.air += (uint64_t)count_bits(open & ~water) * share;
        sum.water += (uint64_t)count_bits(open & water) * share;
        sum.bared += within(window, bared_voxels(window, column)) ? share : 0;
        sum.peak = (uint16_t)MAX(sum.peak, top);
        sum.was_peak = (uint16_t)MAX(sum.was_peak, mask_top(was));
        sum.lowest = MIN(sum.lowest, (uint32_t)top);
        if (ground & ~plants)
            vote_for(&vote, top_material(window, column, ground & ~plants), 1);
        if (plants)
            plant = top_material(window, column, plants);
    }
    sum.material = vote.count ? vote_winner(&vote) : plant;
    sum.flags = plant ? GROUND_HAS_PLANTS : 0;
    return sum;
}

static void read_placed(const Window *window, Summary *summary)
{
    BuiltSummary *sum = &summary->built;
    uint32_t slices[3] = {0}, all = 0;
    for (int i = 0; i < window->size * window->size; i++) {
        const ColumnMasks *masks = &window->row->columns[column_in(window, i)];
        uint32_t built = within(window, masks->built), added = within(window, masks->added);
        uint32_t poured = within(window, masks->poured);
        all |= built;
        sum->area += built != 0;
        sum->rests |= (built & within(window, masks->footing)) != 0;
        slices[0] |= (uint32_t)(added != 0) << (i & (window->size - 1));
        slices[1] |= added;
        slices[2] |= (uint32_t)(added != 0) << (i >> window->level);
        if (poured > built) {
            summary->pool.area++;
            summary->pool.top = MAX(summary->pool.top, (uint32_t)mask_top(poured));
        }
    }
    if (!all)
        return;
    sum->top = (uint16_t)mask_top(all);
    sum->bottom = (uint16_t)__builtin_ctz(all);
    for (int axis = 0; axis < 3; axis++)
        sum->length[axis] = (uint16_t)count_bits(slices[axis]);
    Vote vote = {0};
    for (int i = 0; i < window->size * window->size; i++) {
        int column = column_in(window, i);
        uint32_t built = within(window, window->row->columns[column].built);
        if (built && is_near_top(mask_top(built), sum->top, window->size))
            vote_for(&vote, top_material(window, column, built), 1);
    }
    sum->material = built_material(&vote, window->size);
}

static uint8_t flags_of_row(const Stack *stack, int y)
{
    int removed = 0;
    bool broke_cover = false;
    for (int near = y - 1; near <= y + 1; near++) {
        const Row *row = stack_row(stack, near);
        removed += row ? row->removed : 0;
        broke_cover |= row && row->broke_cover;
    }
    int cleared = GROUND_CLEARED | (broke_cover ? GROUND_STRIPPED : 0);
    return (uint8_t)(GROUND_KNOWN | (removed >= CLEARING_VOXELS ? cleared : 0) |
                     (stack_row(stack, y)->drained ? GROUND_DRAINED : 0));
}

static void summarise_column(Window window, uint8_t flags, Summary *cells)
{
    // Most cells lie in rock or in the air, where one column tells all.
    uint32_t placed = 0, uneven = 0;
    const ColumnMasks *first = &window.row->columns[window.first];
    for (int i = 0; i < window.size * window.size; i++) {
        int column = column_in(&window, i);
        const ColumnMasks *masks = &window.row->columns[column];
        placed |= masks->built | masks->poured;
        if (flags)
            uneven |= (masks->ground ^ first->ground) | (masks->was_solid ^ first->was_solid) |
                      (masks->water ^ first->water) | (masks->built ^ first->built) |
                      masks->plants | bared_voxels(&window, column);
    }
    // Such a cell is also like the one below it, unless something ends within the two or just
    // above.
    uint32_t ends = placed | uneven | (first->ground ^ first->ground >> 1) |
                    (first->was_solid ^ first->was_solid >> 1) | (first->water ^ first->water >> 1);
    for (; window.floor < CHUNK_SIZE; window.floor += window.size, cells++) {
        if (window.floor > 0 && !within(&window, ends | ends << window.size)) {
            cells[0] = cells[-1];
            continue;
        }
        *cells = (Summary){0};
        if (flags) {
            cells->ground =
                read_ground(&window, within(&window, uneven) ? window.size * window.size : 1);
            cells->ground.flags |= flags;
        }
        if (within(&window, placed))
            read_placed(&window, cells);
    }
}

void summarise_row(const Stack *stack, int row, int level, Summary *cells)
{
    Window window = {stack_row(stack, row), stack_row(stack, row + 1), .level = level,
                     .size = 1 << level};
    uint8_t flags = window.row->has_land ? flags_of_row(stack, row) : 0;
    for (int z = 0; z < CHUNK_SIZE >> level; z++) {
        for (int x = 0; x < CHUNK_SIZE >> level; x++) {
            window.first = (z * CHUNK_SIZE + x) << level;
            summarise_column(window, flags, &cells[summary_index(level, x, 0, z)]);
        }
    }
}

// From summaries.

enum {
    UPPER = 2, // the bit of an octant
};

static const int lower_octants[] = {0, 1, 4, 5};

static uint16_t stacked(unsigned lower, unsigned upper, int half)
{
    return (uint16_t)(upper ? upper + half : lower);
}

static GroundSummary join_ground(const Summary *const children[8], int half)
{
    GroundSummary sum = {.lowest = 2 * half};
    Vote earth = {0}, plants = {0};
    for (size_t i = 0; i < COUNT_OF(lower_octants); i++) {
        const GroundSummary *lower = &children[lower_octants[i]]->ground;
        const GroundSummary *upper = &children[lower_octants[i] | UPPER]->ground;
        bool roofed = upper->lowest > 0;
        sum.volume += lower->volume + upper->volume;
        sum.was_volume += lower->was_volume + upper->was_volume;
        sum.air += upper->air + (roofed ? 0 : lower->air);
        sum.water += upper->water + (roofed ? 0 : lower->water);
        sum.bared += upper->bared + (roofed ? 0 : lower->bared);
        sum.peak = MAX(sum.peak, stacked(lower->peak, upper->peak, half));
        sum.was_peak = MAX(sum.was_peak, stacked(lower->was_peak, upper->was_peak, half));
        sum.lowest = MIN(sum.lowest, stacked(lower->lowest, upper->lowest, half));
        sum.flags |= lower->flags | upper->flags;
        bool shows_upper = upper->peak && !(lower->peak && material_is_plant(upper->material));
        Material top = shows_upper ? upper->material : lower->material;
        if (top != MATERIAL_AIR)
            vote_for(material_is_plant(top) ? &plants : &earth, top, 1);
    }
    sum.material = vote_winner(earth.count ? &earth : &plants);
    return sum;
}

static uint32_t uncovered(uint32_t area, const Summary *upper)
{
    return area - MIN(area, upper->built.area);
}

static BuiltSummary join_built(const Summary *const children[8], int half)
{
    BuiltSummary sum = {.bottom = UINT16_MAX};
    uint16_t halves[3][2] = {0};
    for (int octant = 0; octant < 8; octant++) {
        const BuiltSummary *child = &children[octant]->built;
        if (!child->area)
            continue;
        int floor = octant & UPPER ? half : 0;
        sum.top = (uint16_t)MAX(sum.top, floor + child->top);
        sum.bottom = (uint16_t)MIN(sum.bottom, floor + child->bottom);
        sum.rests |= child->rests;
        for (int axis = 0; axis < 3; axis++) {
            uint16_t *longest = &halves[axis][octant >> axis & 1];
            *longest = MAX(*longest, child->length[axis]);
        }
    }
    if (!sum.top)
        return (BuiltSummary){0};
    for (int axis = 0; axis < 3; axis++)
        sum.length[axis] = (uint16_t)(halves[axis][0] + halves[axis][1]);
    Vote vote = {0};
    for (int octant = 0; octant < 8; octant++) {
        const BuiltSummary *child = &children[octant]->built;
        bool upper = octant & UPPER;
        uint32_t seen = upper ? child->area : uncovered(child->area, children[octant | UPPER]);
        sum.area += seen;
        if (seen && is_near_top((upper ? half : 0) + child->top, sum.top, 2 * half))
            vote_for(&vote, child->material, seen);
    }
    sum.material = built_material(&vote, 2 * half);
    return sum;
}

static PoolSummary join_pools(const Summary *const children[8], int half)
{
    PoolSummary sum = {0};
    for (size_t i = 0; i < COUNT_OF(lower_octants); i++) {
        const Summary *lower = children[lower_octants[i]];
        const Summary *upper = children[lower_octants[i] | UPPER];
        uint32_t below = uncovered(lower->pool.area, upper);
        sum.area += MAX(upper->pool.area, below);
        sum.top = MAX(sum.top, stacked(below ? lower->pool.top : 0, upper->pool.top, half));
    }
    return sum;
}

Summary summary_of_children(const Summary *const children[8], int level)
{
    int half = 1 << (level - 1);
    uint32_t known = 0, placed = 0;
    for (int octant = 0; octant < 8; octant++) {
        known |= children[octant]->ground.flags;
        placed |= children[octant]->built.area | children[octant]->pool.area;
    }
    Summary summary = {0};
    if (known)
        summary.ground = join_ground(children, half);
    if (placed) {
        summary.built = join_built(children, half);
        summary.pool = join_pools(children, half);
    }
    return summary;
}

GroundSummary summary_of_surface(Surface surface, int level, int y)
{
    int size = 1 << level;
    int height = surface.height - y * size;
    int top = CLAMP(height, 0, size);
    bool wooded = material_is_plant(surface.from_above) && height < size && height + LOW_CANOPY > 0;
    uint16_t peak = (uint16_t)(wooded ? MIN(height + LOW_CANOPY, size) : top);
    uint64_t volume = (uint64_t)top << 2 * level, open = (uint64_t)(size - top) << 2 * level;
    return (GroundSummary){
        .volume = volume,
        .was_volume = volume,
        .air = y < SEA_LEVEL ? 0 : open,
        .water = y < SEA_LEVEL ? open : 0,
        .peak = peak,
        .was_peak = peak,
        .lowest = top,
        .material = top    ? surface.material
                    : peak ? surface.from_above
                           : MATERIAL_AIR,
        .flags = GROUND_KNOWN | (wooded ? GROUND_HAS_PLANTS : 0),
    };
}
