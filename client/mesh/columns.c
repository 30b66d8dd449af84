#include "client/mesh/columns.h"

#ifdef __SSE2__
#include <emmintrin.h>

static __m128i load(const uint8_t *bytes)
{
    return _mm_loadu_si128((const __m128i *)(const void *)bytes);
}

static uint32_t equal_halves(__m128i low, __m128i high, __m128i other_low, __m128i other_high)
{
    return (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(low, other_low)) |
           (uint32_t)_mm_movemask_epi8(_mm_cmpeq_epi8(high, other_high)) << 16;
}

// The cells of a column that have any of these bits.
static uint32_t having(const uint8_t *column, uint8_t bits)
{
    __m128i mask = _mm_set1_epi8((char)bits);
    __m128i zero = _mm_setzero_si128();
    return ~equal_halves(load(column) & mask, load(column + 16) & mask, zero, zero);
}

static uint32_t like_below(const uint8_t *column)
{
    __m128i low = load(column);
    return equal_halves(low, load(column + 16), _mm_slli_si128(low, 1), load(column + 15)) & ~1U;
}
#else
static uint32_t having(const uint8_t *column, uint8_t bits)
{
    uint32_t mask = 0;
    for (int y = 0; y < CHUNK_SIZE; y++)
        mask |= (uint32_t)((column[y] & bits) != 0) << y;
    return mask;
}

static uint32_t like_below(const uint8_t *column)
{
    uint32_t mask = 0;
    for (int y = 1; y < CHUNK_SIZE; y++)
        mask |= (uint32_t)(column[y] == column[y - 1]) << y;
    return mask;
}
#endif

_Static_assert(MATERIAL_AIR == 0 && MATERIAL_WATER == 1, "solids have a bit above the lowest");

void columns_build(Columns *columns, const Chunk *chunk)
{
    uint32_t any_wet = 0;
    for (size_t column = 0; column < CHUNK_AREA; column++) {
        const uint8_t *material = &chunk->material[column * CHUNK_SIZE];
        const uint8_t *shape = &chunk->shape[column * CHUNK_SIZE];
        uint32_t solid = having(material, (uint8_t)~MATERIAL_WATER);
        uint32_t gaps = solid & having(shape, SHAPE_GAP);
        columns->solid[column] = solid;
        columns->full[column] = solid & ~gaps;
        columns->wet[column] =
            (having(material, MATERIAL_WATER) & ~solid) | (having(shape, SHAPE_FLOODED) & gaps);
        columns->same[column] = like_below(material);
        columns->glass[column] = 0;
        any_wet |= columns->wet[column];
    }
    columns->any_wet = any_wet != 0;
}

_Static_assert(MATERIAL_GLASS >= 0x80, "generated land is told from glass by one bit");

bool columns_take_out_glass(Columns *columns, const Chunk *chunk)
{
    uint32_t any = 0;
    for (size_t column = 0; column < CHUNK_AREA; column++) {
        const uint8_t *material = &chunk->material[column * CHUNK_SIZE];
        for (uint32_t maybe = having(material, 0x80); maybe; maybe &= maybe - 1) {
            uint32_t bit = (uint32_t)material_is_glass(material[lowest_bit(maybe)])
                           << lowest_bit(maybe);
            columns->glass[column] |= bit;
            columns->solid[column] &= ~bit;
            columns->full[column] &= ~bit;
            any |= bit;
        }
    }
    return any != 0;
}
