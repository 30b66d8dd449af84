#include "client/measure/spectator.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/point.h"

#define PROGRESS_SECONDS 2.0
#define STALL_SECONDS 120.0 // without any progress
#define CLOSE_ENOUGH 0.01   // metres

bool spectator_update(Spectator *spectator, double now, Error *error)
{
    return window_carry_on(error) && game_session_update(spectator->session, now, error);
}

static bool nap_and_update(Spectator *spectator, Error *error)
{
    clock_sleep(SESSION_NAP_SECONDS);
    return spectator_update(spectator, clock_now(), error);
}

static bool await_result(Spectator *spectator, uint32_t request, Error *error)
{
    Client *client = spectator->session->client;
    client_flush(client);
    while (nap_and_update(spectator, error))
        for (ClientEvent event; client_next_event(client, &event);)
            if (event.type == CLIENT_EVENT_RESULT && event.request == request)
                return event.ok || error_set(error, "%s", event.text);
    return false;
}

static bool go_to_launch(Spectator *spectator, const Launch *launch, Error *error)
{
    Client *client = spectator->session->client;
    if (launch->has_geo)
        return await_result(spectator, client_go_to_geo(client, launch->geo), error) ||
               error_wrap(error, "cannot go to --pos");
    if (launch->has_position)
        return await_result(spectator,
                            client_travel(client, launch->slice, feet_under(launch->eye)), error) ||
               error_wrap(error, "cannot go to --pos");
    return !launch->slice.turned || client_slice(client).turned ||
           await_result(spectator, client_turn(client), error) ||
           error_wrap(error, "cannot start --turned");
}

void spectator_follow_camera(Spectator *spectator)
{
    Client *client = spectator->session->client;
    Point from = client_body(client)->position;
    Point to = feet_under(spectator->camera.eye);
    double rate = point_distance(from, to) < CLOSE_ENOUGH ? 0 : MOVE_RATE;
    Point velocity = point_scale(point_subtract(to, from), rate);
    client_step(client, &(MoveInput){(float)velocity.x, (float)velocity.y, (float)velocity.z,
                                     (float)spectator->camera.yaw, (float)spectator->camera.pitch,
                                     MOVE_GHOST});
    game_session_focus(spectator->session, spectator->camera, clock_now());
}

static bool await_view(Spectator *spectator, Error *error)
{
    GameSession *session = spectator->session;
    double reported = clock_now();
    double advanced = reported;
    double best = 0;
    do {
        if (!nap_and_update(spectator, error))
            return false;
        double now = clock_now();
        double progress = client_progress(session->client);
        if (progress != best)
            advanced = now;
        best = progress;
        if (now - advanced > STALL_SECONDS)
            return error_set(error, "the view has been stuck at %.0f%% for %.0f s", progress * 100,
                             STALL_SECONDS);
        if (now - reported > PROGRESS_SECONDS) {
            log_info("filling the view: %.0f%%", progress * 100);
            reported = now;
        }
    } while (session->filling);
    return true;
}

static bool await_globe(Spectator *spectator, const Launch *launch, Error *error)
{
    if (!globe_view_open(&spectator->globe, spectator->session, error))
        return false;
    if (launch->bench)
        spectator->globe.orbit.distance = ORBIT_FARTHEST;
    for (double deadline = clock_now() + STALL_SECONDS; clock_now() < deadline;) {
        globe_view_update(&spectator->globe, spectator->session, clock_now());
        if (globe_view_complete(&spectator->globe))
            return true;
        if (!nap_and_update(spectator, error))
            return false;
    }
    return error_set(error, "the server did not send the globe within %.0f s", STALL_SECONDS);
}

static void warn_of_speed(const Client *client, const CameraPath *path)
{
    double speed = camera_path_top_speed(path);
    if (speed > client_top_speed(client))
        log_warning("the path goes at %.0f m/s and the server allows you %.0f, so the detail will "
                    "lag behind the camera%s",
                    speed, client_top_speed(client),
                    client_role(client) == ROLE_OPERATOR ? "" : "; an operator may go faster");
}

static bool arrive(Spectator *spectator, const Launch *launch, Error *error)
{
    while (!spectator->session->joined)
        if (!nap_and_update(spectator, error))
            return false;
    log_info("drawing with %s", spectator->window->driver);
    warn_of_speed(spectator->session->client, &launch->bench_path);

    const Body *body = client_body(spectator->session->client);
    spectator->on_arrival = *body;
    spectator->slice_on_arrival = client_slice(spectator->session->client);
    if (!go_to_launch(spectator, launch, error))
        return false;
    spectator->camera = (Camera){
        .eye = launch->has_position ? launch->eye : body_eye(body),
        .yaw = launch->has_look ? launch->yaw : body->yaw,
        .pitch = launch->has_look ? launch->pitch : body->pitch,
        .fov = launch->prefs.fov,
    };
    if (!launch->globe)
        game_session_focus_once(spectator->session, spectator->camera);
    return await_view(spectator, error) &&
           (!launch->globe || await_globe(spectator, launch, error));
}

static Graphics choose_graphics(const Launch *launch, bool software)
{
    // A photo takes no longer for finer land, so it has a GPU's.
    Graphics graphics = prefs_graphics(&launch->prefs, software && !launch->photo);
    graphics.options.debug_view = launch->debug_view;
    if (launch->photo) {
        photo_adjust_options(&graphics.options);
        graphics.photo_width = graphics.options.width;
        graphics.photo_height = graphics.options.height;
        graphics.options.width = graphics.options.height = 1; // its own picture is never drawn
    }
    return graphics;
}

bool spectator_begin(Spectator *spectator, const Launch *launch, WindowKind kind, Error *error)
{
    *spectator = (Spectator){.window = window_create(kind, &launch->prefs, error)};
    if (!spectator->window)
        return false;
    Graphics graphics = choose_graphics(launch, spectator->window->software);
    Destination destination = {.address = launch->address, .password = launch->prefs.password};
    spectator->session = game_session_open(launch, destination, &graphics, error);
    if (!spectator->session)
        return false;
    const RenderOptions *granted = renderer_options(spectator->session->renderer);
    if (granted->width != graphics.options.width || granted->height != graphics.options.height)
        return error_set(error, "the graphics driver cannot draw a picture of %s",
                         launch->prefs.size);
    return arrive(spectator, launch, error);
}

static void go_back(Spectator *spectator)
{
    Client *client = spectator->session->client;
    const Body *was = &spectator->on_arrival;
    Error error;
    if (client_body(client)->mode != was->mode)
        client_step(client, &(MoveInput){.yaw = was->yaw, .pitch = was->pitch, .mode = was->mode});
    Slice slice = spectator->slice_on_arrival;
    bool moved = !slice_equal(client_slice(client), slice) ||
                 point_distance(client_body(client)->position, was->position) > CLOSE_ENOUGH;
    if (moved && !await_result(spectator, client_travel(client, slice, was->position), &error))
        log_warning("%s stays where the camera went", spectator->session->identity.name);
}

void spectator_end(Spectator *spectator)
{
    GameSession *session = spectator->session;
    if (session && !session->guest && client_state(session->client) == CLIENT_PLAYING)
        go_back(spectator);
    globe_view_close(&spectator->globe);
    game_session_close(session);
    window_destroy(spectator->window);
}
