#include "client/launcher/world_import.h"

#include "common/paths.h"
#include "common/text.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>

static bool is_of_minecraft(const char *name)
{
    const char *ending = strrchr(name, '.');
    return strcmp(name, "level.dat") == 0 || strcmp(name, "region") == 0 ||
           (ending && (strcmp(ending, ".mca") == 0 || strcmp(ending, ".mcr") == 0));
}

void world_import_add(WorldImport *import, const char *path)
{
    char *copy = memory_copy_string(path);
    for (size_t length = strlen(copy); length > 1 && copy[length - 1] == '/'; length--)
        copy[length - 1] = '\0';
    // Any part of a Minecraft world stands for the folder that it is in.
    char *slash = strrchr(copy, '/');
    if (slash && slash > copy && is_of_minecraft(slash + 1))
        *slash = '\0';
    ARRAY_PUSH(&import->paths, copy);
}

void world_import_clear(WorldImport *import)
{
    if (world_import_is_working(import)) {
        child_ask_to_stop(&import->child);
        child_finish(&import->child);
    }
    ARRAY_EACH (path, &import->paths)
        free(*path);
    ARRAY_FREE(&import->paths);
}

bool world_import_is_minecraft(const WorldImport *import)
{
    DIR *folder = opendir(import->paths.items[0]);
    if (!folder)
        return false;
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(folder));)
        found = is_of_minecraft(entry->d_name);
    closedir(folder);
    return found;
}

void world_import_suggest_name(const WorldImport *import, char *name, size_t size)
{
    const char *path = import->paths.items[0], *slash = strrchr(path, '/');
    text_copy(name, size, slash ? slash + 1 : path);
    name[strcspn(name, ".")] = '\0';
    text_sanitise(name);
}

bool world_import_start(WorldImport *import, const char *world, Error *error)
{
    bool minecraft = world_import_is_minecraft(import);
    ARRAY(const char *) argv = {0};
    ARRAY_PUSH(&argv, "farfield-create");
    ARRAY_PUSH(&argv, "--progress-lines");
    ARRAY_PUSH(&argv, minecraft ? "--minecraft" : "--elevation");
    if (minecraft)
        ARRAY_PUSH(&argv, import->paths.items[0]);
    ARRAY_PUSH(&argv, "--");
    ARRAY_PUSH(&argv, world);
    for (size_t i = 0; i < import->paths.count && !minecraft; i++)
        ARRAY_PUSH(&argv, import->paths.items[i]);
    ARRAY_PUSH(&argv, NULL);
    text_copy(import->status, sizeof import->status, "starting");
    bool started =
        path_make_parents(world, error) && child_start(&import->child, argv.items, NULL, error);
    ARRAY_FREE(&argv);
    return started;
}

ImportState world_import_poll(WorldImport *import, Error *error)
{
    while (child_read_line(&import->child, 0, import->status))
        text_sanitise(import->status);
    if (!import->child.ended)
        return IMPORT_WORKING;
    if (child_finish(&import->child))
        return IMPORT_DONE;
    bool explained = strncmp(import->status, "farfield-create", strlen("farfield-create")) == 0;
    error_set(error, "%s", explained ? child_message(import->status) : "the import was cut short");
    return IMPORT_FAILED;
}
