// What cells are made of. The ids are part of the save format and the protocol: add, never
// renumber.
#pragma once

#include "common/util.h"

typedef uint8_t Material;

enum {
    MATERIAL_AIR,
    MATERIAL_WATER,
    MATERIAL_STONE,
    MATERIAL_DIRT,
    MATERIAL_GRASS,
    MATERIAL_SAND,
    MATERIAL_GRAVEL,
    MATERIAL_SNOW,
    MATERIAL_ICE,
    MATERIAL_CLAY,
    MATERIAL_MUD,
    MATERIAL_SANDSTONE,
    MATERIAL_RED_SAND,
    MATERIAL_RED_ROCK,
    MATERIAL_GRANITE,
    MATERIAL_BASALT,
    MATERIAL_LIMESTONE,
    MATERIAL_DRY_GRASS,
    MATERIAL_LUSH_GRASS,
    MATERIAL_COLD_GRASS,
    MATERIAL_MOSS,
    MATERIAL_FOREST_FLOOR,
    MATERIAL_OAK_LOG,
    MATERIAL_BIRCH_LOG,
    MATERIAL_PINE_LOG,
    MATERIAL_OAK_LEAVES,
    MATERIAL_BIRCH_LEAVES,
    MATERIAL_PINE_LEAVES,
    MATERIAL_JUNGLE_LEAVES,
    MATERIAL_ACACIA_LEAVES,
    MATERIAL_AUTUMN_LEAVES,
    MATERIAL_CACTUS,
    MATERIAL_BRICK,
    MATERIAL_STONE_BRICK,
    MATERIAL_MOSSY_BRICK,
    MATERIAL_COBBLESTONE,
    MATERIAL_PLANKS,
    MATERIAL_DARK_PLANKS,
    MATERIAL_MARBLE,
    MATERIAL_ROOF_TILE,
    MATERIAL_SLATE,
    MATERIAL_COPPER,
    MATERIAL_GOLD,
    MATERIAL_THATCH,

    MATERIAL_FIRST_COLOUR = 128, // plain colours: 8 greys, then 14 hues in 4 shades
    MATERIAL_COLOUR_COUNT = 64,
    MATERIAL_ID_COUNT = 256, // with the gaps
};

// The kind of surface that the client paints for a material.
typedef enum {
    PATTERN_NONE,
    PATTERN_PLAIN,
    PATTERN_ROCK,
    PATTERN_STRATA,
    PATTERN_SOIL,
    PATTERN_GRAINS,
    PATTERN_PEBBLES,
    PATTERN_TURF,
    PATTERN_CRYSTAL,
    PATTERN_BARK,
    PATTERN_LEAVES,
    PATTERN_BRICKS,
    PATTERN_PLANKS,
    PATTERN_TILES,
} Pattern;

typedef struct {
    const char *name;
    uint32_t colour; // 0xRRGGBB in sRGB: the average of its texture, and its colour from afar
    Pattern pattern;
} MaterialInfo;

// Never NULL. An id that this version does not know is a grey solid called "unknown", so that a
// client can draw a newer server's world.
const MaterialInfo *material_info(Material material);
bool material_exists(Material material);
// Ignores letter case.
bool material_from_name(const char *name, Material *material);

// Everything but air and water blocks movement and sight.
static inline bool material_is_solid(Material material)
{
    return material > MATERIAL_WATER;
}

// Trunks and leaves: what stands on the ground rather than being it.
bool material_is_plant(Material material);
