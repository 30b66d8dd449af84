// Compares two rows of 32 bytes, and gives a bit for each pair. Only the bytes' `bits` count, and
// for `less` the highest must not be among them. The _wide forms are for WIDE functions.
#pragma once

#include "client/mesh/wide.h"
#include "common/chunk.h"

#ifdef __x86_64__
#include <immintrin.h>

static inline __m128i lanes_load(const uint8_t *bytes, uint8_t bits)
{
    return _mm_loadu_si128((const void *)bytes) & _mm_set1_epi8((char)bits);
}

static inline uint32_t lanes_join(__m128i low, __m128i high)
{
    return (uint32_t)_mm_movemask_epi8(low) | (uint32_t)_mm_movemask_epi8(high) << 16;
}

static inline uint32_t lanes_equal(const uint8_t *a, const uint8_t *b, uint8_t bits)
{
    return lanes_join(_mm_cmpeq_epi8(lanes_load(a, bits), lanes_load(b, bits)),
                      _mm_cmpeq_epi8(lanes_load(a + 16, bits), lanes_load(b + 16, bits)));
}

static inline uint32_t lanes_less(const uint8_t *a, const uint8_t *b, uint8_t bits)
{
    return lanes_join(_mm_cmplt_epi8(lanes_load(a, bits), lanes_load(b, bits)),
                      _mm_cmplt_epi8(lanes_load(a + 16, bits), lanes_load(b + 16, bits)));
}

static inline WIDE __m256i lanes_load_wide(const uint8_t *bytes, uint8_t bits)
{
    return _mm256_loadu_si256((const void *)bytes) & _mm256_set1_epi8((char)bits);
}

static inline WIDE uint32_t lanes_equal_wide(const uint8_t *a, const uint8_t *b, uint8_t bits)
{
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(lanes_load_wide(a, bits), lanes_load_wide(b, bits)));
}

static inline WIDE uint32_t lanes_less_wide(const uint8_t *a, const uint8_t *b, uint8_t bits)
{
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpgt_epi8(lanes_load_wide(b, bits), lanes_load_wide(a, bits)));
}
#else
static inline uint32_t lanes_equal(const uint8_t *a, const uint8_t *b, uint8_t bits)
{
    uint8_t different[CHUNK_SIZE];
    for (int i = 0; i < CHUNK_SIZE; i++)
        different[i] = (a[i] ^ b[i]) & bits;
    return ~column_nonzero(different);
}

static inline uint32_t lanes_less(const uint8_t *a, const uint8_t *b, uint8_t bits)
{
    uint8_t holds[CHUNK_SIZE];
    for (int i = 0; i < CHUNK_SIZE; i++)
        holds[i] = (a[i] & bits) < (b[i] & bits);
    return column_nonzero(holds);
}
#endif

static const uint8_t LANES_OF_ZERO[CHUNK_SIZE];

// Those that have any of these bits.
static inline uint32_t lanes_having(const uint8_t *bytes, uint8_t bits)
{
    return ~lanes_equal(bytes, LANES_OF_ZERO, bits);
}
