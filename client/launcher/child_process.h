// One of our other programs, run as a child that cannot outlive this process. Main thread only.
#pragma once

#include "common/error.h"

#include <sys/types.h>

#define CHILD_PATIENCE_SECONDS 120.0 // a large world may have much to recover or to commit

enum {
    CHILD_LINE_SIZE = 1024,
};

typedef struct {
    pid_t pid;
    int output; // its standard output and error together
    bool ended; // it has closed its output
    size_t buffered;
    char buffer[CHILD_LINE_SIZE];
} Child;

// argv[0] is looked for beside this program, then on the PATH. `variable` is NULL, or a NAME=VALUE
// to add to its environment. Follow a successful start with child_finish.
bool child_start(Child *child, const char *const argv[], const char *variable, Error *error);
// False if no whole line comes within `seconds`, the child ends, or a signal arrives.
bool child_read_line(Child *child, double seconds, char line[CHILD_LINE_SIZE]);
void child_ask_to_stop(const Child *child);
// Waits for it to end. True if it succeeded.
bool child_finish(Child *child);

// Runs one to its end. If it fails, its last line is the error.
bool child_run(const char *const argv[], Error *error);
// A line without the time, the level or the program's name that it starts with.
const char *child_message(const char *line);
