#include "client/render/daylight.h"

#include "common/util.h"

#include <cglm/vec3.h>

#define PATH_TILT 0.62    // radians by which the noon sun stands south of the zenith
#define PATH_LIFT 0.1     // keeps the sun up for a little more than half the day
#define MOONRISE (-0.07F) // the sun's height at which the moon takes over the light

// The look of things when the sun is at a height, which is the sine of its elevation.
typedef struct {
    float height;
    vec3 direct, sky, ground, zenith, horizon, glow, cloud;
    float night;
} Look;

// clang-format off
static const Look looks[] = {
    {-0.26F,   {0.100F, 0.120F, 0.160F}, {0.085F, 0.105F, 0.170F}, {0.055F, 0.065F, 0.095F},
               {0.025F, 0.040F, 0.105F}, {0.085F, 0.125F, 0.215F}, {0.00F, 0.00F, 0.00F},
               {0.15F, 0.18F, 0.27F}, 1.0F},
    {MOONRISE, {0.000F, 0.000F, 0.000F}, {0.170F, 0.185F, 0.320F}, {0.085F, 0.080F, 0.125F},
               {0.090F, 0.140F, 0.320F}, {0.360F, 0.340F, 0.480F}, {0.62F, 0.20F, -0.16F},
               {0.52F, 0.34F, 0.42F}, 0.3F},
    {0.02F,    {0.950F, 0.380F, 0.130F}, {0.350F, 0.320F, 0.470F}, {0.200F, 0.155F, 0.170F},
               {0.200F, 0.310F, 0.560F}, {0.680F, 0.590F, 0.640F}, {0.46F, 0.12F, -0.28F},
               {1.00F, 0.66F, 0.54F}, 0.0F},
    {0.16F,    {1.500F, 0.950F, 0.480F}, {0.360F, 0.380F, 0.550F}, {0.240F, 0.205F, 0.200F},
               {0.250F, 0.430F, 0.730F}, {0.750F, 0.750F, 0.790F}, {0.30F, 0.14F, -0.12F},
               {1.00F, 0.88F, 0.76F}, 0.0F},
    {0.42F,    {1.260F, 1.040F, 0.720F}, {0.300F, 0.380F, 0.520F}, {0.230F, 0.230F, 0.220F},
               {0.250F, 0.470F, 0.790F}, {0.720F, 0.820F, 0.920F}, {0.17F, 0.11F, 0.02F},
               {1.00F, 0.98F, 0.96F}, 0.0F},
    {0.85F,    {1.020F, 0.900F, 0.690F}, {0.295F, 0.375F, 0.510F}, {0.250F, 0.250F, 0.240F},
               {0.240F, 0.470F, 0.800F}, {0.710F, 0.820F, 0.930F}, {0.13F, 0.10F, 0.04F},
               {1.00F, 1.00F, 1.00F}, 0.0F},
};
// clang-format on

Daylight daylight_at(double time_of_day)
{
    double turn = 2 * M_PI * (time_of_day - 0.25);
    Daylight day = {.turn = (float)turn,
                    .sun_direction = {(float)cos(turn),
                                      (float)(sin(turn) * cos(PATH_TILT) + PATH_LIFT),
                                      (float)(sin(turn) * sin(PATH_TILT))}};
    glm_vec3_normalize(day.sun_direction);
    float height = day.sun_direction[1];
    glm_vec3_scale(day.sun_direction, height > MOONRISE ? 1.0F : -1.0F, day.light_direction);

    size_t next = 1;
    while (next + 1 < COUNT_OF(looks) && looks[next].height < height)
        next++;
    Look a = looks[next - 1], b = looks[next];
    float part = glm_clamp_zo((height - a.height) / (b.height - a.height));
    glm_vec3_lerp(a.direct, b.direct, part, day.direct_light);
    glm_vec3_lerp(a.sky, b.sky, part, day.sky_light);
    glm_vec3_lerp(a.ground, b.ground, part, day.ground_light);
    glm_vec3_lerp(a.zenith, b.zenith, part, day.zenith);
    glm_vec3_lerp(a.horizon, b.horizon, part, day.horizon);
    glm_vec3_lerp(a.glow, b.glow, part, day.glow);
    glm_vec3_lerp(a.cloud, b.cloud, part, day.cloud);
    day.night = glm_lerp(a.night, b.night, part);
    return day;
}
