#include "server/world/settler.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/paths.h"
#include "common/text.h"
#include "server/world/digest_file.h"

#include <sys/stat.h>

// Between two writes of the file: at least this long, and this many times as long as one took.
#define REST_SECONDS 2.0
#define REST_FACTOR 30.0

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
    double start = clock_now();
    Buffer file = {0};
    digest_file_pack(root, settler->land, &file);
    Error error;
    if (!file_write(settler->path, buffer_bytes(&file), S_IRUSR | S_IWUSR, &error) &&
        !settler->complained) {
        log_warning("%s; the world will take longer to open", error.message);
        settler->complained = true;
    }
    ARRAY_FREE(&file);
    double end = clock_now();
    settler->next_write = end + MAX(REST_SECONDS, (end - start) * REST_FACTOR);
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

static bool is_behind(const Settler *settler, const Overlay *overlay, uint64_t digests)
{
    return settler->path[0] && overlay_edited_chunks(overlay) >= FEWEST_CHUNKS &&
           digests > settler->filed;
}

void settler_start(Settler *settler, Overlay *overlay, Pool *pool, uint64_t digests)
{
    if (settler->busy)
        return;
    size_t enough = MAX(overlay_edited_chunks(overlay) / CHUNKS_PER_NEW_DIGEST, FEWEST_NEW);
    if (is_behind(settler, overlay, digests) && digests - settler->filed >= enough &&
        clock_now() >= settler->next_write) {
        settler->job = (Job){.run = run_write};
        settler->square = CHUNK_ROOT;
        settler->filed = digests;
    } else if (overlay_next_unsettled(overlay, JOB_EDITS, &settler->square)) {
        settler->job = (Job){.run = run_settle};
    } else {
        return;
    }
    settler->snapshot = overlay_snapshot(overlay, settler->square);
    settler->busy = true;
    pool_submit(pool, &settler->job);
}

void settler_finish(Settler *settler)
{
    overlay_release(settler->snapshot);
    settler->busy = false;
}

void settler_close(Settler *settler, Overlay *overlay, uint64_t digests)
{
    if (is_behind(settler, overlay, digests))
        write_file(settler, overlay->root);
}
