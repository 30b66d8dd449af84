#include "client/launcher/child_process.h"

#include "common/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    EXIT_NOT_RUN = 127,
};

static bool find_program(const char *name, char path[PATH_MAX], Error *error)
{
    if (path_beside_program(name, path, error) && access(path, X_OK) == 0)
        return true;
    for (const char *folders = getenv("PATH"); folders && *folders;) {
        int length = (int)strcspn(folders, ":");
        if (length > 0 && snprintf(path, PATH_MAX, "%.*s/%s", length, folders, name) < PATH_MAX &&
            access(path, X_OK) == 0)
            return true;
        folders += length + (folders[length] == ':');
    }
    return error_set(error, "cannot find %s beside this program or on the PATH", name);
}

// A public server's settings are not for a private one.
static bool is_setting(const char *entry)
{
    return strncmp(entry, "FARFIELD_", strlen("FARFIELD_")) == 0 &&
           strncmp(entry, "FARFIELD_SIMD=", strlen("FARFIELD_SIMD=")) != 0;
}

// The caller frees the list, but not its strings.
static const char **environment_with(const char *variable)
{
    ARRAY(const char *) list = {0};
    for (char **entry = environ; *entry; entry++)
        if (!is_setting(*entry))
            ARRAY_PUSH(&list, *entry);
    ARRAY_PUSH(&list, variable);
    ARRAY_PUSH(&list, NULL);
    return list.items;
}

// Runs between fork and exec in a process that had threads, so it only makes system calls.
static _Noreturn void become(const char *path, const char *const argv[], const char **environment,
                             int output, pid_t parent)
{
    signal(SIGTERM, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setpgid(0, 0); // Ctrl-C reaches the parent alone, which then leaves in good order
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (getppid() == parent && dup2(nothing, STDIN_FILENO) >= 0 &&
        dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0)
        execve(path, (char *const *)argv, (char *const *)environment);
    _exit(EXIT_NOT_RUN);
}

bool child_start(Child *child, const char *const argv[], const char *variable, Error *error)
{
    char path[PATH_MAX];
    int ends[2];
    if (!find_program(argv[0], path, error))
        return false;
    if (pipe2(ends, O_CLOEXEC) != 0)
        return error_set(error, "cannot start %s: %s", argv[0], strerror(errno));

    const char **environment = environment_with(variable);
    pid_t parent = getpid();
    pid_t pid = fork();
    if (pid == 0)
        become(path, argv, environment, ends[1], parent);
    if (pid < 0) {
        error_set(error, "cannot start %s: %s", argv[0], strerror(errno));
        close(ends[0]);
    }
    close(ends[1]);
    free(environment);
    *child = (Child){.pid = MAX(pid, 0), .output = ends[0]};
    return pid > 0;
}

// A line too long for the buffer comes in pieces.
static bool take_line(Child *child, char line[CHILD_LINE_SIZE])
{
    const char *newline = memchr(child->buffer, '\n', child->buffered);
    if (!newline && child->buffered < CHILD_LINE_SIZE - 1)
        return false;
    size_t length = newline ? (size_t)(newline - child->buffer) : child->buffered;
    memcpy(line, child->buffer, length);
    line[length] = '\0';
    size_t taken = length + (newline != NULL);
    child->buffered -= taken;
    memmove(child->buffer, child->buffer + taken, child->buffered);
    return true;
}

bool child_read_line(Child *child, double seconds, char line[CHILD_LINE_SIZE])
{
    while (!take_line(child, line)) {
        struct pollfd watch = {.fd = child->output, .events = POLLIN};
        if (child->ended || poll(&watch, 1, (int)(seconds * 1000)) <= 0)
            return false;
        ssize_t size = read(child->output, child->buffer + child->buffered,
                            CHILD_LINE_SIZE - 1 - child->buffered);
        child->ended = size <= 0;
        child->buffered += (size_t)MAX(size, 0);
    }
    return true;
}

void child_ask_to_stop(const Child *child)
{
    kill(child->pid, SIGTERM);
}

bool child_finish(Child *child)
{
    int status = 0;
    close(child->output);
    while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    child->pid = 0;
    return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS;
}

bool child_run(const char *const argv[], Error *error)
{
    Child child = {0};
    if (!child_start(&child, argv, NULL, error))
        return false;
    Error last_words;
    error_set(&last_words, "%s failed", argv[0]);
    for (char line[CHILD_LINE_SIZE]; child_read_line(&child, CHILD_PATIENCE_SECONDS, line);)
        error_set(&last_words, "%s", child_message(line));
    return child_finish(&child) || error_set(error, "%s", last_words.message);
}

const char *child_message(const char *line)
{
    const char *colon = strstr(line, ": ");
    return colon ? colon + strlen(": ") : line;
}
