// The world's extent and its kinds of coordinate. All division by flooring happens here.
//
// y is up, +x is east and -z is north. Yaw is in degrees clockwise from north, so 90 looks east;
// pitch is in degrees above the horizontal.
#pragma once

#include "common/memory.h"

enum {
    CHUNK_SHIFT = 5,
    CHUNK_SIZE = 1 << CHUNK_SHIFT, // cells along an edge, at every level
    CHUNK_AREA = CHUNK_SIZE * CHUNK_SIZE,
    CHUNK_VOLUME = CHUNK_AREA * CHUNK_SIZE,
    LEVEL_COUNT = 12, // a cell of level L is 2^L m wide
    ROOT_LEVEL = 16,  // see CHUNK_ROOT

    // In metres. The minima are inside the world and the ends are not.
    WORLD_MIN_X = -(1 << 20),
    WORLD_END_X = 1 << 20,
    WORLD_MIN_Y = -1024,
    WORLD_END_Y = 2048,
    WORLD_MIN_Z = -(1 << 19),
    WORLD_END_Z = 1 << 19,
    SEA_LEVEL = 0, // the top face of the highest water
};

// A place or a direction, in metres.
typedef struct {
    double x, y, z;
} Point;

// The cube of 1 m whose lowest corner is here.
typedef struct {
    int32_t x, y, z;
} VoxelPos;

// Both corners are included.
typedef struct {
    VoxelPos min, max;
} VoxelBox;

// In cells of its level.
typedef struct {
    int32_t x, y, z;
    int32_t level;
} CellPos;

// In chunks of its level.
typedef struct {
    int32_t x, y, z;
    int32_t level;
} ChunkPos;

typedef ARRAY(ChunkPos) ChunkList;

// The six sides of a cube. `face ^ 1` is the opposite one and `face / 2` the axis.
typedef enum {
    FACE_WEST,
    FACE_EAST,
    FACE_DOWN,
    FACE_UP,
    FACE_NORTH,
    FACE_SOUTH,
    FACE_COUNT,
} Face;

_Static_assert(-3 >> 1 == -2, "right shifts must floor");

static inline int32_t floor_shift(int32_t value, int shift)
{
    return value >> shift;
}

static inline CellPos cell_of_voxel(VoxelPos voxel, int level)
{
    return (CellPos){floor_shift(voxel.x, level), floor_shift(voxel.y, level),
                     floor_shift(voxel.z, level), level};
}

static inline ChunkPos chunk_of_voxel(VoxelPos voxel, int level)
{
    CellPos cell = cell_of_voxel(voxel, level + CHUNK_SHIFT);
    return (ChunkPos){cell.x, cell.y, cell.z, level};
}

// Where a cell lies in its chunk's arrays, from coordinates within the chunk. A column is 32
// consecutive cells, bottom first.
static inline int cell_index(int x, int y, int z)
{
    return (z * CHUNK_SIZE + x) * CHUNK_SIZE + y;
}

// The index, in its chunk of that level, of the cell that holds a voxel.
static inline int cell_index_of_voxel(VoxelPos voxel, int level)
{
    CellPos cell = cell_of_voxel(voxel, level);
    int mask = CHUNK_SIZE - 1;
    return cell_index(cell.x & mask, cell.y & mask, cell.z & mask);
}

// In metres.
static inline int32_t chunk_width(int level)
{
    return CHUNK_SIZE << level;
}

// The chunk's lowest voxel.
static inline VoxelPos chunk_origin(ChunkPos pos)
{
    int32_t width = chunk_width(pos.level);
    return (VoxelPos){pos.x * width, pos.y * width, pos.z * width};
}

// The lowest voxel of the cell at an index.
static inline VoxelPos chunk_voxel_at(ChunkPos pos, int index)
{
    VoxelPos origin = chunk_origin(pos);
    return (VoxelPos){origin.x + (index / CHUNK_SIZE % CHUNK_SIZE << pos.level),
                      origin.y + (index % CHUNK_SIZE << pos.level),
                      origin.z + (index / CHUNK_AREA << pos.level)};
}

static inline ChunkPos chunk_parent(ChunkPos pos)
{
    return (ChunkPos){floor_shift(pos.x, 1), floor_shift(pos.y, 1), floor_shift(pos.z, 1),
                      pos.level + 1};
}

// Octrees of chunks hang from this root. Its children are the eight octants around the origin, and
// the levels from there down to the coarsest real one hold no cells.
#define CHUNK_ROOT ((ChunkPos){0, 0, 0, ROOT_LEVEL})

// Bits 0, 1 and 2 of an octant are the lowest bits of the child's x, y and z.
static inline ChunkPos chunk_child(ChunkPos pos, int octant)
{
    if (pos.level == ROOT_LEVEL)
        return (ChunkPos){-(octant & 1), -(octant >> 1 & 1), -(octant >> 2), ROOT_LEVEL - 1};
    return (ChunkPos){pos.x * 2 + (octant & 1), pos.y * 2 + (octant >> 1 & 1),
                      pos.z * 2 + (octant >> 2), pos.level - 1};
}

// Which of its parent's children a chunk is.
static inline int chunk_octant(ChunkPos pos)
{
    return (pos.x & 1) | (pos.y & 1) << 1 | (pos.z & 1) << 2;
}

// The child to take from a chunk's ancestor at `level`, on the way down to it.
static inline int chunk_octant_below(ChunkPos pos, int level)
{
    int up = level - 1 - pos.level;
    return chunk_octant(
        (ChunkPos){floor_shift(pos.x, up), floor_shift(pos.y, up), floor_shift(pos.z, up), 0});
}

// A map key, distinct for all chunks in and around the world.
static inline uint64_t chunk_key(ChunkPos pos)
{
    uint64_t mask = (1 << 20) - 1;
    return (uint64_t)pos.level << 60 | ((uint64_t)pos.x & mask) << 40 |
           ((uint64_t)pos.y & mask) << 20 | ((uint64_t)pos.z & mask);
}

ChunkPos chunk_of_key(uint64_t key);
ChunkPos chunk_neighbour(ChunkPos pos, Face face);
VoxelBox chunk_box(ChunkPos pos);
// True if the level exists and any of the chunk is in the world. Safe on untrusted values.
bool chunk_in_world(ChunkPos pos);
// The same for a node of any level below the root.
bool chunk_touches_world(ChunkPos pos);
// Metres from a point to the nearest part of a chunk; zero inside it.
double chunk_distance(ChunkPos pos, Point point);
// The same on the map, ignoring height.
double chunk_map_distance(ChunkPos pos, Point point);

// Cheaper than floor(), which the oldest x86-64 has no instruction for.
static inline int32_t floor_to_int(double value)
{
    int32_t whole = (int32_t)value;
    return whole - (value < whole);
}

// The point must be finite and near the world.
static inline VoxelPos voxel_of_point(Point point)
{
    return (VoxelPos){floor_to_int(point.x), floor_to_int(point.y), floor_to_int(point.z)};
}

VoxelPos voxel_neighbour(VoxelPos voxel, Face face);
bool voxel_in_world(VoxelPos voxel);

static inline VoxelPos voxel_add(VoxelPos a, VoxelPos b)
{
    return (VoxelPos){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline VoxelPos voxel_subtract(VoxelPos a, VoxelPos b)
{
    return (VoxelPos){a.x - b.x, a.y - b.y, a.z - b.z};
}

// Its x, y or z, for an axis of 0, 1 or 2.
static inline int32_t *voxel_coordinate(VoxelPos *voxel, int axis)
{
    return axis == 0 ? &voxel->x : axis == 1 ? &voxel->y : &voxel->z;
}

// The offset of so many metres towards a face.
static inline VoxelPos voxel_step(Face towards, int32_t metres)
{
    VoxelPos step = {0, 0, 0};
    *voxel_coordinate(&step, (int)towards / 2) = towards & 1 ? metres : -metres;
    return step;
}

static inline VoxelBox box_moved(VoxelBox box, VoxelPos offset)
{
    return (VoxelBox){voxel_add(box.min, offset), voxel_add(box.max, offset)};
}

// It goes so far each way from the centre.
static inline VoxelBox box_around(VoxelPos centre, VoxelPos half)
{
    return (VoxelBox){voxel_subtract(centre, half), voxel_add(centre, half)};
}

// From two opposite corners in any order.
VoxelBox box_between(VoxelPos a, VoxelPos b);
bool box_in_world(VoxelBox box);
bool box_contains(VoxelBox box, VoxelPos voxel);
// False if they share no voxel. `shared` may be NULL.
bool box_intersect(VoxelBox a, VoxelBox b, VoxelBox *shared);
// The smallest that holds both.
VoxelBox box_union(VoxelBox a, VoxelBox b);
VoxelBox box_grown(VoxelBox box, int32_t by);
// Voxels along each axis.
VoxelPos box_size(VoxelBox box);
// The box must be in the world.
int64_t box_volume(VoxelBox box);

double point_distance(Point a, Point b);
// The unit vector of a gaze.
Point point_from_angles(double yaw, double pitch);
