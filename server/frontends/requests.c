#include "server/frontends/requests.h"

#include "server/frontends/chat.h"
#include "server/players/edits.h"
#include "server/players/fourth_axis.h"
#include "server/players/join.h"
#include "server/players/motion.h"
#include "server/players/streaming.h"

enum {
    MAX_EARLY_BYTES = 64 * KIB,
};

// Far more than any client sends: a message for each step, and one for each edit.
static bool is_flooding(const Server *server, Session *session)
{
    double per_second = 10 * MOVE_RATE + 2 * server->config.edit_rate;
    Rate rate = {per_second, 10 * per_second};
    return session->role != ROLE_OPERATOR &&
           !bucket_take(&session->message_allowance, rate, 1, server->now);
}

static void take_teleport(Server *server, Session *session, const Message *message)
{
    const TeleportMessage *teleport = &message->teleport;
    Error error = {0};
    Slice slice = message->type == MESSAGE_TRAVEL ? teleport->slice : session_slice(session);
    bool ok;
    if (session->role != ROLE_OPERATOR)
        ok = error_set(&error, "only an operator may teleport");
    else if (message->type == MESSAGE_ALIGHT)
        ok = motion_alight(server, session, teleport->position, &error);
    else
        ok = motion_teleport(server, session, slice, teleport->position, &error);
    session_reply(session, teleport->request, ok, error.message);
}

static void take_shift(Server *server, Session *session, const Message *message)
{
    Error error = {0};
    bool ok = message->type == MESSAGE_TURN
                  ? fourth_axis_turn(server, session, &error)
                  : fourth_axis_shift(server, session, message->shift.metres, &error);
    session_reply(session, message->shift.request, ok, ok ? "" : error.message);
}

static void take_edit(Server *server, Session *session, const EditMessage *edit)
{
    Error error;
    if (!edits_fill(server, (Asker){session, edit->request}, edit->box, edit->material, &error))
        session_reply(session, edit->request, false, error.message);
}

// False if the message is malformed, or has no place in this state.
static bool take_message(Server *server, Session *session, const Message *message)
{
    if (message->type == MESSAGE_UNKNOWN)
        return true;
    bool greets = message->type == MESSAGE_HELLO || message->type == MESSAGE_GUEST;
    if (greets != (session->state == SESSION_GREETING))
        return false;
    switch (message->type) {
    case MESSAGE_GUEST:
        session->asks_as_guest = true;
        return true;
    case MESSAGE_HELLO:
        join_take_hello(server, session, &message->hello);
        return true;
    case MESSAGE_WISH:
        streaming_wish(server, session, &message->view);
        return true;
    case MESSAGE_LENS:
        detail_set_lens(stream_detail(session->stream), &message->lens);
        return true;
    case MESSAGE_HAND_LAMP:
        session->hand_lamp = message->hand_lamp.on;
        return true;
    case MESSAGE_INPUT:
        return motion_take_input(server, session, &message->input);
    case MESSAGE_GLOBE_ASK:
        streaming_ask_globe(server, session, message->globe_ask);
        return true;
    case MESSAGE_TELEPORT:
    case MESSAGE_ALIGHT:
    case MESSAGE_TRAVEL:
        take_teleport(server, session, message);
        return true;
    case MESSAGE_SHIFT:
    case MESSAGE_TURN:
        take_shift(server, session, message);
        return true;
    case MESSAGE_PEEK:
        fourth_axis_peek(server, session, message->peeking);
        return true;
    case MESSAGE_EDIT:
        take_edit(server, session, &message->edit);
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

// A client need not wait for its welcome before it goes on.
static void keep_for_later(Server *server, Session *session, Bytes messages)
{
    if (session->early.count + messages.size > MAX_EARLY_BYTES)
        session_close(server, session, CLOSE_TOO_FAST);
    else
        buffer_append(&session->early, messages.data, messages.size);
}

static void take_packet(Server *server, Session *session, Bytes bytes)
{
    Wire packet = wire_reader(bytes);
    Message message;
    while (session->state != SESSION_CLOSING && session->state != SESSION_QUEUED &&
           message_read(&packet, &message)) {
        if (is_flooding(server, session))
            session_close(server, session, CLOSE_TOO_FAST);
        else
            wire_require(&packet, take_message(server, session, &message));
    }
    if (packet.failed)
        session_close(server, session, CLOSE_BAD_MESSAGE);
    else if (session->state == SESSION_QUEUED)
        keep_for_later(server, session, packet.in);
}

void requests_take_queued(Server *server)
{
    for (Session *session; (session = join_take_queued(server));) {
        take_packet(server, session, buffer_bytes(&session->early));
        ARRAY_FREE(&session->early);
    }
}

// A client may send any reason, such as that the server is shutting down.
static CloseReason believable(CloseReason reason)
{
    return reason == CLOSE_LOST || reason == CLOSE_BAD_MESSAGE ? reason : CLOSE_LEFT;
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
        session_end(server, link_owner(event->link), believable(event->reason));
        break;
    }
}
