#include "server/gen/tile.h"

#include "server/gen/ground.h"

static void list_columns(Tile *tile, const ColumnSet *columns)
{
    uint32_t used_x = 0, used_z = 0;
    tile->sampled_count = 0;
    for (int z = 0; z < CHUNK_SIZE; z++) {
        uint32_t row = columns ? columns->rows[z] : UINT32_MAX;
        used_x |= row;
        used_z |= (uint32_t)(row != 0) << z;
        for (; row; row &= row - 1)
            tile->sampled[tile->sampled_count++] = (uint16_t)(z * CHUNK_SIZE + __builtin_ctz(row));
    }
    tile->area = chunk_box(tile->pos);
    if (tile->sampled_count == 0)
        return;
    tile->area.min.x += __builtin_ctz(used_x) << tile->pos.level;
    tile->area.min.z += __builtin_ctz(used_z) << tile->pos.level;
    tile->area.max.x -= __builtin_clz(used_x) << tile->pos.level;
    tile->area.max.z -= __builtin_clz(used_z) << tile->pos.level;
}

static void sample_columns(Tile *tile, const Land *land)
{
    int32_t x[CHUNK_AREA] = {0}, z[CHUNK_AREA] = {0};
    for (int i = 0; i < tile->sampled_count; i++) {
        VoxelPos sample = column_sample(tile->pos, tile->sampled[i]);
        x[i] = sample.x;
        z[i] = sample.z;
    }
    land_slice_columns(land, tile->slice, tile->sampled_count, x, z, tile->columns);
    // Last first, so that none is overwritten before it has moved to its place.
    for (int i = tile->sampled_count - 1; i >= 0 && tile->sampled[i] != i; i--)
        tile->columns[tile->sampled[i]] = tile->columns[i];
}

static void find_bounds(Tile *tile)
{
    ground_bounds(tile, &tile->bottom, &tile->top);
    for (int i = 0; i < tile->tree_count; i++) {
        const TreeSpan *tree = &tile->trees[i];
        tile->bottom = MIN(tile->bottom, MIN(tree->ground[0], tree->ground[1]));
        tile->top = MAX(tile->top, tree_top(tree));
    }
    int32_t built = structures_top(tile);
    tile->top = MAX(tile->top, built);
}

void tile_sample(Tile *tile, const Land *land, const GeneratorDesc *desc, Slice slice, ChunkPos pos,
                 const ColumnSet *columns)
{
    tile->slice = slice_at_level(slice, pos.level);
    tile->pos = (ChunkPos){pos.x, 0, pos.z, pos.level};
    tile->has_own_waters = land->has_own_waters;
    list_columns(tile, columns);
    sample_columns(tile, land);
    tile->structures.count = 0;
    if (desc)
        structures_near_tile(land, desc, tile->slice, tile->pos, &tile->structures);
    trees_place(tile, land);
    find_bounds(tile);
}

void tile_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    ground_paint(tile, chunk_y, chunk);
    trees_paint(tile, chunk_y, chunk);
    structures_paint(tile, chunk_y, chunk);
}
