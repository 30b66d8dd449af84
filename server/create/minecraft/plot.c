#include "server/create/minecraft/plot.h"

#include <endian.h>

enum {
    SOIL_DEPTH = STORED_SEA_BED - STORED_SEA_ROCK, // of a shore, as of the sea's bed
    BLOCK = sizeof(uint64_t),                      // voxels that are moved at once
};

_Static_assert(ANVIL_MIN_Y - ANVIL_SEA_LEVEL - SOIL_DEPTH >= SQUARE_FIRST_ROW * CHUNK_SIZE &&
                   ANVIL_END_Y - ANVIL_SEA_LEVEL <= SQUARE_END_ROW * CHUNK_SIZE,
               "a chunk must fit in a square");

Material plot_voxel(const Plot *plot, int column, int32_t y)
{
    const AnvilChunk *chunk = plot->chunk;
    y += ANVIL_SEA_LEVEL;
    return y < chunk->bottom ? MATERIAL_STONE
           : y >= chunk->top ? MATERIAL_AIR
                             : anvil_layer(chunk, y)[column];
}

// Buildings count as ground, since nothing tells them from it.
static Surface find_surface(const Plot *plot, int column)
{
    int32_t y = plot->chunk->top - ANVIL_SEA_LEVEL;
    while (plot_voxel(plot, column, y) == MATERIAL_AIR)
        y--;
    Material from_above = plot_voxel(plot, column, y), ground = from_above;
    while (!material_is_solid(ground) || material_is_plant(ground))
        ground = plot_voxel(plot, column, --y);
    return (Surface){y + 1, ground, from_above};
}

void plot_of_chunk(Plot *plot, const AnvilChunk *chunk)
{
    plot->chunk = chunk;
    for (int column = 0; column < ANVIL_AREA; column++)
        plot->surfaces[column] = find_surface(plot, column);
}

// Widens a range of heights to where the plot is neither all stone nor all air.
static void widen(const Plot *plot, int32_t *bottom, int32_t *top)
{
    if (plot->chunk) {
        *bottom = MIN(*bottom, plot->chunk->bottom - ANVIL_SEA_LEVEL);
        *top = MAX(*top, plot->chunk->top - ANVIL_SEA_LEVEL);
        return;
    }
    for (int column = 0; column < ANVIL_AREA; column++) {
        *bottom = MIN(*bottom, plot->surfaces[column].height - SOIL_DEPTH);
        *top = MAX(*top, MAX(plot->surfaces[column].height, SEA_LEVEL));
    }
}

static Material soil_under(Material top)
{
    return material_info(top)->pattern == PATTERN_TURF ? MATERIAL_DIRT : top;
}

// `cells` is one column of a row, whose floor is at `floor`.
static void paint_below(Material *cells, int32_t floor, int32_t end, Material material)
{
    memset(cells, material, (size_t)CLAMP(end - floor, 0, CHUNK_SIZE));
}

static void paint_shore(Surface surface, int32_t floor, Material *cells)
{
    memset(cells, MATERIAL_AIR, CHUNK_SIZE);
    if (surface.from_above == MATERIAL_WATER)
        paint_below(cells, floor, SEA_LEVEL, MATERIAL_WATER);
    paint_below(cells, floor, surface.height, surface.material);
    paint_below(cells, floor, surface.height - 1, soil_under(surface.material));
    paint_below(cells, floor, surface.height - SOIL_DEPTH, MATERIAL_STONE);
}

static int column_in_square(int plot, int column)
{
    return (plot / 2 * ANVIL_SIZE + column / ANVIL_SIZE) * CHUNK_SIZE + plot % 2 * ANVIL_SIZE +
           column % ANVIL_SIZE;
}

// Turns eight words of eight bytes about their diagonal, by swapping ever smaller blocks.
static inline void transpose(uint64_t words[BLOCK])
{
    static const uint64_t masks[] = {0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};
#pragma GCC unroll 3
    for (int round = 0; round < 3; round++) {
        int step = 1 << round;
#pragma GCC unroll 8
        for (int i = 0; i < BLOCK; i++) {
            if (i & step)
                continue;
            uint64_t swapped = (words[i] >> 8 * step ^ words[i + step]) & masks[round];
            words[i] ^= swapped << 8 * step;
            words[i + step] ^= swapped;
        }
    }
}

// Eight voxels along x from a column on, at one of Minecraft's heights.
static inline uint64_t voxels_along_x(const AnvilChunk *chunk, int column, int32_t y)
{
    uint64_t voxels =
        UINT64_C(0x0101010101010101) * (y < chunk->bottom ? MATERIAL_STONE : MATERIAL_AIR);
    if (y >= chunk->bottom && y < chunk->top)
        memcpy(&voxels, anvil_layer(chunk, y) + column, sizeof voxels);
    return le64toh(voxels);
}

// Minecraft keeps layers and we keep columns, so it goes in blocks of eight by eight.
static void paint_chunk(const AnvilChunk *chunk, int plot, int32_t floor, Material *row)
{
    for (int column = 0; column < ANVIL_AREA; column += BLOCK) {
        for (int y = 0; y < CHUNK_SIZE; y += BLOCK) {
            uint64_t words[BLOCK];
#pragma GCC unroll 8
            for (int i = 0; i < BLOCK; i++)
                words[i] = voxels_along_x(chunk, column, floor + ANVIL_SEA_LEVEL + y + i);
            transpose(words);
            Material *cells = &row[column_in_square(plot, column) * CHUNK_SIZE + y];
#pragma GCC unroll 8
            for (int i = 0; i < BLOCK; i++, cells += CHUNK_SIZE)
                memcpy(cells, &(uint64_t){htole64(words[i])}, BLOCK);
        }
    }
}

void plots_to_square(const Plot plots[4], VoxelSquare *square)
{
    int32_t bottom = INT32_MAX, top = INT32_MIN;
    for (int i = 0; i < 4; i++) {
        widen(&plots[i], &bottom, &top);
        for (int column = 0; column < ANVIL_AREA; column++)
            square_set_surface(&square->index, column_in_square(i, column),
                               plots[i].surfaces[column]);
    }
    square->first_row = floor_shift(bottom, CHUNK_SHIFT);
    square->end_row = floor_shift(top - 1, CHUNK_SHIFT) + 1;
    for (int row = square->first_row; row < square->end_row; row++) {
        Material *cells = square->rows[row - SQUARE_FIRST_ROW];
        for (int i = 0; i < 4; i++) {
            if (plots[i].chunk)
                paint_chunk(plots[i].chunk, i, row * CHUNK_SIZE, cells);
            else
                for (int column = 0; column < ANVIL_AREA; column++)
                    paint_shore(plots[i].surfaces[column], row * CHUNK_SIZE,
                                &cells[column_in_square(i, column) * CHUNK_SIZE]);
        }
    }
}
