#include "server/players/chat.h"

#include "common/log.h"
#include "common/text.h"

void chat_take(Server *server, Session *session, const SayMessage *say)
{
    if (!say->text[0] || !text_is_plain(say->text)) {
        session_reply(session, say->request, false,
                      "chat must be UTF-8 text without control characters");
        return;
    }
    Message message = {.type = MESSAGE_CHAT};
    text_copy(message.chat.name, sizeof message.chat.name, session->record->name);
    text_copy(message.chat.text, sizeof message.chat.text, say->text);
    players_send(server, &message);
    log_info("<%s> %s", message.chat.name, message.chat.text);
    session_reply(session, say->request, true, "");
}
