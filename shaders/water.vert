#define HEAVENS_VARYING out
#include "scene.glsl"
#include "heavens.glsl"
#include "light.glsl"
#include "quad.glsl"

out vec3 position;
flat out vec3 face_normal;
flat out float far_dimming;
out float depth_unknown;

void main()
{
    Quad quad = unpack_quad(texelFetch(records, gl_VertexID >> 2));
    position = place_in_chunk(quad.corner + quad.size * corner_ends(quad, corner_of_vertex(quad)));
    heavens = scene_heavens();
    face_normal = quad.normal;
    // One point must do for the whole quad, so a roof counts only for an eye that is under one.
    vec3 middle = place_in_chunk(quad.corner + 0.5 * quad.size);
    float sky = far_light_at(middle, quad.normal, chunk_origin.w).sky;
    far_dimming = dimming(max(sky, lighting.eye_brightness));
    float far_lake = step(0.25, position.y + scene.eye_height) * (1.0 - map_weight(position));
    depth_unknown = quad.normal.y == 0.0 ? 1.0 : far_lake;
    gl_Position = project(position);
}
