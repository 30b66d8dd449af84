#include "common/paths.h"
#include "server/formats/blocks/census.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <string.h>

static BlockTable table;
static BlockCensus census = {.table = &table};
static Error error;

static Bytes text_bytes(const char *text)
{
    return (Bytes){(const uint8_t *)text, strlen(text)};
}

static const char *name_of(const BlockKind *kind)
{
    return material_info(kind->material)->name;
}

static BlockKind *state(const char *text)
{
    return census_find_state(&census, text_bytes(text));
}

static bool load(const char *text)
{
    ck_assert(file_write("blocks.txt", text_bytes(text), 0600, &error));
    block_table_free(&table);
    return block_table_load(&table, "blocks.txt", &error);
}

TEST(blocks_become_materials_of_their_kind_and_colour)
{
    static const char *const cases[][2] = {
        {"minecraft:blue_stained_glass_pane[east=true]", "glass_blue"},
        {"minecraft:sea_lantern", "lamp_white"},
        {"minecraft:spruce_stairs[facing=west]", "pine_planks"},
        {"minecraft:mossy_stone_brick_slab", "mossy_brick"},
        {"minecraft:waxed_oxidized_cut_copper_stairs", "copper"},
        {"minecraft:red_nether_bricks", "red_1"},
        {"minecraft:light_blue_concrete_powder", "azure_3"},
        {"BRICKS", "brick"},
        {"minecraft:oak_wall_sign", "air"},
        {"minecraft:ladder[waterlogged=true]", "water"},
        {"minecraft:oak_slab[waterlogged=true]", "planks"},
        {"minecraft:grass_block[snowy=true]", "snow"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_str_eq(name_of(state(cases[i][0])), cases[i][1]);
        ck_assert_msg(state(cases[i][0])->known, "%s", cases[i][0]);
    }
    ck_assert_str_eq(name_of(census_find_number(&census, 35, 14)), "red_2");
    ck_assert_str_eq(name_of(census_find_number(&census, 17, 2 | 8)), "birch_log");
    ck_assert_str_eq(name_of(census_find_number(&census, 44, 4 | 8)), "brick");
    ck_assert_str_eq(name_of(census_find_luanti(&census, text_bytes("wool:blue"))), "blue_2");
    ck_assert_str_eq(name_of(census_find_luanti(&census, text_bytes("stairs:stair_inner_cobble"))),
                     "cobblestone");
}

TEST(every_rule_names_a_material)
{
    const BlockRule *lists[] = {minecraft_rules, luanti_rules, guessing_rules};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const BlockRule *rule = lists[i]; rule->material; rule++)
            REQUIRE(material_from_name(rule->material, &(Material){0}), "%s", rule->material);
    }
}

TEST(every_numbered_block_is_known)
{
    for (int id = 1; id < 256; id++) {
        for (int data = 0; data < 16; data++)
            REQUIRE(census_find_number(&census, id, data)->known == (id != 253 && id != 254),
                    "%d:%d", id, data);
    }
}

TEST(every_material_is_written_as_a_known_block_of_its_kind)
{
    for (int id = MATERIAL_WATER; id < MATERIAL_ID_COUNT; id++) {
        Material ours = (Material)id;
        if (!material_exists(ours))
            continue;
        const BlockKind *kind = state(minecraft_state_of_material(ours));
        REQUIRE(kind->known && kind->material != MATERIAL_AIR &&
                    (kind->material != MATERIAL_STONE || ours == MATERIAL_STONE) &&
                    material_is_glass(kind->material) == material_is_glass(ours) &&
                    material_is_lamp(kind->material) == material_is_lamp(ours),
                "%s is written as %s", material_info(ours)->name, kind->name);
    }
}

TEST(the_report_counts_what_was_left_out_and_names_what_was_not_known)
{
    char report[256];
    state("minecraft:stone")->count = 9;
    state("minecraft:cave_air")->count = 9;
    census_describe(&census, report, sizeof report);
    ck_assert_str_eq(report, "");
    state("minecraft:poppy")->count = 2;
    state("gears:cog\n")->count = 5;
    state("trees:fir_leaves")->count = 1;
    census_find_number(&census, 700, 3)->count = 1;
    census_describe(&census, report, sizeof report);
    ck_assert_str_eq(report,
                     "left out 8 blocks: gears:cog? (5), poppy (2), 700:3 (1); did not know "
                     "7 blocks: gears:cog? (5), 700:3 (1), trees:fir_leaves (1)");
    ck_assert_str_eq(name_of(state("trees:fir_leaves")), "oak_leaves");
}

TEST(an_operators_file_overrides_the_table)
{
    ck_assert_msg(load("\xEF\xBB\xBF# ours\r\nMinecraft:Oak_Fence = GOLD # why\r\n\r\n"
                       "oak_* = marble\r\n\"gears:cog\",\"steel\"\r\ntorch\tair\r\n"
                       "35:14 = brick\r\n35 = cloth\r\n700 = rust"),
                  "%s", error.message);
    ck_assert_str_eq(name_of(state("minecraft:oak_fence[east=true]")), "gold");
    ck_assert_str_eq(name_of(state("minecraft:oak_door")), "marble");
    ck_assert_str_eq(name_of(state("minecraft:torch")), "air");
    ck_assert_str_eq(name_of(state("minecraft:stone")), "stone");
    ck_assert(state("gears:cog")->known && state("gears:cog")->material == MATERIAL_STEEL);
    ck_assert_str_eq(name_of(census_find_number(&census, 85, 0)), "gold");
    ck_assert_str_eq(name_of(census_find_number(&census, 35, 14)), "brick");
    ck_assert_str_eq(name_of(census_find_number(&census, 35, 1)), "cloth");
    ck_assert(census_find_number(&census, 700, 3)->known);
}

TEST(a_faulty_file_is_refused_by_its_line)
{
    ck_assert(!load("stone = gold\ndirt = marbel\n"));
    ASSERT_CONTAINS(error.message,
                    "blocks.txt:2: there is no material called 'marbel'; the nearest is 'marble'");
    ck_assert(!load("stone\n"));
    ASSERT_CONTAINS(error.message, "BLOCK = MATERIAL");
    ck_assert(!load("oak_log[axis=y] = gold\n"));
    ASSERT_CONTAINS(error.message, "brackets");
}

TEST(a_census_is_bounded)
{
    for (int id = 256; id <= CENSUS_MAX_ID; id++) {
        for (int data = 0; data < 16; data++)
            census_find_number(&census, id, data)->count++;
    }
    ck_assert_uint_eq(census.kinds.count, CENSUS_MAX_KINDS + 1);
}
