// client/render/plain_shading.c does on the CPU what this does with DAYLIT. Change the two together.
#define VARYING in
#include "scene.glsl"
#include "air.glsl"
#include "shadow.glsl"
#include "palette.glsl"
#include "ground.glsl"
#include "ground_pixel.glsl"
#include "land.glsl"

layout(location = 0) out vec4 pixel;

const float LEAF_GAP_RANGE = 48.0; // metres

#if defined(PER_PIXEL) && defined(CLOSE)
vec3 detail()
{
    vec2 strength = strengths_at(length(position));
    return surface_texture(texture_place, texture_layer, strength.x) *
           ambient_occlusion(occupancy_place, strength.y);
}
#elif defined(CLOSE)
// The voxels that were read for the light give the occlusion too.
vec3 detail(Taps taps, float weight)
{
    return surface_texture(texture_place_at(place, face.xyz), texture_layer, strengths.x) *
           (1.0 - 0.58 * (1.0 - taps.clear) * taps.found * min(strengths.y, 4.0 * weight));
}
#else
vec3 detail()
{
    return vec3(1.0);
}
#endif

#if defined(RICH) && defined(CLOSE) && !defined(HOLES)
// True where there is a gap between the leaves, and the gaze soon comes out of the crown. No face
// is drawn inside one, so deeper gaps would show what is not there.
bool sees_through_leaves(vec3 here)
{
    ivec2 texel = ivec2(floor(texture_place * SURFACE_SIZE)) & (int(SURFACE_SIZE) - 1);
    float gap = 0.43 * fade_out(length(here), min(LEAF_GAP_RANGE, lighting.volume_range), 0.4);
    return texelFetch(surfaces, ivec3(texel, texture_layer), 0).g < gap && leaves_are_thin(here, face.xyz);
}
#else
bool sees_through_leaves(vec3 here)
{
    return false;
}
#endif

void main()
{
#if defined(PER_PIXEL)
    vec3 normal = normalize(bent_normal.xyz);
    // With MSAA a pixel's centre may be off the quad, and at a slant that is miles away.
    vec3 here = interpolateAtCentroid(position);
    float sunlit = sunlight_at(here, normal, bent_normal.w);
#ifdef CLOSE
    Light light = light_at(here, face.xyz, face.w);
#else
    Light light = far_light_at(here, face.xyz, face.w);
#endif
    Veil veil = veil_at(here, albedo.w > 0.0, light);
    vec3 colour = shade_land(LandPoint(position, albedo.rgb, normal, bumpiness, detail(), sunlit,
                                       light, is_lamp(material)));
    pixel = vec4(with_clouds(colour * veil.clear + veil.added, here), 1.0);
    if (is_leaves(material) && sees_through_leaves(here))
        discard;
#elif defined(DAYLIT)
    Taps taps = taps_at(place, face.xyz);
    float weight = volume_weight(scaled_position);
    float near = dimming(taps.sky * taps.sky * taps.sky);
    pixel = vec4(lit * max(mix(strengths.z, near, weight * taps.found), face.w) * detail(taps, weight), 1.0);
#elif defined(CLOSE)
    Taps taps = taps_at(place, face.xyz);
    Light far = Light(max(strengths.z * strengths.z - GLOOM, 0.0), vec3(0.0), 0.0);
    Light light = near_light_at(position, face.xyz, taps, far);
    vec3 colour = mix(with_lamps(lit * dimming(light.sky), seen_albedo, light.lamps), lit, face.w);
    pixel = vec4(colour * detail(taps, volume_weight(in_volume_ranges(position))), 1.0);
#else
    pixel = vec4(with_clouds(lit, position), 1.0);
#endif
}
