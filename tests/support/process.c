#include "tests/support/process.h"

#include "common/clock.h"
#include "common/paths.h"
#include "common/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOG_POLL_SECONDS 0.01

enum {
    EXIT_NOT_STARTED = 127,
    EXIT_SIGNALLED = 128,
};

void process_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _exit(EXIT_FAILURE);
}

__attribute__((noreturn)) static void become(const char **argv, int in, int out, int log)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGPIPE, SIG_DFL);
    dup2(in, STDIN_FILENO);
    dup2(out, STDOUT_FILENO);
    dup2(log, STDERR_FILENO);
    execvp(argv[0], (char *const *)argv);
    perror(argv[0]);
    _exit(EXIT_NOT_STARTED);
}

Process *process_start(const char *const *argv, const char *const *more)
{
    ARRAY(const char *) words = {0};
    for (ARRAY_PUSH(&words, *argv++); *argv; argv++)
        ARRAY_PUSH(&words, *argv);
    for (; more && *more; more++)
        ARRAY_PUSH(&words, *more);
    ARRAY_PUSH(&words, NULL);

    int in[2];
    int out[2];
    Process *process = NEW(Process);
    process->log_fd = memfd_create("log", MFD_CLOEXEC);
    if (pipe2(in, O_CLOEXEC) != 0 || pipe2(out, O_CLOEXEC) != 0 || process->log_fd < 0 ||
        fcntl(process->log_fd, F_SETFL, O_APPEND) != 0 || (process->pid = fork()) < 0)
        process_fail("cannot start %s: %s", words.items[0], strerror(errno));
    if (process->pid == 0)
        become(words.items, in[0], out[1], process->log_fd);
    close(in[0]);
    close(out[1]);
    process->in = fdopen(in[1], "w");
    process->out = fdopen(out[0], "r");
    ARRAY_FREE(&words);
    return process;
}

const char *process_read_line(Process *process)
{
    if (getline(&process->line, &process->line_size, process->out) < 0)
        return NULL;
    process->line[strcspn(process->line, "\n")] = '\0';
    return process->line;
}

void process_write_line(Process *process, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(process->in, format, arguments);
    va_end(arguments);
    fputc('\n', process->in);
    fflush(process->in);
}

const char *process_log(Process *process)
{
    struct stat status;
    size_t size = fstat(process->log_fd, &status) == 0 ? (size_t)status.st_size : 0;
    ARRAY_RESERVE(&process->log, size + 1);
    ssize_t length = pread(process->log_fd, process->log.items, size, 0);
    process->log.items[MAX(length, 0)] = '\0';
    return (const char *)process->log.items;
}

static bool has_ended(const Process *process)
{
    siginfo_t info = {0};
    waitid(P_PID, (id_t)process->pid, &info, WEXITED | WNOHANG | WNOWAIT);
    return info.si_pid != 0;
}

void process_await_log(Process *process, const char *text)
{
    for (bool ended = false; !strstr(process_log(process), text); ended = has_ended(process)) {
        if (ended)
            process_fail("it ended without logging \"%s\":\n%s", text, process_log(process));
        clock_sleep(LOG_POLL_SECONDS);
    }
}

size_t process_peak_memory(const Process *process)
{
    char path[64];
    Buffer status = {0};
    snprintf(path, sizeof path, "/proc/%d/status", process->pid);
    const char *field = NULL;
    if (file_read(path, MIB, &status, &(Error){0}))
        field = strstr((const char *)status.items, "VmHWM:");
    if (!field)
        process_fail("cannot read the peak memory from %s", path);
    size_t bytes = strtoul(field + strlen("VmHWM:"), NULL, 10) * KIB;
    ARRAY_FREE(&status);
    return bytes;
}

// Reads what is left of its output, so that it never waits on a full pipe, and then frees it.
static void reap(Process *process, Outcome *outcome)
{
    fclose(process->in);
    outcome->out[fread(outcome->out, 1, sizeof outcome->out - 1, process->out)] = '\0';
    while (!feof(process->out) && !ferror(process->out))
        fgetc(process->out);
    int status = 0;
    while (waitpid(process->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    outcome->code = WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNALLED + WTERMSIG(status);
    const char *log = process_log(process);
    if (strstr(log, "Sanitizer") || strstr(log, "runtime error:"))
        process_fail("a sanitizer reported:\n%s", log);
    text_copy(outcome->log, sizeof outcome->log, log);

    fclose(process->out);
    close(process->log_fd);
    ARRAY_FREE(&process->log);
    free(process->line);
    free(process);
}

int process_finish(Process *process, int signal_number)
{
    Outcome outcome;
    if (signal_number)
        kill(process->pid, signal_number);
    reap(process, &outcome);
    return outcome.code;
}

void process_run(const char *const *argv, const char *input, Outcome *outcome)
{
    Process *process = process_start(argv, NULL);
    if (input)
        fputs(input, process->in);
    reap(process, outcome);
}

const Outcome *process_expect(int code, const char *const *argv)
{
    static Outcome outcome;
    process_run(argv, NULL, &outcome);
    if (outcome.code != code)
        process_fail("%s %s exited with %d, not %d:\n%s%s", argv[0], argv[1], outcome.code, code,
                     outcome.out, outcome.log);
    return &outcome;
}

TestServer test_server_start(const char *const *more)
{
    bool has_land = path_exists("world.db");
    for (const char *const *word = more; word && *word; word++)
        has_land |= strcmp(*word, "--seed") == 0 || strcmp(*word, "--world") == 0;
    const char *const argv[] = {PROGRAM("farfield-server"), "--port=0",
                                "--set=default_role=operator", has_land ? NULL : "--seed=1", NULL};
    TestServer server = {.process = process_start(argv, more)};

    const char *prefix = "listening on ";
    const char *line = process_read_line(server.process);
    if (!line || strncmp(line, prefix, strlen(prefix)) != 0)
        process_fail("the server did not start:\n%s", process_log(server.process));
    server.port = (uint16_t)strtoul(strrchr(line, ':') + 1, NULL, 10);
    snprintf(server.address, sizeof server.address, "127.0.0.1:%u", server.port);
    return server;
}

void test_server_stop(TestServer *server)
{
    Outcome outcome;
    kill(server->process->pid, SIGTERM);
    reap(server->process, &outcome);
    server->process = NULL;
    if (outcome.code != 0)
        process_fail("the server exited with %d:\n%s", outcome.code, outcome.log);
}
