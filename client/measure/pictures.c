#include "client/measure/pictures.h"

#include "client/measure/spectator.h"
#include "client/session/screenshot.h"
#include "common/clock.h"
#include "common/log.h"
#include "common/text.h"

#include <errno.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>

#define PHOTO_WORK_SECONDS 0.25 // between two looks for a signal
#define PHOTO_PROGRESS_SECONDS 5.0

static bool take_screenshot(Spectator *spectator, const char *path, Error *error)
{
    if (spectator->globe.globe) {
        globe_view_draw(&spectator->globe);
        return screenshot_save(spectator->session, &spectator->globe, path, error);
    }
    Frame frame = game_session_frame(spectator->session, spectator->camera, clock_now());
    frame.seconds = 0; // the same waves and clouds every time
    renderer_finish(spectator->session->renderer, client_view(spectator->session->client));
    renderer_draw(spectator->session->renderer, &frame);
    return screenshot_save(spectator->session, NULL, path, error);
}

bool pictures_screenshot(const Launch *launch, Error *error)
{
    Spectator spectator;
    bool done = spectator_begin(&spectator, launch, WINDOW_UNSEEN, error) &&
                take_screenshot(&spectator, launch->screenshot, error);
    if (done)
        screenshot_log(spectator.session, spectator.camera, launch->screenshot);
    spectator_end(&spectator);
    return done;
}

// The session is not served meanwhile, so the land stays as it is, whatever becomes of the server.
static bool expose(Photo *photo, Error *error)
{
    double started = clock_now(), reported = started;
    while (!photo_advance(photo, PHOTO_WORK_SECONDS)) {
        if (!window_carry_on(error))
            return false;
        double now = clock_now(), progress = photo_progress(photo);
        if (now - reported > PHOTO_PROGRESS_SECONDS) {
            log_info("taking the photo: %.0f%%, about %.0f s left", progress * 100,
                     (now - started) * (1 - progress) / progress);
            reported = now;
        }
    }
    return true;
}

static bool take_photo(Spectator *spectator, const Launch *launch, Error *error)
{
    GameSession *session = spectator->session;
    PhotoDesc desc = prefs_photo(&launch->prefs, spectator->window->software);
    desc.width = session->graphics.photo_width;
    desc.height = session->graphics.photo_height;
    desc.frame = game_session_frame(session, spectator->camera, clock_now());
    desc.frame.seconds = 0; // as for a screenshot
    renderer_finish(session->renderer, client_view(session->client));
    Photo *photo = photo_create(session->renderer);
    bool done = photo_start(photo, &desc, error) && expose(photo, error) &&
                image_write_png(photo_image(photo), launch->photo, error);
    if (done)
        screenshot_log_photo(session, &desc, launch->photo);
    photo_destroy(photo);
    return done;
}

static bool check_writable(const char *path, Error *error)
{
    char copy[PATH_MAX];
    text_copy(copy, sizeof copy, path);
    return access(dirname(copy), W_OK) == 0 ||
           error_set(error, "cannot write %s: %s", path, strerror(errno));
}

bool pictures_photo(const Launch *launch, Error *error)
{
    Spectator spectator;
    // It may take an hour, so a file that cannot be written is found out first.
    if (!check_writable(launch->photo, error))
        return false;
    bool done = spectator_begin(&spectator, launch, WINDOW_UNSEEN, error) &&
                take_photo(&spectator, launch, error);
    spectator_end(&spectator);
    return done;
}
