#include "server/gen/spawn.h"

#include "server/gen/scenic_score.h"
#include "server/gen/trees.h"

#include <math.h>

// The search narrows in three steps: regions with a range by the sea, open ground in them, and then
// the view from there.
enum {
    REGION_TRIES = 12000,
    REGION_COUNT = 26,
    SEARCH_X = WORLD_END_X / 4 * 3,         // metres either side of the middle of the map
    SEARCH_NEAR_Z = WORLD_END_Z / 100 * 37, // the temperate latitudes
    SEARCH_FAR_Z = WORLD_END_Z / 100 * 51,

    SPOT_TRIES = 128,
    SPOTS_RATED = 7,
    REGION_RADIUS = 7000, // metres
    FINALIST_COUNT = 5,
    POLISH_RADIUS = 900, // metres

    GLADE_RADIUS = 40, // metres without trees or pits around the spawn
};

static const float COAST_WIDTH = 0.1F; // the `inland` at which a region counts half

static bool is_meadow(const Column *column)
{
    return column->material == MATERIAL_GRASS && column->tree_chance <= 2;
}

// True if the ground is fit to stand on and no tree stands near.
static bool is_glade(const Land *land, const Spot *spot)
{
    int32_t x[BEARING_COUNT], z[BEARING_COUNT];
    for (int i = 0; i < BEARING_COUNT; i++) {
        x[i] = spot->x;
        z[i] = spot->z;
        bearing_step(i, i % 2 ? 4 : GLADE_RADIUS, &x[i], &z[i]);
    }
    Column columns[BEARING_COUNT];
    land_columns(land, BEARING_COUNT, x, z, columns);
    for (int i = 0; i < BEARING_COUNT; i++) {
        int32_t rise = columns[i].height - spot->height;
        if (column_is_wooded(&columns[i]) || (i % 2 && (rise > 1 || rise < -2)))
            return false;
    }
    return !plots_have_tree_near(land, spot->x, spot->z, GLADE_RADIUS / 3);
}

// Rates a few glades around a place, and keeps in `best` the best that it has seen.
static void scout(const Land *land, Spot around, int32_t radius, Random *random, Spot *best)
{
    int32_t x[SPOT_TRIES], z[SPOT_TRIES];
    for (int i = 0; i < SPOT_TRIES; i++) {
        x[i] = around.x + random_between(random, -radius, radius);
        z[i] = around.z + random_between(random, -radius, radius);
    }
    Column columns[SPOT_TRIES];
    land_columns(land, SPOT_TRIES, x, z, columns);
    for (int i = 0, rated = 0; i < SPOT_TRIES && rated < SPOTS_RATED; i++) {
        Spot spot = {x[i], z[i], columns[i].height, 0, 0};
        if (spot.height < 50 || spot.height > 420 || !is_meadow(&columns[i]) ||
            !is_glade(land, &spot))
            continue;
        scenic_score_rate(land, &spot);
        rated++;
        if (spot.score > best->score)
            *best = spot;
    }
}

// Puts a spot into a list of the best, if it belongs there.
static void rank(Spot spot, Spot *best, int count)
{
    if (spot.score <= best[count - 1].score)
        return;
    int place = count - 1;
    for (; place > 0 && spot.score > best[place - 1].score; place--)
        best[place] = best[place - 1];
    best[place] = spot;
}

// The places where a range comes closest to rising straight from the sea, best first.
static void find_regions(const Land *land, Random *random, Spot regions[REGION_COUNT])
{
    enum {
        BATCH = 400
    };
    int32_t x[BATCH], z[BATCH];
    Outline outlines[BATCH];
    for (int tried = 0; tried < REGION_TRIES; tried += BATCH) {
        for (int i = 0; i < BATCH; i++) {
            x[i] = random_between(random, -SEARCH_X, SEARCH_X);
            z[i] = random_between(random, SEARCH_NEAR_Z, SEARCH_FAR_Z) * (i % 2 ? 1 : -1);
        }
        land->kernel->outlines(land, BATCH, x, z, outlines);
        for (int i = 0; i < BATCH; i++) {
            float score =
                outlines[i].uplift * COAST_WIDTH / (COAST_WIDTH + fabsf(outlines[i].inland));
            rank((Spot){.x = x[i], .z = z[i], .score = score}, regions, REGION_COUNT);
        }
    }
}

Spawn spawn_find(const Land *land)
{
    Random random = {land_lot(land, LOT_SPAWN, 0, 0)};
    Spot regions[REGION_COUNT] = {0}, finalists[FINALIST_COUNT] = {0}, best = {0};
    find_regions(land, &random, regions);
    for (int i = 0; i < REGION_COUNT; i++) {
        Spot local = {0};
        scout(land, regions[i], REGION_RADIUS, &random, &local);
        rank(local, finalists, FINALIST_COUNT);
    }
    for (int i = 0; i < FINALIST_COUNT; i++) {
        for (int32_t radius = REGION_RADIUS / 2; radius > POLISH_RADIUS; radius = radius * 2 / 3)
            scout(land, finalists[i], radius, &random, &finalists[i]);
        rank(finalists[i], &best, 1);
    }
    // A third of the map is land, so some meadow turns up even if no range meets the sea.
    while (best.score == 0)
        scout(land, (Spot){0}, SEARCH_FAR_Z, &random, &best);
    for (int32_t radius = POLISH_RADIUS; radius > GLADE_RADIUS; radius = radius * 2 / 3)
        scout(land, best, radius, &random, &best);
    return (Spawn){{best.x + 0.5, best.height, best.z + 0.5},
                   (float)best.bearing * (360.0F / BEARING_COUNT)};
}
