#include "server/formats/blocks/rules.h"

const BlockRule minecraft_rules[] = {
    // Lights come first, since some are named like the small things below.
    {"lamp_red", "redstone_torch redstone_wall_torch"},
    {"lamp_cyan", "soul_torch soul_wall_torch soul_lantern soul_campfire conduit"},
    {"lamp_green", "copper_torch copper_wall_torch *copper_lantern verdant_froglight"},
    {"lamp_white", "sea_lantern end_rod beacon"},
    {"lamp_orange", "jack_o_lantern shroomlight campfire"},
    {"lamp_pink", "pearlescent_froglight"},
    {"lamp", "torch wall_torch lantern glowstone redstone_lamp ochre_froglight *copper_bulb"},
    {"lava", "lava flowing_lava"},
    {"water", "water flowing_water bubble_column kelp kelp_plant seagrass tall_seagrass"},

    // What is much smaller than a block, is walked through, or cannot be seen.
    {"air", "*_door *_trapdoor *_fence_gate *_button *_pressure_plate sign *_sign *_banner *_bed "
            "*_carpet *_head *_skull *_shelf *_bars chain *_chain *rail ladder scaffolding lever "
            "tripwire tripwire_hook redstone_wire repeater comparator daylight_detector *candle "
            "*cake flower_pot potted_* brewing_stand bell *lightning_rod *_golem_statue heavy_core "
            "*_egg dried_ghast frogspawn cobweb fire soul_fire snow nether_portal end_portal "
            "end_gateway barrier light structure_void moving_piston"},
    {"air", "grass short_grass tall_grass *_dry_grass fern large_fern bush *_bush *_sapling "
            "mangrove_propagule dandelion poppy blue_orchid allium azure_bluet *_tulip oxeye_daisy "
            "cornflower wither_rose lily_of_the_valley sunflower lilac peony torchflower *_crop "
            "pitcher_plant pink_petals wildflowers leaf_litter *_eyeblossom cactus_flower "
            "spore_blossom brown_mushroom red_mushroom *_fungus crimson_roots warped_roots "
            "hanging_roots nether_sprouts nether_wart wheat carrots potatoes beetroots cocoa "
            "*melon_stem *pumpkin_stem sugar_cane bamboo lily_pad vine *_vines *_vines_plant "
            "*_dripleaf big_dripleaf_stem glow_lichen pale_hanging_moss sculk_vein *sculk_sensor "
            "resin_clump *_coral *_coral_fan *_coral_wall_fan sea_pickle amethyst_cluster "
            "*_amethyst_bud pointed_dripstone"},

    {"glass", "glass"},
    {"glass_white", "white_stained_glass light_gray_stained_glass"},
    {"glass_grey", "gray_stained_glass black_stained_glass tinted_glass"},
    {"glass_brown", "brown_stained_glass"},
    {"glass_red", "red_stained_glass"},
    {"glass_orange", "orange_stained_glass honey_block"},
    {"glass_yellow", "yellow_stained_glass"},
    {"glass_green", "green_stained_glass lime_stained_glass slime_block"},
    {"glass_cyan", "cyan_stained_glass light_blue_stained_glass"},
    {"glass_blue", "blue_stained_glass"},
    {"glass_violet", "purple_stained_glass magenta_stained_glass"},
    {"glass_pink", "pink_stained_glass"},

    // A dye stands for its wool, concrete, concrete powder and shulker box.
    {"white", "white"},
    {"grey_4", "light_gray"},
    {"grey_1", "gray"},
    {"black", "black coal_block sculk sculk_catalyst sculk_shrieker"},
    {"brown_2", "brown brown_mushroom_block"},
    {"red_2", "red redstone_block tnt red_mushroom_block fire_coral_block red_glazed_terracotta"},
    {"orange_3", "orange pumpkin carved_pumpkin honeycomb_block resin_block *resin_brick"},
    {"yellow_3", "yellow *sponge horn_coral_block yellow_glazed_terracotta"},
    {"lime_2", "lime melon lime_glazed_terracotta"},
    {"lime_1", "green"},
    {"cyan_2", "cyan cyan_glazed_terracotta"},
    {"azure_3", "light_blue light_blue_glazed_terracotta"},
    {"blue_2", "blue"},
    {"violet_2", "purple purple_glazed_terracotta"},
    {"magenta_2", "magenta bubble_coral_block magenta_glazed_terracotta"},
    {"pink_4", "pink cherry_leaves pink_glazed_terracotta"},

    {"terracotta", "terracotta decorated_pot"},
    {"rose_plaster", "white_terracotta"},
    {"mud_brick", "*mud_brick"},
    {"brown_2", "light_gray_terracotta brown_glazed_terracotta"},
    {"brown_1", "gray_terracotta brown_terracotta"},
    {"black", "black_terracotta black_glazed_terracotta"},
    {"red_rock", "red_terracotta *red_sandstone"},
    {"orange_2", "orange_terracotta"},
    {"ochre_plaster", "yellow_terracotta bee_nest"},
    {"olive_2", "lime_terracotta"},
    {"olive_1", "green_terracotta dried_kelp_block"},
    {"grey_2", "cyan_terracotta gray_glazed_terracotta"},
    {"blue_plaster", "light_blue_terracotta"},
    {"slate", "blue_terracotta *deepslate_tile"},
    {"pink_1", "purple_terracotta"},
    {"pink_2", "magenta_terracotta pink_terracotta"},
    {"white_tile", "white_glazed_terracotta light_gray_glazed_terracotta"},
    {"blue_tile", "blue_glazed_terracotta lapis_block tube_coral_block"},
    {"green_tile", "green_glazed_terracotta dark_prismarine"},
    {"clay_tile", "orange_glazed_terracotta"},

    {"grass", "grass_block"},
    {"dirt", "dirt coarse_dirt rooted_dirt farmland packed_mud"},
    {"dry_grass", "dirt_path grass_path"},
    {"forest_floor", "podzol"},
    {"lush_grass", "moss_block"},
    {"moss", "pale_moss_block"},
    {"clay", "clay mycelium"},
    {"mud", "mud muddy_mangrove_roots soul_sand soul_soil"},
    {"sand", "sand suspicious_sand"},
    {"red_sand", "red_sand"},
    {"gravel", "gravel suspicious_gravel dead_*_coral_block"},
    {"snow", "snow_block powder_snow"},
    {"ice", "ice packed_ice blue_ice frosted_ice"},

    {"birch_log", "birch_log birch_wood"},
    {"pine_log", "spruce_log spruce_wood dark_oak_log dark_oak_wood cherry_log cherry_wood"},
    {"oak_log", "oak_log oak_wood jungle_log jungle_wood acacia_log acacia_wood mangrove_log "
                "mangrove_wood mangrove_roots pale_oak_log pale_oak_wood creaking_heart"},
    {"oak_leaves", "oak_leaves dark_oak_leaves"},
    {"birch_leaves", "birch_leaves *azalea *azalea_leaves pale_oak_leaves"},
    {"pine_leaves", "spruce_leaves"},
    {"jungle_leaves", "jungle_leaves mangrove_leaves"},
    {"acacia_leaves", "acacia_leaves"},
    {"cactus", "cactus bamboo_block"},

    // A tree's name alone is what remains of its planks, stairs, slabs and fences.
    {"planks", "oak petrified_oak stripped_oak_* chest trapped_chest lectern loom beehive"},
    {"pine_planks", "spruce stripped_spruce_* barrel composter"},
    {"birch_planks", "birch stripped_birch_* fletching_table"},
    {"jungle_planks", "jungle stripped_jungle_*"},
    {"acacia_planks", "acacia stripped_acacia_*"},
    {"dark_planks", "dark_oak stripped_dark_oak_* note_block jukebox cartography_table"},
    {"cherry_planks", "cherry stripped_cherry_*"},
    {"red_planks", "mangrove stripped_mangrove_* crimson *crimson_stem *crimson_hyphae"},
    {"plaster", "pale_oak stripped_pale_oak_* mushroom_stem bone_block target"},
    {"teal_1", "warped *warped_stem *warped_hyphae warped_nylium"},
    {"thatch", "hay_block bamboo_planks bamboo_mosaic bamboo_stairs bamboo_slab bamboo_fence "
               "stripped_bamboo_block"},
    {"parquet", "crafting_table"},
    {"bookshelf", "*bookshelf"},

    {"red_1", "netherrack nether_*_ore crimson_nylium nether_wart_block red_nether_brick"},
    {"basalt", "deepslate deepslate_*_ore reinforced_deepslate basalt smooth_basalt bedrock"},
    {"stone", "stone *_ore tuff"},
    {"mossy_brick", "mossy_stone_brick"},
    {"stone_brick",
     "stone_brick cracked_stone_brick chiseled_stone_brick *tuff_brick chiseled_tuff"},
    {"cobblestone", "cobblestone furnace smoker dispenser dropper piston sticky_piston observer"},
    {"mossy_cobblestone", "mossy_cobblestone"},
    {"dark_cobblestone", "cobbled_deepslate blackstone gilded_blackstone"},
    {"basalt_brick", "*deepslate_brick chiseled_deepslate *polished_blackstone_brick"},
    {"polished_basalt", "polished_basalt polished_deepslate *polished_blackstone smithing_table"},
    {"polished_stone", "smooth_stone polished_andesite polished_tuff lodestone stonecutter "
                       "grindstone"},
    {"andesite", "andesite"},
    {"diorite", "diorite polished_diorite"},
    {"pink_granite", "granite polished_granite dripstone_block"},
    {"marble", "calcite"},
    {"quartz", "quartz smooth_quartz *quartz_block quartz_pillar quartz_brick"},
    {"sandstone", "sandstone smooth_sandstone end_stone"},
    {"sandstone_brick", "cut_sandstone chiseled_sandstone end_stone_brick end_portal_frame"},
    {"brick", "brick"},
    {"dark_brick", "*nether_brick magma_block ancient_debris"},
    {"obsidian", "*obsidian respawn_anchor ender_chest enchanting_table"},
    {"amethyst", "amethyst_block budding_amethyst purpur purpur_block purpur_pillar shulker_box "
                 "chorus_plant chorus_flower"},
    {"jade", "prismarine prismarine_brick"},
    {"teal_2", "warped_wart_block"},
    {"pink_3", "brain_coral_block"},
    {"green_2", "emerald_block"},
    {"teal_4", "diamond_block"},

    {"gold", "gold_block raw_gold_block"},
    {"iron", "iron_block raw_iron_block"},
    {"steel", "*anvil *cauldron hopper blast_furnace crafter netherite_block *spawner vault "
              "*command_block structure_block jigsaw test_block test_instance_block"},
    {"copper", "oxidized_*copper* weathered_*copper*"},
    {"bronze", "exposed_*copper* copper_block raw_copper_block cut_copper chiseled_copper "
               "copper_grate copper_chest"},
    {0},
};

// Minetest Game's nodes. What these do not match is tried as Minecraft's, which many games follow.
const BlockRule luanti_rules[] = {
    {"lamp", "torch torch_* meselamp mese_post_light* firefly_bottle"},
    {"water", "*water_source *water_flowing"},
    {"lava", "lava_source lava_flowing"},
    {"air",
     "*sapling *seedling apple apple_mark grass_? dry_grass_? marram_grass_? fern_? "
     "junglegrass dry_shrub papyrus ladder_* sign_wall_* door_* trapdoor* gate_* hidden* "
     "bar bar_flat *rail *bed_top *bed_bottom *_flame firefly butterfly_* gunpowder* "
     "drinking_glass *_bottle wheat_? cotton_* seed_* mushroom_* waterlily* rose tulip* "
     "dandelion_* geranium viola chrysanthemum_green snow coral_green coral_pink coral_cyan"},
    {"glass", "glass pane pane_flat"},
    {"glass_grey", "obsidian_glass obsidian_pane*"},
    {"grass", "dirt_with_grass*"},
    {"dry_grass", "*dirt_with_dry_grass"},
    {"forest_floor", "dirt_with_*_litter"},
    {"snow", "dirt_with_snow snowblock cloud"},
    {"moss", "permafrost_with_moss"},
    {"mud", "permafrost*"},
    {"dirt", "dry_dirt *soil *soil_wet"},
    {"sand", "silver_sand sand_with_kelp"},
    {"red_sand", "desert_sand"},
    {"ice", "cave_ice"},
    {"stone", "stone_with_*"},
    {"polished_stone", "stone_block"},
    {"stone_brick", "stonebrick"},
    {"cobblestone", "cobble furnace_active"},
    {"mossy_cobblestone", "mossycobble"},
    {"brick", "desert_stonebrick"},
    {"red_rock", "desert_stone desert_stone_block desert_cobble desertcobble"},
    {"limestone", "silver_sandstone* coral_skeleton bones"},
    {"sandstone", "desert_sandstone"},
    {"sandstone_brick", "sandstonebrick *sandstone_block desert_sandstone_brick"},
    {"obsidian", "obsidianbrick obsidian_block"},
    {"oak_log", "tree jungletree acacia_tree *bush_stem"},
    {"pine_log", "pine_tree"},
    {"birch_log", "aspen_tree"},
    {"acacia_leaves", "acacia_bush_leaves"},
    {"oak_leaves", "leaves *bush_leaves*"},
    {"jungle_leaves", "jungleleaves"},
    {"pine_leaves", "pine_needles pine_bush_needles"},
    {"birch_leaves", "aspen_leaves"},
    {"planks", "wood chest_*"},
    {"dark_planks", "junglewood"},
    {"acacia_planks", "acacia_wood"},
    {"birch_planks", "aspen_wood pine_wood"},
    {"bookshelf", "shelf"},
    {"thatch", "straw"},
    {"iron", "steelblock tinblock"},
    {"bronze", "copperblock bronzeblock"},
    {"gold", "goldblock mese"},
    {"teal_4", "diamondblock"},
    {"black", "coalblock"},
    {"grey_4", "grey"},
    {"grey_1", "dark_grey"},
    {"green_2", "green"},
    {"green_1", "dark_green"},
    {"violet_2", "violet"},
    {"brown_2", "coral_brown"},
    {"orange_3", "coral_orange"},
    {0},
};

const BlockRule guessing_rules[] = {
    {"glass", "*glass*"},        {"lamp", "*lamp *lamp_* *lantern *torch"},
    {"oak_leaves", "*leaves*"},  {"oak_log", "*_log *tree *trunk"},
    {"planks", "*plank* *wood"}, {"cobblestone", "*cobble*"},
    {"stone_brick", "*brick"},   {"sandstone", "*sandstone*"},
    {"stone", "*stone *rock"},   {"marble", "*marble*"},
    {"sand", "*sand"},           {"grass", "*grass_block *with_grass"},
    {"dirt", "*dirt"},           {0},
};
