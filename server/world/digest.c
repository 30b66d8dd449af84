#include "server/world/digest.h"

#include <string.h>
#include <zstd.h>

enum {
    PATCHED_LEVELS = STACK_LEVEL - FIRST_DIGESTED_LEVEL,
    MAX_RUNS = MAX_ROWS * (CHUNK_VOLUME >> 3 * FIRST_DIGESTED_LEVEL),
    PLAIN_RUNS = 24, // more are compressed
    COMPRESSION_LEVEL = 1,
};

// The cells follow it, and then each level's runs.
typedef struct {
    Exposure exposure;
    uint32_t cells;
    struct {
        uint32_t runs, bytes;
    } levels[PATCHED_LEVELS];
} Header;

struct Digester {
    Summary cells[CHUNK_VOLUME >> 3], parents[CHUNK_VOLUME >> 6];
    PatchRuns runs[PATCHED_LEVELS];
    Buffer bytes;
    ZSTD_CCtx *compressor;
    ZSTD_DCtx *decompressor;
};

Digester *digester_create(void)
{
    Digester *digester = NEW(Digester);
    digester->compressor = ZSTD_createCCtx();
    digester->decompressor = ZSTD_createDCtx();
    memory_require(digester->compressor && digester->decompressor);
    return digester;
}

void digester_destroy(Digester *digester)
{
    if (!digester)
        return;
    for (int i = 0; i < PATCHED_LEVELS; i++)
        ARRAY_FREE(&digester->runs[i]);
    ARRAY_FREE(&digester->bytes);
    ZSTD_freeCCtx(digester->compressor);
    ZSTD_freeDCtx(digester->decompressor);
    free(digester);
}

static void add_runs(const Summary *cells, int row, int level, PatchRuns *runs)
{
    const Summary *judged = NULL; // the last that was, for most are like the one below them
    Patch patch = {0};
    for (int index = 0; index < CHUNK_VOLUME >> 3 * level; index++) {
        const Summary *cell = &cells[index];
        if (!(cell->ground.flags | cell->built.area | cell->pool.area))
            continue;
        if (!judged || memcmp(judged, cell, sizeof *cell) != 0)
            patch = patch_of_summary(judged = cell, level);
        PatchRun *last = runs->count ? &runs->items[runs->count - 1] : NULL;
        if (last && last->row == row && last->start + last->length == index &&
            memcmp(&last->patch, &patch, sizeof patch) == 0)
            last->length++;
        else if (!patch_is_empty(patch))
            ARRAY_PUSH(runs, (PatchRun){(int16_t)row, (uint16_t)index, 1, patch});
    }
}

void digest_finest(Digester *digester, const Stack *stack, RowRange rows, PatchRuns *runs)
{
    runs->count = 0;
    for (int row = rows.first; row <= rows.last; row++) {
        if (stack_row(stack, row)) {
            summarise_row(stack, row, 1, digester->cells);
            add_runs(digester->cells, row, 1, runs);
        }
    }
}

// Replaces the digester's cells with their parents, which are of `level`.
static void climb(Digester *digester, int level)
{
    int across = CHUNK_SIZE >> level, count = across * across * across;
    for (int index = 0; index < count; index++) {
        int x = index / across % across, y = index % across, z = index / across / across;
        const Summary *children[8];
        for (int octant = 0; octant < 8; octant++)
            children[octant] = &digester->cells[summary_index(
                level - 1, 2 * x + (octant & 1), 2 * y + (octant >> 1 & 1), 2 * z + (octant >> 2))];
        digester->parents[index] = summary_of_children(children, level);
    }
    memcpy(digester->cells, digester->parents, count * sizeof(Summary));
}

static uint32_t write_runs(Digester *digester, const PatchRuns *runs)
{
    Buffer *bytes = &digester->bytes;
    size_t size = runs->count * sizeof(PatchRun);
    if (runs->count <= PLAIN_RUNS) {
        buffer_append(bytes, runs->items, size);
        return (uint32_t)size;
    }
    size_t room = ZSTD_compressBound(size);
    ARRAY_RESERVE(bytes, bytes->count + room);
    size = ZSTD_compressCCtx(digester->compressor, bytes->items + bytes->count, room, runs->items,
                             size, COMPRESSION_LEVEL);
    memory_require(!ZSTD_isError(size));
    bytes->count += size;
    return (uint32_t)size;
}

Blob *digest_stack(Digester *digester, const Stack *stack)
{
    Header header = {.exposure = exposure_of_stack(stack)};
    digester->bytes.count = 0;
    buffer_extend(&digester->bytes, sizeof header);
    for (int i = 0; i < PATCHED_LEVELS; i++)
        digester->runs[i].count = 0;
    for (int row = FIRST_ROW, end = end_row(); row < end; row++) {
        if (!stack_row(stack, row))
            continue;
        summarise_row(stack, row, FIRST_DIGESTED_LEVEL, digester->cells);
        for (int level = FIRST_DIGESTED_LEVEL; level < STACK_LEVEL; level++) {
            add_runs(digester->cells, row, level, &digester->runs[level - FIRST_DIGESTED_LEVEL]);
            climb(digester, level + 1);
        }
        if (memcmp(&digester->cells[0], &(Summary){0}, sizeof(Summary)) == 0)
            continue;
        buffer_append(&digester->bytes, &(ColumnCell){row, digester->cells[0]}, sizeof(ColumnCell));
        header.cells++;
    }
    for (int i = 0; i < PATCHED_LEVELS; i++) {
        header.levels[i].runs = (uint32_t)digester->runs[i].count;
        header.levels[i].bytes = write_runs(digester, &digester->runs[i]);
    }
    memcpy(digester->bytes.items, &header, sizeof header);
    return blob_create(buffer_bytes(&digester->bytes));
}

static Header header_of(Bytes digest)
{
    Header header;
    memcpy(&header, digest.data, sizeof header);
    return header;
}

bool digest_is_sound(Bytes digest)
{
    if (digest.size < sizeof(Header))
        return false;
    Header header = header_of(digest);
    uint64_t size = sizeof header + (uint64_t)header.cells * sizeof(ColumnCell);
    for (int i = 0; i < PATCHED_LEVELS; i++) {
        uint32_t runs = header.levels[i].runs, bytes = header.levels[i].bytes;
        if (runs > MAX_RUNS || (runs <= PLAIN_RUNS && bytes != runs * sizeof(PatchRun)))
            return false;
        size += bytes;
    }
    if (size != digest.size)
        return false;
    int64_t previous = FIRST_ROW - 1;
    for (uint32_t i = 0; i < header.cells; i++) {
        ColumnCell cell;
        memcpy(&cell, digest.data + sizeof header + i * sizeof cell, sizeof cell);
        if (cell.y <= previous || cell.y >= end_row())
            return false;
        previous = cell.y;
    }
    return true;
}

Exposure digest_exposure(Bytes digest)
{
    return header_of(digest).exposure;
}

void digest_patches(Digester *digester, Bytes digest, int level, PatchRuns *runs)
{
    Header header = header_of(digest);
    int wanted = level - FIRST_DIGESTED_LEVEL;
    const uint8_t *start = digest.data + sizeof header + header.cells * sizeof(ColumnCell);
    for (int i = 0; i < wanted; i++)
        start += header.levels[i].bytes;
    runs->count = header.levels[wanted].runs;
    if (runs->count == 0)
        return;
    size_t size = runs->count * sizeof(PatchRun);
    ARRAY_RESERVE(runs, runs->count);
    if (runs->count <= PLAIN_RUNS)
        memcpy(runs->items, start, size);
    else if (ZSTD_decompressDCtx(digester->decompressor, runs->items, size, start,
                                 header.levels[wanted].bytes) != size)
        runs->count = 0;
    ARRAY_EACH (run, runs)
        if (run->start + run->length > CHUNK_VOLUME >> 3 * level)
            run->length = 0;
}

void digest_column(Bytes digest, CellColumn *column)
{
    column->count = header_of(digest).cells;
    if (column->count == 0)
        return;
    ARRAY_RESERVE(column, column->count);
    memcpy(column->items, digest.data + sizeof(Header), column->count * sizeof(ColumnCell));
}
