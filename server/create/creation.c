#include "server/create/creation.h"

#include "common/clock.h"
#include "common/paths.h"
#include "common/pool.h"
#include "common/text.h"
#include "server/savetool/progress_bar.h"
#include "server/store/new_file.h"
#include "server/store/parcels.h"
#include "server/store/schema.h"
#include "server/store/world_rows.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define LINE_SECONDS 0.1 // between lines of progress for a program

enum {
    JOBS_PER_WORKER = 4,
    HEADROOM = 64, // metres above the highest land, for crags and trees
};

struct Creation {
    const char *path;
    int draft; // the database's file, which has been unlinked
    Parcels *parcels;

    // Under the parcels' lock.
    uint64_t digest;
    int64_t parcel_count;
    ProgressBar bar;

    bool progress_lines;
    double next_line;
};

// SQLite needs a name to open, but not to go on writing without a journal.
static bool open_draft(Creation *creation, Error *error)
{
    char log[PATH_MAX];
    snprintf(log, sizeof log, "%s-wal", creation->path);
    if (!path_exists(creation->path) && path_exists(log))
        return error_set(error, "%s was left by another world: move it away", log);
    NewFile file;
    if (!new_file_begin(&file, creation->path, error))
        return false;
    Database db;
    creation->draft = open(file.partial, O_RDONLY | O_CLOEXEC);
    bool opened = db_open(&db, file.partial, SQLITE_OPEN_READWRITE, error);
    unlink(file.partial);
    if (!opened)
        return false;
    db_script(&db, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
    schema_create(&db, SAVE_FORMAT_IMPORTED);
    bool ok = db_ok(&db, error);
    creation->parcels = parcels_create(db);
    return ok;
}

Creation *creation_begin(const char *path, bool progress_lines, Error *error)
{
    Creation *creation = NEW(Creation);
    *creation = (Creation){
        .path = path, .draft = -1, .bar = progress_bar_start(""), .progress_lines = progress_lines};
    if (open_draft(creation, error))
        return creation;
    creation_destroy(creation);
    return NULL;
}

void creation_destroy(Creation *creation)
{
    if (!creation)
        return;
    progress_bar_end(&creation->bar);
    parcels_destroy(creation->parcels);
    if (creation->draft >= 0)
        close(creation->draft);
    free(creation);
}

static bool copy_draft(const Creation *creation, int copy)
{
    off_t offset = 0;
    ssize_t sent;
    do
        sent = sendfile(copy, creation->draft, &offset, (size_t)64 * MIB);
    while (sent > 0);
    return sent == 0 && fsync(copy) == 0;
}

// For file systems that have no nameless files.
static bool publish_by_renaming(const Creation *creation, Error *error)
{
    NewFile file;
    if (!new_file_begin(&file, creation->path, error))
        return false;
    int copy = open(file.partial, O_WRONLY | O_CLOEXEC);
    bool copied = (copy >= 0 && copy_draft(creation, copy)) ||
                  error_set(error, "cannot write %s: %s", creation->path, strerror(errno));
    if (copy >= 0)
        close(copy);
    return new_file_end(&file, copied, error);
}

// An unlinked file can never have a name again, but one that never had a name can.
static bool publish(const Creation *creation, Error *error)
{
    char path[PATH_MAX], handle[32];
    text_copy(path, sizeof path, creation->path);
    const char *folder_name = dirname(path);
    int copy = open(folder_name, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0644);
    if (copy < 0)
        return publish_by_renaming(creation, error);
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", copy);
    bool ok = (copy_draft(creation, copy) &&
               linkat(AT_FDCWD, handle, AT_FDCWD, creation->path, AT_SYMLINK_FOLLOW) == 0) ||
              error_set(error, "cannot write %s: %s", creation->path, strerror(errno));
    close(copy);
    int folder = open(folder_name, O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
    return ok;
}

bool creation_finish(Creation *creation, ImportDesc *desc, Spawn spawn, Error *error)
{
    progress_bar_end(&creation->bar);
    desc->digest = (int64_t)creation->digest;
    desc->parcel_count = creation->parcel_count;
    // A whole number of the usual heights, so that land which fits one needs no newer client.
    desc->end_y = (MAX(desc->area.max.y, 0) + HEADROOM) / WORLD_END_Y * WORLD_END_Y + WORLD_END_Y;
    WorldSettings world;
    if (!save_begin_world(CREATION_SEED, &world, error))
        return false;
    world.spawn = spawn;
    world.import = *desc;
    Database *db = parcels_lock(creation->parcels);
    world_rows_write(db, &world);
    bool committed = db_commit(db, error);
    parcels_unlock(creation->parcels);
    return committed ? publish(creation, error)
                     : error_wrap(error, "cannot write %s", creation->path);
}

void creation_put(Creation *creation, ChunkPos pos, Bytes content)
{
    Buffer packed = {0};
    parcel_pack(content, &packed);
    uint64_t digest = parcel_digest(pos, content);
    Database *db = parcels_lock(creation->parcels);
    db_run(db, "INSERT INTO land (level, x, y, z, data) VALUES (?, ?, ?, ?, ?)", "iiiib", pos.level,
           pos.x, pos.y, pos.z, buffer_bytes(&packed));
    creation->digest += digest;
    creation->parcel_count++;
    parcels_unlock(creation->parcels);
    ARRAY_FREE(&packed);
}

ParcelSource creation_parcels(Creation *creation)
{
    return parcels_source(creation->parcels);
}

void creation_progress(Creation *creation, const char *stage, double fraction)
{
    parcels_lock(creation->parcels);
    if (stage != creation->bar.label) {
        progress_bar_end(&creation->bar);
        creation->bar.label = stage;
        creation->next_line = 0;
    }
    if (!creation->progress_lines) {
        progress_bar_update(&creation->bar, fraction);
    } else if (clock_now() >= creation->next_line) {
        printf("%s: %d%%\n", stage, (int)(100 * fraction));
        fflush(stdout);
        creation->next_line = clock_now() + LINE_SECONDS;
    }
    parcels_unlock(creation->parcels);
}

void creation_note(Creation *creation, const char *format, ...)
{
    Error note;
    va_list values;
    va_start(values, format);
    vsnprintf(note.message, sizeof note.message, format, values);
    va_end(values);
    text_sanitise(note.message);
    parcels_lock(creation->parcels);
    progress_bar_end(&creation->bar);
    fprintf(stderr, "%s\n", note.message);
    parcels_unlock(creation->parcels);
}

typedef struct {
    Job job;
    CreationTask *task;
    void *context;
    size_t index;
} TaskJob;

static void run_task(Job *job, int worker)
{
    const TaskJob *task = CONTAINER_OF(job, TaskJob, job);
    task->task(task->context, task->index, worker);
}

static bool has_failed(Creation *creation)
{
    bool failed = parcels_lock(creation->parcels)->failed;
    parcels_unlock(creation->parcels);
    return failed;
}

bool creation_run(Creation *creation, const char *stage, size_t count, CreationTask *task,
                  void *context, Error *error)
{
    Pool *pool = pool_create(pool_default_threads(), NULL, error);
    if (!pool)
        return false;
    size_t window = (size_t)pool_threads(pool) * JOBS_PER_WORKER;
    for (size_t submitted = 0, done = 0;; done++) {
        creation_progress(creation, stage, (double)done / (double)MAX(count, 1));
        while (submitted < count && pool_pending(pool) < window && !has_failed(creation)) {
            TaskJob *job = NEW(TaskJob);
            *job = (TaskJob){{.run = run_task}, task, context, submitted++};
            pool_submit(pool, &job->job);
        }
        Job *finished = pool_wait(pool);
        if (!finished)
            break;
        free(CONTAINER_OF(finished, TaskJob, job));
    }
    pool_destroy(pool);
    bool ok = db_ok(parcels_lock(creation->parcels), error);
    parcels_unlock(creation->parcels);
    return ok || error_wrap(error, "cannot write %s", creation->path);
}
