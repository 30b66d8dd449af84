// Prints, as JSON, the CPU time that decoding and meshing take for a surface chunk: those of the
// view at the `high` preset from the spawns of three seeds.
#include "client/mesh/mesher.h"
#include "common/clock.h"
#include "proto/codec.h"
#include "server/gen/generator.h"
#include "server/stream/rings.h"

#include <stdio.h>

enum {
    SEEDS = 3,
};

typedef ARRAY(double) Samples;

typedef struct {
    Mesher *mesher;
    Codec *codec;
    Chunk chunk;
    View view;
    Samples meshing, decoding; // microseconds
    size_t quads;
} Bench;

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double percentile(Samples *samples, size_t percent)
{
    qsort(samples->items, samples->count, sizeof(double), compare);
    return samples->items[samples->count * percent / 100];
}

static bool holds_surface(Sampler *sampler, ChunkPos pos)
{
    VoxelBox box = chunk_box(pos);
    VoxelPos middle = {(box.min.x + box.max.x) / 2, 0, (box.min.z + box.max.z) / 2};
    middle.y = sampler_surface(sampler, middle.x, middle.z).height - 1;
    return box_contains(box, middle);
}

static void measure(Bench *bench, Sampler *sampler, const ChunkList *chunks)
{
    ARRAY_EACH (pos, chunks) {
        if (!holds_surface(sampler, *pos))
            continue;
        sampler_chunk(sampler, *pos, &bench->chunk);
        Blob *payload = codec_encode(bench->codec, &bench->chunk);
        double start = clock_thread_cpu();
        codec_decode(bench->codec, blob_bytes(payload), &bench->chunk);
        double decoded = clock_thread_cpu();
        Mesh mesh = mesher_build(bench->mesher, &bench->chunk, pos->level,
                                 mesh_tolerance(&bench->view, pos->level));
        double meshed = clock_thread_cpu();
        ARRAY_PUSH(&bench->decoding, (decoded - start) * 1e6);
        ARRAY_PUSH(&bench->meshing, (meshed - decoded) * 1e6);
        bench->quads += mesh_size(&mesh.layout);
        free(mesh.quads);
        blob_release(payload);
    }
}

static void measure_seed(Bench *bench, int seed)
{
    Error error;
    Generator *generator =
        generator_create(&(GeneratorDesc){.seed = seed, .version = GENERATOR_VERSION}, &error);
    Sampler *sampler = sampler_create(generator_base_land(generator));
    Rings *rings = rings_create();
    RingChanges changes = {0};
    rings_jump(rings, &bench->view, generator_find_spawn(generator).position, &changes);
    measure(bench, sampler, &changes.load_near);
    measure(bench, sampler, &changes.load_far);
    ring_changes_free(&changes);
    rings_destroy(rings);
    sampler_destroy(sampler);
    generator_destroy(generator);
}

int main(void)
{
    const Preset *preset = &presets[QUALITY_HIGH];
    Bench *bench = NEW(Bench);
    bench->mesher = mesher_create();
    bench->codec = codec_create();
    bench->view = view_doubling(preset->near, preset->ring, preset->reach);
    for (int seed = 1; seed <= SEEDS; seed++)
        measure_seed(bench, seed);

    printf("{\"chunks\": %zu, \"mesh_us_p50\": %.1f, \"mesh_us_p95\": %.1f, "
           "\"decode_us_p50\": %.1f, \"quads_per_chunk\": %zu}\n",
           bench->meshing.count, percentile(&bench->meshing, 50), percentile(&bench->meshing, 95),
           percentile(&bench->decoding, 50), bench->quads / bench->meshing.count);
    ARRAY_FREE(&bench->meshing);
    ARRAY_FREE(&bench->decoding);
    codec_destroy(bench->codec);
    mesher_destroy(bench->mesher);
    free(bench);
    return 0;
}
