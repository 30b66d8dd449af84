// Draws far lights as glowing points, over a picture whose land has been drawn with its depth.
// For the thread whose context is current. Its creator closes it.
#pragma once

#include "client/render/scene.h"
#include "client/render/stream_buffer.h"
#include "client/render/target.h"

// As shaders/glow.vert takes it.
typedef struct {
    float place[3]; // from the eye
    float lamps;    // its power
    uint8_t colour[3], crowd;
} Glow;

typedef struct {
    GLuint vertex_array;
    StreamBuffer buffer;
    ARRAY(Glow) list;
    float darkness;   // from 0 by day to 1
    float zoom;       // over a field of view of 70 degrees
    float cell_angle; // about how wide the land's cells are, over their distance
    float reach;      // metres
} Glows;

void glows_open(Glows *glows);
void glows_close(Glows *glows);

// Lists those in sight: none by day. With `settled`, as they will be once all fading is over.
void glows_plan(Glows *glows, const Frame *frame, const Frustum *frustum, const Scene *scene,
                const View *view, bool settled);
// With the program in use, and the list not empty. Returns the number of triangles.
size_t glows_draw(Glows *glows, Driver *driver, const Target *target);
