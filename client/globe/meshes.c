#include "client/globe/meshes.h"

#include "common/pool.h"

#include <string.h>

enum {
    LEVELS = ICOSPHERE_FINEST + 1,
    WORKER_NICENESS = 10, // a swap starts the next build, which must not take the frame's core
};

typedef struct {
    Icosphere sphere; // without vertices until it is built
    uint32_t surface;
} Mesh;

// It has copies of what it reads, because the planet may change meanwhile.
typedef struct {
    Job job;
    int level;
    Planet planet;
    Icosphere sphere; // borrowed from the mesh, if that has one
    bool owns_sphere;
    GlobeVertex *vertices;
} Build;

struct GlobeMeshes {
    GlobeListener listener;
    Pool *pool;
    uint32_t topology;
    Mesh meshes[LEVELS];
    int shown;
    bool settled;
};

GlobeMeshes *globe_meshes_create(GlobeListener listener, Error *error)
{
    Pool *pool = pool_create(1, NULL, error);
    if (!pool)
        return NULL;
    pool_set_niceness(pool, WORKER_NICENESS);
    GlobeMeshes *meshes = NEW(GlobeMeshes);
    *meshes = (GlobeMeshes){.listener = listener, .pool = pool, .shown = -1};
    return meshes;
}

static void run_build(Job *job, int worker)
{
    (void)worker;
    Build *build = CONTAINER_OF(job, Build, job);
    if (build->owns_sphere)
        build->sphere = icosphere_create(build->level);
    build->vertices = NEW_ARRAY(GlobeVertex, icosphere_vertices(build->level));
    globe_vertices_build(&build->sphere, build->planet.samples.items, &build->planet.sites,
                         build->vertices);
}

static void start_build(GlobeMeshes *meshes, const Planet *planet, int level)
{
    Build *build = NEW(Build);
    build->job.run = run_build;
    build->level = level;
    build->sphere = meshes->meshes[level].sphere;
    build->owns_sphere = !build->sphere.vertices;
    build->planet = (Planet){.topology = planet->topology, .surface = planet->surface};
    size_t count = icosphere_vertices(level);
    memcpy(ARRAY_RESERVE(&build->planet.samples, count), planet->samples.items,
           count * sizeof(GlobeSample));
    ARRAY_EACH (site, &planet->sites)
        ARRAY_PUSH(&build->planet.sites, *site);
    pool_submit(meshes->pool, &build->job);
}

static void finish_build(GlobeMeshes *meshes, Job *job, bool wanted)
{
    Build *build = CONTAINER_OF(job, Build, job);
    const GlobeListener *listener = &meshes->listener;
    if (wanted) {
        meshes->meshes[build->level] = (Mesh){build->sphere, build->planet.surface};
        if (build->owns_sphere)
            listener->set_indices(listener->context, &build->sphere);
        listener->set_vertices(listener->context, build->level, build->vertices);
    } else if (build->owns_sphere) {
        icosphere_free(&build->sphere);
    }
    planet_free(&build->planet);
    free(build->vertices);
    free(build);
}

// The worker must be idle.
static void drop_all(GlobeMeshes *meshes)
{
    for (int level = 0; level < LEVELS; level++) {
        if (meshes->meshes[level].sphere.vertices)
            meshes->listener.drop(meshes->listener.context, level);
        icosphere_free(&meshes->meshes[level].sphere);
    }
    meshes->shown = -1;
}

void globe_meshes_destroy(GlobeMeshes *meshes)
{
    if (!meshes)
        return;
    for (Job *job; (job = pool_wait(meshes->pool));)
        finish_build(meshes, job, false);
    drop_all(meshes);
    pool_destroy(meshes->pool);
    free(meshes);
}

static bool is_built(const GlobeMeshes *meshes, int level)
{
    return meshes->meshes[level].sphere.vertices != NULL;
}

static void build_next(GlobeMeshes *meshes, const Planet *planet, int wanted)
{
    int coarser = wanted > GLOBE_MIDDLE ? GLOBE_MIDDLE : GLOBE_COARSE;
    int finer = wanted < GLOBE_MIDDLE ? GLOBE_MIDDLE : GLOBE_FINE;
    const int order[] = {wanted, coarser, finer};
    meshes->settled = planet->surface != 0;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        int level = order[i];
        if (is_built(meshes, level) && meshes->meshes[level].surface == planet->surface)
            continue;
        meshes->settled = false;
        if (pool_pending(meshes->pool) == 0 && planet->samples.count >= icosphere_vertices(level))
            start_build(meshes, planet, level);
    }
}

int globe_meshes_update(GlobeMeshes *meshes, const Planet *planet, int wanted)
{
    // A planet that is still to come, after a reconnection, may well be the same one.
    bool other_world = planet->topology != 0 && planet->topology != meshes->topology;
    for (Job *job; (job = pool_collect(meshes->pool));)
        finish_build(meshes, job, !other_world);
    if (other_world) {
        meshes->settled = false;
        if (pool_pending(meshes->pool) > 0)
            return meshes->shown = -1;
        drop_all(meshes);
        meshes->topology = planet->topology;
    }
    build_next(meshes, planet, wanted);

    if (is_built(meshes, wanted))
        meshes->shown = wanted;
    for (int level = LEVELS - 1; level >= 0 && meshes->shown < 0; level--)
        meshes->shown = is_built(meshes, level) ? level : -1;
    return meshes->shown;
}

bool globe_meshes_settled(const GlobeMeshes *meshes)
{
    return meshes->settled;
}

const Icosphere *globe_meshes_shown(const GlobeMeshes *meshes)
{
    return meshes->shown < 0 ? NULL : &meshes->meshes[meshes->shown].sphere;
}
