#define VARYING out
#include "scene.glsl"
#include "air.glsl"
#include "quad.glsl"
#include "land.glsl"

const float TEXTURE_METRES = 8.0;
const float OCCUPANCY_METRES = 256.0;
const float OVERLAP_PIXELS = 1.0 / 40.0;
const uint SLOPE_NONE = 0x8080u;
const float SLOPE_UNIT = 32.0;

// Where a corner of one quad lies on the edge of another, rounding opens pinholes. This moves each
// edge outwards, within the quad's plane, by a small part of a pixel as the eye sees it.
vec3 overlap(Quad quad, vec3 ends, vec3 position, float distance)
{
    vec3 in_plane = 1.0 - abs(quad.normal);
    float height = abs(dot(position, quad.normal)) + 1e-4;
    vec3 metres = scene.pixel_angle * OVERLAP_PIXELS * distance * (1.0 + abs(position) / height);
    return in_plane * (2.0 * ends - 1.0) * min(metres, 0.06 * chunk_origin.w) *
           float(quad.size.y > 0.0 || quad.normal.y != 0.0);
}

// How far the lighting has gone over from the face's direction to the ground's slope.
float roundness(Quad quad, uint slope, uint traits, float distance)
{
    float far = smoothstep(scene.slope_start, 3.0 * scene.slope_start, distance);
    return slope == SLOPE_NONE ? 0.0 : far * float(int(traits >> 12)) / 100.0;
}

vec3 ground_normal(uint slope)
{
    vec2 rise = vec2(bitfieldExtract(int(slope), 0, 8), bitfieldExtract(int(slope), 8, 8));
    return normalize(vec3(-rise.x, SLOPE_UNIT, -rise.y));
}

void main()
{
    uvec4 record = texelFetch(records, gl_VertexID >> 2);
    Quad quad = unpack_quad(record);
    uint corner = corner_of_vertex(quad);
    vec3 ends = corner_ends(quad, corner);
    vec3 cells = quad.corner + quad.size * ends;
    vec3 here = place_in_chunk(cells);
    float distance = length(here);
    gl_Position = project(here + overlap(quad, ends, here, distance));

    vec4 material = palette[quad.material];
    uint traits = uint(int(material.w));
    uint slope = (corner < 2u ? record.z : record.w) >> 16u * (corner & 1u) & 0xFFFFu;
    float bend = roundness(quad, slope, traits, distance);
    vec3 normal = normalize(mix(quad.normal, ground_normal(slope), bend));
    vec3 colour = material.rgb;
#ifdef LEVELS
    colour = mix(colour, 0.55 + 0.45 * cos(2.4 * log2(chunk_origin.w) + vec3(0.0, 2.1, 4.2)), 0.75);
#endif

#ifdef PER_PIXEL
    position = here;
    bent_normal = vec4(normal, chunk_origin.w * bend);
    albedo = vec4(colour, quad.wet);
#else
    Veil veil = veil_at(here, quad.wet);
    lit = light_surface(colour, normal, 1.0) * veil.clear;
#ifdef CLOSE
    added = veil.added;
#else
    lit += veil.added;
#endif
#endif

#ifdef CLOSE
    bool level = quad.normal.y != 0.0;
    vec3 metres = cells * chunk_origin.w;
    texture_place = (level ? metres.xz : quad.face < 2u ? metres.zy : metres.xy) / TEXTURE_METRES;
    texture_layer = float(int((level ? traits : traits >> 6) & 63u));
    vec3 voxel = here + scene.eye_fraction + mod(scene.anchor, OCCUPANCY_METRES);
    occupancy_place = (voxel + 0.5 * quad.normal).yxz / OCCUPANCY_METRES;
    strengths = strengths_at(distance);
#endif
}
