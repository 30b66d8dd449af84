#include "server/operations/hollow.h"

#include "server/voxels/boxes.h"

#include <string.h>

enum {
    // A chunk with the thickest shell's margin on each side. A column of it is one word.
    WINDOW = CHUNK_SIZE + 2 * HOLLOW_MAX_THICKNESS,
};

typedef struct {
    Operation operation;
    int thickness;
} Hollow;

// A bit for each solid voxel, by x and z.
typedef struct {
    uint64_t columns[WINDOW][WINDOW];
} Window;

static void fill_window(const Clipboard *voxels, VoxelBox around, Window *window)
{
    memset(window, 0, sizeof *window);
    VoxelBox part;
    box_intersect(around, voxels->box, &part);
    BOX_COLUMNS_EACH (foot, part) {
        const Material *column = clipboard_at(voxels, foot);
        uint64_t solid = 0;
        for (int up = 0; up <= part.max.y - foot.y; up++)
            solid |= (uint64_t)material_is_solid(column[up]) << up;
        window->columns[foot.x - around.min.x][foot.z - around.min.z] = solid
                                                                        << (foot.y - around.min.y);
    }
}

// Keeps the voxels whose six neighbours are all set.
static void erode(const Window *from, int side, Window *to)
{
    memset(to, 0, sizeof *to);
    for (int x = 1; x < side - 1; x++) {
        for (int z = 1; z < side - 1; z++) {
            uint64_t here = from->columns[x][z];
            to->columns[x][z] = here & here << 1 & here >> 1 & from->columns[x - 1][z] &
                                from->columns[x + 1][z] & from->columns[x][z - 1] &
                                from->columns[x][z + 1];
        }
    }
}

static void paint_hollow(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Hollow *hollow = (const Hollow *)operation;
    int margin = hollow->thickness;
    VoxelBox around = chunk_box(pos);
    around = (VoxelBox){voxel_subtract(around.min, (VoxelPos){margin, margin, margin}),
                        voxel_add(around.max, (VoxelPos){margin, margin, margin})};
    Window *windows = NEW_ARRAY(Window, 2);
    fill_window(&operation->voxels, around, &windows[0]);
    for (int round = 0; round < margin; round++)
        erode(&windows[round % 2], CHUNK_SIZE + 2 * margin, &windows[(round + 1) % 2]);
    for (int column = 0; column < CHUNK_AREA; column++) {
        uint64_t inside =
            windows[margin % 2].columns[column % CHUNK_SIZE + margin][column / CHUNK_SIZE + margin];
        for (int y = 0; y < CHUNK_SIZE; y++) {
            if (inside >> (y + margin) & 1)
                chunk->material[column * CHUNK_SIZE + y] = MATERIAL_AIR;
        }
    }
    free(windows);
}

Operation *hollow_create(VoxelBox box, int thickness)
{
    static const OperationSteps steps = {.read = operation_keep_source, .paint = paint_hollow};
    Hollow *hollow = operation_create(sizeof *hollow, &steps, "hollow", box);
    hollow->operation.source = box;
    hollow->operation.volume = box_volume(box);
    ARRAY_PUSH(&hollow->operation.targets, box);
    hollow->thickness = thickness;
    return &hollow->operation;
}
