#include "server/create/minecraft_import.h"

#include "common/pool.h"
#include "server/create/minecraft/arrival.h"
#include "server/create/minecraft/pyramid.h"
#include "server/create/minecraft/shore.h"
#include "server/formats/anvil/folder.h"
#include "server/voxels/boxes.h"

#include <inttypes.h>
#include <math.h>
#include <stdatomic.h>

enum {
    TILE_SHIFT = TILE_LEVEL + CHUNK_SHIFT - ANVIL_SHIFT, // from Minecraft's chunks
    TILE_CHUNKS = 1 << TILE_SHIFT,                       // along a side
    MAX_DAMAGE_NAMED = 100,
};

_Static_assert(SHORE_WIDTH <= TILE_CHUNKS * ANVIL_SIZE, "a shore reaches only the next tile");

// What one thread has found, and in the end all of them.
typedef struct {
    int64_t chunks[ANVIL_FINISHED + 1]; // by state
    VoxelBox area;                      // once a chunk is finished
    Arrival arrival;
    BlockCensus census;
} Findings;

typedef struct {
    RegionReader *reader;
    Surveyor *surveyor;
    Reducer *reducer;
    Findings findings;
    AnvilChunk chunks[4];
    Plot plots[4];
    VoxelSquare square;
} Worker;

typedef struct {
    Creation *creation;
    AnvilFolder folder;
    BlockTable table;
    ArrivalWish wish;
    Pyramid pyramid;
    Survey *survey;
    Worker *workers;
    atomic_int damage_named;
} Import;

static void add_findings(Findings *sum, const Findings *part)
{
    if (part->chunks[ANVIL_FINISHED])
        sum->area = sum->chunks[ANVIL_FINISHED] ? box_union(sum->area, part->area) : part->area;
    for (size_t state = 0; state < COUNT_OF(sum->chunks); state++)
        sum->chunks[state] += part->chunks[state];
    arrival_merge(&sum->arrival, part->arrival);
    census_merge(&sum->census, &part->census);
}

static VoxelBox box_of_chunk(AnvilPos pos, const AnvilChunk *chunk)
{
    VoxelPos min = {pos.x * ANVIL_SIZE, chunk->bottom - ANVIL_SEA_LEVEL, pos.z * ANVIL_SIZE};
    return (VoxelBox){min,
                      {min.x + ANVIL_SIZE - 1, MAX(chunk->top - 1 - ANVIL_SEA_LEVEL, min.y),
                       min.z + ANVIL_SIZE - 1}};
}

static bool read_chunk(Import *import, Worker *worker, AnvilPos pos, AnvilChunk *chunk, Plot *plot)
{
    Findings *findings = &worker->findings;
    Outline known;
    if (survey_recall(import->survey, pos, &known) && known.state == ANVIL_UNFINISHED) {
        findings->chunks[ANVIL_UNFINISHED]++;
        return false;
    }
    Error fault;
    AnvilState state = region_read_chunk(worker->reader, pos, &findings->census, chunk, &fault);
    if (state == ANVIL_FINISHED) {
        plot_of_chunk(plot, chunk);
        arrival_consider(&findings->arrival, &import->wish, pos, plot);
        VoxelBox box = box_of_chunk(pos, chunk);
        findings->area = findings->chunks[state] ? box_union(findings->area, box) : box;
    } else if (state == ANVIL_DAMAGED && import->damage_named++ < MAX_DAMAGE_NAMED) {
        creation_note(import->creation, "r.%d.%d.mca: chunk %d,%d is damaged and left out: %s",
                      floor_shift(pos.x, REGION_SHIFT), floor_shift(pos.z, REGION_SHIFT), pos.x,
                      pos.z, fault.message);
    }
    findings->chunks[state]++;
    survey_record(import->survey, pos, state, plot);
    return state == ANVIL_FINISHED;
}

static Quarter *import_voxels(Import *import, Worker *worker, ChunkPos square)
{
    AnvilPos places[4];
    bool read[4], has_land = false;
    for (int i = 0; i < 4; i++) {
        places[i] = (AnvilPos){square.x * 2 + i % 2, square.z * 2 + i / 2};
        read[i] = read_chunk(import, worker, places[i], &worker->chunks[i], &worker->plots[i]);
    }
    for (int i = 0; i < 4; i++)
        has_land |= read[i] || shore_plot(worker->surveyor, places[i], &worker->plots[i]);
    if (!has_land)
        return NULL;
    plots_to_square(worker->plots, &worker->square);
    return reducer_put_voxels(worker->reducer, square, &worker->square);
}

static Quarter *import_square(Import *import, Worker *worker, ChunkPos square)
{
    if (square.level == 0)
        return import_voxels(import, worker, square);
    Quarter *quarters[4];
    for (int i = 0; i < 4; i++)
        quarters[i] = import_square(
            import, worker,
            (ChunkPos){square.x * 2 + i % 2, 0, square.z * 2 + i / 2, square.level - 1});
    return reducer_put_quarters(worker->reducer, square, quarters);
}

static void import_tile(void *context, size_t number, int thread)
{
    Import *import = context;
    Worker *worker = &import->workers[thread];
    Quarter *quarter = import_square(import, worker, pyramid_tile(&import->pyramid, number));
    pyramid_finish_tile(&import->pyramid, worker->reducer, number, quarter);
}

static bool import_tiles(Import *import, Findings *findings, Error *error)
{
    int count = pool_default_threads();
    import->survey = survey_create();
    import->workers = NEW_ARRAY(Worker, count);
    for (Worker *worker = import->workers; worker < import->workers + count; worker++) {
        worker->reader = region_reader_create(import->folder.region_folder);
        worker->surveyor = surveyor_create(import->survey, worker->reader, &import->table);
        worker->reducer = reducer_create(import->creation);
        worker->findings.census.table = &import->table;
    }
    bool ok = creation_run(import->creation, "reading regions", import->pyramid.tiles.count,
                           import_tile, import, error);
    for (Worker *worker = import->workers; worker < import->workers + count; worker++) {
        add_findings(findings, &worker->findings);
        census_free(&worker->findings.census);
        reducer_destroy(worker->reducer);
        surveyor_destroy(worker->surveyor);
        region_reader_destroy(worker->reader);
    }
    free(import->workers);
    survey_destroy(import->survey);
    return ok;
}

// Adds each tile that lists a chunk, and those around it for the shore. Returns the number of
// chunks, and adds their places to the wish's middle.
static int plan_region(Import *import, RegionReader *reader, AnvilPos region)
{
    int count = 0;
    for (int z = region.z * REGION_SIZE; z < (region.z + 1) * REGION_SIZE; z += TILE_CHUNKS) {
        for (int x = region.x * REGION_SIZE; x < (region.x + 1) * REGION_SIZE; x += TILE_CHUNKS) {
            int before = count;
            for (int i = 0; i < TILE_CHUNKS * TILE_CHUNKS; i++) {
                AnvilPos pos = {x + i % TILE_CHUNKS, z + i / TILE_CHUNKS};
                if (!region_lists_chunk(reader, pos))
                    continue;
                count++;
                import->wish.middle.x += pos.x;
                import->wish.middle.z += pos.z;
            }
            for (int i = 0; count > before && i < 9; i++)
                pyramid_add_tile(&import->pyramid, floor_shift(x, TILE_SHIFT) + i % 3 - 1,
                                 floor_shift(z, TILE_SHIFT) + i / 3 - 1);
        }
    }
    return count;
}

static void plan_tiles(Import *import)
{
    RegionReader *reader = region_reader_create(import->folder.region_folder);
    int64_t count = 0;
    ARRAY_EACH (region, &import->folder.regions) {
        Error fault = {"it lies outside the world"};
        ChunkPos square = {region->x, 0, region->z, REGION_SHIFT + ANVIL_SHIFT - CHUNK_SHIFT};
        if (chunk_in_world(square) && region_is_sound(reader, *region, &fault))
            count += plan_region(import, reader, *region);
        else
            creation_note(import->creation, "r.%d.%d.mca is left out: %s", region->x, region->z,
                          fault.message);
    }
    region_reader_destroy(reader);
    pyramid_sort(&import->pyramid);
    Point *middle = &import->wish.middle;
    middle->x = (middle->x / (double)MAX(count, 1) + 0.5) * ANVIL_SIZE;
    middle->z = (middle->z / (double)MAX(count, 1) + 0.5) * ANVIL_SIZE;
}

static void read_spawn(Import *import)
{
    ArrivalWish *wish = &import->wish;
    const char *file = import->folder.level_file;
    Error fault;
    float angle;
    wish->has_spawn = *file && anvil_read_spawn(file, &wish->spawn, &angle, &fault);
    if (wish->has_spawn) {
        wish->spawn.y = MAX(wish->spawn.y, ANVIL_MIN_Y) - ANVIL_SEA_LEVEL;
        wish->yaw = fmodf(fmodf(angle, 360) + 540, 360);
    } else if (*file) {
        creation_note(import->creation, "level.dat gives no spawn, so another is chosen: %s",
                      fault.message);
    }
}

static bool report(const Import *import, const Findings *findings, const char *path, Error *error)
{
    const int64_t *chunks = findings->chunks;
    if (chunks[ANVIL_FINISHED] == 0)
        return error_set(error,
                         "%s has no finished chunks to import (%" PRId64 " unfinished, %" PRId64
                         " damaged)",
                         path, chunks[ANVIL_UNFINISHED], chunks[ANVIL_DAMAGED]);
    creation_note(import->creation,
                  "imported %" PRId64 " chunk%s; left out %" PRId64 " unfinished and %" PRId64
                  " damaged",
                  chunks[ANVIL_FINISHED], chunks[ANVIL_FINISHED] == 1 ? "" : "s",
                  chunks[ANVIL_UNFINISHED], chunks[ANVIL_DAMAGED]);
    char blocks[1024];
    census_describe(&findings->census, blocks, sizeof blocks);
    if (*blocks)
        creation_note(import->creation, "%s", blocks);
    if (import->wish.has_spawn && !findings->arrival.is_worlds_own)
        creation_note(import->creation,
                      "the spawn of level.dat is in no imported chunk, so another is chosen");
    return true;
}

bool minecraft_import(Creation *creation, const char *path, const char *block_table,
                      ImportDesc *desc, Spawn *spawn, Error *error)
{
    Import import = {.creation = creation};
    Findings findings = {0};
    pyramid_init(&import.pyramid);
    bool ok = anvil_folder_open(&import.folder, path, error) &&
              block_table_load(&import.table, block_table, error);
    if (ok) {
        read_spawn(&import);
        plan_tiles(&import);
    }
    ok = ok && import_tiles(&import, &findings, error) && report(&import, &findings, path, error);
    desc->kind = IMPORT_VOXELS;
    desc->area = findings.area;
    *spawn = findings.arrival.spawn;
    census_free(&findings.census);
    pyramid_free(&import.pyramid);
    block_table_free(&import.table);
    ARRAY_FREE(&import.folder.regions);
    return ok;
}
