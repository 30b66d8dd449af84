#include "server/store/side_files.h"

#include "common/log.h"
#include "common/paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const SideFile side_files[] = {
    {".key", SIDE_FILE},       {".access", SIDE_FILE},
    {".backups", SIDE_FOLDER}, {".imports", SIDE_FOLDER},
    {".ctl", SIDE_PASSING},    {"-wal", SIDE_PASSING},
    {"-shm", SIDE_PASSING},    {"-journal", SIDE_PASSING},
    {".cache", SIDE_PASSING},  {0},
};

// One of the two places where a side file may be.
typedef struct {
    char path[PATH_MAX];
    bool taken;            // by anything, even a link to nowhere
    bool is_link;          // a symbolic one
    char target[PATH_MAX]; // the real name of what is there; empty if nothing is
} Place;

static bool look_at(const char *world, const char *suffix, Place *place)
{
    if (snprintf(place->path, PATH_MAX, "%s%s", world, suffix) >= PATH_MAX)
        return false;
    struct stat status;
    place->taken = lstat(place->path, &status) == 0;
    place->is_link = place->taken && S_ISLNK(status.st_mode);
    if (!realpath(place->path, place->target))
        place->target[0] = '\0';
    return true;
}

static void point(const Place *place, const char *target)
{
    char former[PATH_MAX] = "";
    if (place->is_link && readlink(place->path, former, sizeof former - 1) > 0 &&
        strcmp(former, target) == 0)
        return;
    if ((place->is_link && unlink(place->path) != 0) || symlink(target, place->path) != 0)
        log_warning("cannot link %s to %s: %s", place->path, target, strerror(errno));
    else
        log_info("linked %s to %s%s%s", place->path, target, *former ? ", instead of " : "",
                 former);
}

static void link_folder(const Place *given, const Place *real)
{
    if (!real->taken && *given->target)
        point(real, given->target);
    else if (!given->taken && *real->target)
        point(given, real->target);
}

static void link_file(const Place *given, const Place *real, bool inherits)
{
    if (*given->target && strcmp(given->target, real->target) == 0)
        return;
    if (!real->taken && *given->target && (inherits || !given->is_link))
        point(real, given->target);
    else if (given->taken && !given->is_link)
        log_warning("%s is not used, because there is %s: remove one", given->path, real->path);
    else if (*real->target)
        point(given, real->target);
    else if (!real->taken)
        point(given, real->path); // which is yet to be made
}

void side_files_link(const char *world, bool has_players)
{
    Place name, key;
    if (!look_at(world, "", &name) || !name.is_link || !*name.target ||
        !look_at(name.target, ".key", &key))
        return;
    // Such as a backup that the link has been turned to.
    bool inherits = has_players && !key.taken;
    for (const SideFile *side = side_files; side->suffix; side++) {
        Place given, real;
        if (!look_at(world, side->suffix, &given) || !look_at(name.target, side->suffix, &real))
            continue;
        if (side->kind == SIDE_FILE)
            link_file(&given, &real, inherits);
        else if (side->kind == SIDE_FOLDER)
            link_folder(&given, &real);
    }
}
