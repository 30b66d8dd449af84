#include "client/mesh/piece.h"

static Batch batch_begin(const Piece *piece, int low, int high)
{
    return (Batch){.origin = chunk_origin(piece->pos),
                   .level = (uint8_t)piece->pos.level,
                   .low = (uint8_t)low,
                   .high = (uint8_t)high};
}

// Lengthens a range by a group, which must be the one that follows it.
static void extend(QuadRange *range, const Piece *piece, int group)
{
    QuadRange added = mesh_group(&piece->layout, group);
    if (range->count == 0)
        range->first = piece->first_quad + added.first;
    range->count += added.count;
}

static void add_wall(Batch *batch, const Piece *piece, Face face)
{
    Wall wall = piece->walls[face];
    Border own = piece->layout.borders[face];
    if (!wall_shows_solid(wall, own) || mesh_group(&piece->layout, group_wall(face)).count == 0)
        return;
    extend(&batch->ranges[face], piece, group_wall(face));
    batch->wet_walls |= (uint8_t)(wall.wet << face);
    int low = face == FACE_UP ? CHUNK_SIZE : wall.open_from;
    int high = face == FACE_DOWN ? 0 : own.solid_to;
    batch->low = (uint8_t)MIN(batch->low, low);
    batch->high = (uint8_t)MAX(batch->high, high);
    if (face / 2 != 1)
        batch->floors[face < FACE_DOWN ? face : face - 2] = wall.open_from;
}

static Batch land_batch(const Piece *piece)
{
    Batch batch = batch_begin(piece, piece->layout.low, piece->layout.high);
    bool replaced = piece->near && piece->near->replaces_mesh;
    for (Face face = 0; face < FACE_COUNT; face++) {
        if (!replaced)
            extend(&batch.ranges[face], piece, group_inner(face));
        // The frontier's border faces fit a neighbour of level 0, and no other.
        if (!replaced || !(piece->near->known_sides >> face & 1) || !piece->walls[face].level_zero)
            add_wall(&batch, piece, face);
    }
    return batch;
}

static Batch water_batch(const Piece *piece)
{
    Batch batch = batch_begin(piece, 0, CHUNK_SIZE);
    extend(&batch.ranges[FACE_UP], piece, GROUP_WATER);
    for (Face face = 0; face < FACE_COUNT; face++)
        if (wall_shows_water(piece->walls[face], piece->pos, face))
            extend(&batch.ranges[face], piece, group_water_wall(face));
    return batch;
}

void piece_show(Piece *piece, Batches *layers)
{
    Batch land = land_batch(piece);
    Batch water = water_batch(piece);
    batches_set(&layers[LAYER_LAND], &piece->layers[LAYER_LAND], &land);
    batches_set(&layers[LAYER_WATER], &piece->layers[LAYER_WATER], &water);

    NearParts near = piece->near ? *piece->near : (NearParts){0};
    Batch faces = batch_begin(piece, near.low, near.high);
    Batch plants = faces;
    for (Face face = 0; near.replaces_mesh && face < FACE_COUNT; face++)
        faces.ranges[face] = near.faces[face];
    plants.ranges[FACE_UP] = near.plants;
    batches_set(&layers[LAYER_LAND], &piece->near_faces, &faces);
    batches_set(&layers[LAYER_SCENERY], &piece->layers[LAYER_SCENERY], &plants);
}

void piece_hide(Piece *piece, Batches *layers)
{
    for (Layer layer = 0; layer < LAYER_COUNT; layer++)
        batches_remove(&layers[layer], &piece->layers[layer]);
    batches_remove(&layers[LAYER_LAND], &piece->near_faces);
}
