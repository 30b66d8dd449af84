#include "client/trace/packer.h"

#include "client/trace/open_boxes.h"

#include <string.h>
#include <xxhash.h>

// `corner` is the index of the brick's lowest cell.
static bool is_uniform(const Chunk *chunk, int corner)
{
    _Static_assert(BRICK_SIZE == sizeof(uint32_t), "a brick's column is one word");
    uint32_t wanted = chunk->material[corner] * UINT32_C(0x01010101), differences = 0;
    for (int column = 0; column < BRICK_SIZE * BRICK_SIZE; column++) {
        int index = corner + cell_index(column % BRICK_SIZE, 0, column / BRICK_SIZE);
        uint32_t materials, shapes;
        memcpy(&materials, &chunk->material[index], sizeof materials);
        memcpy(&shapes, &chunk->shape[index], sizeof shapes);
        differences |= (materials ^ wanted) | shapes;
    }
    return differences == 0;
}

static Entry add_brick(PackedChunk *packed, const Chunk *chunk, int corner)
{
    Entry cells[BRICK_VOLUME];
    bool has_lamps = false;
    for (int y = 0; y < BRICK_SIZE; y++) {
        for (int z = 0; z < BRICK_SIZE; z++) {
            for (int x = 0; x < BRICK_SIZE; x++) {
                Cell cell = chunk_cell(chunk, corner + cell_index(x, y, z));
                cells[grid_place(x, y, z, BRICK_SHIFT)] = entry_of_cell(cell);
                has_lamps |= material_is_lamp(cell.material);
            }
        }
    }
    open_boxes_fill(cells, BRICK_SHIFT);
    HashedBrick *added = &packed->bricks[packed->brick_count];
    for (int i = 0; i < BRICK_VOLUME; i++)
        added->brick.cells[i] = (uint16_t)cells[i];
    added->hash = (uint32_t)XXH3_64bits(&added->brick, sizeof(Brick));
    packed->has_lamps |= has_lamps;
    return ENTRY_PARTS | (has_lamps ? ENTRY_LAMPS : 0) | (Entry)packed->brick_count++;
}

PackedChunk *pack_chunk(const Chunk *chunk, int level, Columns *scratch)
{
    PackedChunk *packed = memory_resize(NULL, 1, packed_chunk_size(GRID_VOLUME));
    packed->has_lamps = false;
    packed->brick_count = 0;
    for (int i = 0; i < GRID_VOLUME; i++) {
        int x = i % GRID_SIZE, z = i / GRID_SIZE % GRID_SIZE, y = i / GRID_SIZE / GRID_SIZE;
        int corner = BRICK_SIZE * cell_index(x, y, z);
        packed->record.grid[i] = is_uniform(chunk, corner)
                                     ? entry_of_cell(chunk_cell(chunk, corner))
                                     : add_brick(packed, chunk, corner);
        packed->has_lamps |= material_is_lamp(chunk->material[corner]);
    }
    open_boxes_fill(packed->record.grid, GRID_SHIFT);
    columns_build(scratch, chunk);
    slope_map_build(&packed->record.slopes, chunk, scratch, level);
    return memory_resize(packed, 1, packed_chunk_size(packed->brick_count));
}
