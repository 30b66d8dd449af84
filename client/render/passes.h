// The passes that make a picture: each one's shaders, and what it does with depth and blending.
// For the thread whose context is current. All zeros has no programs yet; its creator frees it.
#pragma once

#include "client/render/program.h"

// In the order that they are drawn.
typedef enum {
    PASS_TRACE, // the tracer's two
    PASS_ENLARGE,
    PASS_SHADOW,
    PASS_CLOSE_LAND,
    PASS_DAYLIT_LAND, // the same with plain shading, where there is no lamp
    PASS_FAR_LAND,
    PASS_FIGURES,
    PASS_SCENERY,
    PASS_DAYLIT_SCENERY,
    PASS_SKY,
    PASS_BELOW_SKY,
    PASS_FAR_WATER,
    PASS_CLOSE_WATER,
    PASS_GLASS,
    PASS_GLOWS,
    PASS_MULTISAMPLED_GLOWS,
    PASS_OUTLINE,
    PASS_OVERLAYS,
    PASS_MULTISAMPLED_OVERLAYS,
    PASS_MARKERS,
    PASS_COUNT,
} Pass;

// Each is a #define of the same name in the shaders, without the prefix.
enum {
    VARIANT_RICH = 1 << 0,
    VARIANT_UNDERWATER = 1 << 1,
    VARIANT_NIGHT = 1 << 2,
    VARIANT_COVERAGE = 1 << 3, // alpha to coverage
    VARIANT_HOLES = 1 << 4,
    VARIANT_LEVELS = 1 << 5,
    VARIANT_TRACED = 1 << 6, // the sun is found by rays
    VARIANT_TALLY = 1 << 7,  // rays are counted
    VARIANT_STEPS = 1 << 8,
    VARIANT_UNLIT = 1 << 9,
    VARIANT_COUNT = 1 << 10,
};

typedef struct {
    GLuint programs[PASS_COUNT][VARIANT_COUNT]; // built when first used
    bool failed[PASS_COUNT][VARIANT_COUNT];
} Passes;

void passes_free(Passes *passes);

// Builds a pass's program now rather than when it is first drawn.
bool passes_prepare(Passes *passes, Pass pass, unsigned variant, Error *error);
// Sets the program and the state. False, and logged once, if the driver refuses the program.
bool passes_begin(Passes *passes, Pass pass, unsigned variant);
// Turns off all that any pass turns on.
void passes_end(void);

// The variant bits that make a difference to a pass.
unsigned pass_variants(Pass pass);
// The caller frees the buffer, which the result points into.
ProgramDesc pass_program(Pass pass, unsigned variant, Buffer *defines);
