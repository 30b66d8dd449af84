#include "common/material.h"

#include <strings.h>

static const MaterialInfo materials[MATERIAL_ID_COUNT] = {
    [MATERIAL_AIR] = {"air", 0x000000, PATTERN_NONE},
    [MATERIAL_WATER] = {"water", 0x2A5F8F, PATTERN_NONE},
    [MATERIAL_STONE] = {"stone", 0x7C7973, PATTERN_ROCK},
    [MATERIAL_DIRT] = {"dirt", 0x765A3E, PATTERN_SOIL},
    [MATERIAL_GRASS] = {"grass", 0x5F8C3A, PATTERN_TURF},
    [MATERIAL_SAND] = {"sand", 0xCFBA86, PATTERN_GRAINS},
    [MATERIAL_GRAVEL] = {"gravel", 0x8C867C, PATTERN_PEBBLES},
    [MATERIAL_SNOW] = {"snow", 0xEEF2F7, PATTERN_GRAINS},
    [MATERIAL_ICE] = {"ice", 0xB4D2E6, PATTERN_CRYSTAL},
    [MATERIAL_CLAY] = {"clay", 0x9A8F84, PATTERN_SOIL},
    [MATERIAL_MUD] = {"mud", 0x54483A, PATTERN_SOIL},
    [MATERIAL_SANDSTONE] = {"sandstone", 0xC9AE7C, PATTERN_STRATA},
    [MATERIAL_RED_SAND] = {"red_sand", 0xC0804E, PATTERN_GRAINS},
    [MATERIAL_RED_ROCK] = {"red_rock", 0xA5603F, PATTERN_STRATA},
    [MATERIAL_GRANITE] = {"granite", 0x8E887E, PATTERN_ROCK},
    [MATERIAL_BASALT] = {"basalt", 0x4C4C50, PATTERN_ROCK},
    [MATERIAL_LIMESTONE] = {"limestone", 0xB9B5A5, PATTERN_STRATA},
    [MATERIAL_DRY_GRASS] = {"dry_grass", 0x9C9A56, PATTERN_TURF},
    [MATERIAL_LUSH_GRASS] = {"lush_grass", 0x468234, PATTERN_TURF},
    [MATERIAL_COLD_GRASS] = {"cold_grass", 0x66834E, PATTERN_TURF},
    [MATERIAL_MOSS] = {"moss", 0x7B8459, PATTERN_TURF},
    [MATERIAL_FOREST_FLOOR] = {"forest_floor", 0x4D6330, PATTERN_TURF},
    [MATERIAL_OAK_LOG] = {"oak_log", 0x5E4830, PATTERN_BARK},
    [MATERIAL_BIRCH_LOG] = {"birch_log", 0xCFCABB, PATTERN_BARK},
    [MATERIAL_PINE_LOG] = {"pine_log", 0x4B3828, PATTERN_BARK},
    [MATERIAL_OAK_LEAVES] = {"oak_leaves", 0x386428, PATTERN_LEAVES},
    [MATERIAL_BIRCH_LEAVES] = {"birch_leaves", 0x5C8632, PATTERN_LEAVES},
    [MATERIAL_PINE_LEAVES] = {"pine_leaves", 0x2A4E32, PATTERN_LEAVES},
    [MATERIAL_JUNGLE_LEAVES] = {"jungle_leaves", 0x33682A, PATTERN_LEAVES},
    [MATERIAL_ACACIA_LEAVES] = {"acacia_leaves", 0x6C7E30, PATTERN_LEAVES},
    [MATERIAL_AUTUMN_LEAVES] = {"autumn_leaves", 0x96682A, PATTERN_LEAVES},
    [MATERIAL_CACTUS] = {"cactus", 0x4E8246, PATTERN_BARK},
    [MATERIAL_BRICK] = {"brick", 0xA0513E, PATTERN_BRICKS},
    [MATERIAL_STONE_BRICK] = {"stone_brick", 0x8E8C86, PATTERN_BRICKS},
    [MATERIAL_MOSSY_BRICK] = {"mossy_brick", 0x737F66, PATTERN_BRICKS},
    [MATERIAL_COBBLESTONE] = {"cobblestone", 0x77746E, PATTERN_PEBBLES},
    [MATERIAL_PLANKS] = {"planks", 0xB08C58, PATTERN_PLANKS},
    [MATERIAL_DARK_PLANKS] = {"dark_planks", 0x604428, PATTERN_PLANKS},
    [MATERIAL_MARBLE] = {"marble", 0xE2DFD8, PATTERN_CRYSTAL},
    [MATERIAL_ROOF_TILE] = {"roof_tile", 0x8E4030, PATTERN_TILES},
    [MATERIAL_SLATE] = {"slate", 0x4A5460, PATTERN_TILES},
    [MATERIAL_COPPER] = {"copper", 0x56A08C, PATTERN_TILES},
    [MATERIAL_GOLD] = {"gold", 0xE0B440, PATTERN_CRYSTAL},
    [MATERIAL_THATCH] = {"thatch", 0xBFA45C, PATTERN_STRATA},

    [MATERIAL_FIRST_COLOUR] = {"black", 0x141414, PATTERN_PLAIN},
    {"grey_1", 0x343434, PATTERN_PLAIN},
    {"grey_2", 0x545454, PATTERN_PLAIN},
    {"grey_3", 0x747474, PATTERN_PLAIN},
    {"grey_4", 0x949494, PATTERN_PLAIN},
    {"grey_5", 0xB4B4B4, PATTERN_PLAIN},
    {"grey_6", 0xD4D4D4, PATTERN_PLAIN},
    {"white", 0xF6F6F6, PATTERN_PLAIN},
    {"red_1", 0x5C0E0E, PATTERN_PLAIN},
    {"red_2", 0xA31414, PATTERN_PLAIN},
    {"red_3", 0xED2121, PATTERN_PLAIN},
    {"red_4", 0xF78F8F, PATTERN_PLAIN},
    {"orange_1", 0x5C300E, PATTERN_PLAIN},
    {"orange_2", 0xA35214, PATTERN_PLAIN},
    {"orange_3", 0xED7A21, PATTERN_PLAIN},
    {"orange_4", 0xF7BC8F, PATTERN_PLAIN},
    {"brown_1", 0x4B3928, PATTERN_PLAIN},
    {"brown_2", 0x866345, PATTERN_PLAIN},
    {"brown_3", 0xC29166, PATTERN_PLAIN},
    {"brown_4", 0xCBB29C, PATTERN_PLAIN},
    {"yellow_1", 0x5C510E, PATTERN_PLAIN},
    {"yellow_2", 0xA39014, PATTERN_PLAIN},
    {"yellow_3", 0xEDD221, PATTERN_PLAIN},
    {"yellow_4", 0xF7E98F, PATTERN_PLAIN},
    {"lime_1", 0x3B5C0E, PATTERN_PLAIN},
    {"lime_2", 0x67A314, PATTERN_PLAIN},
    {"lime_3", 0x98ED21, PATTERN_PLAIN},
    {"lime_4", 0xCCF78F, PATTERN_PLAIN},
    {"green_1", 0x0E5C14, PATTERN_PLAIN},
    {"green_2", 0x14A320, PATTERN_PLAIN},
    {"green_3", 0x21ED32, PATTERN_PLAIN},
    {"green_4", 0x8FF798, PATTERN_PLAIN},
    {"olive_1", 0x414B2B, PATTERN_PLAIN},
    {"olive_2", 0x72864B, PATTERN_PLAIN},
    {"olive_3", 0xA7C26F, PATTERN_PLAIN},
    {"olive_4", 0xBDCBA0, PATTERN_PLAIN},
    {"teal_1", 0x0E5C48, PATTERN_PLAIN},
    {"teal_2", 0x14A37F, PATTERN_PLAIN},
    {"teal_3", 0x21EDBA, PATTERN_PLAIN},
    {"teal_4", 0x8FF7DD, PATTERN_PLAIN},
    {"cyan_1", 0x0E515C, PATTERN_PLAIN},
    {"cyan_2", 0x1490A3, PATTERN_PLAIN},
    {"cyan_3", 0x21D2ED, PATTERN_PLAIN},
    {"cyan_4", 0x8FE9F7, PATTERN_PLAIN},
    {"azure_1", 0x0E355C, PATTERN_PLAIN},
    {"azure_2", 0x145BA3, PATTERN_PLAIN},
    {"azure_3", 0x2187ED, PATTERN_PLAIN},
    {"azure_4", 0x8FC3F7, PATTERN_PLAIN},
    {"blue_1", 0x0E165C, PATTERN_PLAIN},
    {"blue_2", 0x1422A3, PATTERN_PLAIN},
    {"blue_3", 0x2136ED, PATTERN_PLAIN},
    {"blue_4", 0x8F9AF7, PATTERN_PLAIN},
    {"violet_1", 0x350E5C, PATTERN_PLAIN},
    {"violet_2", 0x5B14A3, PATTERN_PLAIN},
    {"violet_3", 0x8721ED, PATTERN_PLAIN},
    {"violet_4", 0xC38FF7, PATTERN_PLAIN},
    {"magenta_1", 0x5C0E55, PATTERN_PLAIN},
    {"magenta_2", 0xA31497, PATTERN_PLAIN},
    {"magenta_3", 0xED21DC, PATTERN_PLAIN},
    {"magenta_4", 0xF78FEF, PATTERN_PLAIN},
    {"pink_1", 0x5C1D34, PATTERN_PLAIN},
    {"pink_2", 0xA3305A, PATTERN_PLAIN},
    {"pink_3", 0xED4A86, PATTERN_PLAIN},
    {"pink_4", 0xF7A4C3, PATTERN_PLAIN},
};

const MaterialInfo *material_info(Material material)
{
    static const MaterialInfo unknown = {"unknown", 0x808080, PATTERN_PLAIN};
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
