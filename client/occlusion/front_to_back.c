#include "client/occlusion/front_to_back.h"

#define TOP_BIT (UINT32_C(1) << 31)

// Unsigned, so that each bit halves a stretch of the axis.
static uint32_t coordinate(VoxelPos voxel, int axis)
{
    return (uint32_t)(axis == 0 ? voxel.x : axis == 1 ? voxel.y : voxel.z) + TOP_BIT;
}

static uint32_t start_of(const Batches *batches, Sighting sighting, int axis)
{
    return coordinate(batches->items[sighting.batch].origin, axis);
}

// The plane at the highest bit in which the chunks' origins differ cuts through none of them, and
// nothing on the eye's side of it is behind anything on the other.
void sort_front_to_back(Sighting *sightings, size_t count, const Batches *batches, VoxelPos eye)
{
    uint32_t differences[3] = {0};
    int axis = 0;
    for (int each = 0; each < 3; each++) {
        for (size_t i = 1; i < count; i++)
            differences[each] |=
                start_of(batches, sightings[0], each) ^ start_of(batches, sightings[i], each);
        axis = differences[each] > differences[axis] ? each : axis;
    }
    if (!differences[axis])
        return;

    uint32_t bit = TOP_BIT >> __builtin_clz(differences[axis]);
    uint32_t plane = (start_of(batches, sightings[0], axis) | bit) & -bit;
    bool eye_is_below = coordinate(eye, axis) < plane;
    size_t nearer = 0;
    for (size_t i = 0; i < count; i++) {
        Sighting sighting = sightings[i];
        if ((start_of(batches, sighting, axis) < plane) == eye_is_below) {
            sightings[i] = sightings[nearer];
            sightings[nearer++] = sighting;
        }
    }
    sort_front_to_back(sightings, nearer, batches, eye);
    sort_front_to_back(sightings + nearer, count - nearer, batches, eye);
}
