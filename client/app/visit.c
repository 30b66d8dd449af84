#include "client/app/visit.h"

#include "client/app/screenshot.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/point.h"

#define PROGRESS_SECONDS 2.0
#define STALL_SECONDS 120.0 // without any progress
#define CLOSE_ENOUGH 0.01   // metres

bool visit_update(Visit *visit, double now, Error *error)
{
    return window_carry_on(error) && stay_update(visit->stay, now, error);
}

static bool nap_and_update(Visit *visit, Error *error)
{
    clock_sleep(STAY_NAP_SECONDS);
    return visit_update(visit, clock_now(), error);
}

static bool teleport(Visit *visit, Point feet, Error *error)
{
    Client *client = visit->stay->client;
    uint32_t request = client_teleport(client, feet);
    client_flush(client);
    while (nap_and_update(visit, error))
        for (ClientEvent event; client_next_event(client, &event);)
            if (event.type == CLIENT_EVENT_RESULT && event.request == request)
                return event.ok || error_set(error, "cannot go to --pos: %s", event.text);
    return false;
}

void visit_follow_camera(Visit *visit)
{
    Client *client = visit->stay->client;
    Point from = client_body(client)->position;
    Point to = feet_under(visit->camera.eye);
    double rate = point_distance(from, to) < CLOSE_ENOUGH ? 0 : MOVE_RATE;
    Point velocity = point_scale(point_subtract(to, from), rate);
    client_step(client,
                &(MoveInput){(float)velocity.x, (float)velocity.y, (float)velocity.z,
                             (float)visit->camera.yaw, (float)visit->camera.pitch, MOVE_GHOST});
}

static bool await_view(Visit *visit, Error *error)
{
    Stay *stay = visit->stay;
    double reported = clock_now();
    double advanced = reported;
    double best = 0;
    do {
        if (!nap_and_update(visit, error))
            return false;
        double now = clock_now();
        double progress = client_progress(stay->client);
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
    } while (stay->filling);
    return true;
}

static bool await_globe(Visit *visit, const Launch *launch, Error *error)
{
    if (!globe_view_open(&visit->globe, visit->stay, error))
        return false;
    if (launch->bench)
        visit->globe.orbit.distance = ORBIT_FARTHEST;
    for (double deadline = clock_now() + STALL_SECONDS; clock_now() < deadline;) {
        globe_view_update(&visit->globe, visit->stay, clock_now());
        if (globe_view_complete(&visit->globe))
            return true;
        if (!nap_and_update(visit, error))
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

static bool arrive(Visit *visit, const Launch *launch, Error *error)
{
    while (!visit->stay->joined)
        if (!nap_and_update(visit, error))
            return false;
    log_info("drawing with %s", visit->window->driver);
    warn_of_speed(visit->stay->client, &launch->bench_path);

    const Body *body = client_body(visit->stay->client);
    visit->on_arrival = *body;
    visit->camera = (Camera){
        .eye = launch->has_position ? launch->eye : body_eye(body),
        .yaw = launch->has_look ? launch->yaw : body->yaw,
        .pitch = launch->has_look ? launch->pitch : body->pitch,
        .fov = launch->prefs.fov,
    };
    if (launch->has_position && !teleport(visit, feet_under(visit->camera.eye), error))
        return false;
    return await_view(visit, error) && (!launch->globe || await_globe(visit, launch, error));
}

bool visit_begin(Visit *visit, const Launch *launch, WindowKind kind, Error *error)
{
    *visit = (Visit){.window = window_create(kind, &launch->prefs, error)};
    if (!visit->window)
        return false;
    Graphics graphics = prefs_graphics(&launch->prefs, visit->window->software);
    graphics.options.debug_view = launch->debug_view;
    Destination destination = {launch->address, launch->prefs.password};
    visit->stay = stay_open(launch, destination, &graphics, error);
    if (!visit->stay)
        return false;
    const RenderOptions *granted = renderer_options(visit->stay->renderer);
    if (granted->width != graphics.options.width || granted->height != graphics.options.height)
        return error_set(error, "the graphics driver cannot draw a picture of %s",
                         launch->prefs.size);
    return arrive(visit, launch, error);
}

static void go_back(Visit *visit)
{
    Client *client = visit->stay->client;
    const Body *was = &visit->on_arrival;
    Error error;
    if (client_body(client)->mode != was->mode)
        client_step(client, &(MoveInput){.yaw = was->yaw, .pitch = was->pitch, .mode = was->mode});
    if (point_distance(client_body(client)->position, was->position) > CLOSE_ENOUGH &&
        !teleport(visit, was->position, &error))
        log_warning("%s stays where the camera went", visit->stay->identity.name);
}

void visit_end(Visit *visit)
{
    Stay *stay = visit->stay;
    if (stay && !stay->guest && client_state(stay->client) == CLIENT_PLAYING)
        go_back(visit);
    globe_view_close(&visit->globe);
    stay_close(stay);
    window_destroy(visit->window);
}

static bool photograph(Visit *visit, const char *path, Error *error)
{
    if (visit->globe.globe) {
        globe_view_draw(&visit->globe);
        return screenshot_save(visit->stay, &visit->globe, path, error);
    }
    Frame frame = stay_frame(visit->stay, visit->camera, clock_now());
    frame.seconds = 0; // the same waves and clouds every time
    renderer_finish(visit->stay->renderer, client_view(visit->stay->client));
    renderer_draw(visit->stay->renderer, &frame);
    return screenshot_save(visit->stay, NULL, path, error);
}

bool visit_screenshot(const Launch *launch, Error *error)
{
    Visit visit;
    bool done = visit_begin(&visit, launch, WINDOW_UNSEEN, error) &&
                photograph(&visit, launch->screenshot, error);
    if (done)
        screenshot_log(visit.stay, visit.camera, launch->screenshot);
    visit_end(&visit);
    return done;
}
