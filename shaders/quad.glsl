// Unpacks the records of client/mesh/quad.h, and places them in their chunk.
// client/occlusion/projection.h does the same on the CPU.
#include "palette.glsl"

layout(binding = 0) uniform usamplerBuffer records;

// As DrawPlace in client/mesh/batches.h.
layout(location = 0) in vec4 chunk_origin; // w is the cell's size
layout(location = 1) in uvec2 chunk_walls; // the floors, and the wet walls

struct Quad {
    vec3 corner, size; // cells
    vec3 normal;
    uint face, material;
    bool wet, buried, wall;
};

vec3 unpack_span(uint word)
{
    return vec3(ivec3(uvec3(word, word >> 12, word >> 6) & uvec3(63, 1023, 63))) *
           vec3(1.0, 1.0 / 16.0, 1.0);
}

Quad unpack_quad(uvec4 record)
{
    Quad quad;
    quad.corner = unpack_span(record.x);
    quad.size = unpack_span(record.y);
    quad.face = record.x >> 22 & 7u;
    quad.material = record.y >> 22 & 255u;
    quad.normal = vec3(equal(uvec3(quad.face >> 1), uvec3(0, 1, 2))) *
                  ((quad.face & 1u) != 0u ? 1.0 : -1.0);
    quad.buried = (record.x >> 27 & 1u) != 0u;
    quad.wall = (record.x >> 26 & 1u) != 0u;
    quad.wet = ((quad.wall ? chunk_walls.y >> quad.face : record.x >> 25) & 1u) != 0u;

    // What a neighbour hides of an upright wall is cut off.
    uint side = quad.face < 2u ? quad.face : quad.face - 2u;
    float lowest = quad.wall && quad.normal.y == 0.0 ? float(int(chunk_walls.x >> 8u * side & 255u)) : 0.0;
    float cut = clamp(lowest - quad.corner.y, 0.0, quad.size.y);
    quad.corner.y += cut;
    quad.size.y -= cut;
    return quad;
}

// Bit 0 is the far end of the quad's first axis and bit 1 of its second. West, down and south
// faces wind anticlockwise as they are, and the others swap the two.
uint corner_of_vertex(Quad quad)
{
    uint corner = uint(gl_VertexID) & 3u;
    return (0x1Au >> quad.face & 1u) != 0u ? corner >> 1 | (corner & 1u) << 1 : corner;
}

// 1 along each axis on which the corner is at the far end.
vec3 corner_ends(Quad quad, uint corner)
{
    vec2 ends = vec2(ivec2(corner & 1u, corner >> 1));
    return vec3(ends, quad.face < 2u ? ends.x : ends.y);
}

// The sum is exact, so all the quads that share a corner agree on it.
vec3 place_in_chunk(vec3 cells)
{
    precise vec3 position = (chunk_origin.xyz + cells * chunk_origin.w) - scene.eye_fraction;
    return position;
}
