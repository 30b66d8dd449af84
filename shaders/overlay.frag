// A selection, a brush's circle or a ghost, found by a ray that ends where the picture's land is.
#include "scene.glsl"
#include "palette.glsl"
#include "overlay.glsl"

#ifdef MULTISAMPLED
layout(binding = 15) uniform sampler2DMS depths;
#else
layout(binding = 15) uniform sampler2D depths;
#endif
layout(binding = 14) uniform usampler3D cells; // in a chunk's order: y, x, z

layout(location = 2) uniform int kind;
layout(location = 3) uniform uint rgba;
layout(location = 4) uniform uint lit;
layout(location = 5) uniform vec3 cell_size;

in vec3 position;

layout(location = 0) out vec4 pixel;

const int CIRCLE = 1, GHOST = 2; // OverlayKind
const float NEAR_PLANE = 0.05; // client/render/scene.h
const int CHUNK_SIZE = 32;
const float HIDDEN = 0.35; // the opacity that is left to what land hides

vec4 over(vec4 front, vec4 back)
{
    return front + back * (1.0 - front.a);
}

float largest(vec3 v)
{
    return max(v.x, max(v.y, v.z));
}

// What lies on the land's surface counts as in front of it.
float shown(float metres, float land)
{
    return metres < land * 1.004 + 0.05 ? 1.0 : HIDDEN;
}

// A dark rim keeps it visible on snow and sand.
vec4 line(vec4 colour, float pixels)
{
    return over(colour * clamp(1.5 - pixels, 0.0, 1.0),
                vec4(0.0, 0.0, 0.0, 0.45 * colour.a) * clamp(2.6 - pixels, 0.0, 1.0));
}

vec4 edges(vec4 colour, vec3 way, float land)
{
    float nearest = 1e9, metres = 0.0;
    for (int edge = 0; edge < 12; edge++) {
        vec3 axis = vec3(equal(ivec3(edge >> 2), ivec3(0, 1, 2)));
        vec3 ends = axis.zxy * float(edge & 1) + axis.yzx * float(edge >> 1 & 1);
        vec3 foot = mix(low, high, ends) * (1.0 - axis), across = way * (1.0 - axis);
        vec3 point = clamp(foot + axis * way * dot(foot, across) / dot(across, across), low, high);
        float along = dot(point, way);
        float pixels = length(cross(point, way)) / (along * scene.pixel_angle);
        if (along > 0.0 && pixels < nearest) {
            nearest = pixels;
            metres = along;
        }
    }
    return line(colour, nearest) * shown(metres, land);
}

// `planes` has the metres to a side of each axis, and `upper` tells which of the two it is.
float lit_side(vec3 planes, bvec3 upper, float metres, float land)
{
    int axis = planes.x == metres ? 0 : planes.y == metres ? 1 : 2;
    bool is_lit = (lit >> (axis * 2 + int(upper[axis])) & 1u) != 0u;
    return is_lit && metres > 0.0 && shown(metres, land) == 1.0 ? 0.22 : 0.0;
}

vec4 ghost(vec3 way, vec3 entries, float leaves, float land)
{
    float metres = max(largest(entries), 0.0);
    bvec3 face = equal(entries, vec3(largest(entries)));
    vec3 cell = clamp(floor((way * metres - low) / cell_size), 0.0, CHUNK_SIZE - 1.0);
    for (int i = 0; i < 3 * CHUNK_SIZE && metres < leaves * 0.99999; i++) {
        uint material = texelFetch(cells, ivec3(cell.yxz) & CHUNK_SIZE - 1, 0).r;
        if (material != 0u && metres > 0.0) {
            float shade = face.y ? 1.0 : face.x ? 0.8 : 0.62;
            vec3 colour = mix(palette[material].rgb, vec3(0.8, 0.95, 1.0), 0.2) * shade;
            return vec4(colour, 1.0) * 0.72 * shown(metres, land);
        }
        vec3 next = (low + (cell + step(0.0, way)) * cell_size) / way;
        metres = -largest(-next);
        face = equal(next, vec3(metres));
        cell += vec3(face) * sign(way);
    }
    return vec4(0.0);
}

vec4 circle(vec4 colour, vec3 ground, float land)
{
    float outwards = length(ground.xz - (low.xz + high.xz) / 2.0) - (high.x - low.x) / 2.0;
    // At a silhouette the next pixel is far away, which must not draw a line.
    float footprint = land * scene.pixel_angle;
    float pixels = abs(outwards) / clamp(fwidth(outwards), footprint, 6.0 * footprint);
    bool level = ground.y > low.y && ground.y < high.y;
    return level ? over(line(colour, pixels), colour * (outwards < 0.0 ? 0.16 : 0.0)) : vec4(0.0);
}

void main()
{
    vec4 colour = unpackUnorm4x8(rgba).wzyx;
    colour.rgb *= colour.a;
    vec3 way = normalize(position);
    way = mix(way, vec3(1e-7), lessThan(abs(way), vec3(1e-7)));
    float depth = max(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r, 1e-9);
    float land = NEAR_PLANE / depth * length(position) * gl_FragCoord.w;
    if (kind == CIRCLE) {
        pixel = circle(colour, way * land, land);
        return;
    }

    vec3 entries = min(low / way, high / way), exits = max(low / way, high / way);
    float enters = largest(entries), leaves = -largest(-exits);
    vec4 inside = vec4(0.0);
    if (enters < leaves && kind == GHOST) {
        inside = ghost(way, entries, leaves, land);
    } else if (enters < leaves) {
        bool holds_land = shown(enters, land) == 1.0 && land < leaves;
        inside = colour * ((holds_land ? 0.14 : 0.0) +
                           lit_side(entries, lessThan(way, vec3(0.0)), enters, land) +
                           lit_side(exits, greaterThan(way, vec3(0.0)), leaves, land));
    }
    pixel = over(edges(colour, way, land), inside);
}
