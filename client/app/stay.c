#include "client/app/stay.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

#define HASTY_MERGE_SECONDS 0.004
// A player who keeps moving never lets the renderer settle, so haste ends this long after the
// server has sent the view.
#define HASTE_AFTER_SYNC_SECONDS 4.0

enum {
    HASTY_MERGE_BATCHES = 1000,
};

static bool connect_client(Stay *stay, double now, Error *error)
{
    // A private server has a new port each time and can only be ours, so there is nothing to pin.
    char pins[PATH_MAX];
    if (!stay->server &&
        !(path_for_user(USER_DATA, "known_servers", pins, error) && path_make_parents(pins, error)))
        return false;
    bool patient = !stay->server && !launch_is_visit(stay->launch);
    ClientDesc desc = {
        .host = stay->host,
        .port = stay->port,
        .name = stay->identity.name,
        .password = stay->password,
        .keys = stay->identity.keys,
        .pins_path = stay->server ? NULL : pins,
        .view = stay->graphics.view,
        .reconnect_attempts = patient ? stay->launch->prefs.reconnect_attempts : 0,
        .threaded = true,
    };
    Client *client = client_create(&desc, now, error);
    if (!client)
        return false;
    if (stay->client)
        client_destroy(stay->client);
    stay->client = client;
    return true;
}

static bool find_server(Stay *stay, Destination destination, Error *error)
{
    if (destination.address) {
        stay->port = LINK_DEFAULT_PORT;
        text_copy(stay->password, sizeof stay->password, destination.password);
        return parse_address(destination.address, stay->host, &stay->port, error);
    }
    stay->server = private_server_start(stay->launch, error);
    if (!stay->server)
        return false;
    text_copy(stay->host, sizeof stay->host, "127.0.0.1");
    stay->port = private_server_port(stay->server);
    text_copy(stay->password, sizeof stay->password, private_server_password(stay->server));
    return true;
}

static bool choose_identity(Stay *stay, Destination destination, Error *error)
{
    // A server may admit only players that it knows, so a visitor who gives a name goes as that
    // one.
    const char *name = stay->launch->prefs.name;
    stay->guest = launch_is_visit(stay->launch) && !(destination.address && *name);
    stay->may_rename = !*name || !destination.address;
    if (!stay->guest)
        return identity_load(&stay->identity, name, error);
    identity_make_guest(&stay->identity);
    return true;
}

static void listen_to_client(Stay *stay)
{
    replica_listen(client_replica(stay->client), renderer_listener(stay->renderer));
}

Stay *stay_open(const Launch *launch, Destination destination, const Graphics *graphics,
                Error *error)
{
    Stay *stay = NEW(Stay);
    *stay = (Stay){.launch = launch, .graphics = *graphics, .filling = true};
    if (choose_identity(stay, destination, error) && find_server(stay, destination, error)) {
        stay->fill_started = clock_now();
        if (connect_client(stay, stay->fill_started, error))
            stay->renderer = renderer_create(&graphics->options, error);
    }
    if (!stay->renderer) {
        stay_close(stay);
        return NULL;
    }
    listen_to_client(stay);
    return stay;
}

void stay_close(Stay *stay)
{
    if (!stay)
        return;
    if (stay->client)
        client_destroy(stay->client);
    if (stay->renderer)
        renderer_destroy(stay->renderer);
    private_server_stop(stay->server);
    free(stay);
}

// What the server and the driver granted, which may be less than the settings ask for.
static void log_graphics(const Stay *stay)
{
    const View *view = client_view(stay->client);
    const Graphics *graphics = &stay->graphics;
    const RenderOptions *options = renderer_options(stay->renderer);
    Buffer rings = {0};
    for (int level = 0; level < view->levels; level++)
        buffer_printf(&rings, "%s%d", level ? "," : "", view->radius[level]);
    log_info("graphics: quality=%s reach=%d rings=%s near_chunks=%d ring_chunks=%d msaa=%d "
             "anisotropy=%d alpha_to_coverage=%s rich_shading=%s merge_batches=%d fog_start=%g "
             "fog_end=%g near_adapter=%s",
             quality_names[graphics->quality], view_reach(view), (char *)rings.items,
             view->near / CHUNK_SIZE, view->radius[0] / CHUNK_SIZE, options->msaa,
             options->anisotropy, setting_off_on[options->alpha_to_coverage],
             setting_off_on[options->rich_shading], graphics->options.merge_batches,
             options->fog_start, options->fog_end, near_adapter_names[options->near_adapter]);
    ARRAY_FREE(&rings);
}

static void start_filling(Stay *stay, double now)
{
    if (!stay->filling)
        stay->fill_started = now;
    stay->filling = true;
    stay->last_unsynced = now;
}

void stay_configure(Stay *stay, const Graphics *graphics)
{
    const Graphics old = stay->graphics;
    stay->graphics = *graphics;
    bool new_view = memcmp(&old.view, &graphics->view, sizeof old.view) != 0;
    if (new_view) {
        client_wish_view(stay->client, &graphics->view);
        start_filling(stay, clock_now());
    }
    if (new_view || old.options.msaa != graphics->options.msaa)
        stay->graphics_logged = false;
}

bool stay_in_haste(const Stay *stay, double now)
{
    return stay->filling && now - stay->last_unsynced < HASTE_AFTER_SYNC_SECONDS;
}

static void update_view(Stay *stay, double now)
{
    if (!client_synced(stay->client))
        start_filling(stay, now);
    RenderOptions options = stay->graphics.options;
    if (stay_in_haste(stay, now)) {
        options.merge_batches = HASTY_MERGE_BATCHES;
        options.merge_seconds = HASTY_MERGE_SECONDS;
    }
    const View *view = client_view(stay->client);
    renderer_configure(stay->renderer, &options);
    renderer_update(stay->renderer, view);

    if (!stay->graphics_logged && client_synced(stay->client)) {
        stay->graphics_logged = true;
        log_graphics(stay);
    }
    if (stay->filling && client_synced(stay->client) && renderer_settled(stay->renderer)) {
        stay->filling = false;
        stay->filled_once = true;
        stay->fill_seconds = clock_now() - stay->fill_started;
        log_info("the view is complete to %d m, in %.0f ms", view_reach(view),
                 stay->fill_seconds * 1000);
    }
}

// Somebody else has the same login name, or this world came from another machine.
static bool rejoin_under_other_name(Stay *stay, double now, Error *error)
{
    stay->may_rename = false;
    identity_add_suffix(&stay->identity);
    if (!connect_client(stay, now, error))
        return false;
    listen_to_client(stay);
    return true;
}

bool stay_lacks_password(const Stay *stay)
{
    return !*stay->password && client_state(stay->client) == CLIENT_ENDED &&
           client_close_reason(stay->client) == CLOSE_WRONG_PASSWORD;
}

bool stay_update(Stay *stay, double now, Error *error)
{
    if (stay->server && !private_server_update(stay->server, error))
        return false;
    Client *client = stay->client;
    double start = clock_thread_cpu();
    client_update(client, now);
    stay->receive_seconds = clock_thread_cpu() - start;
    if (client_state(client) == CLIENT_ENDED) {
        if (!stay->joined && stay->may_rename && client_close_reason(client) == CLOSE_NAME_TAKEN)
            return rejoin_under_other_name(stay, now, error);
        if (stay_lacks_password(stay))
            return error_set(error, "%s:%d needs a password%s", stay->host, stay->port,
                             launch_is_visit(stay->launch) ? "; put it in FARFIELD_PASSWORD" : "");
        bool gone = stay->joined && client_close_reason(client) == CLOSE_NO_ANSWER;
        return error_set(error, "%s%s", gone ? "the server went away; " : "",
                         client_trouble(client));
    }
    if (!stay->joined && client_state(client) == CLIENT_PLAYING) {
        stay->joined = true;
        log_info("joined %s:%d as %s (%s)", stay->host, stay->port, stay->identity.name,
                 role_names[client_role(client)]);
    }
    if (stay->joined)
        update_view(stay, now);
    return true;
}

double stay_time_of_day(const Stay *stay, double x, double now)
{
    return stay->launch->has_time ? stay->launch->time_of_day
                                  : client_time_of_day(stay->client, x, now);
}

int stay_minute_of_day(const Stay *stay, double x, double now)
{
    const int day = 24 * 60;
    return (int)lround(stay_time_of_day(stay, x, now) * day) % day;
}

Frame stay_frame(Stay *stay, Camera camera, double now)
{
    Frame frame = {
        .camera = camera,
        .time_of_day = stay_time_of_day(stay, camera.eye.x, now),
        .seconds = now,
    };
    Cell cell;
    int level;
    VoxelPos eye = voxel_of_point(camera.eye);
    bool known = replica_cell(client_replica(stay->client), eye, &cell, &level);
    frame.underwater =
        known && cell.material == MATERIAL_WATER && (level == 0 || eye.y < SEA_LEVEL);
    frame.figures = client_figures(stay->client, now, &frame.figure_count);
    return frame;
}
