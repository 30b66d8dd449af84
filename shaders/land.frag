#define VARYING in
#include "scene.glsl"
#include "air.glsl"
#include "shadow.glsl"
#include "land.glsl"

layout(binding = 1) uniform sampler2DArray surfaces;

layout(location = 0) out vec4 pixel;

const float SURFACE_SIZE = 128.0;

// A factor whose mean is one, so land is the same colour with it as without.
vec3 detail()
{
#ifdef CLOSE
#ifdef PER_PIXEL
    vec2 strength = strengths_at(length(position));
#else
    vec2 strength = strengths;
#endif
    vec3 texel = texture(surfaces, vec3(texture_place, texture_layer)).rgb;
#ifdef RICH
    // Anisotropic filtering blurs magnified texels on many drivers.
    vec2 texels = texture_place * SURFACE_SIZE;
    float magnified = clamp(2.0 - 3.0 * length(fwidth(texels)), 0.0, 1.0);
    ivec2 nearest = ivec2(floor(texels)) & (int(SURFACE_SIZE) - 1);
    texel = mix(texel, texelFetch(surfaces, ivec3(nearest, texture_layer), 0).rgb, magnified);
#endif
    // Filtering between the voxels round a face darkens inner corners and lightens outer edges.
    float crowded = textureLod(occupancy, occupancy_place, 0.0).r - (0.5 - PROBE_HEIGHT);
    return (1.0 + (texel * (255.0 / 128.0) - 1.0) * strength.x) *
           (1.0 - 0.72 * crowded * strength.y);
#else
    return vec3(1.0);
#endif
}

#ifdef RICH
// Broad patches, lighter and warmer or darker and cooler, so that no plain is one flat colour.
vec3 mottle()
{
    vec3 place = world_place(position);
    vec2 across = place.xz + place.y * vec2(0.5, -0.5);
    vec2 patches = texture(noise, across / 512.0).rg + texture(noise, across.yx / 8192.0).gr - 1.0;
    float colourful = max(albedo.g - albedo.b, 0.0);
    return 1.0 + 0.13 * patches.x + patches.y * colourful * vec3(0.75, 0.2, -0.1);
}

// The crags and treetops that are too small for a far cell.
vec3 bumps()
{
    vec3 place = world_place(position);
    vec2 across = vec2(place.x + 0.5 * place.y, place.z - 0.5 * place.y);
    vec2 tilt = texture(noise, across / 256.0).ba + texture(noise, across.yx / 1024.0).ba - 1.0;
    return vec3(tilt.x, 0.0, tilt.y) * bumpiness;
}
#else
vec3 mottle()
{
    return vec3(1.0);
}

vec3 bumps()
{
    return vec3(0.0);
}
#endif

void main()
{
#if defined(PER_PIXEL)
    vec3 normal = normalize(bent_normal.xyz);
    // With MSAA a pixel's centre may be off the quad, and at a slant that is miles away.
    vec3 here = interpolateAtCentroid(position);
    float sunlit = sunlight_at(here, normal, bent_normal.w);
    Veil veil = veil_at(here, albedo.w > 0.0);
    vec3 colour =
        light_surface(albedo.rgb * mottle(), normalize(normal + bumps()), sunlit) * detail();
    pixel = vec4(with_clouds(colour * veil.clear + veil.added, here), 1.0);
#elif defined(CLOSE)
    pixel = vec4(lit * detail(), 1.0);
#elif defined(CLEAR)
    pixel = vec4(lit, 1.0);
#else
    pixel = vec4(with_clouds(lit, position), 1.0);
#endif
}
