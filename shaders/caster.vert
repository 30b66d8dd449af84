// Land as the light sees it, for a shadow map.
#include "scene.glsl"
#include "quad.glsl"

layout(location = 0) uniform int cascade;

void main()
{
    Quad quad = unpack_quad(texelFetch(records, gl_VertexID >> 2));
    vec3 cells = quad.corner + quad.size * corner_ends(quad, corner_of_vertex(quad));
    gl_Position = scene.shadow_matrices[cascade] * vec4(place_in_chunk(cells), 1.0);
}
