#include "server/operations/operation.h"

void *operation_create(size_t size, const OperationSteps *steps, const char *action,
                       VoxelBox footprint)
{
    Operation *operation = memory_zeroed(1, size);
    *operation = (Operation){.steps = steps,
                             .footprint = footprint,
                             .max_voxels = OPERATION_MAX_VOXELS,
                             .action = action,
                             .material = NO_MATERIAL};
    return operation;
}

bool operation_keep_source(Operation *operation, ChunkPos pos, const Chunk *chunk, Error *error)
{
    (void)error;
    if (!operation->voxels.cells)
        operation->voxels = clipboard_create(operation->source);
    clipboard_take(&operation->voxels, pos, chunk);
    return true;
}

void operation_destroy(Operation *operation)
{
    if (!operation)
        return;
    if (operation->steps->release)
        operation->steps->release(operation);
    ARRAY_FREE(&operation->reads);
    ARRAY_FREE(&operation->targets);
    clipboard_release(&operation->voxels);
    clipboard_release(&operation->copied);
    free(operation);
}
