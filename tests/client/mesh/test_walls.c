#include "client/mesh/walls.h"
#include "tests/support/test.h"

static const Border rock = {CHUNK_SIZE, CHUNK_SIZE, false, false};
static const Border air = {0, 0, false, false};
static const Border water = {0, 0, true, false};

static Wall wall_beside(ChunkPos pos, Face face, Border border)
{
    Wall wall = wall_begin();
    wall_add_neighbour(&wall, pos, face, chunk_neighbour(pos, face), border);
    return wall;
}

TEST(a_wall_shows_only_above_what_its_neighbour_seals)
{
    ChunkPos pos = {0, -2, 0, 1};
    ck_assert(!wall_shows_solid(wall_beside(pos, FACE_EAST, rock), rock));
    Wall wall = wall_beside(pos, FACE_EAST, (Border){12, 14, false, false});
    ck_assert_int_eq(wall.open_from, 12);
    ck_assert(wall_shows_solid(wall, (Border){10, 13, false, false}));
    ck_assert(!wall_shows_solid(wall, (Border){10, 12, false, false}));
}

TEST(neighbours_of_other_levels_seal_by_their_own_heights)
{
    ChunkPos pos = {1, -1, 0, 1}; // from y = -64 to 0
    Wall wall = wall_begin();
    wall_add_neighbour(&wall, pos, FACE_WEST, (ChunkPos){1, -2, 0, 0}, rock);
    wall_add_neighbour(&wall, pos, FACE_WEST, (ChunkPos){1, -1, 0, 0},
                       (Border){5, 9, false, false});
    ck_assert_int_eq(wall.open_from, 18); // y = -27 is in its cell 18

    wall = wall_begin();
    wall_add_neighbour(&wall, pos, FACE_EAST, (ChunkPos){1, -1, 0, 2},
                       (Border){20, 22, false, false});
    ck_assert_int_eq(wall.open_from, 8); // y = -48
    wall_add_neighbour(&wall, pos, FACE_EAST, (ChunkPos){1, -1, 0, 2},
                       (Border){3, 22, false, false});
    ck_assert_int_eq(wall.open_from, 0);
}

TEST(water_has_walls_against_air_and_none_against_water_or_the_unknown)
{
    ChunkPos deep = {0, -2, 0, 0}, top = {0, -1, 0, 0};
    ck_assert(wall_shows_water(wall_beside(deep, FACE_EAST, air), deep, FACE_EAST));
    ck_assert(!wall_shows_water(wall_beside(deep, FACE_UP, water), deep, FACE_UP));
    ck_assert(!wall_shows_water(wall_beside(top, FACE_UP, rock), top, FACE_UP));
    Wall bare = wall_begin();
    wall_leave_bare(&bare);
    ck_assert(wall_shows_solid(bare, rock));
    ck_assert(!wall_shows_water(bare, top, FACE_EAST));
    // A bucket of water on the shore must not take the sea's surface away.
    ck_assert(wall_shows_water(wall_beside(top, FACE_UP, water), top, FACE_UP));
}
