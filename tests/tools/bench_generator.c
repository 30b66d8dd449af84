// Measures the generator around a seed's spawn and prints one JSON object.
// Usage: bench_generator [SEED]
#include "common/clock.h"
#include "common/memory.h"
#include "server/gen/generator.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>

enum {
    // The box of 560 x 160 x 560 voxels, rounded out to whole chunks. Only its own voxels count.
    BOX_WIDTH = 560,
    BOX_HEIGHT = 160,
    BOX_CHUNKS_ACROSS = (BOX_WIDTH + CHUNK_SIZE - 1) / CHUNK_SIZE,
    BOX_CHUNKS_UP = BOX_HEIGHT / CHUNK_SIZE,
    RING_ACROSS = 12, // chunks around the spawn that are timed at each level
    ROUNDS = 7,       // the fastest counts, as other work on the machine only ever slows one
    THREAD_BOXES = 4, // for each thread, so that starting it does not count
    STEPS = 64,       // along w from the spawn, over which the change in a step is averaged
    AWAY = 101,       // metres of w to the unturned slice that is timed
};

typedef struct {
    const Generator *generator;
    VoxelPos middle;
    Slice slice;
} Scene;

static void build_box(const Scene *scene)
{
    Sampler *sampler = sampler_create(generator_base_land(scene->generator));
    Chunk *chunk = NEW(Chunk);
    ChunkPos middle = chunk_of_voxel(scene->middle, 0);
    for (int i = 0; i < BOX_CHUNKS_ACROSS * BOX_CHUNKS_ACROSS; i++) {
        for (int y = 0; y < BOX_CHUNKS_UP; y++) {
            ChunkPos pos = {middle.x + i % BOX_CHUNKS_ACROSS - BOX_CHUNKS_ACROSS / 2,
                            middle.y + y - BOX_CHUNKS_UP / 2,
                            middle.z + i / BOX_CHUNKS_ACROSS - BOX_CHUNKS_ACROSS / 2, 0};
            sampler_chunk(sampler, pos, chunk);
        }
    }
    free(chunk);
    sampler_destroy(sampler);
}

static double voxels_per_second(const Scene *scene)
{
    double fastest = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = clock_thread_cpu();
        build_box(scene);
        fastest = fmin(fastest, clock_thread_cpu() - start);
    }
    return (double)BOX_WIDTH * BOX_HEIGHT * BOX_WIDTH / fastest;
}

static void *build_boxes(void *scene)
{
    for (int i = 0; i < THREAD_BOXES; i++)
        build_box(scene);
    return NULL;
}

static double two_thread_speedup(Scene *scene)
{
    double alone = INFINITY, together = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = clock_now();
        build_boxes(scene);
        double middle = clock_now();
        pthread_t other;
        if (pthread_create(&other, NULL, build_boxes, scene) != 0)
            return 0;
        build_boxes(scene);
        pthread_join(other, NULL);
        alone = fmin(alone, middle - start);
        together = fmin(together, clock_now() - middle);
    }
    return 2 * alone / together;
}

// Seconds for one chunk that holds the ground, with nothing of its column known beforehand.
static double surface_chunk_cost(const Scene *scene, int level)
{
    Sampler *sampler = sampler_create(generator_base_land(scene->generator));
    sampler_set_slice(sampler, scene->slice);
    Chunk *chunk = NEW(Chunk);
    ChunkPos chunks[RING_ACROSS * RING_ACROSS];
    int32_t width = chunk_width(level);
    for (int i = 0; i < (int)COUNT_OF(chunks); i++) {
        int32_t x = scene->middle.x + (i % RING_ACROSS - RING_ACROSS / 2) * width;
        int32_t z = scene->middle.z + (i / RING_ACROSS - RING_ACROSS / 2) * width;
        x = CLAMP(x, WORLD_MIN_X, WORLD_END_X - 1);
        z = CLAMP(z, WORLD_MIN_Z, WORLD_END_Z - 1);
        chunks[i] =
            chunk_of_voxel((VoxelPos){x, sampler_surface(sampler, x, z).height - 1, z}, level);
    }
    double fastest = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        sampler_destroy(sampler);
        sampler = sampler_create(generator_base_land(scene->generator));
        sampler_set_slice(sampler, scene->slice);
        double start = clock_thread_cpu();
        for (size_t i = 0; i < COUNT_OF(chunks); i++)
            sampler_chunk(sampler, chunks[i], chunk);
        fastest = fmin(fastest, clock_thread_cpu() - start);
    }
    free(chunk);
    sampler_destroy(sampler);
    return fastest / (RING_ACROSS * RING_ACROSS);
}

// Returns their sum.
static double print_level_costs(const Scene *scene)
{
    double first = 0, worst = 0, sum = 0;
    printf("\"surface_chunk_us\": [");
    for (int level = 0; level < LEVEL_COUNT; level++) {
        double cost = surface_chunk_cost(scene, level);
        first = level == 0 ? cost : first;
        sum += cost;
        worst = fmax(worst, cost);
        printf("%s%.1f", level ? ", " : "", cost * 1e6);
    }
    printf("], \"worst_level_ratio\": %.2f", worst / first);
    return sum;
}

static double cost_of_all_levels(const Scene *scene)
{
    double sum = 0;
    for (int level = 0; level < LEVEL_COUNT; level++)
        sum += surface_chunk_cost(scene, level);
    return sum;
}

// The share of voxels that a step along w changes, in chunks that hold the ground.
static double changed_by_a_step(const Scene *scene)
{
    Sampler *sampler = sampler_create(generator_base_land(scene->generator));
    Chunk *chunks = NEW_ARRAY(Chunk, 2);
    int64_t changed = 0;
    for (int i = 0; i < STEPS * RING_ACROSS; i++) {
        VoxelPos place = {scene->middle.x + (i % STEPS - STEPS / 2) * CHUNK_SIZE, 0,
                          scene->middle.z + (i / STEPS - RING_ACROSS / 2) * CHUNK_SIZE};
        for (int step = 0; step < 2; step++) {
            sampler_set_slice(sampler, (Slice){false, i % STEPS + step});
            if (step == 0)
                place.y = sampler_surface(sampler, place.x, place.z).height;
            sampler_chunk(sampler, chunk_of_voxel(place, 0), &chunks[step]);
        }
        for (int index = 0; index < CHUNK_VOLUME; index++)
            changed += chunks[0].material[index] != chunks[1].material[index];
    }
    free(chunks);
    sampler_destroy(sampler);
    return (double)changed / (STEPS * RING_ACROSS) / CHUNK_VOLUME;
}

static void print_slice_costs(const Scene *home, double home_cost)
{
    Scene stepped = {home->generator, home->middle, {false, AWAY}};
    Scene turned = {home->generator, {0, home->middle.y, home->middle.z}, {true, home->middle.x}};
    printf(
        ", \"stepped_cost_ratio\": %.2f, \"turned_cost_ratio\": %.2f, \"step_changes_share\": %.4f",
        cost_of_all_levels(&stepped) / home_cost, cost_of_all_levels(&turned) / home_cost,
        changed_by_a_step(home));
}

static Generator *create(int64_t seed)
{
    Error error;
    Generator *generator =
        generator_create(&(GeneratorDesc){.seed = seed, .version = GENERATOR_VERSION}, &error);
    if (!generator) {
        fprintf(stderr, "bench_generator: %s\n", error.message);
        exit(1);
    }
    return generator;
}

int main(int argc, char **argv)
{
    char *end = "";
    long long seed = argc > 1 ? strtoll(argv[1], &end, 10) : 1;
    if (argc > 2 || *end) {
        fprintf(stderr, "usage: bench_generator [SEED]\n");
        return 2;
    }
    double start = clock_thread_cpu();
    Generator *generator = create(seed);
    double created = clock_thread_cpu();
    Scene scene = {generator, voxel_of_point(generator_find_spawn(generator).position), SLICE_HOME};
    printf("{\"seed\": %lld, \"code_path\": \"%s\", \"create_ms\": %.1f, \"spawn_ms\": %.1f, ",
           seed, generator_code_path(), (created - start) * 1e3,
           (clock_thread_cpu() - created) * 1e3);

    setenv("FARFIELD_SIMD", "scalar", 1);
    Generator *scalar = create(seed);
    double rate = voxels_per_second(&scene);
    double scalar_rate = voxels_per_second(&(Scene){scalar, scene.middle, SLICE_HOME});
    printf("\"voxels_per_second\": %.0f, \"scalar_voxels_per_second\": %.0f, "
           "\"vector_speedup\": %.2f, \"two_thread_speedup\": %.2f, ",
           rate, scalar_rate, rate / scalar_rate, two_thread_speedup(&scene));
    print_slice_costs(&scene, print_level_costs(&scene));
    printf("}\n");
    generator_destroy(scalar);
    generator_destroy(generator);
    return 0;
}
