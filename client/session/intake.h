// How much of the render thread's CPU time an update may give to land: first to receiving it, as
// edits and the body's ground depend on that, and then to merging it. Plain data.
#pragma once

// All zeros to begin with.
typedef struct {
    double updated_at, last_interval;
    int frames; // at 60 a second, whose budgets this update has
} Intake;

// Call it at the start of each update.
void intake_begin(Intake *intake, double now);
double intake_receive_seconds(const Intake *intake);
// What is left once receiving has taken `received` seconds. It is never nothing.
double intake_merge_seconds(const Intake *intake, double received);
