#include "client/render/passes.h"

#include "common/log.h"

enum {
    IN_AIR = VARIANT_UNDERWATER | VARIANT_HOLES,
    LIT = IN_AIR | VARIANT_RICH,
};

// Only solid things write depth: what is blended must leave all that is behind it.
typedef enum {
    KIND_PLAIN,     // covers all, and knows no depth
    KIND_REPLACING, // covers all, with its depth
    KIND_OPAQUE,
    KIND_CUT_OUT,  // two-sided, with holes
    KIND_CASTER,   // two-sided, and flattened onto the map if it is nearer the light than that
    KIND_BACKDROP, // fills what is still at infinity
    KIND_BLENDED,  // with premultiplied alpha
    KIND_OVERLAY,  // the same, and in front of everything
    KIND_FILTER,   // multiplies what is there by its second output, and adds its first
} Kind;

static const struct {
    const char *vertex, *fragment, *define;
    Kind kind;
    unsigned variants;
} table[PASS_COUNT] = {
    [PASS_TRACE] = {"screen.vert", "trace.frag", NULL, KIND_PLAIN,
                    LIT | VARIANT_NIGHT | VARIANT_LEVELS | VARIANT_TALLY | VARIANT_STEPS},
    [PASS_ENLARGE] = {"screen.vert", "enlarge.frag", NULL, KIND_REPLACING, 0},
    [PASS_SHADOW] = {"caster.vert", "caster.frag", NULL, KIND_CASTER, 0},
    [PASS_CLOSE_LAND] = {"land.vert", "land.frag", "CLOSE", KIND_OPAQUE, LIT | VARIANT_LEVELS},
    [PASS_DAYLIT_LAND] = {"land.vert", "land.frag", "DAYLIT", KIND_OPAQUE, 0},
    [PASS_FAR_LAND] = {"land.vert", "land.frag", NULL, KIND_OPAQUE, LIT | VARIANT_LEVELS},
    [PASS_FIGURES] = {"figure.vert", "figure.frag", NULL, KIND_OPAQUE,
                      LIT | VARIANT_TRACED | VARIANT_UNLIT},
    [PASS_SCENERY] = {"scenery.vert", "scenery.frag", NULL, KIND_CUT_OUT,
                      LIT | VARIANT_COVERAGE | VARIANT_TRACED | VARIANT_UNLIT},
    [PASS_DAYLIT_SCENERY] = {"scenery.vert", "scenery.frag", "DAYLIT", KIND_CUT_OUT, 0},
    [PASS_SKY] = {"sky.vert", "sky.frag", NULL, KIND_BACKDROP, LIT | VARIANT_NIGHT},
    [PASS_BELOW_SKY] = {"sky.vert", "sky.frag", "BELOW", KIND_BACKDROP, IN_AIR},
    [PASS_FAR_WATER] = {"water.vert", "water.frag", NULL, KIND_BLENDED, LIT},
    [PASS_CLOSE_WATER] = {"water.vert", "water.frag", "CLOSE", KIND_BLENDED, LIT},
    [PASS_GLASS] = {"glass.vert", "glass.frag", NULL, KIND_FILTER, LIT},
    [PASS_GLOWS] = {"glow.vert", "glow.frag", NULL, KIND_OVERLAY, 0},
    [PASS_MULTISAMPLED_GLOWS] = {"glow.vert", "glow.frag", "MULTISAMPLED", KIND_OVERLAY, 0},
    [PASS_OUTLINE] = {"outline.vert", "outline.frag", NULL, KIND_BLENDED, 0},
    [PASS_OVERLAYS] = {"overlay.vert", "overlay.frag", NULL, KIND_OVERLAY, 0},
    [PASS_MULTISAMPLED_OVERLAYS] = {"overlay.vert", "overlay.frag", "MULTISAMPLED", KIND_OVERLAY,
                                    0},
    [PASS_MARKERS] = {"marker.vert", "marker.frag", NULL, KIND_OVERLAY, 0},
};

unsigned pass_variants(Pass pass)
{
    return table[pass].variants;
}

ProgramDesc pass_program(Pass pass, unsigned variant, Buffer *defines)
{
    static const char *const names[] = {"RICH",   "UNDERWATER", "NIGHT", "COVERAGE", "HOLES",
                                        "LEVELS", "TRACED",     "TALLY", "STEPS",    "UNLIT"};
    _Static_assert(1 << COUNT_OF(names) == VARIANT_COUNT, "each variant bit has a name");
    for (size_t bit = 0; bit < COUNT_OF(names); bit++)
        if (variant >> bit & 1)
            buffer_printf(defines, "#define %s\n", names[bit]);
    if (table[pass].define)
        buffer_printf(defines, "#define %s\n", table[pass].define);
    return (ProgramDesc){table[pass].vertex, table[pass].fragment, (const char *)defines->items};
}

void passes_free(Passes *passes)
{
    for (Pass pass = 0; pass < PASS_COUNT; pass++)
        for (unsigned variant = 0; variant < VARIANT_COUNT; variant++)
            glDeleteProgram(passes->programs[pass][variant]);
}

bool passes_prepare(Passes *passes, Pass pass, unsigned variant, Error *error)
{
    variant &= table[pass].variants;
    if (!passes->programs[pass][variant]) {
        Buffer defines = {0};
        ProgramDesc desc = pass_program(pass, variant, &defines);
        passes->programs[pass][variant] = program_create(&desc, error);
        ARRAY_FREE(&defines);
    }
    return passes->programs[pass][variant] != 0;
}

static void set_enabled(GLenum capability, bool enabled)
{
    (enabled ? glEnable : glDisable)(capability);
}

bool passes_begin(Passes *passes, Pass pass, unsigned variant)
{
    variant &= table[pass].variants;
    if (passes->failed[pass][variant])
        return false;
    Error error;
    if (!passes_prepare(passes, pass, variant, &error)) {
        log_error("%s", error.message);
        passes->failed[pass][variant] = true;
        return false;
    }
    Kind kind = table[pass].kind;
    glUseProgram(passes->programs[pass][variant]);
    set_enabled(GL_DEPTH_TEST, kind != KIND_OVERLAY && kind != KIND_PLAIN);
    glDepthFunc(kind == KIND_REPLACING  ? GL_ALWAYS
                : kind == KIND_BACKDROP ? GL_GEQUAL
                                        : GL_GREATER);
    glDepthMask(kind == KIND_REPLACING || kind == KIND_OPAQUE || kind == KIND_CUT_OUT ||
                kind == KIND_CASTER);
    set_enabled(GL_CULL_FACE, kind == KIND_OPAQUE);
    set_enabled(GL_DEPTH_CLAMP, kind == KIND_CASTER);
    set_enabled(GL_BLEND, kind == KIND_BLENDED || kind == KIND_FILTER || kind == KIND_OVERLAY);
    glBlendFunc(GL_ONE, kind == KIND_FILTER ? GL_SRC1_COLOR : GL_ONE_MINUS_SRC_ALPHA);
    set_enabled(GL_SAMPLE_ALPHA_TO_COVERAGE, variant & VARIANT_COVERAGE);
    set_enabled(GL_SAMPLE_ALPHA_TO_ONE, variant & VARIANT_COVERAGE);
    return true;
}

void passes_end(void)
{
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    glDisable(GL_DEPTH_CLAMP);
    glDisable(GL_BLEND);
    glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    glDisable(GL_SAMPLE_ALPHA_TO_ONE);
    glDepthMask(GL_TRUE);
    glBindVertexArray(0);
}
