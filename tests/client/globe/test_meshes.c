#include "client/globe/meshes.h"
#include "common/clock.h"
#include "tests/support/test.h"

static struct {
    int indices, vertices, drops, built;
} seen[ICOSPHERE_FINEST + 1];

static Planet planet = {.topology = 1, .surface = 1};

static void set_indices(void *context, const Icosphere *sphere)
{
    (void)context;
    seen[sphere->level].indices++;
}

static void set_vertices(void *context, int level, const GlobeVertex *vertices)
{
    (void)context;
    seen[level].vertices++;
    seen[level].built = 0;
    for (size_t i = 0; i < icosphere_vertices(level); i++)
        seen[level].built += vertices[i].built != 0;
}

static void drop(void *context, int level)
{
    (void)context;
    seen[level].drops++;
}

// Every frame on the way shows one of the two levels.
static void settle(GlobeMeshes *meshes, int before, int wanted)
{
    int shown;
    do {
        clock_sleep(1e-3);
        shown = globe_meshes_update(meshes, &planet, wanted);
        REQUIRE(shown == before || shown == wanted, "level %d was shown", shown);
    } while (!globe_meshes_settled(meshes));
    ck_assert_int_eq(shown, wanted);
}

static GlobeMeshes *start(void)
{
    while (planet.samples.count < icosphere_vertices(ICOSPHERE_FINEST))
        ARRAY_PUSH(&planet.samples, (GlobeSample){10, MATERIAL_GRASS});
    GlobeMeshes *meshes =
        globe_meshes_create((GlobeListener){set_indices, set_vertices, drop, NULL}, &(Error){0});
    settle(meshes, -1, GLOBE_COARSE);
    return meshes;
}

TEST(neighbours_are_built_ahead_and_a_missing_level_keeps_the_present_one_up)
{
    GlobeMeshes *meshes = start();
    ck_assert(seen[GLOBE_MIDDLE].vertices == 1 && seen[GLOBE_FINE].vertices == 0);
    ck_assert_int_eq(globe_meshes_update(meshes, &planet, GLOBE_FINE), GLOBE_COARSE);
    settle(meshes, GLOBE_COARSE, GLOBE_FINE);
    ck_assert_int_eq(globe_meshes_update(meshes, &planet, GLOBE_MIDDLE), GLOBE_MIDDLE);
    ck_assert_int_eq(seen[GLOBE_MIDDLE].vertices, 1);
    globe_meshes_destroy(meshes);
}

TEST(a_new_surface_rebuilds_the_vertices_and_keeps_the_indices)
{
    GlobeMeshes *meshes = start();
    planet.surface = 2;
    ARRAY_PUSH(&planet.sites, (ChunkPos){100, 0, 100, 0});
    settle(meshes, GLOBE_COARSE, GLOBE_COARSE);
    ck_assert(seen[GLOBE_COARSE].vertices == 2 && seen[GLOBE_COARSE].built == 1);
    ck_assert(seen[GLOBE_COARSE].indices == 1 && seen[GLOBE_COARSE].drops == 0);
    globe_meshes_destroy(meshes);
}

TEST(another_world_drops_everything)
{
    GlobeMeshes *meshes = start();
    planet.topology = 2;
    ck_assert_int_eq(globe_meshes_update(meshes, &planet, GLOBE_COARSE), -1);
    ck_assert(seen[GLOBE_COARSE].drops == 1 && seen[GLOBE_MIDDLE].drops == 1);
    settle(meshes, -1, GLOBE_COARSE);
    ck_assert_int_eq(seen[GLOBE_COARSE].indices, 2);
    globe_meshes_destroy(meshes);
}
