#include "server/voxels/mix.h"

#include "common/parse.h"
#include "common/random.h"
#include "server/voxels/material_name.h"

#include <stdio.h>
#include <string.h>

#define LARGEST_SHARE 1e6

enum {
    PART_SIZE = 64,
};

Mix mix_of(Material material)
{
    return (Mix){1, {material}, {UINT32_MAX}};
}

// Copies what stands before the next comma. The text becomes NULL after its last part.
static void take_part(const char **text, char part[PART_SIZE])
{
    size_t length = strcspn(*text, ",");
    snprintf(part, PART_SIZE, "%.*s", (int)length, *text);
    *text = (*text)[length] ? *text + length + 1 : NULL;
}

// A part without a share gets a negative one.
static bool parse_part(char *part, Material *material, double *share, Error *error)
{
    char *sign = strchr(part, '%');
    *share = -1;
    if (!sign)
        return material_parse(part, material, error);
    *sign = '\0';
    return (parse_number(part, 0, LARGEST_SHARE, share, error) ||
            error_wrap(error, "the share of '%.40s'", sign + 1)) &&
           material_parse(sign + 1, material, error);
}

bool mix_parse(const char *text, Mix *mix, Error *error)
{
    double shares[MIX_MAX_PARTS], given = 0;
    int unshared = 0;
    for (mix->count = 0; text; mix->count++) {
        char part[PART_SIZE];
        if (mix->count == MIX_MAX_PARTS)
            return error_set(error, "a mix has at most %d materials", MIX_MAX_PARTS);
        take_part(&text, part);
        if (!parse_part(part, &mix->materials[mix->count], &shares[mix->count], error))
            return false;
        given += MAX(shares[mix->count], 0);
        unshared += shares[mix->count] < 0;
    }
    // Those without a share divide what is left of the 100.
    double rest = unshared ? MAX(100 - given, 0) : 0, sum = 0;
    if (given + rest == 0)
        return error_set(error, "the shares of a mix must not all be zero");
    for (int i = 0; i < mix->count; i++) {
        sum += shares[i] < 0 ? rest / unshared : shares[i];
        mix->limits[i] = (uint32_t)(MIN(sum / (given + rest), 1) * UINT32_MAX);
    }
    return true;
}

Material mix_at(const Mix *mix, VoxelPos voxel)
{
    uint64_t column = (uint64_t)(uint32_t)voxel.x << 32 | (uint32_t)voxel.z;
    uint32_t number = (uint32_t)random_mix(random_mix(column) + (uint64_t)voxel.y);
    int part = 0;
    while (part < mix->count - 1 && number >= mix->limits[part])
        part++;
    return mix->materials[part];
}

bool material_set_parse(const char *text, MaterialSet *set, Error *error)
{
    bool others = *text == '!';
    memset(set->has, others, sizeof set->has);
    for (text += others; text;) {
        char name[PART_SIZE];
        Material material;
        take_part(&text, name);
        if (!material_parse(name, &material, error))
            return false;
        set->has[material] = !others;
    }
    return true;
}
