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

vec3 detail()
{
#ifdef CLOSE
#ifdef PER_PIXEL
    vec2 strength = strengths_at(length(position));
#else
    vec2 strength = strengths.xy;
#endif
    return surface_texture(texture_place, texture_layer, strength.x) *
           ambient_occlusion(occupancy_place, strength.y);
#else
    return vec3(1.0);
#endif
}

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
    Light light = far_light_at(here, face.xyz, face.w);
#ifdef CLOSE
    light = near_light_at(here, face.xyz, light);
#endif
    Veil veil = veil_at(here, albedo.w > 0.0, light);
    vec3 colour = shade_land(LandPoint(position, albedo.rgb, normal, bumpiness, detail(), sunlit,
                                       light, is_lamp(material)));
    pixel = vec4(with_clouds(colour * veil.clear + veil.added, here), 1.0);
    if (is_leaves(material) && sees_through_leaves(here))
        discard;
#elif defined(CLOSE)
    Light light = near_light_at(position, face.xyz, Light(strengths.z, vec3(0.0), 0.0));
    vec3 colour = lit * dimming(light.sky);
#ifndef DAYLIT
    colour = with_lamps(colour, seen_albedo, light.lamps);
#endif
    pixel = vec4(mix(colour, lit, face.w) * detail(), 1.0);
#elif defined(CLEAR)
    pixel = vec4(lit, 1.0);
#else
    pixel = vec4(with_clouds(lit, position), 1.0);
#endif
}
