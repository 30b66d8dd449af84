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
    MATERIAL_BIRCH_PLANKS,
    MATERIAL_PINE_PLANKS,
    MATERIAL_JUNGLE_PLANKS,
    MATERIAL_ACACIA_PLANKS,
    MATERIAL_CHERRY_PLANKS,
    MATERIAL_RED_PLANKS,
    MATERIAL_PARQUET,
    MATERIAL_BOOKSHELF,
    MATERIAL_ANDESITE,
    MATERIAL_DIORITE,
    MATERIAL_PINK_GRANITE,
    MATERIAL_POLISHED_STONE,
    MATERIAL_POLISHED_BASALT,
    MATERIAL_QUARTZ,
    MATERIAL_MOSSY_COBBLESTONE,
    MATERIAL_DARK_COBBLESTONE,
    MATERIAL_OBSIDIAN,
    MATERIAL_AMETHYST,
    MATERIAL_JADE,
    MATERIAL_SANDSTONE_BRICK,
    MATERIAL_BASALT_BRICK,
    MATERIAL_MUD_BRICK,
    MATERIAL_DARK_BRICK,
    MATERIAL_WHITE_TILE,
    MATERIAL_BLUE_TILE,
    MATERIAL_GREEN_TILE,
    MATERIAL_CLAY_TILE,
    MATERIAL_CHEQUER_TILE,
    MATERIAL_IRON,
    MATERIAL_STEEL,
    MATERIAL_BRONZE,
    MATERIAL_RUST,
    MATERIAL_TIN_ROOF,
    MATERIAL_PLASTER,
    MATERIAL_OCHRE_PLASTER,
    MATERIAL_ROSE_PLASTER,
    MATERIAL_BLUE_PLASTER,
    MATERIAL_TERRACOTTA,
    MATERIAL_CONCRETE,
    MATERIAL_ASPHALT,
    MATERIAL_CLOTH,

    MATERIAL_FIRST_COLOUR = 128, // plain colours: 8 greys, then 14 hues in 4 shades
    MATERIAL_COLOUR_COUNT = 64,

    MATERIAL_GLASS = 192, // the 16 ids from here are kept for glass
    MATERIAL_GLASS_WHITE,
    MATERIAL_GLASS_GREY,
    MATERIAL_GLASS_BROWN,
    MATERIAL_GLASS_RED,
    MATERIAL_GLASS_ORANGE,
    MATERIAL_GLASS_YELLOW,
    MATERIAL_GLASS_GREEN,
    MATERIAL_GLASS_CYAN,
    MATERIAL_GLASS_BLUE,
    MATERIAL_GLASS_VIOLET,
    MATERIAL_GLASS_PINK,

    MATERIAL_LAMP = 208, // and the 16 from here for what glows
    MATERIAL_LAMP_WHITE,
    MATERIAL_LAMP_RED,
    MATERIAL_LAMP_ORANGE,
    MATERIAL_LAMP_YELLOW,
    MATERIAL_LAMP_GREEN,
    MATERIAL_LAMP_CYAN,
    MATERIAL_LAMP_BLUE,
    MATERIAL_LAMP_VIOLET,
    MATERIAL_LAMP_PINK,
    MATERIAL_LAVA,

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
    PATTERN_PARQUET,
    PATTERN_BOOKS,
    PATTERN_SPECKLES,
    PATTERN_SLABS,
    PATTERN_ASHLAR,
    PATTERN_GLAZE,
    PATTERN_CHEQUER,
    PATTERN_PLATES,
    PATTERN_RIBS,
    PATTERN_PLASTER,
    PATTERN_WEAVE,
    PATTERN_GLASS,
    PATTERN_LAMP,
    PATTERN_LAVA,
} Pattern;

// Where the picker shows a material, in the picker's order.
typedef enum {
    MATERIAL_GROUP_GROUND,
    MATERIAL_GROUP_PLANTS,
    MATERIAL_GROUP_WOOD,
    MATERIAL_GROUP_STONE,
    MATERIAL_GROUP_MASONRY,
    MATERIAL_GROUP_METAL,
    MATERIAL_GROUP_PLASTER,
    MATERIAL_GROUP_GLASS,
    MATERIAL_GROUP_LAMPS,
    MATERIAL_GROUP_COLOURS,
    MATERIAL_GROUP_COUNT,
} MaterialGroup;

// Titles, such as "Bricks and tiles".
extern const char *const material_group_names[MATERIAL_GROUP_COUNT];

typedef struct {
    const char *name;
    uint32_t colour; // 0xRRGGBB in sRGB: the average of its texture, and its colour from afar
    Pattern pattern;
    MaterialGroup group;
    uint32_t light; // 0xRRGGBB in sRGB: a lamp's light, or what glass leaves of white light
    uint8_t power;  // of a lamp, in hundredths of `lamp`'s
} MaterialInfo;

// Never NULL. An id that this version does not know is a grey solid called "unknown", so that a
// client can draw a newer server's world.
const MaterialInfo *material_info(Material material);
bool material_exists(Material material);
// Ignores letter case.
bool material_from_name(const char *name, Material *material);

// Everything but air and water blocks movement.
static inline bool material_is_solid(Material material)
{
    return material > MATERIAL_WATER;
}

// Solid, but open to sight and light.
static inline bool material_is_glass(Material material)
{
    return material >= MATERIAL_GLASS && material <= MATERIAL_GLASS_PINK;
}

// Solid, and hides what is behind it.
static inline bool material_is_opaque(Material material)
{
    return material_is_solid(material) && !material_is_glass(material);
}

// It glows, and lights what is around it.
static inline bool material_is_lamp(Material material)
{
    return material >= MATERIAL_LAMP && material <= MATERIAL_LAVA;
}

static inline bool material_is_leaves(Material material)
{
    return material >= MATERIAL_OAK_LEAVES && material <= MATERIAL_AUTUMN_LEAVES;
}

// Trunks and leaves: what stands on the ground rather than being it.
bool material_is_plant(Material material);
