// One triangle over the whole window, with the gaze through each pixel. It needs no scene.

layout(location = 0) uniform mat3 camera; // right and up, each to the picture's edge, and forward

out vec3 gaze;

void main()
{
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    gaze = camera * vec3(corner, 1.0);
    gl_Position = vec4(corner, 0.5, 1.0);
}
