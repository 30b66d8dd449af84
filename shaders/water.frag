#define HEAVENS_VARYING in
#include "scene.glsl"
#include "air.glsl"
#include "shadow.glsl"
#include "pattern.glsl"
#include "water.glsl"

in vec3 position;
flat in vec3 face_normal;
flat in float far_dimming;

layout(location = 0) out vec4 pixel;

void main()
{
    vec3 here = interpolateAtCentroid(position); // as in land.frag
    vec3 normal = wave_normal(position, face_normal);
#ifdef CLOSE
    Light light = light_at(here, face_normal, 1.0);
    float dimmed = 1.0;
#else
    const Light light = OPEN_SKY;
    float dimmed = far_dimming;
#endif
    vec3 image = mirrored_sky(reflect(normalize(here), normal)) * sqrt(light.sky);
    float sunlit = sunlight_at(here, face_normal, 0.0);
    pixel = veiled(water_surface(here, face_normal, normal, image, sunlit, light), here, light);
    pixel.rgb *= dimmed;
}
