// Covers each pixel of an overlay once, with the far sides of its box, so the eye may be inside.
#include "scene.glsl"
#include "box.glsl"
#include "overlay.glsl"

out vec3 position;

const float MARGIN_PIXELS = 4.0; // for the outer half of its edges

void main()
{
    vec3 normal;
    vec3 corner = box_corner(gl_VertexID, normal);
    float margin = MARGIN_PIXELS * scene.pixel_angle * length(max(abs(low), abs(high))) + 0.1;
    position = mix(low - margin, high + margin, corner);
    gl_Position = dot(position, normal) > 0.0 ? project(position) : vec4(0.0);
}
