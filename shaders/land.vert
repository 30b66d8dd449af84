// client/occlusion/projection.h places quads on the CPU just as this does, and
// client/render/plain_shading.c colours them. Change them together.
#define VARYING out
#include "scene.glsl"
#include "air.glsl"
#include "quad.glsl"
#include "ground.glsl"
#include "land.glsl"

const float OVERLAP_PIXELS = 1.0 / 40.0;
const float SURE_QUAD_CELLS = 16.0; // its width and its length together
const float MAX_OVERLAP_CELLS = 0.06;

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

// The map's light, by the middle of the quad. That says little of a long one, or of a chunk's wall,
// which may be partly buried, so those are dark only to an eye that is in the dark.
Light quad_light(Quad quad, vec3 position)
{
    vec3 middle = place_in_chunk(quad.corner + quad.size * vec3(0.5, 1.0, 0.5) + 0.5 * quad.normal);
    Light light = mapped_light(position, middle, chunk_origin.w);
    bool unsure = quad.wall || quad.size.x + quad.size.z > SURE_QUAD_CELLS;
    light.sky = max(light.sky, unsure ? lighting.eye_brightness : 0.0);
    return light;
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

    uint slope = (corner < 2u ? record.z : record.w) >> 16u * (corner & 1u) & 0xFFFFu;
    Ground ground = ground_at(quad.material, quad.normal,
                              slope == SLOPE_NONE ? vec3(0.0) : slope_normal(slope), distance,
                              chunk_origin.w);

#ifdef HAS_POSITION
    position = here;
#endif
#ifdef PER_PIXEL
    bent_normal = vec4(ground.normal, chunk_origin.w * ground.bend);
    albedo = vec4(ground.albedo, quad.wet);
    bumpiness = ground.bumpiness;
    material = quad.material;
    face = vec4(quad.normal, chunk_origin.w);
#else
    // With no pixels to spare for bumps, coarse woods and crags are dappled at their corners.
    float dapple = fract(0.173 * cells.x * cells.z + dot(cells.xz, vec2(0.754, 0.569))) - 0.5;
    dapple *= 0.22 * ground.roughness * ground.roughness * float(chunk_origin.w > 1.0);
    Light light = quad_light(quad, here), open = Light(1.0, vec3(0.0), light.depth);
    bool glows = is_lamp(quad.material);
    lit = glows ? ground.albedo : light_surface(ground.albedo * (1.0 + dapple), ground.normal, 1.0, open);
#ifdef CLOSE
    Veil veil = veil_at(here, quad.wet, open);
#else
    Veil veil = veil_at(here, quad.wet, light);
    lit *= glows ? 1.0 : dimming(light.sky);
#endif
    lit = lit * veil.clear + veil.added;
#endif

#ifdef CLOSE
    texture_layer = texture_layer_of(quad.material, quad.normal);
#ifdef PER_PIXEL
    texture_place = texture_place_at(cells * chunk_origin.w + outwards, quad.normal);
    occupancy_place = occupancy_place_at(here, quad.normal);
#else
    place = volume_place(here, quad.normal);
    strengths = vec3(strengths_at(distance) * veil.clear.g, dimming(light.sky));
    face = vec4(quad.normal, glows);
#ifdef DAYLIT
    scaled_position = in_volume_ranges(here);
#else
    seen_albedo = ground.albedo * veil.clear + (quad.wet ? DEEP_WATER * (1.0 - veil.clear) : vec3(0.0));
#endif
#endif
#endif
}
