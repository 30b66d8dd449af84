#include "client/globe/vertices.h"

#include "common/point.h"

// What a vertex gathers from the triangles around it.
typedef struct {
    Point normal;
    Point colour;
    double weight; // of the colour
} Gathered;

// A vertex's own colour outweighs its neighbours' together, which take the grain off the forests.
#define OWN_COLOUR_WEIGHT 3.0

enum {
    LEAST_LANDNESS = 12,
};

static bool is_land(GlobeSample sample)
{
    return sample.material != MATERIAL_WATER;
}

// It grows with the height or the depth, so that the coast between two vertices lies nearer to the
// one that is nearer to the sea's level, rather than always half way.
static int8_t landness(GlobeSample sample)
{
    int size = CLAMP(abs(sample.height), LEAST_LANDNESS, INT8_MAX);
    return (int8_t)(is_land(sample) ? size : -size);
}

static Point position_of(const Icosphere *sphere, const GlobeSample *samples, size_t vertex)
{
    double height = MAX(samples[vertex].height, SEA_LEVEL);
    return point_scale(sphere->vertices[vertex], 1 + height * GLOBE_RELIEF / PLANET_RADIUS);
}

static void gather_colour(Gathered *gathered, GlobeSample sample, double weight)
{
    uint32_t rgb = material_info(sample.material)->colour;
    Point colour = {rgb >> 16, rgb >> 8 & 0xFF, rgb & 0xFF};
    if (is_land(sample)) {
        gathered->colour = point_add(gathered->colour, point_scale(colour, weight));
        gathered->weight += weight;
    }
}

static void gather(const Icosphere *sphere, const GlobeSample *samples, Gathered *gathered)
{
    for (size_t t = 0; t < icosphere_triangles(sphere->level); t++) {
        const uint32_t *corners = sphere->triangles[t];
        Point origin = position_of(sphere, samples, corners[0]);
        Point normal =
            point_cross(point_subtract(position_of(sphere, samples, corners[1]), origin),
                        point_subtract(position_of(sphere, samples, corners[2]), origin));
        for (int corner = 0; corner < 3; corner++) {
            Gathered *vertex = &gathered[corners[corner]];
            vertex->normal = point_add(vertex->normal, normal);
            gather_colour(vertex, samples[corners[corner]], OWN_COLOUR_WEIGHT);
            gather_colour(vertex, samples[corners[(corner + 1) % 3]], 1);
        }
    }
}

Point site_place(ChunkPos site)
{
    VoxelPos origin = chunk_origin(site);
    double half = CHUNK_SIZE / 2.0;
    return (Point){origin.x + half, origin.y + half, origin.z + half};
}

void globe_vertices_build(const Icosphere *sphere, const GlobeSample *samples,
                          const ChunkList *sites, GlobeVertex *vertices)
{
    size_t count = icosphere_vertices(sphere->level);
    Gathered *gathered = NEW_ARRAY(Gathered, count);
    gather(sphere, samples, gathered);
    for (size_t i = 0; i < count; i++) {
        Point position = position_of(sphere, samples, i);
        Point normal = point_scale(point_unit(gathered[i].normal), INT8_MAX);
        Point colour = point_scale(gathered[i].colour, 1 / MAX(gathered[i].weight, 1));
        vertices[i] = (GlobeVertex){
            .position = {(float)position.x, (float)position.y, (float)position.z},
            .normal = {(int8_t)lround(normal.x), (int8_t)lround(normal.y),
                       (int8_t)lround(normal.z)},
            .land = landness(samples[i]),
            .colour = {(uint8_t)colour.x, (uint8_t)colour.y, (uint8_t)colour.z},
            .height = samples[i].height,
        };
    }
    free(gathered);
    ARRAY_EACH (site, sites)
        vertices[globe_vertex_at(sphere, samples, sphere_from_map(site_place(*site)))].built =
            UINT8_MAX;
}

size_t globe_vertex_at(const Icosphere *sphere, const GlobeSample *samples, Point direction)
{
    double shares[3];
    const uint32_t *corners = sphere->triangles[icosphere_locate(sphere, direction, shares)];
    double land = 0;
    for (int corner = 0; corner < 3; corner++)
        land += landness(samples[corners[corner]]) * shares[corner];

    int best = -1;
    for (int corner = 0; corner < 3; corner++)
        if (is_land(samples[corners[corner]]) == (land > 0) &&
            (best < 0 || shares[corner] > shares[best]))
            best = corner;
    return corners[MAX(best, 0)];
}
