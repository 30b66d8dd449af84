#include "scene.glsl"
#include "air.glsl"

layout(binding = 3) uniform sampler2D noise;

in vec3 ray;

layout(location = 0) out vec4 pixel;

const float SUN_RADIUS = 0.02; // radians
const float MOON_RADIUS = 0.028;

float disc(float angle, float radius)
{
    return clamp((radius - angle) / scene.pixel_angle, 0.0, 1.0);
}

vec3 sun(vec3 direction)
{
    float angle = distance(direction, scene.sun_direction);
    float halo = SUN_RADIUS * SUN_RADIUS / (SUN_RADIUS * SUN_RADIUS + angle * angle);
    vec3 colour = mix(vec3(1.0, 0.55, 0.25), vec3(1.0, 0.96, 0.85),
                      clamp(4.0 * scene.sun_direction.y, 0.0, 1.0));
    return colour * (disc(angle, SUN_RADIUS) + 0.7 * halo) * (1.0 - scene.night);
}

#ifdef NIGHT
vec3 hash(ivec3 cell)
{
    uvec3 bits = uvec3(cell) * 1664525u + 1013904223u;
    bits += bits.yzx * bits.zxy;
    bits ^= bits >> 16;
    bits += bits.yzx * bits.zxy;
    return vec3(ivec3(bits >> 8)) / 16777216.0;
}

// Each cell of a grid through the unit sphere may hold one star.
vec3 stars(vec3 direction)
{
    const float CELLS = 60.0;
    float c = cos(scene.sky_turn), s = sin(scene.sky_turn);
    vec3 place = vec3(mat2(c, -s, s, c) * direction.xy, direction.z) * CELLS;
    vec3 luck = hash(ivec3(floor(place)));
    vec3 star = normalize(floor(place) + 0.15 + 0.7 * luck) * CELLS;
    float size = max(scene.pixel_angle * 1.1, 0.0009) * CELLS;
    float brightness = max(8.0 * fract(luck.x * 97.0) - 7.0, 0.0);
    return mix(vec3(1.0, 0.88, 0.75), vec3(0.75, 0.87, 1.0), luck.y) *
           max(1.0 - distance(place, star) / size, 0.0) *
           (0.25 * sqrt(brightness) + brightness * brightness * brightness * brightness);
}

// It is always full, opposite the sun.
vec3 night_sky(vec3 direction)
{
    vec3 offset = direction + scene.sun_direction;
    float angle = length(offset);
    float seas = textureLod(noise, offset.zx * 4.0 + offset.y * 3.0, 0.0).r;
    vec3 moon = vec3(0.86, 0.86, 0.78) * (0.65 + 0.45 * smoothstep(0.35, 0.6, seas));
    vec3 halo = vec3(0.14, 0.17, 0.22) * MOON_RADIUS / (MOON_RADIUS + angle);
    return mix(stars(direction) + halo, moon, disc(angle, MOON_RADIUS)) * scene.night;
}
#else
vec3 night_sky(vec3 direction)
{
    return vec3(0.0);
}
#endif

// A layer that curves down to the horizon. Returns its colour and how much it covers.
vec4 clouds(vec3 direction)
{
    vec2 drift = scene.seconds / vec2(1200.0, 3600.0);
    vec2 place = direction.xz / (direction.y + 0.14) * 0.11 + drift;
    float density = textureLod(noise, place, 0.0).r;
#ifdef RICH
    float wisps = texture(noise, place * 5.0 + drift).g - 0.5;
    float towards_light = textureLod(noise, place + 0.012 * scene.light_direction.xz, 0.0).r;
    float shade = 2.2 * (towards_light - density) + 0.9 * (density - 0.62);
    density += 0.16 * wisps;
#else
    float shade = density - 0.62;
#endif
    vec3 colour = mix(scene.cloud_colour, mix(scene.zenith_colour, scene.horizon_colour, 0.6),
                      clamp(0.15 + 1.6 * shade, 0.0, 0.75));
    return vec4(colour, 0.92 * smoothstep(0.54, 0.74, density) * smoothstep(0.02, 0.25, direction.y));
}

void main()
{
    vec3 direction = normalize(ray);
#if defined(HOLES)
    vec3 colour = vec3(1.0, 0.0, 1.0);
#elif defined(UNDERWATER)
    vec3 colour = underwater_colour(direction);
#elif defined(BELOW)
    // A sea bed beyond the reach is missing even where the surface above it is not.
    float to_sea = max(scene.eye_height, 0.0) / max(-direction.y, 1e-6);
    Veil veil = veil_at(direction * clamp(to_sea, 1.0, 2.0 * scene.fog_end));
    vec3 colour = scene.deep_colour * veil.clear + veil.added;
#else
    float risen = min(direction.y * 30.0, 1.0);
    vec3 colour = sky_colour(direction) + (sun(direction) + night_sky(direction)) * risen;
    vec4 cloud = clouds(direction);
    colour = mix(colour, cloud.rgb, cloud.a);
#endif
    pixel = vec4(colour, 1.0);
}
