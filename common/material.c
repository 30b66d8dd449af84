#include "common/material.h"

#include <strings.h>

const char *const material_group_names[MATERIAL_GROUP_COUNT] = {
    "Ground", "Plants", "Wood",    "Stone", "Bricks and tiles", "Metal", "Plaster and cloth",
    "Glass",  "Lamps",  "Colours",
};

// clang-format off
#define SURFACE(name, colour, pattern, group) {name, colour, PATTERN_##pattern, MATERIAL_GROUP_##group, 0, 0}
#define COLOUR(name, colour) SURFACE(name, colour, PLAIN, COLOURS)
#define GLASS(name, colour, light) {name, colour, PATTERN_GLASS, MATERIAL_GROUP_GLASS, light, 0}
#define LAMP(name, colour, pattern, light, power) \
    {name, colour, PATTERN_##pattern, MATERIAL_GROUP_LAMPS, light, power}
// clang-format on

// No two have the same colour, which is all that a .vox file knows of a material.
static const MaterialInfo materials[MATERIAL_ID_COUNT] = {
    [MATERIAL_AIR] = SURFACE("air", 0x000000, NONE, GROUND),
    [MATERIAL_WATER] = SURFACE("water", 0x2A5F8F, NONE, GROUND),
    [MATERIAL_STONE] = SURFACE("stone", 0x7C7973, ROCK, STONE),
    [MATERIAL_DIRT] = SURFACE("dirt", 0x765A3E, SOIL, GROUND),
    [MATERIAL_GRASS] = SURFACE("grass", 0x5F8C3A, TURF, GROUND),
    [MATERIAL_SAND] = SURFACE("sand", 0xCFBA86, GRAINS, GROUND),
    [MATERIAL_GRAVEL] = SURFACE("gravel", 0x8C867C, PEBBLES, GROUND),
    [MATERIAL_SNOW] = SURFACE("snow", 0xEEF2F7, GRAINS, GROUND),
    [MATERIAL_ICE] = SURFACE("ice", 0xB4D2E6, CRYSTAL, GROUND),
    [MATERIAL_CLAY] = SURFACE("clay", 0x9A8F84, SOIL, GROUND),
    [MATERIAL_MUD] = SURFACE("mud", 0x54483A, SOIL, GROUND),
    [MATERIAL_SANDSTONE] = SURFACE("sandstone", 0xC9AE7C, STRATA, STONE),
    [MATERIAL_RED_SAND] = SURFACE("red_sand", 0xC0804E, GRAINS, GROUND),
    [MATERIAL_RED_ROCK] = SURFACE("red_rock", 0xA5603F, STRATA, STONE),
    [MATERIAL_GRANITE] = SURFACE("granite", 0x8E887E, ROCK, STONE),
    [MATERIAL_BASALT] = SURFACE("basalt", 0x4C4C50, ROCK, STONE),
    [MATERIAL_LIMESTONE] = SURFACE("limestone", 0xB9B5A5, STRATA, STONE),
    [MATERIAL_DRY_GRASS] = SURFACE("dry_grass", 0x9C9A56, TURF, GROUND),
    [MATERIAL_LUSH_GRASS] = SURFACE("lush_grass", 0x468234, TURF, GROUND),
    [MATERIAL_COLD_GRASS] = SURFACE("cold_grass", 0x66834E, TURF, GROUND),
    [MATERIAL_MOSS] = SURFACE("moss", 0x7B8459, TURF, GROUND),
    [MATERIAL_FOREST_FLOOR] = SURFACE("forest_floor", 0x4D6330, TURF, GROUND),
    [MATERIAL_OAK_LOG] = SURFACE("oak_log", 0x5E4830, BARK, PLANTS),
    [MATERIAL_BIRCH_LOG] = SURFACE("birch_log", 0xCFCABB, BARK, PLANTS),
    [MATERIAL_PINE_LOG] = SURFACE("pine_log", 0x4B3828, BARK, PLANTS),
    [MATERIAL_OAK_LEAVES] = SURFACE("oak_leaves", 0x386428, LEAVES, PLANTS),
    [MATERIAL_BIRCH_LEAVES] = SURFACE("birch_leaves", 0x5C8632, LEAVES, PLANTS),
    [MATERIAL_PINE_LEAVES] = SURFACE("pine_leaves", 0x2A4E32, LEAVES, PLANTS),
    [MATERIAL_JUNGLE_LEAVES] = SURFACE("jungle_leaves", 0x33682A, LEAVES, PLANTS),
    [MATERIAL_ACACIA_LEAVES] = SURFACE("acacia_leaves", 0x6C7E30, LEAVES, PLANTS),
    [MATERIAL_AUTUMN_LEAVES] = SURFACE("autumn_leaves", 0x96682A, LEAVES, PLANTS),
    [MATERIAL_CACTUS] = SURFACE("cactus", 0x4E8246, BARK, PLANTS),
    [MATERIAL_BRICK] = SURFACE("brick", 0xA0513E, BRICKS, MASONRY),
    [MATERIAL_STONE_BRICK] = SURFACE("stone_brick", 0x8E8C86, BRICKS, MASONRY),
    [MATERIAL_MOSSY_BRICK] = SURFACE("mossy_brick", 0x737F66, BRICKS, MASONRY),
    [MATERIAL_COBBLESTONE] = SURFACE("cobblestone", 0x77746E, PEBBLES, STONE),
    [MATERIAL_PLANKS] = SURFACE("planks", 0xB08C58, PLANKS, WOOD),
    [MATERIAL_DARK_PLANKS] = SURFACE("dark_planks", 0x604428, PLANKS, WOOD),
    [MATERIAL_MARBLE] = SURFACE("marble", 0xE2DFD8, CRYSTAL, STONE),
    [MATERIAL_ROOF_TILE] = SURFACE("roof_tile", 0x8E4030, TILES, MASONRY),
    [MATERIAL_SLATE] = SURFACE("slate", 0x4A5460, TILES, MASONRY),
    [MATERIAL_COPPER] = SURFACE("copper", 0x56A08C, TILES, METAL),
    [MATERIAL_GOLD] = SURFACE("gold", 0xE0B440, CRYSTAL, METAL),
    [MATERIAL_THATCH] = SURFACE("thatch", 0xBFA45C, STRATA, WOOD),
    [MATERIAL_BIRCH_PLANKS] = SURFACE("birch_planks", 0xCDB980, PLANKS, WOOD),
    [MATERIAL_PINE_PLANKS] = SURFACE("pine_planks", 0x7A5834, PLANKS, WOOD),
    [MATERIAL_JUNGLE_PLANKS] = SURFACE("jungle_planks", 0xA4744F, PLANKS, WOOD),
    [MATERIAL_ACACIA_PLANKS] = SURFACE("acacia_planks", 0xAA5D34, PLANKS, WOOD),
    [MATERIAL_CHERRY_PLANKS] = SURFACE("cherry_planks", 0xDDADA2, PLANKS, WOOD),
    [MATERIAL_RED_PLANKS] = SURFACE("red_planks", 0x74352F, PLANKS, WOOD),
    [MATERIAL_PARQUET] = SURFACE("parquet", 0x9C6E3E, PARQUET, WOOD),
    [MATERIAL_BOOKSHELF] = SURFACE("bookshelf", 0x74553A, BOOKS, WOOD),
    [MATERIAL_ANDESITE] = SURFACE("andesite", 0x858688, SPECKLES, STONE),
    [MATERIAL_DIORITE] = SURFACE("diorite", 0xC0BFBD, SPECKLES, STONE),
    [MATERIAL_PINK_GRANITE] = SURFACE("pink_granite", 0x9C6E5C, SPECKLES, STONE),
    [MATERIAL_POLISHED_STONE] = SURFACE("polished_stone", 0x9E9E9C, SLABS, STONE),
    [MATERIAL_POLISHED_BASALT] = SURFACE("polished_basalt", 0x3E3D43, SLABS, STONE),
    [MATERIAL_QUARTZ] = SURFACE("quartz", 0xEBE6DF, SLABS, STONE),
    [MATERIAL_MOSSY_COBBLESTONE] = SURFACE("mossy_cobblestone", 0x68755A, PEBBLES, STONE),
    [MATERIAL_DARK_COBBLESTONE] = SURFACE("dark_cobblestone", 0x4B4B4F, PEBBLES, STONE),
    [MATERIAL_OBSIDIAN] = SURFACE("obsidian", 0x1E182B, CRYSTAL, STONE),
    [MATERIAL_AMETHYST] = SURFACE("amethyst", 0x8A66BF, CRYSTAL, STONE),
    [MATERIAL_JADE] = SURFACE("jade", 0x5FA596, CRYSTAL, STONE),
    [MATERIAL_SANDSTONE_BRICK] = SURFACE("sandstone_brick", 0xD3BF8E, ASHLAR, MASONRY),
    [MATERIAL_BASALT_BRICK] = SURFACE("basalt_brick", 0x45454A, ASHLAR, MASONRY),
    [MATERIAL_MUD_BRICK] = SURFACE("mud_brick", 0x8C6B50, BRICKS, MASONRY),
    [MATERIAL_DARK_BRICK] = SURFACE("dark_brick", 0x432226, BRICKS, MASONRY),
    [MATERIAL_WHITE_TILE] = SURFACE("white_tile", 0xE4E6E6, GLAZE, MASONRY),
    [MATERIAL_BLUE_TILE] = SURFACE("blue_tile", 0x35629F, GLAZE, MASONRY),
    [MATERIAL_GREEN_TILE] = SURFACE("green_tile", 0x3F7F5C, GLAZE, MASONRY),
    [MATERIAL_CLAY_TILE] = SURFACE("clay_tile", 0xB5673F, GLAZE, MASONRY),
    [MATERIAL_CHEQUER_TILE] = SURFACE("chequer_tile", 0x8B8A88, CHEQUER, MASONRY),
    [MATERIAL_IRON] = SURFACE("iron", 0xC6C8CB, PLATES, METAL),
    [MATERIAL_STEEL] = SURFACE("steel", 0x646B75, PLATES, METAL),
    [MATERIAL_BRONZE] = SURFACE("bronze", 0xB9704C, PLATES, METAL),
    [MATERIAL_RUST] = SURFACE("rust", 0x86492B, RIBS, METAL),
    [MATERIAL_TIN_ROOF] = SURFACE("tin_roof", 0x9CA4A9, RIBS, METAL),
    [MATERIAL_PLASTER] = SURFACE("plaster", 0xE8E2D4, PLASTER, PLASTER),
    [MATERIAL_OCHRE_PLASTER] = SURFACE("ochre_plaster", 0xD3A555, PLASTER, PLASTER),
    [MATERIAL_ROSE_PLASTER] = SURFACE("rose_plaster", 0xD2A092, PLASTER, PLASTER),
    [MATERIAL_BLUE_PLASTER] = SURFACE("blue_plaster", 0x93AEC4, PLASTER, PLASTER),
    [MATERIAL_TERRACOTTA] = SURFACE("terracotta", 0x9A5F45, PLASTER, PLASTER),
    [MATERIAL_CONCRETE] = SURFACE("concrete", 0xA5A39D, PLASTER, PLASTER),
    [MATERIAL_ASPHALT] = SURFACE("asphalt", 0x38393C, SPECKLES, PLASTER),
    [MATERIAL_CLOTH] = SURFACE("cloth", 0xE0DACB, WEAVE, PLASTER),

    [MATERIAL_FIRST_COLOUR] = COLOUR("black", 0x141414),
    COLOUR("grey_1", 0x343434),
    COLOUR("grey_2", 0x545454),
    COLOUR("grey_3", 0x747474),
    COLOUR("grey_4", 0x949494),
    COLOUR("grey_5", 0xB4B4B4),
    COLOUR("grey_6", 0xD4D4D4),
    COLOUR("white", 0xF6F6F6),
    COLOUR("red_1", 0x5C0E0E),
    COLOUR("red_2", 0xA31414),
    COLOUR("red_3", 0xED2121),
    COLOUR("red_4", 0xF78F8F),
    COLOUR("orange_1", 0x5C300E),
    COLOUR("orange_2", 0xA35214),
    COLOUR("orange_3", 0xED7A21),
    COLOUR("orange_4", 0xF7BC8F),
    COLOUR("brown_1", 0x4B3928),
    COLOUR("brown_2", 0x866345),
    COLOUR("brown_3", 0xC29166),
    COLOUR("brown_4", 0xCBB29C),
    COLOUR("yellow_1", 0x5C510E),
    COLOUR("yellow_2", 0xA39014),
    COLOUR("yellow_3", 0xEDD221),
    COLOUR("yellow_4", 0xF7E98F),
    COLOUR("lime_1", 0x3B5C0E),
    COLOUR("lime_2", 0x67A314),
    COLOUR("lime_3", 0x98ED21),
    COLOUR("lime_4", 0xCCF78F),
    COLOUR("green_1", 0x0E5C14),
    COLOUR("green_2", 0x14A320),
    COLOUR("green_3", 0x21ED32),
    COLOUR("green_4", 0x8FF798),
    COLOUR("olive_1", 0x414B2B),
    COLOUR("olive_2", 0x72864B),
    COLOUR("olive_3", 0xA7C26F),
    COLOUR("olive_4", 0xBDCBA0),
    COLOUR("teal_1", 0x0E5C48),
    COLOUR("teal_2", 0x14A37F),
    COLOUR("teal_3", 0x21EDBA),
    COLOUR("teal_4", 0x8FF7DD),
    COLOUR("cyan_1", 0x0E515C),
    COLOUR("cyan_2", 0x1490A3),
    COLOUR("cyan_3", 0x21D2ED),
    COLOUR("cyan_4", 0x8FE9F7),
    COLOUR("azure_1", 0x0E355C),
    COLOUR("azure_2", 0x145BA3),
    COLOUR("azure_3", 0x2187ED),
    COLOUR("azure_4", 0x8FC3F7),
    COLOUR("blue_1", 0x0E165C),
    COLOUR("blue_2", 0x1422A3),
    COLOUR("blue_3", 0x2136ED),
    COLOUR("blue_4", 0x8F9AF7),
    COLOUR("violet_1", 0x350E5C),
    COLOUR("violet_2", 0x5B14A3),
    COLOUR("violet_3", 0x8721ED),
    COLOUR("violet_4", 0xC38FF7),
    COLOUR("magenta_1", 0x5C0E55),
    COLOUR("magenta_2", 0xA31497),
    COLOUR("magenta_3", 0xED21DC),
    COLOUR("magenta_4", 0xF78FEF),
    COLOUR("pink_1", 0x5C1D34),
    COLOUR("pink_2", 0xA3305A),
    COLOUR("pink_3", 0xED4A86),
    COLOUR("pink_4", 0xF7A4C3),

    [MATERIAL_GLASS] = GLASS("glass", 0xB7D3DC, 0xFFFFFF),
    [MATERIAL_GLASS_WHITE] = GLASS("glass_white", 0xE3E9EC, 0xF0F0F0),
    [MATERIAL_GLASS_GREY] = GLASS("glass_grey", 0x4F555C, 0x909090),
    [MATERIAL_GLASS_BROWN] = GLASS("glass_brown", 0x7D5A38, 0xC09060),
    [MATERIAL_GLASS_RED] = GLASS("glass_red", 0xC23A36, 0xFF4840),
    [MATERIAL_GLASS_ORANGE] = GLASS("glass_orange", 0xE08A34, 0xFFA040),
    [MATERIAL_GLASS_YELLOW] = GLASS("glass_yellow", 0xE5D04A, 0xFFF050),
    [MATERIAL_GLASS_GREEN] = GLASS("glass_green", 0x4BAA55, 0x58F068),
    [MATERIAL_GLASS_CYAN] = GLASS("glass_cyan", 0x46B5C4, 0x58E8FF),
    [MATERIAL_GLASS_BLUE] = GLASS("glass_blue", 0x3D62C9, 0x5078FF),
    [MATERIAL_GLASS_VIOLET] = GLASS("glass_violet", 0x8A4CC4, 0xB060FF),
    [MATERIAL_GLASS_PINK] = GLASS("glass_pink", 0xE388B4, 0xFF98D0),

    [MATERIAL_LAMP] = LAMP("lamp", 0xFFD48C, LAMP, 0xFFD9A4, 100),
    [MATERIAL_LAMP_WHITE] = LAMP("lamp_white", 0xF1F5FC, LAMP, 0xFFFFFF, 100),
    [MATERIAL_LAMP_RED] = LAMP("lamp_red", 0xFA4A3A, LAMP, 0xFF3024, 100),
    [MATERIAL_LAMP_ORANGE] = LAMP("lamp_orange", 0xFC9638, LAMP, 0xFF9030, 100),
    [MATERIAL_LAMP_YELLOW] = LAMP("lamp_yellow", 0xFBE352, LAMP, 0xFFEC48, 100),
    [MATERIAL_LAMP_GREEN] = LAMP("lamp_green", 0x58EE6A, LAMP, 0x38FF50, 100),
    [MATERIAL_LAMP_CYAN] = LAMP("lamp_cyan", 0x5CE6F2, LAMP, 0x48ECFF, 100),
    [MATERIAL_LAMP_BLUE] = LAMP("lamp_blue", 0x4C78FB, LAMP, 0x3460FF, 100),
    [MATERIAL_LAMP_VIOLET] = LAMP("lamp_violet", 0xAC62FA, LAMP, 0xA048FF, 100),
    [MATERIAL_LAMP_PINK] = LAMP("lamp_pink", 0xFB7CC4, LAMP, 0xFF68C0, 100),
    [MATERIAL_LAVA] = LAMP("lava", 0xE8641C, LAVA, 0xFF7828, 60),
};

const MaterialInfo *material_info(Material material)
{
    static const MaterialInfo unknown = COLOUR("unknown", 0x808080);
    return material_exists(material) ? &materials[material] : &unknown;
}

bool material_exists(Material material)
{
    return materials[material].name != NULL;
}

bool material_from_name(const char *name, Material *material)
{
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        if (materials[id].name && strcasecmp(materials[id].name, name) == 0) {
            *material = (Material)id;
            return true;
        }
    }
    return false;
}

bool material_is_plant(Material material)
{
    return materials[material].pattern == PATTERN_BARK ||
           materials[material].pattern == PATTERN_LEAVES;
}
