#include "client/game/play.h"

#include "client/game/axis_keys.h"
#include "client/game/building.h"
#include "client/game/photo_mode.h"
#include "client/game/tool_overlays.h"
#include "client/session/screenshot.h"
#include "common/log.h"

#include <math.h>

#define MOUSE_DEGREES 0.12 // for each count of the mouse
#define TURN_DEGREES_PER_SECOND 100.0
#define ZOOM_EASE_SECONDS 0.06
#define LONGEST_AIM 32.0 // metres: an operator's reach has no end, but a crosshair's use has
#define REPEAT_SECONDS 0.2
#define RADIANS_PER_DEGREE (M_PI / 180)

void play_toggle_globe(App *app)
{
    Error error;
    app->play.hand = (Drag){0};
    if (app->screen == SCREEN_GLOBE)
        app_show(app, SCREEN_PLAY);
    else if (globe_view_open(&app->play.globe, app->session, &error))
        app_show(app, SCREEN_GLOBE);
    else
        chat_add(&app->chat, CHAT_TROUBLE, app->now, "%s", error.message);
}

static void start(App *app)
{
    Client *client = app->session->client;
    const Launch *launch = app->launch;
    Play *play = &app->play;
    *play = (Play){.started = true, .start_time = app->now, .magnification = 1};
    play->controller = controller_for(client_body(client));
    app_grab_input(app);
    log_info("drawing with %s", app->window->driver);
    if (!app->first_session)
        return;
    if (launch->globe)
        play_toggle_globe(app);
    if (launch->has_look) {
        play->controller.yaw = launch->yaw;
        play->controller.pitch = launch->pitch;
    }
    if (launch->has_geo) {
        client_go_to_geo(client, launch->geo);
        if (!isnan(launch->geo.height))
            play->controller.mode = MOVE_FLY;
    } else if (launch->has_position) {
        client_travel(client, launch->slice, feet_under(launch->eye));
        play->globe.orbit = orbit_over(globe_place(launch->slice, launch->eye));
        play->controller.mode = MOVE_FLY;
    } else if (launch->slice.turned && !client_slice(client).turned) {
        client_turn(client);
    }
}

// A command's answer may have many lines, which scroll one by one.
static void tell(App *app, ChatKind kind, const char *text)
{
    while (*text) {
        int length = (int)strcspn(text, "\n");
        chat_add(&app->chat, kind, app->now, "%.*s", length, text);
        log_write(kind == CHAT_TROUBLE ? LOG_WARNING : LOG_INFO, "%.*s", length, text);
        text += length + (text[length] == '\n');
    }
}

static void take_events(App *app)
{
    for (ClientEvent event; client_next_event(app->session->client, &event);) {
        if (axis_keys_take_result(app, &event) || building_take_result(app, &event))
            continue;
        if (event.type == CLIENT_EVENT_CHAT) {
            chat_add_said(&app->chat, event.name, event.text, app->now);
            log_info("<%s> %s", event.name, event.text);
        } else if (event.type == CLIENT_EVENT_RESULT && !event.ok) {
            tell(app, CHAT_TROUBLE, event.text);
        } else if (event.type == CLIENT_EVENT_NOTICE &&
                   chat_add_presence(&app->chat, event.text, app->now)) {
            log_info("%s", event.text);
        } else if (event.type == CLIENT_EVENT_NOTICE || event.request == app->play.last_said) {
            tell(app, CHAT_NOTICE, event.text);
        }
    }
}

static int axis(const App *app, Action more, Action less)
{
    return (app->held[more] || app->tapped[more]) - (app->held[less] || app->tapped[less]);
}

static void turn(App *app, double right, double up)
{
    controller_turn(&app->play.controller, right / app->play.magnification,
                    up / app->play.magnification);
}

void play_look(App *app, int right, int down)
{
    double degrees = MOUSE_DEGREES * app->prefs->mouse_speed;
    turn(app, right * degrees, (app->prefs->invert_mouse ? down : -down) * degrees);
}

static void move(App *app, double elapsed)
{
    Client *client = app->session->client;
    Controller *controller = &app->play.controller;
    double degrees = TURN_DEGREES_PER_SECOND * elapsed;
    turn(app, (app->held[ACTION_LOOK_RIGHT] - app->held[ACTION_LOOK_LEFT]) * degrees,
         (app->held[ACTION_LOOK_UP] - app->held[ACTION_LOOK_DOWN]) * degrees);

    for (int steps = controller_advance(controller, elapsed); steps > 0; steps--) {
        Controls controls = {
            .forward = axis(app, ACTION_FORWARD, ACTION_BACK),
            .right = axis(app, ACTION_RIGHT, ACTION_LEFT),
            .up = axis(app, ACTION_UP, ACTION_DOWN),
            .run = app->held[ACTION_RUN],
        };
        if (app->play.axis.phase == TURN_FOLDING) // they cannot see where they would go
            controls = (Controls){0};
        memset(app->tapped, 0, sizeof app->tapped);
        MoveInput input = controller_input(controller, controls, client_top_speed(client));
        Body before = *client_body(client);
        if (client_state(client) == CLIENT_PLAYING)
            client_step(client, &input);
        controller_stepped(controller, &before, client_body(client));
    }
}

static double zoomed_fov(const App *app, double magnification)
{
    double slope = tan(app->prefs->fov / 2 * RADIANS_PER_DEGREE) / magnification;
    return 2 * atan(slope) / RADIANS_PER_DEGREE;
}

void play_change_zoom(App *app, int notches)
{
    static const double powers[] = {2, 3, 5, 7, 10, 14, 20, 28, 40};
    double *zoom = &app->prefs->zoom;
    for (size_t i = 0; i < COUNT_OF(powers); i++) {
        double higher = powers[i], lower = powers[COUNT_OF(powers) - 1 - i];
        if (notches > 0 && higher > *zoom) {
            *zoom = higher;
            notches--;
        } else if (notches < 0 && lower < *zoom) {
            *zoom = lower;
            notches++;
        }
    }
}

// Brings the camera and the target up to date with the controller.
static void aim(App *app)
{
    Client *client = app->session->client;
    Play *play = &app->play;
    play->camera =
        (Camera){controller_eye(&play->controller, client_body(client)), play->controller.yaw,
                 play->controller.pitch, zoomed_fov(app, play->magnification)};
    if (app->screen == SCREEN_PHOTO)
        play->camera.fov = play->photo.fov;
    // The server measures reach to a voxel's middle, which may be most of a metre past its face.
    double range = MIN(client_edit_reach(client) - 1, LONGEST_AIM);
    play->has_target = land_raycast(replica_land(client_replica(client)), play->camera.eye,
                                    point_from_angles(play->controller.yaw, play->controller.pitch),
                                    range, &play->target);
}

static void use_target(App *app, Action action)
{
    Client *client = app->session->client;
    aim(app); // the mouse may have moved since the last frame
    if (!app->play.has_target || app->play.axis.phase == TURN_FOLDING)
        return;
    VoxelPos voxel = app->play.target.voxel;
    VoxelPos beside = voxel_neighbour(voxel, app->play.target.face);
    Material material = app->hotbar.slots[app->hotbar.chosen];
    bool in_the_way = material_is_solid(material) &&
                      box_contains(body_box(client_body(client)->position), beside);
    Cell cell;
    int level;
    if (action == ACTION_DIG) {
        client_edit(client, (VoxelBox){voxel, voxel}, MATERIAL_AIR);
    } else if (action == ACTION_PLACE && !in_the_way && voxel_in_world(beside)) {
        client_edit(client, (VoxelBox){beside, beside}, material);
    } else if (action == ACTION_PICK &&
               replica_cell(client_replica(client), voxel, &cell, &level)) {
        hotbar_pick(&app->hotbar, cell.material);
        app_hotbar_changed(app);
    }
}

void play_update(App *app, double elapsed)
{
    Play *play = &app->play;
    if (!play->started)
        start(app);
    take_events(app);
    axis_keys_update(app, elapsed);
    move(app, elapsed);

    double wanted = app->held[ACTION_ZOOM] ? app->prefs->zoom : 1;
    play->magnification =
        wanted + (play->magnification - wanted) * exp(-elapsed / ZOOM_EASE_SECONDS);
    if ((app->held[ACTION_DIG] || app->held[ACTION_PLACE]) && !building_has_tool(app) &&
        app->now >= play->next_repeat) {
        use_target(app, app->held[ACTION_DIG] ? ACTION_DIG : ACTION_PLACE);
        play->next_repeat = app->now + REPEAT_SECONDS;
    }
    aim(app);
    building_update(app);
    // The land is asked for at once, while the picture still eases towards it.
    Camera zoomed = play->camera;
    if (app->screen != SCREEN_PHOTO)
        zoomed.fov = zoomed_fov(app, wanted);
    if (!play->photo.saving) // a photo has asked for more
        game_session_focus(app->session, zoomed, app->now);
    photo_mode_update(app);
    client_flush(app->session->client);
}

static void change_flight(App *app, MoveMode mode, int gear_steps)
{
    Controller *controller = &app->play.controller;
    controller->mode = mode;
    controller_shift_gear(controller, gear_steps);
    double speed =
        controller_flying_speed(controller, false, client_top_speed(app->session->client));
    if (mode == MOVE_WALK && gear_steps == 0)
        app_toast(app, "Walking");
    else
        app_toast(app, "%s %.0f m/s",
                  mode == MOVE_WALK  ? "Flying speed:"
                  : mode == MOVE_FLY ? "Flying at"
                                     : "Flying through land at",
                  speed);
}

static void switch_hand_lamp(App *app)
{
    bool on = !client_hand_lamp(app->session->client);
    client_switch_hand_lamp(app->session->client, on);
    app_toast(app, "Hand lamp %s", on ? "on" : "off");
}

void play_act(App *app, Action action)
{
    MoveMode mode = app->play.controller.mode;
    if (building_act(app, action))
        return;
    switch (action) {
    case ACTION_DIG:
    case ACTION_PLACE:
    case ACTION_PICK:
        use_target(app, action);
        app->play.next_repeat = app->now + FIRST_REPEAT_SECONDS;
        break;
    case ACTION_FLY:
        change_flight(app, mode == MOVE_WALK ? MOVE_FLY : MOVE_WALK, 0);
        break;
    case ACTION_GHOST:
        change_flight(app, mode == MOVE_GHOST ? MOVE_FLY : MOVE_GHOST, 0);
        break;
    case ACTION_HAND_LAMP:
        switch_hand_lamp(app);
        break;
    case ACTION_STEP_MINUS:
    case ACTION_STEP_PLUS:
    case ACTION_TURN:
    case ACTION_PEEK:
        axis_keys_press(app, action);
        break;
    case ACTION_FASTER:
    case ACTION_SLOWER:
        change_flight(app, mode, action == ACTION_FASTER ? 1 : -1);
        break;
    default:
        break;
    }
}

static void save_screenshot(App *app)
{
    char path[PATH_MAX];
    Error error;
    const GlobeView *globe = app->screen == SCREEN_GLOBE ? &app->play.globe : NULL;
    if (screenshot_choose_path(path, &error) &&
        screenshot_save(app->session, globe, path, &error)) {
        chat_add(&app->chat, CHAT_NOTICE, app->now, "Saved %s", path);
        screenshot_log(app->session, app->play.camera, path);
    } else {
        tell(app, CHAT_TROUBLE, error.message);
    }
}

static void show_aim(App *app, Frame *frame)
{
    if (app->play.has_target && !building_has_tool(app))
        frame->target = &app->play.target.voxel;
    tool_overlays_add(app, frame);
}

static void draw_world(App *app)
{
    Play *play = &app->play;
    Frame frame = game_session_frame(app->session, play->camera, app->now);
    if (app->screen == SCREEN_PHOTO)
        frame = photo_mode_frame(&play->photo, frame);
    else if (!app->hide_hud && !app->wants_screenshot)
        show_aim(app, &frame);
    frame.hand_lamp = client_hand_lamp(app->session->client) && !app->wants_screenshot;
    renderer_draw(app->session->renderer, &frame);
    const RenderOptions *options = renderer_options(app->session->renderer);
    play->picture = (Picture){*app->prefs, options->width, options->height,
                              !app->session->filling && renderer_settled(app->session->renderer)};
    axis_present(app);
}

static void draw_globe(App *app)
{
    globe_view_update(&app->play.globe, app->session, app->now);
    globe_view_draw(&app->play.globe);
    target_present(globe_view_target(&app->play.globe), 0);
}

void play_draw(App *app)
{
    if (app->screen == SCREEN_GLOBE)
        draw_globe(app);
    else if (axis_keeps_picture(app))
        axis_present(app);
    else if (!photo_mode_draw(app))
        draw_world(app);
    if (app->wants_screenshot)
        save_screenshot(app);
    app->wants_screenshot = false;
}
