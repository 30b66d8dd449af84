// Prints hashes of a fixed sample of generated land, to compare with
// tests/fixtures/generator-1.txt. It needs only libc, so that it can be cross-compiled. Usage:
// generator_hashes [THREADS]
#include "common/memory.h"
#include "common/random.h"
#include "server/gen/generator.h"
#include "server/gen/structures.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_THREADS = 16,
    SCATTERED_PLACES = 2,
    COARSE_STRIDE = 4, // each coarse level is hashed at every fourth place
    MAX_PLACES = 1 + 4 + SCATTERED_PLACES + BIOME_COUNT + SPECIES_COUNT + STRUCTURE_KIND_COUNT + 2,
    SURFACE_COUNT = 8192,
    STACK_REACH = 96, // metres above and below the ground, which takes in caves and towers
};

typedef struct {
    const Generator *generator;
    VoxelPos places[MAX_PLACES];
    int place_count;
    atomic_int next; // the next stack of chunks to hash
    uint64_t hashes[LEVEL_COUNT][MAX_PLACES];
} Sample;

static uint64_t fold(uint64_t hash, uint64_t value)
{
    return random_mix(hash + 1) ^ value;
}

static uint64_t fold_cells(uint64_t hash, const uint8_t *cells)
{
    for (int i = 0; i < CHUNK_VOLUME; i += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, cells + i, sizeof word);
        hash = fold(hash, word);
    }
    return hash;
}

static void *hash_stacks(void *argument)
{
    Sample *sample = argument;
    Sampler *sampler = sampler_create(sample->generator);
    Chunk *chunk = NEW(Chunk);
    for (int job; (job = atomic_fetch_add(&sample->next, 1)) < LEVEL_COUNT * sample->place_count;) {
        int level = job % LEVEL_COUNT;
        if (level > 0 && (job / LEVEL_COUNT + level) % COARSE_STRIDE != 0)
            continue;
        VoxelPos place = sample->places[job / LEVEL_COUNT];
        ChunkPos pos = chunk_of_voxel((VoxelPos){place.x, place.y - STACK_REACH, place.z}, level);
        uint64_t hash = 0;
        for (; chunk_origin(pos).y < place.y + STACK_REACH; pos.y++) {
            sampler_chunk(sampler, pos, chunk);
            hash = fold_cells(fold_cells(hash, chunk->material), chunk->shape);
        }
        sample->hashes[level][job / LEVEL_COUNT] = hash;
    }
    free(chunk);
    sampler_destroy(sampler);
    return NULL;
}

static void add_place(Sample *sample, int32_t x, int32_t y, int32_t z)
{
    sample->places[sample->place_count++] = (VoxelPos){x, y, z};
}

// True the first time that it is asked about an index.
static bool is_first(uint32_t *seen, int index)
{
    bool first = !(*seen >> index & 1);
    *seen |= 1U << index;
    return first;
}

// Hashes columns from all over the map, and picks from them a place in each biome, a wood of each
// species, and a tunnel of each cave system.
static uint64_t hash_surface(Sample *sample, const Land *land)
{
    static int32_t x[SURFACE_COUNT], z[SURFACE_COUNT];
    static Column columns[SURFACE_COUNT];
    Random random = {1};
    for (int i = 0; i < SURFACE_COUNT; i++) {
        x[i] = random_between(&random, WORLD_MIN_X, WORLD_END_X - 1);
        z[i] = random_between(&random, WORLD_MIN_Z, WORLD_END_Z - 1);
    }
    land_columns(land, SURFACE_COUNT, x, z, columns);
    uint64_t hash = 0;
    uint32_t biomes = 0, species = 0, caves = 0;
    for (int i = 0; i < SURFACE_COUNT; i++) {
        const Column *column = &columns[i];
        hash = fold(fold(hash, (uint64_t)column->height), column->material);
        bool wanted = i < SCATTERED_PLACES || is_first(&biomes, column->biome) ||
                      (column->tree_chance > 2 && is_first(&species, column->species));
        for (int cave = 0; cave < CAVE_SYSTEMS && !wanted; cave++)
            wanted =
                column->caves[cave].floor < column->caves[cave].ceiling && is_first(&caves, cave);
        if (wanted)
            add_place(sample, x[i], column->height, z[i]);
    }
    return hash;
}

static void add_structures(Sample *sample, const Land *land, const GeneratorDesc *desc)
{
    Random random = {2};
    for (uint32_t kinds = 0; kinds != (1U << STRUCTURE_KIND_COUNT) - 1;) {
        int32_t x = random_between(&random, WORLD_MIN_X, WORLD_END_X - 1) >> PARISH_SHIFT;
        int32_t z = random_between(&random, WORLD_MIN_Z, WORLD_END_Z - 1) >> PARISH_SHIFT;
        Structure structure;
        if (structure_of_parish(land, desc, x, z, 0, &structure) &&
            is_first(&kinds, structure.kind))
            add_place(sample, structure.middle.x, structure.middle.y, structure.middle.z);
    }
}

static void hash_on_threads(Sample *sample, int count)
{
    pthread_t threads[MAX_THREADS];
    for (int i = 0; i < count; i++)
        if (pthread_create(&threads[i], NULL, hash_stacks, sample) != 0)
            abort();
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

static Generator *create(const GeneratorDesc *desc)
{
    Error error;
    Generator *generator = generator_create(desc, &error);
    if (!generator) {
        fprintf(stderr, "generator_hashes: %s\n", error.message);
        exit(1);
    }
    return generator;
}

static void print_chunk_hashes(Sample *sample, int threads)
{
    hash_on_threads(sample, threads);
    for (int level = 0; level < LEVEL_COUNT; level++) {
        uint64_t hash = 0;
        for (int i = 0; i < sample->place_count; i++)
            hash = fold(hash, sample->hashes[level][i]);
        printf("level %d %016" PRIx64 "\n", level, hash);
    }
}

static void print_hashes(int threads)
{
    // A seed with all its 64 bits in use.
    GeneratorDesc desc = {.seed = -7046029254386353131, .version = 1};
    Generator *generator = create(&desc);
    fprintf(stderr, "%s\n", generator_code_path(generator));
    Sample sample = {.generator = generator};

    Spawn spawn = generator_find_spawn(generator);
    VoxelPos feet = voxel_of_point(spawn.position);
    printf("spawn %d %d %d yaw %.0f\n", feet.x, feet.y, feet.z, spawn.yaw);
    add_place(&sample, feet.x, feet.y, feet.z);
    for (int corner = 0; corner < 4; corner++)
        add_place(&sample, corner & 1 ? WORLD_MIN_X : WORLD_END_X - 1, 0,
                  corner & 2 ? WORLD_MIN_Z : WORLD_END_Z - 1);
    printf("surface %016" PRIx64 "\n", hash_surface(&sample, generator_land(generator)));
    add_structures(&sample, generator_land(generator), &desc);
    print_chunk_hashes(&sample, threads);
    generator_destroy(generator);
}

int main(int argc, char **argv)
{
    char *end = "";
    long threads = argc > 1 ? strtol(argv[1], &end, 10) : 1;
    if (argc > 2 || *end || threads < 1 || threads > MAX_THREADS) {
        fprintf(stderr, "usage: generator_hashes [THREADS], with 1 to %d threads\n", MAX_THREADS);
        return 2;
    }
    print_hashes((int)threads);
    return 0;
}
