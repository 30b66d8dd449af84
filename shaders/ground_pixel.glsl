// The shading of land that is done for each pixel, whether a triangle or a ray found it.
#include "pattern.glsl"

layout(binding = 1) uniform sampler2DArray surfaces;

const float SURFACE_SIZE = 128.0;

// A factor whose mean is one, so land is the same colour with it as without.
vec3 surface_texture(vec2 place, float layer, float strength)
{
#ifdef RAYS
    vec3 texel =
        textureLod(surfaces, vec3(place, layer), pattern_level(SURFACE_SIZE, TEXTURE_METRES)).rgb;
#else
    vec3 texel = texture(surfaces, vec3(place, layer)).rgb;
#ifdef RICH
    // Anisotropic filtering blurs magnified texels on many drivers.
    vec2 texels = place * SURFACE_SIZE;
    float magnified = clamp(2.0 - 3.0 * length(fwidth(texels)), 0.0, 1.0);
    ivec2 nearest = ivec2(floor(texels)) & (int(SURFACE_SIZE) - 1);
    texel = mix(texel, texelFetch(surfaces, ivec3(nearest, layer), 0).rgb, magnified);
#endif
#endif
    return 1.0 + (texel * (255.0 / 128.0) - 1.0) * strength;
}

// Filtering between the voxels round a face darkens inner corners and lightens outer edges.
float ambient_occlusion(vec3 occupancy_place, float strength)
{
    float crowded = textureLod(occupancy, occupancy_place, 0.0).r - (0.5 - PROBE_HEIGHT);
    return 1.0 - 0.72 * crowded * strength;
}

#ifdef RICH
// Broad patches, lighter and warmer or darker and cooler, so that no plain is one flat colour.
vec3 mottle(vec3 position, vec3 albedo)
{
    vec3 place = world_place(position);
    vec2 across = place.xz + place.y * vec2(0.5, -0.5);
    vec2 patches = noise_at(across / 512.0, 512.0).rg + noise_at(across.yx / 8192.0, 8192.0).gr - 1.0;
    float colourful = max(albedo.g - albedo.b, 0.0);
    return 1.0 + 0.13 * patches.x + patches.y * colourful * vec3(0.75, 0.2, -0.1);
}

// The crags and treetops that are too small for a far cell.
vec3 bumps(vec3 position)
{
    vec3 place = world_place(position);
    vec2 across = vec2(place.x + 0.5 * place.y, place.z - 0.5 * place.y);
    vec2 tilt = noise_at(across / 256.0, 256.0).ba + noise_at(across.yx / 1024.0, 1024.0).ba - 1.0;
    return vec3(tilt.x, 0.0, tilt.y);
}
#else
vec3 mottle(vec3 position, vec3 albedo)
{
    return vec3(1.0);
}

vec3 bumps(vec3 position)
{
    return vec3(0.0);
}
#endif

// A point of land, and all that its finder knows of it.
struct LandPoint {
    vec3 position;
    vec3 albedo;
    vec3 normal;
    float bumpiness;
    vec3 detail; // its texture and its occlusion
    float sunlit;
    Light light;
    bool glows;
};

// Its colour from close by, without the air or the water in front of it.
vec3 shade_land(LandPoint point)
{
    vec3 normal = normalize(point.normal + bumps(point.position) * point.bumpiness);
    vec3 albedo = point.albedo * mottle(point.position, point.albedo);
    return (point.glows ? point.albedo : light_surface(albedo, normal, point.sunlit, point.light)) * point.detail;
}
