// What all passes know of a frame. client/render/scene.h has the same layout.
// Positions are metres from the eye. Light is linear, and colours that are mixed are as displayed.

layout(std140, binding = 0) uniform Scene {
    mat4 view_projection;
    mat4 shadow_matrices[3];
    vec4 shadow_texels; // metres, for each cascade
    vec3 eye_fraction;  // the eye, from the voxel that holds it
    float eye_height;   // above the sea
    vec3 anchor;        // that voxel, modulo 16,384 m
    float seconds;
    vec3 sun_direction;
    float night; // how much the stars show
    vec3 light_direction; // to the sun or the moon
    float pixel_angle;    // radians
    vec3 direct_light;
    float fog_start;
    vec3 sky_light;
    float fog_end;
    vec3 ground_light;
    float haze_density; // per metre
    vec3 zenith_colour;
    float texture_range;
    vec3 horizon_colour;
    float occlusion_range;
    vec3 glow_colour;
    float scenery_range;
    vec3 cloud_colour;
    float slope_start; // about where lighting by slope has replaced lighting by face
    vec3 deep_colour;  // of water without a bottom
    float sky_turn;    // radians that the stars have turned
    float fading_part; // of the way to the fog's end, over which land fades into the sky
} scene;

const float TAU = 6.2831853;

vec4 project(vec3 position)
{
    return scene.view_projection * vec4(position, 1.0);
}

// A place in the world, for patterns whose period divides the anchor's.
vec3 world_place(vec3 position)
{
    return position + scene.eye_fraction + scene.anchor;
}

// From 1 to 0 over the last `part` of a range.
float fade_out(float distance, float range, float part)
{
    return clamp((range - distance) / (range * part + 1e-3), 0.0, 1.0);
}
