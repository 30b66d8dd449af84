// What air and water do to light on its way to the eye.
#include "heavens.glsl"
#include "light.glsl"

const float WATER_SIGHT = 72.0; // metres; as in client/render/scene.h
const vec3 DEEP_WATER = vec3(0.055, 0.235, 0.39); // in white light; as in client/render/scene.c

// The eye sees colour * clear + added.
struct Veil {
    vec3 clear;
    vec3 added;
};

// Of water without a bottom.
vec3 water_colour(Light light)
{
    return with_lamps(scene.deep_colour * dimming(light.sky), DEEP_WATER, light.lamps);
}

vec3 underwater_colour(vec3 direction)
{
    return scene.deep_colour * vec3(0.9, 1.3, 1.15) * (1.0 + 0.45 * direction.y) *
           (0.4 + 0.75 * exp2(-lighting.eye_depth / 40.0)) * dimming(lighting.eye_brightness);
}

// From 1 to 0 as land nears the end of the view.
float before_edge(float distance)
{
    return smoothstep(0.0, 1.0, fade_out(distance, scene.fog_end, scene.fading_part));
}

Veil veil_at(vec3 position)
{
    float distance = length(position);
    vec3 direction = position / max(distance, 1e-3);
#if defined(HOLES)
    return Veil(vec3(1.0), vec3(0.0));
#elif defined(UNDERWATER)
    vec3 clear = exp2(-distance * vec3(0.11, 0.05, 0.045)) * fade_out(distance, WATER_SIGHT, 0.5);
    return Veil(clear, underwater_colour(direction) * (1.0 - clear));
#else
    // Haze lies low, so peaks rise out of it. Blue is scattered first.
    float middle_height = max(scene.eye_height + 0.5 * position.y, 0.0);
    float thickness = scene.haze_density / (1.0 + middle_height / 1100.0);
    float haze = max(distance - scene.fog_start, 0.0) * thickness;
    vec3 clear = exp2(-haze * vec3(0.72, 0.95, 1.4)) * before_edge(distance);
    return Veil(clear, sky_colour(direction) * (1.0 - clear));
#endif
}

// The same for something that may be in water or in the dark. Haze is lit by the sky, so there is
// none to see between a dark place and an eye that is in the dark too.
Veil veil_at(vec3 position, bool wet, Light light)
{
    float depth = wet ? light.depth : 0.0;
#if defined(UNDERWATER)
    Veil veil = veil_at(position);
    veil.clear *= mix(0.35 + 0.65 * exp2(-depth * vec3(0.09, 0.03, 0.025)), vec3(1.0), min(light.lamps, 1.0));
    return veil;
#else
    float height = max(-position.y - depth, 1e-3); // of the eye, over the water
    Veil air = veil_at(wet ? position * (height / (height + depth)) : position);
    air.added *= light.sky < 1.0 ? sqrt(max(light.sky, lighting.eye_brightness)) : 1.0;
    vec3 water = wet ? exp2(-(depth + 0.5) * vec3(0.52, 0.17, 0.135)) : vec3(1.0);
    return Veil(air.clear * water, air.added + air.clear * water_colour(light) * (1.0 - water));
#endif
}

// Land that has faded into the sky would cut its shape out of the clouds, so they show through it.
vec3 with_clouds(vec3 colour, vec3 position)
{
#if !defined(HOLES) && !defined(UNDERWATER)
    float distance = length(position);
    float faded = 1.0 - before_edge(distance);
    if (faded > 0.0 && position.y > 0.0) {
        vec4 cloud = clouds(position / distance);
        colour = mix(colour, cloud.rgb, cloud.a * faded * faded);
    }
#endif
    return colour;
}

// `albedo` is a displayed colour, and so is the result: a square root stands for the display's curve.
vec3 light_surface(vec3 albedo, vec3 normal, float sunlit, Light light)
{
#ifdef UNLIT
    // A photo lights it afterwards, knowing nothing of its sides.
    return albedo * (0.88 + 0.12 * normal.y - 0.1 * abs(normal.x));
#endif
    float direct = max(dot(normal, scene.light_direction), 0.0) * sunlit * sun_reaching(light);
    // Walls that face different ways differ a little even in the shade.
    float open = 1.0 + 0.2 * normal.z * normal.z - 0.16 * normal.x * normal.x;
    vec3 ambient = mix(scene.ground_light, scene.sky_light, 0.5 + 0.5 * normal.y) * open;
    ambient = ambient * light.sky + GLOOM * open * (0.85 + 0.15 * normal.y) * (1.0 - light.sky);
    vec3 colour = albedo * albedo * (ambient + scene.direct_light * direct);
    // Green is so much of the land that at full strength it would be garish, and at night the eye
    // sees little but a blue grey.
    vec3 grey = dot(colour, vec3(0.3, 0.6, 0.1)) * mix(vec3(1.0), vec3(0.75, 1.1, 1.9), scene.night);
    colour = mix(colour, grey, 0.06 + 0.45 * scene.night);
    return with_lamps(sqrt(colour * inversesqrt(1.0 + 0.3 * colour * colour)), albedo, light.lamps);
}
