#include "glow.glsl"

in vec2 offset; // from the middle
flat in float radius;
flat in vec4 colour_and_strength;

layout(location = 0) out vec4 pixel;

void main()
{
    float squared = dot(offset, offset), distance = sqrt(squared);
    float halo = HALO * exp(-distance / HALO_WIDTH) * max(1.0 - squared / (WIDEST * WIDEST), 0.0);
    float opacity = 1.0 - exp(-colour_and_strength.a * (exp(-0.5 * squared) + halo));
    pixel = vec4(colour_and_strength.rgb, 1.0) * (distance < radius ? opacity : 0.0);
}
