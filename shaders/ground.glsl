// How a point of land looks, as far as its material and its place decide. Any stage may call these.

const float TEXTURE_METRES = 8.0;
const uint SLOPE_NONE = 0x8080u;
const float SLOPE_UNIT = 32.0;
// Occupancy is read this far above a face, where it is a fifth the face's own layer of voxels.
const float PROBE_HEIGHT = 0.3;

layout(binding = 2) uniform sampler3D occupancy;

struct Ground {
    vec3 albedo;
    vec3 normal;
    float bend;      // how far the lighting has gone over from the face's direction to the slope
    float roughness; // of the material
    float bumpiness;
};

// A little steeper than it is, which makes up for the detail that a coarse level lacks.
vec3 slope_normal(uint slope)
{
    vec2 rise = vec2(ivec2(slope << 24, slope << 16) >> 24);
    return normalize(vec3(-rise.x, 0.8 * SLOPE_UNIT, -rise.y));
}

// `slope` is the smoothed ground's normal there, or zero if it is not known.
Ground ground_at(uint material, vec3 face, vec3 slope, float distance, float cell_size)
{
    uint traits = uint(int(palette[material].w));
    Ground ground;
    // Turf and sand go over to the slope first: their steps would be a rash of dark dots.
    ground.roughness = trait(traits, 16u);
    float far = smoothstep(0.3, 1.0, distance / (scene.slope_start * (0.6 + 2.2 * ground.roughness)));
    ground.bend = slope.y == 0.0 ? 0.0 : far * trait(traits, 12u);
    ground.normal = normalize(mix(face, slope, ground.bend));
    ground.bumpiness = far * ground.roughness;
    // A wood shades itself, which a smooth slope would lose.
    ground.albedo = palette[material].rgb * (1.0 - 0.17 * far * float(ground.roughness > 0.9));
#ifdef LEVELS
    vec3 tint = 0.55 + 0.45 * cos(2.4 * log2(cell_size) + vec3(0.0, 2.1, 4.2));
    ground.albedo = mix(ground.albedo, tint, 0.75);
#endif
    return ground;
}

// Of the texture and of the occlusion.
vec2 strengths_at(float distance)
{
    return vec2(fade_out(distance, scene.texture_range, 0.6),
                fade_out(distance, scene.occlusion_range, 0.45));
}

// `metres` is from any chunk's corner.
vec2 texture_place_at(vec3 metres, vec3 face)
{
    return (face.y != 0.0 ? metres.xz : face.x != 0.0 ? metres.zy : metres.xy) / TEXTURE_METRES;
}

float texture_layer_of(uint material, vec3 face)
{
    uint traits = uint(int(palette[material].w));
    return float(int((face.y != 0.0 ? traits : traits >> 6) & 63u));
}

vec3 occupancy_place_at(vec3 position, vec3 face)
{
    float edge = float(textureSize(occupancy, 0).x);
    vec3 voxel = position + scene.eye_fraction + mod(scene.anchor, edge);
    return (voxel + PROBE_HEIGHT * face).yxz / edge;
}
