#include "client/core/far_ray.h"

#include "common/point.h"

#define INSIDE 1e-5 // metres past a boundary, at which a point is safely beyond it

Crossing far_ray_cross(FarRay ray, Point low, Point high)
{
    Point from = point_subtract(low, ray.origin), to = point_subtract(high, ray.origin);
    const double ends[][2] = {{from.x, to.x}, {from.y, to.y}, {from.z, to.z}};
    const double slopes[] = {ray.direction.x, ray.direction.y, ray.direction.z};
    Crossing crossing = {-INFINITY, INFINITY, FACE_UP, FACE_UP};
    for (int axis = 0; axis < 3; axis++) {
        if (slopes[axis] == 0) {
            if (ends[axis][0] > 0 || ends[axis][1] <= 0)
                crossing.enters = INFINITY;
            continue;
        }
        int first = slopes[axis] < 0;
        double enters = ends[axis][first] / slopes[axis],
               leaves = ends[axis][!first] / slopes[axis];
        if (enters > crossing.enters) {
            crossing.enters = enters;
            crossing.entry = (Face)(axis * 2 + first);
        }
        if (leaves < crossing.leaves) {
            crossing.leaves = leaves;
            crossing.exit = (Face)(axis * 2 + !first);
        }
    }
    return crossing;
}

static VoxelPos voxel_past(FarRay ray, double metres)
{
    return voxel_of_point(point_add(ray.origin, point_scale(ray.direction, metres + INSIDE)));
}

// With the lowest sixteenths of the cell that holds a voxel.
static Crossing cross_cell(FarRay ray, VoxelPos voxel, int level, int fill)
{
    CellPos cell = cell_of_voxel(voxel, level);
    double width = 1 << level;
    Point low = point_scale((Point){cell.x, cell.y, cell.z}, width);
    return far_ray_cross(ray, low,
                         point_add(low, (Point){width, width * fill / FILL_STEPS, width}));
}

bool far_ray_cast(Replica *replica, FarRay ray, FarHit *hit)
{
    bool buried = true;
    for (double metres = 0; metres <= ray.range;) {
        VoxelPos voxel = voxel_past(ray, metres);
        Cell cell;
        int level;
        if (!replica_cell(replica, voxel, &cell, &level)) {
            cell = (Cell){MATERIAL_AIR, 0};
            level = CHUNK_SHIFT; // nothing smaller than a chunk can be missing
        }
        int fill = ray.passes_plants && material_is_plant(cell.material) ? 0 : cell_fill(cell);
        Crossing solid =
            fill ? cross_cell(ray, voxel, level, fill) : (Crossing){.enters = INFINITY};
        bool meets = solid.enters < solid.leaves && solid.leaves > metres;
        buried &= meets && solid.enters <= metres + INSIDE;
        if (meets && !buried) {
            metres = MAX(metres, solid.enters);
            *hit = (FarHit){voxel_past(ray, metres), solid.entry, cell.material, metres};
            return metres <= ray.range;
        }
        metres = MAX(cross_cell(ray, voxel, level, FILL_STEPS).leaves, metres + INSIDE);
    }
    return false;
}
