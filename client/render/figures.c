#include "client/render/figures.h"

#include "common/point.h"
#include "common/random.h"

#include <cglm/util.h>

enum {
    FIGURE_PARTS = 18, // the boxes in shaders/figure.vert
    BOX_VERTICES = 36,
    MARKER_VERTICES = 4,
};

#define STRIDES_PER_SECOND 1.8 // fixed, so that a change of speed never makes the legs jump
#define WIDEST_SWING 0.95F     // radians
#define FLYING_LEAN 1.1F       // radians
#define FULL_LEAN_SPEED 30.0F  // m/s
#define MARKER_RADIUS 0.009F   // of the picture's height
#define MIN_MARKER_PIXELS 5.0F
#define OWN_BODY_RANGE 0.4 // metres: a body that the eye is inside would fill the screen

void figures_open(Figures *figures)
{
    *figures = (Figures){0};
    glCreateVertexArrays(1, &figures->vertex_array);
    glVertexArrayBindingDivisor(figures->vertex_array, 0, 1);
    glVertexArrayAttribFormat(figures->vertex_array, 0, 4, GL_FLOAT, GL_FALSE,
                              offsetof(Pose, feet));
    glVertexArrayAttribFormat(figures->vertex_array, 1, 4, GL_FLOAT, GL_FALSE, offsetof(Pose, yaw));
    glVertexArrayAttribFormat(figures->vertex_array, 2, 1, GL_FLOAT, GL_FALSE,
                              offsetof(Pose, hand_lamp));
    for (GLuint attribute = 0; attribute < 3; attribute++) {
        glVertexArrayAttribBinding(figures->vertex_array, attribute, 0);
        glEnableVertexArrayAttrib(figures->vertex_array, attribute);
    }
}

void figures_close(Figures *figures)
{
    glDeleteVertexArrays(1, &figures->vertex_array);
    stream_buffer_free(&figures->buffer);
    ARRAY_FREE(&figures->poses);
}

static Pose pose_of(const Figure *figure, Point eye, double seconds)
{
    Random random = {figure->id};
    double own = random_unit(&random);
    Pose pose = {.feet = {(float)(figure->position.x - eye.x), (float)(figure->position.y - eye.y),
                          (float)(figure->position.z - eye.z)},
                 .hue = (float)own,
                 .yaw = glm_rad(figure->yaw),
                 .pitch = glm_rad(figure->pitch),
                 .hand_lamp = figure->hand_lamp};
    float stride = (float)sin(2 * M_PI * (seconds * STRIDES_PER_SECOND + own));
    if (figure->mode == MOVE_WALK) {
        pose.swing = WIDEST_SWING * stride * glm_clamp_zo(figure->speed / (float)BODY_RUN_SPEED);
    } else {
        pose.swing = 0.08F * stride;
        pose.lean = FLYING_LEAN * glm_clamp_zo(figure->speed / FULL_LEAN_SPEED);
    }
    return pose;
}

void figures_pose(Figures *figures, const Frame *frame, const Frustum *frustum)
{
    ARRAY_RESERVE(&figures->poses, frame->figure_count);
    figures->poses.count = frame->figure_count;
    figures->body_count = figures->marker_count = 0;
    for (size_t i = 0; i < frame->figure_count; i++) {
        if (frame->figures[i].offset != 0) // in another slice, and only on the HUD
            continue;
        Pose pose = pose_of(&frame->figures[i], frustum->eye, frame->seconds);
        Bounds bounds = {{pose.feet[0], pose.feet[1] + (float)BODY_HEIGHT / 2, pose.feet[2]},
                         {1.2F, 1.2F, 1.2F}};
        double distance =
            point_length((Point){pose.feet[0], pose.feet[1] + BODY_EYE_HEIGHT, pose.feet[2]});
        if (distance < OWN_BODY_RANGE || !frustum_meets(frustum, bounds))
            continue;
        if (distance <= FIGURE_BODY_RANGE)
            figures->poses.items[figures->body_count++] = pose;
        else
            figures->poses.items[figures->poses.count - ++figures->marker_count] = pose;
    }
}

void figures_upload(Figures *figures, Driver *driver)
{
    if (figures->body_count + figures->marker_count == 0)
        return;
    stream_buffer_fill(&figures->buffer, driver, figures->poses.items,
                       figures->poses.count * sizeof(Pose));
    glVertexArrayVertexBuffer(figures->vertex_array, 0, figures->buffer.name, 0, sizeof(Pose));
}

size_t figures_draw_bodies(const Figures *figures)
{
    glBindVertexArray(figures->vertex_array);
    glDrawArraysInstanced(GL_TRIANGLES, 0, FIGURE_PARTS * BOX_VERTICES,
                          (GLsizei)figures->body_count);
    return figures->body_count * FIGURE_PARTS * BOX_VERTICES / 3;
}

size_t figures_draw_markers(const Figures *figures, int width, int height)
{
    float pixels = MAX(MARKER_RADIUS * (float)height, MIN_MARKER_PIXELS);
    glUniform2f(0, 2 * pixels / (float)width, 2 * pixels / (float)height);
    glBindVertexArray(figures->vertex_array);
    glDrawArraysInstancedBaseInstance(GL_TRIANGLE_STRIP, 0, MARKER_VERTICES,
                                      (GLsizei)figures->marker_count,
                                      (GLuint)(figures->poses.count - figures->marker_count));
    return figures->marker_count * (MARKER_VERTICES - 2);
}
