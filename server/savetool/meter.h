// Shows on standard error how far long work has come. Short work shows nothing. Main thread only.
#pragma once

#include "server/store/backup.h"

typedef struct {
    const char *label;
    double next; // when to show it again
    bool shown;
} Meter;

Meter meter_start(const char *label);
void meter_update(Meter *meter, double fraction);
void meter_end(Meter *meter);
// For work that reports to the meter, which must outlive it.
Progress meter_progress(Meter *meter);
