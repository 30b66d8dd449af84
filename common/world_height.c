#include "common/world_height.h"

#include <stdatomic.h>

static _Atomic int32_t present_end_y = WORLD_END_Y;

bool world_end_y_is_valid(int32_t end_y)
{
    return end_y > 0 && end_y <= TALLEST_END_Y && end_y % WORLD_END_Y == 0;
}

void world_set_end_y(int32_t end_y)
{
    present_end_y = end_y;
}

int32_t world_end_y(void)
{
    return atomic_load_explicit(&present_end_y, memory_order_relaxed);
}

VoxelBox whole_world(void)
{
    return (VoxelBox){{WORLD_MIN_X, WORLD_MIN_Y, WORLD_MIN_Z},
                      {WORLD_END_X - 1, world_end_y() - 1, WORLD_END_Z - 1}};
}
