// The light of the sky and of lamps at a point. It needs no mesh, and any stage may call it.
//
// Near the eye it comes from a volume that client/light floods. Further off, a map of each column's
// roof tells what is open to the sky.
// With DAYLIT there is known to be no lamp near.

// As LightBlock in client/render/lighting.h.
layout(std140, binding = 2) uniform Lighting {
    vec3 volume_eye; // in the volume's voxels, which wrap round
    float volume_edge;
    vec2 map_eye; // the same for the map
    float map_range;
    float volume_range;
    vec4 eye_levels; // red, green, blue and sky
    float eye_depth; // under water
    float eye_brightness; // of the sky's light
    float hand_lamp;      // 1 if it is on
    float has_lamps;      // 0 if the lamps' volume is not to be read
} lighting;

layout(binding = 7) uniform usampler3D sky_volume; // as client/light/flood.h says
layout(binding = 8) uniform usampler3D lamp_volume;
layout(binding = 9) uniform isampler2D tops_map; // the heights of the roof and of the water

const float LIGHT_FULL = 110.0;
const int SKY_TEXEL_LEAVES = 128;
const int PLAIN_VOLUME_EDGE = 128;
const int MAP_EDGE = 512;
const int HEIGHT_NONE = -1024;
const float LAMP_BRIGHTNESS = 1.9;
const float UNDER_ROOF = 0.3; // of the eye's own sky light, for what is roofed and beyond the volume
const float DARK_EYE = 0.01;  // of the open sky's light, about 17 m from an opening
const vec3 HAND_LAMP_COLOUR = vec3(1.0, 0.76, 0.46);
const float HAND_LAMP_RANGE = 30.0;
const float GLOOM = 0.0045; // with no light at all, shapes can just be made out

struct Light {
    float sky; // the part of the open sky's light that gets here
    vec3 lamps;
    float depth; // metres under the surface, if it is in water
};

const Light OPEN_SKY = Light(1.0, vec3(0.0), 0.0);

// From 1 to 0 over the last quarter of the map.
float map_weight(vec3 position)
{
    return fade_out(length(position.xz), lighting.map_range, 0.25);
}

// What the map alone can tell. `probe` is half a cell off the surface.
//
// From within a cave all that is roofed is dark, and from outside it is merely shaded. Beyond the map
// all water is taken for the sea, and all land for open, unless the eye is in the dark and its gaze
// is still under a roof where it leaves the map.
Light mapped_light(vec3 position, vec3 probe, float cell_size)
{
    probe *= min(lighting.map_range * inversesqrt(dot(probe.xz, probe.xz) + 1e-3), 1.0);
    ivec2 tops = texelFetch(tops_map, ivec2(floor(probe.xz + lighting.map_eye)) & (MAP_EDGE - 1), 0).xy;
    float weight = map_weight(position);
    float roofed = step(0.25 + 0.5 * cell_size, float(tops.x) - scene.eye_height - probe.y) *
                   max(weight, 1.0 - lighting.eye_brightness / DARK_EYE);
    float height = position.y + scene.eye_height;
    float surface = tops.y == HEIGHT_NONE ? 0.0 : float(tops.y);
    return Light(mix(1.0, UNDER_ROOF * lighting.eye_brightness, roofed), vec3(0.0),
                 mix(max(-height, 0.0), max(surface - height, 0.0), weight));
}

Light far_light_at(vec3 position, vec3 face, float cell_size)
{
    return mapped_light(position, position + 0.5 * cell_size * face, cell_size);
}

// A cell of the volume, as its texture has it. Daylit land knows the edge, which spares it much.
ivec3 volume_texel(vec3 cell)
{
#ifdef DAYLIT
    return ivec3(cell).yxz & (PLAIN_VOLUME_EDGE - 1);
#else
    return ivec3(cell - lighting.volume_edge * floor((cell + 0.5) / lighting.volume_edge)).yxz;
#endif
}

// The four voxels in front of a face that are nearest a point of it: the point's own, the two beside
// that, and the one across the corner.
struct Taps {
    ivec3 texels[4];
    vec4 weights; // zero for those that light cannot be in, and together 1
    float sky;    // the blended level, from 0 to 1
    float found;  // 0 if light can be in none, as in a voxel that was dug a moment ago
    float clear;  // the part that is neither solid nor leaves
};

// `place` is in the volume, half a voxel off the face. The voxel across the corner counts only if
// light could come round from it, so none leaks where two walls meet at an edge.
Taps taps_at(vec3 place, vec3 face)
{
    vec3 own = floor(place), off = place - own - 0.5;
    ivec3 a = volume_texel(own), b = volume_texel(own + mix(vec3(1.0), vec3(-1.0), lessThan(off, vec3(0.0))));
    bool across_x = face.x != 0.0, level = face.y != 0.0;
    bvec3 first = bvec3(false, !across_x, across_x), second = bvec3(!level, false, level);
    float u = abs(across_x ? off.z : off.x), v = abs(level ? off.z : off.y);
    ivec3 beside = mix(a, b, first);

    Taps taps;
    taps.texels = ivec3[](a, beside, mix(a, b, second), mix(beside, b, second));
    ivec4 texels;
    for (int i = 0; i < 4; i++)
        texels[i] = int(texelFetch(sky_volume, taps.texels[i], 0).r);
    texels.w = (texels.y | texels.z) != 0 ? texels.w : 0;
    vec4 weights = vec4(1.0 - u, u, 1.0 - u, u) * vec4(1.0 - v, 1.0 - v, v, v);
    weights = mix(weights, vec4(0.0), equal(texels, ivec4(0)));
    float total = dot(weights, vec4(1.0));
    taps.weights = weights / max(total, 1e-4);
    taps.sky = dot(taps.weights, vec4((texels & ~SKY_TEXEL_LEAVES) - 1)) / LIGHT_FULL;
    taps.found = min(total * 1e4, 1.0);
    taps.clear = dot(mix(vec4(0.0), weights, lessThan(texels, ivec4(SKY_TEXEL_LEAVES))), vec4(1.0));
    return taps;
}

vec3 lamp_levels(Taps taps)
{
    vec3 sum = vec3(0.0);
    if (lighting.has_lamps > 0.0)
        for (int i = 0; i < 4; i++)
            sum += taps.weights[i] * vec3(ivec3(texelFetch(lamp_volume, taps.texels[i], 0).rgb));
    return sum / LIGHT_FULL;
}

// It is at the eye, so all that it lights is in sight of it, and it needs no shadows.
vec3 hand_light(vec3 position, vec3 face)
{
    float squared = dot(position, position);
    float facing = abs(dot(position, face)) * inversesqrt(squared + 1e-4);
    float left = max(1.0 - squared / (HAND_LAMP_RANGE * HAND_LAMP_RANGE), 0.0);
    return HAND_LAMP_COLOUR * (lighting.hand_lamp * (0.4 + 0.8 * facing) * left * left / (1.0 + squared / 45.0));
}

// From 1 to 0 over the outer half of the volume, for a position in units of its range.
float volume_weight(vec3 scaled)
{
    return 1.0 - smoothstep(0.25, 1.0, dot(scaled, scaled));
}

vec3 in_volume_ranges(vec3 position)
{
    return position / (lighting.volume_range + 1e-3);
}

vec3 volume_place(vec3 position, vec3 face)
{
    return position + lighting.volume_eye + 0.5 * face;
}

// Improves on what the map said. `face` is along an axis.
Light near_light_at(vec3 position, vec3 face, Taps taps, Light far)
{
    vec4 levels = vec4(lamp_levels(taps), taps.sky) + lighting.eye_levels * ((1.0 - taps.found) / LIGHT_FULL);
    // The eye sees the root of brightness, so that is what must fade evenly.
    vec4 roots = mix(vec4(0.0, 0.0, 0.0, sqrt(far.sky)), levels * sqrt(levels),
                     volume_weight(in_volume_ranges(position)));
    float sky = roots.w * roots.w;
#ifdef DAYLIT
    return Light(sky, vec3(0.0), far.depth);
#endif
    // A flood has no direction, so faces are told apart by a rule.
    vec3 lamps = roots.rgb * roots.rgb * LAMP_BRIGHTNESS * (0.86 + 0.14 * face.y - 0.16 * abs(face.x));
    // In daylight the eye is too dazzled to see much of a lamp's light.
    float dazzle = 0.85 * sky * min(2.2 * scene.sky_light.g, 1.0) * (1.0 - scene.night);
    return Light(sky, (lamps + hand_light(position, face)) * (1.0 - dazzle), far.depth);
}

// The volume is read even where it counts for nothing: with MSAA, a branch round that crashes Mesa
// 22's lavapipe.
Light light_at(vec3 position, vec3 face, float cell_size)
{
    return near_light_at(position, face, taps_at(volume_place(position, face), face),
                         far_light_at(position, face, cell_size));
}

// For what stands on a voxel and is too small to need the light blended.
Light light_on(vec3 foot)
{
    const vec3 up = vec3(0.0, 1.0, 0.0);
    ivec3 texel = volume_texel(floor(volume_place(foot, up)));
    int sky = int(texelFetch(sky_volume, texel, 0).r) & ~SKY_TEXEL_LEAVES;
    Taps taps = Taps(ivec3[](texel, texel, texel, texel), vec4(1.0, 0.0, 0.0, 0.0),
                     float(max(sky - 1, 0)) / LIGHT_FULL, float(sky > 0), 1.0);
    return near_light_at(foot, up, taps, far_light_at(foot, up, 1.0));
}

// A factor for a displayed colour that was worked out for the open sky.
float dimming(float sky)
{
    return sqrt(mix(GLOOM, 1.0, sky));
}

// Adds lamplight to a displayed colour.
vec3 with_lamps(vec3 colour, vec3 albedo, vec3 lamps)
{
    if (lamps == vec3(0.0)) // which the compiler often knows
        return colour;
    vec3 added = albedo * albedo * lamps;
    return sqrt(colour * colour + added * inversesqrt(1.0 + 0.6 * added * added));
}

// Where there are shadows this only stops their errors from showing in the dark, and a sunbeam goes
// far into a room. Without them it stands in for them.
float sun_reaching(Light light)
{
#if defined(RICH) || defined(RAYS) || defined(TRACED)
    return smoothstep(0.0, 0.01, light.sky);
#else
    return light.sky;
#endif
}

// True if a gaze that enters leaves here is in the open again within three voxels.
bool leaves_are_thin(vec3 position, vec3 face)
{
    vec3 start = position + lighting.volume_eye;
    vec3 cell = floor(start - 0.5 * face);
    vec3 way = mix(vec3(1.0), vec3(-1.0), lessThan(position, vec3(0.0)));
    vec3 apart = 1.0 / max(abs(position), 1e-6);
    vec3 next = (0.5 + way * (cell + 0.5 - start)) * apart;
    for (int i = 0; i < 3; i++) {
        vec3 axis = step(next, vec3(min(next.x, min(next.y, next.z))));
        cell += axis * way;
        next += axis * apart;
        int texel = int(texelFetch(sky_volume, volume_texel(cell), 0).r);
        if (texel < SKY_TEXEL_LEAVES)
            return texel != 0;
    }
    return false;
}
