// One round of smoothing the soft light, among pixels that lie on one surface and whose light differs
// by no more than its noise. Each round reaches twice as far as the last.
#include "shot.glsl"
#include "film.glsl"

layout(location = 0) uniform int reach; // pixels

layout(location = 0) out vec4 light;

const float NOISE_ALLOWED = 2.5; // standard deviations

struct Spot {
    vec3 position, normal;
    bool found;
};

Spot spot_at(ivec2 place)
{
    vec4 shape = texelFetch(shape_sums, place, 0);
    float count = texelFetch(sharp_sums, place, 0).a;
    return Spot(gaze_through(place, vec2(0.0)) * shape.w / max(count, 1.0),
                shape.xyz / (length(shape.xyz) + 1e-6), count > 0.0);
}

void main()
{
    ivec2 place = ivec2(gl_FragCoord.xy), size = textureSize(lights, 0);
    vec4 own = texelFetch(lights, place, 0);
    Spot spot = spot_at(place);
    float thickness = length(spot.position) * shot.pixel_size * (2.0 + 0.5 * float(reach)) + 0.01;
    float total = 1.0;
    light = own;
    for (int tap = 0; tap < 8; tap++) {
        ivec2 offset = ivec2((tap + tap / 4) % 3, (tap + tap / 4) / 3) - 1;
        ivec2 wanted = place + offset * reach, other_place = clamp(wanted, ivec2(0), size - 1);
        vec4 other = texelFetch(lights, other_place, 0);
        Spot beside = spot_at(other_place);
        float apart = abs(dot(beside.position - spot.position, spot.normal)) / thickness;
        float turned = 12.0 * (1.0 - dot(spot.normal, beside.normal));
        float unlike = abs(luminance(other.rgb - own.rgb)) /
                       (NOISE_ALLOWED * sqrt(own.a + other.a) + 1e-6);
        float weight = (offset.x * offset.y == 0 ? 0.6 : 0.36) * exp(-apart - turned - unlike * unlike);
        weight *= float(wanted == other_place && spot.found && beside.found);
        light += other * vec4(vec3(weight), weight * weight);
        total += weight;
    }
    light /= vec4(vec3(total), total * total);
}
