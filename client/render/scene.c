#include "client/render/scene.h"

#include "client/render/daylight.h"
#include "common/lens.h"

#include <cglm/vec3.h>

enum {
    ANCHOR_PERIOD = 16384, // metres; every pattern in the shaders repeats within it
    SECONDS_PERIOD = 3600, // and every motion within this
};

// Metres.
#define RICH_TEXTURE_RANGE 400.0F
#define PLAIN_TEXTURE_RANGE 56.0F
#define RICH_OCCLUSION_RANGE 110.0F
#define PLAIN_OCCLUSION_RANGE 46.0F
#define RICH_SCENERY_RANGE 88.0F
#define PLAIN_SCENERY_RANGE 28.0F
#define NEAREST_SLOPE_START 96.0F
// Haze halves the light over this distance and a part of the reach: a long view needs clear air.
#define HAZE_BASE 3500.0F
#define HAZE_PART_OF_REACH 0.17F
#define FADING_PART 0.27F // of the way to the fog's end
// Zooming clears the air by this share of its magnification, as if it brought things nearer.
#define ZOOM_CLEARING 0.3F
// Metres, for each further 1x. It is the same at every preset, as a strong lens's cells are.
#define LENS_SLOPE_START 150.0F

// Effects of the near band end this far into it, so that they are gone where chunks join it.
#define NEAR_PART 0.75F

static void set_camera(Scene *scene, const Frustum *frustum, int height)
{
    for (int axis = 0; axis < 3; axis++) {
        scene->view_projection[axis][0] = frustum->right[axis] / frustum->spread_x;
        scene->view_projection[axis][1] = frustum->up[axis] / frustum->spread_y;
        scene->view_projection[axis][3] = frustum->forward[axis];
        scene->eye_fraction[axis] = frustum->fraction[axis];
    }
    scene->view_projection[3][2] = NEAR_PLANE;
    scene->eye_height = (float)(frustum->eye.y - SEA_LEVEL);
    scene->anchor[0] = (float)(frustum->anchor.x & (ANCHOR_PERIOD - 1));
    scene->anchor[1] = (float)frustum->anchor.y;
    scene->anchor[2] = (float)(frustum->anchor.z & (ANCHOR_PERIOD - 1));
    scene->pixel_angle = 2 * frustum->spread_y / (float)height;
}

static void set_light(Scene *scene, Daylight day)
{
    static const vec3 deep_water = {0.055F, 0.235F, 0.39F};
    glm_vec3_copy(day.sun_direction, scene->sun_direction);
    glm_vec3_copy(day.light_direction, scene->light_direction);
    glm_vec3_copy(day.direct_light, scene->direct_light);
    glm_vec3_copy(day.sky_light, scene->sky_light);
    glm_vec3_copy(day.ground_light, scene->ground_light);
    glm_vec3_copy(day.zenith, scene->zenith_colour);
    glm_vec3_copy(day.horizon, scene->horizon_colour);
    glm_vec3_copy(day.glow, scene->glow_colour);
    glm_vec3_copy(day.cloud, scene->cloud_colour);
    scene->night = day.night;
    scene->sky_turn = day.turn;
    for (int channel = 0; channel < 3; channel++) {
        float direct = day.direct_light[channel] * MAX(day.light_direction[1], 0);
        scene->deep_colour[channel] = deep_water[channel] * sqrtf(day.sky_light[channel] + direct);
    }
}

float scene_occlusion_limit(const RenderOptions *options)
{
    return options->rich_shading ? RICH_OCCLUSION_RANGE : PLAIN_OCCLUSION_RANGE;
}

static void set_ranges(Scene *scene, const View *view, const RenderOptions *options)
{
    bool rich = options->rich_shading;
    float near = (float)view->near;
    scene->fog_end = options->fog_end * (float)view_reach(view);
    scene->fog_start = MIN(options->fog_start * near, scene->fog_end);
    scene->haze_density = 1 / (HAZE_BASE + HAZE_PART_OF_REACH * scene->fog_end);
    scene->texture_range = rich ? RICH_TEXTURE_RANGE : PLAIN_TEXTURE_RANGE;
    scene->occlusion_range = MIN(NEAR_PART * near, scene_occlusion_limit(options));
    scene->scenery_range = MIN(NEAR_PART * near, rich ? RICH_SCENERY_RANGE : PLAIN_SCENERY_RANGE);
    scene->slope_start = MAX((float)view->radius[0], NEAREST_SLOPE_START);
}

// What goes by a thing's size in the picture reaches as much farther as the picture magnifies.
static void magnify(Scene *scene, const Frustum *frustum)
{
    float in_pixels = MAX(1 / (scene->pixel_angle * (float)REFERENCE_PIXELS_PER_RADIAN), 1);
    scene->texture_range *= in_pixels;
    scene->slope_start += LENS_SLOPE_START * (in_pixels - 1);
    float zoom = MAX((float)tan(REFERENCE_FOV * M_PI / 360) / frustum->spread_y, 1);
    float clearing = 1 + ZOOM_CLEARING * (zoom - 1);
    scene->haze_density /= clearing;
    scene->fading_part = FADING_PART / clearing;
}

Scene scene_make(const Frame *frame, const Frustum *frustum, const View *view,
                 const RenderOptions *options)
{
    Scene scene = {.seconds = (float)fmod(frame->seconds, SECONDS_PERIOD)};
    set_camera(&scene, frustum, options->height);
    set_light(&scene, daylight_at(frame->time_of_day));
    set_ranges(&scene, view, options);
    magnify(&scene, frustum);
    return scene;
}
