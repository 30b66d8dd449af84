// All of `--bench`: follows a camera path in real time, without vsync, and reports on the frames.
#pragma once

#include "client/launcher/launch.h"

// Prints a verdict on standard error, and one line of JSON on standard output.
bool bench_run(const Launch *launch, Error *error);
// The same at 60 frames a second, with a driver that takes the uploads and drops the draws. So the
// render thread has the work that it would have beside a fast GPU, on a machine without one.
bool bench_run_dry(const Launch *launch, Error *error);
