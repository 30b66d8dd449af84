// As Pose in client/render/figures.h.
layout(location = 0) in vec4 feet;   // w is a hue from 0 to 1
layout(location = 1) in vec4 angles; // radians: yaw, pitch, the stride's swing, the body's lean
layout(location = 2) in float carries_lamp;

vec3 shirt_colour()
{
    return 0.55 + 0.36 * cos(TAU * (feet.w + vec3(0.0, 0.33, 0.67)));
}
