// Random patterns that tile, for painting textures. Pure functions.
#pragma once

#include "common/random.h"

#include <math.h>

// From -1 to 1, for each pair of whole numbers.
static inline float noise_white(int x, int y, int seed)
{
    uint64_t key = (uint64_t)(uint16_t)x | (uint64_t)(uint16_t)y << 16 | (uint64_t)seed << 32;
    return (float)(random_mix(key + 1) >> 40) * 0x1p-23F - 1;
}

// From -1 to 1, smooth over the unit square, which has this many cells across and up: powers of
// two.
static inline float noise_smooth(float u, float v, int across, int up, int seed)
{
    float x = u * (float)across, y = v * (float)up;
    int left = (int)(x + (float)across) - across, below = (int)(y + (float)up) - up;
    float s = x - (float)left, t = y - (float)below;
    s *= s * (3 - 2 * s);
    t *= t * (3 - 2 * t);
    float rows[2];
    for (int i = 0; i < 2; i++) {
        int row = (below + i) & (up - 1);
        float first = noise_white(left & (across - 1), row, seed);
        rows[i] = first + (noise_white((left + 1) & (across - 1), row, seed) - first) * s;
    }
    return rows[0] + (rows[1] - rows[0]) * t;
}

// The nearest of some scattered points, one in each cell of a grid over the unit square.
typedef struct {
    float tone;   // that point's own, from -1 to 1
    float margin; // how much further the next is, in cells
    float rise;   // how far above that point this is, in cells
} NoiseCell;

static inline NoiseCell noise_cell(float u, float v, int cells, int seed)
{
    float x = u * (float)cells, y = v * (float)cells;
    float nearest = 9, next = 9;
    NoiseCell found = {0};
    for (int i = 0; i < 4; i++) {
        int column = (int)(x + 0.5F) - (i & 1), row = (int)(y + 0.5F) - (i >> 1);
        float luck = noise_white(column & (cells - 1), row & (cells - 1), seed);
        float other = luck * 64 - (float)(int)(luck * 64);
        float dx = x - ((float)column + 0.5F + 0.35F * luck);
        float dy = y - ((float)row + 0.5F + 0.35F * other);
        float distance = sqrtf(dx * dx + dy * dy);
        next = fminf(next, fmaxf(distance, nearest));
        if (distance < nearest) {
            nearest = distance;
            found = (NoiseCell){.tone = luck * 9 - (float)(int)(luck * 9), .rise = dy};
        }
    }
    found.margin = next - nearest;
    return found;
}
