#include "common/icosphere.h"

#include "common/map.h"
#include "common/point.h"

enum {
    BELT = 5, // vertices in each of the two rings between the poles
    SOUTH_POLE = 2 * BELT + 1,
};

static Point from_angles(double longitude, double latitude)
{
    return (Point){cos(latitude) * sin(longitude), sin(latitude), cos(latitude) * cos(longitude)};
}

Point sphere_from_map(Point place)
{
    return from_angles(place.x / PLANET_RADIUS, -place.z / PLANET_RADIUS);
}

VoxelPos sphere_to_map(Point direction)
{
    double x = atan2(direction.x, direction.z) * PLANET_RADIUS;
    double z = -asin(CLAMP(direction.y, -1, 1)) * PLANET_RADIUS;
    return (VoxelPos){(int32_t)CLAMP(round(x), WORLD_MIN_X, WORLD_END_X - 1), 0,
                      (int32_t)CLAMP(round(z), WORLD_MIN_Z, WORLD_END_Z - 1)};
}

static void set_triangle(uint32_t triangle[3], uint32_t a, uint32_t b, uint32_t c)
{
    triangle[0] = a;
    triangle[1] = b;
    triangle[2] = c;
}

static void make_icosahedron(Icosphere *sphere)
{
    sphere->vertices[0] = (Point){0, 1, 0};
    sphere->vertices[SOUTH_POLE] = (Point){0, -1, 0};
    for (uint32_t i = 0; i < BELT; i++) {
        uint32_t upper = 1 + i;
        uint32_t next_upper = 1 + (i + 1) % BELT;
        uint32_t lower = upper + BELT;
        uint32_t next_lower = next_upper + BELT;
        sphere->vertices[upper] = from_angles(2 * M_PI * i / BELT, atan(0.5));
        sphere->vertices[lower] = from_angles(2 * M_PI * (i + 0.5) / BELT, -atan(0.5));
        uint32_t(*triangles)[3] = &sphere->triangles[(size_t)4 * i];
        set_triangle(triangles[0], 0, upper, next_upper);
        set_triangle(triangles[1], upper, lower, next_upper);
        set_triangle(triangles[2], next_upper, lower, next_lower);
        set_triangle(triangles[3], lower, SOUTH_POLE, next_lower);
    }
}

// An edge is met twice, from its two triangles, and is forgotten the second time.
static uint32_t midpoint(Icosphere *sphere, Map *edges, size_t *count, uint32_t a, uint32_t b)
{
    uint64_t key = (uint64_t)MIN(a, b) << 32 | MAX(a, b);
    Point *vertex = map_remove(edges, key);
    if (!vertex) {
        vertex = &sphere->vertices[(*count)++];
        *vertex = point_unit(point_add(sphere->vertices[a], sphere->vertices[b]));
        map_put(edges, key, vertex);
    }
    return (uint32_t)(vertex - sphere->vertices);
}

static void subdivide(Icosphere *sphere)
{
    uint32_t(*parents)[3] = sphere->triangles;
    sphere->triangles = memory_zeroed(icosphere_triangles(sphere->level + 1), sizeof *parents);
    size_t count = icosphere_vertices(sphere->level);
    Map edges = {0};
    for (size_t t = 0; t < icosphere_triangles(sphere->level); t++) {
        const uint32_t *corner = parents[t];
        uint32_t ab = midpoint(sphere, &edges, &count, corner[0], corner[1]);
        uint32_t bc = midpoint(sphere, &edges, &count, corner[1], corner[2]);
        uint32_t ca = midpoint(sphere, &edges, &count, corner[2], corner[0]);
        set_triangle(sphere->triangles[4 * t], corner[0], ab, ca);
        set_triangle(sphere->triangles[4 * t + 1], ab, corner[1], bc);
        set_triangle(sphere->triangles[4 * t + 2], ca, bc, corner[2]);
        set_triangle(sphere->triangles[4 * t + 3], ab, bc, ca);
    }
    sphere->level++;
    map_free(&edges);
    free(parents);
}

Icosphere icosphere_create(int level)
{
    Icosphere sphere = {0, NEW_ARRAY(Point, icosphere_vertices(level)),
                        memory_zeroed(icosphere_triangles(0), sizeof *sphere.triangles)};
    make_icosahedron(&sphere);
    while (sphere.level < level)
        subdivide(&sphere);
    return sphere;
}

void icosphere_free(Icosphere *sphere)
{
    free(sphere->vertices);
    free(sphere->triangles);
    *sphere = (Icosphere){0};
}

// Of a triangle of a coarser level. Child c of a triangle keeps its corner c.
static Point corner_of(const Icosphere *sphere, int level, size_t triangle, int corner)
{
    for (; level < sphere->level; level++)
        triangle = 4 * triangle + corner;
    return sphere->vertices[sphere->triangles[triangle][corner]];
}

// Fills in weights in proportion to the shares, and returns the least: negative if it is outside.
static double weigh(const Icosphere *sphere, int level, size_t triangle, Point direction,
                    double weights[3])
{
    for (int corner = 0; corner < 3; corner++)
        weights[corner] =
            point_dot(direction, point_cross(corner_of(sphere, level, triangle, (corner + 1) % 3),
                                             corner_of(sphere, level, triangle, (corner + 2) % 3)));
    return MIN(weights[0], MIN(weights[1], weights[2]));
}

size_t icosphere_locate(const Icosphere *sphere, Point direction, double shares[3])
{
    size_t found = 0;
    for (int level = 0; level <= sphere->level; level++) {
        size_t first = 4 * found;
        double best = -INFINITY;
        for (size_t t = first; t < first + (level ? 4 : icosphere_triangles(0)); t++) {
            double least = weigh(sphere, level, t, direction, shares);
            found = least > best ? t : found;
            best = MAX(best, least);
        }
    }
    weigh(sphere, sphere->level, found, direction, shares);
    double sum = shares[0] + shares[1] + shares[2];
    for (int corner = 0; corner < 3; corner++)
        shares[corner] /= sum;
    return found;
}
