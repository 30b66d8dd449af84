#include "client/globe/orbit.h"

#include "common/icosphere.h"
#include "common/point.h"

#define STARTING_DISTANCE 2.8
#define HYSTERESIS 1.1
#define FARTHEST_FROM_EQUATOR (0.995 * WORLD_END_Z) // at the pole itself, north is nowhere
#define LONGEST_LEVER 2.0 // radii of height, beyond which a drag turns the planet no faster

static double half_view(void)
{
    return tan(ORBIT_FOV / 2 * M_PI / 180);
}

Orbit orbit_over(Point place)
{
    Orbit orbit = {place.x, place.z, STARTING_DISTANCE};
    orbit_drag(&orbit, 0, 0);
    return orbit;
}

void orbit_drag(Orbit *orbit, double right, double down)
{
    double metres = 2 * half_view() * MIN(orbit->distance - 1, LONGEST_LEVER) * PLANET_RADIUS;
    double parallel = MAX(cos(orbit->z / PLANET_RADIUS), 0.3);
    orbit->x = remainder(orbit->x - right * metres / parallel, WORLD_END_X - WORLD_MIN_X);
    orbit->z = CLAMP(orbit->z - down * metres, -FARTHEST_FROM_EQUATOR, FARTHEST_FROM_EQUATOR);
}

void orbit_zoom(Orbit *orbit, double factor)
{
    orbit->distance = CLAMP(1 + (orbit->distance - 1) * factor, ORBIT_NEAREST, ORBIT_FARTHEST);
}

OrbitCamera orbit_camera(const Orbit *orbit, double aspect)
{
    OrbitCamera camera = {.back = sphere_from_map((Point){orbit->x, 0, orbit->z}),
                          .half_width = half_view() * MAX(aspect, 1),
                          .half_height = half_view() / MIN(aspect, 1)};
    camera.eye = point_scale(camera.back, orbit->distance);
    camera.right = point_unit(point_cross((Point){0, 1, 0}, camera.back));
    camera.up = point_cross(camera.back, camera.right);
    return camera;
}

bool orbit_camera_pick(const OrbitCamera *camera, double x, double y, Point *direction)
{
    Point across = point_add(point_scale(camera->right, (2 * x - 1) * camera->half_width),
                             point_scale(camera->up, (1 - 2 * y) * camera->half_height));
    Point ray = point_unit(point_subtract(across, camera->back));
    double closest = -point_dot(camera->eye, ray);
    double depth_squared = 1 - (point_dot(camera->eye, camera->eye) - closest * closest);
    if (depth_squared < 0)
        return false;
    *direction = point_add(camera->eye, point_scale(ray, closest - sqrt(depth_squared)));
    return true;
}

bool orbit_camera_project(const OrbitCamera *camera, Point direction, double *x, double *y)
{
    Point offset = point_subtract(direction, camera->eye);
    double depth = -point_dot(offset, camera->back);
    *x = 0.5 + point_dot(offset, camera->right) / (2 * depth * camera->half_width);
    *y = 0.5 - point_dot(offset, camera->up) / (2 * depth * camera->half_height);
    return point_dot(offset, direction) < 0;
}

int globe_choose_level(const GlobeDetail *detail, double distance, int present)
{
    if (detail->locked >= 0)
        return detail->locked;
    if (distance < detail->fine_below * (present >= GLOBE_FINE ? HYSTERESIS : 1))
        return GLOBE_FINE;
    if (distance < detail->middle_below * (present >= GLOBE_MIDDLE ? HYSTERESIS : 1))
        return GLOBE_MIDDLE;
    return GLOBE_COARSE;
}
