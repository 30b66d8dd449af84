#include "server/voxels/material_name.h"

#include "common/parse.h"

bool material_parse(const char *name, Material *material, Error *error)
{
    if (material_from_name(name, material))
        return true;
    Suggestion suggestion = {.typed = name};
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        if (material_exists((Material)id))
            suggestion_offer(&suggestion, material_info((Material)id)->name);
    }
    return error_set(error, "there is no material called '%.40s'; the nearest is '%s'", name,
                     suggestion.nearest);
}
