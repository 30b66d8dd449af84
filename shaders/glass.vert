#include "scene.glsl"
#include "quad.glsl"
#include "ground.glsl"

out vec3 position;
out vec2 texture_place;
flat out vec3 face;
flat out uvec2 material_and_wet;

void main()
{
    Quad quad = unpack_quad(texelFetch(records, gl_VertexID >> 2));
    vec3 cells = quad.corner + quad.size * corner_ends(quad, corner_of_vertex(quad));
    position = place_in_chunk(cells);
    texture_place = texture_place_at(cells, quad.normal);
    face = quad.normal;
    material_and_wet = uvec2(quad.material, quad.wet);
    bool shows = dot(position, quad.normal) < 0.0;
#ifndef UNDERWATER
    shows = shows || quad.wet;
#endif
    gl_Position = shows ? project(position) : vec4(0.0, 0.0, 0.0, -1.0);
}
