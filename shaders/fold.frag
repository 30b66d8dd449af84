// The world, squashed along x onto the plane through the eye that two slices share. That keeps each
// line of sight straight, so the finished picture is all that it needs.

layout(binding = 0) uniform sampler2D picture;
layout(location = 1) uniform mat3 to_picture; // the camera's inverse
layout(location = 2) uniform float thickness; // from 1, as it is, to 0

in vec3 gaze;

layout(location = 0) out vec4 pixel;

const vec3 BACKDROP = vec3(0.035, 0.055, 0.086);
const vec3 PLANE = vec3(1.0, 0.78, 0.36);

void main()
{
    vec3 source = to_picture * vec3(gaze.x / max(thickness, 1e-4), gaze.yz);
    vec2 place = source.xy / max(source.z, 1e-6);
    bool inside = max(abs(place.x), abs(place.y)) <= 1.0;
    // Seen along x the picture grows instead of narrowing, so it must fade as well.
    float shown = inside ? smoothstep(0.0, 0.15, thickness) : 0.0;
    vec3 colour = mix(BACKDROP, textureLod(picture, place * 0.5 + 0.5, 0.0).rgb, shown);

    // The plane is seen edge on, as a line. Rings about the axis lead the eye to it.
    float off_plane = asin(clamp(normalize(gaze).x, -1.0, 1.0));
    float pixel_angle = fwidth(off_plane) + 1e-6;
    float line = clamp(2.0 - abs(off_plane) / pixel_angle, 0.0, 1.0);
    float rings = clamp(1.0 - abs(fract(off_plane * 6.0 + 0.5) - 0.5) / (6.0 * pixel_angle), 0.0, 1.0);
    float glow = max(line, 0.25 * exp(-30.0 * abs(off_plane))) + 0.15 * rings * (1.0 - shown);
    pixel = vec4(mix(colour, PLANE, min(glow, 1.0) * (1.0 - thickness)), 1.0);
}
