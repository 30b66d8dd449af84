// The docs and the handshake, proved by a client made of other people's libraries. Each test runs
// one tour of tests/python/tours.py, and checks what that prints against the land itself.
#include "common/paths.h"
#include "server/store/savefile.h"
#include "tests/support/admin.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <sodium.h>

typedef struct {
    int chunks, surfaces, bricks;
} Checked;

// Reads the numbers after a line's first word, and returns what follows them.
static const char *read_numbers(const char *line, int32_t *numbers, int count)
{
    char *end = strchr(line, ' ');
    for (int i = 0; i < count; i++)
        numbers[i] = (int32_t)strtol(end, &end, 10);
    return end;
}

static void check_chunk(Sampler *sampler, const char *line)
{
    static Chunk chunk;
    int32_t n[4];
    const char *claimed = read_numbers(line, n, COUNT_OF(n)) + 1;
    sampler_chunk(sampler, (ChunkPos){n[1], n[2], n[3], n[0]}, &chunk);
    uint8_t hash[crypto_hash_sha256_BYTES];
    char text[2 * sizeof hash + 1];
    crypto_hash_sha256(hash, (const uint8_t *)&chunk, sizeof chunk);
    REQUIRE(strcmp(claimed, sodium_bin2hex(text, sizeof text, hash, sizeof hash)) == 0,
            "wrongly decoded: %s", line);
}

static void check_surface(Sampler *sampler, const char *line)
{
    int32_t n[4];
    read_numbers(line, n, COUNT_OF(n));
    Surface surface = sampler_surface(sampler, n[0], n[1]);
    REQUIRE(surface.height == n[2] && surface.from_above == n[3], "%s should end in %d %d", line,
            surface.height, surface.from_above);
}

static void check_brick(const TestServer *server, const char *line)
{
    int32_t n[3];
    read_numbers(line, n, COUNT_OF(n));
    Process *viewer = bot_join(server, "viewer", NULL);
    bot_do(viewer, "tp %d %d %d", n[0], n[1] + 8, n[2]);
    bot_do(viewer, "wait");
    ck_assert(bot_sees(viewer, (VoxelPos){n[0], n[1], n[2]}, "brick"));
    process_finish(viewer, 0);
}

static Checked run_tour(const char *tour)
{
    // A client in Python answers nothing while it decodes, or while its companion does.
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on", "--set=timeout_seconds=0"));
    SaveFile save;
    Error error;
    ck_assert_msg(save_open_reader(&save, "world.db", &error), "%s", error.message);
    Sampler *sampler = sampler_create(save.base_land);
    Process *python =
        process_start(ARGS("/usr/bin/python3", "-B", TEST_SOURCE_DIR "/tests/python/tours.py"),
                      ARGS(tour, strchr(server.address, ':') + 1));
    Checked checked = {0};
    for (const char *line; (line = process_read_line(python));) {
        if (strstr(line, "chunk ") == line) {
            check_chunk(sampler, line);
            checked.chunks++;
        } else if (strstr(line, "surface ") == line) {
            check_surface(sampler, line);
            checked.surfaces++;
        } else {
            check_brick(&server, line);
            checked.bricks++;
        }
    }
    ck_assert_msg(!*process_log(python), "%.1500s", process_log(python));
    ck_assert_int_eq(process_finish(python, 0), 0);
    sampler_destroy(sampler);
    save_close(&save);
    test_server_stop(&server);
    return checked;
}

TEST(it_joins_decodes_its_view_and_edits)
{
    Checked checked = run_tour("land");
    ck_assert_int_gt(checked.chunks, 100);
    ck_assert_int_eq(checked.bricks, 1);
}

TEST(its_lens_brings_finer_land)
{
    ck_assert_int_gt(run_tour("lens").chunks, 8);
}

TEST(it_reads_far_lights_sites_and_the_planet)
{
    ck_assert_int_eq(run_tour("globe").surfaces, 4096);
}

TEST(it_selects_copies_and_follows_a_task)
{
    ck_assert_int_eq(run_tour("tools").bricks, 1);
}

TEST(it_steps_peeks_and_turns_along_w)
{
    ck_assert_int_eq(run_tour("fourth_axis").bricks, 1);
}

TEST(it_sees_a_guest_come_move_and_go)
{
    run_tour("company");
}

TEST_LOOP(it_reads_imported_land_and_its_map, 2)
{
    static const char *const fixtures[] = {
        TEST_SOURCE_DIR "/tests/fixtures/format-3.db",
        TEST_SOURCE_DIR "/tests/fixtures/format-3-voxels.db",
    };
    Buffer file = {0};
    Error error;
    ck_assert_msg(file_read(fixtures[_i], MIB, &file, &error) &&
                      file_write("world.db", buffer_bytes(&file), 0644, &error),
                  "%s", error.message);
    ARRAY_FREE(&file);
    sql_run("world.db", "DELETE FROM chunks"); // its chunks are compared with the land alone
    Checked checked = run_tour("imported");
    ck_assert_int_gt(checked.chunks, 50);
    ck_assert_int_eq(checked.surfaces, 4096);
}

TEST(it_learns_its_place_in_the_queue)
{
    setenv("FARFIELD_JOIN_RATE", "0.001", true);
    run_tour("queue");
}
