#include "client/bot/script.h"

#include "client/bot/commands.h"
#include "common/clock.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_SIZE = 4 * KIB,
};

typedef struct {
    Buffer text;
    size_t used; // by the lines already returned
    bool ended;
} Input;

static void read_more(Input *input)
{
    ARRAY_RESERVE(&input->text, input->text.count + READ_SIZE);
    input->text.count -= input->used;
    memmove(input->text.items, input->text.items + input->used, input->text.count);
    input->used = 0;
    ssize_t size = read(STDIN_FILENO, input->text.items + input->text.count, READ_SIZE);
    if (size > 0) {
        input->text.count += (size_t)size;
    } else if (size == 0 || (errno != EINTR && errno != EAGAIN)) {
        input->ended = true;
        ARRAY_PUSH(&input->text, '\n');
    }
}

// The next whole line, without its ending, or NULL if none has arrived.
static char *take_line(Input *input)
{
    if (input->used == input->text.count)
        return NULL;
    char *line = (char *)input->text.items + input->used;
    char *end = memchr(line, '\n', input->text.count - input->used);
    if (!end)
        return NULL;
    input->used += (size_t)(end - line) + 1;
    end[end > line && end[-1] == '\r' ? -1 : 0] = '\0';
    return line;
}

static void print_answer(Buffer *answer)
{
    puts((const char *)answer->items);
    fflush(stdout);
    answer->count = 0;
}

static ScriptOutcome run_lines(Bot *bot, Buffer *answer)
{
    ScriptOutcome outcome = SCRIPT_OK;
    Input input = {0};
    while (client_state(bot->client) != CLIENT_ENDED) {
        char *line = take_line(&input);
        if (!line && input.ended)
            break;
        if (bot_poll(bot, line ? 0 : BOT_SERVE_SECONDS, line ? -1 : STDIN_FILENO))
            read_more(&input);
        if (!line || strchr("#", line[strspn(line, " \t")]))
            continue; // nothing yet, an empty line or a comment
        if (!bot_run_command(bot, line, answer))
            outcome = SCRIPT_COMMAND_FAILED;
        print_answer(answer);
    }
    ARRAY_FREE(&input.text);
    return outcome;
}

ScriptOutcome script_run(const ClientDesc *desc, Error *error)
{
    Bot bot = {.started_at = clock_now()};
    Buffer answer = {0};
    ScriptOutcome outcome = SCRIPT_NO_SERVER;
    bot.client = client_create(desc, bot.started_at, error);
    if (bot.client && bot_await_playing(&bot, error)) {
        outcome = run_lines(&bot, &answer);
        if (client_state(bot.client) == CLIENT_ENDED) {
            error_set(error, "%s", client_trouble(bot.client));
            outcome = SCRIPT_NO_SERVER;
        }
    } else {
        if (bot.client && client_close_reason(bot.client) == CLOSE_NAME_TAKEN)
            error_set(error,
                      "%s; a name stays with the first key that used it, so choose another "
                      "or give that key's --identity",
                      client_trouble(bot.client));
        bot_write_failure(&answer, error);
        print_answer(&answer);
    }
    ARRAY_FREE(&answer);
    bot_free(&bot);
    return outcome;
}
