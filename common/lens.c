#include "common/lens.h"

#include "common/point.h"

#define LEAST_MAGNIFICATION 1.25
#define MARGIN 0.12 // on every side, as a share of half the picture's height
#define MAGNIFICATION_SLACK 0.05

static double half_height(const Lens *lens)
{
    return tan(CLAMP(lens->fov, LENS_MIN_FOV, LENS_MAX_FOV) * M_PI / 360);
}

double lens_magnification(const Lens *lens)
{
    return lens->height / (2 * half_height(lens)) / REFERENCE_PIXELS_PER_RADIAN;
}

bool lens_adds_detail(const Lens *lens)
{
    return lens->chunks > 0 && lens->width > 0 && lens_magnification(lens) >= LEAST_MAGNIFICATION;
}

bool lens_serves(const Lens *sent, const Lens *wanted)
{
    if (!lens_adds_detail(sent) || !lens_adds_detail(wanted))
        return lens_adds_detail(sent) == lens_adds_detail(wanted);
    double turn = point_distance(point_from_angles(sent->yaw, sent->pitch),
                                 point_from_angles(wanted->yaw, wanted->pitch));
    return sent->width == wanted->width && sent->height == wanted->height &&
           sent->chunks == wanted->chunks &&
           fabs(half_height(wanted) / half_height(sent) - 1) < MAGNIFICATION_SLACK &&
           turn < MARGIN / 2 * atan(half_height(sent));
}

LensSpread lens_spread(const Lens *lens)
{
    double up = half_height(lens);
    return (LensSpread){up * ((double)lens->width / lens->height + MARGIN), up * (1 + MARGIN)};
}
