#include "server/gen/plots.h"

enum {
    PLOT_SIZE = 1 << PLOT_SHIFT,
    // A slice meets at most three trees of a plot, each between at most four knots.
    MAX_TREES = TILE_MAX_PLOTS(LAST_PLOT_LEVEL) * 3,
    MAX_KNOTS = MAX_TREES * 4,
};

static const float VISIBLE_GROWTH = 0.35F; // a crown that is less grown fills too little of a plot

// What is the same all along a plot. Knot 0 is at w = 0, and tree 0 is the one that has it.
typedef struct {
    int32_t x, z; // in plots, at w = 0
    uint64_t lot;
    int32_t gap;   // metres from knot to knot
    int32_t knots; // at which each tree is full grown
    int32_t phase; // how many of tree 0's come before knot 0
} Plot;

// What a tree's lot decides.
typedef struct {
    int32_t x, z; // where its diagonal meets w = 0
    uint8_t luck; // it grows where this is below the ground's chance
    uint8_t size, turn;
} Seedling;

// A tree that a search may meet, if the ground lets it grow. All but `gap` count knots.
typedef struct {
    Seedling seedling;
    int32_t gap;
    int32_t first_grown, last_grown;
    int32_t first, last; // those whose ground is needed
    int32_t last_span;   // the one at which the last span that the search meets starts
} Candidate;

typedef struct {
    Voxel4 min, max; // the box, widened on the map by the reach of a crown
    int candidate_count, knot_count;
    Candidate candidates[MAX_TREES];
    // The candidates' knots, one after another.
    int32_t x[MAX_KNOTS], z[MAX_KNOTS], w[MAX_KNOTS];
    Column columns[MAX_KNOTS];
} Search;

// Plots differ in their rhythm, so that no slice has more young trees than another.
static Plot plot_at(const Land *land, int32_t x, int32_t z)
{
    // These are bits that tree 0 does not use.
    uint64_t lot = land_lot(land, LOT_TREE, x, z);
    int32_t gap = MIN_KNOT_GAP + (int32_t)(lot >> 3 & 3) % (MAX_KNOT_GAP - MIN_KNOT_GAP + 1);
    int32_t knots = 2 + (int32_t)(lot >> 5 & 1);
    return (Plot){x, z, lot, gap, knots, (int32_t)(lot >> 11 & 31) * knots >> 5};
}

static int32_t tree_of_knot(const Plot *plot, int32_t knot)
{
    return floor_divide(knot + plot->phase, plot->knots);
}

static Seedling seedling_of(const Plot *plot, int32_t tree)
{
    uint64_t lot = lot_along_w(plot->lot, tree);
    return (Seedling){plot->x * PLOT_SIZE + (int32_t)(lot % PLOT_SIZE),
                      plot->z * PLOT_SIZE + (int32_t)((lot >> 8) % PLOT_SIZE),
                      (uint8_t)((lot >> 32) % TREE_CHANCE_FULL), (uint8_t)(lot >> 16),
                      (lot >> 24) % 8};
}

float plots_tree_scale(const Land *land, Voxel4 place, const Column *column)
{
    Plot plot =
        plot_at(land, floor_shift(place.x - place.w, PLOT_SHIFT), floor_shift(place.z, PLOT_SHIFT));
    int32_t knot = floor_divide(place.w, plot.gap), along = place.w - knot * plot.gap;
    int32_t trees[] = {tree_of_knot(&plot, knot), tree_of_knot(&plot, knot + (along > 0))};
    float share = trees[0] == trees[1] ? 0 : (float)along / (float)plot.gap, tallest = 0;
    for (int i = 0; i < 2; i++) {
        float growth = tree_growth(i == 0 ? 1 - share : share);
        if (growth < VISIBLE_GROWTH)
            continue;
        Seedling seedling = seedling_of(&plot, trees[i]);
        float scale = tree_scale(column->vigour, seedling.size) * tree_stature(growth);
        if (seedling.luck < column->tree_chance)
            tallest = MAX(tallest, scale);
    }
    return tallest;
}

static void consider_tree(Search *search, const Plot *plot, int32_t tree)
{
    Seedling seedling = seedling_of(plot, tree);
    int32_t gap = plot->gap, first_grown = tree * plot->knots - plot->phase;
    int32_t from = MAX(search->min.w, search->min.x - seedling.x);
    int32_t to = MIN(search->max.w, search->max.x - seedling.x);
    from = MAX(from, (first_grown - 1) * gap + 1);
    to = MIN(to, (first_grown + plot->knots) * gap - 1);
    if (from > to || seedling.z < search->min.z || seedling.z > search->max.z)
        return;
    int32_t last_span = floor_divide(to, gap);
    Candidate *candidate = &search->candidates[search->candidate_count++];
    *candidate = (Candidate){.seedling = seedling,
                             .gap = gap,
                             .first_grown = first_grown,
                             .last_grown = first_grown + plot->knots - 1,
                             .first = floor_divide(from, gap),
                             .last = last_span + (to > last_span * gap),
                             .last_span = last_span};
    for (int32_t knot = candidate->first; knot <= candidate->last; knot++) {
        int i = search->knot_count++;
        search->x[i] = seedling.x + knot * gap;
        search->z[i] = seedling.z;
        search->w[i] = knot * gap;
    }
}

static void consider_plot(Search *search, const Plot *plot)
{
    int32_t from = MAX(search->min.w, search->min.x - (plot->x * PLOT_SIZE + PLOT_SIZE - 1));
    int32_t to = MIN(search->max.w, search->max.x - plot->x * PLOT_SIZE);
    if (from == 0 && to == 0) {
        consider_tree(search, plot, 0); // as below, without the divisions
        return;
    }
    int32_t last = tree_of_knot(plot, floor_divide(to + plot->gap - 1, plot->gap));
    for (int32_t tree = tree_of_knot(plot, floor_divide(from, plot->gap)); tree <= last; tree++)
        consider_tree(search, plot, tree);
}

// The tree that is grown at knot `end` of a span, and at the other too if `lasts`.
static TreeSpan span_of(const Candidate *candidate, int32_t knot, const Column *columns[2], int end,
                        bool lasts)
{
    const Seedling *seedling = &candidate->seedling;
    const Column *own = columns[end];
    int32_t gap = candidate->gap;
    // A thick trunk is exactly one cell of level 1.
    int32_t aligned = -species_info[own->species].girth;
    TreeSpan span = {.x = (seedling->x & aligned) + knot * gap,
                     .z = seedling->z & aligned,
                     .w = knot * gap,
                     .length = (uint8_t)gap,
                     .species = own->species,
                     .turn = seedling->turn};
    for (int i = 0; i < 2; i++) {
        span.grown[i] = lasts || i == end;
        span.scale[i] = tree_scale((lasts ? columns[i] : own)->vigour, seedling->size);
        // It may be a cliff that ends a tree, and the tree must not follow that.
        int32_t near = CLAMP(columns[i]->height, own->height - gap, own->height + gap);
        span.ground[i] = (int16_t)(lasts ? columns[i]->height : near);
    }
    return span;
}

// `index` is that of the knot in the search.
static bool is_grown(const Search *search, const Candidate *candidate, int32_t knot, int index,
                     int level, const StructureList *structures)
{
    const Column *column = &search->columns[index];
    return candidate->seedling.luck < column->tree_chance && knot >= candidate->first_grown &&
           knot <= candidate->last_grown && level <= species_info[column->species].last_level &&
           !structures_clear(structures,
                             (Voxel4){search->x[index], 0, search->z[index], search->w[index]});
}

static int list_spans(const Search *search, int level, const StructureList *structures,
                      TreeSpan *spans)
{
    int count = 0, index = 0;
    for (int i = 0; i < search->candidate_count; i++) {
        const Candidate *candidate = &search->candidates[i];
        bool here = is_grown(search, candidate, candidate->first, index, level, structures);
        for (int32_t knot = candidate->first; knot <= candidate->last_span; knot++) {
            // A search that ends on a knot does not depend on the next.
            int at = index + knot - candidate->first, step = knot < candidate->last;
            const Column *columns[] = {&search->columns[at], &search->columns[at + step]};
            bool next = step && is_grown(search, candidate, knot + 1, at + 1, level, structures);
            bool lasts = here && next && columns[0]->species == columns[1]->species;
            if (here)
                spans[count++] = span_of(candidate, knot, columns, 0, lasts);
            if (next && !lasts)
                spans[count++] = span_of(candidate, knot, columns, 1, false);
            here = next;
        }
        index += candidate->last - candidate->first + 1;
    }
    return count;
}

int plots_find(const Land *land, Slice slice, VoxelBox box, int level,
               const StructureList *structures, TreeSpan *spans)
{
    Search search; // too large to clear for each tile
    Voxel4 min = voxel4_of(slice, box.min), max = voxel4_of(slice, box.max);
    search.min = min = (Voxel4){min.x - TREE_MAX_REACH, 0, min.z - TREE_MAX_REACH, min.w};
    search.max = max = (Voxel4){max.x + TREE_MAX_REACH, 0, max.z + TREE_MAX_REACH, max.w};
    search.candidate_count = search.knot_count = 0;
    int32_t first_x = floor_shift(min.x - max.w, PLOT_SHIFT);
    int32_t last_x = floor_shift(max.x - min.w, PLOT_SHIFT);
    for (int32_t z = floor_shift(min.z, PLOT_SHIFT); z <= floor_shift(max.z, PLOT_SHIFT); z++) {
        for (int32_t x = first_x; x <= last_x; x++) {
            Plot plot = plot_at(land, x, z);
            consider_plot(&search, &plot);
        }
    }
    land_columns4(land, search.knot_count, search.x, search.z,
                  slice_is_home(slice) ? NULL : search.w, search.columns);
    return list_spans(&search, level, structures, spans);
}

bool plots_have_tree_near(const Land *land, int32_t x, int32_t z, int32_t distance)
{
    static const StructureList none;
    TreeSpan spans[TILE_MAX_PLOTS(LAST_PLOT_LEVEL)];
    VoxelBox box = {{x - distance, 0, z - distance}, {x + distance, 0, z + distance}};
    return plots_find(land, SLICE_HOME, box, 0, &none, spans) > 0;
}
