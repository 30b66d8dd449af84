#include "server/store/planes.h"

static void add_run(Runs *runs, int start, int end, Material material)
{
    if (start < end)
        ARRAY_PUSH(runs, (Run){(uint16_t)start, (uint16_t)(end - start), material});
}

void runs_copy_plane(const Runs *runs, int from, int to, Runs *out)
{
    int shift = (to - from) * CHUNK_SIZE;
    ARRAY_EACH (run, runs) {
        int end = run->start + run->length;
        for (int column = cell_index(from, 0, run->start / CHUNK_AREA); column < end;
             column += CHUNK_AREA)
            add_run(out, MAX(run->start, column) + shift, MIN(end, column + CHUNK_SIZE) + shift,
                    run->material);
    }
}

void runs_without_plane(const Runs *runs, int plane, Runs *out)
{
    out->count = 0;
    ARRAY_EACH (run, runs) {
        int start = run->start, end = run->start + run->length;
        for (int column = cell_index(plane, 0, start / CHUNK_AREA); column < end;
             column += CHUNK_AREA) {
            add_run(out, start, column, run->material);
            start = MAX(start, column + CHUNK_SIZE);
        }
        add_run(out, start, end, run->material);
    }
}

static int compare_starts(const void *a, const void *b)
{
    return ((const Run *)a)->start - ((const Run *)b)->start;
}

void runs_tidy(Runs *runs)
{
    if (runs->count == 0)
        return;
    qsort(runs->items, runs->count, sizeof *runs->items, compare_starts);
    Run *last = runs->items;
    for (const Run *run = last + 1; run < runs->items + runs->count; run++) {
        if (run->material == last->material && run->start == last->start + last->length)
            last->length = (uint16_t)(last->length + run->length);
        else
            *++last = *run;
    }
    runs->count = (size_t)(last - runs->items) + 1;
}
