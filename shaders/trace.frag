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
#include "glass.glsl"
#include "walk.glsl"
#include "ray_ground.glsl"

in vec3 gaze;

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

// Where a ray first entered water, or glass.
struct Crossing {
    float distance; // negative if it did not
    vec3 position, face;
};

// What a ray came through.
struct Passage {
    Crossing water, glass;
    int first_pane; // its material
    vec3 tint;      // of the panes after that
    bool wet;       // it ended in water
};

const Crossing NO_CROSSING = Crossing(-1.0, vec3(1.0), vec3(0.0, 1.0, 0.0));
const Passage NO_PASSAGE = Passage(NO_CROSSING, NO_CROSSING, 0, vec3(1.0), false);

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
        Crossing here = Crossing(ray.distance, ray_position(ray), ray.face);
        bool enters_glass = crossed && ray.medium > WATER;
        if (enters_glass && passage.glass.distance >= 0.0) {
            passage.tint *= mix(vec3(0.95), material_lights[ray.medium].rgb, 0.8);
        } else if (enters_glass) {
            passage.glass = here;
            passage.first_pane = ray.medium;
        } else if (crossed && left + ray.medium == WATER && passage.water.distance < 0.0) {
            passage.water = here;
        }
    }
    return passage;
}

Veil first_pane(Passage passage)
{
    Crossing glass = passage.glass;
    if (glass.distance < 0.0)
        return Veil(vec3(1.0), vec3(0.0));
    uint material = uint(passage.first_pane);
    set_footprint(glass.distance * tracing.ray_width, normalize(glass.position), glass.face);
    float pattern = texture_at(glass.position, glass.face, material, 1.0).g;
    return pane_at(material, glass.position, glass.face, pattern, false,
                   light_at(glass.position, glass.face, 1.0));
}

vec3 land_colour(Ray ray, float path, Light light)
{
    vec3 position = ray_position(ray);
    set_footprint(path * tracing.ray_width, ray.direction, ray.face);
    Ground ground = ground_found(ray, path);
    float lift = float(1 << ray.level) * ground.bend;
    float sunlit = 0.0;
    if (dot(ground.normal, scene.light_direction) > -0.3 * ground.bumpiness)
        sunlit = float(sees_light(just_off(position, ray.face) + ground.normal * lift,
                                  scene.light_direction, lift));
    vec2 strengths = strengths_at(max(path, length(position)));
    vec3 detail = texture_at(position, ray.face, uint(ray.material), strengths.x) *
                  ambient_occlusion(occupancy_place_at(position, ray.face), strengths.y);
    return shade_land(
        LandPoint(position, ground.albedo, ground.normal, ground.bumpiness, detail, sunlit,
                  light, is_lamp(uint(ray.material))));
}

// `before` is the metres from the eye to the ray's start.
vec3 colour_found(Ray ray, Passage passage, float before)
{
    vec3 offset = ray.direction * ray.distance;
    if (ray.outcome == FOUND) {
        Light light = light_at(ray_position(ray), ray.face, float(1 << ray.level));
        if (passage.water.distance >= 0.0 && passage.water.face.y > 0.0)
            light.depth = max(-ray.direction.y * (ray.distance - passage.water.distance), 0.0);
        vec3 colour = land_colour(ray, before + ray.distance, light);
        return with_clouds(through(veil_at(offset, passage.wet, light), colour), offset);
    }
    if (ray.outcome == ESCAPED)
        return backdrop(ray.direction, ray.direction.y < 0.0);
#ifdef UNDERWATER
    return underwater_colour(ray.direction);
#else
    return sky_colour(ray.direction);
#endif
}

vec3 over_water(Crossing water, vec3 normal, vec3 image, vec3 bed)
{
    vec3 here = water.position;
    float sunlit = 0.0;
    if (dot(reflect(normalize(here), normal), scene.light_direction) > 0.96) // or it has no glint
        sunlit = float(sees_light(just_off(here, water.face), scene.light_direction, 0.0));
    Light light = light_at(here, water.face, 1.0);
    vec4 surface = water_surface(here, water.face, normal, image, sunlit, light);
    surface = veiled(surface, here, light);
    return surface.rgb + bed * (1.0 - surface.a);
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
        float before = mirrored ? first.water.distance : 0.0;
        vec3 found = colour_found(ray, passage, before) * passage.tint;
        if (mirrored) {
            found *= passage.glass.distance < 0.0 ? vec3(1.0) : material_lights[passage.first_pane].rgb;
            colour = over_water(first.water, waves, found, colour);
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
        if (first.water.distance < 0.0)
            break;
        vec3 face = first.water.face;
        set_footprint(first.water.distance * tracing.ray_width, ray.direction, face);
        waves = wave_normal(first.water.position, face);
        vec3 bounce = reflect(ray.direction, normalize(mix(face, waves, MIRROR_WAVES)));
        bounce -= 2.0 * min(dot(bounce, face), 0.0) * face;
        ray = ray_from(just_off(first.water.position, face), bounce, RANGE);
    }
#ifndef STEPS
    colour = through(first_pane(first), colour);
#endif
    pixel = vec4(colour, 1.0);
}
