// Half an octahedron at infinity: the sky above the horizon or, with BELOW, what lies under it.
#define HEAVENS_VARYING out
#include "scene.glsl"
#include "air.glsl"
#include "sky.glsl"

out vec3 ray;

void main()
{
    const vec3 compass[4] = {{1, 0, 0}, {0, 0, 1}, {-1, 0, 0}, {0, 0, -1}};
#ifdef BELOW
    const vec3 pole = vec3(0, -1, 0);
#else
    const vec3 pole = vec3(0, 1, 0);
#endif
    int corner = gl_VertexID % 3;
    ray = corner == 2 ? pole : compass[(gl_VertexID / 3 + corner) % 4];
    gl_Position = project(ray);
    gl_Position.z = 0.0;
    heavens = scene_heavens();
    sun_colour = scene_sun_colour();
}
