// A far player: a diamond of the same size on the screen at any distance.
#include "scene.glsl"
#include "figure.glsl"

layout(location = 0) uniform vec2 radius; // in clip space

out vec2 place;
flat out vec3 colour;

void main()
{
    place = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0;
    colour = shirt_colour();
    gl_Position = project(feet.xyz + vec3(0.0, 1.0, 0.0));
    gl_Position.xy += place * radius * gl_Position.w;
}
