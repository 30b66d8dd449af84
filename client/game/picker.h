// Which materials the picker shows: a group, or what a search finds among them all. Plain data: all
// zeros shows every material.
#pragma once

#include "client/ui/editor.h"
#include "common/material.h"

enum {
    PICKER_PAGES = 1 + MATERIAL_GROUP_COUNT, // everything, and then each group
};

typedef struct {
    int page;
    Editor search;
    bool search_is_spent; // something was picked with it, so the next letter starts another
} Picker;

const char *picker_page_title(int page);
// Turns to a page, counted round the ends, and drops the search.
void picker_turn_to(Picker *picker, int page);
// A search goes through all the groups.
void picker_edit_search(Picker *picker, const UiEvent *event);
// True while letters and digits belong to the search, whatever their keys are bound to.
bool picker_is_searching(const Picker *picker);
// Group by group. Each word of a search must be part of a material's name or of its group's title,
// in any letter case, and the best match comes first. Returns how many there are.
int picker_list(const Picker *picker, Material found[MATERIAL_ID_COUNT]);
