// Seven rays for each pixel: one in the eye's slice, and one in each of the three to either side.
// They cross the same voxels, so they are walked together, a bit each. Only what differs is drawn:
// what is solid there and open here as a wire frame, and what is open there as a window.

layout(binding = 0) uniform usampler3D solids; // in a chunk's order, y, x, z, and wrapping
layout(location = 1) uniform vec3 eye;         // within the texture
layout(location = 2) uniform uint first_layer;
layout(location = 3) uniform uint known[8]; // layers, for each corner

in vec3 gaze;

layout(location = 0) out vec4 pixel;

const float RANGE = 16.0; // PEEK_RANGE
const int MOST_STEPS = 32;
const int OWN_RAY = 3; // PEEK_DEPTH
const uint OWN = 1u << OWN_RAY, BLUE_RAYS = OWN - 1u, RED_RAYS = BLUE_RAYS << (OWN_RAY + 1);
const uint ALL_RAYS = BLUE_RAYS | OWN | RED_RAYS;
const vec3 RED = vec3(1.0, 0.25, 0.2), BLUE = vec3(0.2, 0.5, 1.0);

struct Walk {
    ivec3 voxel;
    vec3 next; // metres to each axis's next boundary
    bvec3 face;
    float metres;
};

uint rays_of(uint layers)
{
    return (layers | layers << 8) >> first_layer & ALL_RAYS;
}

// The rays that a voxel stops. A slice that has not arrived is taken to be like the eye's.
uint stopped_at(ivec3 voxel)
{
    ivec3 at = voxel & 63, corner = at >> 5;
    uint arrived = rays_of(known[corner.x | corner.y << 1 | corner.z << 2]);
    uint stopped = rays_of(texelFetch(solids, at.yxz, 0).r) & arrived;
    if ((arrived & OWN) == 0u)
        return 0u;
    return (stopped & OWN) != 0u ? stopped | ALL_RAYS & ~arrived : stopped;
}

void advance(inout Walk walk, vec3 way)
{
    walk.metres = min(walk.next.x, min(walk.next.y, walk.next.z));
    bool x = walk.next.x == walk.metres, y = !x && walk.next.y == walk.metres;
    walk.face = bvec3(x, y, !x && !y);
    walk.voxel += ivec3(walk.face) * ivec3(sign(way));
    walk.next += vec3(walk.face) / abs(way);
}

// 1 on the edges of the face that the walk has reached.
float edge_of(Walk walk, vec3 way, float pixel_angle)
{
    vec3 inward = 0.5 - abs(fract(eye + way * walk.metres) - 0.5) + vec3(walk.face);
    float width = max(0.015, 1.2 * pixel_angle * walk.metres);
    return clamp(1.5 - min(inward.x, min(inward.y, inward.z)) / width, 0.0, 1.0);
}

// The one nearest the eye's slice. Where both sides have one, they share the pixels in stripes.
int choose_ray(uint rays)
{
    bool red_stripe = (int(gl_FragCoord.x + gl_FragCoord.y) & 8) == 0;
    bool red = (rays & RED_RAYS) != 0u && (red_stripe || (rays & BLUE_RAYS) == 0u);
    return red ? findLSB(rays & RED_RAYS) : findMSB(rays & BLUE_RAYS);
}

// Premultiplied. It is fainter for a farther slice, and towards the end of the range.
vec4 tint(int ray, float light, float opacity, float metres)
{
    opacity *= (1.12 - 0.12 * abs(ray - OWN_RAY)) * clamp((RANGE - metres) / 3.0, 0.0, 1.0);
    return vec4((ray > OWN_RAY ? RED : BLUE) * light, 1.0) * opacity;
}

// The rays for which a wall's voxel is part of a gap that is high enough to walk through.
uint doors_at(ivec3 voxel, uint open)
{
    uint above = stopped_at(voxel + ivec3(0, 1, 0)), below = stopped_at(voxel - ivec3(0, 1, 0));
    return open & (((above & OWN) != 0u ? ~above : 0u) | ((below & OWN) != 0u ? ~below : 0u));
}

// What one ray goes on to see behind a wall.
float light_beyond(Walk walk, vec3 way, int ray, float pixel_angle)
{
    for (int i = 0; i < MOST_STEPS && walk.metres < RANGE; i++) {
        if ((stopped_at(walk.voxel) >> ray & 1u) != 0u)
            return dot(vec3(walk.face), vec3(0.6, 0.9, 0.72)) - 0.2 * edge_of(walk, way, pixel_angle);
        advance(walk, way);
    }
    return 1.0;
}

void main()
{
    vec3 way = normalize(gaze);
    float pixel_angle = length(dFdy(way));
    way = mix(way, vec3(1e-6), lessThan(abs(way), vec3(1e-6)));
    Walk walk = Walk(ivec3(eye), (step(0.0, way) - fract(eye)) / way, bvec3(false), 0.0);

    vec4 frame = vec4(0.0);
    uint stopped = stopped_at(walk.voxel);
    for (int i = 0; i < MOST_STEPS && walk.metres < RANGE && (stopped & OWN) == 0u; i++) {
        uint before = stopped;
        advance(walk, way);
        stopped = stopped_at(walk.voxel);
        uint entered = stopped & ~before;
        if (frame.a == 0.0 && entered != 0u && (stopped & OWN) == 0u)
            frame = tint(choose_ray(entered), 1.0, 0.08 + 0.5 * edge_of(walk, way, pixel_angle),
                         walk.metres);
    }

    vec4 window = vec4(0.0);
    uint open = ALL_RAYS & ~stopped;
    if ((stopped & OWN) != 0u && open != 0u && walk.metres > 0.0) {
        uint doors = walk.face.y ? 0u : doors_at(walk.voxel, open);
        int ray = choose_ray(doors != 0u ? doors : open);
        // Any plain wall is open on both sides, and must not outshine a real door.
        bool one_sided = ((doors & RED_RAYS) != 0u) != ((doors & BLUE_RAYS) != 0u);
        float light = doors != 0u ? light_beyond(walk, way, ray, pixel_angle) : 1.0;
        window = tint(ray, light, one_sided ? 0.9 : 0.25, walk.metres);
    }
    pixel = frame + window * (1.0 - frame.a);
}
