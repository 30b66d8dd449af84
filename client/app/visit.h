// A short stay with a hovering camera and nobody at the controls: what a screenshot and a
// benchmark share. Main thread only.
#pragma once

#include "client/app/globe_view.h"
#include "client/app/window.h"

typedef struct {
    Window *window;
    Stay *stay;
    Camera camera;
    Body on_arrival;
    GlobeView globe; // open if the launch asks for it
} Visit;

// Joins, goes to the launch's place and waits for the complete view. Call visit_end even if it
// fails.
bool visit_begin(Visit *visit, const Launch *launch, WindowKind kind, Error *error);
// Puts a player who came under their own name back where they were, if their role allows it.
void visit_end(Visit *visit);

// Serves the stay and the window. False if either has ended.
bool visit_update(Visit *visit, double now, Error *error);
// Takes one step towards the camera, so that the server streams the world around it.
void visit_follow_camera(Visit *visit);

// All of `--screenshot`.
bool visit_screenshot(const Launch *launch, Error *error);
