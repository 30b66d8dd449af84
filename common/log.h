// Lines on standard error, each with a time and a level. Any thread may log.
#pragma once

#include "common/util.h"

typedef enum {
    LOG_DEBUG,
    LOG_INFO,
    LOG_WARNING,
    LOG_ERROR,
} LogLevel;

// Lines below this level are dropped. It starts at LOG_INFO.
void log_set_level(LogLevel level);

// Control characters are written as '?', so no text can forge a line or drive a terminal.
PRINTF_LIKE(2) void log_write(LogLevel level, const char *format, ...);

#define log_debug(...) log_write(LOG_DEBUG, __VA_ARGS__)
#define log_info(...) log_write(LOG_INFO, __VA_ARGS__)
#define log_warning(...) log_write(LOG_WARNING, __VA_ARGS__)
#define log_error(...) log_write(LOG_ERROR, __VA_ARGS__)
