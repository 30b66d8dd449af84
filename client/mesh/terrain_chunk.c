#include "client/mesh/terrain_chunk.h"

static Batch batch_begin(const TerrainChunk *held, int low, int high)
{
    return (Batch){.origin = chunk_origin(held->pos),
                   .level = (uint8_t)held->pos.level,
                   .low = (uint8_t)low,
                   .high = (uint8_t)high};
}

// Lengthens a range by a group, which must be the one that follows it.
static void extend(QuadRange *range, const TerrainChunk *held, int group)
{
    QuadRange added = mesh_group(&held->layout, group);
    if (range->count == 0)
        range->first = held->first_quad + added.first;
    range->count += added.count;
}

static void add_wall(Batch *batch, const TerrainChunk *held, Face face)
{
    Wall wall = held->walls[face];
    Border own = held->layout.borders[face];
    if (!wall_shows_solid(wall, own) || mesh_group(&held->layout, group_wall(face)).count == 0)
        return;
    extend(&batch->ranges[face], held, group_wall(face));
    batch->wet_walls |= (uint8_t)(wall.wet << face);
    int low = face == FACE_UP ? CHUNK_SIZE : wall.open_from;
    int high = face == FACE_DOWN ? 0 : own.solid_to;
    batch->low = (uint8_t)MIN(batch->low, low);
    batch->high = (uint8_t)MAX(batch->high, high);
    if (face / 2 != 1)
        batch->floors[face < FACE_DOWN ? face : face - 2] = wall.open_from;
}

static Batch land_batch(const TerrainChunk *held)
{
    Batch batch = batch_begin(held, held->layout.low, held->layout.high);
    bool replaced = held->near && held->near->replaces_mesh;
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (!replaced)
            extend(&batch.ranges[face], held, group_inner(face));
        // The frontier's border faces fit a neighbour of level 0, and no other.
        if (!replaced || !(held->near->known_sides >> face & 1) || !held->walls[face].level_zero)
            add_wall(&batch, held, face);
    }
    return batch;
}

static Batch water_batch(const TerrainChunk *held)
{
    Batch batch = batch_begin(held, 0, CHUNK_SIZE);
    extend(&batch.ranges[FACE_UP], held, GROUP_WATER);
    for (Face face = 0; face < FACE_COUNT; face++)
        if (wall_shows_water(held->walls[face], held->pos, face))
            extend(&batch.ranges[face], held, group_water_wall(face));
    return batch;
}

void terrain_chunk_show(TerrainChunk *held, Batches *layers)
{
    Batch land = land_batch(held);
    Batch water = water_batch(held);
    Batch glass = batch_begin(held, 0, CHUNK_SIZE);
    extend(&glass.ranges[FACE_UP], held, GROUP_GLASS);
    batches_set(&layers[LAYER_GLASS], &held->layers[LAYER_GLASS], &glass);
    batches_set(&layers[LAYER_LAND], &held->layers[LAYER_LAND], &land);
    batches_set(&layers[LAYER_WATER], &held->layers[LAYER_WATER], &water);

    NearParts near = held->near ? *held->near : (NearParts){0};
    Batch faces = batch_begin(held, near.low, near.high);
    Batch plants = faces;
    for (Face face = 0; near.replaces_mesh && face < FACE_COUNT; face++)
        faces.ranges[face] = near.faces[face];
    plants.ranges[FACE_UP] = near.plants;
    batches_set(&layers[LAYER_LAND], &held->near_faces, &faces);
    batches_set(&layers[LAYER_SCENERY], &held->layers[LAYER_SCENERY], &plants);
}

void terrain_chunk_hide(TerrainChunk *held, Batches *layers)
{
    for (Layer layer = 0; layer < LAYER_COUNT; layer++)
        batches_remove(&layers[layer], &held->layers[layer]);
    batches_remove(&layers[LAYER_LAND], &held->near_faces);
}
