#include "tests/support/real_land.h"

#include "common/paths.h"
#include "tests/support/test.h"

static void write_text(const char *name, const char *ending, const Buffer *text)
{
    char path[PATH_MAX];
    Error error;
    snprintf(path, sizeof path, "%s%s", name, ending);
    ck_assert_msg(file_write(path, buffer_bytes(text), 0644, &error), "%s", error.message);
}

void grid_file_write(const GridFile *grid)
{
    Buffer text = {0};
    buffer_printf(&text,
                  "ncols %d\nnrows %d\nxllcorner %.9f\nyllcorner %.9f\ncellsize %.9f\n"
                  "NODATA_value %d\n",
                  grid->width, grid->depth, grid->west, grid->south, grid->cell, GRID_VOID);
    for (int row = 0; row < grid->depth; row++)
        for (int column = 0; column < grid->width; column++)
            buffer_printf(&text, "%.2f%c", grid->height(column, row),
                          column + 1 < grid->width ? ' ' : '\n');
    write_text(grid->name, ".asc", &text);
    if (grid->system) {
        text.count = 0;
        buffer_printf(&text, "%s", grid->system);
        write_text(grid->name, ".prj", &text);
    }
    ARRAY_FREE(&text);
}

void island_copy(const char *path)
{
    Buffer file = {0};
    ck_assert(file_read(ISLAND_FIXTURE, MIB, &file, &(Error){0}));
    write_text(path, "", &file);
    ARRAY_FREE(&file);
}

RealLand *real_land_open(const char *path)
{
    RealLand *land = NEW(RealLand);
    Error error;
    ck_assert_msg(save_open_reader(&land->save, path, &error), "%s", error.message);
    land->sampler = sampler_create(land->save.base_land);
    return land;
}

void real_land_close(RealLand *land)
{
    sampler_destroy(land->sampler);
    save_close(&land->save);
    free(land);
}

Surface real_land_at(RealLand *land, double latitude, double longitude)
{
    GeoFrame frame = land->save.world.import.frame;
    VoxelPos at = voxel_of_point(geo_to_point(frame, (GeoPlace){latitude, longitude, 0}));
    return sampler_surface(land->sampler, at.x, at.z);
}
