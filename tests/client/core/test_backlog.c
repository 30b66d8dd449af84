#include "client/core/backlog.h"
#include "common/random.h"
#include "proto/codec.h"
#include "tests/support/test.h"

static RemoteState remote;
static Backlog backlog;
static ARRAY(int) heard; // each loaded chunk's x, and the complement of each unloaded one's

static void on_load(void *context, ChunkPos pos, Blob *payload, bool near)
{
    (void)context, (void)payload, (void)near;
    ARRAY_PUSH(&heard, pos.x);
}

static void on_unload(void *context, ChunkPos pos)
{
    (void)context;
    ARRAY_PUSH(&heard, ~pos.x);
}

static void begin(void)
{
    remote_state_init(&remote, &(View){32, 2, {64, 128}});
    replica_listen(remote.replica, (ReplicaListener){.load = on_load, .unload = on_unload});
}

static void end(void)
{
    backlog_free(&backlog);
    remote_state_free(&remote);
    ARRAY_FREE(&heard);
}

static void write_row(Buffer *packet, MessageType type, int first, int count)
{
    Buffer list = {0};
    Wire wire = wire_writer(&list);
    Blob *payload = payload_of_material(MATERIAL_STONE);
    ChunkPos previous = {0};
    for (int x = first; x < first + count; x++) {
        wire_chunk_pos(&wire, &previous, &(ChunkPos){.x = x});
        if (type == MESSAGE_LOAD)
            wire_load(&wire, &(LoadEntry){.payload = blob_bytes(payload)});
    }
    message_write(packet, &(Message){type, .batch = {0, buffer_bytes(&list)}});
    blob_release(payload);
    ARRAY_FREE(&list);
}

static void deliver(Buffer *packet, double now)
{
    backlog_add(&backlog, buffer_bytes(packet), now);
    ARRAY_FREE(packet);
}

static void deliver_row(int first, int count, double now)
{
    Buffer packet = {0};
    write_row(&packet, MESSAGE_LOAD, first, count);
    deliver(&packet, now);
}

static void take_what_presses(double now)
{
    while (backlog_is_pressing(&backlog, now))
        ck_assert(backlog_step(&backlog, &remote, now));
}

TEST_LOOP(all_is_taken_in_order_and_in_small_steps_while_more_arrives, 3)
{
    begin();
    Random random = {_i};
    ARRAY(int) sent = {0};
    for (uint32_t turn = 1; turn <= 50 || !backlog_is_empty(&backlog); turn++) {
        Buffer packet = {0};
        int count = turn <= 50 ? random_between(&random, 0, 300) : 0;
        if (count > 20) {
            write_row(&packet, MESSAGE_LOAD, 0, count);
            message_write(&packet, &(Message){MESSAGE_SYNCED, .token = (uint32_t)count});
            write_row(&packet, MESSAGE_UNLOAD, 0, count);
            for (int i = 0; i < 2 * count; i++)
                ARRAY_PUSH(&sent, i < count ? i : ~(i - count));
        }
        deliver(&packet, 0);
        for (int steps = random_between(&random, 0, 20); steps > 0; steps--) {
            size_t before = heard.count;
            ck_assert(backlog_step(&backlog, &remote, 0));
            ck_assert_uint_le(heard.count - before, 32);
            if (heard.count > 0 && heard.items[heard.count - 1] < 0)
                ck_assert_int_lt(~heard.items[heard.count - 1], (int)remote.synced_token);
        }
    }
    ck_assert_uint_eq(heard.count, sent.count);
    ck_assert_mem_eq(heard.items, sent.items, sent.count * sizeof(int));
    ARRAY_FREE(&sent);
    end();
}

TEST(land_is_put_off_only_for_a_moment)
{
    begin();
    deliver_row(0, 1000, 10);
    deliver_row(1000, 1000, 10 + BACKLOG_PATIENCE_SECONDS);
    take_what_presses(10 + BACKLOG_PATIENCE_SECONDS / 2);
    ck_assert_uint_eq(heard.count, 0);
    take_what_presses(10 + BACKLOG_PATIENCE_SECONDS * 1.5);
    ck_assert(heard.count >= 1000 && heard.count < 1100);
    ck_assert_double_eq_tol(backlog_delay(&backlog, 11), 1 - BACKLOG_PATIENCE_SECONDS, 1e-9);
    end();
}

TEST(an_edit_does_not_wait_behind_land)
{
    begin();
    deliver_row(0, 1000, 0);
    Buffer packet = {0};
    const uint8_t change[] = {0, 0, MATERIAL_BRICK};
    message_write(&packet, &(Message){MESSAGE_DELTA, .delta = {{.x = 999}, 1, {change, 3}}});
    deliver(&packet, 0);
    deliver_row(1000, 1000, 0);
    take_what_presses(0);
    Cell cell;
    int level;
    ck_assert(replica_cell(remote.replica, (VoxelPos){999 * CHUNK_SIZE, 0, 0}, &cell, &level));
    ck_assert_int_eq(cell.material, MATERIAL_BRICK);
    ck_assert(!backlog_is_empty(&backlog));
    end();
}

TEST_LOOP(a_packet_or_a_list_that_is_cut_short_breaks_the_protocol, 2)
{
    begin();
    Buffer packet = {0};
    message_write(&packet, &(Message){MESSAGE_UNLOAD, .batch = {0, {(const uint8_t *)"\0\0", 2}}});
    packet.count -= _i;
    deliver(&packet, 0);
    ck_assert(!backlog_step(&backlog, &remote, 0));
    end();
}
