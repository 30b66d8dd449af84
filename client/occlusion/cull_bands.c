#include "client/occlusion/cull_bands.h"

#include "client/occlusion/front_to_back.h"
#include "common/clock.h"
#include "common/pool.h"

#include <string.h>

#define BORDER_PACE 0.25 // of the two bands' width, if one of them took all the time

enum {
    ROOM_QUADS = 32768, // for any likely picture, so that turning round allocates nothing
};

typedef struct {
    Job job;
    CullBands *bands;
    double start, end; // across the picture, from 0 to 1
    QuadCuller culler;
    CullBand band;
} BandJob;

struct CullBands {
    Pool *pool; // NULL if there is one band: the caller's thread takes the first
    int count;
    BandJob jobs[MAX_CULL_BANDS];
    Canvas canvas;

    // Of the picture in hand.
    QuadCullerDesc desc;
    QuadPainter painter;
    const Batches *batches;
    DrawList all;
};

static const Batch *batch_at(const CullBands *bands, size_t index)
{
    return &bands->batches->items[bands->all.seen.items[index].batch];
}

static void cull_batch(BandJob *job, size_t index)
{
    const CullBands *bands = job->bands;
    CullBand *band = &job->band;
    const Batch *batch = batch_at(bands, index);
    // A near chunk may have two batches, and then the first may be behind the second.
    bool shares_chunk =
        index + 1 < bands->all.seen.count &&
        memcmp(&batch->origin, &batch_at(bands, index + 1)->origin, sizeof batch->origin) == 0;
    size_t firsts[KEPT_KINDS];
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++)
        firsts[kind] = band->quads[kind].count;
    band->records[batch->level] += quad_culler_cull(
        &job->culler, batch, bands->all.seen.items[index].faces, !shares_chunk, band->quads);

    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
        size_t count = band->quads[kind].count - firsts[kind];
        draw_list_add_quads(&band->lists[kind], (uint32_t)firsts[kind], (uint32_t)count);
        if (count > 0)
            ARRAY_PUSH(&band->lists[kind].places, batch_place(batch, bands->desc.frustum));
    }
}

static int column_at(const CullBands *bands, double part)
{
    int width = bands->desc.width;
    return MIN((int)ceil(part * width / GROUP_PIXELS) * GROUP_PIXELS, width);
}

static void run_job(Job *base, int worker)
{
    (void)worker;
    BandJob *job = CONTAINER_OF(base, BandJob, job);
    CullBands *bands = job->bands;
    CullBand *band = &job->band;
    double start = clock_thread_cpu();
    band->box =
        (PixelBox){column_at(bands, job->start), 0, column_at(bands, job->end), bands->desc.height};
    memset(band->records, 0, sizeof band->records);
    for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
        band->quads[kind].count = 0;
        ARRAY_RESERVE(&band->quads[kind], ROOM_QUADS);
        draw_list_clear(&band->lists[kind]);
        draw_list_reserve(&band->lists[kind], bands->batches);
    }
    canvas_erase(&bands->canvas, band->box);
    quad_culler_begin(&job->culler, &bands->desc, &bands->painter, &bands->canvas, band->box);
    for (size_t index = 0; index < bands->all.seen.count; index++)
        cull_batch(job, index);
    band->painted = canvas_painted_box(&bands->canvas, band->box);
    band->pixels_painted = job->culler.pixels_painted;
    band->open = coverage_open_box(&job->culler.coverage);
    band->seconds = clock_thread_cpu() - start;
}

CullBands *cull_bands_create(int count, Error *error)
{
    Pool *pool = NULL;
    if (count > 1 && !(pool = pool_create(count - 1, NULL, error)))
        return NULL;
    CullBands *bands = NEW(CullBands);
    bands->pool = pool;
    bands->count = count;
    for (int i = 0; i < count; i++)
        bands->jobs[i] = (BandJob){.job = {.run = run_job},
                                   .bands = bands,
                                   .start = (double)i / count,
                                   .end = (double)(i + 1) / count};
    return bands;
}

void cull_bands_destroy(CullBands *bands)
{
    if (!bands)
        return;
    pool_destroy(bands->pool);
    for (BandJob *job = bands->jobs; job < bands->jobs + bands->count; job++) {
        for (KeptKind kind = 0; kind < KEPT_KINDS; kind++) {
            ARRAY_FREE(&job->band.quads[kind]);
            draw_list_free(&job->band.lists[kind]);
        }
        quad_culler_free(&job->culler);
    }
    canvas_free(&bands->canvas);
    draw_list_free(&bands->all);
    free(bands);
}

void cull_bands_plan(CullBands *bands, const Batches *batches, const QuadCullerDesc *desc)
{
    bands->batches = batches;
    bands->desc = *desc;
    draw_list_sight(&bands->all, batches, desc->frustum, &desc->rules);
    sort_front_to_back(bands->all.seen.items, bands->all.seen.count, batches,
                       desc->frustum->anchor);
}

// Towards the band that took longer, and never so far that either has under a tenth of the two.
static void move_border(BandJob *left, BandJob *right)
{
    double width = right->end - left->start, both = left->band.seconds + right->band.seconds;
    double excess = both > 0 ? (left->band.seconds - right->band.seconds) / both : 0;
    left->end = right->start = CLAMP(left->end - BORDER_PACE * width * excess,
                                     left->start + width / 10, right->end - width / 10);
}

void cull_bands_run(CullBands *bands, const QuadPainter *painter)
{
    bands->painter = *painter;
    canvas_shape(&bands->canvas, bands->desc.width, bands->desc.height);
    for (int i = 1; i < bands->count; i++)
        pool_submit(bands->pool, &bands->jobs[i].job);
    run_job(&bands->jobs[0].job, 0);
    for (int i = 1; i < bands->count; i++)
        pool_wait(bands->pool);
    for (int i = 1; i < bands->count; i++)
        move_border(&bands->jobs[i - 1], &bands->jobs[i]);
}

const Canvas *cull_bands_canvas(const CullBands *bands)
{
    return &bands->canvas;
}

const CullBand *cull_bands_at(const CullBands *bands, int index)
{
    return index < bands->count ? &bands->jobs[index].band : NULL;
}
