// The globe as the real server sends it, to the client's core and to the real game.
#include "client/core/client.h"
#include "client/globe/vertices.h"
#include "common/clock.h"
#include "common/image.h"
#include "common/point.h"
#include "common/random.h"
#include "proto/keys.h"
#include "server/gen/generator.h"
#include "tests/support/bot.h"
#include "tests/support/test.h"

static void serve(Client *client)
{
    clock_sleep(0.002);
    client_update(client, clock_now());
    client_watch_planet(client, clock_now());
    REQUIRE(client_state(client) != CLIENT_ENDED, "%s", client_trouble(client));
}

static Client *watch(const TestServer *server)
{
    ClientDesc desc = {.host = "127.0.0.1",
                       .port = server->port,
                       .name = "watcher",
                       .view = view_doubling(1, 2, 64)};
    key_pair_generate(&desc.keys);
    Client *client = client_create(&desc, clock_now(), &(Error){0});
    while (client_planet(client)->surface == 0)
        serve(client);
    return client;
}

static void await_result(Client *client, uint32_t request)
{
    ClientEvent event = {0};
    while (event.type != CLIENT_EVENT_RESULT || event.request != request)
        if (!client_next_event(client, &event))
            serve(client);
    ck_assert_msg(event.ok, "%s", event.text);
}

TEST(the_globe_agrees_with_the_generator_and_a_click_on_land_lands_on_land)
{
    TestServer server = test_server_start(NULL);
    Client *client = watch(&server);
    const Planet *planet = client_planet(client);
    Generator *generator = generator_create(&(GeneratorDesc){.seed = 1, .version = 1}, &(Error){0});
    Sampler *sampler = sampler_create(generator_base_land(generator));
    Icosphere sphere = icosphere_create(ICOSPHERE_FINEST);
    GlobeVertex *vertices = NEW_ARRAY(GlobeVertex, planet->samples.count);
    globe_vertices_build(&sphere, planet->samples.items, &planet->sites, vertices);

    Random random = {1};
    int lands = 0;
    for (int i = 0; i < 1000; i++) {
        const GlobeVertex *vertex = &vertices[random_next(&random) % planet->samples.count];
        Point direction = sphere.vertices[vertex - vertices];
        VoxelPos place = sphere_to_map(direction);
        Surface surface = sampler_surface(sampler, place.x, place.z);
        Point drawn = {vertex->position[0], vertex->position[1], vertex->position[2]};
        double height = (point_dot(drawn, direction) - 1) * PLANET_RADIUS / GLOBE_RELIEF;
        REQUIRE((vertex->land > 0) == (surface.from_above != MATERIAL_WATER) &&
                    vertex->height == (float)surface.height &&
                    fabs(height - MAX(surface.height, 0)) < 0.1,
                "wrong at %d,%d", place.x, place.z);
        lands += vertex->land > 0;
    }
    ck_assert(lands > 100 && lands < 900);

    // Clicks just on the land's side of the drawn coast are the hardest.
    for (int clicks = 0; clicks < 20;) {
        const uint32_t *corners =
            sphere.triangles[random_next(&random) % icosphere_triangles(sphere.level)];
        if (vertices[corners[0]].land > 0 || vertices[corners[1]].land < 0 ||
            vertices[corners[2]].land < 0)
            continue;
        Point both = point_add(sphere.vertices[corners[1]], sphere.vertices[corners[2]]);
        double on_coast = (vertices[corners[1]].land + vertices[corners[2]].land) /
                          (double)-vertices[corners[0]].land;
        Point click =
            point_unit(point_add(point_scale(sphere.vertices[corners[0]], 0.9 * on_coast), both));
        VoxelPos place =
            sphere_to_map(sphere.vertices[globe_vertex_at(&sphere, planet->samples.items, click)]);
        await_result(client, client_teleport_to_surface(client, place.x, place.z));
        VoxelPos under = voxel_neighbour(voxel_of_point(client_body(client)->position), FACE_DOWN);
        ck_assert(under.x == place.x && under.z == place.z);
        ck_assert(material_is_solid(sampler_voxel(sampler, under)));
        clicks++;
    }
    free(vertices);
    icosphere_free(&sphere);
    sampler_destroy(sampler);
    generator_destroy(generator);
    client_destroy(client);
    test_server_stop(&server);
}

TEST(new_building_and_players_across_the_planet_reach_the_globe)
{
    TestServer server = test_server_start(NULL);
    Client *client = watch(&server);
    const Planet *planet = client_planet(client);
    uint32_t topology = planet->topology;
    uint32_t surface = planet->surface;
    ck_assert_uint_eq(planet->sites.count, 0);

    Process *bot = bot_start(server.address, "builder", ARGS("--reach=64"));
    bot_do(bot, "tp -900000 2000 300000");
    bot_do(bot, "fill -900000 2000 300000 -899950 2000 300000 brick");
    while (planet->surface == surface)
        serve(client);
    ck_assert(planet->topology == topology && planet->sites.count == 1);
    ck_assert_double_lt(
        point_distance(site_place(planet->sites.items[0]), (Point){-900000, 2000, 300000}), 100);
    size_t count = 0;
    while (count == 0 || client_figures(client, clock_now(), &count)->position.x != -900000) {
        serve(client);
        client_figures(client, clock_now(), &count);
    }
    process_finish(bot, 0);
    client_destroy(client);
    test_server_stop(&server);
}

static int brightness(const Image *image, int x, int y)
{
    const uint8_t *pixel = &image->pixels[((size_t)y * image->width + x) * 3];
    return pixel[0] + pixel[1] + pixel[2];
}

TEST(at_dawn_on_the_date_line_the_east_is_lit_and_no_seam_shows)
{
    static Outcome outcome;
    process_run(ARGS(PROGRAM("farfield"), "--seed=1", "--view=globe", "--quality=low", "--reach=64",
                     "--size=240x240", "--pos=1048575,10,0", "--time=06:00",
                     "--screenshot=globe.png"),
                NULL, &outcome);
    ck_assert_msg(outcome.code == 0, "%s", outcome.log);
    Image image;
    ck_assert(image_read_png(&image, "globe.png", &(Error){0}));
    int east = 0;
    int west = 0;
    for (int y = 80; y < 160; y++) {
        east += brightness(&image, 160, y);
        west += brightness(&image, 80, y);
        if (abs(y - 120) > 8) // the player's mark is in the middle
            ck_assert_int_lt(abs(brightness(&image, 119, y) - brightness(&image, 120, y)), 16);
    }
    ck_assert_int_gt(east, 2 * west);
    ck_assert_int_gt(brightness(&image, 225, 120),
                     brightness(&image, 239, 0) + 60); // the air's rim
    image_free(&image);
}
