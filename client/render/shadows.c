#include "client/render/shadows.h"

#include <cglm/vec3.h>

enum {
    MAP_SIZE = 2048, // texels
    TURN_FRAMES = 8, // between redrawings of the wide maps
};

static const float radii[CASCADE_COUNT] = {96, 768, 12288}; // metres

#define DEPTH_RADII 2.0F   // a map's half depth; what is nearer the light is flattened onto it
#define CASTER_RANGE 4.0F  // radii: from further off, the next map's shadow is as good
#define LIGHT_SLACK 4e-4F  // radians that the light may turn before a map is out of date
#define CENTRE_SLACK 0.08F // radii that the eye may move

// Through a lens, the middle map goes where the picture is.
#define LENS_SPREAD 0.18F // the tangent of half the field of view at 4x
#define LENS_CASCADE 1

// Where a map lies.
typedef struct {
    Point centre;
    float radius; // metres
} Area;

void shadows_free(Shadows *shadows)
{
    glDeleteFramebuffers(1, &shadows->framebuffer);
    glDeleteTextures(1, &shadows->maps);
    *shadows = (Shadows){0};
}

void shadows_forget(Shadows *shadows)
{
    for (int i = 0; i < CASCADE_COUNT; i++)
        shadows->cascades[i].drawn = false;
}

static Point step_along(Point point, const float axis[3], double metres)
{
    return (Point){point.x + axis[0] * metres, point.y + axis[1] * metres,
                   point.z + axis[2] * metres};
}

// A map that moves by whole texels keeps the edges of its shadows still.
static void aim(Cascade *cascade, Point eye, const float light[3], float radius)
{
    double yaw = atan2f(-light[0], light[2]) * 180 / M_PI;
    double pitch = asin(CLAMP(-light[1], -1.0, 1.0)) * 180 / M_PI;
    Frustum axes = frustum_make(eye, yaw, pitch, 90, 1);
    Point moved = cascade->drawn ? frustum_offset(&cascade->light, eye) : (Point){0};
    double texel = 2.0 * radius / MAP_SIZE;
    Point centre = step_along(eye, axes.right, -remainder(frustum_along(axes.right, moved), texel));
    centre = step_along(centre, axes.up, -remainder(frustum_along(axes.up, moved), texel));
    cascade->light = frustum_make(centre, yaw, pitch, 90, 1);
    cascade->radius = radius;
    cascade->drawn = true;
}

static bool is_current(const Cascade *cascade, Point eye, float *light, float radius,
                       uint64_t land_version)
{
    vec3 turned;
    glm_vec3_add((float *)cascade->light.forward, light, turned);
    return cascade->land_version == land_version && cascade->radius == radius &&
           glm_vec3_norm(turned) < LIGHT_SLACK &&
           point_distance(eye, cascade->light.eye) < CENTRE_SLACK * radius;
}

// From metres off the eye to the map's clip space, where depth grows towards the light.
static void set_matrix(float matrix[4][4], const Cascade *cascade, Point eye)
{
    const Frustum *light = &cascade->light;
    const float *axes[3] = {light->right, light->up, light->forward};
    float scales[3] = {1 / cascade->radius, 1 / cascade->radius,
                       -0.5F / (DEPTH_RADII * cascade->radius)};
    Point offset = frustum_offset(light, eye);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            matrix[column][row] = axes[row][column] * scales[row];
        matrix[3][row] = (float)frustum_along(axes[row], offset) * scales[row];
    }
    matrix[3][2] += 0.5F;
    matrix[3][3] = 1;
}

// The places in the commands must be from the camera's anchor, so the light's box is given as the
// camera with other planes, and with the map's centre for its eye.
static DrawSpan add_casters(const Cascade *cascade, const Frustum *camera, const Batches *land,
                            DrawList *list)
{
    Frustum box = *camera;
    Point shift = frustum_offset(camera, cascade->light.eye);
    glm_vec3_add(box.fraction, (vec3){(float)shift.x, (float)shift.y, (float)shift.z},
                 box.fraction);
    box.planes = (Planes){.margin = cascade->radius};
    for (int axis = 0; axis < 3; axis++) {
        float right = cascade->light.right[axis], up = cascade->light.up[axis];
        box.planes.sides[axis] = (Float4){-right, right, -up, up};
    }
    DrawRules rules = {
        .any_order = true, .quads_per_record = 1, .range = CASTER_RANGE * cascade->radius};
    for (int axis = 0; axis < 3; axis++)
        rules.faces |= 1 << (2 * axis + (cascade->light.forward[axis] < 0));
    return draw_list_add(list, land, &box, &rules);
}

// Metres along the gaze to the first chunk's land that it meets, or infinity.
static float focus_distance(const Frustum *camera, const Batches *land)
{
    float nearest = INFINITY;
    ARRAY_EACH (batch, land) {
        Bounds bounds = batch_bounds(batch, camera);
        float enters = 0, leaves = nearest;
        for (int axis = 0; axis < 3; axis++) {
            float middle = bounds.centre[axis] / camera->forward[axis];
            float half = bounds.half_size[axis] / fabsf(camera->forward[axis]);
            if (isfinite(half)) {
                enters = MAX(enters, middle - half);
                leaves = MIN(leaves, middle + half);
            } else if (fabsf(bounds.centre[axis]) > bounds.half_size[axis]) {
                leaves = 0;
            }
        }
        if (enters < leaves && enters > radii[0])
            nearest = enters;
    }
    return nearest;
}

static Area area_of(int cascade, const Frustum *camera, const Batches *land, const Scene *scene)
{
    Area around_eye = {camera->eye, MIN(radii[cascade], MAX(scene->fog_end, radii[0]))};
    if (cascade != LENS_CASCADE || camera->spread_y > LENS_SPREAD)
        return around_eye;
    float distance = focus_distance(camera, land);
    if (!(distance > radii[cascade] / 2 && distance < scene->fog_end))
        return around_eye;
    // In doublings, so that a turning lens keeps the map's texels.
    float radius = exp2f(ceilf(log2f(distance * hypotf(camera->spread_x, camera->spread_y))));
    return (Area){step_along(camera->eye, camera->forward, distance), MAX(2 * radius, radii[0])};
}

void shadows_plan(Shadows *shadows, const Frustum *camera, const Batches *land,
                  uint64_t land_version, DrawList *list, Scene *scene)
{
    unsigned turn = shadows->frames++ % (TURN_FRAMES * (CASCADE_COUNT - 1));
    for (int i = 0; i < CASCADE_COUNT; i++) {
        Cascade *cascade = &shadows->cascades[i];
        bool has_turn = i == 0 || turn == (unsigned)(i - 1) * TURN_FRAMES || !cascade->drawn;
        Area area = has_turn ? area_of(i, camera, land, scene) : (Area){0};
        cascade->due = !cascade->drawn ||
                       (has_turn && !is_current(cascade, area.centre, scene->light_direction,
                                                area.radius, land_version));
        if (cascade->due) {
            aim(cascade, area.centre, scene->light_direction, area.radius);
            cascade->land_version = land_version;
            cascade->span = add_casters(cascade, camera, land, list);
        }
        set_matrix(scene->shadow_matrices[i], cascade, camera->eye);
        scene->shadow_texels[i] = 2 * cascade->radius / MAP_SIZE;
    }
}

static void create_maps(Shadows *shadows)
{
    glCreateTextures(GL_TEXTURE_2D_ARRAY, 1, &shadows->maps);
    glTextureStorage3D(shadows->maps, 1, GL_DEPTH_COMPONENT16, MAP_SIZE, MAP_SIZE, CASCADE_COUNT);
    glTextureParameteri(shadows->maps, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTextureParameteri(shadows->maps, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTextureParameteri(shadows->maps, GL_TEXTURE_COMPARE_FUNC, GL_GEQUAL);
    glCreateFramebuffers(1, &shadows->framebuffer);
    glNamedFramebufferDrawBuffer(shadows->framebuffer, GL_NONE);
}

void shadows_begin(Shadows *shadows, int cascade)
{
    const float farthest = 0;
    if (!shadows->maps)
        create_maps(shadows);
    glNamedFramebufferTextureLayer(shadows->framebuffer, GL_DEPTH_ATTACHMENT, shadows->maps, 0,
                                   cascade);
    glBindFramebuffer(GL_FRAMEBUFFER, shadows->framebuffer);
    glViewport(0, 0, MAP_SIZE, MAP_SIZE);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glClearNamedFramebufferfv(shadows->framebuffer, GL_DEPTH, 0, &farthest);
    glUniform1i(0, cascade);
}
