// Measures how a server starts on a much edited world, and on one with ten times the edits. Prints
// one JSON object. Usage: bench_save [CHUNKS]
#include "common/clock.h"
#include "common/parse.h"
#include "common/random.h"
#include "server/store/store.h"
#include "tests/support/bot.h"

#include <math.h>
#include <time.h>
#include <unistd.h>

#define WORLD "world.db"

enum {
    DEFAULT_CHUNKS = 20000,
    HUT_SIDE = 5,    // metres
    HUT_HEIGHT = 10, // so 250 voxels in each chunk
    SPACING = 3,     // chunks between huts: 20,000 of them span 13 km
    BATCH = 500,     // requests in flight
    RUNS = 3,
};

// Near the ground, but within one chunk.
static VoxelBox place_hut(Sampler *sampler, ChunkPos column, Random *random)
{
    VoxelPos min = chunk_origin(column);
    min.x += random_between(random, 0, CHUNK_SIZE - HUT_SIDE);
    min.z += random_between(random, 0, CHUNK_SIZE - HUT_SIDE);
    int32_t ground = sampler_surface(sampler, min.x, min.z).height;
    min.y = MAX(ground, SEA_LEVEL);
    min.y -= MAX(min.y % CHUNK_SIZE + HUT_HEIGHT - CHUNK_SIZE, 0);
    return (VoxelBox){min, {min.x + HUT_SIDE - 1, min.y + HUT_HEIGHT - 1, min.z + HUT_SIDE - 1}};
}

static void await_results(Store *store, int count)
{
    while (count > 0) {
        StoreResult *result = store_next_result(store);
        if (!result)
            clock_sleep(0.001);
        else if (!result->ok)
            process_fail("%s", result->error.message);
        count -= result != NULL;
        store_result_free(result);
    }
}

// A square of huts around the spawn, each an edit of its own with its place in the history.
static void build_world(int chunks)
{
    Error error;
    Store *store = store_open(&(StoreDesc){.path = WORLD, .has_seed = true, .seed = 1}, &error);
    if (!store)
        process_fail("%s", error.message);
    Sampler *sampler = sampler_create(store_base_land(store));
    ChunkPos spawn = chunk_of_voxel(voxel_of_point(store_spawn(store).position), 0);
    int side = (int)ceil(sqrt(chunks));
    Random random = {1};
    for (int i = 0; i < chunks; i++) {
        ChunkPos column = {spawn.x + (i % side - side / 2) * SPACING + 1, 0,
                           spawn.z + (i / side - side / 2) * SPACING + 1, 0};
        int colour = MATERIAL_FIRST_COLOUR + random_between(&random, 0, MATERIAL_COLOUR_COUNT - 1);
        store_fill(store, 0, (Author){.name = "builder"}, place_hut(sampler, column, &random),
                   (Material)colour);
        if ((i + 1) % BATCH == 0)
            await_results(store, BATCH);
    }
    await_results(store, chunks % BATCH);
    sampler_destroy(sampler);
    if (!store_close(store, &error))
        process_fail("%s", error.message);
}

static double median(const double values[RUNS])
{
    return CLAMP(values[0], MIN(values[1], values[2]), MAX(values[1], values[2]));
}

// Of all its threads. On a busy machine this says more than the time that has passed.
static double cpu_seconds(const Process *process)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process->pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        process_fail("cannot read the server's CPU time");
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

static void measure(const char *label, int chunks)
{
    build_world(chunks);
    double listening[RUNS], view[RUNS], cpu[RUNS], memory[RUNS];
    for (int run = 0; run < RUNS; run++) {
        double start = clock_now();
        TestServer server = test_server_start(ARGS("--world", WORLD));
        listening[run] = clock_now() - start;
        char name[PLAYER_NAME_SIZE];
        snprintf(name, sizeof name, "viewer%d", run);
        Process *bot = bot_start(server.address, name, ARGS("--quality", "high"));
        bot_do(bot, "wait");
        view[run] = clock_now() - start - listening[run];
        cpu[run] = cpu_seconds(server.process);
        memory[run] = (double)process_peak_memory(server.process);
        process_finish(bot, 0);
        test_server_stop(&server);
    }

    static Outcome info;
    process_run(ARGS(PROGRAM("farfield-save"), "info", WORLD, "--json"), NULL, &info);
    printf("\"%s\":{\"edited_chunks\":%.0f,\"edited_voxels\":%.0f,\"file_mb\":%.1f,"
           "\"listening_ms\":%.0f,\"view_ms\":%.0f,\"server_cpu_ms\":%.0f,\"server_peak_mb\":%.1f}",
           label, json_number(info.out, "edited_chunks"), json_number(info.out, "edited_voxels"),
           json_number(info.out, "bytes") / MIB, median(listening) * 1000, median(view) * 1000,
           median(cpu) * 1000, median(memory) / MIB);
    fflush(stdout);
    unlink(WORLD);
}

int main(int argc, char **argv)
{
    int chunks = DEFAULT_CHUNKS;
    Error error;
    if (argc > 1 && !parse_int(argv[1], 1, 10 * DEFAULT_CHUNKS, &chunks, &error))
        process_fail("usage: bench_save [CHUNKS]: %s", error.message);
    char folder[] = "/tmp/farfield-bench-XXXXXX";
    if (!mkdtemp(folder) || chdir(folder) != 0 || setenv("HOME", folder, true) != 0)
        process_fail("cannot make a scratch folder");

    printf("{");
    measure("base", chunks);
    printf(",");
    measure("ten_times", 10 * chunks);
    printf("}\n");
    return process_finish(process_start(ARGS("rm", "-r", folder), NULL), 0);
}
