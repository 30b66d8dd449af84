// What a gaze that meets no land sees: sun, moon, stars and clouds, or the deep sea.

const float SUN_RADIUS = 0.02; // radians
const float MOON_RADIUS = 0.028;

// Its colour, and in w the pixels to a radian.
vec4 scene_sun_colour()
{
    vec3 colour = mix(vec3(1.0, 0.55, 0.25), vec3(1.0, 0.96, 0.85),
                      clamp(4.0 * scene.sun_direction.y, 0.0, 1.0));
    return vec4(colour * (1.0 - scene.night), 1.0 / scene.pixel_angle);
}

#ifdef HEAVENS_VARYING
flat HEAVENS_VARYING vec4 sun_colour;
#else
#define sun_colour scene_sun_colour()
#endif

// Taking the square of the angle spares a root, and is as good at the edge.
float disc(float squared_angle, float radius)
{
    return clamp((radius * radius - squared_angle) * (0.5 / radius) * sun_colour.w, 0.0, 1.0);
}

vec3 sun(vec3 direction)
{
    vec3 offset = direction - heavens.sun_direction;
    float squared_angle = dot(offset, offset);
    float halo = 0.7 * SUN_RADIUS * SUN_RADIUS / (SUN_RADIUS * SUN_RADIUS + squared_angle);
    return sun_colour.rgb * (disc(squared_angle, SUN_RADIUS) + halo);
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
    return mix(stars(direction) + halo, moon, disc(angle * angle, MOON_RADIUS)) * scene.night;
}
#else
vec3 night_sky(vec3 direction)
{
    return vec3(0.0);
}
#endif

vec3 above_horizon(vec3 direction)
{
    float risen = min(direction.y * 30.0, 1.0);
    vec3 colour = sky_colour(direction) + (sun(direction) + night_sky(direction)) * risen;
    vec4 cloud = clouds(direction);
    return mix(colour, cloud.rgb, cloud.a);
}

// A sea bed beyond the reach is missing even where the surface above it is not.
vec3 below_horizon(vec3 direction)
{
    float to_sea = max(scene.eye_height, 0.0) / max(-direction.y, 1e-6);
    Veil veil = veil_at(direction * clamp(to_sea, 1.0, 2.0 * scene.fog_end));
    return scene.deep_colour * veil.clear + veil.added;
}

vec3 backdrop(vec3 direction, bool below)
{
#if defined(HOLES)
    return vec3(1.0, 0.0, 1.0);
#elif defined(UNDERWATER)
    return underwater_colour(direction);
#else
    return below ? below_horizon(direction) : above_horizon(direction);
#endif
}
