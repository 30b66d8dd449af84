// Puts the traced picture in the target, at whatever size it was drawn, with its depth.
#include "scene.glsl"

layout(binding = 11) uniform sampler2D colours;
layout(binding = 12) uniform sampler2D nearnesses;
layout(location = 0) uniform vec2 pixel_size;

layout(location = 0) out vec4 pixel;

void main()
{
    vec2 place = gl_FragCoord.xy * pixel_size;
    pixel = textureLod(colours, place, 0.0);
    // The farthest of those around, or a plant's foot would be cut off in steps.
    vec4 around = textureGather(nearnesses, place);
    float nearness = textureSize(nearnesses, 0).x * pixel_size.x > 0.999
                         ? textureLod(nearnesses, place, 0.0).r
                         : min(min(around.x, around.y), min(around.z, around.w));
    gl_FragDepth = min(scene.view_projection[3][2] * nearness, 1.0);
}
