#define HEAVENS_VARYING in
#include "scene.glsl"
#include "air.glsl"
#include "sky.glsl"

in vec3 ray;

layout(location = 0) out vec4 pixel;

void main()
{
#ifdef BELOW
    pixel = vec4(backdrop(normalize(ray), true), 1.0);
#else
    pixel = vec4(backdrop(normalize(ray), false), 1.0);
#endif
}
