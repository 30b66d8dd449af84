#include "common/geo.h"
#include "tests/support/test.h"

#include <math.h>

// The lengths of a degree on WGS 84, from the ellipsoid's radii of curvature.
TEST(a_metre_on_the_map_is_a_metre_on_the_ellipsoid_and_places_come_back)
{
    const double radius = 6378137, squared_eccentricity = 0.00669438, step = 1e-3;
    for (int latitude = -80; latitude <= 80; latitude += 10) {
        GeoFrame frame = {latitude + 0.4, 179.7, 2};
        GeoPlace place = {latitude, -179.8, 100};
        double sine = sin(latitude * M_PI / 180),
               root = sqrt(1 - squared_eccentricity * sine * sine);
        double north = radius * (1 - squared_eccentricity) / pow(root, 3) * step * M_PI / 180;
        double east = radius / root * cos(latitude * M_PI / 180) * step * M_PI / 180;
        Point here = geo_to_point(frame, place);
        Point above = geo_to_point(frame, (GeoPlace){latitude + step, -179.8, 100});
        Point beside = geo_to_point(frame, (GeoPlace){latitude, -179.8 + step, 100});
        ck_assert_double_eq_tol((here.z - above.z) / north, 1, 2e-4);
        ck_assert_double_eq_tol((beside.x - here.x) / east, 1, 2e-4);

        GeoPlace back = geo_of_point(frame, here);
        ck_assert_double_eq_tol(back.latitude, place.latitude, 1e-7);
        ck_assert_double_eq_tol(back.longitude, place.longitude, 1e-7);
        ck_assert(here.y == 200 && back.height == 100);
    }
}

TEST(places_are_read_as_maps_share_them)
{
    GeoPlace place;
    Error error;
    ck_assert(geo_parse("geo:42.5,-1.25?z=12", &place, &error));
    ck_assert(place.latitude == 42.5 && place.longitude == -1.25 && isnan(place.height));
    ck_assert(geo_parse("GEO:1,2,300;u=5", &place, &error) && place.height == 300);
    const char *wrong[] = {"geo:", "geo:1", "1,",    "1,2,", "1,2,3,4",
                           "91,0", "0,181", "nan,0", "1,2x"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        ck_assert_msg(!geo_parse(wrong[i], &place, &error), "%s was taken", wrong[i]);
}
