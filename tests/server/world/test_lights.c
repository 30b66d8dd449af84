// Far lights, from the voxels to what a client holds.
#include "client/core/far_lights.h"
#include "common/clock.h"
#include "common/point.h"
#include "server/stream/light_feed.h"
#include "tests/support/edited_land.h"
#include "tests/support/test.h"

#include <math.h>

static const LightMap *await_lights(World *world)
{
    const WorldSlice *home = world_home(world);
    while (world_lights(home)->puts != world_puts(home))
        if (!world_update(world))
            clock_sleep(1e-4);
    return world_lights(home);
}

static uint64_t power_of(const Light *lights, size_t count, uint32_t colour)
{
    uint64_t power = 0;
    for (size_t i = 0; i < count; i++)
        power += lights[i].colour == colour ? lights[i].power : 0;
    return power;
}

static uint64_t lamps_shown(World *world, Material lamp)
{
    const LightSquare *all = light_map_square(await_lights(world), CHUNK_ROOT);
    const MaterialInfo *info = material_info(lamp);
    return all ? power_of(all->lights, all->count, info->light) / info->power : 0;
}

static void put(World *world, VoxelPos at, int east, int up, int south, VoxelPos size,
                Material material)
{
    edited_fill(world, (VoxelPos){at.x + east, at.y + up, at.z + south}, size, material);
}

#define ONE ((VoxelPos){1, 1, 1})

// In the middle of a chunk, and at a corner of eight.
TEST_LOOP(a_lamp_shows_only_while_its_light_gets_to_the_sky, 2)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos at = edited_ground(0, 0);
    at = (VoxelPos){(at.x & -32) + 16 * _i, (at.y & -32) + 96 + 16 * _i, (at.z & -32) + 16 * _i};
    put(world, at, 0, 0, 0, ONE, MATERIAL_LAMP);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP), 1);

    put(world, at, -3, -3, -3, (VoxelPos){7, 7, 7}, MATERIAL_BRICK);
    put(world, at, -2, -2, -2, (VoxelPos){5, 5, 5}, MATERIAL_AIR);
    put(world, at, 0, 0, 0, ONE, MATERIAL_LAMP);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP), 0);
    put(world, at, -3, 0, -1, ONE, MATERIAL_GLASS); // a window, in another stack
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP), 1);
    put(world, at, -3, 0, -1, ONE, MATERIAL_BRICK);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP), 0);
    put(world, at, -3, 3, -3, (VoxelPos){7, 1, 7}, MATERIAL_GLASS_BLUE);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP), 1);

    put(world, at, -6, 3, -6, (VoxelPos){13, 1, 13}, MATERIAL_SLATE);
    put(world, at, 3, 2, 0, ONE, MATERIAL_LAMP_RED); // in the wall, under the eaves
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP), 0);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP_RED), 1);
    world_destroy(world);
}

TEST(a_buried_lamp_shows_once_it_is_dug_out_and_one_deep_in_the_sea_does_not)
{
    World *world = edited_world_open(MIB, NULL);
    VoxelPos ground = edited_ground(0, 0);
    put(world, ground, 0, -3, 0, ONE, MATERIAL_LAMP);
    put(world, ground, -2, -101, -2, (VoxelPos){5, 4, 5}, MATERIAL_AIR);
    put(world, ground, 0, -100, 0, ONE, MATERIAL_LAMP_RED);
    put(world, (VoxelPos){0}, 0, -3, 0, ONE, MATERIAL_LAMP_GREEN);
    put(world, (VoxelPos){0}, 0, -20, 0, ONE, MATERIAL_LAMP_BLUE);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP) + lamps_shown(world, MATERIAL_LAMP_RED), 0);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP_GREEN), 1);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP_BLUE), 0);
    put(world, ground, 1, -98, 0, (VoxelPos){1, 110, 1}, MATERIAL_AIR);
    ck_assert_uint_eq(lamps_shown(world, MATERIAL_LAMP) + lamps_shown(world, MATERIAL_LAMP_RED), 2);
    edited_undo_all(world);
    ck_assert_uint_eq(await_lights(world)->squares.count, 0);
    world_destroy(world);
}

TEST(one_lamp_does_not_make_a_coarse_cell_glow_and_a_floor_of_them_does)
{
    World *world = edited_world_open(MIB, NULL);
    edited_fill(world, (VoxelPos){0, 0, 0}, (VoxelPos){1, 60, 1}, MATERIAL_LAMP_RED);
    edited_fill(world, (VoxelPos){64, 0, 0}, (VoxelPos){64, 1, 64}, MATERIAL_LAVA);
    for (int level = 1; level <= 5; level++) {
        Material mast = world_cell(world, (VoxelPos){0, 10, 0}, level).material;
        uint32_t colour = material_info(mast)->colour;
        ck_assert(!material_is_lamp(mast) && colour >> 16 > 2 * (colour & 0xFF));
        ck_assert_int_eq(world_cell(world, (VoxelPos){70, 0, 9}, level).material, MATERIAL_LAVA);
    }
    world_destroy(world);
}

TEST(lights_kept_up_to_date_through_random_edits_equal_those_found_afresh)
{
    static const Material materials[] = {MATERIAL_LAMP, MATERIAL_BRICK, MATERIAL_LAMP_BLUE,
                                         MATERIAL_AIR,  MATERIAL_BRICK, MATERIAL_GLASS};
    World *world = edited_world_open(MIB, NULL);
    Random random = {3};
    for (int i = 0; i < 120; i++) {
        int size = random_between(&random, 1, 22);
        put(world, (VoxelPos){0}, random_between(&random, -40, 30), random_between(&random, -9, 40),
            random_between(&random, -40, 30), (VoxelPos){size, size / 2 + 1, size},
            materials[random_next(&random) % COUNT_OF(materials)]);
        world_update(world);
        if (i % 4 == 0)
            await_lights(world);
    }
    World *fresh = edited_world_open(MIB, NULL);
    const LightMap *kept = await_lights(world), *found = await_lights(fresh);
    ck_assert_uint_gt(lamps_shown(fresh, MATERIAL_LAMP), 1000);
    ck_assert_uint_eq(kept->squares.count, found->squares.count);
    MAP_EACH (slot, &found->squares) {
        const LightSquare *square = map_get(&kept->squares, slot->key);
        REQUIRE(square && square->hash == ((const LightSquare *)slot->value)->hash, "one differs");
    }
    world_destroy(fresh);
    world_destroy(world);
}

// Returns the bytes that it took.
static size_t feed_client(LightFeed *feed, LightView view, double now, FarLights *client)
{
    size_t bytes = 0;
    while (!light_feed_idle(feed, &view)) {
        Buffer packet = {0};
        light_feed_pump(feed, &view, now, &packet, 4000);
        Wire wire = wire_reader(buffer_bytes(&packet));
        for (Message message; message_read(&wire, &message);)
            ck_assert(message.type == MESSAGE_LIGHTS &&
                      far_lights_take(client, &message.lights, now));
        bytes += packet.count;
        ARRAY_FREE(&packet);
    }
    return bytes;
}

// The power of one colour as it is drawn at some time, and where its centre is.
static double seen_power(const FarLights *client, Material lamp, double now, Point *centre)
{
    double power = 0;
    *centre = (Point){0};
    ARRAY_EACH (held, &client->squares) {
        ARRAY_EACH (light, &held->lights) {
            if (light->colour != material_info(lamp)->light)
                continue;
            double part = light->power * (double)held_lights_weight(held, now);
            power += part;
            *centre = point_add(*centre, point_scale(light_place(light), part));
        }
    }
    *centre = point_scale(*centre, 1 / power);
    return power / LIGHT_LAMP_POWER;
}

TEST(a_client_gets_any_number_of_lamps_within_its_budget_with_their_sum_and_centre_kept)
{
    enum {
        LENGTH = 2048,
        WIDTH = 8
    };
    edited_fill(NULL, (VoxelPos){-LENGTH / 2, 50, -WIDTH}, (VoxelPos){LENGTH, 1, WIDTH},
                MATERIAL_LAMP);
    edited_fill(NULL, (VoxelPos){-LENGTH / 2, 50, 0}, (VoxelPos){LENGTH, 1, WIDTH},
                MATERIAL_LAMP_RED);
    World *world = edited_world_open(MIB, NULL);
    LightFeed feed = {0};
    FarLights client = {0};
    LightView view = {await_lights(world), {-1000, 60, 0}, 32768, false};
    ck_assert_uint_lt(feed_client(&feed, view, 0, &client), 250000);
    ck_assert_uint_gt(far_lights_count(&client), VIEW_MAX_LIGHTS / 2);

    // From the other end other squares are merged. Nothing changes while they fade into each other.
    view.eye.x = 1000;
    ck_assert_uint_gt(feed_client(&feed, view, 10, &client), 0);
    for (int step = 0; step <= 5; step++) {
        Point centre;
        double now = 10 + step * LIGHT_FADE_SECONDS / 4;
        ck_assert_double_eq_tol(seen_power(&client, MATERIAL_LAMP_RED, now, &centre),
                                LENGTH * WIDTH, 1);
        ck_assert_double_lt(point_distance(centre, (Point){0, 50.5, WIDTH / 2.0}), 0.5);
    }

    view.eye.x = 40000;
    view.globe = true;
    feed_client(&feed, view, 20, &client);
    ck_assert_uint_eq(far_lights_count(&client), 0);
    ck_assert_uint_eq(
        power_of(client.planet.items, client.planet.count, material_info(MATERIAL_LAMP)->light),
        (uint64_t)LENGTH * WIDTH * LIGHT_LAMP_POWER);
    far_lights_free(&client);
    light_feed_free(&feed);
    world_destroy(world);
}

TEST(a_client_refuses_more_lights_than_the_protocol_allows)
{
    Buffer entries = {0};
    LightsMessage message = {.square = {.level = LIGHT_FINEST_LEVEL}};
    for (int i = 0; i < SQUARE_MAX_LIGHTS; i++)
        wire_light(&(Wire){.out = &entries}, message.square, &(Light){.power = 1});
    message.entries = buffer_bytes(&entries);
    FarLights client = {0};
    for (; message.square.x < VIEW_MAX_LIGHTS / SQUARE_MAX_LIGHTS; message.square.x++)
        ck_assert(far_lights_take(&client, &message, 0));
    ck_assert(!far_lights_take(&client, &message, 0));
    wire_light(&(Wire){.out = &entries}, message.square, &(Light){.power = 1});
    message.entries = buffer_bytes(&entries);
    ck_assert(!far_lights_take(&client, &message, 0));
    far_lights_free(&client);
    ARRAY_FREE(&entries);
}
