#include "client/game/picker.h"

#include <string.h>

const char *picker_page_title(int page)
{
    return page == 0 ? "All" : material_group_names[page - 1];
}

void picker_turn_to(Picker *picker, int page)
{
    *picker = (Picker){.page = (page + PICKER_PAGES) % PICKER_PAGES};
}

void picker_edit_search(Picker *picker, const UiEvent *event)
{
    if (event->type == UI_TYPE && !picker_is_searching(picker))
        picker_turn_to(picker, 0);
    picker->search_is_spent = false;
    editor_handle(&picker->search, event);
}

bool picker_is_searching(const Picker *picker)
{
    return *picker->search.text && !picker->search_is_spent;
}

static bool matches(const MaterialInfo *info, Editor search, bool by_title)
{
    char *rest = search.text;
    for (const char *word; (word = strsep(&rest, " _"));)
        if (!strcasestr(info->name, word) &&
            !(by_title && strcasestr(material_group_names[info->group], word)))
            return false;
    return true;
}

int picker_list(const Picker *picker, Material found[MATERIAL_ID_COUNT])
{
    int count = 0;
    // What is found by its name comes first, so that Enter takes what was typed.
    for (int by_title = 0; by_title < 2; by_title++)
        for (int i = 0; i < MATERIAL_GROUP_COUNT * MATERIAL_ID_COUNT; i++) {
            Material material = (Material)(i % MATERIAL_ID_COUNT);
            const MaterialInfo *info = material_info(material);
            int group = i / MATERIAL_ID_COUNT;
            bool on_page = picker->page == 0 || picker->page == 1 + group;
            if (on_page && (int)info->group == group && material != MATERIAL_AIR &&
                material_exists(material) && !memchr(found, material, (size_t)count) &&
                matches(info, picker->search, by_title))
                found[count++] = material;
        }
    for (int i = 1; i < count; i++)
        if (strcasecmp(material_info(found[i])->name, picker->search.text) == 0) {
            Material exact = found[i];
            memmove(found + 1, found, (size_t)i);
            found[0] = exact;
        }
    return count;
}
