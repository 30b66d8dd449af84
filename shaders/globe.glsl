// What the globe's passes share. The planet has radius 1 and its centre at the origin.
layout(std140, binding = 7) uniform GlobeView {
    vec3 eye, right, up, back;
    vec3 sun;
    vec3 picture; // the tangents of half its width and height, and its height in pixels
};

const vec3 AIR_COLOUR = vec3(0.16, 0.38, 0.95);
const vec3 DUSK_COLOUR = vec3(0.9, 0.32, 0.1);

// With reversed depth and no far plane.
vec4 project(vec3 position)
{
    const float NEAREST = 0.05;
    vec3 offset = position - eye;
    return vec4(dot(offset, right) / picture.x, dot(offset, up) / picture.y, NEAREST,
                -dot(offset, back));
}

// The light of the air above a place whose sun is this high (a sine).
vec3 air_light(float sun_height)
{
    float dusk = 1.0 - smoothstep(0.0, 0.22, abs(sun_height + 0.04));
    return mix(AIR_COLOUR, DUSK_COLOUR, 0.25 * dusk) * (0.04 + smoothstep(-0.3, 0.35, sun_height));
}

// A square root is near enough to sRGB's curve for a map, and colours come in by its inverse.
vec4 to_screen(vec3 light)
{
    return vec4(sqrt(light), 1.0);
}
