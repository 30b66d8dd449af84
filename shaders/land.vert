// client/occlusion/projection.h places quads on the CPU just as this does. Change the two together.
#define VARYING out
#include "scene.glsl"
#include "air.glsl"
#include "quad.glsl"
#include "ground.glsl"
#include "land.glsl"

const float OVERLAP_PIXELS = 1.0 / 40.0;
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

// The map's light for a corner. A roof over one end of a long quad must not darken it all, so the
// middle has to be roofed too. A chunk's wall may be partly buried, which from outside is no roof.
Light corner_light(Quad quad, vec3 ends, vec3 position)
{
    float cell_size = chunk_origin.w;
    vec3 lift = 0.5 * cell_size * quad.normal;
    vec3 middle = place_in_chunk(quad.corner + quad.size * vec3(0.5, 1.0, 0.5)) + lift;
    vec3 probe = position + lift + (0.5 - ends) * (1.0 - abs(quad.normal)) * cell_size;
    probe.y = middle.y;
    ivec2 tops = tops_at(probe);
    float weight = map_weight(position);
    float sky = sky_under(weight * roofed(tops, probe, cell_size) * roofed(tops_at(middle), middle, cell_size));
    return Light(max(sky, quad.wall ? lighting.eye_brightness : 0.0), vec3(0.0), depth_in(tops, position, weight));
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
    Light light = corner_light(quad, ends, here);
    bool glows = is_lamp(quad.material);
#ifdef CLOSE
    float far_sky = light.sky;
    light.sky = 1.0;
#endif
    Veil veil = veil_at(here, quad.wet, light);
    lit = glows ? ground.albedo : light_surface(ground.albedo * (1.0 + dapple), ground.normal, 1.0, light);
    lit = lit * veil.clear + veil.added;
#ifdef CLOSE
    strengths = vec3(strengths_at(distance) * veil.clear.g, far_sky);
    face = vec4(quad.normal, glows);
#ifndef DAYLIT
    seen_albedo = ground.albedo * veil.clear + (quad.wet ? DEEP_WATER * (1.0 - veil.clear) : vec3(0.0));
#endif
#endif
#endif

#ifdef CLOSE
    texture_place = texture_place_at(cells * chunk_origin.w + outwards, quad.normal);
    texture_layer = texture_layer_of(quad.material, quad.normal);
    occupancy_place = occupancy_place_at(here, quad.normal);
#endif
}
