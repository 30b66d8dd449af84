#include "client/session/game_session.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/text.h"

#include <math.h>
#include <string.h>

#define HASTY_MERGE_SECONDS 0.004
// A player who keeps moving never lets the renderer settle, so haste ends this long after the
// server has sent the view.
#define HASTE_AFTER_SYNC_SECONDS 4.0
#define LENS_MESSAGE_SECONDS 0.1
// A lens outlasts its use by this long, so that a second look costs nothing.
#define LENS_LINGER_SECONDS 2.0

enum {
    HASTY_MERGE_BATCHES = 1000,
};

static bool connect_client(GameSession *session, double now, Error *error)
{
    // A private server has a new port each time and can only be ours, so there is nothing to pin.
    char known_servers[PATH_MAX];
    if (!session->server && !(path_for_user(USER_DATA, "known_servers", known_servers, error) &&
                              path_make_parents(known_servers, error)))
        return false;
    bool patient = !session->server && !launch_is_spectator(session->launch);
    ClientDesc desc = {
        .host = session->host,
        .port = session->port,
        .name = session->identity.name,
        .password = session->password,
        .keys = session->identity.keys,
        .guest = session->guest,
        .known_servers_path = session->server ? NULL : known_servers,
        .view = session->graphics.view,
        .reconnect_attempts = patient ? session->launch->prefs.reconnect_attempts : 0,
        .threaded = true,
        .never_times_out = session->server != NULL,
    };
    Client *client = client_create(&desc, now, error);
    if (!client)
        return false;
    if (session->client)
        client_destroy(session->client);
    session->client = client;
    return true;
}

static bool find_server(GameSession *session, Destination destination, Error *error)
{
    if (destination.address) {
        session->port = LINK_DEFAULT_PORT;
        text_copy(session->password, sizeof session->password, destination.password);
        return parse_address(destination.address, session->host, &session->port, error);
    }
    session->server = private_server_start(session->launch, destination.world, error);
    if (!session->server)
        return false;
    text_copy(session->host, sizeof session->host, "127.0.0.1");
    session->port = private_server_port(session->server);
    text_copy(session->password, sizeof session->password,
              private_server_password(session->server));
    return true;
}

static bool choose_identity(GameSession *session, Destination destination, Error *error)
{
    // A server may admit only players that it knows, so a visitor who gives a name goes as that
    // one.
    const char *name = session->launch->prefs.name;
    session->guest = launch_is_spectator(session->launch) && !(destination.address && *name);
    session->may_rename = !*name || !destination.address;
    if (!session->guest)
        return identity_load(&session->identity, name, error);
    identity_make_guest(&session->identity);
    return true;
}

static void listen_to_client(GameSession *session)
{
    replica_listen(client_replica(session->client), renderer_listener(session->renderer));
}

GameSession *game_session_open(const Launch *launch, Destination destination,
                               const Graphics *graphics, Error *error)
{
    GameSession *session = NEW(GameSession);
    *session = (GameSession){.launch = launch, .graphics = *graphics, .filling = true};
    if (choose_identity(session, destination, error) && find_server(session, destination, error)) {
        session->fill_started = clock_now();
        if (connect_client(session, session->fill_started, error))
            session->renderer = renderer_create(&graphics->options, error);
    }
    if (!session->renderer) {
        game_session_close(session);
        return NULL;
    }
    listen_to_client(session);
    return session;
}

void game_session_close(GameSession *session)
{
    if (!session)
        return;
    if (session->client)
        client_destroy(session->client);
    if (session->renderer)
        renderer_destroy(session->renderer);
    private_server_stop(session->server);
    free(session);
}

// What the server and the driver granted, which may be less than the settings ask for.
static void log_graphics(const GameSession *session)
{
    const View *view = client_view(session->client);
    const Graphics *graphics = &session->graphics;
    const RenderOptions *options = renderer_options(session->renderer);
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

static void start_filling(GameSession *session, double now)
{
    if (!session->filling)
        session->fill_started = now;
    session->filling = true;
    session->last_unsynced = now;
}

void game_session_configure(GameSession *session, const Graphics *graphics)
{
    const Graphics old = session->graphics;
    session->graphics = *graphics;
    bool new_view = memcmp(&old.view, &graphics->view, sizeof old.view) != 0;
    if (new_view) {
        client_wish_view(session->client, &graphics->view);
        start_filling(session, clock_now());
    }
    if (new_view || old.options.msaa != graphics->options.msaa)
        session->graphics_logged = false;
}

bool game_session_in_haste(const GameSession *session, double now)
{
    return session->filling && now - session->last_unsynced < HASTE_AFTER_SYNC_SECONDS;
}

// A near chunk has no faces where its neighbour is solid, so cracks would open between one that has
// been built for the new slice and one that has not. All that has arrived is therefore shown at
// once.
static void keep_step_whole(GameSession *session)
{
    Client *client = session->client;
    Slice was = session->land_slice, slice = client_land_slice(client);
    if (!slice_equal(was, slice))
        session->stepping =
            was.turned == slice.turned && abs(slice.hidden - was.hidden) <= SHIFT_MAX_METRES;
    session->land_slice = slice;
    if (session->stepping)
        renderer_finish(session->renderer, client_view(client));
    if (client_synced(client) && slice_equal(slice, client_slice(client)))
        session->stepping = false;
}

static void receive(GameSession *session, double now)
{
    intake_begin(&session->intake, now);
    double start = clock_thread_cpu();
    if (session->stepping || game_session_in_haste(session, now))
        client_update(session->client, now);
    else
        client_update_within(session->client, now, intake_receive_seconds(&session->intake));
    session->receive_seconds = clock_thread_cpu() - start;
}

static void update_view(GameSession *session, double now)
{
    if (!client_synced(session->client))
        start_filling(session, now);
    RenderOptions options = session->graphics.options;
    options.merge_batches *= session->intake.frames;
    options.merge_seconds = intake_merge_seconds(&session->intake, session->receive_seconds);
    if (game_session_in_haste(session, now)) {
        options.merge_batches = MAX(options.merge_batches, HASTY_MERGE_BATCHES);
        options.merge_seconds = MAX(options.merge_seconds, HASTY_MERGE_SECONDS);
    }
    const View *view = client_view(session->client);
    renderer_configure(session->renderer, &options);
    keep_step_whole(session);
    renderer_update(session->renderer, view);

    if (!session->graphics_logged && client_synced(session->client)) {
        session->graphics_logged = true;
        log_graphics(session);
    }
    if (session->filling && client_synced(session->client) && renderer_settled(session->renderer)) {
        session->filling = false;
        session->filled_once = true;
        session->fill_seconds = clock_now() - session->fill_started;
        log_info("the view is complete to %d m, in %.0f ms", view_reach(view),
                 session->fill_seconds * 1000);
    }
}

// Somebody else has the same login name, or this world came from another machine.
static bool rejoin_under_other_name(GameSession *session, double now, Error *error)
{
    session->may_rename = false;
    identity_add_suffix(&session->identity);
    if (!connect_client(session, now, error))
        return false;
    listen_to_client(session);
    return true;
}

bool game_session_lacks_password(const GameSession *session)
{
    return !*session->password && client_state(session->client) == CLIENT_ENDED &&
           client_close_reason(session->client) == CLOSE_WRONG_PASSWORD;
}

bool game_session_update(GameSession *session, double now, Error *error)
{
    if (session->server && !private_server_update(session->server, error))
        return false;
    Client *client = session->client;
    receive(session, now);
    if (client_state(client) == CLIENT_ENDED) {
        if (!session->joined && session->may_rename &&
            client_close_reason(client) == CLOSE_NAME_TAKEN)
            return rejoin_under_other_name(session, now, error);
        if (game_session_lacks_password(session))
            return error_set(error, "%s:%d needs a password%s", session->host, session->port,
                             launch_is_spectator(session->launch) ? "; put it in FARFIELD_PASSWORD"
                                                                  : "");
        bool gone = session->joined && client_close_reason(client) == CLOSE_NO_ANSWER;
        return error_set(error, "%s%s", gone ? "the server went away; " : "",
                         client_trouble(client));
    }
    if (!session->joined && client_state(client) == CLIENT_PLAYING) {
        session->joined = true;
        log_info("joined %s:%d as %s (%s)", session->host, session->port, session->identity.name,
                 role_names[client_role(client)]);
    }
    if (session->joined)
        update_view(session, now);
    return true;
}

static Lens lens_of(const GameSession *session, Camera camera, uint32_t chunks)
{
    const Graphics *graphics = &session->graphics;
    int width = graphics->photo_width ? graphics->photo_width : graphics->options.width;
    int height = graphics->photo_width ? graphics->photo_height : graphics->options.height;
    return (Lens){(float)camera.yaw, (float)camera.pitch, (float)camera.fov,
                  (uint16_t)width,   (uint16_t)height,    chunks};
}

void game_session_focus(GameSession *session, Camera camera, double now)
{
    Lens lens = lens_of(session, camera, LENS_USUAL_CHUNKS);
    if (lens_adds_detail(&lens))
        session->lens_used_at = now;
    else if (now < session->lens_used_at + LENS_LINGER_SECONDS)
        return;
    if (lens_serves(&session->lens, &lens) || now < session->lens_sent_at + LENS_MESSAGE_SECONDS)
        return;
    session->lens = lens;
    session->lens_sent_at = now;
    client_set_lens(session->client, &lens);
}

void game_session_focus_once(GameSession *session, Camera camera)
{
    session->lens = lens_of(session, camera, LENS_MAX_CHUNKS);
    client_set_lens(session->client, &session->lens);
    client_sync(session->client);
    start_filling(session, clock_now());
}

double game_session_time_of_day(const GameSession *session, double x, double now)
{
    return session->launch->has_time ? session->launch->time_of_day
                                     : client_time_of_day(session->client, x, now);
}

int game_session_minute_of_day(const GameSession *session, double x, double now)
{
    const int day = 24 * 60;
    return (int)lround(game_session_time_of_day(session, x, now) * day) % day;
}

Frame game_session_frame(GameSession *session, Camera camera, double now)
{
    Frame frame = {
        .camera = camera,
        .time_of_day = game_session_time_of_day(session, camera.eye.x, now),
        .seconds = now,
        .lights = client_far_lights(session->client),
    };
    Cell cell;
    int level;
    VoxelPos eye = voxel_of_point(camera.eye);
    bool known = replica_cell(client_replica(session->client), eye, &cell, &level);
    frame.underwater =
        known && cell.material == MATERIAL_WATER && (level == 0 || eye.y < SEA_LEVEL);
    frame.figures = client_figures(session->client, now, &frame.figure_count);
    return frame;
}
