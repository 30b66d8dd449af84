#include "server/savetool/commands.h"

#include "common/paths.h"
#include "server/store/side_files.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

void tool_learn_height(const char *path)
{
    SaveFile save;
    save_open_reader(&save, path, &(Error){0});
    save_close(&save);
}

bool tool_open_snapshot(SaveFile *save, const char *path, Error *error)
{
    if (!save_open_reader(save, path, error))
        return false;
    db_script(&save->db, "BEGIN; SELECT 1 FROM world");
    format_read(&save->db);
    return db_ok(&save->db, error);
}

static bool check_contents(const char *output, Error *error)
{
    struct stat status;
    FILE *file =
        stat(output, &status) == 0 && S_ISREG(status.st_mode) ? fopen(output, "rbe") : NULL;
    if (!file)
        return true;
    char start[sizeof SQLITE_FILE_MAGIC];
    bool read = fread(start, sizeof start, 1, file) == 1;
    fclose(file);
    if (read && memcmp(start, "farfield-secret-", sizeof start) == 0)
        return error_set(error, "%s is a secret key, and will not be overwritten", output);
    bool database = read && memcmp(start, SQLITE_FILE_MAGIC, sizeof start) == 0;
    return !database || error_set(error, "%s is a database, and will not be overwritten", output);
}

// As realpath does, but the file itself need not exist.
static bool resolve(const char *path, char real[PATH_MAX])
{
    if (realpath(path, real))
        return true;
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char folder[PATH_MAX], real_folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    return realpath(folder, real_folder) &&
           snprintf(real, PATH_MAX, "%s/%s", real_folder[1] ? real_folder : "", name) < PATH_MAX;
}

static bool check_name(const char *world, const char *output, Error *error)
{
    char target[PATH_MAX], beside[PATH_MAX], real[PATH_MAX];
    for (const SideFile *side = side_files; side->suffix && resolve(output, target); side++) {
        if (path_beside(world, side->suffix, beside, error) && resolve(beside, real) &&
            strcmp(target, real) == 0)
            return error_set(error, "%s goes with the world, and will not be overwritten", output);
    }
    return true;
}

bool tool_open_for_output(SaveFile *save, const char *path, const char *output, Error *error)
{
    // The contents come first: closing a file that SQLite has open would drop its locks.
    *save = (SaveFile){0};
    return check_contents(output, error) && tool_open_snapshot(save, path, error) &&
           check_name(path, output, error);
}

int tool_exit_code(const Cli *cli, bool ok, const Error *error)
{
    return ok ? EXIT_SUCCESS : cli_failure(cli, error);
}

bool tool_read_filter(const FilterFlags *flags, HistoryFilter *filter, Error *error)
{
    const char *conditions[][2] = {{"player", flags->player},
                                   {"box", flags->box},
                                   {"since", flags->since},
                                   {"edit", flags->edit}};
    *filter = filter_everything();
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const char *key = conditions[i][0];
        const char *value = conditions[i][1];
        if (value && !filter_set(filter, key, value, SLICE_HOME, time(NULL), error))
            return error_wrap(error, "--%s", key);
    }
    return true;
}
