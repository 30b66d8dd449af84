#include "client/light/light_field.h"

#include "common/world_height.h"

#include <math.h>
#include <string.h>

typedef struct {
    int32_t x, z;
    bool placed; // `tops` are of this place, even if out of date
    bool stale;
    TopsTile tops;
} Tile;

// One chunk of the volume.
typedef struct {
    ChunkPos pos;
    bool lit;       // it has been given out once
    bool has_lamps; // since it was last given out whole
    bool dirty;
    VoxelBox dirt; // holds all its voxels that are out of date
} Brick;

struct LightField {
    HeldLand land;
    Flood *flood;
    LightFocus focus;
    VoxelBox volume, map;
    Tile tiles[MAP_TILES][MAP_TILES];
    Brick bricks[VOLUME_MAX_CHUNKS * VOLUME_MAX_CHUNKS * VOLUME_MAX_CHUNKS];
    int brick_count;
    bool eye_dirty;
    uint8_t eye_levels[4];
};

_Static_assert(VOLUME_MAX_CHUNKS + 4 <= MAP_TILES, "the map has the tops that a flood needs");

LightField *light_field_create(void)
{
    LightField *field = NEW(LightField);
    held_land_open(&field->land);
    field->flood = flood_create();
    return field;
}

void light_field_destroy(LightField *field)
{
    if (!field)
        return;
    held_land_close(&field->land);
    flood_destroy(field->flood);
    free(field);
}

// Marks all the light that a change within a box can alter.
static void disturb(LightField *field, VoxelBox changed)
{
    VoxelBox reached = box_grown(changed, LIGHT_REACH), part;
    if (!box_intersect(reached, field->volume, NULL))
        return;
    field->eye_dirty |= box_contains(reached, field->focus.eye);
    for (Brick *brick = field->bricks; brick < field->bricks + field->brick_count; brick++) {
        if (box_intersect(reached, chunk_box(brick->pos), &part)) {
            brick->dirt = brick->dirty ? box_union(brick->dirt, part) : part;
            brick->dirty = true;
        }
    }
}

static Tile *tile_at(LightField *field, int32_t x, int32_t z)
{
    return &field->tiles[z & (MAP_TILES - 1)][x & (MAP_TILES - 1)];
}

void light_field_put(LightField *field, ChunkPos pos, Blob *payload, VoxelBox changed)
{
    VoxelBox mapped;
    if (!held_land_put(&field->land, pos, payload) || !box_intersect(changed, field->map, &mapped))
        return;
    ChunkPos low = chunk_of_voxel(mapped.min, 0), high = chunk_of_voxel(mapped.max, 0);
    for (int32_t z = low.z; z <= high.z; z++)
        for (int32_t x = low.x; x <= high.x; x++)
            tile_at(field, x, z)->stale = true;
    if (pos.level == 0)
        disturb(field, changed);
}

// The cube of this many chunks whose middle is nearest the eye.
static VoxelBox window_at(VoxelPos eye, int32_t chunks)
{
    VoxelPos corner = box_grown((VoxelBox){eye, eye}, (chunks - 1) * CHUNK_SIZE / 2).min;
    VoxelPos min = chunk_origin(chunk_of_voxel(corner, 0));
    int32_t last = chunks * CHUNK_SIZE - 1;
    return (VoxelBox){min, {min.x + last, min.y + last, min.z + last}};
}

// The coordinate, of the `count` from `first` on, that wraps round to `slot`.
static int32_t unwrap(int32_t slot, int32_t first, int32_t count)
{
    return first + ((slot - first) % count + count) % count;
}

static void move_volume(LightField *field, const LightFocus *focus)
{
    int32_t edge = focus->chunks;
    field->volume = window_at(focus->eye, edge);
    field->brick_count = edge * edge * edge;
    ChunkPos low = chunk_of_voxel(field->volume.min, 0);
    for (int i = 0; i < field->brick_count; i++) {
        ChunkPos pos = {unwrap(i % edge, low.x, edge), unwrap(i / edge % edge, low.y, edge),
                        unwrap(i / edge / edge, low.z, edge), 0};
        if (edge != field->focus.chunks || chunk_key(pos) != chunk_key(field->bricks[i].pos))
            field->bricks[i] = (Brick){.pos = pos, .dirty = true, .dirt = chunk_box(pos)};
    }
}

static void disturb_height(VoxelBox *changed, bool *any, VoxelPos column, int32_t old, int32_t now)
{
    if (old == now)
        return;
    VoxelBox span = {{column.x, MIN(old, now), column.z}, {column.x, MAX(old, now) - 1, column.z}};
    *changed = *any ? box_union(*changed, span) : span;
    *any = true;
}

// A roof that comes or goes changes the sky's light all the way down to the next one.
static void disturb_under_tops(LightField *field, const Tile *tile, const TopsTile *now)
{
    VoxelBox changed = {0};
    bool any = false;
    for (int i = 0; i < CHUNK_AREA; i++) {
        VoxelPos column = chunk_voxel_at((ChunkPos){tile->x, 0, tile->z, 0}, i * CHUNK_SIZE);
        const ColumnTops *old = &tile->tops.columns[i];
        disturb_height(&changed, &any, column, old->roof, now->columns[i].roof);
        disturb_height(&changed, &any, column, old->canopy, now->columns[i].canopy);
    }
    if (any)
        disturb(field, changed);
}

static void add_tops(LightUpdate *update, const Tile *tile)
{
    TopsPatch patch = {.x = tile->x, .z = tile->z};
    for (int i = 0; i < CHUNK_AREA; i++) {
        patch.heights[i][0] = tile->tops.columns[i].roof;
        patch.heights[i][1] = tile->tops.columns[i].water;
    }
    ARRAY_PUSH(&update->tops, patch);
}

static void refresh_tile(LightField *field, int32_t x, int32_t z, LightUpdate *update)
{
    Tile *tile = tile_at(field, x, z);
    bool placed = tile->placed && tile->x == x && tile->z == z;
    if (placed && !tile->stale)
        return;
    Tile now = {.x = x, .z = z, .placed = true};
    held_land_find_tops(&field->land, x, z, &now.tops);
    if (placed)
        disturb_under_tops(field, tile, &now.tops);
    if (!placed || memcmp(&tile->tops, &now.tops, sizeof now.tops) != 0)
        add_tops(update, &now);
    *tile = now;
}

static void move_map(LightField *field, VoxelPos eye, LightUpdate *update)
{
    field->map = window_at(eye, MAP_TILES);
    field->map.min.y = WORLD_MIN_Y;
    field->map.max.y = world_end_y() - 1;
    ChunkPos low = chunk_of_voxel(field->map.min, 0);
    for (int32_t z = low.z; z < low.z + MAP_TILES; z++)
        for (int32_t x = low.x; x < low.x + MAP_TILES; x++)
            refresh_tile(field, x, z, update);
}

static void disturb_missing_lamps(LightField *field, const LightFocus *from, const LightFocus *in)
{
    for (const VoxelPos *lamp = from->hand_lamps; lamp < from->hand_lamps + from->hand_lamp_count;
         lamp++) {
        bool found = false;
        for (int i = 0; i < in->hand_lamp_count; i++)
            found |= memcmp(lamp, &in->hand_lamps[i], sizeof *lamp) == 0;
        if (!found)
            disturb(field, (VoxelBox){*lamp, *lamp});
    }
}

static const TopsTile *tops_at(void *context, int32_t x, int32_t z)
{
    return &tile_at(context, x, z)->tops;
}

static LightPatch light_box(LightField *field, VoxelBox box)
{
    FloodInput input = {&field->land, tops_at, field, field->focus.hand_lamps,
                        (size_t)field->focus.hand_lamp_count};
    return flood_light(field->flood, &input, box);
}

static void light_eye(LightField *field)
{
    LightPatch patch = light_box(field, (VoxelBox){field->focus.eye, field->focus.eye});
    for (int channel = 0; channel < 3; channel++)
        field->eye_levels[channel] = patch.lamps ? patch.lamps[0][channel] : 0;
    field->eye_levels[3] = (uint8_t)MAX((patch.sky[0] & ~SKY_TEXEL_LEAVES) - 1, 0);
    field->eye_dirty = false;
    light_patch_free(&patch);
}

static bool fits_flood(VoxelBox box)
{
    VoxelPos size = box_size(box);
    return MAX(size.x, MAX(size.y, size.z)) <= FLOOD_MAX_EDGE;
}

// Of those that would fit in one flood with the box, if there is one.
static Brick *nearest_dirty(LightField *field, const VoxelBox *with)
{
    Point eye = {field->focus.eye.x, field->focus.eye.y, field->focus.eye.z};
    Brick *nearest = NULL;
    double least = INFINITY;
    for (Brick *brick = field->bricks; brick < field->bricks + field->brick_count; brick++) {
        if (!brick->dirty || (with && !fits_flood(box_union(*with, brick->dirt))))
            continue;
        double distance = chunk_distance(brick->pos, eye);
        if (distance < least) {
            least = distance;
            nearest = brick;
        }
    }
    return nearest;
}

// Takes in as many more bricks as fit: most of a flood's work is on its surroundings.
static LightPatch light_from(LightField *field, Brick *first)
{
    VoxelBox box = first->dirt;
    for (Brick *brick = first; brick; brick = nearest_dirty(field, &box)) {
        box = box_union(box, brick->dirt);
        brick->dirty = false;
        brick->lit = true;
    }
    LightPatch patch = light_box(field, box);
    for (Brick *brick = field->bricks; brick < field->bricks + field->brick_count; brick++) {
        VoxelBox whole = chunk_box(brick->pos);
        if (patch.lamps)
            brick->has_lamps |= box_intersect(box, whole, NULL);
        else if (box_contains(box, whole.min) && box_contains(box, whole.max))
            brick->has_lamps = false;
    }
    return patch;
}

static void describe(LightField *field, LightUpdate *update)
{
    update->chunks = field->focus.chunks;
    update->volume = field->volume;
    update->map = field->map;
    update->unlit.count = 0;
    update->has_lamps = false;
    update->complete = true;
    for (Brick *brick = field->bricks; brick < field->bricks + field->brick_count; brick++) {
        if (!brick->lit)
            ARRAY_PUSH(&update->unlit, brick->pos);
        update->has_lamps |= brick->has_lamps;
        update->complete &= !brick->dirty;
    }
    memcpy(update->eye_levels, field->eye_levels, sizeof update->eye_levels);
    ChunkPos pos = chunk_of_voxel(field->focus.eye, 0);
    int column = cell_index_of_voxel(field->focus.eye, 0) / CHUNK_SIZE;
    update->eye_water = tops_at(field, pos.x, pos.z)->columns[column].water;
}

static void clear_patches(LightUpdate *update)
{
    ARRAY_EACH (patch, &update->patches)
        light_patch_free(patch);
    update->patches.count = 0;
    ARRAY_FREE(&update->tops); // megabytes after a teleport, and seldom more than one tile
}

void light_field_update(LightField *field, const LightFocus *focus, size_t most_patches,
                        LightUpdate *update)
{
    clear_patches(update);
    move_volume(field, focus);
    disturb_missing_lamps(field, &field->focus, focus);
    disturb_missing_lamps(field, focus, &field->focus);
    field->eye_dirty |=
        field->focus.chunks == 0 || memcmp(&field->focus.eye, &focus->eye, sizeof focus->eye) != 0;
    field->focus = *focus;
    move_map(field, focus->eye, update);
    if (field->eye_dirty)
        light_eye(field);
    for (Brick *first;
         update->patches.count < most_patches && (first = nearest_dirty(field, NULL));) {
        LightPatch patch = light_from(field, first);
        ARRAY_PUSH(&update->patches, patch);
    }
    describe(field, update);
}

void light_update_free(LightUpdate *update)
{
    clear_patches(update);
    ARRAY_FREE(&update->patches);
    ARRAY_FREE(&update->unlit);
}

double light_update_range(const LightUpdate *update, Point point)
{
    VoxelPos min = update->volume.min, max = update->volume.max;
    double range = MIN(MIN(point.x - min.x, MIN(point.y - min.y, point.z - min.z)),
                       1 + MIN(max.x - point.x, MIN(max.y - point.y, max.z - point.z)));
    ARRAY_EACH (pos, &update->unlit)
        range = fmin(range, chunk_distance(*pos, point));
    return update->chunks > 0 ? fmax(range, 0) : 0;
}
