#include "server/world/exposure.h"

#include "common/world_height.h"
#include "server/world/summary.h"

enum {
    SWELLING = 4, // a thing this many times shorter than a cell may be drawn as all of it
    NARROW_AREA = CHUNK_AREA / 4, // of a stack, within which what shows is no wide surface
    SURFACE_ERROR_SHIFT = 3,      // such a surface is within an eighth of a cell
};

// A look down a stack, row by row.
typedef struct {
    bool roofed[CHUNK_AREA];
    uint32_t sky[CHUNK_AREA]; // the present row's voxels that have no ground above them
    uint32_t slices[3];       // of the chunk, that hold edits which show; along y, of this row
    int area;                 // of what shows, added up over the rows
    bool has_corner;
    OutlineKind outline;
} Look;

static void find_sky(Look *look, const Row *row, bool row_above, int y)
{
    for (int column = 0; column < CHUNK_AREA; column++) {
        uint32_t roof = row->columns[column].roof;
        look->roofed[column] |= !row_above && row->heights[column] > (y + 1) * CHUNK_SIZE;
        look->sky[column] = look->roofed[column] ? 0 : ~mask_below(mask_top(roof));
        look->roofed[column] |= roof != 0;
    }
}

static uint32_t near_sky(const Look *look, int x, int z)
{
    const uint32_t *sky = &look->sky[z * CHUNK_SIZE + x];
    return *sky | (x > 0 ? sky[-1] : 0) | (x < CHUNK_SIZE - 1 ? sky[1] : 0) |
           (z > 0 ? sky[-CHUNK_SIZE] : 0) | (z < CHUNK_SIZE - 1 ? sky[CHUNK_SIZE] : 0);
}

static uint32_t solid_voxels(const Row *row, int column)
{
    const ColumnMasks *masks = &row->columns[column];
    if (row->has_land)
        return (masks->ground & ~masks->plants) | masks->built;
    // Where nothing is near, the height was not asked for.
    return masks->changed | (row->heights[column] < world_end_y() ? masks->roof : 0);
}

// The voxels of a column that are solid on all four sides, or with `any`, on one at least.
static uint32_t backed(const Row *row, int x, int z, bool any)
{
    int column = z * CHUNK_SIZE + x;
    uint32_t outside = any ? 0 : UINT32_MAX;
    uint32_t west = x > 0 ? solid_voxels(row, column - 1) : outside;
    uint32_t east = x < CHUNK_SIZE - 1 ? solid_voxels(row, column + 1) : outside;
    uint32_t north = z > 0 ? solid_voxels(row, column - CHUNK_SIZE) : outside;
    uint32_t south = z < CHUNK_SIZE - 1 ? solid_voxels(row, column + CHUNK_SIZE) : outside;
    return any ? west | east | north | south : west & east & north & south;
}

static OutlineKind outline_at(const Row *row, int x, int z, uint32_t seen)
{
    int column = z * CHUNK_SIZE + x;
    const ColumnMasks *masks = &row->columns[column];
    uint32_t top = seen & masks->added & ~mask_below(mask_top(masks->built) - 1);
    if (top && top & ~(backed(row, x, z, false) & (solid_voxels(row, column) << 1 | 1)))
        return OUTLINE_BUILT;
    uint32_t dug = seen & masks_removed(masks);
    return seen & masks->poured || (dug && dug & backed(row, x, z, true)) ? OUTLINE_ROUGH
                                                                          : OUTLINE_NONE;
}

// True if any of the row's edits show.
static bool look_at_row(Look *look, const Row *row)
{
    bool shows = false;
    look->slices[1] = 0;
    for (int column = 0; column < CHUNK_AREA; column++) {
        const ColumnMasks *masks = &row->columns[column];
        int x = column % CHUNK_SIZE, z = column / CHUNK_SIZE;
        uint32_t seen = masks->changed ? masks->changed & near_sky(look, x, z) : 0;
        if (!seen)
            continue;
        shows = true;
        look->slices[0] |= 1U << x;
        look->slices[1] |= seen & masks->added; // a shaft's depth does not show
        look->slices[2] |= 1U << z;
        look->area++;
        look->has_corner |= x % (CHUNK_SIZE - 1) == 0 && z % (CHUNK_SIZE - 1) == 0;
        OutlineKind outline = outline_at(row, x, z, seen);
        look->outline = MAX(look->outline, outline);
    }
    return shows;
}

static uint16_t error_at(const Exposure *exposure, int level)
{
    int longest = MAX(MAX(exposure->length[0], exposure->length[1]), exposure->length[2]);
    int cell = 1 << level;
    if (exposure->outline != OUTLINE_BUILT)
        return (uint16_t)MIN(longest, exposure->outline ? cell / 2 : cell >> SURFACE_ERROR_SHIFT);
    return (uint16_t)(longest * SWELLING >= cell ? cell : longest);
}

static int band_of(int row)
{
    return (row - FIRST_ROW) * EXPOSURE_BANDS / (end_row() - FIRST_ROW);
}

Exposure exposure_of_stack(const Stack *stack)
{
    Exposure exposure = {0};
    Look look = {0};
    for (int y = end_row() - 1; y >= FIRST_ROW; y--) {
        const Row *row = stack_row(stack, y);
        if (!row)
            continue;
        exposure.has_lamps |= row->has_lamps;
        find_sky(&look, row, stack_row(stack, y + 1) != NULL, y);
        if (row->has_edits && look_at_row(&look, row)) {
            exposure.bands[band_of(y) / 32] |= 1U << band_of(y) % 32;
            exposure.length[1] += (uint16_t)__builtin_popcount(look.slices[1]);
        }
    }
    exposure.length[0] = (uint16_t)__builtin_popcount(look.slices[0]);
    exposure.length[2] = (uint16_t)__builtin_popcount(look.slices[2]);
    // The rim of a wide surface may be narrow too, but it takes in a corner of the stack.
    bool narrow = look.area > 0 && look.area <= NARROW_AREA && !look.has_corner;
    exposure.outline = (uint8_t)MAX(look.outline, narrow ? OUTLINE_ROUGH : OUTLINE_NONE);
    for (int level = 1; level <= STACK_LEVEL; level++)
        exposure.errors[level] = error_at(&exposure, level);
    return exposure;
}

Exposure exposure_of_quarters(const Exposure *const quarters[4], int level)
{
    Exposure sum = {0};
    int along_x[2] = {0}, along_z[2] = {0};
    for (int i = 0; i < 4; i++) {
        const Exposure *quarter = quarters[i];
        if (!quarter)
            continue;
        for (size_t word = 0; word < COUNT_OF(sum.bands); word++)
            sum.bands[word] |= quarter->bands[word];
        for (int finer = 1; finer < LEVEL_COUNT; finer++)
            sum.errors[finer] = MAX(sum.errors[finer], quarter->errors[finer]);
        sum.outline = MAX(sum.outline, quarter->outline);
        along_x[i % 2] = MAX(along_x[i % 2], quarter->length[0]);
        along_z[i / 2] = MAX(along_z[i / 2], quarter->length[2]);
        sum.length[1] = MAX(sum.length[1], quarter->length[1]);
    }
    if (level + STACK_LEVEL < LEVEL_COUNT) {
        sum.length[0] = (uint16_t)(along_x[0] + along_x[1]);
        sum.length[2] = (uint16_t)(along_z[0] + along_z[1]);
        sum.errors[level + STACK_LEVEL] = error_at(&sum, level + STACK_LEVEL);
    }
    return sum;
}

RowRange rows_of_chunk(ChunkPos pos)
{
    int rows = 1 << pos.level;
    return (RowRange){MAX(pos.y * rows, FIRST_ROW), MIN((pos.y + 1) * rows, end_row()) - 1};
}

int exposure_error(const Exposure *exposure, ChunkPos pos)
{
    RowRange rows = rows_of_chunk(pos);
    if (rows.first > rows.last)
        return 0;
    int first = band_of(rows.first), last = band_of(rows.last);
    for (int word = 0; word < (int)COUNT_OF(exposure->bands); word++) {
        if (exposure->bands[word] & mask_below(last + 1 - word * 32) &
            ~mask_below(first - word * 32))
            return exposure->errors[MIN(pos.level, LEVEL_COUNT - 1)];
    }
    return 0;
}
