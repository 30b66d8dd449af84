// The light that falls on a point, from the sun, the sky and lamps. Light is counted so that a white
// surface under it has the same radiance.

layout(binding = 13) uniform samplerBuffer lamp_tree; // as client/photo/lamp_tree.h says

const float PI = TAU / 2.0;
const float SOFT_SUN = 0.016;        // radians, to the edge of the disc that casts shadows
const float CLOUD_HEIGHT = 1800.0;   // metres over the eye, at which the sky's map repeats with the land's
const float CLOUD_SHADE = 0.8;
const float LAMP_RADIANCE = 26.0;
const int MOST_PANES = 10; // that one ray passes

struct Surface {
    vec3 position; // just off it
    vec3 normal;
    float lift; // as sees_light takes it
    vec3 albedo;
};

// What a pair of random numbers is for.
const int FOR_SUN = 0, FOR_BOUNCE = 1, FOR_LAMP = 2, FOR_CHOICES = 3;

// At the first surface, a pixel's samples go round each square evenly: they step by irrational
// amounts from a random start. Further on they are plainly random.
vec2 random_pair(int purpose, int depth)
{
    const uvec2 strides[4] = {{0x6A09E667u, 0xBB67AE85u}, {0xC13FA9A9u, 0x91E10DA5u},
                              {0x3C6EF373u, 0xA54FF53Bu}, {0x9E3779B9u, 0x510E527Fu}};
    uint number = uint(shot.sample_number);
    uint salt = uint(purpose + 4 * depth) + (depth > 0 ? number << 8 : 0u);
    return as_fractions(pixel_hash(salt) + strides[purpose] * number);
}

// A point of the unit disc at right angles to a direction.
vec3 on_disc(vec3 direction, vec2 luck)
{
    vec3 first = normalize(cross(direction, abs(direction.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
    float turn = TAU * luck.y;
    return sqrt(luck.x) * (cos(turn) * first + sin(turn) * cross(direction, first));
}

vec3 glass_tint(int material)
{
#ifdef FURNACE
    return vec3(1.0);
#else
    vec3 tint = material_lights[material].rgb;
    return tint * tint;
#endif
}

// Sends a ray off a surface until something is opaque. Returns what glass leaves of the light from
// there. Water is not counted: the colour of what lies in it has that already.
vec3 shoot(Surface from, vec3 direction, float range, out Ray ray)
{
    ray = ray_from(from.position + from.normal * from.lift, direction, range);
    ray.medium = AIR;
    vec3 tint = vec3(1.0);
    for (int pane = 0; pane <= 2 * MOST_PANES; pane++) {
        ray.medium = pane == 2 * MOST_PANES ? ANY_CLEAR : ray.medium;
        walk(ray, from.lift);
        if (ray.outcome != FOUND || ray.medium == OPAQUE)
            break;
        tint *= ray.medium > WATER ? glass_tint(ray.medium) : vec3(1.0);
    }
    return tint;
}

// The sky that is drawn would leave the shade too blue by day and black by night.
vec3 sky_light_from(vec3 direction)
{
#ifdef FURNACE
    return vec3(FURNACE);
#else
    vec3 light = mix(scene.sky_light, radiance_of(sky_colour(direction)), 0.4 - 0.3 * scene.night);
    return direction.y < 0.0 ? scene.ground_light : 0.85 * light;
#endif
}

// At the eye it is the very cloud that is seen in front of the sun.
float through_clouds(vec3 position)
{
    vec3 sun = scene.light_direction;
    vec2 towards = sun.xz / (max(sun.y, 0.0) + 0.14) * (1.0 - position.y / CLOUD_HEIGHT);
    vec2 place = 0.11 * (position.xz / CLOUD_HEIGHT + towards) + heavens.drift;
    float density = textureLod(cloud_map, place, 0.0).r +
                    0.16 * (textureLod(noise, place * 5.0 + heavens.drift, 0.0).g - 0.5);
    return 1.0 - CLOUD_SHADE * smoothstep(0.56, 0.68, density) * smoothstep(0.02, 0.25, sun.y);
}

// A ray to a source of light, and what it brings if nothing is in its way.
struct Beam {
    vec3 direction;
    float range;
    vec3 light;
};

Beam sun_beam(Surface surface, int depth)
{
    vec3 sun = scene.light_direction;
    vec3 direction = normalize(sun + SOFT_SUN * on_disc(sun, random_pair(FOR_SUN, depth)));
    float share = max(dot(surface.normal, direction), 0.0) * through_clouds(surface.position);
#ifdef FURNACE
    share = 0.0;
#endif
    return Beam(direction, scene.fog_end, scene.direct_light * share);
}

// About how much light a node's lamps give a surface. It is zero only if they can give none.
float promise(int node, Surface surface)
{
    vec4 sphere = texelFetch(lamp_tree, 2 * node);
    vec3 offset = sphere.xyz - surface.position;
    float squared = max(dot(offset, offset), sphere.w * sphere.w);
    float facing = clamp((dot(offset, surface.normal) + sphere.w) * inversesqrt(squared), 0.0, 1.0);
    return texelFetch(lamp_tree, 2 * node + 1).x * facing / squared;
}

// Goes down the tree by each branch's promise, and then to a point on a side that can be seen.
Beam lamp_beam(Surface surface, int depth)
{
    vec2 luck = random_pair(FOR_CHOICES, depth);
    float chance = 1.0;
    int node = 0, link;
    while ((link = int(texelFetch(lamp_tree, 2 * node + 1).y)) > 0) {
        float first = promise(link, surface), second = promise(link + 1, surface);
        float share = first + second > 0.0 ? first / (first + second) : 0.5;
        bool takes_first = luck.x < share;
        node = takes_first ? link : link + 1;
        luck.x = min(takes_first ? luck.x / share : (luck.x - share) / (1.0 - share), 0.999999);
        chance *= takes_first ? share : 1.0 - share;
    }
    vec3 middle = texelFetch(lamp_tree, 2 * node).xyz;
    vec3 away = surface.position + surface.normal * surface.lift - middle;
    vec3 showing = max(abs(away) - 0.5, 0.0); // goes with each side's solid angle
    float total = showing.x + showing.y + showing.z, pick = luck.y * total;
    vec3 spot = vec3(random_pair(FOR_LAMP, depth) - 0.5, 0.5);
    spot = pick < showing.x ? spot.zxy : pick < showing.x + showing.y ? spot.xzy : spot;
    vec3 offset = spot * mix(vec3(1.0), vec3(-1.0), lessThan(away, vec3(0.0))) - away;
    // The small term keeps a surface that touches a lamp from sparkling.
    float squared = dot(offset, offset) + 0.02;
    float share = max(dot(offset, surface.normal), 0.0) * total / (PI * squared * squared * chance);
    vec4 lamp = material_lights[-link];
    return Beam(normalize(offset), length(offset) * 0.999 - 0.01,
                lamp.rgb * lamp.rgb * lamp.w * LAMP_RADIANCE * share);
}

// A loop, so that the driver compiles the walk once.
void direct_light(Surface surface, int depth, out vec3 sun, out vec3 lamps)
{
    sun = lamps = vec3(0.0);
    for (int source = 0; source <= min(shot.lamp_count, 1); source++) {
        Beam beam;
#ifdef LAMPS
        if (source == 1)
            beam = lamp_beam(surface, depth);
        else
#endif
            beam = sun_beam(surface, depth);
        if (luminance(beam.light) > 0.0) {
            Ray ray;
            beam.light *= shoot(surface, beam.direction, beam.range, ray);
            beam.light *= float(ray.outcome != FOUND);
        }
        sun = source == 0 ? beam.light : sun;
        lamps = source == 1 ? beam.light : lamps;
    }
}
