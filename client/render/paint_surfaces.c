#include "client/render/noise.h"
#include "client/render/paint.h"

enum {
    VOXEL = 16, // texels
    TEXELS = SURFACE_SIZE * SURFACE_SIZE,
};

// How far a texel is from its material's colour: 0.1 is a tenth lighter, or warmer.
typedef struct {
    float light, warmth;
} Tone;

typedef struct {
    int x, y;
    float u, v;
} Texel;

static float grain(Texel at, int seed)
{
    return noise_white(at.x, at.y, seed);
}

static float blotch(Texel at, int across, int up, int seed)
{
    return noise_smooth(at.u, at.v, across, up, seed);
}

// The same over each voxel's face, so that the blocks can be counted.
static float block(Texel at, int seed)
{
    return noise_white(at.x / VOXEL, at.y / VOXEL, seed);
}

static Tone plain(Texel at)
{
    bool rim = at.x % VOXEL == 0 || at.y % VOXEL == 0;
    return (Tone){0.012F * grain(at, 1) - (rim ? 0.035F : 0), 0};
}

static Tone rock(Texel at)
{
    NoiseCell slab = noise_cell(at.u, at.v, 16, 2);
    float crack = slab.margin < 0.09F && blotch(at, 16, 16, 3) > 0 ? -0.13F : 0;
    return (Tone){0.05F * slab.tone + 0.05F * slab.rise + 0.05F * blotch(at, 32, 64, 4) +
                      0.035F * grain(at, 5) + 0.03F * block(at, 6) + crack,
                  0.015F * slab.tone};
}

static Tone strata(Texel at)
{
    int bed = (at.y + (int)(2 + 1.8F * blotch(at, 8, 4, 7))) % SURFACE_SIZE / 2;
    return (Tone){0.07F * noise_white(0, bed, 8) + 0.03F * blotch(at, 16, 64, 9) +
                      0.025F * grain(at, 10),
                  0.03F * noise_white(0, bed / 2, 11)};
}

static Tone soil(Texel at)
{
    float stone = noise_white(at.x / 2, at.y / 2, 12) > 0.93F ? 0.2F : 0;
    return (Tone){0.08F * blotch(at, 64, 64, 13) + 0.06F * grain(at, 14) + 0.03F * block(at, 15) +
                      stone,
                  -0.3F * stone};
}

static Tone grains(Texel at)
{
    return (Tone){0.022F * grain(at, 16) + 0.018F * blotch(at, 16, 32, 17) + 0.012F * block(at, 18),
                  0.006F * grain(at, 19)};
}

static Tone pebbles(Texel at)
{
    NoiseCell pebble = noise_cell(at.u, at.v, 32, 20);
    return (Tone){0.11F * pebble.tone + 0.12F * pebble.rise + 0.03F * grain(at, 21) -
                      (pebble.margin < 0.14F ? 0.2F : 0),
                  0.02F * pebble.tone};
}

static Tone turf(Texel at)
{
    float tuft = blotch(at, 64, 64, 22);
    return (Tone){0.06F * tuft + 0.055F * grain(at, 23) + 0.028F * block(at, 24),
                  0.035F * tuft + 0.03F * blotch(at, 16, 16, 25)};
}

// Blades that hang over darker roots.
static Tone turf_side(Texel at)
{
    float hang = 6 + 3.5F * noise_white(at.x, at.y / VOXEL, 26);
    bool blade = (float)(VOXEL - at.y % VOXEL) < hang;
    return (Tone){0.06F * blotch(at, 128, 32, 27) + 0.04F * grain(at, 28) + (blade ? 0.13F : 0),
                  blade ? 0 : 0.17F};
}

static Tone crystal(Texel at)
{
    NoiseCell facet = noise_cell(at.u, at.v, 8, 29);
    return (Tone){0.025F * facet.tone + 0.04F * facet.rise + 0.01F * grain(at, 30) -
                      (facet.margin < 0.05F ? 0.06F : 0),
                  0.01F * facet.tone};
}

static Tone bark(Texel at)
{
    float ridge = blotch(at, 64, 16, 31);
    return (Tone){0.13F * ridge + 0.05F * grain(at, 32) - (ridge < -0.45F ? 0.12F : 0), 0};
}

static Tone rings(Texel at)
{
    int ring = MAX(abs(2 * (at.x % VOXEL) - VOXEL + 1), abs(2 * (at.y % VOXEL) - VOXEL + 1)) / 2;
    bool rind = ring == VOXEL / 2 - 1;
    return (Tone){(rind ? -0.28F : ring % 2 ? -0.1F : 0) + 0.03F * grain(at, 33), 0};
}

static Tone leaves(Texel at)
{
    NoiseCell clump = noise_cell(at.u, at.v, 32, 34);
    float light = 0.13F * clump.tone + 0.2F * clump.rise + 0.09F * grain(at, 35) +
                  0.06F * block(at, 36) - (clump.margin < 0.13F ? 0.24F : 0);
    return (Tone){light, 0.22F * light};
}

// Courses of pieces, each course shifted by half a piece, with joints between them.
static Tone masonry(Texel at, int width, int height, float joint_light, int seed)
{
    int course = at.y / height;
    int x = (at.x + course % 2 * width / 2) % SURFACE_SIZE;
    if (at.y % height == 0 || x % width == 0)
        return (Tone){joint_light + 0.03F * grain(at, seed), joint_light > 0 ? -0.12F : 0};
    float piece = noise_white(x / width, course, seed + 1);
    return (Tone){0.08F * piece + 0.03F * grain(at, seed), 0.015F * piece};
}

static Tone bricks(Texel at)
{
    return masonry(at, 8, 4, -0.2F, 37);
}

static Tone planks(Texel at)
{
    Tone tone = masonry(at, 32, 4, -0.24F, 39);
    tone.light += 0.05F * blotch(at, 16, 128, 41);
    return tone;
}

static Tone tiles(Texel at)
{
    Tone tone = masonry(at, 4, 8, -0.16F, 42);
    tone.light -= 0.025F * (float)(at.y % 8);
    return tone;
}

SurfaceLayer surface_of(Material material, bool level)
{
    static const SurfaceLayer layers[][2] = {
        [PATTERN_ROCK] = {SURFACE_ROCK, SURFACE_ROCK},
        [PATTERN_STRATA] = {SURFACE_STRATA, SURFACE_GRAINS},
        [PATTERN_SOIL] = {SURFACE_SOIL, SURFACE_SOIL},
        [PATTERN_GRAINS] = {SURFACE_GRAINS, SURFACE_GRAINS},
        [PATTERN_PEBBLES] = {SURFACE_PEBBLES, SURFACE_PEBBLES},
        [PATTERN_TURF] = {SURFACE_TURF_SIDE, SURFACE_TURF},
        [PATTERN_CRYSTAL] = {SURFACE_CRYSTAL, SURFACE_CRYSTAL},
        [PATTERN_BARK] = {SURFACE_BARK, SURFACE_RINGS},
        [PATTERN_LEAVES] = {SURFACE_LEAVES, SURFACE_LEAVES},
        [PATTERN_BRICKS] = {SURFACE_BRICKS, SURFACE_BRICKS},
        [PATTERN_PLANKS] = {SURFACE_PLANKS, SURFACE_PLANKS},
        [PATTERN_TILES] = {SURFACE_TILES, SURFACE_TILES},
    };
    Pattern pattern = material_info(material)->pattern;
    return pattern < COUNT_OF(layers) ? layers[pattern][level] : SURFACE_PLAIN;
}

static float factor(Tone tone, int channel)
{
    static const float warmth_by_channel[3] = {1, 0, -0.7F};
    return (1 + tone.light) * (1 + tone.warmth * warmth_by_channel[channel]);
}

void paint_surface(SurfaceLayer layer, uint8_t *texels)
{
    static Tone (*const painters[SURFACE_COUNT])(Texel) = {
        plain,   rock, strata, soil,   grains, pebbles, turf,  turf_side,
        crystal, bark, rings,  leaves, bricks, planks,  tiles,
    };
    Tone *tones = NEW_ARRAY(Tone, TEXELS);
    for (int i = 0; i < TEXELS; i++) {
        int x = i % SURFACE_SIZE, y = i / SURFACE_SIZE;
        tones[i] = painters[layer](
            (Texel){x, y, ((float)x + 0.5F) / SURFACE_SIZE, ((float)y + 0.5F) / SURFACE_SIZE});
    }
    for (int channel = 0; channel < 3; channel++) {
        double sum = 0;
        for (int i = 0; i < TEXELS; i++)
            sum += factor(tones[i], channel);
        float scale = (float)((double)SURFACE_NEUTRAL * TEXELS / sum);
        for (int i = 0; i < TEXELS; i++) {
            float value = factor(tones[i], channel) * scale + 0.5F;
            texels[4 * i + channel] = (uint8_t)CLAMP(value, 0, UINT8_MAX);
            texels[4 * i + 3] = UINT8_MAX;
        }
    }
    free(tones);
}

// Octaves from `cells` across up to the texels' own size. Roughly from -1 to 1.
static float cloud(float u, float v, int cells, float persistence, int seed)
{
    float sum = 0, weight = 0.6F;
    for (; cells <= NOISE_SIZE / 2; cells *= 2) {
        // Shifting each octave hides the grid that they would otherwise share.
        sum += weight * noise_smooth(u + weight, v + 0.37F * weight, cells, cells, seed + cells);
        weight *= persistence;
    }
    return sum;
}

static uint8_t byte_of(float signed_unit)
{
    float value = 127.5F + 127.5F * signed_unit;
    return (uint8_t)CLAMP(value + 0.5F, 0, UINT8_MAX);
}

void paint_noise(uint8_t *texels)
{
    for (int i = 0; i < NOISE_SIZE * NOISE_SIZE; i++, texels += 4) {
        int x = i % NOISE_SIZE, y = i / NOISE_SIZE;
        float u = (float)x / NOISE_SIZE, v = (float)y / NOISE_SIZE;
        texels[0] = byte_of(cloud(u, v, 8, 0.52F, 100));
        texels[1] = byte_of(cloud(u, v, 16, 0.6F, 300));
        texels[2] = byte_of(noise_smooth(u, v, 64, 32, 500));
        texels[3] = byte_of(noise_smooth(u + 0.3F, v + 0.1F, 32, 64, 600));
    }
}
