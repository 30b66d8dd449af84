#include "server/gen/blueprints.h"

#include "common/random.h"

#include <math.h>
#include <stdlib.h>

// All lengths are in metres.
enum {
    PLINTH_STEPS = 7,
    DOOR_HEIGHT = 5,

    TOWER_RADIUS = 9,
    TOWER_SHAFT = 56, // at the least
    TOWER_SHAFT_RANGE = 24,
    TOWER_LOFT = 10,
    TOWER_ROOF = 26,

    LIGHTHOUSE_RADIUS = 8,
    LIGHTHOUSE_SHAFT = 48,
    LIGHTHOUSE_BAND = 12,
    LANTERN_HEIGHT = 7,

    RUIN_WALL = 24, // from the middle
    RUIN_TURRET = 6,
    RUIN_KEEP = 9,
    RUIN_HEIGHT = 46,
    RUIN_VAULT = 25, // what is left of the keep's upper floor

    CIRCLE_RADIUS = 20,
    CIRCLE_HEIGHT = 24,

    PYRAMID_HEIGHT = 72,
    TEMPLE_TIERS = 6,
    TEMPLE_TIER_HEIGHT = 8,
    TEMPLE_TIER_DEPTH = 6,
    TEMPLE_SHRINE = 7,
    TEMPLE_HEIGHT = TEMPLE_TIERS * TEMPLE_TIER_HEIGHT,
    TEMPLE_REACH = TEMPLE_SHRINE + TEMPLE_HEIGHT + PLINTH_STEPS + 2,
};

static Material solid_if(bool condition, Material material)
{
    if (condition)
        return material;
    return MATERIAL_AIR;
}

static Material either(bool condition, Material yes, Material no)
{
    if (condition)
        return yes;
    return no;
}

// To the nearest metre.
static int round_distance(int32_t x, int32_t z)
{
    return (int)lrintf(sqrtf((float)(x * x + z * z)));
}

static int square_distance(VoxelPos at)
{
    return MAX(abs(at.x), abs(at.z));
}

// To the nearer of the two axes, along which doors, windows and stairs lie.
static int axis_distance(VoxelPos at)
{
    return MIN(abs(at.x), abs(at.z));
}

// From 0 up to `range`, the same for one pair of numbers.
static int vary(uint32_t style, int32_t a, int32_t b, int range)
{
    return (int)(random_mix((uint64_t)style << 32 | (uint32_t)(a * 4099 + b)) % (uint64_t)range);
}

// Steps down to the ground on every side.
static Material plinth(VoxelPos at, int radius)
{
    return solid_if(round_distance(at.x, at.z) <= radius + MIN(-at.y, PLINTH_STEPS),
                    MATERIAL_COBBLESTONE);
}

static bool is_doorway(VoxelPos at)
{
    return at.y >= 0 && axis_distance(at) <= 1 && at.y < DOOR_HEIGHT - axis_distance(at);
}

// Which sixteenth of a turn round the middle a voxel is in.
static int sector_of(VoxelPos at)
{
    int quarter = 0;
    for (; quarter < 3 && !(at.x > 0 && at.z >= 0); quarter++)
        at = (VoxelPos){at.z, at.y, -at.x};
    return quarter * 4 + (5 * at.z > 2 * at.x) + (at.z > at.x) + (2 * at.z > 5 * at.x);
}

// A round wall two thick with doors and slits, and in it a stair that winds round a newel.
static Material stairwell(VoxelPos at, int radius, Material wall)
{
    int distance = round_distance(at.x, at.z);
    if (distance > radius)
        return MATERIAL_AIR;
    if (distance >= radius - 1) {
        bool slit = axis_distance(at) == 0 && at.y % 16 >= 13;
        return solid_if(!slit && !is_doorway(at), wall);
    }
    if (distance <= 1)
        return wall;
    return solid_if(((at.y - sector_of(at)) & 15) <= (at.y > 0 ? 1 : 0), MATERIAL_PLANKS);
}

// The floor at the top of a stairwell, at height `deck`, open where the last steps come up.
static Material landing(VoxelPos at, int radius, int deck, Material material)
{
    bool hatch = ((deck - sector_of(at)) & 15) < 5 && round_distance(at.x, at.z) < radius - 1;
    return hatch ? stairwell(at, radius, material) : material;
}

static Material tower(VoxelPos at, uint32_t style)
{
    static const Material walls[] = {MATERIAL_STONE_BRICK, MATERIAL_MARBLE, MATERIAL_LIMESTONE};
    static const Material roofs[] = {MATERIAL_ROOF_TILE, MATERIAL_SLATE, MATERIAL_COPPER};
    if (at.y < 0)
        return plinth(at, TOWER_RADIUS);
    Material wall = walls[vary(style, 0, 0, COUNT_OF(walls))];
    int deck = TOWER_SHAFT + vary(style, 0, 1, TOWER_SHAFT_RANGE), above = at.y - deck;
    int distance = round_distance(at.x, at.z), rim = TOWER_RADIUS + 2;
    if (above < 0)
        return stairwell(at, TOWER_RADIUS, wall) |
               solid_if(distance > TOWER_RADIUS && distance <= MIN(rim, rim + above + 1), wall);
    if (above == 0)
        return solid_if(distance <= rim, landing(at, TOWER_RADIUS, deck, wall));
    if (above < TOWER_LOFT) {
        bool window = above > 1 && above < TOWER_LOFT - 3 && (sector_of(at) + 1) % 4 < 2;
        return solid_if(distance >= rim - 1 && distance <= rim && !window, wall);
    }
    int to_tip = TOWER_LOFT + TOWER_ROOF - above;
    return solid_if(to_tip > 0 && distance <= to_tip / 2,
                    either(to_tip <= 3, MATERIAL_GOLD, roofs[vary(style, 0, 2, COUNT_OF(roofs))]));
}

static Material lighthouse(VoxelPos at, uint32_t style)
{
    if (at.y < 0)
        return plinth(at, LIGHTHOUSE_RADIUS);
    Material paint = either(style & 1, MATERIAL_ROOF_TILE, MATERIAL_SLATE);
    int radius = LIGHTHOUSE_RADIUS - MIN(at.y, LIGHTHOUSE_SHAFT - 1) / (2 * LIGHTHOUSE_BAND);
    int distance = round_distance(at.x, at.z), above = at.y - LIGHTHOUSE_SHAFT;
    if (above < 0)
        return stairwell(at, radius, either(at.y / LIGHTHOUSE_BAND % 2, MATERIAL_MARBLE, paint));
    if (above == 0)
        return solid_if(distance <= radius + 2,
                        landing(at, radius, LIGHTHOUSE_SHAFT, MATERIAL_SLATE));
    if (above <= LANTERN_HEIGHT) {
        bool rail = above == 1 && distance == radius + 2;
        bool post = distance == radius - 1 && (axis_distance(at) == 0 || abs(at.x) == abs(at.z));
        bool lamp = distance <= (above > 3 ? 3 : 1);
        return either(lamp, MATERIAL_GOLD, solid_if(rail || post, MATERIAL_SLATE));
    }
    return solid_if(distance <= radius + LANTERN_HEIGHT + 1 - above, paint);
}

// How high the masonry of a castle stood on a column, or zero.
static int castle_height(VoxelPos at, uint32_t style)
{
    int turret = round_distance(abs(at.x) - RUIN_WALL, abs(at.z) - RUIN_WALL);
    if (turret <= RUIN_TURRET)
        return turret > RUIN_TURRET - 2 ? 14 + vary(style, at.x > 0, at.z > 0, 20) : 0;
    int distance = square_distance(at);
    if (abs(distance - RUIN_WALL) <= 1)
        return 13;
    return distance <= RUIN_KEEP && distance > RUIN_KEEP - 3 ? RUIN_HEIGHT : 0;
}

static Material ruin(VoxelPos at, uint32_t style)
{
    int standing = castle_height(at, style);
    if (standing == 0)
        return solid_if(square_distance(at) < RUIN_KEEP && at.y == RUIN_VAULT && at.x + at.z < 5,
                        MATERIAL_MOSSY_BRICK);
    // Whole stretches have come down, and the top of what is left has crumbled.
    standing =
        standing * (5 + vary(style, floor_shift(at.x + 3, 3), floor_shift(at.z + 3, 3), 4)) / 8;
    standing -= vary(style + 1, floor_shift(at.x, 1), floor_shift(at.z, 1), 3);
    bool gate = axis_distance(at) <= 1 && at.y < DOOR_HEIGHT - axis_distance(at);
    bool window = at.y > 12 && at.y % 9 < 3 && axis_distance(at) == 3;
    bool mossy = at.y < 1 + vary(style + 2, floor_shift(at.x, 2), floor_shift(at.z, 2), 5);
    return solid_if(at.y < standing && !gate && !window,
                    either(mossy, MATERIAL_MOSSY_BRICK, MATERIAL_STONE_BRICK));
}

// Sixteen stones, some pairs still under their lintel, round a tapering monolith.
static Material stone_circle(VoxelPos at, uint32_t style)
{
    static const int stones[][2] = {{20, 4}, {17, 11}, {11, 17}, {4, 20}};
    enum {
        UPRIGHT = 8,
        LINTEL = 2
    };
    if (square_distance(at) <= 3 - MAX(at.y, 0) / 8)
        return solid_if(at.y < CIRCLE_HEIGHT - abs(at.x + at.z), MATERIAL_BASALT);
    int pair = (sector_of(at) + 1) / 2 % 8;
    bool capped = vary(style, pair, 0, 4) > 0;
    if (at.y >= UPRIGHT) {
        int x = abs(at.x), z = abs(at.z);
        bool between = axis_distance(at) <= 5 || (x >= 10 && z >= 10);
        return solid_if(capped && between && at.y < UPRIGHT + LINTEL &&
                            abs(round_distance(x, z) - CIRCLE_RADIUS) <= 1,
                        MATERIAL_GRANITE);
    }
    for (size_t i = 0; i < COUNT_OF(stones); i++)
        if (abs(abs(at.x) - stones[i][0]) <= 1 && abs(abs(at.z) - stones[i][1]) <= 1)
            return solid_if(capped || at.y < 3 + vary(style, sector_of(at), 1, 5),
                            MATERIAL_GRANITE);
    return MATERIAL_AIR;
}

// Passages from each side meet in a chamber.
static Material pyramid(VoxelPos at, uint32_t style)
{
    int height = PYRAMID_HEIGHT - vary(style, 0, 0, 20), distance = square_distance(at);
    if (distance >= height - MAX(at.y, -PLINTH_STEPS) || is_doorway(at))
        return MATERIAL_AIR;
    if (distance <= 6 && at.y >= 0 && at.y < 9)
        return solid_if(distance <= 1 && at.y < 7, MATERIAL_GOLD);
    return either(at.y >= height - 7, MATERIAL_GOLD, MATERIAL_SANDSTONE);
}

// Terraces with a stair up each side, and a shrine on top.
static Material temple(VoxelPos at, uint32_t style)
{
    int distance = square_distance(at), above = at.y - TEMPLE_HEIGHT;
    if (above >= 0) {
        at.y = above;
        if (above < 8)
            return solid_if(distance >= TEMPLE_SHRINE - 2 && distance < TEMPLE_SHRINE &&
                                !is_doorway(at),
                            MATERIAL_LIMESTONE);
        return solid_if(distance <= TEMPLE_SHRINE + 8 - above,
                        either(style & 1, MATERIAL_GOLD, MATERIAL_ROOF_TILE));
    }
    int down = MIN(-above, TEMPLE_HEIGHT + PLINTH_STEPS);
    if (axis_distance(at) <= 3 && distance <= TEMPLE_SHRINE + 2 + down)
        return MATERIAL_LIMESTONE;
    int tier = MIN((down - 1) / TEMPLE_TIER_HEIGHT, TEMPLE_TIERS - 1);
    return solid_if(distance <= TEMPLE_SHRINE + 3 + tier * TEMPLE_TIER_DEPTH, MATERIAL_MOSSY_BRICK);
}

const Blueprint blueprints[STRUCTURE_KIND_COUNT] = {
    [STRUCTURE_TOWER] = {tower, TOWER_RADIUS + PLINTH_STEPS,
                         TOWER_SHAFT + TOWER_SHAFT_RANGE + TOWER_LOFT + TOWER_ROOF, TOWER_RADIUS,
                         PLINTH_STEPS, 5},
    [STRUCTURE_LIGHTHOUSE] = {lighthouse, LIGHTHOUSE_RADIUS + PLINTH_STEPS,
                              LIGHTHOUSE_SHAFT + LANTERN_HEIGHT + LIGHTHOUSE_RADIUS + 1,
                              LIGHTHOUSE_RADIUS, PLINTH_STEPS, 5},
    [STRUCTURE_RUIN] = {ruin, RUIN_WALL + RUIN_TURRET, RUIN_HEIGHT, RUIN_WALL, 7, 5},
    [STRUCTURE_STONE_CIRCLE] = {stone_circle, CIRCLE_RADIUS + 1, CIRCLE_HEIGHT, CIRCLE_RADIUS, 4,
                                3},
    [STRUCTURE_PYRAMID] = {pyramid, PYRAMID_HEIGHT + PLINTH_STEPS, PYRAMID_HEIGHT, 52, 10, 6},
    [STRUCTURE_TEMPLE] = {temple, TEMPLE_REACH, TEMPLE_HEIGHT + TEMPLE_SHRINE + 9, 40, 9, 6},
};
