#include "server/voxels/box4.h"

#include "common/parse.h"
#include "common/world_height.h"
#include "server/voxels/boxes.h"

#include <math.h>
#include <stdio.h>

enum {
    // Of a chunk's key, from its lowest bit up. Each coordinate is counted from the world's edge.
    KEY_X_BITS = 16,
    KEY_Y_BITS = 12,
    KEY_Z_BITS = 15,
};

Box4 box4_everything(void)
{
    return (Box4){whole_world(), WORLD_MIN_W, WORLD_END_W - 1};
}

static Box4 box4_between(Voxel4 a, Voxel4 b)
{
    return (Box4){box_between(voxel4_local(a, false), voxel4_local(b, false)), MIN(a.w, b.w),
                  MAX(a.w, b.w)};
}

Box4 box4_of(Slice slice, VoxelBox local)
{
    return box4_between(voxel4_of(slice, local.min), voxel4_of(slice, local.max));
}

Box4 box4_union(Box4 a, Box4 b)
{
    return (Box4){box_union(a.xyz, b.xyz), MIN(a.min_w, b.min_w), MAX(a.max_w, b.max_w)};
}

bool box4_intersect(Box4 a, Box4 b)
{
    return MAX(a.min_w, b.min_w) <= MIN(a.max_w, b.max_w) && box_intersect(a.xyz, b.xyz, NULL);
}

bool box4_in_slice(Box4 box, Slice slice, VoxelBox *local)
{
    *local = box.xyz;
    if (!slice.turned)
        return slice.hidden >= box.min_w && slice.hidden <= box.max_w;
    local->min.x = box.min_w;
    local->max.x = box.max_w;
    return slice.hidden >= box.xyz.min.x && slice.hidden <= box.xyz.max.x;
}

bool box4_is_home(Box4 box)
{
    return box.min_w == 0 && box.max_w == 0;
}

double box4_map_distance(Box4 box, Point from)
{
    return hypot(box_map_distance(box.xyz, from), CLAMP(0, box.min_w, box.max_w));
}

uint64_t chunk4_key(Chunk4 chunk)
{
    ChunkPos edge = chunk_of_voxel(whole_world().min, 0);
    uint64_t key = (uint64_t)(chunk.w - WORLD_MIN_W);
    key = key << KEY_Z_BITS | (uint64_t)(chunk.pos.z - edge.z);
    key = key << KEY_Y_BITS | (uint64_t)(chunk.pos.y - edge.y);
    return key << KEY_X_BITS | (uint64_t)(chunk.pos.x - edge.x);
}

static int32_t take_bits(uint64_t *key, int count)
{
    int32_t bits = (int32_t)(*key & ((1U << count) - 1));
    *key >>= count;
    return bits;
}

Chunk4 chunk4_of_key(uint64_t key)
{
    ChunkPos pos = chunk_of_voxel(whole_world().min, 0);
    pos.x += take_bits(&key, KEY_X_BITS);
    pos.y += take_bits(&key, KEY_Y_BITS);
    pos.z += take_bits(&key, KEY_Z_BITS);
    return (Chunk4){pos, (int32_t)key + WORLD_MIN_W};
}

bool chunk4_in_world(Chunk4 chunk)
{
    return chunk_in_world(chunk.pos) && slice_in_world((Slice){false, chunk.w});
}

bool chunk4_in_slice(Chunk4 chunk, Slice slice, ChunkPos *local)
{
    *local = chunk.pos;
    if (!slice.turned)
        return chunk.w == slice.hidden;
    local->x = floor_shift(chunk.w, CHUNK_SHIFT);
    return chunk.pos.x == floor_shift(slice.hidden, CHUNK_SHIFT);
}

Chunk4 chunk4_of_plane(Slice slice, ChunkPos local, int plane)
{
    Voxel4 corner = voxel4_of(slice, chunk_voxel_at(local, cell_index(plane, 0, 0)));
    return (Chunk4){chunk_of_voxel(voxel4_local(corner, false), 0), corner.w};
}

static int count_values(const char *text)
{
    int count = 1;
    for (; *text; text++)
        count += *text == ',';
    return count;
}

static bool check_in_world(Box4 box, const char *text, Error *error)
{
    if (!box_in_world(box.xyz))
        return error_set(error, "%s is outside the world (x %d to %d, y %d to %d, z %d to %d)",
                         text, whole_world().min.x, whole_world().max.x, whole_world().min.y,
                         whole_world().max.y, whole_world().min.z, whole_world().max.z);
    return (box.min_w >= WORLD_MIN_W && box.max_w < WORLD_END_W) ||
           error_set(error, "%s is outside the world (w %d to %d)", text, WORLD_MIN_W,
                     WORLD_END_W - 1);
}

// Reads a corner from four numbers, or from three that are local to the slice.
static Voxel4 corner_of(const int32_t *n, bool has_w, Slice slice)
{
    return has_w ? (Voxel4){n[0], n[1], n[2], n[3]}
                 : voxel4_of(slice, (VoxelPos){n[0], n[1], n[2]});
}

bool parse_voxel4(const char *text, Slice slice, Voxel4 *voxel, Error *error)
{
    int32_t n[4];
    bool has_w = count_values(text) > 3;
    if (!parse_ints(text, has_w ? "X,Y,Z,W" : "X,Y,Z", n, error))
        return false;
    *voxel = corner_of(n, has_w, slice);
    return check_in_world(box4_between(*voxel, *voxel), text, error);
}

bool parse_box4(const char *text, Slice slice, Box4 *box, Error *error)
{
    int32_t n[8];
    bool has_w = count_values(text) > 7;
    if (!parse_ints(text, has_w ? "X0,Y0,Z0,W0,X1,Y1,Z1,W1" : "X0,Y0,Z0,X1,Y1,Z1", n, error))
        return false;
    *box = box4_between(corner_of(n, has_w, slice), corner_of(n + (has_w ? 4 : 3), has_w, slice));
    return check_in_world(*box, text, error);
}

PlaceText voxel4_text(Voxel4 voxel)
{
    PlaceText place;
    int length = snprintf(place.text, sizeof place.text, "%d,%d,%d", voxel.x, voxel.y, voxel.z);
    if (voxel.w)
        snprintf(place.text + length, sizeof place.text - length, ",%d", voxel.w);
    return place;
}

PlaceText box4_text(Box4 box)
{
    PlaceText place;
    VoxelPos min = box.xyz.min, max = box.xyz.max;
    if (box4_is_home(box))
        snprintf(place.text, sizeof place.text, "%d,%d,%d,%d,%d,%d", min.x, min.y, min.z, max.x,
                 max.y, max.z);
    else
        snprintf(place.text, sizeof place.text, "%d,%d,%d,%d,%d,%d,%d,%d", min.x, min.y, min.z,
                 box.min_w, max.x, max.y, max.z, box.max_w);
    return place;
}

PlaceText chunk4_text(Chunk4 chunk)
{
    PlaceText place;
    ChunkPos pos = chunk.pos;
    int length = snprintf(place.text, sizeof place.text, "%d,%d,%d", pos.x, pos.y, pos.z);
    if (chunk.w)
        snprintf(place.text + length, sizeof place.text - length, " at w = %d", chunk.w);
    return place;
}
