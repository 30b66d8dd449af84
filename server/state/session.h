// One open link and the player on it: what the server knows of them, and how it talks to them.
//
// The server owns each session from its link's LINK_OPENED to its LINK_CLOSED.
#pragma once

#include "server/state/server.h"
#include "server/stream/stream.h"

typedef enum {
    SESSION_GREETING, // waiting for the hello
    SESSION_QUEUED,   // waiting for its turn to join
    SESSION_PLAYING,
    SESSION_CLOSING, // out of the game, and waiting for the link to end
} SessionState;

// How long a message may wait, when the server is crowded.
typedef enum {
    URGENCY_NONE,   // who has come and gone: for several turns of being served
    URGENCY_NEWS,   // until the session is next served
    URGENCY_ANSWER, // it has the session served at once
} Urgency;

struct Session {
    Link *link;
    SessionState state;
    double opened_at;
    bool asks_as_guest;
    Bucket message_allowance;
    Buffer outbox;   // control messages, sent as one packet when the session is next served
    Urgency urgency; // of the most urgent of them
    double served_at, flushed_at;

    // While queued.
    HelloMessage *hello;
    Buffer early; // messages that followed it
    double reported_at;

    // While playing.
    uint32_t id;
    int version;          // of the protocol
    PlayerRecord *record; // the roster's, or else `guest`
    PlayerRecord guest;   // which is never saved
    Role role;
    bool knows_commands; // of that role
    View wish, view;
    Stream *stream;
    Bucket terrain_allowance;
    GlobeTransfer globe;
    double watches_globe_until; // meanwhile they are told of players at any distance

    WorldSlice *slice; // that the body and the stream are in; the session holds a reference
    Bucket shift_allowance, turn_allowance;
    Body body;
    uint32_t epoch, sequence; // see InputMessage
    uint8_t pace;             // as they were last told
    Bucket step_allowance, report_allowance;
    double moved_at, next_body_report, next_look_ahead, saved_at;

    int pending_edits;
    Workbench workbench;
    Bucket chat_allowance, command_allowance;
    double spoke_at;

    // For presence.c.
    bool presence_due;
    uint32_t presence_epoch, next_slow_round;
    float presence_bar;
    bool hand_lamp, hand_lamp_told; // as they last said, and as the others know it
};

// True for a player whose name is theirs only while they are here.
static inline bool session_is_guest(const Session *session)
{
    return session->record == &session->guest;
}

static inline Slice session_slice(const Session *session)
{
    return world_slice_place(session->slice);
}

// The voxel that the player's feet are in.
static inline Voxel4 session_voxel(const Session *session)
{
    return voxel4_of(session_slice(session), voxel_of_point(session->body.position));
}

// Whoever is owed an answer: a player with a request's number or, with no session, a terminal.
typedef struct {
    Session *session;
    uint32_t number;
} Asker;

// Whoever has a terminal is an operator.
Role asker_role(Asker asker);
// For the log and the history.
Author asker_author(Asker asker);
Workbench *asker_workbench(Server *server, Asker asker);
// A ticket names who is waiting for a result of the store's, and for which request.
uint64_t asker_ticket(Asker asker);
// The same, for a request that is about to be made.
uint64_t asker_issue_ticket(Server *server, Asker asker);
// False if the ticket's player has left.
bool asker_of_ticket(const Server *server, uint64_t ticket, Asker *asker);
// The text may have several lines.
void asker_answer(Server *server, Asker asker, bool ok, const char *text);

Session *session_open(Server *server, Link *link);
// Takes the player out of the game and closes the link. The session lasts until session_end.
void session_close(Server *server, Session *session, CloseReason reason);
// Frees it, when the link is gone.
void session_end(Server *server, Session *session, CloseReason reason);
// It is then greeting again.
void session_leave_queue(Server *server, Session *session);
// Enforces deadlines, and saves now and then.
void session_tick(Server *server, Session *session);
// Sends the outbox.
void session_flush(Session *session);

void session_send(Session *session, Message *message);
// Answers a request. The text may have several lines.
void session_reply(Session *session, uint32_t request, bool ok, const char *text);
PRINTF_LIKE(2) void session_notice(Session *session, const char *format, ...);

// Counts a session among the players, once it has its id and its record.
void players_add(Server *server, Session *session);
// Bytes a second that each player may be sent of each kind of thing that the others do: chat, near
// edits and far edits. It falls as the crowd grows, to a floor.
double players_news_rate(const Server *server);
// To every player.
void players_send(Server *server, Message *message);
PRINTF_LIKE(2) void players_notice(Server *server, const char *format, ...);
// The player of that name, in any letter case, or NULL.
Session *players_find(const Server *server, const char *name);
