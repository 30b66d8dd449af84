// Prints hashes of a fixed sample of generated land, to compare with tests/fixtures/generator-1.txt
// or, with `slices`, of land along the fourth axis, for generator-1-slices.txt. It needs only libc,
// so that it can be cross-compiled.
// Usage: generator_hashes [THREADS [slices]]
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
    NEAR_HOME = 40, // metres of w
    PARISH_COUNT = 2000,
    STACK_REACH = 96, // metres above and below the ground, which takes in caves and towers
};

static const int64_t SEED = -7046029254386353131; // with all its 64 bits in use

typedef struct {
    const Generator *generator;
    bool along_w; // false keeps to w = 0
    bool turned;  // how the places are sliced
    Voxel4 places[MAX_PLACES];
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
    Sampler *sampler = sampler_create(generator_base_land(sample->generator));
    Chunk *chunk = NEW(Chunk);
    for (int job; (job = atomic_fetch_add(&sample->next, 1)) < LEVEL_COUNT * sample->place_count;) {
        int level = job % LEVEL_COUNT;
        if (level > 0 && (job / LEVEL_COUNT + level) % COARSE_STRIDE != 0)
            continue;
        sampler_set_slice(sampler, voxel4_slice(sample->places[job / LEVEL_COUNT], sample->turned));
        VoxelPos place = voxel4_local(sample->places[job / LEVEL_COUNT], sample->turned);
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

static void add_place(Sample *sample, Voxel4 place)
{
    sample->places[sample->place_count++] = place;
}

// As often near w = 0 as anywhere.
static int32_t draw_w(Random *random)
{
    if (random_next(random) % 2)
        return random_between(random, -NEAR_HOME, NEAR_HOME);
    return random_between(random, WORLD_MIN_W, WORLD_END_W - 1);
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
    static int32_t x[SURFACE_COUNT], z[SURFACE_COUNT], w[SURFACE_COUNT];
    static Column columns[SURFACE_COUNT];
    Random random = {1};
    for (int i = 0; i < SURFACE_COUNT; i++) {
        x[i] = random_between(&random, WORLD_MIN_X, WORLD_END_X - 1);
        z[i] = random_between(&random, WORLD_MIN_Z, WORLD_END_Z - 1);
        w[i] = sample->along_w ? draw_w(&random) : 0;
    }
    land_columns4(land, SURFACE_COUNT, x, z, sample->along_w ? w : NULL, columns);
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
            add_place(sample, (Voxel4){x[i], column->height, z[i], w[i]});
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
            add_place(sample,
                      (Voxel4){structure.middle.x, structure.middle.y, structure.middle.z, 0});
    }
}

// Hashes where structures stand in layers near w = 0 and far from it, and picks one of each kind,
// at a place on its run or just beyond.
static uint64_t hash_layers(Sample *sample, const Land *land, const GeneratorDesc *desc)
{
    Random random = {3};
    uint64_t hash = 0;
    uint32_t kinds = 0;
    for (int i = 0; i < PARISH_COUNT || kinds != (1U << STRUCTURE_KIND_COUNT) - 1; i++) {
        int32_t layer = random_between(&random, -2, 2) * (i % 2 ? 1 : 1500);
        int32_t x = random_between(&random, WORLD_MIN_X / 2, WORLD_END_X / 2) >> PARISH_SHIFT;
        int32_t z = random_between(&random, WORLD_MIN_Z, WORLD_END_Z - 1) >> PARISH_SHIFT;
        Structure found;
        if (!structure_of_parish(land, desc, x, z, layer, &found))
            continue;
        int32_t numbers[] = {found.kind,     found.middle.x, found.middle.y,
                             found.middle.z, found.w,        found.run};
        for (size_t n = 0; n < COUNT_OF(numbers); n++)
            hash = fold(hash, (uint32_t)numbers[n]);
        int32_t along = found.kind % 2 ? found.run / 2 : -found.run - 4;
        if (is_first(&kinds, found.kind))
            add_place(sample, (Voxel4){found.middle.x + along, found.middle.y, found.middle.z,
                                       found.w + along});
    }
    return hash;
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
    atomic_store(&sample->next, 0);
    hash_on_threads(sample, threads);
    for (int level = 0; level < LEVEL_COUNT; level++) {
        uint64_t hash = 0;
        for (int i = 0; i < sample->place_count; i++)
            hash = fold(hash, sample->hashes[level][i]);
        printf("%slevel %d %016" PRIx64 "\n", sample->turned ? "turned " : "", level, hash);
    }
}

static void print_home_hashes(int threads)
{
    GeneratorDesc desc = {.seed = SEED, .version = 1};
    Generator *generator = create(&desc);
    fprintf(stderr, "%s\n", generator_code_path());
    Sample sample = {.generator = generator};

    Spawn spawn = generator_find_spawn(generator);
    VoxelPos feet = voxel_of_point(spawn.position);
    printf("spawn %d %d %d yaw %.0f\n", feet.x, feet.y, feet.z, spawn.yaw);
    add_place(&sample, (Voxel4){feet.x, feet.y, feet.z, 0});
    for (int corner = 0; corner < 4; corner++)
        add_place(&sample, (Voxel4){corner & 1 ? WORLD_MIN_X : WORLD_END_X - 1, 0,
                                    corner & 2 ? WORLD_MIN_Z : WORLD_END_Z - 1, 0});
    printf("surface %016" PRIx64 "\n", hash_surface(&sample, generator_land(generator)));
    add_structures(&sample, generator_land(generator), &desc);
    print_chunk_hashes(&sample, threads);
    generator_destroy(generator);
}

static void print_slice_hashes(int threads)
{
    // Zones this wide leave out some of the structures.
    GeneratorDesc desc = {.seed = SEED, .version = 1, .zone_count = GENERATOR_MAX_ZONES};
    for (int i = 0; i < desc.zone_count; i++)
        desc.zones[i] = (KeepOutZone){(i % 8 - 4) * 120000, (i / 8 - 4) * 100000, 30000};
    Generator *generator = create(&desc);
    fprintf(stderr, "%s\n", generator_code_path());
    Sample sample = {.generator = generator, .along_w = true};
    for (int corner = 0; corner < 4; corner++)
        add_place(&sample, (Voxel4){corner & 1 ? WORLD_MIN_X : WORLD_END_X - 1, 0, 0,
                                    corner & 2 ? WORLD_MIN_W : WORLD_END_W - 1});
    printf("surface %016" PRIx64 "\n", hash_surface(&sample, generator_land(generator)));
    printf("structures %016" PRIx64 "\n", hash_layers(&sample, generator_land(generator), &desc));
    print_chunk_hashes(&sample, threads);
    sample.turned = true;
    print_chunk_hashes(&sample, threads);
    generator_destroy(generator);
}

int main(int argc, char **argv)
{
    char *end = "";
    long threads = argc > 1 ? strtol(argv[1], &end, 10) : 1;
    if (argc > 3 || (argc == 3 && strcmp(argv[2], "slices") != 0) || *end || threads < 1 ||
        threads > MAX_THREADS) {
        fprintf(stderr, "usage: generator_hashes [THREADS [slices]], with 1 to %d threads\n",
                MAX_THREADS);
        return 2;
    }
    (argc == 3 ? print_slice_hashes : print_home_hashes)((int)threads);
    return 0;
}
