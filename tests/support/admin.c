#include "tests/support/admin.h"

#include "common/clock.h"
#include "common/paths.h"
#include "server/commands/words.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define RETRY_SECONDS 0.02

static Outcome outcome;

static void run_ctl(const char *command)
{
    const char *argv[MAX_WORDS + 3] = {PROGRAM("farfield-server"), "ctl"};
    char *line = memory_copy_string(command);
    Words words;
    words_split(line, &words, &(Error){0});
    memcpy(argv + 2, words.items, words.count * sizeof *argv);
    process_run(argv, NULL, &outcome);
    free(line);
}

const char *ctl_do(const char *command)
{
    run_ctl(command);
    if (outcome.code != 0)
        process_fail("ctl %s failed: %s", command, outcome.log);
    return outcome.out;
}

void ctl_refuses(const char *command, const char *reason)
{
    run_ctl(command);
    if (outcome.code != 1 || !strstr(outcome.log, reason))
        process_fail("ctl %s was not refused with '%s': %s%s", command, reason, outcome.out,
                     outcome.log);
}

void bot_is_refused(Process *bot, const char *command, const char *reason)
{
    const char *answer = bot_try(bot, "%s", command);
    if (json_ok(answer) || !strstr(answer, reason))
        process_fail("'%s' was not refused with '%s': %s", command, reason, answer);
}

void bot_await_line(Process *bot, const char *text)
{
    double deadline = clock_now() + PATIENCE_SECONDS;
    while (!strstr(bot_do(bot, "heard"), text)) {
        if (clock_now() > deadline)
            process_fail("the bot never heard '%s':\n%s", text, process_log(bot));
        clock_sleep(RETRY_SECONDS);
    }
}

void bot_await_end(Process *bot, const char *reason)
{
    process_await_log(bot, reason);
    if (process_finish(bot, 0) != 1)
        process_fail("a bot that was put out did not exit with 1");
}

static Process *start_as(const TestServer *server, const char *name, const char *const *more)
{
    char identity[64];
    snprintf(identity, sizeof identity, "%s.key", name);
    return process_start(ARGS(PROGRAM("farfield-bot"), server->address, "--name", name,
                              "--quality=low", "--reach=128", "--identity", identity),
                         more);
}

Process *bot_join(const TestServer *server, const char *name, const char *const *more)
{
    Process *bot = start_as(server, name, more);
    bot_do(bot, "where");
    return bot;
}

void bot_cannot_join(const TestServer *server, const char *name, const char *const *more,
                     const char *reason)
{
    Process *bot = start_as(server, name, more);
    bot_is_refused(bot, "where", reason);
    bot_await_end(bot, reason);
}

void write_text_file(const char *path, const char *text)
{
    Error error;
    if (!file_write(path, (Bytes){(const uint8_t *)text, strlen(text)}, 0600, &error))
        process_fail("%s", error.message);
}

const char *metrics_get(const TestServer *server, const char *path)
{
    static char response[64 * KIB];
    const char *label = "http://127.0.0.1:";
    long port = strtol(strstr(process_log(server->process), label) + strlen(label), NULL, 10);
    struct sockaddr_in address = {AF_INET, htons((uint16_t)port), {htonl(INADDR_LOOPBACK)}, {0}};
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    if (connect(fd, (struct sockaddr *)&address, sizeof address) != 0)
        process_fail("the metrics' port is closed");
    dprintf(fd, "GET %s HTTP/1.0\r\n\r\n", path);
    ssize_t length = recv(fd, response, sizeof response - 1, MSG_WAITALL);
    if (length <= 0)
        process_fail("no response to GET %s", path);
    response[length] = '\0';
    close(fd);
    return response;
}
