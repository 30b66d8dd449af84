// The world by rays: one for each pixel's gaze, one for what water mirrors, and one to the sun from
// whatever those find.
#define RAYS
#include "scene.glsl"
#include "air.glsl"
#include "sky.glsl"
#include "palette.glsl"
#include "ground.glsl"
#include "ground_pixel.glsl"
#include "water.glsl"
#include "walk.glsl"
#include "ray_ground.glsl"

in vec3 gaze;
layout(location = 0) uniform float pixel_span; // in those of the target

layout(location = 0) out vec4 pixel;
layout(location = 1) out float nearness; // one over the metres along the camera's axis

const int MOST_LAYERS = 12; // of glass and water, in front of what a ray finds
const float MIRROR_WAVES = 0.3; // one ray cannot show the blur of real ones, so they are calmed
const float HOTTEST_STEPS = 256.0;

#ifdef HOLES
#define RANGE 1e9
#elif defined(UNDERWATER)
#define RANGE WATER_SIGHT
#else
#define RANGE scene.fog_end
#endif

// What a ray came through.
struct Passage {
    bool met_water;
    vec3 water_position, water_face;
    Veil before_water, rest; // of glass
    bool wet;                // it ended in water
};

const Veil NO_VEIL = Veil(vec3(1.0), vec3(0.0));
const Passage NO_PASSAGE = Passage(false, vec3(0.0), vec3(0.0), NO_VEIL, NO_VEIL, false);

vec3 through(Veil veil, vec3 colour)
{
    return colour * veil.clear + veil.added;
}

// From within the ground it looks out, as the raster does.
Passage follow(inout Ray ray)
{
    Passage passage = NO_PASSAGE;
    for (int layer = 0; layer <= MOST_LAYERS; layer++) {
        int left = ray.medium;
        passage.wet = left == WATER;
        ray.medium = layer == MOST_LAYERS ? ANY_CLEAR : left;
        walk(ray, 0.0);
        bool crossed = left < OPAQUE;
        if (ray.outcome != FOUND || (crossed && ray.medium == OPAQUE))
            break;
        if (crossed && ray.medium > WATER) {
            passage.rest.clear *= palette[ray.medium].rgb;
        } else if (crossed && left + ray.medium == WATER && !passage.met_water) {
            passage = Passage(true, ray_position(ray), ray.face, passage.rest, NO_VEIL, false);
        }
    }
    return passage;
}

vec3 land_colour(Ray ray, float path, Light light)
{
    vec3 position = ray_position(ray);
    set_footprint(path * pixel_span, ray.direction, ray.face);
    Ground ground = ground_found(ray, path);
    float lift = float(1 << ray.level) * ground.bend;
    float sunlit = 0.0;
    if (dot(ground.normal, scene.light_direction) > -0.3 * ground.bumpiness)
        sunlit = float(sees_light(just_off(position, ray.face) + ground.normal * lift,
                                  scene.light_direction, lift));
    vec2 strengths = strengths_at(max(path, length(position)));
    vec3 detail = texture_found(ray, strengths.x) *
                  ambient_occlusion(occupancy_place_at(position, ray.face), strengths.y);
    return shade_land(
        LandPoint(position, ground.albedo, ground.normal, ground.bumpiness, detail, sunlit,
                  light, is_lamp(uint(ray.material))));
}

// `before` is the metres from the eye to the ray's start.
vec3 colour_found(Ray ray, bool wet, float before)
{
    vec3 offset = ray.direction * ray.distance;
    if (ray.outcome == FOUND) {
        Light light = light_at(ray_position(ray), ray.face, float(1 << ray.level));
        vec3 colour = land_colour(ray, before + ray.distance, light);
        return with_clouds(through(veil_at(offset, wet, light), colour), offset);
    }
    if (ray.outcome == ESCAPED)
        return backdrop(ray.direction, ray.direction.y < 0.0);
#ifdef UNDERWATER
    return underwater_colour(ray.direction);
#else
    return sky_colour(ray.direction);
#endif
}

vec3 over_water(Passage passage, vec3 normal, vec3 image, vec3 bed)
{
    vec3 here = passage.water_position;
    float sunlit = 0.0;
    if (dot(reflect(normalize(here), normal), scene.light_direction) > 0.96) // or it has no glint
        sunlit = float(sees_light(just_off(here, passage.water_face), scene.light_direction, 0.0));
    Light light = light_at(here, passage.water_face, 1.0);
    vec4 surface = water_surface(here, passage.water_face, normal, image, sunlit, light);
    surface = veiled(surface, here, light);
    return through(passage.before_water, surface.rgb + bed * (1.0 - surface.a));
}

// From black through blue, red and yellow to white; green for a ray that ran out.
vec3 heat(Ray ray)
{
    float warmth = 4.0 * sqrt(float(ray.steps) / HOTTEST_STEPS);
    vec3 colour = clamp(vec3(warmth - 1.0, warmth - 2.0, max(1.0 - abs(warmth - 1.0), warmth - 3.0)),
                        0.0, 1.0);
    return ray.outcome == SPENT ? vec3(0.0, 1.0, 0.0) : colour;
}

void main()
{
    Ray ray = ray_from(vec3(0.0), normalize(gaze), RANGE);
#ifdef TALLY
    ray.counted = true;
#endif
    Passage first = NO_PASSAGE;
    vec3 colour = vec3(0.0), waves = vec3(0.0);
    // A loop, so that a second ray costs nothing where there is no water.
    for (bool mirrored = false;; mirrored = true) {
        Passage passage = follow(ray);
        float before = mirrored ? length(first.water_position) : 0.0;
        vec3 found = through(passage.rest, colour_found(ray, passage.wet, before));
        if (mirrored) {
            colour = over_water(first, waves, found, colour);
            break;
        }
        first = passage;
        colour = found;
        nearness = ray.outcome == ESCAPED ? 0.0 : length(gaze) / max(ray.distance, 1e-3);
#ifdef TALLY
        atomicAdd(COUNTS_OF(ray.level).x, uint(ray.steps_in_level));
        atomicAdd(COUNTS_OF(ray.level).y, uint(ray.outcome == FOUND));
#endif
#ifdef STEPS
        colour = heat(ray);
        break;
#endif
        if (!first.met_water)
            break;
        vec3 face = first.water_face;
        set_footprint(length(first.water_position) * pixel_span, ray.direction, face);
        waves = wave_normal(first.water_position, face);
        vec3 bounce = reflect(ray.direction, normalize(mix(face, waves, MIRROR_WAVES)));
        bounce -= 2.0 * min(dot(bounce, face), 0.0) * face;
        ray = ray_from(just_off(first.water_position, face), bounce, RANGE);
    }
    pixel = vec4(colour, 1.0);
}
