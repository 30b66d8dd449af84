// A dot of fixed size on screen for each mark on the near side.
#include "globe.glsl"

layout(location = 0) in vec4 direction_and_kind;

out vec2 offset; // from the middle, in pixels
flat out vec4 tint_and_radius;

// By MarkKind: a colour, and a radius in thousandths of the picture's height.
const vec4 STYLES[] = {vec4(1.0, 0.62, 0.2, 5.0), vec4(1.0, 1.0, 1.0, 9.5),
                       vec4(0.45, 0.9, 1.0, 7.0), vec4(1.0, 0.25, 0.22, 7.0)};

void main()
{
    vec3 direction = direction_and_kind.xyz;
    vec4 style = STYLES[int(direction_and_kind.w)];
    float radius = max(style.a * picture.z / 1000.0, 3.0);
    offset = (vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0) * (radius + 1.0);
    tint_and_radius = vec4(style.rgb, radius);

    vec4 centre = project(direction);
    vec2 corner = centre.xy / centre.w + offset * vec2(picture.y / picture.x, 1.0) * 2.0 / picture.z;
    gl_Position = dot(direction, eye) > 1.0 ? vec4(corner, 0.5, 1.0) : vec4(0.0, 0.0, -1.0, 1.0);
}
