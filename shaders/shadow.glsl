// How much of the sun or the moon a point sees, from three nested shadow maps or by a ray.

#if defined(TRACED)
#include "walk.glsl"

float sunlight_at(vec3 position, vec3 normal, float lift)
{
    return float(sees_light(position + normal * lift, scene.light_direction, 0.0));
}
#elif defined(RICH)
layout(binding = 4) uniform sampler2DArrayShadow shadow_maps;

// The maps have one level and one filter, so it does no harm that `texture` is called in a branch.
float lit_in_map(int cascade, vec3 place)
{
    vec2 uv = 0.5 + 0.5 * place.xy;
    vec2 apart = vec2(0.7, 0.3) / vec2(textureSize(shadow_maps, 0).xy);
    return 0.5 * (texture(shadow_maps, vec4(uv + apart, cascade, place.z)) +
                  texture(shadow_maps, vec4(uv - apart, cascade, place.z)));
}

// `lift` is metres to stand off the surface, beyond what a map's own texels need.
float sunlight_at(vec3 position, vec3 normal, float lift)
{
    float shade = 0.0;
    float left = 1.0;
    for (int cascade = 0; cascade < 3 && left > 0.0; cascade++) {
        vec3 lifted = position + normal * (lift + 1.8 * scene.shadow_texels[cascade]);
        vec3 place = (scene.shadow_matrices[cascade] * vec4(lifted, 1.0)).xyz;
        float weight = clamp(8.0 * (0.99 - max(abs(place.x), abs(place.y))), 0.0, 1.0) *
                       float(place.z > 0.0 && place.z < 1.0);
        if (weight > 0.0) {
            shade += left * weight * (1.0 - lit_in_map(cascade, place));
            left *= 1.0 - weight;
        }
    }
    return 1.0 - shade;
}
#else
float sunlight_at(vec3 position, vec3 normal, float lift)
{
    return 1.0;
}
#endif
