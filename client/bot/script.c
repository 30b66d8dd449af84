#include "client/bot/script.h"

#include "client/bot/commands.h"
#include "common/clock.h"
#include "common/textfile.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    READ_SIZE = 4 * KIB,
};

typedef struct {
    TextDecoder decoder;
    Buffer text; // whole lines
    size_t used; // by those already returned
    bool ended;
    bool unreadable;
    Error fault; // if so
} Input;

// Only when every line has been taken.
static void read_more(Input *input)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    input->text.count = input->used = 0;
    input->unreadable = !text_decoder_feed(&input->decoder, (Bytes){bytes, (size_t)MAX(size, 0)},
                                           &input->text, &input->fault);
    input->ended = size <= 0 || input->unreadable;
}

// The next whole line, without its ending, or NULL if none has arrived.
static char *take_line(Input *input)
{
    if (input->used == input->text.count)
        return NULL;
    char *line = (char *)input->text.items + input->used;
    size_t length = strcspn(line, "\n");
    line[length] = '\0';
    input->used += length + 1;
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
    if (input.unreadable) {
        error_wrap(&input.fault, "cannot read the rest of the script");
        bot_write_failure(answer, &input.fault);
        print_answer(answer);
        outcome = SCRIPT_COMMAND_FAILED;
    }
    text_decoder_free(&input.decoder);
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
