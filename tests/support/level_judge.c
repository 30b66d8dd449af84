#include "tests/support/level_judge.h"

#include "tests/support/test.h"

enum {
    CLEARING = 64, // voxels: the least loss that must clear the cells around it
    TILE = CHUNK_SIZE,
};

// Every voxel of the box, as it was and as it is, and what is seen of each column from the sky.
typedef struct {
    const Trial *trial;
    VoxelBox box;
    VoxelPos size;
    Material *was, *now;
    int *sky_top; // the highest voxel that is not air, from the box's floor
} Voxels;

// What one cell holds. Heights are in metres above its floor.
typedef struct {
    int solid, plants, was_solid, water, lost, changed, placed;
    int top;
    int tallest_pole, pole_top; // of placed voxels that stand in what was air, open to the sky
    int pool;                   // columns in which the sky sees placed water
    int pool_top;
    int roof; // the same for placed solids
    int lowest_roof;
    Material roof_material; // air if they differ
} Count;

static size_t offset_of(const Voxels *voxels, int x, int y, int z)
{
    return ((size_t)z * voxels->size.x + x) * voxels->size.y + y;
}

static void read_base(const Trial *trial, ChunkPos pos, Chunk *chunk)
{
    if (trial->base)
        trial->base(trial->context, pos, chunk);
    else
        chunk_fill(chunk, MATERIAL_AIR);
}

static void read_voxels_of(Voxels *voxels, int x, int y, int z)
{
    static Chunk was, now;
    VoxelPos min = voxels->box.min;
    ChunkPos pos = chunk_of_voxel((VoxelPos){min.x + x, min.y + y, min.z + z}, 0);
    read_base(voxels->trial, pos, &was);
    voxels->trial->voxels(voxels->trial->context, pos, &now);
    for (int column = 0; column < CHUNK_AREA; column++) {
        size_t offset = offset_of(voxels, x + column % CHUNK_SIZE, y, z + column / CHUNK_SIZE);
        memcpy(voxels->was + offset, &was.material[column * CHUNK_SIZE], CHUNK_SIZE);
        memcpy(voxels->now + offset, &now.material[column * CHUNK_SIZE], CHUNK_SIZE);
    }
}

static Voxels read_voxels(const Trial *trial, VoxelBox box)
{
    VoxelPos size = box_size(box);
    Voxels voxels = {trial,
                     box,
                     size,
                     NEW_ARRAY(Material, box_volume(box)),
                     NEW_ARRAY(Material, box_volume(box)),
                     NEW_ARRAY(int, (size_t)size.x *size.z)};
    for (int z = 0; z < size.z; z += CHUNK_SIZE)
        for (int x = 0; x < size.x; x += CHUNK_SIZE)
            for (int y = 0; y < size.y; y += CHUNK_SIZE)
                read_voxels_of(&voxels, x, y, z);
    for (int column = 0; column < size.x * size.z; column++) {
        int y = size.y - 1;
        while (y >= 0 && voxels.now[(size_t)column * size.y + y] == MATERIAL_AIR)
            y--;
        voxels.sky_top[column] = y;
    }
    return voxels;
}

static void count_column(const Voxels *voxels, VoxelPos foot, int height, Count *count)
{
    const Material *was = voxels->was + offset_of(voxels, foot.x, 0, foot.z);
    const Material *now = voxels->now + offset_of(voxels, foot.x, 0, foot.z);
    int end = MIN(foot.y + height, voxels->size.y);
    for (int y = MAX(foot.y, 0); y < end; y++) {
        bool solid = material_is_solid(now[y]);
        count->solid += solid;
        count->plants += solid && material_is_plant(now[y]);
        count->was_solid += material_is_solid(was[y]);
        count->water += now[y] == MATERIAL_WATER;
        count->lost += material_is_solid(was[y]) && !solid;
        count->changed += was[y] != now[y];
        count->placed += was[y] != now[y] && solid;
        count->top = solid ? MAX(count->top, y - foot.y + 1) : count->top;
    }
    int seen = voxels->sky_top[foot.z * voxels->size.x + foot.x];
    if (seen < MAX(foot.y, 0) || seen >= end || was[seen] == now[seen])
        return;
    if (now[seen] == MATERIAL_WATER) {
        count->pool++;
        count->pool_top = MAX(count->pool_top, seen - foot.y + 1);
        return;
    }
    count->roof_material =
        count->roof++ == 0 || count->roof_material == now[seen] ? now[seen] : MATERIAL_AIR;
    count->lowest_roof = MIN(count->lowest_roof, seen - foot.y + 1);
    int pole = 0;
    while (seen - pole >= foot.y && was[seen - pole] == MATERIAL_AIR &&
           material_is_solid(now[seen - pole]))
        pole++;
    if (pole > count->tallest_pole) {
        count->tallest_pole = pole;
        count->pole_top = seen - foot.y + 1;
    }
}

// `corner` is from the box's.
static void count_box(const Voxels *voxels, VoxelPos corner, int side, int height, Count *count)
{
    *count = (Count){.lowest_roof = height};
    for (int z = corner.z; z < corner.z + side; z++)
        for (int x = corner.x; x < corner.x + side; x++)
            count_column(voxels, (VoxelPos){x, corner.y, z}, height, count);
}

// The chunks that a cell is in, with those above and below them.
static void count_surroundings(const Voxels *voxels, VoxelPos corner, int size, Count *count)
{
    VoxelPos tile = {corner.x & -TILE, (corner.y & -TILE) - TILE, corner.z & -TILE};
    count_box(voxels, tile, MAX(size, TILE), MAX(size, TILE) + 2 * TILE, count);
}

static bool was_emptied(const Trial *trial, VoxelPos min, int size)
{
    VoxelPos max = {min.x + size - 1, min.y + size - 1, min.z + size - 1};
    for (size_t i = 0; i < trial->emptied_count; i++)
        if (box_contains(trial->emptied[i], min) && box_contains(trial->emptied[i], max))
            return true;
    return false;
}

typedef struct {
    const Voxels *voxels;
    VoxelPos corner, voxel; // from the box's corner, and in the world
    int level;
    Cell cell, base;
    Count count;
    Findings *findings;
} Hearing;

static void require(const Hearing *hearing, bool holds, const char *fault)
{
    REQUIRE(holds, "%s: the level-%d cell at %d,%d,%d is %s to %d/16%s, from %s to %d/16", fault,
            hearing->level, hearing->voxel.x, hearing->voxel.y, hearing->voxel.z,
            material_info(hearing->cell.material)->name, cell_fill(hearing->cell),
            cell_is_wet(hearing->cell) ? " and wet" : "",
            material_info(hearing->base.material)->name, cell_fill(hearing->base));
}

static void judge_emptied(const Hearing *hearing)
{
    const Count *count = &hearing->count;
    int size = 1 << hearing->level;
    if (count->solid + count->water > 0 ||
        !was_emptied(hearing->voxels->trial, hearing->voxel, size))
        return;
    // A fill stores nothing where there was air already. If little is gone from around the cell, a
    // box that spared it would have left the same edits.
    if (hearing->cell.material != MATERIAL_AIR && count->changed == 0) {
        Count around;
        count_surroundings(hearing->voxels, hearing->corner, size, &around);
        if (around.lost < CLEARING) {
            hearing->findings->unknowable++;
            return;
        }
    }
    require(hearing, hearing->cell.material == MATERIAL_AIR, "what was emptied is not empty");
    hearing->findings->emptied += cell_fill(hearing->base) > 0;
    hearing->findings->phantoms += cell_fill(hearing->base) > 0 && count->was_solid == 0;
}

static void judge_placed(const Hearing *hearing)
{
    const Count *count = &hearing->count;
    int size = 1 << hearing->level, area = size * size;
    double top = (double)cell_fill(hearing->cell) * size / FILL_STEPS;
    double step = (double)size / FILL_STEPS;
    if (count->tallest_pole * 2 > size && !count->pool) {
        require(hearing, top >= count->pole_top - step, "a tower has lost its height");
        hearing->findings->towers++;
    }
    if (count->pool * 2 >= area && count->top <= count->pool_top + size / 8) {
        require(hearing, cell_is_wet(hearing->cell), "placed water has dried up");
        hearing->findings->pools++;
    }
    if (count->roof_material && count->roof * 4 > area * 3 && count->lowest_roof == count->top) {
        require(hearing, hearing->cell.material == count->roof_material,
                "a roof has lost its colour");
        hearing->findings->roofs++;
    }
}

static void judge_cell(Hearing *hearing)
{
    const Count *count = &hearing->count;
    int size = 1 << hearing->level, fill = cell_fill(hearing->cell);
    int base_fill = cell_fill(hearing->base);
    count_box(hearing->voxels, hearing->corner, size, size, &hearing->count);
    judge_emptied(hearing);
    judge_placed(hearing);
    require(hearing, base_fill > 0 || fill == 0 || count->placed > 0, "a solid from nowhere");
    require(hearing, count->solid - count->plants < size * size * size || fill >= base_fill,
            "a hole in the rock");
    require(hearing, !cell_is_wet(hearing->cell) || cell_is_wet(hearing->base) || count->water > 0,
            "water from nowhere");
}

static void judge_chunk(const Voxels *voxels, ChunkPos pos, Findings *findings)
{
    static Chunk cells, base;
    voxels->trial->cells(voxels->trial->context, pos, &cells);
    read_base(voxels->trial, pos, &base);
    VoxelPos min = voxels->box.min;
    for (int i = 0; i < CHUNK_VOLUME; i++) {
        VoxelPos voxel = chunk_voxel_at(pos, i);
        if (box_contains(voxels->box, voxel))
            judge_cell(&(Hearing){.voxels = voxels,
                                  .corner = {voxel.x - min.x, voxel.y - min.y, voxel.z - min.z},
                                  .voxel = voxel,
                                  .level = pos.level,
                                  .cell = chunk_cell(&cells, i),
                                  .base = chunk_cell(&base, i),
                                  .findings = findings});
    }
}

static void judge_level(const Voxels *voxels, int level, Findings *findings)
{
    ChunkPos first = chunk_of_voxel(voxels->box.min, level);
    ChunkPos last = chunk_of_voxel(voxels->box.max, level);
    for (int z = first.z; z <= last.z; z++)
        for (int x = first.x; x <= last.x; x++)
            for (int y = first.y; y <= last.y; y++)
                judge_chunk(voxels, (ChunkPos){x, y, z, level}, findings);
}

void judge_levels(const Trial *trial, VoxelBox box, Findings *findings)
{
    Voxels voxels = read_voxels(trial, box);
    for (int level = 1; level <= JUDGED_LEVELS; level++)
        judge_level(&voxels, level, findings);
    free(voxels.was);
    free(voxels.now);
    free(voxels.sky_top);
}
