// Shows on standard error how far long work has come. Short work shows nothing. Main thread only.
#pragma once

#include "server/store/backup.h"

typedef struct {
    const char *label;
    double next; // when to show it again
    bool shown;
} ProgressBar;

ProgressBar progress_bar_start(const char *label);
void progress_bar_update(ProgressBar *bar, double fraction);
void progress_bar_end(ProgressBar *bar);
// For work that reports to the bar, which must outlive it.
Progress progress_bar_progress(ProgressBar *bar);
