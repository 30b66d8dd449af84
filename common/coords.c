#include "common/coords.h"

#include "common/point.h"
#include "common/world_height.h"

#include <math.h>

static const VoxelPos face_steps[FACE_COUNT] = {
    {-1, 0, 0}, {1, 0, 0}, {0, -1, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 1},
};

static int32_t key_field(uint64_t key, int shift)
{
    int32_t sign = 1 << 19;
    return ((int32_t)(key >> shift & 0xFFFFF) ^ sign) - sign;
}

ChunkPos chunk_of_key(uint64_t key)
{
    return (ChunkPos){key_field(key, 40), key_field(key, 20), key_field(key, 0),
                      (int32_t)(key >> 60)};
}

ChunkPos chunk_neighbour(ChunkPos pos, Face face)
{
    VoxelPos step = face_steps[face];
    return (ChunkPos){pos.x + step.x, pos.y + step.y, pos.z + step.z, pos.level};
}

VoxelBox chunk_box(ChunkPos pos)
{
    VoxelPos min = chunk_origin(pos);
    int32_t last = chunk_width(pos.level) - 1;
    return (VoxelBox){min, {min.x + last, min.y + last, min.z + last}};
}

bool chunk_in_world(ChunkPos pos)
{
    return pos.level >= 0 && pos.level < LEVEL_COUNT && chunk_touches_world(pos);
}

bool chunk_touches_world(ChunkPos pos)
{
    VoxelBox world = whole_world();
    ChunkPos min = chunk_of_voxel(world.min, pos.level);
    ChunkPos max = chunk_of_voxel(world.max, pos.level);
    return pos.x >= min.x && pos.x <= max.x && pos.y >= min.y && pos.y <= max.y && pos.z >= min.z &&
           pos.z <= max.z;
}

double chunk_distance(ChunkPos pos, Point point)
{
    VoxelPos min = chunk_origin(pos);
    double width = chunk_width(pos.level);
    Point nearest = {CLAMP(point.x, min.x, min.x + width), CLAMP(point.y, min.y, min.y + width),
                     CLAMP(point.z, min.z, min.z + width)};
    return point_distance(point, nearest);
}

double chunk_map_distance(ChunkPos pos, Point point)
{
    point.y = chunk_origin(pos).y;
    return chunk_distance(pos, point);
}

VoxelPos voxel_neighbour(VoxelPos voxel, Face face)
{
    VoxelPos step = face_steps[face];
    return (VoxelPos){voxel.x + step.x, voxel.y + step.y, voxel.z + step.z};
}

bool voxel_in_world(VoxelPos voxel)
{
    return box_contains(whole_world(), voxel);
}

VoxelBox box_between(VoxelPos a, VoxelPos b)
{
    return (VoxelBox){{MIN(a.x, b.x), MIN(a.y, b.y), MIN(a.z, b.z)},
                      {MAX(a.x, b.x), MAX(a.y, b.y), MAX(a.z, b.z)}};
}

bool box_in_world(VoxelBox box)
{
    return voxel_in_world(box.min) && voxel_in_world(box.max);
}

bool box_contains(VoxelBox box, VoxelPos voxel)
{
    return voxel.x >= box.min.x && voxel.x <= box.max.x && voxel.y >= box.min.y &&
           voxel.y <= box.max.y && voxel.z >= box.min.z && voxel.z <= box.max.z;
}

bool box_intersect(VoxelBox a, VoxelBox b, VoxelBox *shared)
{
    VoxelBox box = {{MAX(a.min.x, b.min.x), MAX(a.min.y, b.min.y), MAX(a.min.z, b.min.z)},
                    {MIN(a.max.x, b.max.x), MIN(a.max.y, b.max.y), MIN(a.max.z, b.max.z)}};
    if (shared)
        *shared = box;
    return box_contains(box, box.min);
}

VoxelPos box_size(VoxelBox box)
{
    return (VoxelPos){box.max.x - box.min.x + 1, box.max.y - box.min.y + 1,
                      box.max.z - box.min.z + 1};
}

VoxelBox box_union(VoxelBox a, VoxelBox b)
{
    return (VoxelBox){{MIN(a.min.x, b.min.x), MIN(a.min.y, b.min.y), MIN(a.min.z, b.min.z)},
                      {MAX(a.max.x, b.max.x), MAX(a.max.y, b.max.y), MAX(a.max.z, b.max.z)}};
}

VoxelBox box_grown(VoxelBox box, int32_t by)
{
    return (VoxelBox){{box.min.x - by, box.min.y - by, box.min.z - by},
                      {box.max.x + by, box.max.y + by, box.max.z + by}};
}

int64_t box_volume(VoxelBox box)
{
    return (int64_t)(box.max.x - box.min.x + 1) * (box.max.y - box.min.y + 1) *
           (box.max.z - box.min.z + 1);
}

double point_distance(Point a, Point b)
{
    return point_length(point_subtract(a, b));
}

Point point_from_angles(double yaw, double pitch)
{
    double turn = yaw * M_PI / 180;
    double tilt = pitch * M_PI / 180;
    return (Point){sin(turn) * cos(tilt), sin(tilt), -cos(turn) * cos(tilt)};
}
