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

// Texels from the nearest edge of a square of this size, which is 0 on its rim.
static int inset(Texel at, int size)
{
    int x = at.x % size, y = at.y % size;
    return MIN(MIN(x, size - 1 - x), MIN(y, size - 1 - y));
}

// Light on the upper and left rim of a square, and shade on the other two.
static float bevel(Texel at, int size)
{
    int x = at.x % size, y = at.y % size;
    return y == 0 || x == size - 1 ? -1 : y == size - 1 || x == 0 ? 0.5F : 0;
}

// Squares of short boards, laid across and along by turns.
static Tone parquet(Texel at)
{
    bool across = (at.x / 8 + at.y / 8) % 2;
    float board =
        across ? noise_white(at.x / 8, at.y / 2, 44) : noise_white(at.x / 2, at.y / 8, 45);
    bool joint = (across ? at.y : at.x) % 2 == 0;
    return (Tone){0.08F * board + (across ? 0.05F : -0.05F) - (joint ? 0.07F : 0) +
                      0.02F * grain(at, 46),
                  0.02F * board};
}

static Tone books(Texel at)
{
    int height = at.y % 8;
    if (height == 0 || at.x % VOXEL == 0 || at.x % VOXEL == VOXEL - 1)
        return (Tone){0.35F + 0.04F * grain(at, 47), 0};
    int book = (at.x + 1) / 2, shelf = at.y / 8;
    if ((float)height > 6 + 1.4F * noise_white(book, shelf, 48))
        return (Tone){-0.6F, 0};
    return (Tone){0.25F * noise_white(book, shelf, 49) + (height == 4 ? 0.3F : 0) -
                      0.14F * (float)(at.x % 2),
                  0.65F * noise_white(book, shelf, 50) - 0.15F};
}

static Tone speckles(Texel at)
{
    float fleck = grain(at, 51);
    return (Tone){0.05F * blotch(at, 64, 64, 52) + 0.02F * block(at, 53) +
                      (fleck > 0.7F     ? 0.12F
                       : fleck < -0.75F ? -0.15F
                                        : 0),
                  0.012F * grain(at, 54)};
}

static Tone slabs(Texel at)
{
    return (Tone){0.09F * bevel(at, VOXEL) + 0.02F * blotch(at, 32, 32, 55) +
                      0.01F * grain(at, 56) + 0.02F * block(at, 57),
                  0};
}

static Tone ashlar(Texel at)
{
    Tone tone = masonry(at, 16, 8, -0.22F, 58);
    tone.light += 0.03F * blotch(at, 64, 64, 60) + (at.y % 8 == 7 ? 0.05F : 0);
    return tone;
}

static Tone glaze(Texel at)
{
    float tile = noise_white(at.x / 8, at.y / 8, 61);
    return (Tone){0.14F * bevel(at, 8) + 0.04F * tile + 0.006F * (float)(at.y % 8 - at.x % 8),
                  0.01F * tile};
}

static Tone chequer(Texel at)
{
    bool pale = (at.x / 8 + at.y / 8) % 2;
    return (Tone){(pale ? 0.62F : -0.62F) + 0.03F * blotch(at, 64, 32, 62), pale ? 0.015F : -0.03F};
}

// Brushed sheets with a rivet in each corner.
static Tone plates(Texel at)
{
    int x = at.x % VOXEL, y = at.y % VOXEL;
    bool in_line = x == 2 || x == VOXEL - 3;
    float rivet = !in_line                   ? 0
                  : y == 3 || y == VOXEL - 3 ? 0.14F
                  : y == 2 || y == VOXEL - 4 ? -0.18F
                                             : 0;
    return (Tone){0.15F * bevel(at, VOXEL) + rivet + 0.025F * blotch(at, 8, 128, 63) +
                      0.02F * block(at, 64),
                  0};
}

static Tone ribs(Texel at)
{
    static const float wave[4] = {0.11F, 0.02F, -0.13F, -0.02F};
    float stain = blotch(at, 32, 8, 65);
    return (Tone){wave[at.x % 4] + 0.05F * stain + 0.02F * grain(at, 66) -
                      (at.y % (2 * VOXEL) == 0 ? 0.12F : 0),
                  0.035F * stain};
}

static Tone plaster(Texel at)
{
    return (Tone){0.018F * blotch(at, 16, 16, 67) + 0.016F * blotch(at, 64, 32, 68) +
                      0.012F * grain(at, 69),
                  0.008F * blotch(at, 8, 8, 70)};
}

static Tone weave(Texel at)
{
    bool warp = (at.x / 2 + at.y / 2) % 2;
    return (Tone){((warp ? at.x : at.y) % 2 ? 0.035F : -0.035F) + (warp ? 0.015F : 0) +
                      0.015F * grain(at, 71),
                  0};
}

// The lighter a texel, the less shows through it: a thin frame, and two gleams.
static Tone glass(Texel at)
{
    int diagonal = at.y % VOXEL - at.x % VOXEL;
    bool gleam = inset(at, VOXEL) >= 3 && (diagonal == 6 || diagonal == -8);
    return (Tone){inset(at, VOXEL) == 0 ? 0.3F : gleam ? 0.16F : 0, 0};
}

// A lantern: panes that are brightest in the middle, in a dark frame.
static Tone lamp(Texel at)
{
    if (inset(at, VOXEL) == 0)
        return (Tone){-0.5F + 0.03F * grain(at, 72), 0};
    float x = (float)(at.x % VOXEL) - 7.5F, y = (float)(at.y % VOXEL) - 7.5F;
    return (Tone){0.3F - 0.05F * sqrtf(x * x + y * y), 0};
}

// Dark crusts with bright seams between them.
static Tone lava(Texel at)
{
    NoiseCell crust = noise_cell(at.u, at.v, 16, 73);
    float heat = MAX(0.45F - 1.7F * crust.margin, -0.3F) + 0.08F * blotch(at, 64, 64, 74);
    return (Tone){heat, -0.45F * heat};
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
        [PATTERN_PARQUET] = {SURFACE_PARQUET, SURFACE_PARQUET},
        [PATTERN_BOOKS] = {SURFACE_BOOKS, SURFACE_PLANKS},
        [PATTERN_SPECKLES] = {SURFACE_SPECKLES, SURFACE_SPECKLES},
        [PATTERN_SLABS] = {SURFACE_SLABS, SURFACE_SLABS},
        [PATTERN_ASHLAR] = {SURFACE_ASHLAR, SURFACE_ASHLAR},
        [PATTERN_GLAZE] = {SURFACE_GLAZE, SURFACE_GLAZE},
        [PATTERN_CHEQUER] = {SURFACE_CHEQUER, SURFACE_CHEQUER},
        [PATTERN_PLATES] = {SURFACE_PLATES, SURFACE_PLATES},
        [PATTERN_RIBS] = {SURFACE_RIBS, SURFACE_RIBS},
        [PATTERN_PLASTER] = {SURFACE_PLASTER, SURFACE_PLASTER},
        [PATTERN_WEAVE] = {SURFACE_WEAVE, SURFACE_WEAVE},
        [PATTERN_GLASS] = {SURFACE_GLASS, SURFACE_GLASS},
        [PATTERN_LAMP] = {SURFACE_LAMP, SURFACE_LAMP},
        [PATTERN_LAVA] = {SURFACE_LAVA, SURFACE_LAVA},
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
        plain, rock,    strata, soil,   grains,  pebbles, turf,  turf_side, crystal, bark,
        rings, leaves,  bricks, planks, tiles,   parquet, books, speckles,  slabs,   ashlar,
        glaze, chequer, plates, ribs,   plaster, weave,   glass, lamp,      lava,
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
        float lost = 0; // to rounding, which would not even out in a texture of few tones
        for (int i = 0; i < TEXELS; i++) {
            float value = factor(tones[i], channel) * scale + lost;
            texels[4 * i + channel] = (uint8_t)CLAMP(value + 0.5F, 0, UINT8_MAX);
            lost = value - (float)texels[4 * i + channel];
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
