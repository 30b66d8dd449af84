#include "common/view.h"

#include <errno.h>
#include <stdlib.h>

const char *const quality_names[QUALITY_COUNT + 1] = {"low", "medium", "high", "ultra", NULL};

const Preset presets[QUALITY_COUNT] = {
    [QUALITY_LOW] = {2, 3, 4096, 0, 4, false, 2},
    [QUALITY_MEDIUM] = {3, 4, 16384, 2, 8, false, 3},
    [QUALITY_HIGH] = {4, 6, 32768, 4, 16, true, 4},
    [QUALITY_ULTRA] = {5, 8, 65536, 4, 16, true, 6},
};

// Cuts the rings at the reach, or adds doubling ones until they get there.
static void fit_to_reach(View *view, int32_t reach)
{
    while (view->levels > 1 && view->radius[view->levels - 2] >= reach)
        view->levels--;
    for (; view_reach(view) < reach && view->levels < LEVEL_COUNT; view->levels++)
        view->radius[view->levels] = 2 * view_reach(view);
    view->radius[view->levels - 1] = MIN(view_reach(view), reach);
}

View view_doubling(int near, int ring, int reach)
{
    View view = {.near = near * CHUNK_SIZE, .levels = 1, .radius = {ring * CHUNK_SIZE}};
    fit_to_reach(&view, reach);
    return view;
}

bool view_parse(const char *radii, int near, int reach, View *view, Error *error)
{
    *view = (View){.near = near * CHUNK_SIZE};
    for (const char *cursor = radii;;) {
        char *end;
        errno = 0;
        long radius = strtol(cursor, &end, 10);
        if (errno || end == cursor || (*end && *end != ','))
            return error_set(error, "'%s' is not a list of metres such as 96,384,1536", radii);
        if (radius < VIEW_MIN_REACH || radius > VIEW_MAX_REACH)
            return error_set(error, "a ring's radius is from %d to %d m, not %ld", VIEW_MIN_REACH,
                             VIEW_MAX_REACH, radius);
        if (view->levels == LEVEL_COUNT)
            return error_set(error, "there are at most %d rings", LEVEL_COUNT);
        if (view->levels > 0 && radius <= view_reach(view))
            return error_set(error, "each ring must end beyond the one before, and %ld follows %d",
                             radius, view_reach(view));
        view->radius[view->levels++] = (int32_t)radius;
        if (!*end)
            break;
        cursor = end + 1;
    }
    if (reach > 0)
        fit_to_reach(view, reach);
    return true;
}

View view_grant(const View *wish, int max_ring, int max_reach)
{
    View view = {.levels = CLAMP(wish->levels, 1, LEVEL_COUNT)};
    int32_t reach = CLAMP(wish->radius[view.levels - 1], VIEW_MIN_REACH, max_reach);
    int32_t inner = 0;
    for (int level = 0; level < view.levels; level++) {
        int32_t narrowest = MAX(inner + 1, VIEW_MIN_RING * chunk_width(level) / (level ? 2 : 1));
        inner = CLAMP(wish->radius[level], narrowest, max_ring * chunk_width(level));
        view.radius[level] = inner;
    }
    fit_to_reach(&view, reach);
    view.near = CLAMP(wish->near, 0, MIN(VIEW_MAX_NEAR * CHUNK_SIZE, view.radius[0]));
    return view;
}
