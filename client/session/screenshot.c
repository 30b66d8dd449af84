#include "client/session/screenshot.h"

#include "common/clock.h"
#include "common/image.h"
#include "common/log.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#define ZOOMED_FOV 45.0 // degrees

bool screenshot_save(GameSession *session, const GlobeView *globe, const char *path, Error *error)
{
    const RenderOptions *options = renderer_options(session->renderer); // the globe's size too
    Image image = image_create(options->width, options->height);
    if (globe)
        target_read_colours(globe_view_target(globe), image.pixels);
    else
        renderer_read_pixels(session->renderer, image.pixels);
    bool written = image_write_png(&image, path, error);
    image_free(&image);
    return written;
}

typedef struct {
    char text[96];
} PlaceFlags;

static PlaceFlags place_flags(const GameSession *session, Camera camera)
{
    Slice slice = client_slice(session->client);
    Point4 eye = point4_of(slice, camera.eye);
    char w[32] = "";
    if (slice.turned)
        snprintf(w, sizeof w, ",%.2f --turned", eye.w);
    else if (slice.hidden != 0)
        snprintf(w, sizeof w, ",%d", slice.hidden);
    PlaceFlags flags;
    snprintf(flags.text, sizeof flags.text, "--pos %.2f,%.2f,%.2f%s", eye.x, eye.y, eye.z, w);
    return flags;
}

void screenshot_log(const GameSession *session, Camera camera, const char *path)
{
    int minutes = game_session_minute_of_day(session, camera.eye.x, clock_now());
    bool zoomed = camera.fov < ZOOMED_FOV;
    int decimals = zoomed ? 3 : 1;
    char fov[32] = "";
    if (zoomed)
        snprintf(fov, sizeof fov, " --fov %.4g", camera.fov);
    log_info("wrote %s: %s --look %.*f,%.*f --time %02d:%02d%s", path,
             place_flags(session, camera).text, decimals, camera.yaw, decimals, camera.pitch,
             minutes / 60, minutes % 60, fov);
}

void screenshot_log_photo(const GameSession *session, const PhotoDesc *desc, const char *path)
{
    const int day = 24 * 60;
    Camera camera = desc->frame.camera;
    int minutes = (int)lround(desc->frame.time_of_day * day) % day;
    log_info("wrote %s: %s --look %.2f,%.2f --time %02d:%02d --fov %.3g --size "
             "%dx%d --samples %d",
             path, place_flags(session, camera).text, camera.yaw, camera.pitch, minutes / 60,
             minutes % 60, camera.fov, desc->width, desc->height, desc->samples);
}

bool screenshot_choose_path(char path[PATH_MAX], Error *error)
{
    char stamp[sizeof "2000-01-01_00-00-00"];
    time_t now = time(NULL);
    struct tm local;
    strftime(stamp, sizeof stamp, "%Y-%m-%d_%H-%M-%S", localtime_r(&now, &local));
    for (int number = 1;; number++) {
        char name[NAME_MAX];
        snprintf(name, sizeof name, "screenshots/%s_%d.png", stamp, number);
        if (!path_for_user(USER_DATA, name, path, error))
            return false;
        if (!path_exists(path))
            return path_make_parents(path, error);
    }
}
