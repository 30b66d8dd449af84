#include "client/mesh/walls.h"

void wall_add_neighbour(Wall *wall, ChunkPos pos, Face face, ChunkPos neighbour, Border border)
{
    wall->wet |= border.wet;
    wall->glazed |= border.glazed && face / 2 != 1;
    wall->level_zero = neighbour.level == 0;
    if (border.open_from == CHUNK_SIZE)
        return;
    int32_t height = chunk_origin(neighbour).y + (border.open_from << neighbour.level);
    int32_t cells = face / 2 == 1 ? 0 : floor_shift(height - chunk_origin(pos).y, pos.level);
    wall->open_from = (uint8_t)CLAMP(cells, 0, wall->open_from);
}

void wall_leave_bare(Wall *wall)
{
    wall->open_from = 0;
    wall->bare = true;
}

bool wall_shows_solid(Wall wall, Border own)
{
    return wall.open_from < own.solid_to;
}

bool wall_shows_water(Wall wall, ChunkPos pos, Face face)
{
    if (wall.open_from == CHUNK_SIZE)
        return false;
    if (face == FACE_UP && chunk_box(pos).max.y + 1 == SEA_LEVEL)
        return true;
    return !wall.wet && !wall.glazed && !wall.bare;
}
