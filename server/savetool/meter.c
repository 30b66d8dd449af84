#include "server/savetool/meter.h"

#include "common/clock.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define METER_DELAY_SECONDS 1.0
#define METER_TERMINAL_SECONDS 0.2 // between redraws
#define METER_LOG_SECONDS 5.0      // between lines

Meter meter_start(const char *label)
{
    return (Meter){.label = label, .next = clock_now() + METER_DELAY_SECONDS};
}

void meter_update(Meter *meter, double fraction)
{
    if (clock_now() < meter->next)
        return;
    bool terminal = isatty(STDERR_FILENO);
    fprintf(stderr, "%s: %3d%%%c", meter->label, (int)(100 * fraction), terminal ? '\r' : '\n');
    meter->next = clock_now() + (terminal ? METER_TERMINAL_SECONDS : METER_LOG_SECONDS);
    meter->shown = true;
}

void meter_end(Meter *meter)
{
    if (meter->shown && isatty(STDERR_FILENO))
        fprintf(stderr, "%*s\r", (int)(strlen(meter->label) + sizeof ": 100%"), "");
    meter->shown = false;
}

static void report_to_meter(void *meter, double fraction)
{
    meter_update(meter, fraction);
}

Progress meter_progress(Meter *meter)
{
    return (Progress){report_to_meter, meter};
}
