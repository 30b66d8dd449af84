#include "server/frontends/terminals.h"

#include "common/log.h"
#include "common/map.h"
#include "server/frontends/ctl.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LISTENER = 0, // in place of a terminal's number
    MAX_CALLERS = 64,
    READ_SIZE = 4 * KIB,
};

typedef struct {
    int fd;
    Buffer request, answer;
    size_t answered; // bytes of the answer that are sent
} Caller;

struct Terminals {
    TerminalCommand *run;
    void *context;
    int epoll, listener;
    char socket_path[PATH_MAX];
    Map callers;
    uint32_t last_number;
    bool console_is_file; // always readable, and so of no interest to epoll
    Buffer console_line;
};

static bool watch(const Terminals *terminals, int fd, uint32_t events, uint32_t number)
{
    struct epoll_event event = {.events = events, .data.u32 = number};
    return epoll_ctl(terminals->epoll, EPOLL_CTL_ADD, fd, &event) == 0;
}

static void unwatch(const Terminals *terminals, int fd)
{
    epoll_ctl(terminals->epoll, EPOLL_CTL_DEL, fd, NULL);
}

Terminals *terminals_create(const char *world_path, TerminalCommand *run, void *context,
                            Error *error)
{
    int epoll = epoll_create1(EPOLL_CLOEXEC);
    if (epoll < 0) {
        error_set(error, "cannot watch for commands: %s", strerror(errno));
        return NULL;
    }
    Terminals *terminals = NEW(Terminals);
    *terminals = (Terminals){
        .run = run, .context = context, .epoll = epoll, .last_number = TERMINAL_CONSOLE};
    struct stat input;
    terminals->console_is_file = fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode);
    watch(terminals, STDIN_FILENO, EPOLLIN, TERMINAL_CONSOLE);
    Error trouble;
    terminals->listener = ctl_listen(world_path, terminals->socket_path, &trouble);
    if (terminals->listener < 0)
        log_warning("%s; ctl will not work", trouble.message);
    else
        watch(terminals, terminals->listener, EPOLLIN, LISTENER);
    return terminals;
}

static void caller_destroy(Caller *caller)
{
    close(caller->fd);
    ARRAY_FREE(&caller->request);
    ARRAY_FREE(&caller->answer);
    free(caller);
}

void terminals_stop_listening(Terminals *terminals)
{
    if (terminals->listener >= 0) {
        unlink(terminals->socket_path);
        close(terminals->listener);
    }
    terminals->listener = -1;
}

void terminals_destroy(Terminals *terminals)
{
    if (!terminals)
        return;
    terminals_stop_listening(terminals);
    MAP_EACH (slot, &terminals->callers)
        caller_destroy(slot->value);
    map_free(&terminals->callers);
    ARRAY_FREE(&terminals->console_line);
    close(terminals->epoll);
    free(terminals);
}

int terminals_fd(const Terminals *terminals)
{
    return terminals->epoll;
}

static void run_console_line(Terminals *terminals)
{
    Buffer *line = &terminals->console_line;
    Words words;
    Error error;
    ARRAY_PUSH(line, '\0');
    if (line->count > CTL_MAX_REQUEST)
        terminals_answer(terminals, TERMINAL_CONSOLE, false, "that line is too long");
    else if (!words_split((char *)line->items, &words, &error))
        terminals_answer(terminals, TERMINAL_CONSOLE, false, error.message);
    else if (words.count > 0)
        terminals->run(terminals->context, TERMINAL_CONSOLE, &words);
    line->count = 0;
}

// The end of the input only ends the console, and so does a terminal that we are not in front of.
static void read_console(Terminals *terminals)
{
    uint8_t block[READ_SIZE];
    ssize_t size = read(STDIN_FILENO, block, sizeof block);
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    for (ssize_t i = 0; i < size; i++) {
        if (block[i] == '\n')
            run_console_line(terminals);
        else if (terminals->console_line.count < CTL_MAX_REQUEST)
            ARRAY_PUSH(&terminals->console_line, block[i]);
    }
    if (size <= 0) {
        run_console_line(terminals);
        unwatch(terminals, STDIN_FILENO);
        terminals->console_is_file = false;
    }
}

static void accept_caller(Terminals *terminals)
{
    int fd = accept4(terminals->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (fd < 0)
        return;
    Caller *caller = NEW(Caller);
    caller->fd = fd;
    uint32_t number = ++terminals->last_number;
    if (terminals->callers.count < MAX_CALLERS && watch(terminals, fd, EPOLLIN, number))
        map_put(&terminals->callers, number, caller);
    else
        caller_destroy(caller);
}

static void read_request(Terminals *terminals, uint32_t number, Caller *caller)
{
    uint8_t block[READ_SIZE];
    ssize_t size = read(caller->fd, block, sizeof block);
    if (size > 0 && caller->request.count <= CTL_MAX_REQUEST)
        buffer_append(&caller->request, block, size);
    if (size > 0 || (size < 0 && errno == EAGAIN))
        return;

    unwatch(terminals, caller->fd);
    Words words;
    Error error;
    if (size < 0 || caller->request.count == 0)
        terminals_answer(terminals, number, false, "no command was given");
    else if (caller->request.count > CTL_MAX_REQUEST)
        terminals_answer(terminals, number, false, "the command is too long");
    else if (!words_unpack(buffer_bytes(&caller->request), &words, &error))
        terminals_answer(terminals, number, false, error.message);
    else
        terminals->run(terminals->context, number, &words);
}

// True while there is more to send.
static bool send_answer(Caller *caller)
{
    ssize_t size = send(caller->fd, caller->answer.items + caller->answered,
                        caller->answer.count - caller->answered, MSG_NOSIGNAL);
    if (size < 0)
        return errno == EAGAIN;
    caller->answered += size;
    return caller->answered < caller->answer.count;
}

static void serve_caller(Terminals *terminals, uint32_t number)
{
    Caller *caller = map_get(&terminals->callers, number);
    if (caller->answer.count == 0)
        read_request(terminals, number, caller);
    else if (!send_answer(caller))
        caller_destroy(map_remove(&terminals->callers, number));
}

void terminals_serve(Terminals *terminals)
{
    while (terminals->console_is_file)
        read_console(terminals);
    struct epoll_event events[MAX_CALLERS];
    int count = epoll_wait(terminals->epoll, events, MAX_CALLERS, 0);
    for (int i = 0; i < count; i++) {
        uint32_t number = events[i].data.u32;
        if (number == LISTENER)
            accept_caller(terminals);
        else if (number == TERMINAL_CONSOLE)
            read_console(terminals);
        else
            serve_caller(terminals, number);
    }
}

void terminals_answer(Terminals *terminals, uint32_t terminal, bool ok, const char *text)
{
    if (terminal == TERMINAL_CONSOLE) {
        printf("%s%s%s", ok ? "" : "error: ", text, *text ? "\n" : "");
        fflush(stdout);
        return;
    }
    Caller *caller = map_get(&terminals->callers, terminal);
    if (!caller)
        return;
    buffer_printf(&caller->answer, "%c%s", ok ? CTL_ANSWER_OK : CTL_ANSWER_FAILED, text);
    if (!send_answer(caller) || !watch(terminals, caller->fd, EPOLLOUT, terminal))
        caller_destroy(map_remove(&terminals->callers, terminal));
}
