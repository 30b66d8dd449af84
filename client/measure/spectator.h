// A short session with a hovering camera and nobody at the controls: what a screenshot and a
// benchmark share. Main thread only.
#pragma once

#include "client/launcher/window.h"
#include "client/session/globe_view.h"

typedef struct {
    Window *window;
    GameSession *session;
    Camera camera;
    Body on_arrival;
    Slice slice_on_arrival;
    GlobeView globe; // open if the launch asks for it
} Spectator;

// Joins, goes to the launch's place and waits for the complete view. Call spectator_end even if it
// fails.
bool spectator_begin(Spectator *spectator, const Launch *launch, WindowKind kind, Error *error);
// Puts a player who came under their own name back where they were, if their role allows it.
void spectator_end(Spectator *spectator);

// Serves the session and the window. False if either has ended.
bool spectator_update(Spectator *spectator, double now, Error *error);
// Takes one step towards the camera, so that the server streams the world around it.
void spectator_follow_camera(Spectator *spectator);
