#include "server/stream/detail.h"

#include "server/stream/detail_search.h"

#include <math.h>

// A search costs about a quarter of a microsecond for each chunk that it judges. It stands for long
// enough that all of them together take a tenth of the tick thread.
#define SEARCH_SECONDS_PER_CHUNK 2.5e-6
#define LENS_SEARCH_SECONDS 0.02
#define BUILD_SEARCH_SECONDS 0.1
#define SYNC_SEARCH_SECONDS 0.02 // for builds, while a client waits to hear that it has them
// While probes are on order, a lens that has turned waits this long for them before it starts anew.
#define PATIENCE_SECONDS 0.2
// A lens that is still sharpening shows its progress this often. Sending every level on the way
// would cost two fifths more.
#define SHARPENING_SECONDS 0.3
// How far the eye moves before it is worth a search, in metres.
#define LENS_STRIDE 4.0
#define BUILD_STRIDE 32.0

enum {
    BUILD_CHUNKS_PER_SQUARE_RING = 256,
    SPARE_PROBES = 4096, // beyond twice a lens's budget
};

struct Detail {
    WorldSlice *slice;
    DetailChunks most;
    Lens lens;
    View view;
    Point eye, searched_eye;
    bool exact; // the eye has not moved since it jumped, so nothing gives way

    Map splits;
    Probes probes;
    DetailChunks chunks;
    bool outdated;   // it has been told something since the last search
    bool unfinished; // the last search lacked something
    bool settled;
    uint64_t awaited; // the revision of the last edit before the last sync
    double split_at;  // when the splits were last replaced
    double searched_at;
    size_t visited; // by that search
};

Detail *detail_create(WorldSlice *slice)
{
    Detail *detail = NEW(Detail);
    detail->slice = detail->probes.slice = slice;
    detail->searched_at = -INFINITY;
    return detail;
}

void detail_destroy(Detail *detail)
{
    if (!detail)
        return;
    probes_free(&detail->probes);
    map_free(&detail->splits);
    free(detail);
}

bool detail_has_lens(const Detail *detail)
{
    return detail->most.lens > 0 && lens_adds_detail(&detail->lens);
}

static size_t lens_budget(const Detail *detail)
{
    return MIN(detail->lens.chunks, detail->most.lens);
}

// In proportion to the rings' own chunks.
static size_t build_budget(const Detail *detail)
{
    size_t ring = (size_t)detail->view.radius[0] / CHUNK_SIZE;
    return MIN(ring * ring * BUILD_CHUNKS_PER_SQUARE_RING, detail->most.builds);
}

void detail_limit(Detail *detail, DetailChunks most)
{
    detail->most = most;
    detail->outdated = true;
}

void detail_set_lens(Detail *detail, const Lens *lens)
{
    detail->lens = *lens;
    detail->outdated = true;
}

void detail_jump(Detail *detail, const View *view, Point eye)
{
    detail->view = *view;
    detail->eye = detail->searched_eye = eye;
    detail->exact = detail->outdated = true;
}

void detail_move(Detail *detail, Point eye)
{
    detail->eye = eye;
    if (point_distance(eye, detail->searched_eye) >
        (detail_has_lens(detail) ? LENS_STRIDE : BUILD_STRIDE)) {
        detail->outdated = true;
        detail->exact = false;
    }
}

void detail_change_slice(Detail *detail, WorldSlice *slice)
{
    probes_change_slice(&detail->probes, slice);
    detail->slice = slice;
    detail->outdated = true;
}

void detail_edit(Detail *detail)
{
    detail->outdated = true;
}

void detail_sync(Detail *detail)
{
    detail->awaited = MAX(detail->awaited, world_journal(detail->slice)->root.revision);
    detail->settled = detail_idle(detail);
}

// Probes that are no longer asked about still tell what is hidden. Keeping them until a search
// lacks nothing means that knowledge only grows, so the searches cannot go round in a circle.
static void limit_probes(Detail *detail)
{
    Probes *probes = &detail->probes;
    if (!detail_has_lens(detail))
        probes_free(probes);
    else if (probes->queue.count == 0 ||
             probes->probes.count > 2 * lens_budget(detail) + SPARE_PROBES)
        probes_forget_others(probes);
}

// True if it replaced the splits.
static bool search_again(Detail *detail, double now)
{
    Map splits = {0};
    DetailSearch search = {.slice = detail->slice,
                           .view = &detail->view,
                           .eye = detail->eye,
                           .earlier = detail->exact ? NULL : &detail->splits,
                           .awaited = detail->awaited,
                           .splits = &splits};
    DetailChunks chunks = {.builds = detail_search_builds(&search, build_budget(detail))};
    if (detail_has_lens(detail))
        chunks.lens =
            detail_search_lens(&search, &detail->lens, lens_budget(detail), &detail->probes);
    limit_probes(detail);
    detail->searched_at = now;
    detail->searched_eye = detail->eye;
    detail->visited = search.visited;
    detail->outdated = false;
    detail->unfinished = search.unfinished || detail->probes.queue.count > 0;
    detail->settled |= !search.behind;

    if (detail_has_lens(detail) && search.behind && now < detail->split_at + SHARPENING_SECONDS) {
        map_free(&splits);
        return false;
    }
    map_free(&detail->splits);
    detail->splits = splits;
    detail->chunks = chunks;
    detail->split_at = now;
    return true;
}

static double next_search(const Detail *detail, DetailShare share)
{
    double seconds = (double)detail->visited * SEARCH_SECONDS_PER_CHUNK;
    double for_builds = detail->settled ? BUILD_SEARCH_SECONDS : SYNC_SEARCH_SECONDS;
    return detail->searched_at + (detail_has_lens(detail)
                                      ? LENS_SEARCH_SECONDS + seconds * (double)share.lenses
                                      : for_builds + seconds * (double)share.streams);
}

bool detail_update(Detail *detail, double now, DetailShare share)
{
    if (detail_idle(detail))
        return false;
    bool fetched = probes_fetch(&detail->probes, share.orders);
    double overdue = now - next_search(detail, share);
    if (overdue < 0 || !(fetched || (detail->outdated && overdue >= PATIENCE_SECONDS)))
        return false;
    bool changed = search_again(detail, now);
    probes_fetch(&detail->probes, share.orders);
    return changed;
}

const Map *detail_splits(const Detail *detail)
{
    return &detail->splits;
}

bool detail_settled(const Detail *detail)
{
    return detail->settled;
}

bool detail_idle(const Detail *detail)
{
    return !detail->outdated && !detail->unfinished;
}

DetailChunks detail_chunks(const Detail *detail)
{
    return detail->chunks;
}
