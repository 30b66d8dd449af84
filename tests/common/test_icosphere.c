#include "common/icosphere.h"
#include "common/map.h"
#include "common/point.h"
#include "common/random.h"
#include "tests/support/test.h"

static const struct {
    int level;
    size_t triangles;
} sizes[] = {{4, 5120}, {5, 20480}, {7, 327680}};

// Every edge is walked once in each direction: no crack at the date line or anywhere else.
TEST_LOOP(the_mesh_is_watertight_and_faces_outwards, COUNT_OF(sizes))
{
    Icosphere sphere = icosphere_create(sizes[_i].level);
    ck_assert_uint_eq(icosphere_triangles(sphere.level), sizes[_i].triangles);
    Map edges = {0};
    double smallest = INFINITY;
    double largest = 0;
    for (size_t t = 0; t < sizes[_i].triangles; t++) {
        const uint32_t *corners = sphere.triangles[t];
        for (int i = 0; i < 3; i++) {
            REQUIRE(corners[i] < icosphere_vertices(sphere.level), "no such vertex");
            map_put(&edges, (uint64_t)corners[i] << 32 | corners[(i + 1) % 3], &edges);
        }
        double volume =
            point_dot(sphere.vertices[corners[0]],
                      point_cross(sphere.vertices[corners[1]], sphere.vertices[corners[2]]));
        smallest = MIN(smallest, volume);
        largest = MAX(largest, volume);
    }
    ck_assert_uint_eq(edges.count, 3 * sizes[_i].triangles);
    MAP_EACH (slot, &edges)
        REQUIRE(map_get(&edges, slot->key << 32 | slot->key >> 32), "an open edge");
    // Triangles are of much the same size everywhere, so nothing pinches at the poles.
    ck_assert(smallest > 0 && largest < 1.35 * smallest);
    map_free(&edges);
    icosphere_free(&sphere);
}

TEST(a_direction_is_located_in_the_triangle_that_holds_it)
{
    Icosphere sphere = icosphere_create(5);
    Random random = {1};
    for (int i = 0; i < 2000; i++) {
        VoxelPos place = {random_between(&random, WORLD_MIN_X, WORLD_END_X - 1), 0,
                          random_between(&random, WORLD_MIN_Z + 1, WORLD_END_Z - 1)};
        Point direction = sphere_from_map((Point){place.x, 0, place.z});
        VoxelPos back = sphere_to_map(direction);
        REQUIRE(back.x == place.x && back.z == place.z, "%d,%d came back wrong", place.x, place.z);

        double shares[3];
        const uint32_t *corners = sphere.triangles[icosphere_locate(&sphere, direction, shares)];
        Point sum = {0};
        for (int corner = 0; corner < 3; corner++) {
            REQUIRE(shares[corner] > -1e-9, "outside its triangle");
            sum = point_add(sum, point_scale(sphere.vertices[corners[corner]], shares[corner]));
        }
        REQUIRE(point_distance(point_unit(sum), direction) < 1e-9, "the shares are wrong");
    }
    icosphere_free(&sphere);
}
