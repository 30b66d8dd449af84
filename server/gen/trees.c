#include "server/gen/trees.h"

#include "server/gen/tile.h"

#include <math.h>

enum {
    CROWN_LEVEL = LAST_PLOT_LEVEL,
    ROOT_DEPTH = 2,       // metres, so that a thick trunk meets the ground on its downhill side
    LOOSE_ROOT_DEPTH = 8, // between knots, where the height of the ground is an estimate
    CROWN_STEP = 2,       // metres to which far crowns are rounded, which saves bytes and triangles
};

static const float BALL_WAIST = 0.35F; // the share of a ball's height that is below its widest

// A tree at one w, and which of a tile's cells it is drawn in. It is always worked out as in the
// unturned slice at that w, so both kinds of slice round alike; a turned tile takes one row of it.
typedef struct {
    const SpeciesInfo *species;
    VoxelPos foot; // the trunk's lowest voxel, in its north-west corner, from the chunk's corner
    float scale;   // of its height
    float spread;  // of its crown's width
    float growth;  // above 0 and up to 1
    int girth, root;
    uint8_t turn;
    CellRange across; // the cells along x that the tile has
    int shift;        // from those to the tile's own
} Tree;

static int32_t round_to_int(float value)
{
    int32_t whole = (int32_t)(value + 0.5F);
    return whole - ((float)whole > value + 0.5F);
}

int32_t tree_top(const TreeSpan *span)
{
    float height = species_info[span->species].parts[0].top * MAX(span->scale[0], span->scale[1]);
    return MAX(span->ground[0], span->ground[1]) + (int32_t)height + 2;
}

// The tile's cells along w in which a span's foot is within `reach` metres of the slice. An
// unturned tile counts as one such cell.
static CellRange cuts_through(const Tile *tile, const TreeSpan *span, int32_t reach)
{
    if (!tile->slice.turned)
        return (CellRange){0, 0};
    int32_t start = span->w - chunk_origin(tile->pos).x, crossing = tile->slice.hidden - span->x;
    return cells_sampled_in(start + MAX(crossing - reach, 0),
                            start + MIN(crossing + reach, span->length - 1), tile->pos.level);
}

// False if nothing of the tree is left at that w. Heights are counted from `floor`, in metres.
static inline bool cut_tree(const Tile *tile, const TreeSpan *span, int cut, int32_t floor,
                            Tree *tree)
{
    int level = tile->pos.level;
    VoxelPos origin = chunk_origin(tile->pos);
    int32_t along = tile->slice.hidden - span->w;
    tree->across = (CellRange){0, CHUNK_SIZE - 1};
    tree->shift = 0;
    if (tile->slice.turned) {
        along = origin.x + (cut << level) + sample_offset(level) - span->w;
        int cell = floor_shift(tile->slice.hidden, level) & (CHUNK_SIZE - 1);
        origin.x = tile->slice.hidden - (cell << level) - sample_offset(level);
        tree->across = (CellRange){cell, cell};
        tree->shift = cut - cell;
    }
    float share = (float)along / (float)span->length;
    float grown = (float)span->grown[0] + (float)(span->grown[1] - span->grown[0]) * share;
    float scale = span->scale[0] + (span->scale[1] - span->scale[0]) * share;
    int32_t ground =
        span->ground[0] + round_to_int((float)(span->ground[1] - span->ground[0]) * share);
    tree->species = &species_info[span->species];
    tree->foot = (VoxelPos){span->x + along - origin.x, ground - floor, span->z - origin.z};
    tree->growth = tree_growth(grown);
    tree->scale = scale * tree_stature(tree->growth);
    // Trees differ more in height than in width.
    tree->spread = (0.45F + 0.55F * scale) * tree->growth;
    tree->girth = tree->growth < 0.5F ? 1 : tree->species->girth;
    tree->root = along == 0 ? ROOT_DEPTH : LOOSE_ROOT_DEPTH;
    tree->turn = span->turn;
    return grown > 0;
}

// The cells along x from `low` to `high` metres that the tile has.
static inline CellRange cells_across(const Tree *tree, int32_t low, int32_t high, int level)
{
    CellRange cells = cells_sampled_in(low, high, level);
    return (CellRange){MAX(cells.first, tree->across.first), MIN(cells.last, tree->across.last)};
}

// A part of one tree, in metres from a chunk's lowest corner, with the cells that it may touch.
typedef struct {
    TreePart part;
    CellRange across, along; // in x and in z
    int level;
    int shift; // as in Tree
} PlacedPart;

static inline PlacedPart place_part(const Tree *tree, TreePart part, int level)
{
    float spread = part.shape == PART_POST ? tree->growth : tree->spread;
    float axis = (float)(tree->girth - 1) / 2;
    float x = (tree->turn & 4 ? part.z : part.x) * (tree->turn & 1 ? -spread : spread);
    float z = (tree->turn & 4 ? part.x : part.z) * (tree->turn & 2 ? -spread : spread);
    float ground = (float)tree->foot.y;
    part.x = (float)tree->foot.x + axis + x;
    part.z = (float)tree->foot.z + axis + z;
    part.bottom = ground + part.bottom * tree->scale;
    part.top = ground + part.top * tree->scale;
    part.radius *= spread;
    CellRange across = cells_across(tree, round_to_int(part.x - part.radius),
                                    round_to_int(part.x + part.radius), level);
    CellRange along = {0, -1};
    if (across.first <= across.last)
        along = cells_sampled_in(round_to_int(part.z - part.radius),
                                 round_to_int(part.z + part.radius), level);
    return (PlacedPart){part, across, along, level, tree->shift};
}

// Where a column of cells passes through a part, if it does.
static inline bool pierce(const PlacedPart *placed, int x, int z, float *bottom, float *top)
{
    const TreePart *part = &placed->part;
    *bottom = part->bottom;
    *top = part->top;
    if (part->shape == PART_POST)
        return true;
    float east = (float)((x << placed->level) + sample_offset(placed->level)) - part->x;
    float south = (float)((z << placed->level) + sample_offset(placed->level)) - part->z;
    float outward = (east * east + south * south) / (part->radius * part->radius);
    bool inside = outward < 1;
    outward = MIN(outward, 1);
    float height = part->top - part->bottom;
    if (part->shape == PART_CONE) {
        *top -= height * sqrtf(outward);
    } else {
        float lost = height * (1 - sqrtf(1 - outward));
        *bottom += lost * BALL_WAIST;
        *top -= lost * (1 - BALL_WAIST);
    }
    return inside;
}

static void paint_part(const PlacedPart *placed, Material material, Chunk *chunk)
{
    float cells_per_metre = 1 / (float)(1 << placed->level);
    for (int z = placed->along.first; z <= placed->along.last; z++) {
        for (int x = placed->across.first; x <= placed->across.last; x++) {
            float bottom, top;
            if (!pierce(placed, x, z, &bottom, &top))
                continue;
            int from = round_to_int(bottom * cells_per_metre),
                to = round_to_int(top * cells_per_metre);
            to = MAX(to, from + 1);
            Material *cells = &chunk->material[cell_index(x + placed->shift, 0, z)];
            for (int y = MAX(from, 0); y < MIN(to, CHUNK_SIZE); y++)
                if (cells[y] == MATERIAL_AIR)
                    cells[y] = material;
        }
    }
}

// Takes the place of air, and of any cell that the ground fills only in part.
static void paint_trunk(const Tree *tree, int level, Chunk *chunk)
{
    if (tree->girth < 1 << level)
        return;
    VoxelPos foot = tree->foot;
    CellRange across = cells_across(tree, foot.x, foot.x + tree->girth - 1, level);
    CellRange along = cells_sampled_in(foot.z, foot.z + tree->girth - 1, level);
    CellRange rise = cells_sampled_in(
        foot.y - tree->root, foot.y + (int32_t)(tree->species->trunk * tree->scale) - 1, level);
    for (int z = along.first; z <= along.last; z++) {
        for (int x = across.first; x <= across.last; x++) {
            for (int y = rise.first; y <= rise.last; y++) {
                int index = cell_index(x + tree->shift, y, z);
                if (chunk->material[index] == MATERIAL_AIR || chunk->shape[index])
                    chunk_set_cell(chunk, index, (Cell){tree->species->wood, 0});
            }
        }
    }
}

static void paint_crown(const Tree *tree, int level, Chunk *chunk)
{
    const SpeciesInfo *species = tree->species;
    for (int part = 0; part < SPECIES_MAX_PARTS && species->parts[part].shape; part++) {
        PlacedPart placed = place_part(tree, species->parts[part], level);
        paint_part(&placed, placed.part.shape == PART_POST ? species->wood : species->leaves,
                   chunk);
    }
}

// Paints one piece of every tree, which is at most `reach` metres from the tree's foot.
static inline void paint_each(const Tile *tile, int32_t chunk_y, int32_t reach,
                              void (*paint)(const Tree *, int, Chunk *), Chunk *chunk)
{
    int32_t width = chunk_width(tile->pos.level), floor = chunk_y * width;
    for (int i = 0; i < tile->tree_count; i++) {
        const TreeSpan *span = &tile->trees[i];
        if (tree_top(span) < floor ||
            MIN(span->ground[0], span->ground[1]) - LOOSE_ROOT_DEPTH > floor + width)
            continue;
        CellRange cuts = cuts_through(tile, span, reach);
        for (int cut = cuts.first; cut <= cuts.last; cut++) {
            Tree tree;
            if (cut_tree(tile, span, cut, floor, &tree))
                paint(&tree, tile->pos.level, chunk);
        }
    }
}

void trees_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    if (chunk_y < 0)
        return;
    paint_each(tile, chunk_y, 1, paint_trunk, chunk);
    paint_each(tile, chunk_y, TREE_MAX_REACH, paint_crown, chunk);
}

// Leaves never turn sea into land.
static void raise_to_leaves(Column *column, int32_t top, Material leaves)
{
    // In a wood this is as often true as not, so it is written without a branch.
    int higher = (column->height >= SEA_LEVEL) & (top > column->height);
    column->height = (int16_t)(column->height + higher * (top - column->height));
    column->material = (Material)(column->material + higher * (leaves - column->material));
}

static void raise_part(const PlacedPart *placed, Material leaves, Column *columns)
{
    for (int z = placed->along.first; z <= placed->along.last; z++) {
        for (int x = placed->across.first; x <= placed->across.last; x++) {
            float bottom, top;
            int hit = pierce(placed, x, z, &bottom, &top);
            raise_to_leaves(&columns[z * CHUNK_SIZE + x + placed->shift],
                            hit * round_to_int(top / CROWN_STEP) * CROWN_STEP, leaves);
        }
    }
}

static void raise_crown(const Tree *tree, Column *columns)
{
    const SpeciesInfo *species = tree->species;
    for (int part = 0; part < SPECIES_MAX_PARTS && species->parts[part].shape; part++) {
        PlacedPart placed = place_part(tree, species->parts[part], CROWN_LEVEL);
        raise_part(&placed, species->leaves, columns);
    }
}

static void raise_crowns(Tile *tile, const Land *land)
{
    TreeSpan spans[TILE_MAX_SPANS(CROWN_LEVEL)];
    int count = plots_find(land, tile->slice, tile->area, CROWN_LEVEL, &tile->structures, spans);
    for (int i = 0; i < count; i++) {
        CellRange cuts = cuts_through(tile, &spans[i], TREE_MAX_REACH);
        for (int cut = cuts.first; cut <= cuts.last; cut++) {
            Tree tree;
            if (cut_tree(tile, &spans[i], cut, 0, &tree))
                raise_crown(&tree, tile->columns);
        }
    }
}

// While a cell is one plot, each tree still has its own; after that only woods show.
static void raise_canopy(Tile *tile, const Land *land)
{
    int level = tile->pos.level;
    for (int listed = 0; listed < tile->sampled_count; listed++) {
        int i = tile->sampled[listed];
        Column *column = &tile->columns[i];
        if (column->tree_chance == 0)
            continue;
        const SpeciesInfo *species = &species_info[column->species];
        Voxel4 place = voxel4_of(tile->slice, column_sample(tile->pos, i));
        float scale = column_is_wooded(column) ? tree_scale(column->vigour, UINT8_MAX / 2) : 0;
        if (level == PLOT_SHIFT && level <= species->last_level)
            scale = plots_tree_scale(land, place, column);
        if (scale > 0 && !structures_clear(&tile->structures, place))
            raise_to_leaves(column, column->height + (int32_t)(species->canopy * scale),
                            species->leaves);
    }
}

void trees_place(Tile *tile, const Land *land)
{
    tile->tree_count = 0;
    if (tile->pos.level <= LAST_TREE_LEVEL)
        tile->tree_count = plots_find(land, tile->slice, tile->area, tile->pos.level,
                                      &tile->structures, tile->trees);
    else if (tile->pos.level == CROWN_LEVEL)
        raise_crowns(tile, land);
    else
        raise_canopy(tile, land);
}
