#include "client/mesh/cores.h"

#define FINE_WIDTHS 2.5F // of its own, within which a chunk's cores count one by one

// The cell above a mask's highest, or zero.
static uint8_t height_of(uint32_t mask)
{
    return (uint8_t)(mask ? highest_bit(mask) + 1 : 0);
}

void cores_find(const Columns *columns, Core cores[CORE_COUNT])
{
    int side = CHUNK_SIZE / CORES_ACROSS;
    for (int i = 0; i < CORE_COUNT; i++) {
        uint32_t full = UINT32_MAX, solid = 0;
        int first = column_index(i % CORES_ACROSS * side, i / CORES_ACROSS * side);
        for (int z = 0; z < side; z++) {
            for (int x = 0; x < side; x++) {
                full &= columns->full[first + column_index(x, z)];
                solid |= columns->solid[first + column_index(x, z)];
            }
        }
        uint32_t gaps_below = full ? ~full & ((1U << highest_bit(full)) - 1) : 0;
        cores[i] = (Core){height_of(gaps_below), height_of(full), height_of(solid)};
    }
}

// Along each side of a far chunk, several cores are taken as one square, so that all squares are
// about as wide in the picture.
static int cores_joined(PlacedCores placed)
{
    float widths_away = MAX(fabsf(placed.x), fabsf(placed.z)) / (CHUNK_SIZE * placed.cell);
    int joined = 1;
    while (joined < CORES_ACROSS && widths_away > FINE_WIDTHS * (float)joined)
        joined *= 2;
    return joined;
}

static inline Core join(const Core *cores, int x, int z, int joined)
{
    Core core = {0, CHUNK_SIZE, 0};
    for (int row = z; row < z + joined; row++) {
        for (int column = x; column < x + joined; column++) {
            Core part = cores[row * CORES_ACROSS + column];
            core = (Core){MAX(core.bottom, part.bottom), MIN(core.top, part.top),
                          MAX(core.peak, part.peak)};
        }
    }
    return core;
}

static inline Pillar pillar_of(PlacedCores placed, int x, int z, int joined, int bottom, int top)
{
    float half_side = placed.cell * CHUNK_SIZE / (2 * CORES_ACROSS);
    return (Pillar){placed.x + half_side * (float)(2 * x + joined - CORES_ACROSS),
                    placed.z + half_side * (float)(2 * z + joined - CORES_ACROSS),
                    half_side * (float)joined, placed.floor + (float)bottom * placed.cell,
                    placed.floor + (float)top * placed.cell};
}

void cores_draw(PlacedCores placed, Skyline *skyline)
{
    int joined = cores_joined(placed);
    for (int z = 0; z < CORES_ACROSS; z += joined) {
        for (int x = 0; x < CORES_ACROSS; x += joined) {
            Core core = join(placed.cores, x, z, joined);
            if (core.bottom < core.top)
                skyline_add(skyline, pillar_of(placed, x, z, joined, core.bottom, core.top));
        }
    }
}

bool cores_hidden(PlacedCores placed, float bottom, float margin, const Skyline *skyline)
{
    int joined = cores_joined(placed);
    for (int z = 0; z < CORES_ACROSS; z += joined) {
        for (int x = 0; x < CORES_ACROSS; x += joined) {
            int peak = join(placed.cores, x, z, joined).peak;
            Pillar part = pillar_of(placed, x, z, joined, 0, peak);
            part = (Pillar){part.x, part.z, part.half_width + margin, bottom, part.top + margin};
            if (peak > 0 && !skyline_hides(skyline, part))
                return false;
        }
    }
    return true;
}
