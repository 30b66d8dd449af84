#include "client/mesh/slicer.h"

#include "client/mesh/outwards.h"

#include <string.h>

enum {
    FIRST_SLICE_QUADS = 128, // few, because until they are drawn the driver's threads are idle
    SLICE_QUADS = 2048,
};

void slicer_free(Slicer *slicer)
{
    sieve_free(&slicer->sieve);
    draw_list_free(&slicer->close);
    draw_list_free(&slicer->far);
    draw_list_free(&slicer->all);
}

void slicer_begin(Slicer *slicer, const Batches *batches)
{
    const Sieve *sieve = &slicer->sieve;
    slicer->batches = batches;
    slicer->done = 0;
    memset(slicer->records, 0, sizeof slicer->records);
    draw_list_sight(&slicer->all, batches, sieve->frustum, &sieve->rules);
    sort_outwards(slicer->all.seen.items, slicer->all.seen.count, batches, sieve->frustum->anchor);
}

static void add_commands(Slicer *slicer, DrawList *list, const Batch *batch, size_t first,
                         size_t end)
{
    if (first == end)
        return;
    draw_list_add_quads(list, (uint32_t)first, (uint32_t)(end - first));
    ARRAY_PUSH(&list->places, batch_place(batch, slicer->sieve.frustum));
    slicer->records[batch->level] += end - first;
}

static const Batch *batch_at(const Slicer *slicer, size_t index)
{
    return &slicer->batches->items[slicer->all.seen.items[index].batch];
}

static void sift_next_batch(Slicer *slicer)
{
    Sieve *sieve = &slicer->sieve;
    size_t index = slicer->done++;
    const Batch *batch = batch_at(slicer, index);
    // A near chunk may have two batches, and then the first may be behind the second.
    bool shares_chunk =
        slicer->done < slicer->all.seen.count &&
        memcmp(&batch->origin, &batch_at(slicer, slicer->done)->origin, sizeof batch->origin) == 0;
    size_t first_close = sieve->close.count, first_far = sieve->far.count;
    sieve_sift(sieve, batch, slicer->all.seen.items[index].faces, !shares_chunk);
    add_commands(slicer, &slicer->close, batch, first_close, sieve->close.count);
    add_commands(slicer, &slicer->far, batch, first_far, sieve->far.count);
}

bool slicer_next(Slicer *slicer)
{
    Sieve *sieve = &slicer->sieve;
    size_t wanted = slicer->done == 0 ? FIRST_SLICE_QUADS : SLICE_QUADS;
    sieve->close.count = sieve->far.count = 0;
    draw_list_clear(&slicer->close);
    draw_list_clear(&slicer->far);
    draw_list_reserve(&slicer->close, slicer->batches);
    draw_list_reserve(&slicer->far, slicer->batches);
    while (slicer->done < slicer->all.seen.count && sieve->close.count + sieve->far.count < wanted)
        sift_next_batch(slicer);
    return sieve->close.count + sieve->far.count > 0;
}
