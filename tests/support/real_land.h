// Writes files of heights, makes worlds of them with farfield-create, and reads their land.
// Anything unexpected fails the test.
#pragma once

#include "server/store/savefile.h"
#include "tests/support/process.h"

#define ISLAND_FIXTURE TEST_SOURCE_DIR "/tests/fixtures/format-3.db"

enum {
    GRID_VOID = -9999,
};

// Metres, at a pixel from the north-west.
typedef double HeightOf(int column, int row);

// An ESRI ASCII grid, whose south-western corner and cells are in the units of its system.
typedef struct {
    const char *name; // without the ending
    int width, depth;
    double west, south, cell;
    const char *system; // for its .prj file; may be NULL
    HeightOf *height;
} GridFile;

void grid_file_write(const GridFile *grid);

// Both give its Outcome, as process_expect does.
#define CREATE_EXITS(code, ...) process_expect(code, ARGS(PROGRAM("farfield-create"), __VA_ARGS__))
#define CREATE(...) CREATE_EXITS(0, __VA_ARGS__)

// Copies the fixture to a file in the present folder.
void island_copy(const char *path);

// Its opener closes it.
typedef struct {
    SaveFile save;
    Sampler *sampler;
} RealLand;

RealLand *real_land_open(const char *path);
void real_land_close(RealLand *land);
Surface real_land_at(RealLand *land, double latitude, double longitude);
