#include "client/game/axis_keys.h"

#include "common/log.h"

#include <ctype.h>

#define STEP_SECONDS 0.2 // while a key is held: about a walking pace
#define FOLD_SECONDS 0.45
#define UNFOLD_SECONDS 0.6
#define LONGEST_FOLD_SECONDS 4.0  // on a slow link the rest of the land arrives in sight
#define LONGEST_FRAME_SECONDS 0.1 // so that even a slow renderer shows a few stages

bool axis_is_offered(const App *app)
{
    return client_axis(app->session->client).shift_rate > 0;
}

static void start_turn(App *app)
{
    AxisState *axis = &app->play.axis;
    if (axis->phase != TURN_NONE || axis->turn)
        return;
    axis->turning_to_w = !client_slice(app->session->client).turned;
    axis->turn = client_turn(app->session->client);
    axis->phase = TURN_FOLDING;
    axis->turn_started = app->now;
}

void axis_keys_press(App *app, Action action)
{
    AxisState *axis = &app->play.axis;
    if (!axis_is_offered(app)) {
        app_toast(app, "This server has no fourth axis");
    } else if (action == ACTION_TURN) {
        start_turn(app);
    } else if (action != ACTION_PEEK) {
        axis->queued = action == ACTION_STEP_PLUS ? 1 : -1;
        axis->next_repeat = INFINITY; // until this step has been sent
    }
}

// One at a time, so that letting go of the key stops the player at once on any link.
static void step_if_due(App *app)
{
    Client *client = app->session->client;
    AxisState *axis = &app->play.axis;
    int held = app->held[ACTION_STEP_PLUS] - app->held[ACTION_STEP_MINUS];
    int direction = axis->queued ? axis->queued : app->now >= axis->next_repeat ? held : 0;
    if (!direction || axis->step || axis->phase == TURN_FOLDING || app->now < axis->next_step ||
        !axis_is_offered(app))
        return;
    axis->next_repeat = app->now + (axis->queued ? FIRST_REPEAT_SECONDS : STEP_SECONDS);
    axis->next_step = app->now + 1 / client_axis(client).shift_rate;
    axis->queued = 0;
    axis->step = client_shift(client, direction);
}

static void animate_turn(App *app, double seconds)
{
    AxisState *axis = &app->play.axis;
    if (axis->phase == TURN_FOLDING) {
        axis->folded = MIN(axis->folded + seconds / FOLD_SECONDS, 1);
        bool arrived = !axis->turn && !app->session->filling;
        if (axis->folded == 1 && (arrived || app->now > axis->turn_started + LONGEST_FOLD_SECONDS))
            axis->phase = TURN_UNFOLDING;
    } else if (axis->phase == TURN_UNFOLDING) {
        axis->folded = MAX(axis->folded - seconds / UNFOLD_SECONDS, 0);
        if (axis->folded == 0)
            axis->phase = TURN_NONE;
    }
}

void axis_keys_update(App *app, double elapsed)
{
    step_if_due(app);
    animate_turn(app, MIN(elapsed, LONGEST_FRAME_SECONDS));
    client_set_peeking(app->session->client, app->held[ACTION_PEEK] && axis_is_offered(app));
}

bool axis_keys_take_result(App *app, const ClientEvent *event)
{
    AxisState *axis = &app->play.axis;
    if (event->type != CLIENT_EVENT_RESULT ||
        (event->request != axis->step && event->request != axis->turn))
        return false;
    if (event->request == axis->step) {
        axis->step = 0;
        controller_lifted(&app->play.controller, client_body(app->session->client),
                          app->play.camera.eye);
    } else {
        axis->turn = 0;
        if (!event->ok && axis->phase == TURN_FOLDING)
            axis->phase = TURN_UNFOLDING;
    }
    if (!event->ok && *event->text) {
        app_toast(app, "%c%s", toupper((unsigned char)*event->text), event->text + 1);
        log_debug("%s", event->text);
    }
    return true;
}

bool axis_keeps_picture(const App *app)
{
    const Picture *picture = &app->play.picture;
    const RenderOptions *options = renderer_options(app->session->renderer);
    return app->play.axis.phase == TURN_FOLDING && !app->wants_screenshot &&
           picture->width == options->width && picture->height == options->height;
}

static bool prepare_effects(AxisState *axis)
{
    Error error;
    if (!axis->effects && !axis->effects_failed) {
        axis->effects = axis_effects_create(&error);
        axis->effects_failed = !axis->effects;
        if (axis->effects_failed)
            log_error("cannot draw turns and peeks: %s", error.message);
    }
    return axis->effects != NULL;
}

void axis_present(App *app)
{
    AxisState *axis = &app->play.axis;
    Renderer *renderer = app->session->renderer;
    const Client *client = app->session->client;
    if (!axis_keeps_picture(app))
        axis->camera = app->play.camera;
    if (axis->phase != TURN_NONE && prepare_effects(axis)) {
        axis_effects_fold(axis->effects, renderer, axis->camera,
                          (1 + cos(M_PI * axis->folded)) / 2);
        return;
    }
    renderer_present(renderer, 0);
    if (client_peek(client) && prepare_effects(axis))
        axis_effects_peek(axis->effects, renderer, axis->camera, client_peek(client),
                          client_slice(client));
}
