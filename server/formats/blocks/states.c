// What our materials become in Minecraft. Leaves are persistent, or they would decay there.
#include "server/formats/blocks/rules.h"

// clang-format off
static const char *const states[MATERIAL_ID_COUNT] = {
    [MATERIAL_AIR] = "air",
    [MATERIAL_WATER] = "water",
    [MATERIAL_STONE] = "stone",
    [MATERIAL_DIRT] = "dirt",
    [MATERIAL_GRASS] = "grass_block",
    [MATERIAL_SAND] = "sand",
    [MATERIAL_GRAVEL] = "gravel",
    [MATERIAL_SNOW] = "snow_block",
    [MATERIAL_ICE] = "packed_ice",
    [MATERIAL_CLAY] = "clay",
    [MATERIAL_MUD] = "mud",
    [MATERIAL_SANDSTONE] = "sandstone",
    [MATERIAL_RED_SAND] = "red_sand",
    [MATERIAL_RED_ROCK] = "red_sandstone",
    [MATERIAL_GRANITE] = "andesite",
    [MATERIAL_BASALT] = "deepslate",
    [MATERIAL_LIMESTONE] = "diorite",
    [MATERIAL_DRY_GRASS] = "grass_block",
    [MATERIAL_LUSH_GRASS] = "grass_block",
    [MATERIAL_COLD_GRASS] = "grass_block",
    [MATERIAL_MOSS] = "moss_block",
    [MATERIAL_FOREST_FLOOR] = "podzol",
    [MATERIAL_OAK_LOG] = "oak_log",
    [MATERIAL_BIRCH_LOG] = "birch_log",
    [MATERIAL_PINE_LOG] = "spruce_log",
    [MATERIAL_OAK_LEAVES] = "oak_leaves[persistent=true]",
    [MATERIAL_BIRCH_LEAVES] = "birch_leaves[persistent=true]",
    [MATERIAL_PINE_LEAVES] = "spruce_leaves[persistent=true]",
    [MATERIAL_JUNGLE_LEAVES] = "jungle_leaves[persistent=true]",
    [MATERIAL_ACACIA_LEAVES] = "acacia_leaves[persistent=true]",
    [MATERIAL_AUTUMN_LEAVES] = "azalea_leaves[persistent=true]",
    [MATERIAL_CACTUS] = "melon",
    [MATERIAL_BRICK] = "bricks",
    [MATERIAL_STONE_BRICK] = "stone_bricks",
    [MATERIAL_MOSSY_BRICK] = "mossy_stone_bricks",
    [MATERIAL_COBBLESTONE] = "cobblestone",
    [MATERIAL_PLANKS] = "oak_planks",
    [MATERIAL_DARK_PLANKS] = "dark_oak_planks",
    [MATERIAL_MARBLE] = "calcite",
    [MATERIAL_ROOF_TILE] = "red_terracotta",
    [MATERIAL_SLATE] = "deepslate_tiles",
    [MATERIAL_COPPER] = "oxidized_cut_copper",
    [MATERIAL_GOLD] = "gold_block",
    [MATERIAL_THATCH] = "hay_block",
    [MATERIAL_BIRCH_PLANKS] = "birch_planks",
    [MATERIAL_PINE_PLANKS] = "spruce_planks",
    [MATERIAL_JUNGLE_PLANKS] = "jungle_planks",
    [MATERIAL_ACACIA_PLANKS] = "acacia_planks",
    [MATERIAL_CHERRY_PLANKS] = "cherry_planks",
    [MATERIAL_RED_PLANKS] = "mangrove_planks",
    [MATERIAL_PARQUET] = "stripped_oak_wood",
    [MATERIAL_BOOKSHELF] = "bookshelf",
    [MATERIAL_ANDESITE] = "andesite",
    [MATERIAL_DIORITE] = "diorite",
    [MATERIAL_PINK_GRANITE] = "granite",
    [MATERIAL_POLISHED_STONE] = "smooth_stone",
    [MATERIAL_POLISHED_BASALT] = "polished_deepslate",
    [MATERIAL_QUARTZ] = "quartz_block",
    [MATERIAL_MOSSY_COBBLESTONE] = "mossy_cobblestone",
    [MATERIAL_DARK_COBBLESTONE] = "cobbled_deepslate",
    [MATERIAL_OBSIDIAN] = "obsidian",
    [MATERIAL_AMETHYST] = "amethyst_block",
    [MATERIAL_JADE] = "prismarine",
    [MATERIAL_SANDSTONE_BRICK] = "cut_sandstone",
    [MATERIAL_BASALT_BRICK] = "deepslate_bricks",
    [MATERIAL_MUD_BRICK] = "mud_bricks",
    [MATERIAL_DARK_BRICK] = "nether_bricks",
    [MATERIAL_WHITE_TILE] = "quartz_bricks",
    [MATERIAL_BLUE_TILE] = "lapis_block",
    [MATERIAL_GREEN_TILE] = "dark_prismarine",
    [MATERIAL_CLAY_TILE] = "cut_red_sandstone",
    [MATERIAL_CHEQUER_TILE] = "polished_andesite",
    [MATERIAL_IRON] = "iron_block",
    [MATERIAL_STEEL] = "netherite_block",
    [MATERIAL_BRONZE] = "waxed_copper_block",
    [MATERIAL_RUST] = "raw_copper_block",
    [MATERIAL_TIN_ROOF] = "smooth_stone",
    [MATERIAL_PLASTER] = "smooth_quartz",
    [MATERIAL_OCHRE_PLASTER] = "yellow_terracotta",
    [MATERIAL_ROSE_PLASTER] = "white_terracotta",
    [MATERIAL_BLUE_PLASTER] = "light_blue_terracotta",
    [MATERIAL_TERRACOTTA] = "terracotta",
    [MATERIAL_CONCRETE] = "light_gray_concrete",
    [MATERIAL_ASPHALT] = "gray_concrete",
    [MATERIAL_CLOTH] = "white_wool",

    [MATERIAL_FIRST_COLOUR] =
    "black_concrete", "gray_concrete", "gray_wool", "cyan_terracotta", // grey
    "light_gray_concrete", "light_gray_wool", "white_concrete", "white_wool", // grey
    "red_nether_bricks", "red_concrete", "red_wool", "pink_wool", // red
    "brown_terracotta", "orange_terracotta", "orange_wool", "white_terracotta", // orange
    "brown_terracotta", "brown_wool", "stripped_jungle_wood", "white_terracotta", // brown
    "green_terracotta", "yellow_terracotta", "yellow_wool", "end_stone", // yellow
    "green_concrete", "lime_concrete", "lime_wool", "lime_wool", // lime
    "green_wool", "lime_concrete", "emerald_block", "emerald_block", // green
    "green_terracotta", "lime_terracotta", "lime_terracotta", "end_stone", // olive
    "dark_prismarine", "warped_wart_block", "diamond_block", "diamond_block", // teal
    "dark_prismarine", "cyan_wool", "light_blue_wool", "diamond_block", // cyan
    "blue_concrete", "lapis_block", "light_blue_concrete", "light_blue_wool", // azure
    "blue_concrete", "blue_wool", "blue_wool", "light_blue_terracotta", // blue
    "blue_terracotta", "purple_concrete", "purple_wool", "purpur_block", // violet
    "purple_terracotta", "magenta_concrete", "magenta_wool", "pink_wool", // magenta
    "crimson_planks", "pink_terracotta", "pink_concrete", "pink_wool", // pink

    [MATERIAL_GLASS] = "glass",
    [MATERIAL_GLASS_WHITE] = "white_stained_glass",
    [MATERIAL_GLASS_GREY] = "gray_stained_glass",
    [MATERIAL_GLASS_BROWN] = "brown_stained_glass",
    [MATERIAL_GLASS_RED] = "red_stained_glass",
    [MATERIAL_GLASS_ORANGE] = "orange_stained_glass",
    [MATERIAL_GLASS_YELLOW] = "yellow_stained_glass",
    [MATERIAL_GLASS_GREEN] = "lime_stained_glass",
    [MATERIAL_GLASS_CYAN] = "cyan_stained_glass",
    [MATERIAL_GLASS_BLUE] = "blue_stained_glass",
    [MATERIAL_GLASS_VIOLET] = "purple_stained_glass",
    [MATERIAL_GLASS_PINK] = "pink_stained_glass",
    [MATERIAL_LAMP] = "glowstone",
    [MATERIAL_LAMP_WHITE] = "sea_lantern",
    [MATERIAL_LAMP_RED] = "shroomlight",
    [MATERIAL_LAMP_ORANGE] = "shroomlight",
    [MATERIAL_LAMP_YELLOW] = "ochre_froglight",
    [MATERIAL_LAMP_GREEN] = "verdant_froglight",
    [MATERIAL_LAMP_CYAN] = "sea_lantern",
    [MATERIAL_LAMP_BLUE] = "sea_lantern",
    [MATERIAL_LAMP_VIOLET] = "pearlescent_froglight",
    [MATERIAL_LAMP_PINK] = "pearlescent_froglight",
    [MATERIAL_LAVA] = "lava",
};
// clang-format on

const char *minecraft_state_of_material(Material material)
{
    return states[material] ? states[material] : states[MATERIAL_STONE];
}
