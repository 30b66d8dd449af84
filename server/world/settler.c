#include "server/world/settler.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/paths.h"
#include "common/text.h"
#include "server/world/digest_file.h"

#include <sys/stat.h>

// Between two writes of the file: at least this long, and this many times the work of one.
#define REST_SECONDS 2.0
#define REST_FACTOR 50.0
#define CLOSING_SECONDS 5.0

enum {
    JOB_EDITS = 128, // a few hundredths of a second, which is what an order may have to wait
    // A world with fewer edited chunks opens quickly as it is, and gets no file.
    FEWEST_CHUNKS = 1024,
    // While the server runs, the file is written when there is a new digest for so many chunks,
    // and at least so many.
    CHUNKS_PER_NEW_DIGEST = 64,
    FEWEST_NEW = 512,
};

void settler_open_file(Settler *settler, const char *path, uint64_t land, Overlay *overlay)
{
    text_copy(settler->path, sizeof settler->path, path);
    settler->land = land;
    struct stat status;
    if (stat(path, &status) != 0)
        return;
    if (!S_ISREG(status.st_mode)) {
        log_warning("%s is not a plain file, so no cache is kept", path);
        settler->path[0] = '\0';
        return;
    }
    Buffer file = {0};
    Error error;
    if (file_read(path, DIGEST_FILE_MAX_SIZE, &file, &error))
        log_info("%s spares reading %zu stacks of edited chunks", path,
                 digest_file_unpack(buffer_bytes(&file), land, overlay));
    else
        log_warning("%s; going on without it", error.message);
    ARRAY_FREE(&file);
}

static void write_file(Settler *settler, OverlayNode *root)
{
    double start = clock_thread_cpu();
    Buffer file = {0};
    digest_file_pack(root, settler->land, &file);
    Error error;
    if (!file_write(settler->path, buffer_bytes(&file), S_IRUSR | S_IWUSR, &error) &&
        !settler->complained) {
        log_warning("%s; the world will take longer to open", error.message);
        settler->complained = true;
    }
    ARRAY_FREE(&file);
    settler->next_write =
        clock_now() + MAX(REST_SECONDS, (clock_thread_cpu() - start) * REST_FACTOR);
}

static void run_write(Job *job, int worker)
{
    (void)worker;
    Settler *settler = CONTAINER_OF(job, Settler, job);
    write_file(settler, settler->snapshot);
}

static void run_settle(Job *job, int worker)
{
    Settler *settler = CONTAINER_OF(job, Settler, job);
    builder_set_slice(settler->builders[worker], settler->slice);
    builder_settle(settler->builders[worker], settler->snapshot, settler->square);
}

static void run_lights(Job *job, int worker)
{
    Settler *settler = CONTAINER_OF(job, Settler, job);
    builder_set_slice(settler->builders[worker], settler->slice);
    light_map_step(&settler->lights, builder_lamp_finder(settler->builders[worker]));
}

static bool keeps_file(const Settler *settler, const Overlay *overlay)
{
    return settler->path[0] && overlay_edited_chunks(overlay) >= FEWEST_CHUNKS;
}

static bool write_is_due(const Settler *settler, const Overlay *overlay, uint64_t digests)
{
    size_t enough = MAX(overlay_edited_chunks(overlay) / CHUNKS_PER_NEW_DIGEST, FEWEST_NEW);
    return keeps_file(settler, overlay) && digests - settler->filed >= enough &&
           clock_now() >= settler->next_write;
}

static void submit(Settler *settler, Pool *pool, void (*run)(Job *, int), OverlayNode *snapshot)
{
    settler->job = (Job){.run = run};
    settler->snapshot = snapshot;
    settler->busy = true;
    pool_submit(pool, &settler->job);
}

void settler_start(Settler *settler, Overlay *overlay, Pool *pool, uint64_t digests)
{
    if (settler->busy)
        return;
    bool unsettled = overlay_next_unsettled(overlay, JOB_EDITS, &settler->square);
    // Settling and the lights take turns.
    bool settles = unsettled && settler->job.run != run_settle;
    if (write_is_due(settler, overlay, digests)) {
        settler->filed = digests;
        submit(settler, pool, run_write, overlay_snapshot(overlay, CHUNK_ROOT));
    } else if (!settles && light_map_before_step(&settler->lights, overlay)) {
        submit(settler, pool, run_lights, NULL);
    } else if (unsettled) {
        submit(settler, pool, run_settle, overlay_snapshot(overlay, settler->square));
    }
}

void settler_finish(Settler *settler)
{
    if (settler->job.run == run_lights)
        light_map_after_step(&settler->lights);
    overlay_release(settler->snapshot);
    settler->busy = false;
}

void settler_close(Settler *settler, Overlay *overlay, Pool *pool, uint64_t digests)
{
    if (!keeps_file(settler, overlay))
        return;
    bool is_behind = digests > settler->filed;
    double deadline = clock_now() + CLOSING_SECONDS;
    while (settler->builders && clock_now() < deadline &&
           overlay_next_unsettled(overlay, JOB_EDITS, &settler->square)) {
        submit(settler, pool, run_settle, overlay_snapshot(overlay, settler->square));
        pool_wait(pool);
        settler_finish(settler);
        is_behind = true;
    }
    if (is_behind)
        write_file(settler, overlay->root);
}
