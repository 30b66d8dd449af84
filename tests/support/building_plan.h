// Random building, as commands for a bot, and what each should leave in the world. It is worked out
// on a plain array from docs/building.md, and shares no code with the server's tools.
#pragma once

#include "common/bytes.h"
#include "common/coords.h"
#include "common/random.h"

enum {
    // All building stays in a site, which starts as air.
    SITE_LENGTH = 256,
    SITE_HEIGHT = 5,
    SITE_DEPTH = 8,
    SITE_MAX_CLAIMS = 16,
    SITE_MATERIALS = 5,
    MODEL_LENGTH = 200, // of the files that are imported
};

// The first is air.
extern const char *const site_materials[SITE_MATERIALS];

typedef struct {
    uint8_t cells[SITE_LENGTH][SITE_HEIGHT][SITE_DEPTH]; // indexes of site_materials
    int32_t claim_count;
    int32_t claims[SITE_MAX_CLAIMS]; // the x of each, by its number from 1; zero beyond the last
} Site;

typedef enum {
    WORK_BY_HAND,
    WORK_WITH_TOOLS,
    WORK_CLAIMING,
    WORK_IMPORTING,
    WORK_ONE_IMPORT, // which is never taken back, and whose one line is "FILE X,Y,Z"
} Work;

typedef struct Step Step;

// One operation, which changes the site. It never changes once it is planned.
struct Step {
    Buffer commands; // lines; only the last changes the world
    int line_count;
    Site site;               // afterwards
    const Step *undo, *redo; // whose sites those would bring back; NULL if they are refused
};

// Its owner fills in the first three, and frees it.
typedef struct {
    Work work;
    VoxelPos origin; // of the site, in the builder's slice
    Random random;
    ARRAY(Step *) steps;
} BuildingPlan;

// A step that follows `last`, or with NULL one that has done nothing yet. The plan owns it.
const Step *plan_step(BuildingPlan *plan, const Step *last);
void plan_free(BuildingPlan *plan);

// Writes the files that are imported into a folder, as MATERIAL.vox.
void plan_write_models(const char *folder);
