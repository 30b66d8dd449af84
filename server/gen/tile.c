#include "server/gen/tile.h"

#include "server/gen/ground.h"

static void sample_columns(Tile *tile, const Land *land)
{
    int level = tile->pos.level;
    VoxelPos origin = chunk_origin(tile->pos);
    int32_t x[CHUNK_AREA], z[CHUNK_AREA];
    for (int i = 0; i < CHUNK_AREA; i++) {
        x[i] = origin.x + (i % CHUNK_SIZE << level) + sample_offset(level);
        z[i] = origin.z + (i / CHUNK_SIZE << level) + sample_offset(level);
    }
    land_columns(land, CHUNK_AREA, x, z, tile->columns);
}

static void find_bounds(Tile *tile)
{
    tile->bottom = WORLD_END_Y;
    tile->top = WORLD_MIN_Y;
    for (int i = 0; i < CHUNK_AREA; i++) {
        int32_t bottom = ground_bottom(&tile->columns[i], tile->pos.level);
        tile->bottom = MIN(tile->bottom, bottom);
        tile->top = MAX(tile->top, tile->columns[i].height);
    }
    for (int i = 0; i < tile->tree_count; i++) {
        tile->bottom = MIN(tile->bottom, tile->trees[i].foot.y);
        tile->top = MAX(tile->top, tree_top(&tile->trees[i]));
    }
    if (tile->has_structure)
        tile->top = MAX(tile->top, structure_box(&tile->structure).max.y + 1);
}

void tile_survey(Tile *tile, const Land *land, const GeneratorDesc *desc, ChunkPos pos)
{
    tile->pos = (ChunkPos){pos.x, 0, pos.z, pos.level};
    sample_columns(tile, land);
    tile->has_structure = structure_near_tile(land, desc, tile->pos, &tile->structure);
    trees_survey(tile, land);
    find_bounds(tile);
}

void tile_paint(const Tile *tile, int32_t chunk_y, Chunk *chunk)
{
    ground_paint(tile, chunk_y, chunk);
    trees_paint(tile, chunk_y, chunk);
    structure_paint(tile, chunk_y, chunk);
}
