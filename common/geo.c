#include "common/geo.h"

#include <complex.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define RADIANS (M_PI / 180)
#define ECCENTRICITY 0.0818191908426215
#define MERIDIAN_RADIUS 6367449.1458234 // metres: of a circle as long as a meridian
#define MAX_VERTICAL_SCALE 1000.0

enum {
    TERMS = 3, // of Krüger's series, which are then good to a millimetre
};

static const double to_map[TERMS] = {8.377318206e-4, 7.608527774e-7, 1.197645503e-9};
static const double from_map[TERMS] = {-8.377321641e-4, -5.905870152e-8, -1.673482665e-10};
static const double to_geodetic[TERMS] = {3.356551469e-3, 6.571873e-6, 1.7647e-8};

static double complex add_series(double complex angle, const double terms[TERMS])
{
    double complex sum = angle;
    for (int i = 0; i < TERMS; i++)
        sum += terms[i] * csin(2 * (i + 1) * angle);
    return sum;
}

// Metres north of the equator, and as the imaginary part those east of the meridian.
static double complex project(double latitude, double degrees_east)
{
    double north = latitude * RADIANS, east = degrees_east * RADIANS;
    double conformal = sinh(asinh(tan(north)) - ECCENTRICITY * atanh(ECCENTRICITY * sin(north)));
    double complex sphere =
        atan2(conformal, cos(east)) + asinh(sin(east) / hypot(conformal, cos(east))) * I;
    return MERIDIAN_RADIUS * add_series(sphere, to_map);
}

bool geo_frame_is_sane(GeoFrame frame)
{
    return fabs(frame.latitude) <= 90 && fabs(frame.longitude) <= 180 &&
           frame.vertical_scale >= 0 && frame.vertical_scale <= MAX_VERTICAL_SCALE;
}

Point geo_to_point(GeoFrame frame, GeoPlace place)
{
    double complex map =
        project(place.latitude, place.longitude - frame.longitude) - project(frame.latitude, 0);
    return (Point){cimag(map), place.height * frame.vertical_scale, -creal(map)};
}

GeoPlace geo_of_point(GeoFrame frame, Point point)
{
    double complex map = project(frame.latitude, 0) - point.z + point.x * I;
    double complex sphere = add_series(map / MERIDIAN_RADIUS, from_map);
    double conformal = asin(sin(creal(sphere)) / cosh(cimag(sphere)));
    double east = atan2(sinh(cimag(sphere)), cos(creal(sphere)));
    return (GeoPlace){creal(add_series(conformal, to_geodetic)) / RADIANS,
                      remainder(frame.longitude + east / RADIANS, 360),
                      point.y / frame.vertical_scale};
}

bool geo_has_prefix(const char *text)
{
    return strncasecmp(text, GEO_PREFIX, strlen(GEO_PREFIX)) == 0;
}

bool geo_parse(const char *text, GeoPlace *place, Error *error)
{
    double values[] = {NAN, NAN, NAN};
    const char *next = text + (geo_has_prefix(text) ? strlen(GEO_PREFIX) : 0);
    bool ended = false;
    for (size_t i = 0; i < COUNT_OF(values) && !ended; i++) {
        char *end;
        values[i] = strtod(next, &end);
        if (end == next || !isfinite(values[i]) || !strchr(",;?", *end))
            break;
        ended = *end != ',';
        next = end + 1;
    }
    if (!ended || isnan(values[1]))
        return error_set(error, "expected a latitude and a longitude in degrees, such as "
                                "geo:42.667,1.398, and perhaps a height in metres");
    if (fabs(values[0]) > 90 || fabs(values[1]) > 180)
        return error_set(error, "a latitude is from -90 to 90, and a longitude from -180 to 180");
    *place = (GeoPlace){values[0], values[1], values[2]};
    return true;
}
