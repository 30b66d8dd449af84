// What a face of glass does to all that is behind it. It needs air.glsl and palette.glsl.

// `pattern` is its texture, in which the frame is the lightest. The far side of a pane only shows if
// there is water behind it, and then stands for that water's body.
Veil pane_at(uint material, vec3 position, vec3 face, float pattern, bool wet, Light light)
{
    float distance = length(position);
    vec3 gaze = position / distance;
    Veil pane;
    if (dot(gaze, face) > 0.0) {
        pane = Veil(vec3(0.62, 0.76, 0.82), 0.2 * water_colour(light));
    } else {
        // Coarse levels have glass as a coloured surface, and it turns into that on the way there.
        float far = smoothstep(0.35, 1.0, distance / scene.slope_start);
        float body = mix(0.05 + clamp(1.9 * (pattern - 0.95), 0.0, 0.6), 0.9, far);
        float slant = 1.0 + dot(gaze, face);
        float mirrored = (0.03 + 0.5 * slant * slant * slant * slant) * (1.0 - far);
        vec3 colour = light_surface(palette[material].rgb, face, 1.0, light);
        vec3 image = sky_colour(reflect(gaze, face)) * sqrt(light.sky);
        vec3 tint = mix(vec3(1.0), material_lights[material].rgb, 0.8);
        pane = Veil(tint * (1.0 - body) * (1.0 - mirrored), mix(colour * body, image, mirrored));
    }
    Veil air = veil_at(position, wet && dot(gaze, face) < 0.0, light);
    return Veil(pane.clear, pane.added * air.clear + air.added * (1.0 - pane.clear));
}
