#include "server/store/rename.h"

#include "common/log.h"
#include "common/memory.h"
#include "server/store/backup_folder.h"
#include "server/store/locks.h"
#include "server/store/new_file.h"
#include "server/store/savefile.h"
#include "server/store/side_files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char from[PATH_MAX], to[PATH_MAX];
    bool linked; // it has both names
    bool moved;
} Move;

typedef ARRAY(Move) Moves;

static bool is_taken(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

// A file that is left over under the new name would be taken for this world's, so none may be.
static bool plan_move(Moves *moves, const char *world, const char *renamed, const char *suffix,
                      Error *error)
{
    Move move = {0};
    if (snprintf(move.from, PATH_MAX, "%s%s", world, suffix) >= PATH_MAX ||
        snprintf(move.to, PATH_MAX, "%s%s", renamed, suffix) >= PATH_MAX ||
        strlen(basename(move.to)) > NAME_MAX)
        return error_set(error, "the new name is too long");
    if (is_taken(move.to))
        return error_set(error, "%s already exists", move.to);
    if (is_taken(move.from))
        ARRAY_PUSH(moves, move);
    return true;
}

// The world comes first in the list and moves last. Until it has, its side files go by both names
// where the file system allows that, so that a crash cannot part it from its log or its key.
static bool make_moves(Moves *moves, Error *error)
{
    bool ok = true;
    for (size_t i = moves->count; ok && i-- > 0;) {
        Move *move = &moves->items[i];
        move->linked = i > 0 && link(move->from, move->to) == 0;
        move->moved = !move->linked && rename_if_new(move->from, move->to);
        ok = move->linked || move->moved ||
             error_set(error, "cannot rename %s: %s", move->from, strerror(errno));
    }
    ARRAY_EACH (move, moves) {
        if (move->linked && unlink(ok ? move->from : move->to) != 0)
            log_warning("cannot remove %s: %s", ok ? move->from : move->to, strerror(errno));
        if (move->moved && !ok && !rename_if_new(move->to, move->from))
            log_warning("cannot put %s back: %s", move->to, strerror(errno));
    }
    return ok;
}

// Their names say whose they are, and a server counts and prunes only its own.
static void rename_backups(const BackupFolder *was, const char *world, int64_t id)
{
    BackupFolder now;
    backup_folder_init(&now, world, id, NULL, 0);
    struct dirent **entries = NULL;
    size_t length = strlen(was->prefix);
    for (int i = scandir(now.folder, &entries, NULL, NULL); i-- > 0; free(entries[i])) {
        const char *name = entries[i]->d_name;
        Move move;
        if (strncmp(name, was->prefix, length) == 0 &&
            snprintf(move.from, PATH_MAX, "%s/%s", now.folder, name) < PATH_MAX &&
            snprintf(move.to, PATH_MAX, "%s/%s%s", now.folder, now.prefix, name + length) <
                PATH_MAX &&
            !rename_if_new(move.from, move.to))
            log_warning("cannot rename the backup %s: %s", move.from, strerror(errno));
    }
    free(entries);
    backup_folder_free(&now);
}

static bool read_id(const char *world, int64_t *id, Error *error)
{
    struct stat status;
    if (lstat(world, &status) == 0 && S_ISLNK(status.st_mode))
        return error_set(error, "%s is a link, and other links may depend on its name", world);
    SaveFile save;
    bool opened = save_open_reader(&save, world, error);
    *id = save.world.id;
    save_close(&save);
    return opened;
}

static bool rename_locked(const char *world, const char *renamed, int64_t id, Error *error)
{
    Moves moves = {0};
    bool ok = plan_move(&moves, world, renamed, "", error);
    for (const SideFile *side = side_files; ok && side->suffix; side++)
        ok = plan_move(&moves, world, renamed, side->suffix, error);
    BackupFolder backups;
    backup_folder_init(&backups, world, id, NULL, 0);
    ok = ok && make_moves(&moves, error);
    if (ok)
        rename_backups(&backups, renamed, id);
    backup_folder_free(&backups);
    ARRAY_FREE(&moves);
    return ok;
}

bool world_file_rename(const char *world, const char *name, Error *error)
{
    char renamed[PATH_MAX];
    int folder_length = (int)(basename(world) - world);
    if (!*name || strchr(name, '/'))
        return error_set(error, "the new name must be a file's name, without a folder");
    if (snprintf(renamed, sizeof renamed, "%.*s%s", folder_length, world, name) >= PATH_MAX)
        return error_set(error, "the new name is too long");
    int64_t id = 0;
    if (!read_id(world, &id, error))
        return false;
    int file = open(world, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return error_set(error, "%s: %s", world, strerror(errno));
    bool ok = lock_take_writer(file, error) && lock_keep_readers_out(file, error) &&
              rename_locked(world, renamed, id, error);
    close(file);
    return ok;
}
