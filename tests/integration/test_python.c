// The docs and the handshake, proved by a client made of other people's libraries.
#include "server/store/savefile.h"
#include "tests/support/admin.h"
#include "tests/support/test.h"

#include <sodium.h>

// Reads as many numbers as asked for, and returns what follows them.
static const char *read_numbers(const char *text, int32_t *numbers, int count)
{
    char *end = NULL;
    for (int i = 0; i < count; i++, text = end)
        numbers[i] = (int32_t)strtol(text, &end, 10);
    return text;
}

static void assert_generated(Sampler *sampler, const char *line)
{
    static Chunk chunk;
    int32_t n[4];
    const char *claimed = read_numbers(line + strlen("chunk"), n, COUNT_OF(n)) + 1;
    sampler_chunk(sampler, (ChunkPos){n[1], n[2], n[3], n[0]}, &chunk);
    uint8_t hash[crypto_hash_sha256_BYTES];
    char text[2 * sizeof hash + 1];
    crypto_hash_sha256(hash, (const uint8_t *)&chunk, sizeof chunk);
    REQUIRE(strcmp(claimed, sodium_bin2hex(text, sizeof text, hash, sizeof hash)) == 0,
            "wrongly decoded: %s", line);
}

TEST(a_python_client_joins_decodes_its_view_edits_and_wanders_along_w)
{
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on"));
    SaveFile save;
    Error error;
    ck_assert_msg(save_open_reader(&save, "world.db", &error), "%s", error.message);
    Sampler *sampler = sampler_create(save.base_land);
    Process *python =
        process_start(ARGS("/usr/bin/python3", "-B", TEST_SOURCE_DIR "/tests/python/client.py"),
                      ARGS("127.0.0.1", strchr(server.address, ':') + 1));
    const char *line;
    int chunks = 0;
    for (; (line = process_read_line(python)) && *line == 'c'; chunks++)
        assert_generated(sampler, line);
    ck_assert_msg(line, "%s", process_log(python));
    ck_assert_int_gt(chunks, 100);

    int32_t at[3];
    read_numbers(line + strlen("placed"), at, COUNT_OF(at));
    ck_assert_msg(process_read_line(python), "%s", process_log(python));
    ck_assert_int_eq(process_finish(python, 0), 0);
    Process *viewer = bot_join(&server, "viewer", NULL);
    bot_do(viewer, "wait");
    ck_assert(bot_sees(viewer, (VoxelPos){at[0], at[1], at[2]}, "brick"));
    process_finish(viewer, 0);
    sampler_destroy(sampler);
    save_close(&save);
    test_server_stop(&server);
}
