// Takes the colours out of the soft light, and says how uncertain what is left is.
#include "shot.glsl"
#include "film.glsl"

layout(location = 0) out vec4 light;

void main()
{
    ivec2 place = ivec2(gl_FragCoord.xy);
    vec4 soft = texelFetch(soft_sums, place, 0), colour = texelFetch(colour_sums, place, 0);
    float count = max(soft.a, 1.0);
    light.rgb = soft.rgb / (colour.rgb + 1e-6);
    float mean = luminance(light.rgb);
    // A few samples may agree by chance, so they are not believed.
    light.a = max(colour.a / count - mean * mean, 0.0) / count + (mean * mean + 1e-3) / (count * count);
}
