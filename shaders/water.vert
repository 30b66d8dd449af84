#define HEAVENS_VARYING out
#include "scene.glsl"
#include "heavens.glsl"
#include "quad.glsl"

out vec3 position;
flat out vec3 face_normal;

void main()
{
    Quad quad = unpack_quad(texelFetch(records, gl_VertexID >> 2));
    position = place_in_chunk(quad.corner + quad.size * corner_ends(quad, corner_of_vertex(quad)));
    heavens = scene_heavens();
    face_normal = quad.normal;
    gl_Position = project(position);
}
