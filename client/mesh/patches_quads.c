// Packs patches into quads. All but the reading of the slopes is done for a block at a time, in 16
// bits, which the compiler turns into vector code.
#include "client/mesh/patches.h"

#include "client/mesh/wide.h"

typedef enum {
    AXIS_X,
    AXIS_Y,
    AXIS_Z,
} Axis;

typedef struct {
    struct {
        uint32_t place, look;
    } words[PATCH_BLOCK];
    uint16_t corners[4][PATCH_BLOCK]; // in the slope map; a side has only the first and the last
} Block;

typedef struct {
    uint16_t x, y, z;
} Span16;

// What is after the last patch gives nonsense, which nobody reads.
SPECIALISED void pack_block(Block *restrict block, const Patches *restrict patches, size_t first,
                            Axis normal)
{
    Face face = patches->kind.face;
    uint32_t flags = patches->kind.wall ? QUAD_WALL : 0;
    uint16_t far_side = face & 1;
    for (size_t i = 0; i < PATCH_BLOCK; i++) {
        uint16_t cell = (uint16_t)(patches->places[first + i] - FIRST_PLACE);
        uint16_t width = patches->widths[first + i], length = patches->lengths[first + i];
        Span16 corner = {cell / CHUNK_SIZE % CHUNK_SIZE, cell % CHUNK_SIZE * FILL_STEPS,
                         cell / CHUNK_AREA};
        uint16_t top = (uint16_t)(corner.y + FILL_STEPS - (patches->shapes[first + i] & SHAPE_GAP));
        Span16 size;
        if (normal == AXIS_Y) {
            corner.y = far_side ? top : corner.y;
            size = (Span16){width, 0, length};
        } else {
            corner.y += (uint16_t)(patches->floors[first + i] - (length - 1) * FILL_STEPS);
            *(normal == AXIS_X ? &corner.x : &corner.z) += far_side;
            size = (Span16){normal == AXIS_X ? 0 : width, (uint16_t)(top - corner.y),
                            normal == AXIS_X ? width : 0};
        }
        Quad quad =
            quad_make((QuadSpan){corner.x, corner.y, corner.z}, (QuadSpan){size.x, size.y, size.z},
                      face, patches->materials[first + i], flags);
        block->words[i].place = quad.place;
        block->words[i].look = quad.look;
        block->corners[0][i] = slope_map_index(corner.x, corner.z);
        block->corners[3][i] = slope_map_index(corner.x + size.x, corner.z + size.z);
        if (normal == AXIS_Y) {
            block->corners[1][i] = slope_map_index(corner.x + size.x, corner.z);
            block->corners[2][i] = slope_map_index(corner.x, corner.z + size.z);
        }
    }
}

// Two of a quad's slopes, as they lie in memory.
static inline uint32_t slope_pair(const SlopeMap *slope_map, size_t first, size_t second)
{
    return slope_map_at(slope_map, first) | (uint32_t)slope_map_at(slope_map, second) << 16;
}

SPECIALISED void write_facing(const Patches *patches, const SlopeMap *slope_map, Axis normal,
                              Quad *restrict quad)
{
    for (size_t first = 0; first < patches->count; first += PATCH_BLOCK) {
        Block block;
        pack_block(&block, patches, first, normal);
        for (size_t i = 0, end = MIN(patches->count - first, PATCH_BLOCK); i < end; i++, quad++) {
            bool level = normal == AXIS_Y;
            uint32_t near =
                slope_pair(slope_map, block.corners[0][i], block.corners[level ? 1 : 3][i]);
            uint32_t far =
                level ? slope_pair(slope_map, block.corners[2][i], block.corners[3][i]) : near;
            memcpy(quad, &block.words[i], sizeof block.words[i]);
            memcpy(&quad->slopes[0], &near, sizeof near);
            memcpy(&quad->slopes[2], &far, sizeof far);
        }
    }
}

static void write_quads(const Patches *patches, const Faces *faces, const SlopeMap *slope_map,
                        Quad *quads)
{
    Axis normal = (Axis)(patches->kind.face / 2);
    if (normal == AXIS_X)
        write_facing(patches, slope_map, AXIS_X, quads);
    else if (normal == AXIS_Y)
        write_facing(patches, slope_map, AXIS_Y, quads);
    else
        write_facing(patches, slope_map, AXIS_Z, quads);
    if (patches->kind.substance == SUBSTANCE_SOLID)
        for (size_t i = 0; i < patches->count; i++)
            quads[i].place |= masks_have_place(faces->wet, patches->places[i]) * QUAD_WET;
}

static WIDE void write_quads_wide(const Patches *patches, const Faces *faces,
                                  const SlopeMap *slope_map, Quad *quads)
{
    write_quads(patches, faces, slope_map, quads);
}

void patches_append_quads(const Patches *patches, const Faces *faces, const SlopeMap *slope_map,
                          Quads *quads)
{
    ARRAY_RESERVE(quads, quads->count + patches->count);
    (wide_is_usable() ? write_quads_wide : write_quads)(patches, faces, slope_map,
                                                        quads->items + quads->count);
    quads->count += patches->count;
}
