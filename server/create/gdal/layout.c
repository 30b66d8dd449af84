#include "server/create/gdal/layout.h"

#include "common/point.h"
#include "server/elevation/elevation.h"

#include <math.h>
#include <ogr_srs_api.h>

#define MAX_REACH 500e3       // metres from the origin
#define NEAR_SIDE 3000e3      // metres: farther places are not on the map in any useful way
#define NODES_PER_PIXEL 1.33  // at the least, so that resampling loses nothing
#define DEFAULT_LATITUDE 45.0 // of a heightmap
#define DEFAULT_PIXEL 8.0     // metres
#define DEFAULT_RELIEF 0.1    // of its width
#define MAX_DEFAULT_RELIEF 1800.0

enum {
    SIDE_POINTS = 17, // along each axis of a source
    SOURCE_POINTS = SIDE_POINTS * SIDE_POINTS,
};

typedef struct {
    double west, east, north, south; // x and z
} Extent;

char *layout_system(GeoFrame frame)
{
    Buffer text = {0};
    buffer_printf(&text, "+proj=tmerc +lat_0=%.9f +lon_0=%.9f +datum=WGS84 +units=m",
                  frame.latitude, frame.longitude);
    return (char *)text.items;
}

static OGRSpatialReferenceH open_system(const char *text)
{
    OGRSpatialReferenceH system = OSRNewSpatialReference(NULL);
    OSRSetFromUserInput(system, text);
    OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

// From pixels to longitudes and latitudes, in place. What fails is not finite.
static void locate(const Source *source, int count, double *x, double *y)
{
    const double *t = source->transform;
    for (int i = 0; i < count; i++) {
        double east = t[0] + x[i] * t[1] + y[i] * t[2];
        y[i] = t[3] + x[i] * t[4] + y[i] * t[5];
        x[i] = east;
    }
    OGRSpatialReferenceH from = open_system(source->system), to = open_system("WGS84");
    OGRCoordinateTransformationH change = OCTNewCoordinateTransformation(from, to);
    if (change)
        OCTTransform(change, count, x, y, NULL);
    for (int i = 0; i < count && !change; i++)
        x[i] = y[i] = NAN;
    OCTDestroyCoordinateTransformation(change);
    OSRRelease(from);
    OSRRelease(to);
}

// Metres across a pixel, the narrower way and the wider. Zero if it is nowhere on the Earth.
static void measure_pixel(const Source *source, double sizes[2])
{
    double middle_x = source->width / 2.0, middle_y = source->depth / 2.0;
    double x[] = {middle_x, middle_x + 1, middle_x}, y[] = {middle_y, middle_y, middle_y + 1};
    locate(source, COUNT_OF(x), x, y);
    GeoFrame frame = {y[0], x[0], 1};
    double across = point_length(geo_to_point(frame, (GeoPlace){y[1], x[1], 0}));
    double along = point_length(geo_to_point(frame, (GeoPlace){y[2], x[2], 0}));
    bool known = isfinite(across + along) && fabs(y[0]) <= 90;
    sizes[0] = known ? MIN(across, along) : 0;
    sizes[1] = known ? MAX(across, along) : 0;
}

// The mean of the sources' middles, taken in space so that the date line does not matter.
static GeoPlace middle_of(const Sources *sources)
{
    Point sum = {0};
    ARRAY_EACH (source, sources) {
        double x = source->width / 2.0, y = source->depth / 2.0;
        locate(source, 1, &x, &y);
        sum = point_add(sum, point_from_angles(x, y));
    }
    // Rounded, so that a last digit of the library's cannot move the land.
    double to_millionths = 180 / M_PI * 1e6;
    return (GeoPlace){round(atan2(sum.y, hypot(sum.x, sum.z)) * to_millionths) / 1e6,
                      round(atan2(sum.x, -sum.z) * to_millionths) / 1e6, 0};
}

// A source that reaches round the Earth has no end on the map.
static Extent extent_of(const Source *source, GeoFrame frame)
{
    double x[SOURCE_POINTS], y[SOURCE_POINTS];
    for (int i = 0; i < SOURCE_POINTS; i++) {
        int row = i / SIDE_POINTS;
        x[i] = 0.5 + (source->width - 1.0) * (i % SIDE_POINTS) / (SIDE_POINTS - 1);
        y[i] = 0.5 + (source->depth - 1.0) * row / (SIDE_POINTS - 1);
    }
    locate(source, SOURCE_POINTS, x, y);
    Extent extent = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (int i = 0; i < SOURCE_POINTS; i++) {
        Point at = geo_to_point(frame, (GeoPlace){y[i], x[i], 0});
        if (!(point_length(at) < NEAR_SIDE))
            return (Extent){-INFINITY, INFINITY, -INFINITY, INFINITY};
        extent = (Extent){MIN(extent.west, at.x), MAX(extent.east, at.x), MIN(extent.north, at.z),
                          MAX(extent.south, at.z)};
    }
    return extent;
}

// The values of a picture are shades, unless it is told otherwise; those of any other type, metres.
static void place_heightmap(Creation *creation, const ElevationRequest *request, GeoFrame frame,
                            Source *map, HeightGrid *grid)
{
    double pixel = !isnan(request->size) ? request->size / map->width
                   : map->has_transform  ? fabs(map->transform[1])
                                         : DEFAULT_PIXEL;
    double width = pixel * map->width;
    double white = map->type == GDT_Byte ? UINT8_MAX : map->type == GDT_UInt16 ? UINT16_MAX : 1;
    bool shaded = white > 1 && !map->has_transform;
    if (shaded || !isnan(request->heights[0])) {
        bool given = !isnan(request->heights[0]);
        map->offset = given ? request->heights[0] : 0;
        double top = given ? request->heights[1] : MIN(width * DEFAULT_RELIEF, MAX_DEFAULT_RELIEF);
        map->scale = (top - map->offset) / white;
        if (!given || isnan(request->size))
            creation_note(creation,
                          "the heightmap is taken to be %.0f m wide, with black at %.0f m and "
                          "white at %.0f m; see --size and --heights",
                          width, map->offset, top);
    }
    double transform[] = {-width / 2, pixel, 0, pixel * map->depth / 2, 0, -pixel};
    memcpy(map->transform, transform, sizeof transform);
    map->system = layout_system(frame);
    map->is_heightmap = true;
    grid->drawn = shaded;
}

static bool choose_origin(Creation *creation, const ElevationRequest *request, Sources *sources,
                          GeoFrame *frame, HeightGrid *grid, Error *error)
{
    GeoPlace origin = request->centre;
    ARRAY_EACH (source, sources) {
        if (source->system)
            continue;
        if (sources->count > 1)
            return error_set(error, "%s does not say where it is, so it must be the only file",
                             source->name);
        if (isnan(origin.latitude))
            origin =
                (GeoPlace){isnan(request->latitude) ? DEFAULT_LATITUDE : request->latitude, 0, 0};
        place_heightmap(creation, request, (GeoFrame){origin.latitude, origin.longitude, 1}, source,
                        grid);
    }
    bool described =
        !isnan(request->latitude) || !isnan(request->size) || !isnan(request->heights[0]);
    if (described && !sources->items[0].is_heightmap)
        creation_note(creation, "--latitude, --size and --heights have no effect on files that "
                                "say where they are");
    if (isnan(origin.latitude))
        origin = middle_of(sources);
    frame->latitude = origin.latitude;
    frame->longitude = origin.longitude;
    return true;
}

static void fit_grid(Extent extent, int32_t spacing, HeightGrid *grid)
{
    grid->spacing = spacing;
    grid->first_x = (int32_t)floor(extent.west / spacing);
    grid->first_z = (int32_t)floor(extent.north / spacing);
    grid->width = MAX((int32_t)ceil(extent.east / spacing) - grid->first_x + 1, 2);
    grid->depth = MAX((int32_t)ceil(extent.south / spacing) - grid->first_z + 1, 2);
}

bool layout_plan(Creation *creation, const ElevationRequest *request, Sources *sources,
                 ImportDesc *desc, HeightGrid *grid, Error *error)
{
    if (!choose_origin(creation, request, sources, &desc->frame, grid, error))
        return false;
    double radius = isnan(request->radius) ? INFINITY : request->radius, finest = INFINITY;
    Extent all = {INFINITY, -INFINITY, INFINITY, -INFINITY};
    ARRAY_EACH (source, sources) {
        double sizes[2];
        measure_pixel(source, sizes);
        if (!(sizes[0] > 0))
            return error_set(error, "%s is in coordinates that are nowhere on the Earth",
                             source->name);
        Extent own = extent_of(source, desc->frame);
        own = (Extent){MAX(own.west, -radius), MIN(own.east, radius), MAX(own.north, -radius),
                       MIN(own.south, radius)};
        source->pixel = own.west <= own.east && own.north <= own.south ? sizes[0] : 0;
        if (source->pixel == 0)
            continue;
        all = (Extent){MIN(all.west, own.west), MAX(all.east, own.east), MIN(all.north, own.north),
                       MAX(all.south, own.south)};
        if (sizes[0] < finest) {
            finest = sizes[0];
            desc->resolution = round(sizes[1] * 16) / 16;
            grid->step = GDALDataTypeIsInteger(source->type) ? (float)fabs(source->scale) : 0;
        }
    }
    if (isinf(finest))
        return error_set(error, "the files have nothing within %.0f m of %.5f,%.5f", radius,
                         desc->frame.latitude, desc->frame.longitude);
    if (MAX(MAX(-all.west, all.east), MAX(-all.north, all.south)) > MAX_REACH)
        return error_set(error,
                         "the land reaches more than %.0f km from its centre: choose a "
                         "part with --center and --radius",
                         MAX_REACH / 1e3);

    int32_t spacing = 1;
    while (spacing < MAX_SPACING && 2 * spacing * NODES_PER_PIXEL <= finest)
        spacing *= 2;
    fit_grid(all, spacing, grid);
    while (grid_nodes(grid) > GRID_MAX_NODES)
        fit_grid(all, grid->spacing * 2, grid);
    if (grid->spacing > MAX(spacing, finest))
        creation_note(creation,
                      "so large an area is kept at %d m, though the data is finer: "
                      "--radius chooses a smaller one",
                      grid->spacing);
    desc->resolution = MAX(desc->resolution, grid->spacing);
    return true;
}
