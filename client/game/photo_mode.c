#include "client/game/photo_mode.h"

#include "client/session/screenshot.h"
#include "common/log.h"

#include <math.h>

#define STILL_SECONDS 0.2 // before the preview begins
#define STILL_METRES 0.002
// Of tracing in each frame. Without a GPU the controls give way a little.
#define GPU_WORK_SECONDS 0.012
#define SOFTWARE_WORK_SECONDS 0.2

enum {
    GPU_PREVIEW_LINES = 1440, // at most
    SOFTWARE_PREVIEW_LINES = 360,
};

void photo_mode_toggle(App *app)
{
    if (app->screen == SCREEN_PHOTO) {
        app_show(app, SCREEN_PLAY);
        return;
    }
    Play *play = &app->play;
    photo_mode_free(&play->photo);
    play->photo = (PhotoMode){
        .hour = 24 * game_session_time_of_day(app->session, play->camera.eye.x, app->now),
        .fov = play->camera.fov,
        .seconds = app->now,
    };
    app_show(app, SCREEN_PHOTO);
}

// With the window's shape.
static void size_of_lines(const App *app, int lines, int *width, int *height)
{
    window_size(app->window, width, height);
    *width = (int)CLAMP(lround((double)*width * lines / *height), 1, IMAGE_MAX_SIDE);
    *height = lines;
}

void photo_mode_size(const App *app, int *width, int *height)
{
    window_size(app->window, width, height);
    if (app->prefs->photo_height != SETTING_AUTO)
        size_of_lines(app, app->prefs->photo_height, width, height);
}

static PhotoDesc describe(App *app)
{
    const PhotoMode *mode = &app->play.photo;
    PhotoDesc desc = prefs_photo(app->prefs, app->window->software);
    desc.frame =
        photo_mode_frame(mode, game_session_frame(app->session, app->play.camera, app->now));
    photo_mode_size(app, &desc.width, &desc.height);
    if (mode->has_focus_point) {
        desc.focus = 0;
        desc.focus_right = mode->focus_right;
        desc.focus_up = mode->focus_up;
    }
    return desc;
}

static PhotoDesc describe_preview(App *app)
{
    PhotoDesc desc = describe(app);
    int lines = app->window->software ? SOFTWARE_PREVIEW_LINES : GPU_PREVIEW_LINES;
    window_size(app->window, &desc.width, &desc.height);
    size_of_lines(app, MIN(desc.height, lines), &desc.width, &desc.height);
    desc.tile_pixels = IMAGE_MAX_SIDE;
    return desc;
}

// Exposure and denoising need no new samples.
static bool has_same_samples(const PhotoDesc *a, const PhotoDesc *b)
{
    const Camera *first = &a->frame.camera, *second = &b->frame.camera;
    return point_distance(first->eye, second->eye) < STILL_METRES && first->yaw == second->yaw &&
           first->pitch == second->pitch && first->fov == second->fov &&
           a->frame.time_of_day == b->frame.time_of_day && a->width == b->width &&
           a->height == b->height && a->samples == b->samples && a->aperture == b->aperture &&
           a->focus == b->focus && a->focus_right == b->focus_right && a->focus_up == b->focus_up;
}

static double work_seconds(const App *app)
{
    return app->window->software ? SOFTWARE_WORK_SECONDS : GPU_WORK_SECONDS;
}

static void give_up(App *app, const Error *error)
{
    log_warning("%s", error->message);
    chat_add(&app->chat, CHAT_TROUBLE, app->now, "%s", error->message);
    app_show(app, SCREEN_PLAY);
}

static void refine_preview(App *app)
{
    PhotoMode *mode = &app->play.photo;
    PhotoDesc desc = describe_preview(app);
    if (!has_same_samples(&desc, &mode->previewed) || app->session->filling ||
        !renderer_settled(app->session->renderer)) {
        mode->previewed = desc;
        mode->changed_at = app->now;
        mode->refining = false;
    }
    if (app->now < mode->changed_at + STILL_SECONDS)
        return;
    if (!mode->preview)
        mode->preview = photo_create(app->session->renderer);
    Error error;
    if (!mode->refining && !photo_start(mode->preview, &desc, &error)) {
        give_up(app, &error);
        return;
    }
    mode->refining = true;
    photo_regrade(mode->preview, desc.exposure, desc.denoise);
    photo_advance(mode->preview, work_seconds(app));
}

void photo_mode_save(App *app)
{
    PhotoMode *mode = &app->play.photo;
    if (mode->saving)
        return;
    mode->saving = true;
    mode->saved = describe(app);
    app_grab_input(app);
    Graphics graphics = app_graphics(app);
    game_session_configure(app->session, &graphics);
    game_session_focus_once(app->session, mode->saved.frame.camera);
}

void photo_mode_cancel(App *app)
{
    PhotoMode *mode = &app->play.photo;
    photo_destroy(mode->print);
    mode->print = NULL;
    mode->saving = false;
}

static bool write_print(App *app, Error *error)
{
    PhotoMode *mode = &app->play.photo;
    char path[PATH_MAX];
    if (!screenshot_choose_path(path, error) ||
        !image_write_png(photo_image(mode->print), path, error))
        return false;
    chat_add(&app->chat, CHAT_NOTICE, app->now, "Saved %s", path);
    screenshot_log_photo(app->session, &mode->saved, path);
    photo_mode_cancel(app);
    return true;
}

// It waits first for the finer land that its size calls for.
static bool go_on_saving(App *app, Error *error)
{
    PhotoMode *mode = &app->play.photo;
    if (app->session->filling) { // as it is again after a reconnection
        photo_destroy(mode->print);
        mode->print = NULL;
        return true;
    }
    if (!mode->print) {
        Frame *frame = &mode->saved.frame;
        *frame = photo_mode_frame(mode, game_session_frame(app->session, frame->camera, app->now));
        mode->print = photo_create(app->session->renderer);
        if (!photo_start(mode->print, &mode->saved, error))
            return false;
    }
    return !photo_advance(mode->print, work_seconds(app)) || write_print(app, error);
}

void photo_mode_update(App *app)
{
    PhotoMode *mode = &app->play.photo;
    Error error;
    if (app->screen != SCREEN_PHOTO)
        photo_mode_free(mode);
    else if (!mode->saving)
        refine_preview(app);
    else if (!go_on_saving(app, &error))
        give_up(app, &error);
}

bool photo_mode_draw(App *app)
{
    const PhotoMode *mode = &app->play.photo;
    int width, height;
    window_size(app->window, &width, &height);
    return app->screen == SCREEN_PHOTO && mode->refining &&
           photo_present(mode->preview, 0, width, height);
}

double photo_mode_progress(const App *app)
{
    const PhotoMode *mode = &app->play.photo;
    if (mode->saving)
        return mode->print ? photo_progress(mode->print) : 0;
    return mode->refining ? photo_progress(mode->preview) : 0;
}
