#include "client/render/palette.h"

#include "client/render/paint.h"

// From 0 to TRAIT_MOST.
typedef struct {
    int roundness, roughness;
} FarLook;

static FarLook far_look(Material material)
{
    if (material >= MATERIAL_BRICK) // all from here on are for building
        return (FarLook){0, 0};
    switch (material_info(material)->pattern) {
    case PATTERN_LEAVES:
    case PATTERN_BARK:
        return (FarLook){13, 15};
    case PATTERN_ROCK:
    case PATTERN_STRATA:
        return (FarLook){15, 11};
    default:
        return (FarLook){15, 4};
    }
}

static void unpack_colour(uint32_t colour, float *channels)
{
    for (int channel = 0; channel < 3; channel++)
        channels[channel] = (float)(colour >> (16 - 8 * channel) & 0xFF) / UINT8_MAX;
}

static int traits_of(Material material)
{
    FarLook look = far_look(material);
    return (int)surface_of(material, true) << TRAIT_TOP_TEXTURE |
           (int)surface_of(material, false) << TRAIT_SIDE_TEXTURE |
           look.roundness << TRAIT_ROUNDNESS | look.roughness << TRAIT_ROUGHNESS |
           material_is_lamp(material) << TRAIT_LAMP | material_is_leaves(material) << TRAIT_LEAVES;
}

void palette_fill(Palette *palette)
{
    for (int id = 0; id < MATERIAL_ID_COUNT; id++) {
        const MaterialInfo *info = material_info((Material)id);
        unpack_colour(info->colour, palette->colours[id]);
        palette->colours[id][3] = (float)traits_of((Material)id);
        unpack_colour(info->light, palette->lights[id]);
        palette->lights[id][3] = (float)info->power / 100;
    }
}
