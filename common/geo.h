// Where on the Earth a world of real land lies.
//
// The map is a transverse Mercator projection of WGS 84 with x = z = 0 at its origin, so a metre
// is a metre, to 0.3% at 500 km, and north is up along x = 0.
#pragma once

#include "common/coords.h"
#include "common/error.h"

#define GEO_PREFIX "geo:"

// In degrees north and east, and metres above the sea.
typedef struct {
    double latitude, longitude, height;
} GeoPlace;

// All zeros for a world that is nowhere on the Earth.
typedef struct {
    double latitude, longitude; // of the origin
    double vertical_scale;      // voxels for a metre of height
} GeoFrame;

static inline bool geo_frame_exists(GeoFrame frame)
{
    return frame.vertical_scale > 0;
}

// True for all zeros too. Safe on untrusted values.
bool geo_frame_is_sane(GeoFrame frame);

// A place on the far side of the Earth gives a point far outside any world, or not a number.
Point geo_to_point(GeoFrame frame, GeoPlace place);
GeoPlace geo_of_point(GeoFrame frame, Point point);

bool geo_has_prefix(const char *text);
// Reads "LAT,LON[,HEIGHT]", with or without the prefix, and with any ";u=" or "?z=" of a geo URI.
// A height that is left out is not a number.
bool geo_parse(const char *text, GeoPlace *place, Error *error);
