// The real programs as child processes. Anything unexpected fails the test, and a child dies with
// it.
#pragma once

#include "common/bytes.h"

#include <stdio.h>
#include <sys/types.h>

// The path of a built program: PROGRAM("farfield-bot").
#define PROGRAM(name) (TEST_BUILD_DIR "/bin/" name)
// A list of arguments that ends in NULL.
#define ARGS(...) ((const char *const[]){__VA_ARGS__, NULL})

// A wait that takes longer has hung, and says what it was for before Check's own limit ends it.
#define PATIENCE_SECONDS 120.0

typedef struct {
    pid_t pid;
    FILE *in, *out;
    int log_fd; // its standard error, in a file
    char *line; // the last one read
    size_t line_size;
    Buffer log;
} Process;

// Prints a line and exits with failure. Check then fails the test; a benchmark just ends.
__attribute__((noreturn)) PRINTF_LIKE(1) void process_fail(const char *format, ...);

// Starts `argv` followed by `more`, which may be NULL. The first is a path or a name on the PATH.
Process *process_start(const char *const *argv, const char *const *more);
// The next line of standard output without its ending, or NULL at its end. Valid until the next.
const char *process_read_line(Process *process);
PRINTF_LIKE(2) void process_write_line(Process *process, const char *format, ...);
// Its standard error so far. Valid until the next call.
const char *process_log(Process *process);
// Waits until its standard error has this text in it.
void process_await_log(Process *process, const char *text);
// The most memory that it has had resident, in bytes.
size_t process_peak_memory(const Process *process);

// Closes its input, sends a signal unless that is zero, waits, and frees it. Returns its exit code,
// or 128 plus the signal that ended it.
int process_finish(Process *process, int signal_number);

typedef struct {
    int code; // as process_finish
    char out[64 * KIB];
    char log[16 * KIB];
} Outcome;

// Runs a program to its end with a little text, or NULL, as its input. Longer output is cut.
void process_run(const char *const *argv, const char *input, Outcome *outcome);
// The same without input, for a program and at least one argument. It must exit with this code.
// The outcome is valid until the next call.
const Outcome *process_expect(int code, const char *const *argv);

typedef struct {
    Process *process;
    uint16_t port;
    char address[32]; // 127.0.0.1:PORT
} TestServer;

// Starts farfield-server on a free port of loopback, and waits until it listens. Unless `more` says
// otherwise the world is world.db and everybody is an operator. A new world's seed is 1, unless
// `more` has a --seed or names the world.
TestServer test_server_start(const char *const *more);
// Asserts that it exits cleanly on SIGTERM.
void test_server_stop(TestServer *server);
