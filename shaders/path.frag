// One sample of a photo, which is added to the film.
//
// The film keeps two kinds of light apart. What is the same in nearly every sample is `sharp`: sky,
// haze, and the sun on the first surface. The rest is `soft`, and is kept with the colour that it
// fell on, so that the denoiser can smooth the light and leave the textures.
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
#include "shot.glsl"
#include "path_light.glsl"

// Figures and plants, unlit, drawn from the same point of the lens.
layout(binding = 11) uniform sampler2D prop_colours;
layout(binding = 12) uniform sampler2D prop_depths;

layout(location = 0) out vec4 soft;   // and the number of samples
layout(location = 1) out vec4 colour; // and the square of the soft light's luminance
layout(location = 2) out vec4 sharp;  // and 1 for a sample that found a surface
layout(location = 3) out vec4 shape;  // that surface's normal, and metres along the camera's axis

const int MOST_BOUNCES = 12;
const float BOUNCE_RANGE = 4000.0;  // metres; land beyond that counts as sky
const float BRIGHTEST_BOUNCE = 6.0; // more would leave specks that no number of samples smooths
const float LAMP_FACE = 1.7;        // how much brighter than its colour a lamp looks
const vec3 WATER_DIMMING = vec3(0.52, 0.17, 0.135); // halvings in a metre
const float WATER_DEPTH_SEEN = 36.0;
const float PHOTO_WAVES = 0.16; // of the game's: a calm day, on which water mirrors
const vec3 UP = vec3(0.0, 1.0, 0.0);

vec3 reflectance(vec3 albedo)
{
#ifdef FURNACE
    return vec3(1.0);
#else
    vec3 squared = min(albedo * albedo, 0.92);
    return mix(squared, vec3(luminance(squared)), 0.06 + 0.3 * scene.night);
#endif
}

Surface surface_found(Ray ray, float path, bool detailed)
{
    vec3 position = ray_position(ray);
    Ground ground = ground_found(ray, path);
    if (detailed) {
        set_footprint(0.5 * path, ray.direction, ray.face);
        ground.albedo *= mottle(position, ground.albedo) *
                         texture_at(position, ray.face, uint(ray.material), strengths_at(path).x);
        ground.normal = normalize(ground.normal + bumps(position) * ground.bumpiness * ground.bend);
    }
    return Surface(just_off(position, ray.face), ground.normal,
                   float(1 << ray.level) * ground.bend, reflectance(ground.albedo));
}

// A path ends by chance once it carries little, and those that go on carry more.
void gather(Surface surface, int first_depth, out vec3 sun, out vec3 rest)
{
    vec3 carried = vec3(1.0);
    sun = rest = vec3(0.0);
    for (int bounce = 0; bounce < MOST_BOUNCES; bounce++) {
        int depth = first_depth + bounce;
        vec3 from_sun, from_lamps;
        direct_light(surface, depth, from_sun, from_lamps);
        sun = bounce == 0 ? from_sun : sun;
        rest += bounce == 0 ? from_lamps : min(carried * (from_sun + from_lamps), BRIGHTEST_BOUNCE);

        float survival = min(1.5 * max(carried.r, max(carried.g, carried.b)), 1.0);
        if (as_fractions(pixel_hash(uint(shot.sample_number << 8 | 128 + depth))).x >= survival)
            break;
        vec2 luck = random_pair(FOR_BOUNCE, depth);
        vec3 direction = on_disc(surface.normal, luck) + surface.normal * sqrt(1.0 - luck.x);
        Ray ray;
        carried *= shoot(surface, direction, BOUNCE_RANGE, ray) / survival;
        if (ray.outcome != FOUND) {
            rest += carried * sky_light_from(direction);
            break;
        }
        surface = surface_found(ray, length(ray_position(ray)), false);
        // The lamps of level 0 are in the tree, and have been counted.
        if (ray.level > 0 && is_lamp(uint(ray.material)))
            rest += carried * surface.albedo * LAMP_FACE;
        carried *= surface.albedo;
    }
}

// Adds the haze in front of something, and returns how much of that thing is left.
vec3 add_air(vec3 offset, vec3 weight)
{
#ifdef FURNACE
    return weight;
#else
    // The air was made for mixing displayed colours. This power gives about the same in light.
    vec3 clear = pow(max(veil_at(offset).clear, 1e-9), vec3(0.65));
#ifdef UNDERWATER
    vec3 air = underwater_colour(normalize(offset));
#else
    vec3 air = with_clouds(sky_colour(normalize(offset)), offset);
#endif
    sharp.rgb += weight * radiance_of(air) * (1.0 - clear);
    return weight * clear;
#endif
}

vec3 radiance_beyond(Ray ray)
{
#ifdef FURNACE
    return vec3(FURNACE);
#else
    return radiance_of(backdrop(ray.direction, ray.direction.y < 0.0));
#endif
}

// The first water or glass that the gaze enters.
struct Mirror {
    bool met;
    vec3 position, direction;
    vec3 weight;
};

Mirror mirror_at(Ray ray, vec3 weight, out float share)
{
    vec3 position = ray_position(ray), normal = ray.face;
    if (ray.medium == WATER) {
        set_footprint(0.5 * ray.distance, ray.direction, ray.face);
        normal = normalize(mix(normal, wave_normal(position, normal), PHOTO_WAVES));
    }
    vec3 direction = reflect(ray.direction, normal);
    direction -= 2.0 * min(dot(direction, ray.face), 0.0) * ray.face;
    float slant = 1.0 - abs(dot(ray.direction, normal));
    // A little more than Fresnel's, since the display cannot show how bright a real sky is.
    share = 0.04 + 0.86 * slant * slant * slant * slant;
    return Mirror(true, just_off(position, ray.face), direction, weight * share);
}

// What a straight look comes to.
struct Sight {
    vec3 weight;
    float water_from, water_metres; // along the ray; the first is negative if it met none
    bool ends_in_water;
};

// Rays are not bent, so a way through water is counted as long as the bent one would be.
float bent_share(vec3 direction)
{
    return max(abs(direction.y), 0.05) * inversesqrt(1.0 - (1.0 - direction.y * direction.y) / 1.77);
}

Sight look(inout Ray ray, vec3 weight, inout Mirror mirror)
{
    Sight sight = Sight(weight, -1.0, 0.0, false);
    float range = ray.range;
    for (int layer = 0; layer <= 2 * MOST_PANES; layer++) {
        int left = ray.medium;
        float from = ray.distance;
        ray.medium = layer == 2 * MOST_PANES ? ANY_CLEAR : left;
        walk(ray, 0.0);
        sight.ends_in_water = left == WATER;
        sight.water_metres += left == WATER ? ray.distance - from : 0.0;
        if (ray.outcome != FOUND || (left < OPAQUE && ray.medium == OPAQUE))
            break;
#ifdef UNDERWATER
        if (left == WATER && ray.medium == AIR)
            break;
#else
        if (ray.medium == WATER && sight.water_from < 0.0)
            sight.water_from = ray.distance;
        ray.range = ray.medium != WATER
                        ? range
                        : min(range, ray.distance + WATER_DEPTH_SEEN / bent_share(ray.direction));
#endif
        if (left == AIR && !mirror.met) {
            float share;
            mirror = mirror_at(ray, sight.weight, share);
            sight.weight *= 1.0 - share;
        }
        sight.weight *= left < OPAQUE && ray.medium > WATER ? glass_tint(ray.medium) : vec3(1.0);
    }
    return sight;
}

// Water tints what lies in it. Where it is deep it is lit a little way down, so shadows fall on it.
void submerge(inout Surface surface, Ray ray, Sight sight)
{
    float metres = sight.water_metres * bent_share(ray.direction);
    vec3 clear = exp2(-WATER_DIMMING * (metres + sight.water_metres * abs(ray.direction.y) + 0.6));
    surface.albedo = mix(reflectance(DEEP_WATER), surface.albedo, clear);
    float lit_to = (2.0 + 5.0 * random_pair(FOR_CHOICES, 0).y) / bent_share(ray.direction);
    if (ray.outcome != FOUND || (sight.ends_in_water && sight.water_metres > lit_to)) {
        ray.distance = min(sight.water_from + lit_to, ray.distance);
        surface = Surface(ray_position(ray), UP, 0.0, surface.albedo);
    }
}

void main()
{
    ivec2 place = ivec2(gl_FragCoord.xy);
    vec3 gaze = gaze_through(place, shot.jitter * shot.pixel_size - shot.lens * shot.focusing);
    float prop_depth = texelFetch(prop_depths, place, 0).r;
    float prop_at = scene.view_projection[3][2] * length(gaze) / max(prop_depth, 1e-20);
    Ray ray = ray_from(shot.lens.x * shot.right + shot.lens.y * shot.up, normalize(gaze),
                       min(scene.fog_end, prop_at));
    soft = vec4(0.0, 0.0, 0.0, 1.0);
    colour = sharp = shape = vec4(0.0);

    Mirror mirror = Mirror(false, UP, UP, UP);
    vec3 weight = vec3(1.0);
    for (bool mirrored = false;; mirrored = true) {
        Sight sight = look(ray, weight, mirror);
        float before = mirrored ? length(mirror.position) : 0.0;
        bool is_prop = !mirrored && ray.outcome == ESCAPED && ray.distance > 0.9999 * prop_at;
        bool wet = sight.water_from >= 0.0 && (sight.ends_in_water || ray.outcome == FOUND);
        if (ray.outcome != FOUND && !is_prop && !wet) {
            sharp.rgb += sight.weight * radiance_beyond(ray);
#ifdef UNDERWATER
        } else if (ray.outcome == FOUND && ray.medium == AIR) {
            vec3 here = ray_position(ray);
            set_footprint(ray.distance, ray.direction, ray.face);
            vec4 seen = water_surface(here, ray.face, wave_normal(here, ray.face), vec3(0.0), 1.0,
                                      Light(lighting.eye_brightness, vec3(0.0), 0.0));
            sharp.rgb += add_air(here, sight.weight) * radiance_of(seen.rgb);
#endif
        } else {
            Surface surface = surface_found(ray, before + ray.distance, true);
            if (is_prop)
                surface = Surface(ray_position(ray), normalize(UP - 0.4 * ray.direction), 0.1,
                                  reflectance(texelFetch(prop_colours, place, 0).rgb));
            bool glows = ray.outcome == FOUND && is_lamp(uint(ray.material));
            if (wet)
                submerge(surface, ray, sight);
            float to_air = wet ? sight.water_from : ray.distance;
            vec3 seen = add_air(ray.direction * max(to_air, 1e-3), sight.weight) * surface.albedo;
#ifdef UNDERWATER
            seen *= 0.12 + 0.88 * exp2(-0.35 * WATER_DIMMING * max(lighting.eye_depth - surface.position.y, 0.0));
#endif
            vec3 sun, rest;
            gather(surface, mirrored ? MOST_BOUNCES : 0, sun, rest);
            sharp.rgb += seen * (glows ? vec3(LAMP_FACE) : sun);
            soft.rgb += glows ? vec3(0.0) : seen * rest;
            colour.rgb += glows ? vec3(0.0) : seen;
            if (!mirrored) {
                sharp.a = 1.0;
                shape = vec4(wet ? UP : surface.normal, to_air / length(gaze));
            }
        }
        if (mirrored || !mirror.met)
            break;
        weight = add_air(mirror.position, mirror.weight);
        ray = ray_from(mirror.position, mirror.direction, scene.fog_end);
    }
    float light = luminance(soft.rgb) / (luminance(colour.rgb) + 1e-5);
    colour.a = light * light;
}
