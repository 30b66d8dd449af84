#include "server/savetool/progress_bar.h"

#include "common/clock.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define BAR_DELAY_SECONDS 1.0
#define BAR_TERMINAL_SECONDS 0.2 // between redraws
#define BAR_LOG_SECONDS 5.0      // between lines

ProgressBar progress_bar_start(const char *label)
{
    return (ProgressBar){.label = label, .next = clock_now() + BAR_DELAY_SECONDS};
}

void progress_bar_update(ProgressBar *bar, double fraction)
{
    if (clock_now() < bar->next)
        return;
    bool terminal = isatty(STDERR_FILENO);
    fprintf(stderr, "%s: %3d%%%c", bar->label, (int)(100 * fraction), terminal ? '\r' : '\n');
    bar->next = clock_now() + (terminal ? BAR_TERMINAL_SECONDS : BAR_LOG_SECONDS);
    bar->shown = true;
}

void progress_bar_end(ProgressBar *bar)
{
    if (bar->shown && isatty(STDERR_FILENO))
        fprintf(stderr, "%*s\r", (int)(strlen(bar->label) + sizeof ": 100%"), "");
    bar->shown = false;
}

static void report_to_bar(void *bar, double fraction)
{
    progress_bar_update(bar, fraction);
}

Progress progress_bar_progress(ProgressBar *bar)
{
    return (Progress){report_to_bar, bar};
}
