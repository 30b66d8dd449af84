#include "client/render/paint.h"

#include "common/random.h"

#include <math.h>
#include <string.h>

// Places and sizes are in widths of the sprite, from its bottom left.
typedef struct {
    float x, y;
} Spot;

typedef struct {
    float light; // 1 is the colour as it is
    bool petal;
} Ink;

typedef struct {
    uint8_t *texels;
    Random random;
} Sprite;

// A stem that starts upright and bends over.
typedef struct {
    Spot root;
    float height, lean;
} Stem;

static float between(Sprite *sprite, float low, float high)
{
    return low + (high - low) * (float)random_unit(&sprite->random);
}

static void dab(Sprite *sprite, Spot centre, float radius, Ink ink)
{
    float x0 = centre.x * SPRITE_SIZE, y0 = centre.y * SPRITE_SIZE, r = radius * SPRITE_SIZE;
    const float paint[4] = {MIN(ink.light / 2, 1), ink.petal, 0, 1};
    // The outermost texels stay clear, but for the bottom row, so that no edge is cut off.
    for (int y = MAX((int)(y0 - r - 1), 0); y <= MIN((int)(y0 + r + 1), SPRITE_SIZE - 2); y++) {
        for (int x = MAX((int)(x0 - r - 1), 1); x <= MIN((int)(x0 + r + 1), SPRITE_SIZE - 2); x++) {
            float dx = (float)x + 0.5F - x0, dy = (float)y + 0.5F - y0;
            float swap = r + 0.3F - sqrtf(dx * dx + dy * dy);
            uint8_t *texel = &sprite->texels[(size_t)4 * (y * SPRITE_SIZE + x)];
            for (int channel = 0; swap > 0 && channel < 4; channel++) {
                float old = texel[channel];
                texel[channel] =
                    (uint8_t)(old + (UINT8_MAX * paint[channel] - old) * MIN(swap, 1) + 0.5F);
            }
        }
    }
}

static Spot along(Stem stem, float part)
{
    return (Spot){stem.root.x + stem.lean * part * part, stem.root.y + stem.height * part};
}

// It tapers, and grows lighter, towards its tip.
static void stroke(Sprite *sprite, Stem stem, float radius, Ink ink)
{
    int steps = (int)((fabsf(stem.height) + fabsf(stem.lean)) * SPRITE_SIZE) + 1;
    for (int step = 0; step <= steps; step++) {
        float part = (float)step / (float)steps;
        dab(sprite, along(stem, part), radius * (1 - 0.75F * part * part),
            (Ink){ink.light * (0.86F + 0.32F * part), ink.petal});
    }
}

// One of a bunch that fans out from the middle.
static Stem random_stem(Sprite *sprite, float spread, float shortest, float tallest)
{
    float side = between(sprite, -1, 1);
    return (Stem){{0.5F + spread * side, 0},
                  between(sprite, shortest, tallest),
                  (0.44F - spread) * (0.6F * side + between(sprite, -0.4F, 0.4F))};
}

static void blades(Sprite *sprite, int count, float tallest)
{
    for (int i = 0; i < count; i++)
        stroke(sprite, random_stem(sprite, 0.27F, 0.45F * tallest, tallest), 0.022F,
               (Ink){between(sprite, 0.9F, 1.15F), false});
}

static void tall_grass(Sprite *sprite)
{
    blades(sprite, 10, 0.8F);
    for (int i = 0; i < 5; i++) {
        Stem stem = random_stem(sprite, 0.2F, 0.7F, 0.95F);
        stroke(sprite, stem, 0.014F, (Ink){1.05F, false});
        for (int seed = 0; seed < 6; seed++)
            dab(sprite, along(stem, 1 - 0.03F * (float)seed), 0.016F, (Ink){0.95F, true});
    }
}

static void fern(Sprite *sprite)
{
    for (int i = -2; i <= 2; i++) {
        Stem stem = {{0.5F, 0}, 0.92F - 0.17F * (float)abs(i), 0.2F * (float)i};
        Ink ink = {between(sprite, 0.95F, 1.2F), false};
        stroke(sprite, stem, 0.014F, ink);
        for (int leaf = 3; leaf < 11; leaf++) {
            float part = (float)leaf / 11;
            for (int side = -1; side <= 1; side += 2)
                stroke(sprite,
                       (Stem){along(stem, part), 0.03F, (float)side * 0.13F * (1.1F - part)},
                       0.017F, ink);
        }
    }
}

static void twigs(Sprite *sprite)
{
    for (int i = 0; i < 7; i++) {
        Stem stem = random_stem(sprite, 0.04F, 0.45F, 0.8F);
        stroke(sprite, stem, 0.018F, (Ink){1, true});
        for (int fork = 0; fork < 2; fork++) {
            Spot start = along(stem, between(sprite, 0.4F, 0.8F));
            stroke(sprite, (Stem){start, 0.18F, between(sprite, -0.16F, 0.16F)}, 0.013F,
                   (Ink){1.1F, true});
        }
    }
}

static void shrub(Sprite *sprite)
{
    twigs(sprite);
    for (int i = 0; i < 170; i++) {
        float angle = between(sprite, 0, 2 * (float)M_PI);
        float reach = sqrtf(between(sprite, 0, 1));
        Spot spot = {0.5F + 0.42F * reach * cosf(angle), 0.5F + 0.38F * reach * sinf(angle)};
        dab(sprite, spot, 0.036F, (Ink){between(sprite, 0.55F, 0.85F) + 0.35F * spot.y, false});
    }
}

static void seaweed(Sprite *sprite)
{
    for (int i = 0; i < 5; i++) {
        Stem stem = random_stem(sprite, 0.2F, 0.5F, 0.95F);
        float phase = between(sprite, 0, 6);
        for (int step = 0; step <= SPRITE_SIZE; step++) {
            float part = (float)step / SPRITE_SIZE;
            Spot spot = along(stem, part);
            spot.x += 0.035F * sinf(phase + 14 * part);
            dab(sprite, spot, 0.034F - 0.02F * part, (Ink){0.75F + 0.5F * part, true});
        }
    }
}

static void blossom(Sprite *sprite, Spot centre, float radius, float heart_light)
{
    for (int petal = 0; petal < 5; petal++) {
        float angle = 2 * (float)M_PI * (float)petal / 5;
        dab(sprite, (Spot){centre.x + radius * sinf(angle), centre.y + radius * cosf(angle)},
            0.75F * radius, (Ink){between(sprite, 0.9F, 1.05F), true});
    }
    dab(sprite, centre, 0.5F * radius, (Ink){heart_light, heart_light < 1});
}

static void flowers(Sprite *sprite, Plant plant)
{
    blades(sprite, 7, 0.5F);
    for (int i = 0; i < (plant == PLANT_POPPY ? 3 : 4); i++) {
        Stem stem = {
            {0.3F + 0.13F * (float)i, 0}, between(sprite, 0.5F, 0.86F), 0.07F * ((float)i - 1.5F)};
        stroke(sprite, stem, 0.015F, (Ink){0.95F, false});
        if (plant == PLANT_POPPY)
            blossom(sprite, along(stem, 1), 0.05F, 0.3F);
        else if (plant != PLANT_LUPIN)
            blossom(sprite, along(stem, 1), 0.04F, plant == PLANT_DAISY ? 1.7F : 0.8F);
        else
            for (int bud = 0; bud < 8; bud++)
                dab(sprite, along(stem, 1.1F - 0.06F * (float)bud), 0.018F + 0.004F * (float)bud,
                    (Ink){bud % 2 ? 0.85F : 1.15F, true});
    }
}

void paint_sprite(Plant plant, uint8_t *texels)
{
    memset(texels, 0, (size_t)4 * SPRITE_SIZE * SPRITE_SIZE);
    Sprite sprite = {texels, {plant}};
    switch (plant) {
    case PLANT_GRASS:
        blades(&sprite, 15, 0.95F);
        break;
    case PLANT_TALL_GRASS:
        tall_grass(&sprite);
        break;
    case PLANT_FERN:
        fern(&sprite);
        break;
    case PLANT_SHRUB:
        shrub(&sprite);
        break;
    case PLANT_DRY_SHRUB:
        twigs(&sprite);
        break;
    case PLANT_SEAWEED:
        seaweed(&sprite);
        break;
    default:
        flowers(&sprite, plant);
    }
}
