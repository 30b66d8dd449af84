// The other players: animated bodies nearby and markers far off, each culled on its own.
// For the thread whose context is current. Its creator closes it.
#pragma once

#include "client/mesh/frustum.h"
#include "client/render/renderer.h"
#include "client/render/stream_buffer.h"

enum {
    FIGURE_BODY_RANGE = 300, // metres
};

// As shaders/figure.glsl reads it.
typedef struct {
    float feet[3]; // from the eye
    float hue;
    float yaw, pitch, swing, lean; // radians
    float hand_lamp;               // 1 if it is on
} Pose;

typedef struct {
    ARRAY(Pose) poses; // the bodies from the start, and the markers back from the end
    size_t body_count, marker_count;
    StreamBuffer buffer;
    GLuint vertex_array;
} Figures;

void figures_open(Figures *figures);
void figures_close(Figures *figures);

// Chooses and poses those in sight. It makes no GL call.
void figures_pose(Figures *figures, const Frame *frame, const Frustum *frustum);
void figures_upload(Figures *figures, Driver *driver);
// Each uses the program in use, and returns the triangles that it drew.
size_t figures_draw_bodies(const Figures *figures);
size_t figures_draw_markers(const Figures *figures, int width, int height);
