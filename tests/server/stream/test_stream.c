// One client's stream over a real world, as the messages that it writes. Time is the test's own.
#include "common/clock.h"
#include "common/random.h"
#include "proto/codec.h"
#include "proto/messages.h"
#include "server/store/overrides.h"
#include "server/stream/stream.h"
#include "tests/support/chunk_set.h"
#include "tests/support/edited_land.h"
#include "tests/support/test.h"

enum {
    AMPLE_BYTES = 64 * KIB,
};

// In empty sky, so that any edit changes something.
static const Point home = {16, 2030, 16};
static const ChunkPos home_chunk = {0, 63, 0, 0};
static const Point east = {1, 0, 0};

static Generator *generator;
static World *world;
static Stream *stream;
static View view;
static double now;
static uint64_t revision;
static double edit_rate = MIB;
static size_t streams = 1;

// What the client has made of the messages.
static ChunkSet held, near;
static Chunk home_cells;
static struct {
    int messages[UINT8_MAX + 1]; // by type
    int loads;
    size_t bytes, largest_packet;
    uint64_t home_revision;
    uint32_t token;
    ProgressMessage progress;
} heard;

static void take_load(ChunkPos pos, Wire *entries)
{
    LoadEntry entry;
    wire_load(entries, &entry);
    heard.loads++;
    map_put(&held, chunk_key(pos), &held);
    if (entry.near)
        map_put(&near, chunk_key(pos), &near);
    if (chunk_key(pos) != chunk_key(home_chunk))
        return;
    heard.home_revision = entry.revision;
    Codec *codec = codec_create();
    REQUIRE(codec_decode(codec, entry.payload, &home_cells), "a malformed payload");
    codec_destroy(codec);
}

static void take_delta(const DeltaMessage *delta)
{
    if (chunk_key(delta->pos) != chunk_key(home_chunk) || delta->revision <= heard.home_revision)
        return;
    heard.home_revision = delta->revision;
    for (Wire changes = wire_reader(delta->changes); wire_has_more(&changes);) {
        VoxelChange change;
        wire_change(&changes, &change);
        home_cells.material[change.index] = change.material;
    }
}

static void take_batch(const Message *message)
{
    Wire entries = wire_reader(message->batch.entries);
    for (ChunkPos previous = {.level = message->batch.level}, pos; wire_has_more(&entries);) {
        wire_chunk_pos(&entries, &previous, &pos);
        if (message->type == MESSAGE_LOAD) {
            take_load(pos, &entries);
        } else if (message->type == MESSAGE_UNLOAD) {
            chunk_set_remove(&held, pos);
            map_remove(&near, chunk_key(pos));
        } else if (message->type == MESSAGE_PROMOTE) {
            REQUIRE(chunk_set_has(&held, pos), "promoted a chunk that is not held");
            chunk_set_add(&near, pos);
        } else {
            chunk_set_remove(&near, pos);
        }
    }
    REQUIRE(!entries.failed, "a malformed batch");
}

static void take_message(const Message *message)
{
    heard.messages[message->type]++;
    if (message->type >= MESSAGE_LOAD && message->type <= MESSAGE_DEMOTE)
        take_batch(message);
    else if (message->type == MESSAGE_DELTA)
        take_delta(&message->delta);
    else if (message->type == MESSAGE_SYNCED)
        heard.token = message->token;
    else if (message->type == MESSAGE_PROGRESS)
        heard.progress = message->progress;
}

static void pump(size_t budget)
{
    Buffer packet = {0};
    stream_pump(stream, now, (StreamBudget){budget, streams, 1, edit_rate}, &packet);
    heard.bytes += packet.count;
    heard.largest_packet = MAX(heard.largest_packet, packet.count);
    Wire wire = wire_reader(buffer_bytes(&packet));
    for (Message message; message_read(&wire, &message);)
        take_message(&message);
    REQUIRE(!wire.failed, "a malformed packet");
    ARRAY_FREE(&packet);
}

// Pumps until the stream answers a sync. What the client holds must then be the whole view.
static void synchronise(size_t budget, Point eye)
{
    uint32_t token = heard.token + 1;
    stream_sync(stream, token);
    for (; heard.token != token; now += 0.01) {
        pump(budget);
        world_update(world); // the far lights catch up with edits here
        while (world_backlog(world) > 0)
            if (!world_update(world))
                clock_sleep(1e-4);
    }
    Audit audit = chunk_set_audit(&held, eye, view_reach(&view));
    ck_assert(audit.holes == 0 && audit.overlaps == 0);
    ck_assert_uint_eq(held.count, stream_counts(stream).wanted);
    ck_assert(stream_idle(stream));
}

static void forget_counts(void)
{
    memset(heard.messages, 0, sizeof heard.messages);
    heard.loads = 0;
    heard.bytes = 0;
}

static void start(size_t budget)
{
    generator = generator_create(&(GeneratorDesc){.seed = 1, .version = 1}, &(Error){0});
    world = world_create(MIB);
    ck_assert(world_start(world, generator_base_land(generator), 1, NULL, &(Error){0}));
    stream = stream_create(world_home(world));
    view = view_doubling(1, 4, 256);
    stream_jump(stream, &view, home, east);
    synchronise(budget, home);
}

static void finish(void)
{
    stream_destroy(stream);
    world_destroy(world);
    generator_destroy(generator);
}

// `change` may be NULL.
static void put(ChunkPos pos, const Runs *runs, VoxelChange *change)
{
    OverridesCodec *codec = overrides_codec_create();
    ChunkUpdate update = {.chunk = {pos, 0},
                          .overrides = overrides_pack(codec, runs),
                          .changes = change,
                          .change_count = 1};
    world_edit(world, (ChunkUpdates){&update, 1}, ++revision, (EditListener){0});
    blob_release(update.overrides);
    overrides_codec_destroy(codec);
}

// Makes the chunk's first voxels brick, and tells which only if they are `listed`.
static void edit(ChunkPos pos, uint16_t voxels, bool listed)
{
    put(pos, &(Runs){&(Run){0, voxels, MATERIAL_BRICK}, 1, 1},
        listed ? &(VoxelChange){voxels - 1, MATERIAL_BRICK} : NULL);
}

TEST(a_small_budget_gives_the_whole_view_in_small_packets_and_then_silence)
{
    start(200);
    ck_assert_int_eq(heard.messages[MESSAGE_RINGS], 1);
    ck_assert(heard.progress.missing == 0 && heard.progress.wanted == held.count);
    ck_assert(chunk_set_has(&near, home_chunk));
    ck_assert_uint_gt(heard.bytes, 4 * heard.largest_packet);

    forget_counts();
    now += 10;
    pump(AMPLE_BYTES);
    ck_assert_uint_eq(heard.bytes, 0);
    finish();
}

TEST(a_walk_promotes_demotes_and_unloads_in_order_even_a_few_bytes_at_a_time)
{
    start(AMPLE_BYTES);
    forget_counts();
    Point eye = home;
    for (; eye.x < 200; eye.x += 4, now += 0.1) {
        stream_move(stream, eye, east);
        pump(8);
        world_update(world);
    }
    stream_move(stream, eye, east);
    synchronise(8, eye);
    ck_assert(heard.messages[MESSAGE_DEMOTE] + heard.messages[MESSAGE_PROMOTE] > 0);
    ck_assert(heard.messages[MESSAGE_UNLOAD] > 0 && heard.messages[MESSAGE_RINGS] == 0);
    ck_assert(chunk_set_has(&near, chunk_of_voxel(voxel_of_point(eye), 0)));
    ck_assert(!chunk_set_has(&near, home_chunk));
    finish();
}

TEST(a_listed_edit_is_a_delta_whatever_the_budget_and_any_other_a_load)
{
    start(AMPLE_BYTES);
    forget_counts();
    edit(home_chunk, 1, true);
    pump(0);
    ck_assert(heard.messages[MESSAGE_DELTA] == 1 && heard.home_revision == 1);
    synchronise(AMPLE_BYTES, home);
    ck_assert_int_eq(heard.loads, 0);

    // A delta must not follow an edit that the client has yet to see.
    edit(home_chunk, 2, false);
    edit(home_chunk, 3, true);
    edit((ChunkPos){1000, 63, 0, 0}, 1, true);
    synchronise(AMPLE_BYTES, home);
    ck_assert(heard.messages[MESSAGE_DELTA] == 1 && heard.loads == 1 && heard.home_revision == 3);
    finish();
}

TEST(a_backlog_of_deltas_is_bounded_and_the_chunk_then_comes_whole)
{
    enum {
        EDITS = 4000
    };
    start(AMPLE_BYTES);
    forget_counts();
    for (int voxels = 1; voxels <= EDITS; voxels++)
        edit(home_chunk, (uint16_t)voxels, true);
    synchronise(AMPLE_BYTES, home);
    ck_assert_uint_lt(heard.bytes, 34 * (size_t)KIB);
    ck_assert(heard.loads == 1 && heard.home_revision == EDITS);
    finish();
}

// 500 edits a second, in the home chunk and far enough away to be held coarsely. Unpaced, their
// deltas alone would be 8 kB a second.
TEST_LOOP(a_crowds_edits_come_merged_within_the_rate_and_none_is_lost, 3)
{
    enum {
        VOXELS = 40,
        SECONDS = 4,
    };
    static const Material materials[] = {MATERIAL_BRICK, MATERIAL_STONE, MATERIAL_SAND};
    Random dice = {_i};
    Run truth[VOXELS];
    for (int i = 0; i < VOXELS; i++)
        truth[i] = (Run){(uint16_t)(2 * i), 1, MATERIAL_BRICK};
    start(AMPLE_BYTES);
    put(home_chunk, &(Runs){truth, VOXELS, VOXELS}, NULL);
    synchronise(AMPLE_BYTES, home);
    forget_counts();
    edit_rate = 1500;
    for (int i = 0; i < 500 * SECONDS; i++, now += 0.002) {
        Run *run = &truth[random_between(&dice, 0, VOXELS - 1)];
        run->material = materials[random_between(&dice, 0, 2)];
        bool listed = random_between(&dice, 0, 300) > 0;
        put(home_chunk, &(Runs){truth, VOXELS, VOXELS},
            listed ? &(VoxelChange){run->start, run->material} : NULL);
        if (i % 10 == 0)
            edit((ChunkPos){7, 63, 0, 0}, (uint16_t)random_between(&dice, 1, 9000), true);
        pump(AMPLE_BYTES);
        world_update(world);
    }
    ck_assert_double_lt((double)heard.bytes, 2 * edit_rate * (SECONDS + 1));
    ck_assert_int_gt(heard.messages[MESSAGE_DELTA] + heard.loads, 2);

    // Nobody asks for a sync.
    for (; !stream_idle(stream); now += 0.01) {
        pump(AMPLE_BYTES);
        world_update(world);
    }
    for (int i = 0; i < VOXELS; i++)
        ck_assert_int_eq(home_cells.material[truth[i].start], truth[i].material);
    finish();
}

TEST(a_newcomer_gets_a_busy_chunk_as_it_was_cached_and_the_changes_since)
{
    start(AMPLE_BYTES);
    edit(home_chunk, 1, false);
    synchronise(AMPLE_BYTES, home);
    stream_destroy(stream);
    for (uint16_t voxels = 2; voxels <= 9; voxels++)
        edit(home_chunk, voxels, true);

    forget_counts();
    map_free(&held);
    map_free(&near);
    uint64_t builds = world_stats(world, 0).builds;
    stream = stream_create(world_home(world));
    stream_jump(stream, &view, home, east);
    synchronise(AMPLE_BYTES, home);
    ck_assert_uint_eq(world_stats(world, 0).builds, builds);
    ck_assert(heard.messages[MESSAGE_DELTA] == 1 && heard.home_revision == 9);
    ck_assert(home_cells.material[8] == MATERIAL_BRICK && home_cells.material[9] == MATERIAL_AIR);
    finish();
}

TEST(in_a_crowd_the_rings_lag_behind_the_eye_until_a_sync_is_asked_for)
{
    start(AMPLE_BYTES);
    streams = 2000;
    Point eye = {home.x + 35, home.y, home.z};
    stream_move(stream, eye, east);
    forget_counts();
    for (int i = 0; i < 10; i++, now += 1)
        pump(AMPLE_BYTES);
    ck_assert_uint_eq(heard.bytes, 0);
    synchronise(AMPLE_BYTES, eye);
    ck_assert_uint_gt(heard.bytes, 100);

    // A whole new view, in short plans.
    eye.x += 5000;
    stream_move(stream, eye, east);
    synchronise(AMPLE_BYTES, eye);
    finish();
}

TEST(many_jumps_in_a_moment_rebuild_the_view_once_more_at_the_last_place)
{
    start(AMPLE_BYTES);
    forget_counts();
    now += 1;
    Point eye = home;
    for (int jump = 0; jump < 20; jump++) {
        eye.z += 5000;
        stream_jump(stream, &view, eye, east);
        pump(AMPLE_BYTES);
    }
    synchronise(AMPLE_BYTES, eye);
    ck_assert_int_eq(heard.messages[MESSAGE_RINGS], 2);
    ck_assert_int_eq(chunk_set_level_at(&held, home), -1);
    finish();
}
