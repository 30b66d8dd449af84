// A stream with a lens and builds over real land, down to what a client would have on screen. Time
// is the test's own.
#include "common/clock.h"
#include "common/point.h"
#include "common/random.h"
#include "proto/messages.h"
#include "server/store/overrides.h"
#include "server/stream/stream.h"
#include "tests/support/edited_land.h"
#include "tests/support/lod_client.h"
#include "tests/support/test.h"

enum {
    AMPLE_BYTES = 256 * KIB,
    SKY_LAYER = 60, // of level-0 chunks, above any land
};

static Random dice;
static Generator *generator;
static Sampler *sampler;
static World *world;
static Stream *stream;
static Spawn spawn;
static View view;
static Point eye;
static double now;
static uint64_t revision;
static uint32_t synced;

static LodClient client;
static int coarsest_load;

static void take_batch(const Message *message)
{
    Wire entries = wire_reader(message->batch.entries);
    for (ChunkPos previous = {.level = message->batch.level}, pos; wire_has_more(&entries);) {
        wire_chunk_pos(&entries, &previous, &pos);
        if (message->type == MESSAGE_UNLOAD) {
            lod_client_unload(&client, pos);
            continue;
        }
        wire_load(&entries, &(LoadEntry){0});
        lod_client_load(&client, pos);
        coarsest_load = MAX(coarsest_load, pos.level);
    }
}

// The server sends so many bytes, and the client meshes so many chunks, in any order.
static void frame(size_t bytes, size_t meshes)
{
    Buffer packet = {0};
    now += 0.03;
    stream_pump(stream, now, (StreamBudget){bytes, 1, 1, MIB}, &packet);
    Wire wire = wire_reader(buffer_bytes(&packet));
    for (Message message; message_read(&wire, &message);) {
        if (message.type == MESSAGE_LOAD || message.type == MESSAGE_UNLOAD)
            take_batch(&message);
        else if (message.type == MESSAGE_SYNCED)
            synced = message.token;
    }
    ARRAY_FREE(&packet);
    lod_client_mesh(&client, meshes, &dice);
    while (world_update(world) || world_backlog(world) > 0)
        clock_sleep(1e-4);
}

static void assert_drawn_once(void)
{
    Audit audit = chunk_set_audit(&client.shown, eye, view_reach(&view) - 200);
    REQUIRE(audit.holes == 0 && audit.overlaps == 0, "%zu holes and %zu overlaps at %.2f s",
            audit.holes, audit.overlaps, now);
}

// Returns the chunks on screen.
static size_t synchronise(void)
{
    uint32_t token = synced + 1;
    stream_sync(stream, token);
    while (synced != token)
        frame(AMPLE_BYTES, SIZE_MAX);
    assert_drawn_once();
    ck_assert_uint_eq(client.shown.count, stream_counts(stream).wanted);
    return client.shown.count;
}

static size_t start(int reach, double above_spawn, DetailChunks most)
{
    generator = generator_create(&(GeneratorDesc){.seed = 1, .version = 1}, &(Error){0});
    sampler = sampler_create(generator_base_land(generator));
    world = world_create((size_t)64 * MIB);
    ck_assert(world_start(world, generator_base_land(generator), 2, NULL, &(Error){0}));
    lod_client_open(&client);
    stream = stream_create(world_home(world));
    detail_limit(stream_detail(stream), most);
    spawn = (Spawn){{325715.5, 231, -198376.5}, 225}; // which looks over a valley at mountains
    eye = point_add(spawn.position, (Point){0, above_spawn, 0});
    view = view_doubling(1, 3, reach);
    stream_jump(stream, &view, eye, point_from_angles(spawn.yaw, 0));
    return synchronise();
}

static void finish(void)
{
    stream_destroy(stream);
    world_destroy(world);
    sampler_destroy(sampler);
    generator_destroy(generator);
}

static Lens look(double yaw, double pitch, double fov)
{
    Lens lens = {(float)yaw,      (float)pitch,     (float)fov,
                 REFERENCE_WIDTH, REFERENCE_HEIGHT, LENS_MAX_CHUNKS};
    detail_set_lens(stream_detail(stream), &lens);
    return lens;
}

static ChunkPos chunk_in_sky(double yaw, double metres)
{
    Point place = point_add(eye, point_scale(point_from_angles(yaw, 0), metres));
    ChunkPos pos = chunk_of_voxel(voxel_of_point(place), 0);
    pos.y = SKY_LAYER;
    return pos;
}

static int level_shown_at(ChunkPos pos)
{
    VoxelPos corner = chunk_origin(pos);
    return chunk_set_level_at(&client.shown, (Point){corner.x, corner.y, corner.z});
}

// Puts up a pole in a chunk's corner, or takes it down.
static void build(ChunkPos pos, bool stands)
{
    OverridesCodec *codec = overrides_codec_create();
    Runs runs = {&(Run){0, CHUNK_SIZE, MATERIAL_BRICK}, 1, 1};
    Blob *overrides = stands ? overrides_pack(codec, &runs) : NULL;
    world_put(world, pos, overrides, ++revision);
    blob_release(overrides);
    overrides_codec_destroy(codec);
}

// Marches over the generator's own heights. False if the ray leaves the reach, or meets the sea.
static bool cast_ray(Point direction, Point *hit)
{
    enum {
        STEPS = 256,
        STEP_METRES = 6
    };
    for (int first = 1; first * STEP_METRES < view_reach(&view); first += STEPS) {
        int32_t x[STEPS], z[STEPS];
        Surface surfaces[STEPS];
        for (int i = 0; i < STEPS; i++) {
            VoxelPos at =
                voxel_of_point(point_add(eye, point_scale(direction, (first + i) * STEP_METRES)));
            x[i] = at.x;
            z[i] = at.z;
        }
        sampler_surfaces(sampler, STEPS, x, z, surfaces);
        for (int i = 0; i < STEPS; i++) {
            *hit = (Point){x[i], surfaces[i].height - 0.5, z[i]};
            if (eye.y + direction.y * (first + i) * STEP_METRES < surfaces[i].height)
                return hit->y > SEA_LEVEL && point_distance(eye, *hit) < view_reach(&view) &&
                       surfaces[i].from_above == surfaces[i].material; // woods hide their floor
        }
    }
    return false;
}

TEST(a_strong_lens_shows_single_voxels_10_km_away_and_is_let_go)
{
    size_t plain = start(16384, 1500, (DetailChunks){0, LENS_USUAL_CHUNKS});
    Point hill = eye;
    double pitch = -10;
    while (point_distance(eye, hill) < 10000)
        cast_ray(point_from_angles(spawn.yaw, pitch += 0.25), &hill);
    ck_assert_double_lt(point_distance(eye, hill), 12000);
    ck_assert_int_ge(chunk_set_level_at(&client.shown, hill), 6);
    look(spawn.yaw, pitch, 2);
    synchronise();
    ck_assert_int_eq(chunk_set_level_at(&client.shown, hill), 0);
    // Neither the air nor the rock in the frame, nor the land beside it, is sent as finely.
    ck_assert_int_ge(chunk_set_level_at(&client.shown, point_scale(point_add(eye, hill), 0.5)), 4);
    ck_assert_int_ge(chunk_set_level_at(&client.shown, point_add(hill, (Point){0, -300, 0})), 2);
    ck_assert_int_ge(chunk_set_level_at(&client.shown, point_add(hill, (Point){3000, 0, 3000})), 5);

    // The coarse first view would flash up in place of the land that is on screen.
    coarsest_load = 0;
    look(spawn.yaw, 0, REFERENCE_FOV);
    ck_assert_uint_eq(synchronise(), plain);
    ck_assert_int_lt(coarsest_load, view.levels);
    ck_assert(stream_idle(stream));
    finish();
}

TEST(all_the_ground_that_rays_meet_in_a_lens_is_fine_enough)
{
    start(8192, 60, (DetailChunks){0, LENS_MAX_CHUNKS});
    int hits = 0;
    for (int turn = 0; turn < 2; turn++) {
        Lens lens = look(spawn.yaw + 40.0 * turn, 1, 8);
        synchronise();
        for (int ray = 0; ray < 150; ray++) {
            Point hit;
            if (!cast_ray(point_from_angles(lens.yaw + random_between(&dice, -700, 700) / 100.0,
                                            lens.pitch + random_between(&dice, -390, 390) / 100.0),
                          &hit))
                continue;
            int level = chunk_set_level_at(&client.shown, hit);
            double pixels = (1 << level) * lens_magnification(&lens) * REFERENCE_PIXELS_PER_RADIAN /
                            point_distance(eye, hit);
            REQUIRE(level == 0 || pixels < 10, "a cell of level %d spans %.1f px at %.0f %.0f %.0f",
                    level, pixels, hit.x, hit.y, hit.z);
            hits++;
        }
    }
    ck_assert_int_gt(hits, 40);
    finish();
}

TEST(a_lens_spends_nothing_on_the_land_behind_a_hill)
{
    size_t plain = start(16384, 2, (DetailChunks){0, LENS_MAX_CHUNKS});
    Point hit;
    cast_ray(point_from_angles(spawn.yaw + 90, 2), &hit);
    ck_assert_double_lt(point_distance(eye, hit), 1000);
    look(spawn.yaw + 90, 0, 8);
    ck_assert_uint_lt(synchronise(), plain + 600); // over open land it is thousands
    finish();
}

TEST(any_lens_that_a_message_can_hold_stays_within_the_budget)
{
    enum {
        BUDGET = 350
    };
    static const Lens lenses[] = {
        {0, -90, 1e-30F, 1, 1, UINT32_MAX},
        {0, 90, -5, UINT16_MAX, 1, UINT32_MAX},
        {90, -60, 1e30F, UINT16_MAX, UINT16_MAX, UINT32_MAX},
        {-359, -30, 100, UINT16_MAX, UINT16_MAX, UINT32_MAX},
        {180, 0, 1, 1, UINT16_MAX, 6},
        {180, 0, 1, 100, 0, UINT32_MAX},
    };
    size_t plain = start(1024, 100, (DetailChunks){0, BUDGET});
    for (const Lens *lens = lenses; lens < lenses + COUNT_OF(lenses); lens++) {
        detail_set_lens(stream_detail(stream), lens);
        ck_assert_uint_le(synchronise(), plain + MIN(lens->chunks, BUDGET));
    }
    finish();
}

enum {
    HOUSES = 400,
};

static ChunkPos house_at(int number)
{
    return chunk_in_sky(number * 137.5, 500 + 5 * number);
}

// The largest angle that a house's cell spans from the nearest part of its chunk.
static double worst_error(void)
{
    double worst = 0;
    for (int house = 0; house < HOUSES; house++) {
        int level = level_shown_at(house_at(house));
        ChunkPos pos = chunk_of_voxel(chunk_origin(house_at(house)), level);
        worst = MAX(worst, (1 << level) / chunk_distance(pos, eye));
    }
    return worst;
}

TEST(a_city_gets_a_bounded_number_of_chunks_for_its_worst_errors_and_gives_them_back)
{
    enum {
        BUDGET = 700
    };
    size_t plain = start(4096, 1700, (DetailChunks){BUDGET, 0});
    double plain_error = worst_error();
    for (int house = 0; house < HOUSES; house++)
        build(house_at(house), true);
    size_t added = synchronise() - plain;
    ck_assert(added > BUDGET / 2 && added <= BUDGET);
    ck_assert_double_lt(worst_error(), 0.7 * plain_error);

    for (int house = 0; house < HOUSES; house++)
        build(house_at(house), false);
    ck_assert_uint_eq(synchronise(), plain);
    finish();
}

TEST_LOOP(every_point_is_drawn_exactly_once_while_the_lens_sweeps_and_edits_arrive, 2)
{
    enum {
        BUDGET = 1400
    };
    dice.state = _i;
    size_t plain = start(2048, 200, (DetailChunks){BUDGET, BUDGET});
    Point home = eye;
    double yaw = spawn.yaw;
    size_t most_shown = 0;
    for (int step = 0; step < 100; step++) {
        if (step % 30 < 12)
            look(yaw += random_between(&dice, -2, 6), -8, step % 60 == 11 ? REFERENCE_FOV : 6);
        if (step % 4 == 0)
            build(chunk_in_sky(random_between(&dice, 0, 3) * 90.0,
                               random_between(&dice, 0, 2) * 700.0),
                  random_between(&dice, 0, 2) > 0);
        eye.x = home.x + 60 * sin(step / 10.0);
        stream_move(stream, eye, point_from_angles(yaw, 0));
        frame((size_t)random_between(&dice, 0, _i ? 4 * KIB : 60 * KIB),
              (size_t)random_between(&dice, 0, 200));
        assert_drawn_once();
        most_shown = MAX(most_shown, client.shown.count);
        DetailChunks added = detail_chunks(stream_detail(stream));
        REQUIRE(added.lens <= BUDGET && added.builds <= BUDGET, "over the budget");
        REQUIRE(client.held.count < 2 * (plain + (size_t)2 * BUDGET), "%zu chunks are held",
                client.held.count);
    }
    ck_assert_uint_gt(most_shown, plain + 200);
    synchronise();
    finish();
}
