// Minecraft's blocks before 1.13, which were an id and four bits of data.
#include "server/formats/blocks/rules.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;     // or what follows each variant's
    const char *variants; // with spaces between, by data value
    uint8_t mask;         // the bits of the data that choose one; the rest turn or flip the block
} NumberedBlock;

#define DYES                                                                                   \
    "white orange magenta light_blue yellow lime pink gray light_gray cyan purple blue brown " \
    "green red black"
#define TREES "oak spruce birch jungle acacia dark_oak"
#define STONE_SLABS \
    "smooth_stone sandstone petrified_oak cobblestone brick stone_brick nether_brick quartz"

enum {
    FIRST_SHULKER_BOX = 219, // then one for each dye
    FIRST_GLAZED_TERRACOTTA = 235,
    DYE_COUNT = 16,
};

static const NumberedBlock with_variants[256] = {
    [1] = {"", "stone granite polished_granite diorite polished_diorite andesite polished_andesite",
           7},
    [3] = {"", "dirt coarse_dirt podzol", 3},
    [5] = {"_planks", TREES, 7},
    [6] = {"_sapling", TREES, 7},
    [12] = {"", "sand red_sand", 1},
    [17] = {"_log", TREES, 3},
    [18] = {"_leaves", TREES, 3},
    [19] = {"", "sponge wet_sponge", 1},
    [24] = {"", "sandstone chiseled_sandstone cut_sandstone", 3},
    [31] = {"", "dead_bush short_grass fern", 3},
    [35] = {"_wool", DYES, 15},
    [38] = {"",
            "poppy blue_orchid allium azure_bluet red_tulip orange_tulip white_tulip pink_tulip "
            "oxeye_daisy",
            15},
    [43] = {"_slab", STONE_SLABS, 7},
    [44] = {"_slab", STONE_SLABS, 7},
    [95] = {"_stained_glass", DYES, 15},
    [97] = {"",
            "infested_stone infested_cobblestone infested_stone_bricks infested_mossy_stone_bricks "
            "infested_cracked_stone_bricks infested_chiseled_stone_bricks",
            7},
    [98] = {"_bricks", "stone mossy_stone cracked_stone chiseled_stone", 3},
    [125] = {"_slab", TREES, 7},
    [126] = {"_slab", TREES, 7},
    [139] = {"_wall", "cobblestone mossy_cobblestone", 1},
    [155] = {"", "quartz_block chiseled_quartz_block quartz_pillar quartz_pillar quartz_pillar", 7},
    [159] = {"_terracotta", DYES, 15},
    [160] = {"_stained_glass_pane", DYES, 15},
    [161] = {"_leaves", "acacia dark_oak", 1},
    [162] = {"_log", "acacia dark_oak", 1},
    [168] = {"", "prismarine prismarine_bricks dark_prismarine", 3},
    [171] = {"_carpet", DYES, 15},
    [175] = {"", "sunflower lilac tall_grass large_fern rose_bush peony", 7},
    [179] = {"_sandstone", "red chiseled_red cut_red", 3},
    [251] = {"_concrete", DYES, 15},
    [252] = {"_concrete_powder", DYES, 15},
};

// clang-format off
static const char *const plain[256] = {
    [0] = "air", [2] = "grass_block", [4] = "cobblestone",
    [7] = "bedrock", "water", "water", "lava", "lava",
    [13] = "gravel", "gold_ore", "iron_ore", "coal_ore",
    [20] = "glass", "lapis_ore", "lapis_block", "dispenser",
    [25] = "note_block", "red_bed", "powered_rail", "detector_rail", "sticky_piston", "cobweb",
    [32] = "dead_bush", "piston", "piston_head", [36] = "moving_piston", "dandelion",
    [39] = "brown_mushroom", "red_mushroom", "gold_block", "iron_block",
    [45] = "bricks", "tnt", "bookshelf", "mossy_cobblestone", "obsidian",
    [50] = "torch", "fire", "spawner", "oak_stairs", "chest",
    [55] = "redstone_wire", "diamond_ore", "diamond_block", "crafting_table", "wheat",
    [60] = "farmland", "furnace", "furnace", "oak_sign", "oak_door",
    [65] = "ladder", "rail", "cobblestone_stairs", "oak_wall_sign", "lever",
    [70] = "stone_pressure_plate", "iron_door", "oak_pressure_plate", "redstone_ore",
    [74] = "redstone_ore", "redstone_torch", "redstone_torch", "stone_button", "snow", "ice",
    [80] = "snow_block", "cactus", "clay", "sugar_cane", "jukebox",
    [85] = "oak_fence", "carved_pumpkin", "netherrack", "soul_sand", "glowstone",
    [90] = "nether_portal", "jack_o_lantern", "cake", "repeater", "repeater",
    [96] = "oak_trapdoor", [99] = "brown_mushroom_block",
    [100] = "red_mushroom_block", "iron_bars", "glass_pane", "melon", "pumpkin_stem",
    [105] = "melon_stem", "vine", "oak_fence_gate", "brick_stairs", "stone_brick_stairs",
    [110] = "mycelium", "lily_pad", "nether_bricks", "nether_brick_fence", "nether_brick_stairs",
    [115] = "nether_wart", "enchanting_table", "brewing_stand", "cauldron", "end_portal",
    [120] = "end_portal_frame", "end_stone", "dragon_egg", "redstone_lamp", "redstone_lamp",
    [127] = "cocoa", "sandstone_stairs", "emerald_ore",
    [130] = "ender_chest", "tripwire_hook", "tripwire", "emerald_block", "spruce_stairs",
    [135] = "birch_stairs", "jungle_stairs", "command_block", "beacon",
    [140] = "flower_pot", "carrots", "potatoes", "oak_button", "skeleton_skull",
    [145] = "anvil", "trapped_chest", "light_weighted_pressure_plate",
    [148] = "heavy_weighted_pressure_plate", "comparator",
    [150] = "comparator", "daylight_detector", "redstone_block", "nether_quartz_ore", "hopper",
    [156] = "quartz_stairs", "activator_rail", "dropper",
    [163] = "acacia_stairs", "dark_oak_stairs", "slime_block", "barrier", "iron_trapdoor",
    [169] = "sea_lantern", "hay_block", [172] = "terracotta", "coal_block", "packed_ice",
    [176] = "white_banner", "white_wall_banner", "daylight_detector",
    [180] = "red_sandstone_stairs", "red_sandstone_slab", "red_sandstone_slab",
    [183] = "spruce_fence_gate", "birch_fence_gate", "jungle_fence_gate", "dark_oak_fence_gate",
    [187] = "acacia_fence_gate", "spruce_fence", "birch_fence",
    [190] = "jungle_fence", "dark_oak_fence", "acacia_fence", "spruce_door", "birch_door",
    [195] = "jungle_door", "acacia_door", "dark_oak_door", "end_rod", "chorus_plant",
    [200] = "chorus_flower", "purpur_block", "purpur_pillar", "purpur_stairs", "purpur_slab",
    [205] = "purpur_slab", "end_stone_bricks", "beetroots", "dirt_path", "end_gateway",
    [210] = "repeating_command_block", "chain_command_block", "frosted_ice", "magma_block",
    [214] = "nether_wart_block", "red_nether_bricks", "bone_block", "structure_void", "observer",
    [255] = "structure_block",
};
// clang-format on

// A variant beyond the last is the first, as it was in the game.
static void name_variant(NumberedBlock block, int data, char name[BLOCK_NAME_SIZE])
{
    const char *word = block.variants;
    for (int skipped = 0; *word && skipped < (data & block.mask); skipped++) {
        word += strcspn(word, " ");
        word += *word == ' ';
    }
    word = *word ? word : block.variants;
    snprintf(name, BLOCK_NAME_SIZE, "%.*s%s", (int)strcspn(word, " "), word, block.name);
}

bool minecraft_name_of_number(int id, int data, char name[BLOCK_NAME_SIZE])
{
    if (id >= (int)COUNT_OF(plain))
        return false;
    if (plain[id])
        snprintf(name, BLOCK_NAME_SIZE, "%s", plain[id]);
    else if (with_variants[id].variants)
        name_variant(with_variants[id], data, name);
    else if (id >= FIRST_SHULKER_BOX && id < FIRST_SHULKER_BOX + DYE_COUNT)
        name_variant((NumberedBlock){"_shulker_box", DYES, 15}, id - FIRST_SHULKER_BOX, name);
    else if (id >= FIRST_GLAZED_TERRACOTTA && id < FIRST_GLAZED_TERRACOTTA + DYE_COUNT)
        name_variant((NumberedBlock){"_glazed_terracotta", DYES, 15}, id - FIRST_GLAZED_TERRACOTTA,
                     name);
    else
        return false;
    return true;
}
