#include "server/stream/sight.h"

#include "common/point.h"

// Nearer land hides nothing: the eye may be under it, and a step would uncover a whole valley.
#define NEAREST_LAND 48.0 // metres
// A frame whose edge comes this near to straight up or down takes in too many directions.
#define STEEPEST_COSINE 0.2
#define MIDDLE_SHARE 0.35 // of the picture's width and height

enum {
    SECTORS = 96, // across the frame
    BANDS_PER_DOUBLING = 12,
    BANDS = 12 * BANDS_PER_DOUBLING, // which is beyond any reach
};

// Tangents of half the angles that something spans.
typedef struct {
    double across, up;
} Spread;

struct Sight {
    Point eye;
    Point forward, right, up;
    Spread spreads[FRAME_PARTS];

    Point ahead;              // `forward` on the map; distances are measured along it
    double sectors_per_slant; // zero if there is no skyline
    float skyline[BANDS][SECTORS];
};

Sight *sight_create(const Lens *lens, Point eye)
{
    Sight *sight = NEW(Sight);
    sight->eye = eye;
    sight->forward = point_from_angles(lens->yaw, lens->pitch);
    sight->ahead = point_from_angles(lens->yaw, 0);
    sight->right = point_from_angles(lens->yaw + 90, 0);
    sight->up = point_cross(sight->right, sight->forward);
    double up = lens_half_height(lens), across = up * lens->width / lens->height;
    Spread whole = {across + up * LENS_MARGIN, up + up * LENS_MARGIN};
    sight->spreads[FRAME_MARGIN] = whole;
    sight->spreads[FRAME_PICTURE] = (Spread){across, up};
    sight->spreads[FRAME_MIDDLE] = (Spread){across * MIDDLE_SHARE, up * MIDDLE_SHARE};

    double least_ahead =
        point_dot(sight->forward, sight->ahead) - whole.up * fabs(sight->forward.y);
    if (least_ahead > STEEPEST_COSINE)
        sight->sectors_per_slant = SECTORS / 2.0 * least_ahead / whole.across;
    for (int band = 0; band < BANDS; band++)
        for (int sector = 0; sector < SECTORS; sector++)
            sight->skyline[band][sector] = -INFINITY;
    return sight;
}

void sight_destroy(Sight *sight)
{
    free(sight);
}

Bounds bounds_of_layers(ChunkPos pos, int low, int high)
{
    VoxelPos origin = chunk_origin(pos);
    int32_t width = chunk_width(pos.level);
    return (Bounds){{origin.x, origin.y + (low << pos.level), origin.z},
                    {origin.x + width, origin.y + (high << pos.level), origin.z + width}};
}

// How far the bounds reach from the eye in a direction.
static double farthest(const Sight *sight, Bounds bounds, Point direction)
{
    Point corner = {direction.x > 0 ? bounds.max.x : bounds.min.x,
                    direction.y > 0 ? bounds.max.y : bounds.min.y,
                    direction.z > 0 ? bounds.max.z : bounds.min.z};
    return point_dot(point_subtract(corner, sight->eye), direction);
}

static bool between_sides(const Sight *sight, Bounds bounds, Point axis, double spread)
{
    Point along = point_scale(sight->forward, spread);
    return farthest(sight, bounds, point_add(along, axis)) >= 0 &&
           farthest(sight, bounds, point_subtract(along, axis)) >= 0;
}

FramePart sight_part(const Sight *sight, Bounds bounds)
{
    FramePart part = FRAME_OUTSIDE;
    if (farthest(sight, bounds, sight->forward) <= 0)
        return part;
    while (part < FRAME_MIDDLE &&
           between_sides(sight, bounds, sight->right, sight->spreads[part + 1].across) &&
           between_sides(sight, bounds, sight->up, sight->spreads[part + 1].up))
        part++;
    return part;
}

static int band_at(double distance)
{
    int band = (int)(log2f((float)(distance / NEAREST_LAND)) * BANDS_PER_DOUBLING);
    return MIN(band, BANDS - 1);
}

// Counts from the middle of the first sector, and stops a little beyond the frame.
static double sector_at(const Sight *sight, double aside, double distance)
{
    double sector = aside / distance * sight->sectors_per_slant + (SECTORS - 1) / 2.0;
    return CLAMP(sector, -1, SECTORS);
}

static void add_patch(Sight *sight, Point top_middle, double width)
{
    Point offset = point_subtract(top_middle, sight->eye);
    double distance = point_dot(offset, sight->ahead);
    if (distance < NEAREST_LAND + width)
        return;
    double aside = point_dot(offset, sight->right);
    int first = (int)ceil(sector_at(sight, aside - width / 2, distance));
    int last = (int)floor(sector_at(sight, aside + width / 2, distance));
    int behind = band_at(distance) + 1;
    float slope = (float)(offset.y / distance);
    for (int sector = MAX(first, 0); behind < BANDS && sector <= MIN(last, SECTORS - 1); sector++)
        sight->skyline[behind][sector] = MAX(sight->skyline[behind][sector], slope);
}

void sight_add_land(Sight *sight, ChunkPos pos, const Heights *heights)
{
    if (heights->highest == 0 || sight->sectors_per_slant == 0)
        return;
    VoxelPos origin = chunk_origin(pos);
    double width = HEIGHT_PATCH_SIZE << pos.level;
    for (int z = 0; z < HEIGHT_PATCHES; z++) {
        for (int x = 0; x < HEIGHT_PATCHES; x++) {
            int whole_cells = heights->patch_lowest[z][x] - 1; // the top one may be partly filled
            if (whole_cells > 0)
                add_patch(sight,
                          (Point){origin.x + (x + 0.5) * width,
                                  origin.y + (whole_cells << pos.level),
                                  origin.z + (z + 0.5) * width},
                          width);
        }
    }
}

void sight_finish(Sight *sight)
{
    for (int band = 1; band < BANDS; band++)
        for (int sector = 0; sector < SECTORS; sector++)
            sight->skyline[band][sector] =
                MAX(sight->skyline[band][sector], sight->skyline[band - 1][sector]);
}

bool sight_hidden(const Sight *sight, Bounds bounds)
{
    double near = -farthest(sight, bounds, point_scale(sight->ahead, -1));
    if (near < NEAREST_LAND || sight->sectors_per_slant == 0)
        return false;
    double far = farthest(sight, bounds, sight->ahead);
    double left = -farthest(sight, bounds, point_scale(sight->right, -1));
    double right = farthest(sight, bounds, sight->right);
    double rise = bounds.max.y - sight->eye.y;
    int first = (int)floor(sector_at(sight, left, left < 0 ? near : far));
    int last = (int)ceil(sector_at(sight, right, right > 0 ? near : far));
    double slope = rise / (rise > 0 ? near : far);
    const float *skyline = sight->skyline[band_at(near)];
    for (int sector = CLAMP(first, 0, SECTORS - 1); sector <= CLAMP(last, 0, SECTORS - 1); sector++)
        if (skyline[sector] < slope)
            return false;
    return true;
}
