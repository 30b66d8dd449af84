// One triangle over the whole picture, infinitely far away.
#include "globe.glsl"

out vec3 ray;

void main()
{
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    ray = corner.x * picture.x * right + corner.y * picture.y * up - back;
    gl_Position = vec4(corner, 0.0, 1.0);
}
