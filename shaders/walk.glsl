// Walks a ray through the chunks that are on screen, at every level. client/trace/entry.h and
// brick_map.h describe what it reads.
//
// Voxels are counted in integers, and only distances from the eye are floats. llvmpipe runs both
// sides of every branch, so a step is one short straight path.

layout(binding = 10) uniform usamplerBuffer pool;

// As Tracing in client/render/tracer.c.
layout(std140, binding = 3) uniform Tracing {
    ivec3 anchor;     // the voxel that holds the eye, in the map
    float ray_width;  // in the target's pixels
    ivec4 budgets[3]; // steps, for each level
} tracing;

const int ENTRY_WET = 1, ENTRY_SOLID = 2, ENTRY_GLASS = 4;
const int ENTRY_HELD = 1 << 28, ENTRY_PARTS = 1 << 29, ENTRY_DIRECTORY = 1 << 30;
const int BRICK_WORDS = 32, PAGE_WORDS = 34 * BRICK_WORDS, GRID_WORDS = 512;
const int MAP_SHIFT = 20;
const int LEVEL_COUNT = 12;
// In all levels together. llvmpipe ends every loop once a pixel has made 65,535 turns of them.
const int MOST_STEPS = 8192;

// What a ray is in: a material that light passes through, or one of these.
const int AIR = 0, WATER = 1;
const int OPAQUE = 256;
const int UNKNOWN = 257;   // so that the first step finds out
const int ANY_CLEAR = 258; // so that only something opaque ends the walk

const int FOUND = 0, ESCAPED = 1, SPENT = 2;

struct Ray {
    vec3 origin; // from the anchor
    vec3 direction;
    float range;

    // How far it has come.
    float distance;
    ivec3 voxel; // in the map
    vec3 face;   // the normal of what it last crossed
    int level, steps, steps_in_level;

    // Why it stopped there and, if it FOUND another medium, which.
    int outcome;
    int medium, material;
    int chunk; // its entry
#ifdef TALLY
    bool counted;
#endif
};

#ifdef TALLY
// As RayCounts in client/render/renderer.h. Rows of pixels take turns with several sets, so that
// fewer wait for the same word.
layout(std430, binding = 0) buffer Counts {
    uvec4 counts[];
};
const int COUNT_SETS = 64;
#define COUNTS_OF(level) counts[int(gl_FragCoord.y) % COUNT_SETS * LEVEL_COUNT + (level)]
#endif

int pool_word(int address)
{
    return int(texelFetch(pool, address).r);
}

int pool_half_word(int address, int index)
{
    return pool_word(address + (index >> 1)) >> ((index & 1) << 4) & 0xFFFF;
}

int address_of(int entry)
{
    return (entry & 0x7FFFFF) * BRICK_WORDS;
}

int grid_place(ivec3 voxel, int shift, int grid_shift)
{
    ivec3 place = voxel >> shift & (1 << grid_shift) - 1;
    return (place.y << grid_shift | place.z) << grid_shift | place.x;
}

// `position` is from the eye, and the direction a unit vector.
Ray ray_from(vec3 position, vec3 direction, float range)
{
    Ray ray;
    ray.origin = position + scene.eye_fraction;
    ray.direction = direction;
    ray.voxel = tracing.anchor + ivec3(floor(ray.origin));
    vec3 edge = vec3(mix(ivec3(2, 1, 1) << MAP_SHIFT, ivec3(0), lessThan(direction, vec3(0.0))) -
                     tracing.anchor);
    vec3 to_edge = abs(edge - ray.origin) / max(abs(direction), 1e-20);
    ray.range = min(min(to_edge.x, to_edge.y), min(to_edge.z, range)) * 0.99999;
    ray.distance = 0.0;
    ray.face = -direction;
    ray.level = ray.steps = ray.steps_in_level = 0;
    ray.outcome = FOUND;
    ray.medium = UNKNOWN;
    ray.material = ray.chunk = 0;
#ifdef TALLY
    ray.counted = false;
#endif
    return ray;
}

// From the eye.
vec3 ray_position(Ray ray)
{
    return ray.origin - scene.eye_fraction + ray.direction * ray.distance;
}

// Far enough off a surface that rounding cannot put a point back inside it.
vec3 just_off(vec3 position, vec3 face)
{
    return position + face * (1e-3 + 1e-6 * length(position));
}

// Goes on until the ray is in another medium than ray.medium, but for the first `blind` metres.
void walk(inout Ray ray, float blind)
{
    // Mirroring the axes along which it goes backwards leaves one case.
    bvec3 backwards = lessThan(ray.direction, vec3(0.0));
    ivec3 mirror = -ivec3(backwards);
    ivec3 anchor = mix(tracing.anchor, -tracing.anchor, backwards);
    vec3 origin = mix(ray.origin, -ray.origin, backwards);
    vec3 speed = max(abs(ray.direction), 1e-20);
    vec3 pace = 1.0 / speed;
    ivec3 sides = ivec3(1, 3, 5) + mirror; // the Faces that it leaves by

    ivec3 place = ray.voxel ^ mirror;
    float distance = ray.distance;
    int level = ray.level, steps = ray.steps, steps_in_level = ray.steps_in_level;
    int axis = -1, directory = 0, directory_shift = 0, moved = 0x7FFFFFFF;
    int chunk, material, medium, outcome = SPENT;
    for (;;) {
        ivec3 voxel = place ^ mirror;
        if (moved >> directory_shift + 3 != 0) {
            directory = PAGE_WORDS << (voxel.x >> MAP_SHIFT & 1);
            directory_shift = MAP_SHIFT - 3;
        }
        for (;;) {
            chunk = pool_word(directory + grid_place(voxel, directory_shift, 3));
            if (chunk < ENTRY_DIRECTORY)
                break;
            directory = address_of(chunk);
            directory_shift -= 3;
        }
        if (chunk >= ENTRY_HELD && (chunk >> 24 & 15) != level) {
#ifdef TALLY
            if (ray.counted)
                atomicAdd(COUNTS_OF(level).x, uint(steps_in_level));
#endif
            level = chunk >> 24 & 15;
            steps_in_level = 0;
        }

        int entry = chunk, shift = directory_shift, box_bits = 3;
        if (entry >= ENTRY_PARTS) {
            shift = level + 2;
            entry = pool_word(address_of(entry) + grid_place(voxel, shift, 3));
        }
        if (entry >= ENTRY_PARTS) {
            shift = level;
            box_bits = 2;
            entry = pool_half_word(address_of(entry), grid_place(voxel, shift, 2));
        }

        bool solid = (entry & ENTRY_SOLID) != 0;
        ivec3 box = ivec3(solid ? 0 : entry >> 2) >> sides * box_bits & (1 << box_bits) - 1;
        ivec3 end = (place >> shift) + box + 1 << shift;
        vec3 ends = (vec3(end - anchor) - origin) * pace;

        // A cell that is partly filled is two boxes, one above the other.
        int gap = solid ? entry >> 3 & 15 : 0;
        float last_part = float((backwards.y ? 16 - gap : gap) << shift) / 16.0;
        float divide = (float(end.y - anchor.y) - last_part - origin.y) * pace.y;
        bool before_divide = gap != 0 && divide > distance;
        solid = solid && (gap == 0 || before_divide != backwards.y);
        material = solid ? entry >> 8 & 255 : entry & ENTRY_WET;
        medium = solid && (entry & ENTRY_GLASS) == 0 ? OPAQUE : material;
        if (distance >= blind && (ray.medium == ANY_CLEAR ? medium == OPAQUE : medium != ray.medium)) {
            outcome = FOUND;
            break;
        }
        if (steps_in_level >= tracing.budgets[level >> 2][level & 3] || steps >= MOST_STEPS)
            break;
        steps_in_level++;
        steps++;

        ends.y = before_divide ? divide : ends.y;
        distance = min(ends.x, min(ends.y, ends.z));
        if (distance >= ray.range) {
            outcome = ESCAPED;
            break;
        }
        // One axis at a time and never backwards, so that no ray slips between two cells.
        axis = distance == ends.y ? 1 : distance == ends.x ? 0 : 2;
        ivec3 next = clamp(anchor + ivec3(floor(origin + speed * distance)), place, end - 1);
        next = mix(next, end, bvec3(axis == 0, axis == 1 && !before_divide, axis == 2));
        ivec3 changes = next ^ place;
        moved = changes.x | changes.y | changes.z;
        place = next;
    }

    ray.distance = min(distance, ray.range);
    ray.voxel = place ^ mirror;
    if (axis >= 0)
        ray.face = vec3(equal(ivec3(axis), ivec3(0, 1, 2))) * mix(vec3(-1.0), vec3(1.0), backwards);
    ray.level = level;
    ray.steps = steps;
    ray.steps_in_level = steps_in_level;
    ray.outcome = outcome;
    ray.medium = medium;
    ray.material = material;
    ray.chunk = chunk;
#ifdef TALLY
    if (outcome == SPENT)
        atomicAdd(COUNTS_OF(level).z, 1u);
#endif
}

// Whether light comes from a direction, through whatever is not opaque. `lift` is as in shadow.glsl:
// a coarse cell's own steps cast no shadow on the slope that they stand for.
bool sees_light(vec3 position, vec3 direction, float lift)
{
    Ray ray = ray_from(position, direction, scene.fog_end);
    ray.medium = ANY_CLEAR;
    walk(ray, lift);
    return ray.outcome != FOUND;
}
