// The second output multiplies what is there, so panes tint alike in whatever order they are drawn.
#include "scene.glsl"
#include "air.glsl"
#include "palette.glsl"
#include "ground.glsl"
#include "ground_pixel.glsl"
#include "glass.glsl"

in vec3 position;
in vec2 texture_place;
flat in vec3 face;
flat in uvec2 material_and_wet;

layout(location = 0, index = 0) out vec4 added;
layout(location = 0, index = 1) out vec4 kept;

void main()
{
    vec3 here = interpolateAtCentroid(position); // as in land.frag
    uint material = material_and_wet.x;
    float pattern = surface_texture(texture_place, texture_layer_of(material, face), 1.0).g;
    Veil pane = pane_at(material, here, face, pattern, material_and_wet.y != 0u, light_at(here, face, 1.0));
    added = vec4(pane.added, 0.0);
    kept = vec4(pane.clear, 1.0);
}
