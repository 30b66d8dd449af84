// What lies on the ground and what grows there, from the climate and the lie of the land.
#pragma once

#include "server/gen/kernel/relief.h"

// In degrees Celsius.
static const float COOLING_PER_METRE = 0.019F;
static const float SNOW_LINE = -3.5F;
static const float TREE_LINE = 1.5F;
static const float CONIFER_LINE = 9;
static const float TROPICS = 20.5F;

typedef struct {
    Int biome, material, species;
    Real tree_chance, vigour; // from 0 to 1
} Landcover;

// The climate on the spot. Patches of noise fray every border that is drawn from it.
typedef struct {
    Real warmth, moisture;
    Real patches; // about -1 to 1, from hundreds of metres across down to tens
    Real stands;  // the same, unrelated, for what kind of tree grows
} Habitat;

KERNEL Habitat habitat_at(const Land *land, Place place, const Relief *relief)
{
    Real patches = fractal(land->octaves[FIELD_PATCHES], place, 640, 6, 0.62F).value;
    Real stands = fractal(land->octaves[FIELD_STANDS], place, 1300, 5, 0.62F).value;
    Real cooling = most(relief->height, all(0)) * COOLING_PER_METRE;
    Real riverside = ramp(relief->bank, 420, 0);
    return (Habitat){relief->climate.warmth - cooling + patches * 0.7F,
                     relief->climate.moisture + 0.035F * (patches + stands) +
                         0.3F * riverside * riverside + 0.2F * ramp(relief->height, 300, 900),
                     patches, stands};
}

KERNEL Int biome_of(const Relief *relief, Habitat habitat)
{
    Mask hot = habitat.warmth > TROPICS, arid = (habitat.moisture < -0.3F) & (habitat.warmth > 12);
    Int biome = all_int(BIOME_WOODLAND);
    set_where(&biome, habitat.moisture < -0.12F, BIOME_STEPPE);
    set_where(&biome, hot, BIOME_SAVANNA);
    set_where(&biome, hot & (habitat.moisture > 0.14F), BIOME_JUNGLE);
    set_where(&biome, arid, BIOME_DESERT);
    set_where(&biome, arid & (relief->mesas + habitat.patches * 0.2F > 0.4F), BIOME_BADLANDS);
    set_where(&biome, habitat.warmth + habitat.stands * 3 < CONIFER_LINE, BIOME_TAIGA);
    set_where(&biome, habitat.warmth < TREE_LINE, BIOME_TUNDRA);
    // Snow lingers in gullies, and wind strips it from crests.
    set_where(&biome, (habitat.warmth + relief->ridge * 7 < SNOW_LINE) | (relief->ice > 0),
              BIOME_ICE);
    set_where(&biome, relief->height < SEA_LEVEL, BIOME_SEA);
    return biome;
}

KERNEL Int soil_of(Int biome, Habitat habitat)
{
    Int soil = all_int(MATERIAL_GRASS);
    set_where(&soil, (biome == BIOME_STEPPE) | (biome == BIOME_SAVANNA), MATERIAL_DRY_GRASS);
    set_where(&soil, biome == BIOME_JUNGLE, MATERIAL_LUSH_GRASS);
    set_where(&soil, biome == BIOME_DESERT, MATERIAL_SAND);
    set_where(&soil, biome == BIOME_BADLANDS, MATERIAL_RED_SAND);
    set_where(&soil, (biome == BIOME_TAIGA) | (biome == BIOME_TUNDRA), MATERIAL_COLD_GRASS);
    set_where(&soil, habitat.warmth < TREE_LINE - 2, MATERIAL_MOSS);
    set_where(&soil, biome == BIOME_ICE, MATERIAL_SNOW);
    return soil;
}

KERNEL Int rock_of(Int biome, const Relief *relief, Habitat habitat)
{
    Int rock = all_int(MATERIAL_STONE);
    // Beds of a paler rock cross the faces, and scree gathers in the gullies.
    set_where(&rock,
              wave(relief->height * (1 / 520.0F) + habitat.stands * 0.7F) + habitat.patches * 0.5F >
                  0.3F,
              MATERIAL_GRANITE);
    set_where(&rock, relief->ridge < -0.2F, MATERIAL_GRAVEL);
    set_where(&rock, (relief->cliffs > 0) & (relief->height < CLIFF_HEIGHT + 8),
              MATERIAL_LIMESTONE);
    set_where(&rock, biome == BIOME_DESERT, MATERIAL_SANDSTONE);
    set_where(&rock, biome == BIOME_BADLANDS, MATERIAL_RED_ROCK);
    set_where(&rock, (relief->ice > 0) & (relief->height <= ICE_SHELF_HEIGHT), MATERIAL_ICE);
    return rock;
}

KERNEL Int species_of(Int biome, Habitat habitat)
{
    Int species = all_int(SPECIES_OAK);
    set_where(&species, habitat.stands > 0.5F, SPECIES_BIRCH);
    set_where(&species, (habitat.stands < -0.62F) & (habitat.warmth < 14), SPECIES_MAPLE);
    set_where(&species, biome == BIOME_TAIGA, SPECIES_PINE);
    set_where(&species, biome == BIOME_JUNGLE, SPECIES_KAPOK);
    set_where(&species, biome == BIOME_SAVANNA, SPECIES_ACACIA);
    set_where(&species, (biome == BIOME_TUNDRA) | (biome == BIOME_STEPPE), SPECIES_SHRUB);
    set_where(&species, (biome == BIOME_DESERT) | (biome == BIOME_BADLANDS), SPECIES_CACTUS);
    return species;
}

// Woods are closed or absent, with a short fringe, so that they have a shape from afar.
KERNEL Real tree_chance_of(const Land *land, Place place, const Relief *relief, Int biome,
                           Habitat habitat)
{
    Mask wooded = (biome == BIOME_WOODLAND) | (biome == BIOME_TAIGA) | (biome == BIOME_JUNGLE);
    Real sparse =
        pick(biome == BIOME_SAVANNA, all(0.05F), all(0.014F)) * ramp(habitat.patches, -0.5F, 0.6F);
    if (!any(wooded))
        return sparse;
    Real woods = fractal(land->octaves[FIELD_WOODS], place, 2100, 2, 0.6F).value * 0.6F +
                 habitat.patches * 0.24F + least(habitat.moisture, all(0.5F)) * 0.7F - 0.27F;
    woods += 0.3F * ramp(relief->broad_slope, 0.1F, 0.4F) - 0.22F * relief->ridge;
    woods -= ramp(habitat.warmth, TREE_LINE + 2.5F, TREE_LINE) + ramp(relief->height, 7, 2) * 0.2F;
    woods += pick(biome == BIOME_JUNGLE, all(0.3F), pick(biome == BIOME_TAIGA, all(0.2F), all(0)));
    Real strays = 0.003F + 0.035F * ramp(woods, -0.25F, 0);
    return pick(wooded, most(ramp(woods, -0.03F, 0.03F), strays), sparse);
}

KERNEL Landcover landcover_at(const Land *land, Place place, const Relief *relief)
{
    Habitat habitat = habitat_at(land, place, relief);
    Int biome = biome_of(relief, habitat);
    Real chance = tree_chance_of(land, place, relief, biome, habitat);
    Int material = soil_of(biome, habitat);
    set_where(&material, chance > 0.5F, MATERIAL_FOREST_FLOOR);

    Mask unfrozen = biome != BIOME_ICE;
    Real beach_top = (2.8F + habitat.patches) * ramp(relief->open, 0.1F, 0.5F);
    Mask shore = unfrozen & (relief->height < most(beach_top, all(1)));
    set_where(&material, shore, MATERIAL_SAND);
    set_where(&material, shore & ((habitat.warmth < 5) | (relief->bank < 2)), MATERIAL_GRAVEL);
    set_where(&material, relief->height + habitat.patches * 6 < -26, MATERIAL_CLAY);

    // Soil holds on steeper ground where roots bind it, and snow on steeper still.
    Real holds =
        0.3F + 0.72F * ramp(habitat.warmth, SNOW_LINE, CONIFER_LINE - 3) - 0.3F * relief->ridge;
    holds =
        pick(unfrozen, holds,
             0.95F - 1.1F * relief->ridge + 0.35F * ramp(habitat.warmth, SNOW_LINE, SNOW_LINE - 8));
    holds = pick((biome == BIOME_DESERT) | (biome == BIOME_BADLANDS), all(0.55F), holds);
    Real slope = blend(relief->broad_slope, relief->slope, all(0.45F));
    Mask bare = (slope + habitat.patches * 0.06F > holds) | (relief->slope > holds + 0.5F) |
                ((relief->ice > 0) & (relief->height < ICE_SHELF_HEIGHT));
    material = pick_int(bare, rock_of(biome, relief, habitat), material);

    Mask barren = bare | shore | (biome == BIOME_ICE);
    Real vigour =
        ramp(habitat.warmth, TREE_LINE - 1, CONIFER_LINE) * (0.7F + 0.3F * habitat.patches);
    return (Landcover){biome, material, species_of(biome, habitat), pick(barren, all(0), chance),
                       clamp(vigour, 0, 1)};
}
