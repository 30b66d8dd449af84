// client/occlusion/projection.h places quads on the CPU just as this does. Change the two together.
#define VARYING out
#include "scene.glsl"
#include "air.glsl"
#include "quad.glsl"
#include "land.glsl"

const float TEXTURE_METRES = 8.0;
const float OVERLAP_PIXELS = 1.0 / 40.0;
const float MAX_OVERLAP_CELLS = 0.06;
const uint SLOPE_NONE = 0x8080u;
const float SLOPE_UNIT = 32.0;

// Where a corner of one quad lies on the edge of another, rounding opens pinholes. This moves each
// edge outwards, within the quad's plane, by a small part of a pixel as the eye sees it.
vec3 overlap(Quad quad, vec3 ends, vec3 position, float distance)
{
    vec3 in_plane = 1.0 - abs(quad.normal);
    float height = abs(dot(position, quad.normal)) + 1e-4;
    vec3 metres = scene.pixel_angle * OVERLAP_PIXELS * distance * (1.0 + abs(position) / height);
    // No edge moves up, where it could poke through the ground, and a buried quad shrinks.
    vec3 outwards = (2.0 * ends - 1.0) * (quad.buried ? -1.0 : 1.0);
    outwards.y = quad.size.y > 0.0 && (ends.y == 0.0 || quad.buried) ? outwards.y : 0.0;
    return in_plane * outwards * min(metres, MAX_OVERLAP_CELLS * chunk_origin.w);
}

// One of the fields that client/render/textures.c packs for a material, from 0 to 1.
float trait(uint traits, uint shift)
{
    return float(int(traits >> shift & 15u)) / 15.0;
}

// A little steeper than it is, which makes up for the detail that a coarse level lacks.
vec3 ground_normal(uint slope)
{
    vec2 rise = vec2(ivec2(slope << 24, slope << 16) >> 24);
    return normalize(vec3(-rise.x, 0.8 * SLOPE_UNIT, -rise.y));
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
    vec3 outwards = overlap(quad, ends, here, distance);
    here += outwards;
    gl_Position = project(here);

    vec4 material = palette[quad.material];
    uint traits = uint(int(material.w));
    uint slope = (corner < 2u ? record.z : record.w) >> 16u * (corner & 1u) & 0xFFFFu;
    // How far the lighting has gone over from the face's direction to the ground's slope.
    // Turf and sand go first: their steps would be a rash of dark dots.
    float roughness = trait(traits, 16u);
    float far = smoothstep(0.3, 1.0, distance / (scene.slope_start * (0.6 + 2.2 * roughness)));
    float bend = slope == SLOPE_NONE ? 0.0 : far * trait(traits, 12u);
    vec3 normal = normalize(mix(quad.normal, ground_normal(slope), bend));
    // A wood shades itself, which a smooth slope would lose.
    vec3 colour = material.rgb * (1.0 - 0.17 * far * float(roughness > 0.9));
#ifdef LEVELS
    colour = mix(colour, 0.55 + 0.45 * cos(2.4 * log2(chunk_origin.w) + vec3(0.0, 2.1, 4.2)), 0.75);
#endif

#ifdef HAS_POSITION
    position = here;
#endif
#ifdef PER_PIXEL
    bent_normal = vec4(normal, chunk_origin.w * bend);
    albedo = vec4(colour, quad.wet);
    bumpiness = far * roughness;
#else
    // With no pixels to spare for bumps, coarse woods and crags are dappled at their corners.
    float dapple = fract(0.173 * cells.x * cells.z + dot(cells.xz, vec2(0.754, 0.569)));
    colour *= 1.0 + (dapple - 0.5) * 0.22 * roughness * roughness * float(chunk_origin.w > 1.0);
    Veil veil = veil_at(here, quad.wet);
    lit = light_surface(colour, normal, 1.0) * veil.clear + veil.added;
#ifdef CLOSE
    strengths = strengths_at(distance) * veil.clear.g;
#endif
#endif

#ifdef CLOSE
    bool level = quad.normal.y != 0.0;
    vec3 metres = cells * chunk_origin.w + outwards;
    texture_place = (level ? metres.xz : quad.face < 2u ? metres.zy : metres.xy) / TEXTURE_METRES;
    texture_layer = float(int((level ? traits : traits >> 6) & 63u));
    float edge = float(textureSize(occupancy, 0).x);
    vec3 voxel = here + scene.eye_fraction + mod(scene.anchor, edge);
    occupancy_place = (voxel + PROBE_HEIGHT * quad.normal).yxz / edge;
#endif
}
