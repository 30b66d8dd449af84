// What the game keeps of its building tools. Plain data: all zeros is the bare hand.
#pragma once

#include "client/game/toolbelt.h"
#include "client/render/overlay.h"

enum {
    MAX_OVERLAYS = 4, // a selection, its two corners and the tool
};

typedef struct {
    Toolbelt belt;
    Slice slice; // that the aim and the queued commands are in
    double next_aim, next_repeat;
    bool stroking;           // a brush's button went down on land, and is still down
    uint32_t cancel_request; // zero if none is waiting

    char report[sizeof(Error)]; // the last answer or refusal
    bool report_is_trouble;
    double report_time;

    Overlay overlays[MAX_OVERLAYS];
    size_t overlay_count;
    Chunk ghost;
    const Blob *ghost_source; // compared only: the preview that the ghost has, or NULL
    uint32_t ghost_version;
} Building;
