#include "common/lens.h"

#include "common/point.h"

#define LEAST_MAGNIFICATION 1.25
#define MAGNIFICATION_SLACK 0.05

double lens_half_height(const Lens *lens)
{
    return tan(CLAMP(lens->fov, LENS_MIN_FOV, LENS_MAX_FOV) * M_PI / 360);
}

double lens_magnification(const Lens *lens)
{
    return lens->height / (2 * lens_half_height(lens)) / REFERENCE_PIXELS_PER_RADIAN;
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
           fabs(lens_half_height(wanted) / lens_half_height(sent) - 1) < MAGNIFICATION_SLACK &&
           turn < LENS_MARGIN / 2 * atan(lens_half_height(sent));
}
