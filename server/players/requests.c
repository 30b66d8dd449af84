#include "server/players/requests.h"

#include "server/players/chat.h"
#include "server/players/edits.h"
#include "server/players/join.h"
#include "server/players/motion.h"
#include "server/players/terrain.h"

static void take_teleport(Server *server, Session *session, const TeleportMessage *teleport)
{
    Error error = {0};
    bool ok = motion_teleport(server, session, teleport->position, &error);
    session_reply(session, teleport->request, ok, error.message);
}

// False if the message is malformed, or has no place in this state.
static bool take_message(Server *server, Session *session, const Message *message)
{
    if (message->type == MESSAGE_UNKNOWN)
        return true;
    if ((message->type == MESSAGE_HELLO) != (session->state == SESSION_GREETING))
        return false;
    switch (message->type) {
    case MESSAGE_HELLO:
        join_take_hello(server, session, &message->hello);
        return true;
    case MESSAGE_WISH:
        terrain_wish(server, session, &message->view);
        return true;
    case MESSAGE_INPUT:
        return motion_take_input(server, session, &message->input);
    case MESSAGE_TELEPORT:
        take_teleport(server, session, &message->teleport);
        return true;
    case MESSAGE_EDIT:
        edits_fill(server, session, message->edit.request, message->edit.box,
                   message->edit.material);
        return true;
    case MESSAGE_SAY:
        chat_take(server, session, &message->say);
        return true;
    case MESSAGE_SYNC:
        stream_sync(session->stream, message->token);
        return true;
    default:
        return false;
    }
}

static void take_packet(Server *server, Session *session, Bytes bytes)
{
    Wire packet = wire_reader(bytes);
    Message message;
    while (session->state != SESSION_CLOSING && message_read(&packet, &message))
        wire_require(&packet, take_message(server, session, &message));
    if (packet.failed)
        session_close(server, session, CLOSE_BAD_MESSAGE);
}

void requests_take_event(Server *server, const LinkEvent *event)
{
    switch (event->type) {
    case LINK_OPENED:
        session_open(server, event->link);
        break;
    case LINK_PACKET:
        take_packet(server, link_owner(event->link), event->packet);
        break;
    case LINK_CLOSED:
        session_end(server, link_owner(event->link), event->reason);
        break;
    }
}
