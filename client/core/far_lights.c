#include "client/core/far_lights.h"

#include <math.h>

enum {
    // One change may drop every square and bring as many new ones, and the globe's.
    MAX_STAGED_SQUARES = 2 * VIEW_MAX_SQUARES + 1,
    MAX_STAGED_LIGHTS = VIEW_MAX_LIGHTS + SQUARE_MAX_LIGHTS,
};

static void free_list(HeldLightsList *list)
{
    ARRAY_EACH (held, list)
        ARRAY_FREE(&held->lights);
    ARRAY_FREE(list);
}

void far_lights_free(FarLights *far)
{
    free_list(&far->squares);
    free_list(&far->staged);
    ARRAY_FREE(&far->planet);
}

static size_t count_lasting(const HeldLightsList *list)
{
    size_t count = 0;
    ARRAY_EACH (held, list)
        count += isinf(held->until) ? held->lights.count : 0;
    return count;
}

size_t far_lights_count(const FarLights *far)
{
    return count_lasting(&far->squares);
}

float held_lights_weight(const HeldLights *held, double now)
{
    if (isinf(now))
        return isinf(held->until) ? 1 : 0;
    double in = (now - held->since) / LIGHT_FADE_SECONDS;
    double out = (now - held->until) / LIGHT_FADE_SECONDS;
    return (float)(CLAMP(in, 0, 1) - CLAMP(out, 0, 1));
}

// What is fading out takes no more room than a view does, however fast the changes come.
static void forget_faded(FarLights *far, double now)
{
    size_t lights = 0, squares = 0;
    for (size_t i = far->squares.count; i-- > 0;) {
        HeldLights held = far->squares.items[i];
        if (isinf(held.until))
            continue;
        lights += held.lights.count;
        if (now >= held.until + LIGHT_FADE_SECONDS || ++squares > VIEW_MAX_SQUARES ||
            lights > VIEW_MAX_LIGHTS) {
            ARRAY_FREE(&far->squares.items[i].lights);
            ARRAY_SWAP_REMOVE(&far->squares, i);
        }
    }
}

static int compare_squares(const void *a, const void *b)
{
    const HeldLights *left = a, *right = b;
    uint64_t first = square_key(left->pos), second = square_key(right->pos);
    if (first != second)
        return first > second ? -1 : 1;
    return (left->since > right->since) - (left->since < right->since);
}

static void replace_square(FarLights *far, HeldLights fresh, double now)
{
    if (fresh.pos.level == ROOT_LEVEL) {
        ARRAY_FREE(&far->planet);
        far->planet = fresh.lights;
        return;
    }
    ARRAY_EACH (held, &far->squares)
        if (square_key(held->pos) == square_key(fresh.pos))
            held->until = MIN(held->until, now);
    fresh.since = now;
    if (fresh.lights.count > 0)
        ARRAY_PUSH(&far->squares, fresh);
}

static bool commit(FarLights *far, double now)
{
    ARRAY_EACH (fresh, &far->staged)
        replace_square(far, *fresh, now);
    far->staged.count = 0;
    forget_faded(far, now);
    if (far->squares.count > 1)
        qsort(far->squares.items, far->squares.count, sizeof(HeldLights), compare_squares);
    size_t squares = 0;
    ARRAY_EACH (held, &far->squares)
        squares += isinf(held->until) != 0;
    return squares <= VIEW_MAX_SQUARES && far_lights_count(far) <= VIEW_MAX_LIGHTS;
}

bool far_lights_take(FarLights *far, const LightsMessage *message, double now)
{
    HeldLights fresh = {.pos = message->square, .until = INFINITY};
    size_t room = MIN(MAX_STAGED_LIGHTS - count_lasting(&far->staged), SQUARE_MAX_LIGHTS);
    Wire wire = wire_reader(message->entries);
    wire_require(&wire, far->staged.count < MAX_STAGED_SQUARES);
    while (wire_has_more(&wire)) {
        Light light = {0};
        wire_light(&wire, fresh.pos, &light);
        wire_require(&wire, fresh.lights.count < room);
        ARRAY_PUSH(&fresh.lights, light);
    }
    if (wire.failed) {
        ARRAY_FREE(&fresh.lights);
        return false;
    }
    ARRAY_PUSH(&far->staged, fresh);
    return message->more || commit(far, now);
}
