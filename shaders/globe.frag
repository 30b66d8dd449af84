// Draws the coast as a line, however large the triangles are.
#include "globe.glsl"

in vec3 land_light;
in vec3 sea_light;
in float land;

out vec4 colour;

void main()
{
    float share = clamp(0.5 + land / max(fwidth(land), 1e-4), 0.0, 1.0);
    colour = to_screen(max(mix(sea_light, land_light, share), 0.0));
}
