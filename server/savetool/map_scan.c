#include "server/savetool/map_scan.h"

#include "common/pool.h"
#include "common/world_height.h"
#include "server/savetool/chunk_loader.h"

#include <math.h>

enum {
    LAKE_DEPTH = 10,  // metres, from afar: a surface does not say where its water ends
    BAND_ROWS = 128,  // of pixels, in one job
    DETAIL_SCALE = 4, // metres a pixel, up to which single trees and buildings are drawn
};

// One worker's memory.
typedef struct {
    ChunkLoader *loader;
    MapSpot land[CHUNK_AREA], built[CHUNK_AREA];
} Scanner;

typedef struct {
    MapFrame frame;
    const Region *edits;
    Map edited_columns; // a set, of the chunk_key at y = 0
    Scanner *scanners;
    MapSpot *spots;
} MapScan;

typedef struct {
    Job job;
    const MapScan *scan;
    MapFrame frame; // its rows of the map
    MapSpot *spots;
} Band;

bool map_frame_box(MapFrame frame, VoxelBox *box)
{
    double east = MIN(ceil(frame.west + frame.width * frame.scale), WORLD_END_X);
    double south = MIN(ceil(frame.north + frame.height * frame.scale), WORLD_END_Z);
    double west = MAX(floor(frame.west), WORLD_MIN_X);
    double north = MAX(floor(frame.north), WORLD_MIN_Z);
    if (west >= east || north >= south)
        return false;
    *box = (VoxelBox){{(int32_t)west, WORLD_MIN_Y, (int32_t)north},
                      {(int32_t)east - 1, world_end_y() - 1, (int32_t)south - 1}};
    return true;
}

// Carries on downwards through a chunk. Returns how many of its columns have met a solid.
static int look_through(const Chunk *chunk, ChunkPos pos, MapSpot tops[CHUNK_AREA])
{
    int size = 1 << pos.level;
    int found = 0;
    for (int column = 0; column < CHUNK_AREA; column++) {
        MapSpot *top = &tops[column];
        for (int y = CHUNK_SIZE - 1; y >= 0 && top->material == MATERIAL_AIR; y--) {
            Cell cell = chunk_cell(chunk, column * CHUNK_SIZE + y);
            int solid = (cell_fill(cell) * size + FILL_STEPS / 2) / FILL_STEPS;
            if (cell_is_wet(cell))
                top->depth = (uint16_t)(top->depth + size - solid);
            if (material_is_solid(cell.material)) {
                top->material = cell.material;
                top->height = (int16_t)(chunk_origin(pos).y + y * size + solid);
            }
        }
        found += top->material != MATERIAL_AIR;
    }
    return found;
}

// `edits` is NULL for the generated land.
static void look_down(Scanner *scanner, ChunkPos pos, const Region *edits, MapSpot tops[CHUNK_AREA])
{
    for (int column = 0; column < CHUNK_AREA; column++)
        tops[column] = (MapSpot){.height = WORLD_MIN_Y};
    pos.y = chunk_of_voxel((VoxelPos){0, world_end_y() - 1, 0}, pos.level).y;
    for (; chunk_in_world(pos); pos.y--) {
        const Blob *overrides = edits ? region_overrides(edits, pos) : NULL;
        if (chunk_loader_load(scanner->loader, pos, overrides) &&
            look_through(&scanner->loader->chunk, pos, tops) == CHUNK_AREA)
            return;
    }
}

// The band's spot that holds the middle of one of a chunk's columns, or NULL.
static MapSpot *spot_under(const Band *band, ChunkPos pos, int column)
{
    VoxelPos corner = chunk_voxel_at(pos, column * CHUNK_SIZE);
    double half = (1 << pos.level) / 2.0;
    MapFrame frame = band->frame;
    double x = floor((corner.x + half - frame.west) / frame.scale);
    double y = floor((corner.z + half - frame.north) / frame.scale);
    bool inside = x >= 0 && x < frame.width && y >= 0 && y < frame.height;
    return inside ? &band->spots[(size_t)y * frame.width + (size_t)x] : NULL;
}

static void scan_cells(const Band *band, Scanner *scanner, VoxelBox box)
{
    int level = ilogb(band->frame.scale);
    ChunkPos min = chunk_of_voxel(box.min, level);
    ChunkPos max = chunk_of_voxel(box.max, level);
    for (ChunkPos pos = min; pos.z <= max.z; pos.z++) {
        for (pos.x = min.x; pos.x <= max.x; pos.x++) {
            look_down(scanner, pos, NULL, scanner->land);
            for (int column = 0; column < CHUNK_AREA; column++) {
                MapSpot *spot = spot_under(band, pos, column);
                if (spot)
                    *spot = scanner->land[column];
            }
        }
    }
}

static void scan_surface(const Band *band, Scanner *scanner)
{
    MapFrame frame = band->frame;
    for (int y = 0; y < frame.height; y++) {
        for (int x = 0; x < frame.width; x++) {
            Point middle = {frame.west + (x + 0.5) * frame.scale, 0,
                            frame.north + (y + 0.5) * frame.scale};
            VoxelPos voxel = voxel_of_point(middle);
            if (!voxel_in_world(voxel))
                continue;
            Surface surface = sampler_surface(scanner->loader->sampler, voxel.x, voxel.z);
            bool wet = surface.from_above == MATERIAL_WATER;
            int32_t depth = surface.height < SEA_LEVEL ? SEA_LEVEL - surface.height : LAKE_DEPTH;
            band->spots[(size_t)y * frame.width + x] = (MapSpot){
                .height = (int16_t)surface.height,
                .depth = (uint16_t)(wet ? depth : 0),
                .material = wet ? surface.material : surface.from_above,
            };
        }
    }
}

// A pixel shows the highest edit in it, however small, so that buildings show at every scale.
static void scan_edits(const Band *band, Scanner *scanner, ChunkPos pos)
{
    look_down(scanner, pos, NULL, scanner->land);
    look_down(scanner, pos, band->scan->edits, scanner->built);
    for (int column = 0; column < CHUNK_AREA; column++) {
        MapSpot land = scanner->land[column];
        MapSpot built = scanner->built[column];
        MapSpot *spot = spot_under(band, pos, column);
        bool changed = land.height != built.height || land.material != built.material ||
                       land.depth != built.depth;
        if (spot && changed && (!spot->edited || built.height > spot->height)) {
            *spot = built;
            spot->edited = true;
        }
    }
}

static void scan_band(Job *job, int worker)
{
    const Band *band = CONTAINER_OF(job, Band, job);
    Scanner *scanner = &band->scan->scanners[worker];
    VoxelBox box;
    if (!map_frame_box(band->frame, &box))
        return;
    if (band->frame.scale <= DETAIL_SCALE)
        scan_cells(band, scanner, box);
    else
        scan_surface(band, scanner);
    MAP_EACH (slot, &band->scan->edited_columns) {
        ChunkPos pos = chunk_of_key(slot->key);
        if (box_intersect(chunk_box(pos), box, NULL))
            scan_edits(band, scanner, pos);
    }
}

static void run_bands(const MapScan *scan, Pool *pool, Progress progress)
{
    MapFrame frame = scan->frame;
    int count = (frame.height + BAND_ROWS - 1) / BAND_ROWS;
    Band *bands = NEW_ARRAY(Band, count);
    for (int i = 0; i < count; i++) {
        int row = i * BAND_ROWS;
        Band *band = &bands[i];
        *band = (Band){{.run = scan_band}, scan, frame, scan->spots + (size_t)row * frame.width};
        band->frame.north += row * frame.scale;
        band->frame.height = MIN(BAND_ROWS, frame.height - row);
        pool_submit(pool, &band->job);
    }
    for (int done = 1; pool_wait(pool); done++)
        progress.report(progress.context, (double)done / count);
    free(bands);
}

bool map_scan(MapFrame frame, const BaseLand *base_land, const Region *edits, MapSpot *spots,
              Progress progress, Error *error)
{
    int threads = pool_default_threads();
    Pool *pool = pool_create(threads, NULL, error);
    if (!pool)
        return false;
    MapScan scan = {frame, edits, {0}, NEW_ARRAY(Scanner, threads), spots};
    for (int i = 0; i < threads; i++)
        scan.scanners[i].loader = chunk_loader_create(base_land, edits->slice);
    MAP_EACH (slot, &edits->overrides) {
        ChunkPos pos = chunk_of_key(slot->key);
        map_put(&scan.edited_columns, chunk_key((ChunkPos){pos.x, 0, pos.z, 0}), &scan);
    }

    run_bands(&scan, pool, progress);

    pool_destroy(pool);
    for (int i = 0; i < threads; i++)
        chunk_loader_destroy(scan.scanners[i].loader);
    free(scan.scanners);
    map_free(&scan.edited_columns);
    return true;
}
