// What photo mode keeps. All zeros is nothing; its owner frees it, before the renderer.
#pragma once

#include "client/photo/photo.h"
#include "client/ui/drag.h"

typedef struct {
    // The photographer's choices that are not settings.
    double hour;
    double fov;
    double seconds; // at which waves and clouds stand still
    bool has_focus_point;
    double focus_right, focus_up;

    Drag hand;

    Photo *preview;
    PhotoDesc previewed;
    double changed_at;
    bool refining; // the preview is of `previewed`

    bool saving;
    PhotoDesc saved;
    Photo *print; // NULL until the land for it has come
} PhotoMode;

static inline void photo_mode_free(PhotoMode *mode)
{
    photo_destroy(mode->preview);
    photo_destroy(mode->print);
    *mode = (PhotoMode){0};
}

// The world's frame, with the photographer's choices.
static inline Frame photo_mode_frame(const PhotoMode *mode, Frame frame)
{
    frame.time_of_day = mode->hour / 24;
    frame.seconds = mode->seconds;
    return frame;
}
