// All of `--bench`: follows a camera path in real time, without vsync, and reports on the frames.
#pragma once

#include "client/launcher/launch.h"

// Prints a verdict on standard error, and one line of JSON on standard output.
bool bench_run(const Launch *launch, Error *error);
