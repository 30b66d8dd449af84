#define VARYING in
#include "scene.glsl"
#include "air.glsl"
#include "shadow.glsl"
#include "palette.glsl"
#include "ground.glsl"
#include "ground_pixel.glsl"
#include "land.glsl"

layout(location = 0) out vec4 pixel;

vec3 detail()
{
#ifdef CLOSE
#ifdef PER_PIXEL
    vec2 strength = strengths_at(length(position));
#else
    vec2 strength = strengths;
#endif
    return surface_texture(texture_place, texture_layer, strength.x) *
           ambient_occlusion(occupancy_place, strength.y);
#else
    return vec3(1.0);
#endif
}

void main()
{
#if defined(PER_PIXEL)
    vec3 normal = normalize(bent_normal.xyz);
    // With MSAA a pixel's centre may be off the quad, and at a slant that is miles away.
    vec3 here = interpolateAtCentroid(position);
    float sunlit = sunlight_at(here, normal, bent_normal.w);
    Veil veil = veil_at(here, albedo.w > 0.0);
    vec3 colour = shade_land(LandPoint(position, albedo.rgb, normal, bumpiness, detail(), sunlit));
    pixel = vec4(with_clouds(colour * veil.clear + veil.added, here), 1.0);
#elif defined(CLOSE)
    pixel = vec4(lit * detail(), 1.0);
#elif defined(CLEAR)
    pixel = vec4(lit, 1.0);
#else
    pixel = vec4(with_clouds(lit, position), 1.0);
#endif
}
