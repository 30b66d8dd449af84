#include "client/game/picker.h"
#include "client/ui/icon.h"
#include "tests/support/test.h"

static Material found[MATERIAL_ID_COUNT];

static int search(Picker *picker, const char *text)
{
    picker_edit_search(picker, &(UiEvent){.type = UI_TYPE, .text = text});
    return picker_list(picker, found);
}

TEST(every_material_is_in_one_group_and_comes_first_when_named)
{
    int listed[MATERIAL_ID_COUNT] = {0};
    for (int page = 1; page < PICKER_PAGES; page++)
        for (int i = picker_list(&(Picker){.page = page}, found); i-- > 0;)
            listed[found[i]]++;
    for (int id = MATERIAL_WATER; id < MATERIAL_ID_COUNT; id++) {
        ck_assert_int_eq(listed[id], material_exists((Material)id));
        if (listed[id])
            ck_assert(search(&(Picker){0}, material_info((Material)id)->name) && found[0] == id);
    }
}

TEST(a_search_takes_words_in_any_order_and_leaves_the_open_group)
{
    Picker picker = {.page = 1 + MATERIAL_GROUP_WOOD};
    ck_assert_int_eq(search(&picker, "RED gla"), 1);
    ck_assert_int_eq(found[0], MATERIAL_GLASS_RED);
    ck_assert_int_eq(search(&picker, "x"), 0);
    picker.search_is_spent = true;
    int count = search(&picker, "metal");
    ck_assert_ptr_nonnull(memchr(found, MATERIAL_GOLD, (size_t)count));
}

TEST(in_its_icon_glass_is_see_through_and_a_lamp_glows_beyond_its_edge)
{
    enum {
        SIDE = 40
    };
    uint8_t pixels[SIDE][SIDE][4];
    const uint8_t *in_a_face = pixels[SIDE * 11 / 16][SIDE * 5 / 16];
    const uint8_t *near_the_edge = pixels[SIDE / 2][SIDE / 8];
    Icons icons = {0};
    icon_paint(&icons, MATERIAL_STONE, SIDE, **pixels, sizeof *pixels);
    ck_assert(in_a_face[3] == 255 && near_the_edge[3] == 255);
    icon_paint(&icons, MATERIAL_GLASS, SIDE, **pixels, sizeof *pixels);
    ck_assert(in_a_face[3] > 0 && in_a_face[3] < 128);
    icon_paint(&icons, MATERIAL_LAMP_RED, SIDE, **pixels, sizeof *pixels);
    ck_assert(near_the_edge[3] > 0 && near_the_edge[3] < 200);
    ck_assert_int_gt(near_the_edge[0], 2 * near_the_edge[2]);
    icons_free(&icons);
}
