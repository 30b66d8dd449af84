#include "client/app/screenshot.h"

#include "common/image.h"

#include <stdio.h>
#include <time.h>

bool screenshot_save(Stay *stay, const GlobeView *globe, const char *path, Error *error)
{
    const RenderOptions *options = renderer_options(stay->renderer); // the globe's size too
    Image image = image_create(options->width, options->height);
    if (globe)
        target_read_colours(globe_target(globe->globe), image.pixels);
    else
        renderer_read_pixels(stay->renderer, image.pixels);
    bool written = image_write_png(&image, path, error);
    image_free(&image);
    return written;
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
