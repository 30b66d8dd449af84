// The water's surface, blended with premultiplied alpha. It adds only what it reflects: the bed
// beneath was already coloured by its depth.
#define HEAVENS_VARYING in
#include "scene.glsl"
#include "air.glsl"
#include "shadow.glsl"

in vec3 position;
flat in vec3 face_normal;

layout(location = 0) out vec4 pixel;

// Mipmaps flatten the waves with distance.
vec3 wave_normal()
{
    vec2 place = world_place(position).xz;
    vec2 tilt = texture(noise, place / 64.0 + scene.seconds / vec2(100.0, 150.0)).ba - 0.5;
#ifdef RICH
    tilt += texture(noise, place.yx / 16.0 - scene.seconds / vec2(60.0, 40.0)).ab - 0.5;
    tilt += 0.7 * (texture(noise, place / 1024.0 - scene.seconds / 1200.0).ba - 0.5);
    tilt *= 0.6;
#endif
    return normalize(face_normal + 0.3 * vec3(tilt.x, 0.0, tilt.y));
}

#ifdef UNDERWATER
// Steeply upwards the sky shows through; at a slant the surface mirrors the depths.
vec4 surface(vec3 here, vec3 gaze, vec3 normal)
{
    float window = smoothstep(0.45, 0.75, abs(dot(gaze, normal)));
    vec3 sky = sky_colour(vec3(gaze.x, 0.5 * gaze.y, gaze.z)) * 1.15;
    float ripple = 1.5 + 4.0 * dot(normal.xz, gaze.xz);
    return vec4(mix(underwater_colour(gaze) * ripple, sky, window), 1.0) * 0.85;
}
#else
vec4 surface(vec3 here, vec3 gaze, vec3 normal)
{
    float slant = 1.0 - abs(dot(gaze, normal));
    float slant2 = slant * slant;
    float mirrored = 0.05 + 0.6 * slant2 * slant2 * slant;
    // The sides of waves that face the eye mirror a higher sky than a flat sea would.
    vec3 bounce = reflect(gaze, normal);
    vec3 sky = sky_colour(vec3(bounce.x, 0.1 + 0.9 * abs(bounce.y), bounce.z));
    float glint = exp2(260.0 * (dot(bounce, scene.light_direction) - 1.0)) *
                  sunlight_at(here, face_normal, 0.0);
    vec4 colour = vec4(sky * mirrored + scene.direct_light * glint * (0.3 + mirrored), mirrored);
    // Above the sea nothing says how deep it is, so the surface itself is tinted.
    float body = here.y + scene.eye_height > 0.25 || face_normal.y == 0.0 ? 0.45 : 0.0;
    return colour + vec4(scene.deep_colour * 1.2, 1.0) * body * (1.0 - mirrored);
}
#endif

void main()
{
    vec3 here = interpolateAtCentroid(position); // as in land.frag
    vec4 colour = surface(here, normalize(here), wave_normal());
    Veil veil = veil_at(here);
    pixel = vec4(colour.rgb * veil.clear + veil.added * colour.a, colour.a);
}
