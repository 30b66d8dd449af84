#include "server/voxels/clipboard.h"

#include "server/voxels/boxes.h"

#include <stdatomic.h>

enum {
    PREVIEW_PROBES = 16, // of one cell, at most
};

struct ClipboardCells {
    atomic_uint references;
    Material cells[];
};

Clipboard clipboard_create(VoxelBox box)
{
    VoxelPos size = box_size(box);
    ClipboardCells *shared = memory_zeroed(1, sizeof *shared + (size_t)box_volume(box));
    shared->references = 1;
    Clipboard clipboard = {shared,
                           shared->cells,
                           {{0, 0, 0}, {size.x - 1, size.y - 1, size.z - 1}},
                           .steps = {size.y, 1, (int64_t)size.x * size.y}};
    clipboard_move(&clipboard, box.min);
    return clipboard;
}

Clipboard clipboard_of_set(const VoxelSet *set)
{
    Clipboard clipboard = clipboard_create(set->box);
    Chunk *chunk = NEW(Chunk);
    MAP_EACH (slot, &set->chunks) {
        chunk_fill(chunk, MATERIAL_AIR);
        voxel_set_paint(set, chunk_of_key(slot->key), chunk);
        clipboard_take(&clipboard, chunk_of_key(slot->key), chunk);
    }
    free(chunk);
    return clipboard;
}

Clipboard clipboard_share(const Clipboard *clipboard)
{
    if (clipboard->shared)
        clipboard->shared->references++;
    return *clipboard;
}

void clipboard_release(Clipboard *clipboard)
{
    if (clipboard->shared && --clipboard->shared->references == 0)
        free(clipboard->shared);
    *clipboard = (Clipboard){0};
}

int64_t clipboard_volume(const Clipboard *clipboard)
{
    return clipboard->shared ? box_volume(clipboard->box) : 0;
}

void clipboard_move(Clipboard *clipboard, VoxelPos offset)
{
    const int64_t *steps = clipboard->steps;
    clipboard->origin -= offset.x * steps[0] + offset.y * steps[1] + offset.z * steps[2];
    clipboard->box = box_moved(clipboard->box, offset);
}

void clipboard_turn(Clipboard *clipboard)
{
    // What lay to the north comes to lie to the east: (x, z) goes to (-z, x).
    VoxelPos min = clipboard->box.min, max = clipboard->box.max;
    int64_t east = clipboard->steps[0];
    clipboard->box = (VoxelBox){{-max.z, min.y, min.x}, {-min.z, max.y, max.x}};
    clipboard->steps[0] = -clipboard->steps[2];
    clipboard->steps[2] = east;
}

void clipboard_flip(Clipboard *clipboard, int axis)
{
    int32_t *min = voxel_coordinate(&clipboard->box.min, axis);
    int32_t *max = voxel_coordinate(&clipboard->box.max, axis);
    int32_t lowest = *min;
    *min = -*max;
    *max = -lowest;
    clipboard->steps[axis] *= -1;
}

void clipboard_take(Clipboard *clipboard, ChunkPos pos, const Chunk *chunk)
{
    VoxelBox part;
    if (!box_intersect(clipboard->box, chunk_box(pos), &part))
        return;
    BOX_COLUMNS_EACH (foot, part) {
        const Material *from = chunk->material + cell_index_of_voxel(foot, 0);
        Material *to = clipboard_at(clipboard, foot);
        for (int up = 0; up <= part.max.y - foot.y; up++)
            to[up * clipboard->steps[1]] = from[up];
    }
}

void clipboard_paint(const Clipboard *clipboard, bool with_air, ChunkPos pos, Chunk *chunk)
{
    VoxelBox part;
    if (!box_intersect(clipboard->box, chunk_box(pos), &part))
        return;
    int64_t step = clipboard->steps[1];
    BOX_COLUMNS_EACH (foot, part) {
        const Material *from = clipboard_at(clipboard, foot);
        Material *to = chunk->material + cell_index_of_voxel(foot, 0);
        for (int up = 0; up <= part.max.y - foot.y; up++)
            to[up] = with_air || from[up * step] != MATERIAL_AIR ? from[up * step] : to[up];
    }
}

// Down the cell's diagonal, which crosses every wall and floor that passes through it.
static Material probe_cell(const Clipboard *clipboard, VoxelPos corner, int width)
{
    VoxelPos end = clipboard->box.max;
    for (int along = width - 1; along >= 0; along -= MAX(width / PREVIEW_PROBES, 1)) {
        VoxelPos voxel = {MIN(corner.x + along, end.x), MIN(corner.y + along, end.y),
                          MIN(corner.z + along, end.z)};
        if (*clipboard_at(clipboard, voxel) != MATERIAL_AIR)
            return *clipboard_at(clipboard, voxel);
    }
    return MATERIAL_AIR;
}

int clipboard_preview(const Clipboard *clipboard, Chunk *preview)
{
    VoxelPos size = box_size(clipboard->box), min = clipboard->box.min;
    int level = 0;
    while (chunk_width(level) < MAX(size.x, MAX(size.y, size.z)))
        level++;
    chunk_fill(preview, MATERIAL_AIR);
    for (int index = 0; index < CHUNK_VOLUME; index++) {
        VoxelPos corner = voxel_add(min, chunk_voxel_at((ChunkPos){.level = level}, index));
        if (box_contains(clipboard->box, corner))
            preview->material[index] = probe_cell(clipboard, corner, 1 << level);
    }
    return level;
}
