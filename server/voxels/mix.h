// What a tool places, and what it may replace, as people write them. Plain data.
#pragma once

#include "common/coords.h"
#include "common/error.h"
#include "common/material.h"

enum {
    MIX_MAX_PARTS = 16,
};

// Materials that are scattered in given proportions.
typedef struct {
    int count;
    Material materials[MIX_MAX_PARTS];
    uint32_t limits[MIX_MAX_PARTS]; // a part takes the random numbers up to its limit
} Mix;

typedef struct {
    bool has[MATERIAL_ID_COUNT];
} MaterialSet;

Mix mix_of(Material material);
// "stone", "stone,moss" or "70%stone,30%moss". Shares need not add up to 100.
bool mix_parse(const char *text, Mix *mix, Error *error);
// A function of the place alone.
Material mix_at(const Mix *mix, VoxelPos voxel);

// "stone,dirt", or "!air" for all the others.
bool material_set_parse(const char *text, MaterialSet *set, Error *error);
