#include "server/stream/probes.h"

void probes_begin_round(Probes *probes)
{
    ARRAY_EACH (order, &probes->orders)
        order_release(*order);
    ARRAY_FREE(&probes->orders);
    ARRAY_FREE(&probes->queue);
    probes->fetched = 0;
    probes->round++;
}

void probes_free(Probes *probes)
{
    probes_begin_round(probes);
    probes_forget_others(probes);
    map_free(&probes->probes);
}

void probes_change_slice(Probes *probes, WorldSlice *slice)
{
    probes_begin_round(probes);
    MAP_EACH (slot, &probes->probes) {
        if (!world_slices_share(probes->slice, slice, chunk_of_key(slot->key)))
            ((Probe *)slot->value)->revision = UINT64_MAX; // which no chunk has
    }
    probes->slice = slice;
}

const Probe *probes_ask(Probes *probes, ChunkPos pos)
{
    Probe *probe = map_get(&probes->probes, chunk_key(pos));
    if (!probe) {
        probe = NEW(Probe);
        map_put(&probes->probes, chunk_key(pos), probe);
    }
    if (!probe->known || probe->revision != world_revision(probes->slice, pos))
        ARRAY_PUSH(&probes->queue, pos);
    probe->round = probes->round;
    return probe;
}

static uint64_t column_key(const ChunkPos *pos)
{
    return chunk_key((ChunkPos){pos->x, 0, pos->z, pos->level});
}

static int compare_columns(const void *a, const void *b)
{
    return (column_key(a) > column_key(b)) - (column_key(a) < column_key(b));
}

// A column's chunks share the generator's work if they are ordered together.
void probes_end_round(Probes *probes)
{
    if (probes->queue.count > 1)
        qsort(probes->queue.items, probes->queue.count, sizeof(ChunkPos), compare_columns);
}

const Heights *probes_peek(const Probes *probes, ChunkPos pos)
{
    const Probe *probe = map_get(&probes->probes, chunk_key(pos));
    return probe && probe->known ? &probe->heights : NULL;
}

void probes_forget_others(Probes *probes)
{
    Map kept = {0};
    MAP_EACH (slot, &probes->probes) {
        Probe *probe = slot->value;
        if (probe->round == probes->round)
            map_put(&kept, slot->key, probe);
        else
            free(probe);
    }
    map_free(&probes->probes);
    probes->probes = kept;
}

bool probes_fetch(Probes *probes, size_t window)
{
    // Each call takes one window at most, so that a warm cache cannot hold up the tick.
    size_t end = MIN(probes->fetched + window, probes->queue.count);
    for (size_t i = probes->orders.count; i < end; i++)
        ARRAY_PUSH(&probes->orders, world_order(probes->slice, probes->queue.items[i], false));
    for (; probes->fetched < end; probes->fetched++) {
        Order **order = &probes->orders.items[probes->fetched];
        const Encoded *chunk = order_result(*order);
        if (!chunk)
            break;
        Probe *probe = map_get(&probes->probes, chunk_key(probes->queue.items[probes->fetched]));
        probe->heights = chunk->heights;
        probe->revision = chunk->revision;
        probe->known = true;
        order_release(*order);
        *order = NULL;
    }
    return probes->fetched == probes->queue.count;
}
