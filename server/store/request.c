#include "server/store/request.h"

#include "common/paths.h"
#include "common/random.h"
#include "common/text.h"
#include "server/operations/transfer.h"
#include "server/store/backup.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

Request *request_edit(EditKind kind, Author author)
{
    Request *request = NEW(Request);
    request->kind = REQUEST_EDIT;
    request->progress = -1;
    request->edit.kind = kind;
    text_copy(request->edit.author, sizeof request->edit.author, author.name);
    request->edit.tenure = author.tenure;
    request->edit.slice = author.slice;
    for (const char *letter = request->edit.author; *letter; letter++)
        request->author_key =
            random_mix(request->author_key + (uint64_t)tolower((unsigned char)*letter));
    return request;
}

static bool is_same_file(const struct stat *status, const char *path)
{
    struct stat other;
    return stat(path, &other) == 0 && other.st_dev == status->st_dev &&
           other.st_ino == status->st_ino;
}

static bool may_open(const char *path, const char *world, Error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return true; // opening it will say why
    // A pipe or a device might never end.
    if (!S_ISREG(status.st_mode))
        return error_set(error, "%s is not a regular file", path);
    // Closing any descriptor of a file drops all this process's POSIX locks on it, SQLite's too.
    char index[PATH_MAX];
    if (is_same_file(&status, world) ||
        (path_beside(world, "-shm", index, error) && is_same_file(&status, index)))
        return error_set(error, "%s is part of the world itself, and cannot be imported", path);
    return true;
}

static bool fits_clipboard(const VoxelSet *set, int64_t room, Error *error)
{
    if (set->chunks.count == 0)
        return error_set(error, "there is nothing in that file to put on the clipboard");
    return box_volume(set->box) <= room ||
           error_set(error,
                     "the box around it has %" PRId64 " voxels, and there is room for %" PRId64,
                     box_volume(set->box), room);
}

static void read_import(Job *job, int worker)
{
    (void)worker;
    Request *request = CONTAINER_OF(job, Request, errand);
    StoreResult *result = &request->result;
    VoxelFile file = {request->path, request->block_table, request->at};
    VoxelSet set = {0};
    bool loads = request->clipboard_room > 0;
    result->ok = may_open(file.path, request->backups->world, &result->error) &&
                 (!*file.block_table ||
                  may_open(file.block_table, request->backups->world, &result->error)) &&
                 request->read(&file, &set, &result->error) &&
                 (!loads || fits_clipboard(&set, request->clipboard_room, &result->error));
    if (result->ok) {
        text_copy(result->report, sizeof result->report, set.remarks);
        Operation *operation = loads ? transfer_load(&set) : transfer_import(&set);
        text_copy(operation->note, sizeof operation->note, basename(file.path));
        text_sanitise(operation->note);
        request->edit.operation = operation;
    }
    voxel_set_free(&set);
}

Request *request_import(BackupFolder *backups, Author author, VoxelReader *read, VoxelFile file)
{
    Request *request = request_edit(EDIT_OPERATION, author);
    request->errand.run = read_import;
    request->backups = backups;
    request->path = memory_copy_string(file.path);
    request->block_table = memory_copy_string(file.block_table ? file.block_table : "");
    request->read = read;
    request->at = file.at;
    return request;
}

static void run_backup(Job *job, int worker)
{
    (void)worker;
    Request *request = CONTAINER_OF(job, Request, errand);
    StoreResult *result = &request->result;
    char added[PATH_MAX] = "";
    result->ok =
        request->path
            ? backup_copy(request->backups->world, request->path, (Progress){0}, &result->error)
            : backup_folder_add(request->backups, request->purpose == BACKUP_SCHEDULED, added,
                                &result->error);
    snprintf(result->report, sizeof result->report, "backed up to %.240s",
             request->path ? request->path : added);
}

Request *request_backup(BackupFolder *backups, const char *path)
{
    Request *request = NEW(Request);
    request->kind = REQUEST_BACKUP;
    request->errand.run = run_backup;
    request->backups = backups;
    request->path = path ? memory_copy_string(path) : NULL;
    return request;
}

Request *request_receipt(const char *report)
{
    Request *request = NEW(Request);
    request->kind = REQUEST_RECEIPT;
    text_copy(request->result.report, sizeof request->result.report, report);
    return request;
}

void request_finish(Request *request, bool ok, Requests *done)
{
    request->state = REQUEST_DONE;
    request->result.ok = ok;
    ARRAY_PUSH(done, request);
}

void request_drop_changes(Request *request)
{
    StoreResult *result = &request->result;
    ARRAY_EACH (update, &result->updates) {
        blob_release(update->overrides);
        free(update->changes);
    }
    ARRAY_FREE(&result->updates);
    clipboard_release(&result->copied);
}

void request_free(Request *request)
{
    request_drop_changes(request);
    free(request->path);
    free(request->block_table);
    free(request);
}
