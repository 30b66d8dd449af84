#include "common/material.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>

TEST(the_added_materials_keep_their_ids)
{
    FILE *file = fopen(TEST_SOURCE_DIR "/tests/fixtures/materials-2.txt", "r");
    ck_assert_ptr_nonnull(file);
    char word[32];
    int id = 0, checked = 0;
    while (fscanf(file, "%31s", word) == 1) {
        if (word[strlen(word) - 1] == ':') {
            id = (int)strtol(word, NULL, 10);
        } else if (strcmp(word, "materials") != 0) {
            ck_assert_str_eq(material_info((Material)id++)->name, word);
            checked++;
        }
    }
    fclose(file);
    ck_assert_int_eq(checked, 64);
}

TEST(the_predicates_agree_with_the_table)
{
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        Material material = (Material)id;
        const MaterialInfo *info = material_info(material);
        ck_assert(material_is_glass(material) == (info->group == MATERIAL_GROUP_GLASS));
        ck_assert(material_is_lamp(material) == (info->power > 0));
        ck_assert(material_is_leaves(material) == (info->pattern == PATTERN_LEAVES));
        ck_assert((info->light != 0) ==
                  (material_is_lamp(material) || material_is_glass(material)));
        // The codec looks at plants, so one more would change what a released client decodes.
        ck_assert(!material_is_plant(material) || material <= MATERIAL_CACTUS);
    }
}

TEST(no_two_materials_share_a_name_or_a_colour)
{
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        const MaterialInfo *info = material_info((Material)id);
        for (int other = 0; other < id && material_exists((Material)id); other++) {
            ck_assert_str_ne(material_info((Material)other)->name, info->name);
            ck_assert_uint_ne(material_info((Material)other)->colour, info->colour);
        }
    }
}
