#include "common/log.h"

#include "common/text.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

static atomic_int lowest_level = LOG_INFO;

void log_set_level(LogLevel level)
{
    lowest_level = (int)level;
}

void log_write(LogLevel level, const char *format, ...)
{
    static const char *const level_names[] = {"debug", "info", "warning", "error"};
    if ((int)level < lowest_level)
        return;

    char text[2 * KIB];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    text_sanitise(text);

    char stamp[sizeof "2000-01-01T00:00:00Z"];
    time_t now = time(NULL);
    struct tm utc;
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
    fprintf(stderr, "%s %s: %s\n", stamp, level_names[level], text);
}
