#include "server/store/edit_limits.h"

#define REACH_SLACK 1.5 // metres: reach is to a voxel's centre, from an eye that may have moved

static double farthest_corner(VoxelBox box, Point from)
{
    Point corner = {from.x * 2 < box.min.x + box.max.x + 1 ? box.max.x : box.min.x,
                    from.y * 2 < box.min.y + box.max.y + 1 ? box.max.y : box.min.y,
                    from.z * 2 < box.min.z + box.max.z + 1 ? box.max.z : box.min.z};
    return point_distance((Point){corner.x + 0.5, corner.y + 0.5, corner.z + 0.5}, from);
}

bool limits_check_reach(const EditLimits *limits, VoxelBox box, Error *error)
{
    return limits->reach == 0 || farthest_corner(box, limits->eye) <= limits->reach + REACH_SLACK ||
           error_set(error, "too far away: your reach is %g m", limits->reach);
}

bool limits_check_protection(const EditLimits *limits, Box4 box, Point spawn, Error *error)
{
    return box4_map_distance(box, spawn) >= limits->protection ||
           error_set(error, "the land within %d m of the spawn is protected", limits->protection);
}

bool limits_refuse_fence(const Fence *fence, Error *error)
{
    return error_set(error, "that would change land that %s has claimed", fence->owner);
}
