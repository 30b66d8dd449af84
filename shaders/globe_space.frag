// Stars, and the air where it stands out beyond the planet's edge.
#include "globe.glsl"

in vec3 ray;

out vec4 colour;

const vec3 SPACE = vec3(0.0006, 0.0009, 0.002);
const float AIR_THICKNESS = 0.018; // radii over which it thins by a factor of e
const float STAR_GRID = 70.0;      // cells in a radian; one in STAR_RARITY has a star
const uint STAR_RARITY = 14u;

float star(vec3 direction)
{
    vec3 place = direction * STAR_GRID;
    uvec3 cell = uvec3(ivec3(floor(place)));
    uint hash = (cell.x * 0x9E3779B1u) ^ (cell.y * 0x85EBCA77u) ^ (cell.z * 0xC2B2AE3Du);
    hash = (hash ^ (hash >> 15)) * 0x2C1B3C6Du;
    hash ^= hash >> 13;
    float pixels = length(fract(place) - 0.5) * picture.z / (2.0 * picture.y * STAR_GRID);
    float brightness = float(hash >> 24) / 255.0;
    return hash % STAR_RARITY == 0u ? brightness * brightness * max(1.0 - pixels / 1.3, 0.0) : 0.0;
}

void main()
{
    vec3 direction = normalize(ray);
    vec3 closest = eye - direction * dot(eye, direction);
    float radius = length(closest);
    // Within the edge this shows only until the planet has arrived.
    float air = exp(-abs(radius - 1.0) / AIR_THICKNESS);
    vec3 rim = air_light(dot(closest, sun) / max(radius, 1e-3)) * 0.75 * air;
    colour = to_screen(SPACE + rim + 0.7 * star(direction) * step(1.0, radius) * (1.0 - air));
}
