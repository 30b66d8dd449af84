// A plant: two crossed quads from one record. See client/near/scenery.h.
#include "scene.glsl"
#include "air.glsl"
#include "quad.glsl"
#include "shadow.glsl"

out vec2 texture_place;
flat out float texture_layer;
flat out vec3 leaf_colour;
flat out vec3 petal_colour;
flat out vec3 added;

// For each Plant: the colour of its petals or twigs, and its height in metres.
const vec4 plants[10] = {
    {0.00, 0.00, 0.00, 0.50}, {0.76, 0.71, 0.42, 0.85}, {0.00, 0.00, 0.00, 0.80},
    {0.30, 0.23, 0.15, 1.05}, {0.50, 0.38, 0.24, 0.75}, {0.25, 0.47, 0.22, 1.50},
    {0.88, 0.16, 0.12, 0.62}, {0.96, 0.95, 0.90, 0.52}, {0.98, 0.82, 0.16, 0.52},
    {0.50, 0.40, 0.86, 0.80},
};

void main()
{
    uvec4 record = texelFetch(records, gl_VertexID >> 3);
    Quad quad = unpack_quad(record);
    uint plant = record.z & 0xFFFFu;
    vec4 luck = vec4(ivec4(uvec4(record.z) >> uvec4(16, 20, 24, 28) & 15u)) / 15.0;
    vec3 root = place_in_chunk(quad.corner + vec3(0.3 + 0.4 * luck.x, 0.0, 0.3 + 0.4 * luck.y));

    // Plants grow out of the ground as the eye nears, each at a distance of its own.
    float grown = fade_out(length(root), scene.scenery_range * (0.6 + 0.4 * luck.x), 0.35);
    float height = plants[plant].w * (0.75 + 0.45 * luck.z) * grown;
    float turn = TAU * (0.25 * luck.w + 0.25 * float(gl_VertexID >> 2 & 1));
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1 & 1);
    vec3 across = vec3(cos(turn), 0.0, sin(turn)) * (corner.x - 0.5) * min(1.5 * height, 1.1);
    vec3 world = world_place(root);
    float gust = sin(TAU * (scene.seconds / 3.0 + world.x / 16.0 + world.z / 32.0 + 0.3 * luck.y));
    gl_Position = project(root + across + vec3(0.07 * gust, 1.0, 0.04 * gust) * height * corner.y);

    const vec3 up = vec3(0.0, 1.0, 0.0);
    Light light = light_on(root);
    Veil veil = veil_at(root, quad.wet, light);
    float sunlit = sunlight_at(root, up, 0.2);
    vec3 leaf = palette[quad.material].rgb * (0.94 + 0.14 * luck.y);
    texture_place = corner;
    texture_layer = float(plant);
    leaf_colour = light_surface(leaf, up, sunlit, light) * veil.clear;
    petal_colour = light_surface(plants[plant].rgb, up, sunlit, light) * veil.clear;
    added = veil.added;
}
