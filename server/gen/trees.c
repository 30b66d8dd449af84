#include "server/gen/trees.h"

#include "server/gen/tile.h"

#include <math.h>

enum {
    PLOT_SIZE = 1 << PLOT_SHIFT,
    CROWN_LEVEL = 2,
    MAX_PLOTS_ACROSS = (CHUNK_SIZE << CROWN_LEVEL >> PLOT_SHIFT) + 2 * PLOT_MARGIN,
    MAX_PLOTS = MAX_PLOTS_ACROSS * MAX_PLOTS_ACROSS,
    ROOT_DEPTH = 2, // metres, so that a thick trunk meets the ground on its downhill side
    CROWN_STEP = 2, // metres to which far crowns are rounded, which saves bytes and triangles
};

static const float BALL_WAIST = 0.35F; // the share of a ball's height that is below its widest

// What a plot's lot decides.
typedef struct {
    uint8_t x, z; // of the spot within the plot
    uint8_t luck; // a tree grows if this is below the spot's chance
    uint8_t size, turn;
} Plot;

static Plot plot_at(const Land *land, int32_t plot_x, int32_t plot_z)
{
    uint64_t lot = land_lot(land, LOT_TREE, plot_x, plot_z);
    return (Plot){lot % PLOT_SIZE, (lot >> 8) % PLOT_SIZE,
                  (uint8_t)((lot >> 32) % TREE_CHANCE_FULL), (uint8_t)(lot >> 16), (lot >> 24) % 8};
}

static float tree_scale(uint8_t vigour, uint8_t size)
{
    return 0.56F + (float)vigour * (0.3F / UINT8_MAX) + (float)size * (0.54F / UINT8_MAX);
}

int32_t tree_top(const Tree *tree)
{
    return tree->foot.y + (int32_t)(species_info[tree->species].parts[0].top * tree->scale) + 2;
}

static const Structure *clearing_of(const Tile *tile)
{
    return tile->has_structure ? &tile->structure : NULL;
}

static bool in_clearing(const Structure *clearing, int32_t x, int32_t z)
{
    return clearing && structure_clears(clearing, x, z);
}

// The trees that may reach into a box and show at a level, in the same order whichever box it is.
// Returns their count. `clearing` may be NULL.
static int find_trees(const Land *land, VoxelBox box, int level, const Structure *clearing,
                      Tree *trees)
{
    box.min = (VoxelPos){box.min.x - TREE_MAX_REACH, 0, box.min.z - TREE_MAX_REACH};
    box.max = (VoxelPos){box.max.x + TREE_MAX_REACH, 0, box.max.z + TREE_MAX_REACH};
    CellPos first = cell_of_voxel(box.min, PLOT_SHIFT), last = cell_of_voxel(box.max, PLOT_SHIFT);
    Plot plots[MAX_PLOTS];
    int32_t x[MAX_PLOTS] = {0}, z[MAX_PLOTS] = {0};
    int spots = 0;
    for (int32_t plot_z = first.z; plot_z <= last.z; plot_z++) {
        for (int32_t plot_x = first.x; plot_x <= last.x; plot_x++) {
            plots[spots] = plot_at(land, plot_x, plot_z);
            x[spots] = plot_x * PLOT_SIZE + plots[spots].x;
            z[spots] = plot_z * PLOT_SIZE + plots[spots].z;
            spots += box_contains(box, (VoxelPos){x[spots], 0, z[spots]}) &&
                     !in_clearing(clearing, x[spots], z[spots]);
        }
    }

    Column columns[MAX_PLOTS];
    land_columns(land, spots, x, z, columns);
    int count = 0;
    for (int i = 0; i < spots; i++) {
        const SpeciesInfo *species = &species_info[columns[i].species];
        if (plots[i].luck >= columns[i].tree_chance || level > species->last_level)
            continue;
        // A thick trunk is exactly one cell of level 1.
        VoxelPos foot = {x[i] & -species->girth, columns[i].height, z[i] & -species->girth};
        trees[count++] = (Tree){foot, tree_scale(columns[i].vigour, plots[i].size),
                                columns[i].species, plots[i].turn};
    }
    return count;
}

bool trees_stand_near(const Land *land, int32_t x, int32_t z, int32_t distance)
{
    Tree trees[MAX_PLOTS];
    VoxelBox box = {{x - distance, 0, z - distance}, {x + distance, 0, z + distance}};
    return find_trees(land, box, 0, NULL, trees) > 0;
}

// A part of one tree, in metres from a chunk's lowest corner, with the cells that it may touch.
typedef struct {
    TreePart part;
    CellRange across, along; // in x and in z
    int level;
} PlacedPart;

static int32_t round_to_int(float value)
{
    int32_t whole = (int32_t)(value + 0.5F);
    return whole - ((float)whole > value + 0.5F);
}

static inline PlacedPart place_part(const Tree *tree, TreePart part, VoxelPos origin, int level)
{
    // Trees differ more in height than in width.
    float spread = part.shape == PART_POST ? 1 : 0.45F + 0.55F * tree->scale;
    float axis = (float)(species_info[tree->species].girth - 1) / 2;
    float x = (tree->turn & 4 ? part.z : part.x) * (tree->turn & 1 ? -spread : spread);
    float z = (tree->turn & 4 ? part.x : part.z) * (tree->turn & 2 ? -spread : spread);
    float ground = (float)(tree->foot.y - origin.y);
    part.x = (float)(tree->foot.x - origin.x) + axis + x;
    part.z = (float)(tree->foot.z - origin.z) + axis + z;
    part.bottom = ground + part.bottom * tree->scale;
    part.top = ground + part.top * tree->scale;
    part.radius *= spread;
    return (PlacedPart){part,
                        cells_sampled_in(round_to_int(part.x - part.radius),
                                         round_to_int(part.x + part.radius), level),
                        cells_sampled_in(round_to_int(part.z - part.radius),
                                         round_to_int(part.z + part.radius), level),
                        level};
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
            Material *cells = &chunk->material[cell_index(x, 0, z)];
            for (int y = MAX(from, 0); y < MIN(to, CHUNK_SIZE); y++)
                if (cells[y] == MATERIAL_AIR)
                    cells[y] = material;
        }
    }
}

// Takes the place of air, and of any cell that the ground fills only in part.
static void paint_trunk(const Tree *tree, VoxelPos origin, int level, Chunk *chunk)
{
    const SpeciesInfo *species = &species_info[tree->species];
    if (species->girth < 1 << level)
        return;
    VoxelPos foot = {tree->foot.x - origin.x, tree->foot.y - origin.y, tree->foot.z - origin.z};
    CellRange across = cells_sampled_in(foot.x, foot.x + species->girth - 1, level);
    CellRange along = cells_sampled_in(foot.z, foot.z + species->girth - 1, level);
    CellRange rise = cells_sampled_in(foot.y - ROOT_DEPTH,
                                      foot.y + (int32_t)(species->trunk * tree->scale) - 1, level);
    for (int z = along.first; z <= along.last; z++) {
        for (int x = across.first; x <= across.last; x++) {
            for (int y = rise.first; y <= rise.last; y++) {
                int index = cell_index(x, y, z);
                if (chunk->material[index] == MATERIAL_AIR || chunk->shape[index])
                    chunk_set_cell(chunk, index, (Cell){species->wood, 0});
            }
        }
    }
}

void trees_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    if (chunk_y < 0)
        return;
    int level = tile->pos.level;
    VoxelPos origin = chunk_origin((ChunkPos){tile->pos.x, chunk_y, tile->pos.z, level});
    for (int i = 0; i < tile->tree_count; i++)
        paint_trunk(&tile->trees[i], origin, level, chunk);
    for (int i = 0; i < tile->tree_count; i++) {
        const Tree *tree = &tile->trees[i];
        if (tree_top(tree) < origin.y || tree->foot.y - ROOT_DEPTH > origin.y + chunk_width(level))
            continue;
        const SpeciesInfo *species = &species_info[tree->species];
        for (int part = 0; part < SPECIES_MAX_PARTS && species->parts[part].shape; part++) {
            PlacedPart placed = place_part(tree, species->parts[part], origin, level);
            paint_part(&placed, placed.part.shape == PART_POST ? species->wood : species->leaves,
                       chunk);
        }
    }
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
            raise_to_leaves(&columns[z * CHUNK_SIZE + x],
                            hit * round_to_int(top / CROWN_STEP) * CROWN_STEP, leaves);
        }
    }
}

static void raise_crowns(Tile *tile, const Land *land)
{
    Tree trees[MAX_PLOTS];
    int count = find_trees(land, tile->area, CROWN_LEVEL, clearing_of(tile), trees);
    VoxelPos origin = chunk_origin(tile->pos);
    for (int i = 0; i < count; i++) {
        const SpeciesInfo *species = &species_info[trees[i].species];
        for (int part = 0; part < SPECIES_MAX_PARTS && species->parts[part].shape; part++) {
            PlacedPart placed = place_part(&trees[i], species->parts[part], origin, CROWN_LEVEL);
            raise_part(&placed, species->leaves, tile->columns);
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
        const SpeciesInfo *species = &species_info[column->species];
        int32_t x = tile->pos.x * CHUNK_SIZE + i % CHUNK_SIZE;
        int32_t z = tile->pos.z * CHUNK_SIZE + i / CHUNK_SIZE;
        bool grows = column_is_wooded(column);
        uint8_t size = UINT8_MAX / 2;
        if (level == PLOT_SHIFT && column->tree_chance > 0 && level <= species->last_level) {
            Plot plot = plot_at(land, x, z);
            grows = plot.luck < column->tree_chance;
            size = plot.size;
        }
        int32_t offset = sample_offset(level);
        if (grows &&
            !in_clearing(clearing_of(tile), x * (1 << level) + offset, z * (1 << level) + offset))
            raise_to_leaves(column,
                            column->height +
                                (int32_t)(species->canopy * tree_scale(column->vigour, size)),
                            species->leaves);
    }
}

void trees_place(Tile *tile, const Land *land)
{
    tile->tree_count = 0;
    if (tile->pos.level <= LAST_TREE_LEVEL)
        tile->tree_count =
            find_trees(land, tile->area, tile->pos.level, clearing_of(tile), tile->trees);
    else if (tile->pos.level == CROWN_LEVEL)
        raise_crowns(tile, land);
    else
        raise_canopy(tile, land);
}
