#include "scene.glsl"
#include "box.glsl"

layout(location = 0) uniform vec3 voxel; // its lowest corner

out vec2 place_on_face;

void main()
{
    vec3 normal;
    vec3 corner = box_corner(gl_VertexID, normal);
    place_on_face = normal.x != 0.0 ? corner.yz : normal.y != 0.0 ? corner.xz : corner.xy;
    // Drawing it a little nearer wins the depth test without moving it on the screen.
    gl_Position = project((voxel + corner) * 0.998);
}
