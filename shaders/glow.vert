// A far light: a glow of a few pixels, if the land leaves its place in sight.
#include "scene.glsl"
#include "glow.glsl"

layout(location = 0) in vec4 place_and_lamps;
layout(location = 1) in vec4 colour_and_crowd;

// As in client/render/glows.h.
layout(location = 0) uniform float darkness;
layout(location = 1) uniform float zoom;
layout(location = 2) uniform float cell_angle;
layout(location = 3) uniform float reach;

#if defined(MULTISAMPLED)
layout(binding = 15) uniform sampler2DMS depths;
#define DEPTHS_SIZE textureSize(depths)
#else
layout(binding = 15) uniform sampler2D depths;
#define DEPTHS_SIZE textureSize(depths, 0)
#endif

out vec2 offset;
flat out float radius;
flat out vec4 colour_and_strength;

// One lamp's strength at 10 km. It falls more slowly than light does, as brightness seems to.
const float STRENGTH = 1.7;
const float FALL = 0.6;
// From this far, all of a finest square is about one glow. Glows that overlap are dimmed by this
// power of their number, as an eye would adapt, or a town would be one blot.
const float CROWDED_METRES = 7000.0;
const float ADAPTATION = 0.7;
// Between these distances the lamp's own voxel and its light on the land take over.
const float NEAREST = 40.0, NEAR = 160.0;

// A coarse cell may swallow the lamp that is in it. So what counts is the land in front of a point a
// little above the lamp, and only if it is more than a cell or two in front.
float in_sight(vec3 place, float cell, vec2 size)
{
    vec4 clip = project(place + vec3(0.0, 0.6 * cell, 0.0));
    vec2 pixel = (vec2(0.5, -0.5) * clip.xy / clip.w + 0.5) * size - vec2(0.5, 1.0);
    vec2 part = fract(pixel);
    float sight = 0.0;
    for (int tap = 0; tap < 4; tap++) {
        ivec2 step = ivec2(tap & 1, tap >> 1);
        float depth = texelFetch(depths, clamp(ivec2(floor(pixel)) + step, ivec2(0), ivec2(size) - 1), 0).r;
        float ahead = clip.w - clip.z / max(depth, 1e-12);
        vec2 weight = mix(1.0 - part, part, vec2(step));
        sight += weight.x * weight.y * (1.0 - smoothstep(1.5 * cell, 2.5 * cell, ahead));
    }
    return min(1.6 * sight, 1.0);
}

void main()
{
    vec3 place = place_and_lamps.xyz;
    vec2 size = vec2(DEPTHS_SIZE);
    float distance = length(place), seeming = distance / zoom;
    float others = exp2(colour_and_crowd.a * 255.0 / 4.0) - 1.0;
    float swelling = glow_core(size.y) / (CORE_SHARE * size.y);
    float overlap = 1.0 + others * pow(seeming * swelling / CROWDED_METRES, 1.5);
    float strength = STRENGTH * place_and_lamps.w * darkness * pow(seeming / 1e4, -FALL) *
                     pow(overlap, -ADAPTATION) * smoothstep(NEAREST, NEAR, seeming) *
                     fade_out(length(place.xz), 1.01 * reach, 0.015) *
                     in_sight(place, max(distance * cell_angle, 1.0), size);

    radius = glow_radius(strength);
    offset = (2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0) * radius;
    colour_and_strength = vec4(colour_and_crowd.rgb, strength);
    vec4 clip = project(place);
    gl_Position = vec4(clip.xy / clip.w + offset * 2.0 * glow_core(size.y) / size, 0.5, 1.0);
}
