// Operations that put materials in a shape. Boxes must be in the world. Spheres and cylinders are
// cut off where it ends.
#pragma once

#include "server/operations/operation.h"
#include "server/voxels/mix.h"

enum {
    SHAPE_MAX_RADIUS = 1024,
    LINE_MAX_RADIUS = 8,
};

Operation *shape_fill(VoxelBox box, const Mix *mix);
Operation *shape_replace(VoxelBox box, const MaterialSet *from, const Mix *mix);
// The four upright sides.
Operation *shape_walls(VoxelBox box, const Mix *mix);
// Both hold the voxels whose middles are within radius + 1/2 of the centre's, as WorldEdit's do.
Operation *shape_sphere(VoxelPos centre, double radius, const Mix *mix);
// Upwards from the centre, or downwards if the height is negative.
Operation *shape_cylinder(VoxelPos centre, double radius, int32_t height, const Mix *mix);
// With a radius of zero it is one voxel thick.
Operation *shape_line(VoxelPos from, VoxelPos to, int radius, const Mix *mix);
