// Half an octahedron at infinity: the sky above the horizon or, with BELOW, what lies under it.
#define HEAVENS_VARYING out
#include "scene.glsl"
#include "heavens.glsl"

out vec3 ray;
flat out vec4 sun_colour;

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
    vec3 colour = mix(vec3(1.0, 0.55, 0.25), vec3(1.0, 0.96, 0.85),
                      clamp(4.0 * scene.sun_direction.y, 0.0, 1.0));
    sun_colour = vec4(colour * (1.0 - scene.night), 1.0 / scene.pixel_angle);
}
