// Each function is named after the shaders' own, and a Float4 has its value at the four corners.
#include "client/render/plain_shading.h"

#include "client/render/vectors.h"

// As in the shaders.
#define SLOPE_UNIT 32.0F
#define SURE_QUAD_CELLS 16.0F
#define UNDER_ROOF 0.3F
#define DARK_EYE 0.01F
#define GLOOM 0.0045F
#define OCCLUSION_DEPTH 0.58F

typedef struct {
    Vectors albedo, normal;
} Surface;

typedef struct {
    Float4 sky, depth;
} SkyLight;

typedef struct {
    Vectors clear, added;
} Veil;

// Sums over the voxels of the light's volume that a point blends, each by its weight.
typedef struct {
    Float4 found, sky, clear;
} Taps;

// What else the light at a point of a close face depends on.
typedef struct {
    Float4 by_map; // the light there without the volume
    Float4 volume_weight, occlusion;
} Strengths;

static inline Float4 fade_out(Float4 distance, float range, float part)
{
    return saturate((range - distance) * (1 / (range * part + 1e-3F)));
}

static inline Float4 dimming(Float4 sky)
{
    return float4_sqrt(GLOOM + (1 - GLOOM) * sky);
}

static inline Vectors slope_normal(Int4 slopes)
{
    Int4 x = ((slopes & 0xFF) ^ 0x80) - 0x80, z = (slopes >> 8 ^ 0x80) - 0x80;
    Vectors normal = {{-float4_from(x), float4_of(0.8F * SLOPE_UNIT), -float4_from(z)}};
    return scale(normal, 1 / length(normal));
}

// The dapple that land.vert adds is in its albedo.
static inline Surface ground_at(const PlainShading *shading, Quad quad, Float4 face, Vectors cells,
                                Float4 distance, float cell_size)
{
    const float *colour = shading->palette->colours[quad_material(quad)];
    int traits = (int)colour[3];
    float roundness = (float)(traits >> TRAIT_ROUNDNESS & TRAIT_MOST) * (1.0F / TRAIT_MOST);
    float roughness = (float)(traits >> TRAIT_ROUGHNESS & TRAIT_MOST) * (1.0F / TRAIT_MOST);
    float start = shading->scene->slope_start * (0.6F + 2.2F * roughness);
    Float4 far = smoothstep((distance / start - 0.3F) * (1 / 0.7F));
    Int4 slopes = {quad.slopes[0], quad.slopes[1], quad.slopes[2], quad.slopes[3]};
    Float4 bend = float4_choose(slopes == SLOPE_NONE, float4_of(0), far * roundness);

    Float4 x = cells.part[0], z = cells.part[2];
    Float4 dapple = 0.173F * x * z + (x * 0.754F + z * 0.569F);
    dapple -= float4_from(__builtin_convertvector(dapple, Int4)) + 0.5F;
    dapple *= cell_size > 1 && !(traits >> TRAIT_LAMP & 1) ? 0.22F * roughness * roughness : 0;
    Float4 shade = (1 - (roughness > 0.9F ? 0.17F : 0) * far) * (1 + dapple);

    Surface ground;
    Vectors slope = slope_normal(slopes);
    PARTS_EACH (i) {
        ground.albedo.part[i] = colour[i] * shade;
        ground.normal.part[i] = face[i] + (slope.part[i] - face[i]) * bend;
    }
    ground.normal = scale(ground.normal, 1 / length(ground.normal));
    return ground;
}

static inline SkyLight mapped_light(const PlainShading *shading, Vectors position, Float4 probe,
                                    float cell_size)
{
    const LightBlock *block = &shading->lighting->block;
    float eye_height = shading->scene->eye_height;
    Float4 x = position.part[0], z = position.part[2];
    Float4 height = position.part[1] + eye_height, squared = x * x + z * z;
    SkyLight light = {float4_of(1), at_least(-height, 0)};
    float dark = 1 - block->eye_brightness * (1 / DARK_EYE);
    if (dark <= 0 && float4_all(squared > block->map_range * block->map_range))
        return light;

    probe *= MIN(block->map_range / sqrtf(probe[0] * probe[0] + probe[2] * probe[2] + 1e-3F), 1);
    MapColumn tops = lighting_map_at(shading->lighting, probe[0], probe[2]);
    Float4 weight = fade_out(float4_sqrt(squared), block->map_range, 0.25F);
    if ((float)tops.roof - eye_height - probe[1] >= 0.25F + 0.5F * cell_size)
        light.sky += (UNDER_ROOF * block->eye_brightness - 1) * at_least(weight, dark);
    if (tops.water != HEIGHT_NONE)
        light.depth += (at_least((float)tops.water - height, 0) - light.depth) * weight;
    return light;
}

// Under the open sky, and with no lamp.
static inline Vectors light_surface(const Scene *scene, Surface ground)
{
    static const float luminance[3] = {0.3F, 0.6F, 0.1F}, night_tint[3] = {0.75F, 1.1F, 1.9F};
    const Float4 *normal = ground.normal.part;
    Float4 direct = at_least(dot(ground.normal, scene->light_direction), 0);
    Float4 open = 1 + 0.2F * normal[2] * normal[2] - 0.16F * normal[0] * normal[0];
    Float4 from_sky = (0.5F + 0.5F * normal[1]) * open, from_ground = open - from_sky;
    Vectors colour;
    PARTS_EACH (i)
        colour.part[i] = ground.albedo.part[i] * ground.albedo.part[i] *
                         (scene->ground_light[i] * from_ground + scene->sky_light[i] * from_sky +
                          scene->direct_light[i] * direct);
    float greyness = 0.06F + 0.45F * scene->night;
    Float4 grey = dot(colour, luminance) * greyness;
    PARTS_EACH (i) {
        Float4 linear =
            colour.part[i] * (1 - greyness) + grey * (1 + (night_tint[i] - 1) * scene->night);
        colour.part[i] = float4_sqrt(linear / float4_sqrt(1 + 0.3F * linear * linear));
    }
    return colour;
}

static inline Vectors sky_colour(const Scene *scene, Vectors direction)
{
    Float4 low = 1 - at_least(direction.part[1], 0), low2 = low * low, low4 = low2 * low2;
    Float4 sunward = 0.5F + 0.5F * dot(direction, scene->sun_direction);
    Float4 sunward2 = sunward * sunward, sunward4 = sunward2 * sunward2;
    Float4 sunward8 = sunward4 * sunward4;
    Float4 lowness = low2 * (0.45F + 0.55F * low4);
    Float4 glow = 0.75F * sunward4 * low4 + 0.3F * sunward8 * sunward8 * low;
    Vectors colour;
    PARTS_EACH (i)
        colour.part[i] = scene->zenith_colour[i] * (1 - lowness) +
                         scene->horizon_colour[i] * lowness + scene->glow_colour[i] * glow;
    return colour;
}

// Of the first `part` of the way to a position.
static inline Veil veil_of_air(const PlainShading *shading, Vectors position, Float4 distance,
                               Float4 part)
{
    static const float scattering[3] = {0.72F, 0.95F, 1.4F};
    const Scene *scene = shading->scene;
    if (shading->no_air)
        return (Veil){.clear = {{float4_of(1), float4_of(1), float4_of(1)}}};
    Vectors sky = sky_colour(scene, scale(position, 1 / distance));
    distance *= part;
    Float4 middle_height = at_least(scene->eye_height + 0.5F * part * position.part[1], 0);
    Float4 haze = at_least(distance - scene->fog_start, 0) * scene->haze_density /
                  (1 + middle_height * (1.0F / 1100));
    Float4 before_edge = smoothstep(fade_out(distance, scene->fog_end, scene->fading_part));
    Veil veil;
    PARTS_EACH (i) {
        veil.clear.part[i] = halvings(haze * scattering[i]) * before_edge;
        veil.added.part[i] = sky.part[i] * (1 - veil.clear.part[i]);
    }
    return veil;
}

static inline Veil veil_at(const PlainShading *shading, Vectors position, Float4 distance, bool wet,
                           SkyLight light)
{
    static const float absorption[3] = {0.52F, 0.17F, 0.135F};
    Float4 height = at_least(-position.part[1] - light.depth, 1e-3F);
    Veil veil = veil_of_air(shading, position, distance,
                            wet ? height / (height + light.depth) : float4_of(1));
    if (!float4_all(light.sky >= 1))
        veil.added = scale(
            veil.added, float4_sqrt(at_least(light.sky, shading->lighting->block.eye_brightness)));
    if (!wet)
        return veil;
    Float4 dimmed = dimming(light.sky);
    PARTS_EACH (i) {
        Float4 water = halvings((light.depth + 0.5F) * absorption[i]);
        veil.added.part[i] +=
            veil.clear.part[i] * shading->scene->deep_colour[i] * dimmed * (1 - water);
        veil.clear.part[i] *= water;
    }
    return veil;
}

static inline Taps taps_of(Int4 texels)
{
    const Float4 one = float4_of(1), zero = float4_of(0);
    Float4 found = float4_choose(texels != 0, one, zero);
    return (Taps){found, found * float4_from((texels & ~SKY_TEXEL_LEAVES) - 1),
                  float4_choose(texels < SKY_TEXEL_LEAVES, found, zero)};
}

static inline Taps taps_between(Taps a, Taps b)
{
    return (Taps){(a.found + b.found) / 2, (a.sky + b.sky) / 2, (a.clear + b.clear) / 2};
}

// For the middles of the edges, in the order of a QuadLook.
static inline Float4 at_edges(Float4 corners)
{
    return (SHUFFLE(corners, 0, 1, 0, 2) + SHUFFLE(corners, 2, 3, 1, 3)) / 2;
}

static inline Float4 at_middle(Float4 corners)
{
    return float4_of(float4_sum(corners) / 4);
}

// All that land.frag multiplies a close pixel by, but for its texture.
static inline Float4 close_light(Taps taps, Strengths strengths, bool glows)
{
    Float4 sky = taps.sky / (at_least(taps.found, 1e-4F) * LIGHT_FULL);
    Float4 found = saturate(taps.found * 1e4F);
    Float4 light = strengths.by_map +
                   (dimming(sky * sky * sky) - strengths.by_map) * strengths.volume_weight * found;
    return at_least(light, glows) *
           (1 - OCCLUSION_DEPTH * (1 - taps.clear) * found * strengths.occlusion);
}

// The shader blends the four nearest voxels for each pixel. Between the nine points that are worked
// out here, that is all but a straight line.
static void light_face(const Lighting *lighting, Quad quad, Float4 in_front, Strengths corners,
                       QuadLook *look)
{
    const float *eye = lighting->block.volume_eye;
    Int4 own = __builtin_convertvector(
        in_front + (Float4){eye[0], eye[1], eye[2]} + PLAIN_VOLUME_EDGE, Int4);
    Face face = quad_face(quad);
    Int4 across = face < FACE_DOWN ? (Int4){0, 0, 1} : (Int4){1, 0, 0};
    Int4 up = face / 2 == 1 ? (Int4){0, 0, 1} : (Int4){0, 1, 0};
    Int4 beside = {lighting_sky_at(lighting, own - across), lighting_sky_at(lighting, own + across),
                   lighting_sky_at(lighting, own - up), lighting_sky_at(lighting, own + up)};
    Int4 diagonal = {
        lighting_sky_at(lighting, own - across - up), lighting_sky_at(lighting, own + across - up),
        lighting_sky_at(lighting, own - across + up), lighting_sky_at(lighting, own + across + up)};
    Int4 first = SHUFFLE(beside, 0, 1, 0, 1), second = SHUFFLE(beside, 2, 2, 3, 3);
    diagonal &= (first | second) != 0;

    bool glows = material_is_lamp(quad_material(quad));
    Taps middle = taps_of((Int4){0} + lighting_sky_at(lighting, own));
    look->corner_light = close_light(taps_between(taps_between(middle, taps_of(first)),
                                                  taps_between(taps_of(second), taps_of(diagonal))),
                                     corners, glows);
    look->edge_light =
        close_light(taps_between(middle, taps_of(beside)),
                    (Strengths){at_edges(corners.by_map), at_edges(corners.volume_weight),
                                at_edges(corners.occlusion)},
                    glows);
    // A voxel that was dug a moment ago has no light yet, and takes its neighbours'.
    look->middle_light =
        middle.found[0] == 0
            ? at_middle(look->edge_light)[0]
            : close_light(middle,
                          (Strengths){at_middle(corners.by_map), at_middle(corners.volume_weight),
                                      at_middle(corners.occlusion)},
                          glows)[0];
}

static void add_detail(const PlainShading *shading, Quad quad, Float4 in_front, Float4 distance,
                       Float4 clear, Float4 by_map, QuadLook *look)
{
    const Scene *scene = shading->scene;
    int traits = (int)shading->palette->colours[quad_material(quad)][3];
    int shift = quad_face(quad) / 2 == 1 ? TRAIT_TOP_TEXTURE : TRAIT_SIDE_TEXTURE;
    look->tile = &shading->tiles[traits >> shift & TRAIT_TEXTURE_MASK];
    look->tile_strength = fade_out(distance, scene->texture_range, 0.6F) * clear;
    Float4 ranges = distance / (shading->lighting->block.volume_range + 1e-3F);
    Float4 weight = 1 - smoothstep((ranges * ranges - 0.25F) / 0.75F);
    Float4 occlusion = fade_out(distance, scene->occlusion_range, 0.45F) * clear;
    light_face(shading->lighting, quad, in_front,
               (Strengths){by_map, weight, float4_min(occlusion, 4 * weight)}, look);
}

void plain_shading_look(const void *context, const DrawPlace *place, Quad quad, bool close,
                        QuadLook *look)
{
    const PlainShading *shading = context;
    const float *fraction = shading->scene->eye_fraction;
    Face face = quad_face(quad);
    Float4 origin = {place->origin[0] - fraction[0], place->origin[1] - fraction[1],
                     place->origin[2] - fraction[2]};
    Float4 corner = span_in_cells(quad_corner(quad)), size = span_in_cells(quad_size(quad));
    Float4 normal =
        (Float4)(((Int4){0, 1, 2, 3} == (int)face / 2) & (Int4)float4_of(face & 1 ? 1.0F : -1.0F));
    const Float4 across = {0, 1, 0, 1}, up = {0, 0, 1, 1};
    Vectors cells = {{corner[0] + size[0] * across, corner[1] + size[1] * up,
                      corner[2] + size[2] * (face < FACE_DOWN ? across : up)}};
    Vectors position;
    PARTS_EACH (i)
        position.part[i] = origin[i] + cells.part[i] * place->cell_size;
    Float4 distance = length(position);

    bool wall = quad.place & QUAD_WALL;
    bool wet = wall ? place->wet_walls >> face & 1 : quad.place & QUAD_WET;
    Float4 middle = corner + size * (Float4){0.5F, 1, 0.5F} + 0.5F * normal;
    SkyLight light =
        mapped_light(shading, position, origin + middle * place->cell_size, place->cell_size);
    if (wall || size[0] + size[2] > SURE_QUAD_CELLS)
        light.sky = at_least(light.sky, shading->lighting->block.eye_brightness);

    // A close face is lit as if under the open sky, and dimmed afterwards.
    Float4 by_map = dimming(light.sky);
    light.sky = close ? float4_of(1) : light.sky;
    Surface ground = ground_at(shading, quad, normal, cells, distance, place->cell_size);
    Vectors lit = material_is_lamp(quad_material(quad))
                      ? ground.albedo
                      : scale(light_surface(shading->scene, ground), close ? light.sky : by_map);
    Veil veil = veil_at(shading, position, distance, wet, light);
    PARTS_EACH (i)
        look->colour[i] = lit.part[i] * veil.clear.part[i] + veil.added.part[i];
    look->tile = NULL;
    if (close)
        add_detail(shading, quad, origin + corner + (size + normal) / 2, distance,
                   veil.clear.part[1], by_map, look);
}
