// A far light on the night side of the planet.
#include "globe.glsl"
#include "glow.glsl"

layout(location = 0) in vec4 direction_and_lamps;
layout(location = 1) in vec3 tint;

out vec2 offset;
flat out float radius;
flat out vec4 colour_and_strength;

void main()
{
    vec3 direction = direction_and_lamps.xyz;
    float night = 1.0 - smoothstep(-0.1, 0.05, dot(direction, sun));
    float facing = smoothstep(0.0, 0.15, dot(direction, normalize(eye - direction)));
    float strength = 1.2 * pow(direction_and_lamps.w, 0.3) * night * facing;
    radius = glow_radius(strength);
    offset = (2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0) * radius;
    colour_and_strength = vec4(tint, strength);

    vec4 centre = project(direction);
    vec2 pixel = vec2(picture.y / picture.x, 1.0) * 2.0 / picture.z;
    gl_Position = vec4(centre.xy / centre.w + offset * 1.5 * glow_core(picture.z) * pixel, 0.5, 1.0);
}
