// One triangle over the whole target, with the gaze through each pixel.
#include "scene.glsl"

out vec3 gaze;

void main()
{
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    mat4 rows = transpose(scene.view_projection);
    vec3 right = rows[0].xyz, up = rows[1].xyz, forward = rows[3].xyz;
    gaze = forward + corner.x * right / dot(right, right) + corner.y * up / dot(up, up);
    gl_Position = vec4(corner, 0.0, 1.0);
}
