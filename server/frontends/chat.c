#include "server/frontends/chat.h"

#include "common/log.h"
#include "common/text.h"
#include "server/commands/commands.h"
#include "server/commands/help.h"

#include <string.h>

#define CHAT_BURST_SECONDS 10.0
#define QUIET_SECONDS 10.0

enum {
    LINE_OVERHEAD = 8, // bytes of a message, beside the name and the text
};

static const Rate command_rate = {.per_second = 5, .burst = 50};

static bool within_rate(const Server *server, Session *session, bool is_command)
{
    double per_second = server->config.chat_rate;
    Rate chat_rate = {per_second, MAX(per_second * CHAT_BURST_SECONDS, 1)};
    if (session->role == ROLE_OPERATOR)
        return true;
    return is_command ? bucket_take(&session->command_allowance, command_rate, 1, server->now)
                      : bucket_take(&session->chat_allowance, chat_rate, 1, server->now);
}

// Everybody gets every line, so all of them together are limited too. The last half of that
// allowance is kept for those who have been quiet, or a few could shut out the rest.
static bool has_the_floor(Server *server, Session *session, const char *text)
{
    double per_second = players_news_rate(server);
    Rate rate = {per_second, per_second * CHAT_BURST_SECONDS};
    bool was_quiet = server->now > session->spoke_at + QUIET_SECONDS;
    if (session->role != ROLE_OPERATOR &&
        bucket_level(&server->chat_allowance, rate, server->now) <=
            (was_quiet ? 0 : rate.burst / 2))
        return false;
    size_t bytes = LINE_OVERHEAD + strlen(session->record->name) + strlen(text);
    if (session->role != ROLE_OPERATOR)
        bucket_spend(&server->chat_allowance, rate, (double)bytes, server->now);
    session->spoke_at = server->now;
    return true;
}

static void run_command(Server *server, Session *session, SayMessage say)
{
    Words words;
    Error error;
    if (words_split(say.text + 1, &words, &error))
        commands_run(server, (Asker){session, say.request}, &words);
    else
        session_reply(session, say.request, false, error.message);
}

static void pass_on(Server *server, Session *session, const SayMessage *say)
{
    Message message = {.type = MESSAGE_CHAT};
    text_copy(message.chat.name, sizeof message.chat.name, session->record->name);
    text_copy(message.chat.text, sizeof message.chat.text, say->text);
    players_send(server, &message);
    log_info("<%s> %s", message.chat.name, message.chat.text);
    session_reply(session, say->request, true, "");
}

void chat_take(Server *server, Session *session, const SayMessage *say)
{
    bool is_command = say->text[0] == '/';
    if (!say->text[0] || !text_is_plain(say->text))
        session_reply(session, say->request, false,
                      "chat must be UTF-8 text without control characters");
    else if (!within_rate(server, session, is_command))
        session_reply(session, say->request, false, "too fast: wait a moment before you say more");
    else if (is_command)
        run_command(server, session, *say);
    else if (!has_the_floor(server, session, say->text))
        session_reply(session, say->request, false, "the chat is crowded: try again in a moment");
    else
        pass_on(server, session, say);
}

void chat_offer_commands(Session *session)
{
    if (session->knows_commands)
        return;
    Buffer list = {0};
    help_encode(session->role, &list);
    session_send(session, &(Message){MESSAGE_COMMANDS, .commands = buffer_bytes(&list)});
    session->knows_commands = true;
    ARRAY_FREE(&list);
}
