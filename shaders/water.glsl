// The water's surface, as a colour with premultiplied alpha. It adds only what it reflects: the bed
// beneath was already coloured by its depth. It needs pattern.glsl.

#ifndef RAYS
in float depth_unknown;
#endif

// Mipmaps flatten the waves with distance.
vec3 wave_normal(vec3 position, vec3 face)
{
    vec2 place = world_place(position).xz;
    vec2 tilt = noise_at(place / 64.0 + scene.seconds / vec2(100.0, 150.0), 64.0).ba - 0.5;
#ifdef RICH
    tilt += noise_at(place.yx / 16.0 - scene.seconds / vec2(60.0, 40.0), 16.0).ab - 0.5;
    tilt += 0.7 * (noise_at(place / 1024.0 - scene.seconds / 1200.0, 1024.0).ba - 0.5);
    tilt *= 0.6;
#endif
    return normalize(face + 0.3 * vec3(tilt.x, 0.0, tilt.y));
}

// The sides of waves that face the eye mirror a higher sky than a flat sea would.
vec3 mirrored_sky(vec3 bounce)
{
    return sky_colour(vec3(bounce.x, 0.1 + 0.9 * abs(bounce.y), bounce.z));
}

#ifdef UNDERWATER
// Steeply upwards the sky shows through; at a slant the surface mirrors the depths.
vec4 water_surface(vec3 here, vec3 face, vec3 normal, vec3 image, float sunlit, Light light)
{
    vec3 gaze = normalize(here);
    float window = smoothstep(0.45, 0.75, abs(dot(gaze, normal)));
    vec3 sky = sky_colour(vec3(gaze.x, 0.5 * gaze.y, gaze.z)) * 1.15 * dimming(light.sky);
    float ripple = 1.5 + 4.0 * dot(normal.xz, gaze.xz);
    return vec4(mix(underwater_colour(gaze) * ripple, sky, window), 1.0) * 0.85;
}
#else
// `normal` is the waves', and `image` the colour of what they mirror.
vec4 water_surface(vec3 here, vec3 face, vec3 normal, vec3 image, float sunlit, Light light)
{
    vec3 gaze = normalize(here);
    float slant = 1.0 - abs(dot(gaze, normal));
    float slant2 = slant * slant;
    float mirrored = 0.05 + 0.6 * slant2 * slant2 * slant;
    float glint = exp2(260.0 * (dot(reflect(gaze, normal), scene.light_direction) - 1.0));
    glint *= sunlit * sun_reaching(light);
    vec4 colour = vec4(image * mirrored + scene.direct_light * glint * (0.3 + mirrored), mirrored);
    // Lamps have no direction, so they just catch the waves.
    colour.rgb += sqrt(light.lamps) * max(0.06 - 0.9 * dot(normal.xz - face.xz, gaze.xz), 0.0);
    // Nothing says how much water is behind a side, nor how deep a far lake is, so those are tinted.
#ifdef RAYS
    float unknown = float(face.y == 0.0); // a ray does know the depth
#else
    float unknown = depth_unknown;
#endif
    return colour + vec4(water_colour(light) * 1.2, 1.0) * 0.45 * unknown * (1.0 - mirrored);
}
#endif

// A see-through surface as the eye sees it, through the air between.
vec4 veiled(vec4 colour, vec3 position, Light light)
{
    Veil veil = veil_at(position, false, light);
    return vec4(colour.rgb * veil.clear + veil.added * colour.a, colour.a);
}
