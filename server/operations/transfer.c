#include "server/operations/transfer.h"

#include "server/voxels/boxes.h"

typedef struct {
    Operation operation;
    VoxelPos offset; // from where they are read to where they go
    bool with_air;
    bool empties_source;
} Transfer;

static Transfer *transfer_create(const OperationSteps *steps, const char *action, VoxelBox source,
                                 VoxelPos offset)
{
    Transfer *transfer = operation_create(sizeof *transfer, steps, action, source);
    transfer->operation.source = source;
    transfer->operation.volume = box_volume(source);
    transfer->offset = offset;
    transfer->with_air = true;
    return transfer;
}

static void add_target(Transfer *transfer, VoxelBox box)
{
    ARRAY_PUSH(&transfer->operation.targets, box);
    transfer->operation.footprint = box_union(transfer->operation.footprint, box);
}

static bool plan_copy(Operation *operation, Error *error)
{
    (void)error;
    Transfer *transfer = (Transfer *)operation;
    operation->copied = operation->voxels;
    operation->voxels = (Clipboard){0};
    clipboard_move(&operation->copied, transfer->offset);
    return true;
}

static bool plan_move(Operation *operation, Error *error)
{
    (void)error;
    Transfer *transfer = (Transfer *)operation;
    clipboard_move(&operation->voxels, transfer->offset);
    return true;
}

static void paint_transfer(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Transfer *transfer = (const Transfer *)operation;
    if (transfer->empties_source)
        paint_box(chunk->material, pos, operation->source, MATERIAL_AIR);
    if (operation->voxels.cells)
        clipboard_paint(&operation->voxels, transfer->with_air, pos, chunk);
}

static const OperationSteps copy_steps = {operation_keep_source, plan_copy, paint_transfer, NULL};

Operation *transfer_copy(VoxelBox box, VoxelPos anchor)
{
    VoxelPos offset = voxel_subtract((VoxelPos){0, 0, 0}, anchor);
    return &transfer_create(&copy_steps, "copy", box, offset)->operation;
}

Operation *transfer_cut(VoxelBox box, VoxelPos anchor)
{
    Transfer *cut = (Transfer *)transfer_copy(box, anchor);
    cut->operation.action = "cut";
    cut->empties_source = true;
    add_target(cut, box);
    return &cut->operation;
}

Operation *transfer_paste(const Clipboard *clipboard, bool with_air)
{
    static const OperationSteps steps = {.paint = paint_transfer};
    Transfer *paste = transfer_create(&steps, "paste", clipboard->box, (VoxelPos){0, 0, 0});
    paste->operation.voxels = clipboard_share(clipboard);
    paste->with_air = with_air;
    add_target(paste, clipboard->box);
    return &paste->operation;
}

Operation *transfer_move(VoxelBox box, VoxelPos offset)
{
    static const OperationSteps steps = {operation_keep_source, plan_move, paint_transfer, NULL};
    Transfer *move = transfer_create(&steps, "move", box, offset);
    move->empties_source = true;
    add_target(move, box);
    add_target(move, box_moved(box, offset));
    return &move->operation;
}

// Paints the copies that touch the chunk, which are one offset apart.
static void paint_stack(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    const Transfer *stack = (const Transfer *)operation;
    VoxelBox part;
    if (!box_intersect(operation->targets.items[0], chunk_box(pos), &part))
        return;
    VoxelPos offset = stack->offset, source = operation->source.min;
    int axis = offset.x ? 0 : offset.y ? 1 : 2;
    int32_t period = abs(*voxel_coordinate(&offset, axis));
    int32_t low = *voxel_coordinate(&part.min, axis) - *voxel_coordinate(&source, axis);
    int32_t high = *voxel_coordinate(&part.max, axis) - *voxel_coordinate(&source, axis);
    for (int32_t shift = low - (low % period + period) % period; shift <= high; shift += period) {
        Clipboard copy = operation->voxels;
        *voxel_coordinate(&offset, axis) = shift;
        clipboard_move(&copy, offset);
        clipboard_paint(&copy, true, pos, chunk);
    }
}

static VoxelPos stack_offset(VoxelBox box, Face towards, int count)
{
    VoxelPos size = box_size(box);
    int64_t metres = (int64_t)*voxel_coordinate(&size, (int)towards / 2) * count;
    return voxel_step(towards, (int32_t)MIN(metres, WORLD_END_X - WORLD_MIN_X));
}

VoxelBox transfer_stack_box(VoxelBox box, Face towards, int count)
{
    return box_union(box_moved(box, stack_offset(box, towards, 1)),
                     box_moved(box, stack_offset(box, towards, count)));
}

Operation *transfer_stack(VoxelBox box, Face towards, int count)
{
    static const OperationSteps steps = {operation_keep_source, NULL, paint_stack, NULL};
    Transfer *stack = transfer_create(&steps, "stack", box, stack_offset(box, towards, 1));
    stack->operation.volume *= count;
    add_target(stack, transfer_stack_box(box, towards, count));
    return &stack->operation;
}

typedef struct {
    Operation operation;
    VoxelSet set;
} Import;

static void paint_import(const Operation *operation, ChunkPos pos, Chunk *chunk)
{
    voxel_set_paint(&((const Import *)operation)->set, pos, chunk);
}

static void release_set(Operation *operation)
{
    voxel_set_free(&((Import *)operation)->set);
}

Operation *transfer_import(VoxelSet *set)
{
    static const OperationSteps steps = {.paint = paint_import, .release = release_set};
    Import *import = operation_create(sizeof *import, &steps, "import", set->box);
    import->operation.fills_bounds = true;
    MAP_EACH (slot, &set->chunks) {
        VoxelBox part;
        box_intersect(chunk_box(chunk_of_key(slot->key)), set->box, &part);
        ARRAY_PUSH(&import->operation.targets, part);
    }
    import->set = *set;
    *set = (VoxelSet){0};
    return &import->operation;
}

Operation *transfer_load(VoxelSet *set)
{
    static const OperationSteps steps = {0};
    Operation *load = operation_create(sizeof *load, &steps, "load", set->box);
    VoxelPos min = set->box.min, size = box_size(set->box);
    load->copied = clipboard_of_set(set);
    clipboard_move(&load->copied, (VoxelPos){-min.x - size.x / 2, -min.y, -min.z - size.z / 2});
    voxel_set_free(set);
    return load;
}
