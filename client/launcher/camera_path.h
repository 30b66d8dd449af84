// A route for the benchmark's camera, as keyframes in a text file. Plain data.
#pragma once

#include "client/render/renderer.h"

// Relative to where the camera starts and the way that it faces there.
typedef struct {
    double seconds;
    double forward, right, up; // metres
    double yaw, pitch;         // degrees
} Keyframe;

// All zeros is empty; free `keyframes` when done, also after a failure.
typedef struct {
    ARRAY(Keyframe) keyframes; // at least two, in order of time, from zero
    bool over_ground;          // `up` is the height above the ground or the sea below
} CameraPath;

// `name` is one of the embedded paths, or else a file.
bool camera_path_load(CameraPath *path, const char *name, Error *error);
// Errors start with "LINE: ".
bool camera_path_parse(CameraPath *path, const char *text, Error *error);

double camera_path_seconds(const CameraPath *path);
// Metres a second on its fastest stretch, over level ground. Zero for an empty path.
double camera_path_top_speed(const CameraPath *path);
// True if the camera leaves its place.
bool camera_path_travels(const CameraPath *path);
// Between keyframes it moves in straight lines; after the last it stays.
Camera camera_path_at(const CameraPath *path, Camera start, double seconds);
