#define HEAVENS_VARYING out
#include "scene.glsl"
#include "heavens.glsl"
#include "light.glsl"
#include "quad.glsl"

out vec3 position;
flat out vec3 face_normal;
flat out float far_sky;

void main()
{
    Quad quad = unpack_quad(texelFetch(records, gl_VertexID >> 2));
    position = place_in_chunk(quad.corner + quad.size * corner_ends(quad, corner_of_vertex(quad)));
    heavens = scene_heavens();
    face_normal = quad.normal;
    // One point must do for the whole quad, so a roof counts only for an eye that is under one.
    vec3 middle = place_in_chunk(quad.corner + 0.5 * quad.size);
    far_sky = max(far_light_at(middle, quad.normal, chunk_origin.w).sky, lighting.eye_brightness);
    gl_Position = project(position);
}
