#include "client/settings/hotbar.h"

#include "common/parse.h"
#include "common/text.h"

#include <stdio.h>
#include <string.h>

static bool parse_material(const char *name, Material *material, Error *error)
{
    if (material_from_name(name, material) && *material != MATERIAL_AIR)
        return true;
    Suggestion suggestion = {.typed = name};
    for (int id = MATERIAL_WATER; id < MATERIAL_ID_COUNT; id++)
        if (material_exists((Material)id))
            suggestion_offer(&suggestion, material_info((Material)id)->name);
    return error_set(error, "\"%s\" is not a material to build with; the nearest is \"%s\"", name,
                     suggestion.nearest);
}

bool hotbar_parse(Hotbar *hotbar, const char *text, Error *error)
{
    char names[HOTBAR_TEXT_SIZE];
    text_copy(names, sizeof names, text);
    memset(hotbar->slots, MATERIAL_STONE, sizeof hotbar->slots);
    char *rest;
    int slot = 0;
    for (char *name = strtok_r(names, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest)) {
        if (slot == HOTBAR_SLOTS)
            return error_set(error, "there are only %d slots", HOTBAR_SLOTS);
        if (!parse_material(name, &hotbar->slots[slot++], error))
            return false;
    }
    return true;
}

void hotbar_format(const Hotbar *hotbar, char text[HOTBAR_TEXT_SIZE])
{
    *text = '\0';
    for (int slot = 0; slot < HOTBAR_SLOTS; slot++) {
        size_t length = strlen(text);
        snprintf(text + length, HOTBAR_TEXT_SIZE - length, "%s%s", slot ? ", " : "",
                 material_info(hotbar->slots[slot])->name);
    }
}

void hotbar_step(Hotbar *hotbar, int steps)
{
    hotbar->chosen = (hotbar->chosen + steps % HOTBAR_SLOTS + HOTBAR_SLOTS) % HOTBAR_SLOTS;
}

void hotbar_pick(Hotbar *hotbar, Material material)
{
    const Material *held = memchr(hotbar->slots, material, sizeof hotbar->slots);
    if (hotbar->slots[hotbar->chosen] == material || !material_exists(material))
        return;
    if (held)
        hotbar->chosen = (int)(held - hotbar->slots);
    else
        hotbar->slots[hotbar->chosen] = material;
}
