// Lights the planet at each vertex, once as land and once as sea.
#include "globe.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 normal_and_land;
layout(location = 2) in vec4 colour_and_built;
layout(location = 3) in float height;

out vec3 land_light;
out vec3 sea_light;
out float land;

const vec3 SHALLOWS = vec3(0.035, 0.20, 0.29);
const vec3 DEEPS = vec3(0.006, 0.035, 0.13);
const vec3 MOONLIGHT = vec3(0.035, 0.05, 0.09); // the night side is a map too
const vec3 LAMPLIGHT = vec3(1.0, 0.55, 0.15);
const float SLOPE_EMPHASIS = 3.0;

void main()
{
    vec3 zenith = normalize(position);
    vec3 to_eye = normalize(eye - position);
    float sun_height = dot(zenith, sun);
    float day = smoothstep(-0.1, 0.12, sun_height);
    float level_light = 0.22 + 0.95 * sqrt(max(sun_height, 0.0));

    // As on any map, some light comes from the north-west, so that relief shows at noon and at night.
    vec3 tilt = (normal_and_land.xyz - zenith) * SLOPE_EMPHASIS;
    float relief = clamp(1.0 + dot(tilt, sun * day + 0.6 * (up - right)), 0.3, 1.6);
    vec3 light = MOONLIGHT + day * level_light;
    vec3 ground = colour_and_built.rgb * colour_and_built.rgb * light * relief;

    float glint = pow(max(dot(reflect(-sun, zenith), to_eye), 0.0), 40.0);
    vec3 sea = mix(DEEPS, SHALLOWS, exp(min(height, 0.0) / 90.0)) * light + 0.16 * glint * day;

    float slant = 1.0 - clamp(dot(zenith, to_eye), 0.0, 1.0);
    float haze = 0.02 + 0.7 * slant * slant * slant * slant;
    vec3 added = air_light(sun_height) * haze + LAMPLIGHT * colour_and_built.a * (0.9 - 0.6 * day);
    land_light = ground * (1.0 - haze) + added;
    sea_light = sea * (1.0 - haze) + added;
    land = normal_and_land.w;
    gl_Position = project(position);
}
