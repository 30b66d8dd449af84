// How much of the world a client holds at which level: the quality presets and the rings' radii.
#pragma once

#include "common/coords.h"
#include "common/error.h"

enum {
    VIEW_MIN_REACH = 64,     // metres
    VIEW_MAX_REACH = 131072, // metres
    VIEW_MIN_RING = 2,       // in chunks of the ring's own level
    VIEW_MAX_RING = 16,
    VIEW_MAX_NEAR = 6,   // chunks
    VIEW_HYSTERESIS = 2, // chunks by which a boundary gives way before it moves back
};

typedef enum {
    QUALITY_LOW,
    QUALITY_MEDIUM,
    QUALITY_HIGH,
    QUALITY_ULTRA,
    QUALITY_COUNT,
} Quality;

// Indexed by Quality, and ending in NULL.
extern const char *const quality_names[QUALITY_COUNT + 1];

typedef struct {
    int near;  // chunks
    int ring;  // chunks of each ring's own level
    int reach; // metres
    int msaa;  // samples
    int anisotropy;
    bool alpha_to_coverage;
    int merge_batches; // per frame
} Preset;

extern const Preset presets[QUALITY_COUNT];

// Radii in metres. Level L is wanted out to radius[L]; the last is the reach.
typedef struct {
    int32_t near;
    int32_t levels;
    int32_t radius[LEVEL_COUNT];
} View;

// Rings that double from `ring` chunks until they get to the reach.
View view_doubling(int near, int ring, int reach);
// From a list of outer radii such as "96,384,1536". With a reach above zero the list is cut at it,
// or continued by doubling.
bool view_parse(const char *radii, int near, int reach, View *view, Error *error);
// What a server grants for a wish, which may hold any numbers: no ring wider than `max_ring`
// chunks, and nothing beyond `max_reach` metres.
View view_grant(const View *wish, int max_ring, int max_reach);

static inline int32_t view_reach(const View *view)
{
    return view->radius[view->levels - 1];
}
