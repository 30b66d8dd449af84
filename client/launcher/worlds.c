#include "client/launcher/worlds.h"

#include "client/launcher/child_process.h"
#include "common/log.h"
#include "common/parse.h"
#include "common/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <xxhash.h>

#define ENDING ".db"
#define USUAL_FILE "last_world"

enum {
    LONGEST_NEW_NAME = 120, // bytes, which leaves room for the names of side files and backups
};

static int by_last_played(const void *a, const void *b)
{
    const WorldEntry *first = a, *second = b;
    if (first->played != second->played)
        return first->played > second->played ? -1 : 1;
    return strverscmp(first->name, second->name);
}

static void add_entry(WorldList *list, DIR *folder, const char *file)
{
    struct stat status;
    const char *ending = strrchr(file, '.');
    if (*file == '.' || !ending || strcmp(ending, ENDING) != 0 ||
        fstatat(dirfd(folder), file, &status, 0) != 0 || !S_ISREG(status.st_mode))
        return;
    WorldEntry entry = {.played = status.st_mtime};
    memcpy(entry.name, file, (size_t)(ending - file));
    // SQLite writes to its log until the world is closed.
    char log[PATH_MAX];
    snprintf(log, sizeof log, "%s-wal", file);
    if (fstatat(dirfd(folder), log, &status, 0) == 0 && status.st_size > 0)
        entry.played = MAX(entry.played, status.st_mtime);
    ARRAY_PUSH(list, entry);
}

bool worlds_list(WorldList *list, Error *error)
{
    char path[PATH_MAX];
    list->count = 0;
    if (!path_for_user(USER_DATA, "worlds", path, error))
        return false;
    DIR *folder = opendir(path);
    if (!folder)
        return errno == ENOENT || error_set(error, "cannot read %s: %s", path, strerror(errno));
    for (const struct dirent *entry; (entry = readdir(folder));)
        add_entry(list, folder, entry->d_name);
    closedir(folder);
    if (list->count > 0)
        qsort(list->items, list->count, sizeof *list->items, by_last_played);
    return true;
}

bool worlds_find(const char *name, PrivateWorld *world, Error *error)
{
    char file[PATH_MAX];
    snprintf(file, sizeof file, "worlds/%s" ENDING, name);
    *world = (PrivateWorld){0};
    return path_for_user(USER_DATA, file, world->path, error);
}

static void read_usual(char name[WORLD_NAME_SIZE])
{
    char path[PATH_MAX];
    Buffer text = {0};
    Error unset;
    bool found = path_for_user(USER_DATA, USUAL_FILE, path, &unset) &&
                 file_read(path, WORLD_NAME_SIZE, &text, &unset);
    text_copy(name, WORLD_NAME_SIZE, found ? (const char *)text.items : "");
    name[strcspn(name, "\n")] = '\0';
    ARRAY_FREE(&text);
}

static void find_usual_name(char name[WORLD_NAME_SIZE])
{
    PrivateWorld world;
    read_usual(name);
    if (!*name || !worlds_find(name, &world, &(Error){0}) || !path_exists(world.path))
        text_copy(name, WORLD_NAME_SIZE, "default");
}

bool worlds_find_usual(PrivateWorld *world, Error *error)
{
    char name[WORLD_NAME_SIZE];
    find_usual_name(name);
    return worlds_find(name, world, error);
}

void worlds_remember(const char *name)
{
    char path[PATH_MAX];
    Error error;
    if (!path_for_user(USER_DATA, USUAL_FILE, path, &error) ||
        !file_write(path, (Bytes){(const uint8_t *)name, strlen(name)}, 0644, &error))
        log_warning("the choice of world cannot be remembered: %s", error.message);
}

// Steps over the spaces before it, and returns its length without those after it.
static size_t trim(const char **text)
{
    *text += strspn(*text, " ");
    size_t length = strlen(*text);
    while (length > 0 && (*text)[length - 1] == ' ')
        length--;
    return length;
}

bool worlds_choose_name(const char *typed, char name[WORLD_NAME_SIZE], Error *error)
{
    size_t length = trim(&typed);
    if (length == 0)
        return error_set(error, "type a name for the world");
    if (length > LONGEST_NEW_NAME)
        return error_set(error, "that name is too long");
    text_copy(name, length + 1, typed);
    if (*name == '.' || strchr(name, '/') || !text_is_plain(name))
        return error_set(error, "a world's name cannot start with a dot, or have a slash in it");
    PrivateWorld world;
    struct stat status;
    return worlds_find(name, &world, error) &&
           (lstat(world.path, &status) != 0 ||
            error_set(error, "you already have a world called \"%s\"", name));
}

bool worlds_plan(const char *name, const char *seed, PrivateWorld *world, Error *error)
{
    size_t length = trim(&seed);
    if (!worlds_find(name, world, error) || !path_make_parents(world->path, error))
        return false;
    world->has_seed = length > 0;
    if (strspn(seed, "+-0123456789") < length)
        world->seed = XXH3_64bits(seed, length);
    else if (world->has_seed && !parse_seed(seed, &world->seed, error))
        return error_wrap(error, "the seed");
    return true;
}

bool worlds_rename(const char *name, const char *new_name, Error *error)
{
    PrivateWorld world;
    char usual[WORLD_NAME_SIZE];
    char file[WORLD_NAME_SIZE + sizeof ENDING];
    find_usual_name(usual);
    snprintf(file, sizeof file, "%s" ENDING, new_name);
    const char *argv[] = {"farfield-save", "rename", "--", world.path, file, NULL};
    if (!worlds_find(name, &world, error) || !child_run(argv, error))
        return error_wrap(error, "cannot rename \"%s\"", name);
    if (strcmp(name, usual) == 0)
        worlds_remember(new_name);
    return true;
}
