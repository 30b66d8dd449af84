// Makes the picture from the film, with its depth for what is drawn on top.
#include "scene.glsl"
#include "shot.glsl"
#include "film.glsl"

layout(location = 0) out vec4 pixel;

void main()
{
    ivec2 place = ivec2(gl_FragCoord.xy);
    float count = max(texelFetch(soft_sums, place, 0).a, 1.0);
    vec4 sharp = texelFetch(sharp_sums, place, 0);
    vec3 soft = texelFetch(colour_sums, place, 0).rgb * texelFetch(lights, place, 0).rgb;
    // A little grain keeps the sky from showing bands.
    float grain = (as_fractions(pixel_hash(0xFFFFFFFFu)).x - 0.5) / 255.0;
    pixel = vec4(displayed((sharp.rgb + soft) * shot.exposure / count) + grain, 1.0);
    float metres = texelFetch(shape_sums, place, 0).w / max(sharp.a, 1.0);
    gl_FragDepth = 2.0 * sharp.a > count ? min(scene.view_projection[3][2] / metres, 1.0) : 0.0;
}
