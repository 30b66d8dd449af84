#include "server/create/rasters.h"

#include "server/create/gdal/layout.h"

#include <cpl_string.h>
#include <gdal_utils.h>
#include <math.h>
#include <stdarg.h>

typedef struct {
    Creation *creation;
    const HeightGrid *grid;
    char *system;       // the map's
    double done, share; // of all the reading: so far, and the present warp's
} Reading;

// Adds words to the arguments of one of GDAL's utilities.
PRINTF_LIKE(2) static void add_words(char ***arguments, const char *format, ...)
{
    char text[512];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (char *rest = text, *word; (word = strsep(&rest, " "));)
        *arguments = CSLAddString(*arguments, word);
}

// Whether the two can be one mosaic, in which interpolation crosses the seam.
static bool fit_together(const Source *a, const Source *b)
{
    const double *t = a->transform, *u = b->transform;
    bool upright = t[2] == 0 && t[4] == 0 && t[5] < 0 && u[2] == 0 && u[4] == 0;
    return upright && fabs(u[1] / t[1] - 1) < 1e-6 && fabs(u[5] / t[5] - 1) < 1e-6 &&
           fabs(t[0] - u[0]) < fabs(t[1]) * (INT32_MAX / 8) && strcmp(a->system, b->system) == 0 &&
           a->type == b->type && a->scale == b->scale && a->offset == b->offset &&
           a->has_void == b->has_void &&
           (!a->has_void || a->void_value == b->void_value ||
            (isnan(a->void_value) && isnan(b->void_value)));
}

// What stands for a void among the values of a mosaic, which has them between its tiles too.
static double void_of(const Source *source)
{
    if (source->has_void)
        return source->void_value;
    return GDALDataTypeIsSigned(source->type) ? INT16_MIN
           : source->type == GDT_Byte         ? UINT8_MAX
                                              : UINT16_MAX;
}

static GDALDatasetH open_mosaic(const Source *first, char **names)
{
    if (!names[1])
        return GDALOpen(names[0], GA_ReadOnly);
    char **arguments = NULL;
    add_words(&arguments, "-strict -b 1 -srcnodata %.17g -vrtnodata %.17g", void_of(first),
              void_of(first));
    GDALBuildVRTOptions *options = GDALBuildVRTOptionsNew(arguments, NULL);
    GDALDatasetH mosaic =
        GDALBuildVRT("", CSLCount(names), NULL, (const char *const *)names, options, NULL);
    GDALBuildVRTOptionsFree(options);
    CSLDestroy(arguments);
    return mosaic;
}

// A view of one band, in metres, that says where it is.
static GDALDatasetH open_in_metres(GDALDatasetH mosaic, const Source *source)
{
    char **arguments = NULL;
    add_words(&arguments, "-of VRT -b 1 -ot Float32");
    if (source->has_palette && source->is_heightmap)
        add_words(&arguments, "-expand gray");
    if (source->scale != 1 || source->offset != 0)
        add_words(&arguments, "-scale 0 1 %.17g %.17g", source->offset,
                  source->offset + source->scale);
    if (source->has_void)
        add_words(&arguments, "-a_nodata %.17g", source->void_value);
    arguments = CSLAddString(CSLAddString(arguments, "-a_srs"), source->system);
    GDALTranslateOptions *options = GDALTranslateOptionsNew(arguments, NULL);
    GDALDatasetH view = GDALTranslate("", mosaic, options, NULL);
    GDALTranslateOptionsFree(options);
    CSLDestroy(arguments);
    if (view && source->is_heightmap) {
        double transform[6];
        GDALSetGeoTransform(view, memcpy(transform, source->transform, sizeof transform));
    }
    return view;
}

// One of the grid's arrays as a raster. A node is in the middle of its voxel.
static GDALDatasetH open_target(const Reading *reading, float *values)
{
    const HeightGrid *grid = reading->grid;
    GDALDatasetH target =
        GDALCreate(GDALGetDriverByName("MEM"), "", grid->width, grid->depth, 0, GDT_Float32, NULL);
    char **options = NULL;
    add_words(&options, "DATAPOINTER=%p", (void *)values);
    GDALAddBand(target, GDT_Float32, options);
    CSLDestroy(options);
    double spacing = grid->spacing;
    double west = (grid->first_x - 0.5) * spacing + 0.5,
           north = (grid->first_z - 0.5) * spacing + 0.5;
    GDALSetGeoTransform(target, (double[]){west, spacing, 0, -north, 0, -spacing});
    GDALSetProjection(target, reading->system);
    GDALSetRasterNoDataValue(GDALGetRasterBand(target, 1), NAN);
    return target;
}

static int report(double fraction, const char *message, void *context)
{
    (void)message;
    const Reading *reading = context;
    creation_progress(reading->creation, "reading heights",
                      reading->done + fraction * reading->share);
    return true;
}

static bool warp(Reading *reading, GDALDatasetH view, const char *method, float *values)
{
    char **arguments = NULL;
    add_words(&arguments, "-r %s -et 0.02 -novshift -wm 128 -wo NUM_THREADS=ALL_CPUS", method);
    GDALWarpAppOptions *options = GDALWarpAppOptionsNew(arguments, NULL);
    GDALWarpAppOptionsSetProgress(options, report, reading);
    GDALDatasetH target = open_target(reading, values);
    bool warped = GDALWarp(NULL, target, 1, &view, options, NULL) != NULL;
    GDALClose(target);
    GDALWarpAppOptionsFree(options);
    CSLDestroy(arguments);
    reading->done += reading->share;
    return warped;
}

// Reads a source with all the later ones that fit it, and marks those as read.
static bool read_mosaic(Reading *reading, Sources *sources, Source *first, Error *error)
{
    char **names = CSLAddString(NULL, first->name);
    for (Source *other = first + 1; other < sources->items + sources->count; other++) {
        if (other->pixel > 0 && fit_together(first, other)) {
            names = CSLAddString(names, other->name);
            other->pixel = 0;
        }
    }
    reading->share = CSLCount(names) / (2.0 * (double)sources->count);
    CPLErrorReset();
    GDALDatasetH mosaic = open_mosaic(first, names);
    GDALDatasetH view = mosaic ? open_in_metres(mosaic, first) : NULL;
    bool ok = (view && warp(reading, view, "near", reading->grid->samples) &&
               warp(reading, view, "cubic", reading->grid->heights)) ||
              sources_failure(names[1] ? "one of the files" : first->name, error);
    if (view)
        GDALReleaseDataset(view);
    if (mosaic)
        GDALReleaseDataset(mosaic);
    CSLDestroy(names);
    return ok;
}

// The finest is read last, and so wins where they overlap.
static int coarsest_first(const void *a, const void *b)
{
    const Source *one = a, *other = b;
    return one->pixel != other->pixel ? (one->pixel < other->pixel) - (one->pixel > other->pixel)
                                      : strcmp(one->name, other->name);
}

bool rasters_read(Creation *creation, const ElevationRequest *request, ImportDesc *desc,
                  HeightGrid *grid, Error *error)
{
    sources_start();
    Sources sources = {0};
    bool ok = true;
    for (const char *const *path = request->paths; *path && ok; path++)
        ok = sources_add(&sources, *path, error);
    ok = ok && sources.items && layout_plan(creation, request, &sources, desc, grid, error);
    if (ok) {
        grid_allocate(grid);
        qsort(sources.items, sources.count, sizeof *sources.items, coarsest_first);
        Reading reading = {creation, grid, layout_system(desc->frame), 0, 0};
        for (size_t i = 0; i < sources.count && ok; i++)
            ok = sources.items[i].pixel == 0 ||
                 read_mosaic(&reading, &sources, &sources.items[i], error);
        free(reading.system);
    }
    sources_free(&sources);
    GDALDestroy();
    return ok;
}
