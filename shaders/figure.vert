// A player, with a hat and a rucksack, as boxes that turn about their joints. It faces -z, with its
// feet at the origin.
#include "scene.glsl"
#include "air.glsl"
#include "shadow.glsl"
#include "box.glsl"
#include "figure.glsl"

out vec3 colour;

struct Part {
    vec3 low, high;
    float joint;  // height
    float stride; // how it follows the swing
    float nod;    // how it follows the pitch
    vec3 colour;  // all zero for the shirt's
};

const vec3 SKIN = vec3(0.82, 0.64, 0.50);
const vec3 TROUSERS = vec3(0.42, 0.34, 0.24);
const vec3 CANVAS = vec3(0.66, 0.55, 0.34);
const vec3 DARK = vec3(0.17, 0.12, 0.09);
const vec3 SHIRT = vec3(0.0);
const vec3 FLAME = vec3(1.0, 0.9, 0.62);
const float WAIST = 0.9;
const int FIRST_LAMP_PART = 16;

// FIGURE_PARTS in client/render/figures.c counts them.
const Part parts[18] = {
    {{-0.24, 0.76, -0.13}, {0.24, 1.40, 0.13}, 0.0, 0.0, 0.0, SHIRT},
    {{-0.19, 1.40, -0.19}, {0.19, 1.76, 0.18}, 1.42, 0.0, 0.7, SKIN},
    {{-0.20, 1.70, -0.20}, {0.20, 1.82, 0.20}, 1.42, 0.0, 0.7, CANVAS},
    {{-0.29, 1.68, -0.31}, {0.29, 1.71, 0.29}, 1.42, 0.0, 0.7, CANVAS},
    {{-0.18, 0.90, 0.13}, {0.18, 1.36, 0.33}, 0.0, 0.0, 0.0, CANVAS},
    {{-0.20, 1.48, 0.06}, {0.20, 1.68, 0.20}, 1.42, 0.0, 0.7, DARK},
    {{-0.12, 1.57, -0.20}, {-0.06, 1.63, -0.18}, 1.42, 0.0, 0.7, DARK},
    {{0.06, 1.57, -0.20}, {0.12, 1.63, -0.18}, 1.42, 0.0, 0.7, DARK},
    {{-0.40, 0.96, -0.09}, {-0.24, 1.39, 0.09}, 1.32, -0.9, 0.0, SHIRT},
    {{0.24, 0.96, -0.09}, {0.40, 1.39, 0.09}, 1.32, 0.9, 0.0, SHIRT},
    {{-0.39, 0.74, -0.07}, {-0.25, 0.96, 0.07}, 1.32, -0.9, 0.0, SKIN},
    {{0.25, 0.74, -0.07}, {0.39, 0.96, 0.07}, 1.32, 0.9, 0.0, SKIN},
    {{-0.22, 0.12, -0.10}, {-0.01, 0.80, 0.10}, 0.78, 1.0, 0.0, TROUSERS},
    {{0.01, 0.12, -0.10}, {0.22, 0.80, 0.10}, 0.78, -1.0, 0.0, TROUSERS},
    {{-0.22, 0.00, -0.16}, {-0.01, 0.12, 0.10}, 0.78, 1.0, 0.0, DARK},
    {{0.01, 0.00, -0.16}, {0.22, 0.12, 0.10}, 0.78, -1.0, 0.0, DARK},
    {{0.22, 0.69, -0.10}, {0.42, 0.74, 0.10}, 1.32, 0.9, 0.0, DARK},
    {{0.23, 0.47, -0.09}, {0.41, 0.69, 0.09}, 1.32, 0.9, 0.0, FLAME},
};

// Raises what points forwards.
mat3 tilt(float angle)
{
    return mat3(1, 0, 0, 0, cos(angle), sin(angle), 0, -sin(angle), cos(angle));
}

// Clockwise from above.
mat3 turn(float angle)
{
    return mat3(cos(angle), 0, sin(angle), 0, 1, 0, -sin(angle), 0, cos(angle));
}

void main()
{
    Part part = parts[gl_VertexID / 36];
    vec3 normal;
    vec3 place = mix(part.low, part.high, box_corner(gl_VertexID % 36, normal));
    mat3 limb = tilt(part.stride * angles.z + part.nod * (angles.y + angles.w));
    mat3 body = turn(angles.x) * tilt(-angles.w);
    vec3 joint = vec3(0.0, part.joint, 0.0);
    vec3 waist = vec3(0.0, WAIST, 0.0);
    vec3 position = feet.xyz + waist + body * (limb * (place - joint) + joint - waist);
    bool shown = gl_VertexID / 36 < FIRST_LAMP_PART || carries_lamp > 0.0;
    gl_Position = project(shown ? position : feet.xyz);

    const vec3 up = vec3(0.0, 1.0, 0.0);
    vec3 facing = body * limb * normal;
    Light light = light_at(feet.xyz + waist, up, 1.0);
    light.lamps *= 0.75 + 0.25 * facing.y - 0.2 * abs(facing.x);
    Veil veil = veil_at(position, false, light);
    float sunlit = sunlight_at(feet.xyz + waist, up, 0.0);
    vec3 albedo = part.colour == SHIRT ? shirt_colour() : part.colour;
    colour = albedo == FLAME ? FLAME : light_surface(albedo, facing, sunlit, light);
    colour = colour * veil.clear + veil.added;
}
