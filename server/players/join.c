#include "server/players/join.h"

#include "common/log.h"
#include "common/text.h"
#include "common/world_height.h"
#include "server/players/auth.h"
#include "server/players/day.h"
#include "server/players/fourth_axis.h"
#include "server/players/join_queue.h"
#include "server/players/motion.h"
#include "server/players/streaming.h"
#include "server/players/tools.h"

#include <string.h>

enum {
    FIRST_GUEST_TENURE = 1 << 28,
    CROWD_PLAYERS = 300, // who need the tick thread so often that it must never wait for a worker
};

static PlayerRecord newcomer(const Server *server, const char *name)
{
    Spawn spawn = store_spawn(server->store);
    PlayerRecord fresh = {
        .role = PLAYER_DEFAULT_ROLE, .position = spawn.position, .yaw = spawn.yaw};
    text_copy(fresh.name, sizeof fresh.name, name);
    return fresh;
}

// The name is free again afterwards. A tenure made of more of the key than the name shows keeps
// the guest's edits from the undo of whoever has it next.
static PlayerRecord *lend_name(const Server *server, Session *session, const char *name)
{
    const PublicKey *key = link_peer_key(session->link);
    uint32_t bits;
    memcpy(&bits, key->bytes + sizeof bits, sizeof bits);
    session->guest = newcomer(server, name);
    session->guest.claimed = true;
    session->guest.tenure = FIRST_GUEST_TENURE + (int)(bits % FIRST_GUEST_TENURE);
    memcpy(session->guest.key, key->bytes, PLAYER_KEY_SIZE);
    return &session->guest;
}

static PlayerRecord *claim_name(Server *server, const Session *session, const char *name)
{
    PlayerRecord *record = roster_find(&server->roster, name);
    if (!record) {
        PlayerRecord fresh = newcomer(server, name);
        record = roster_put(&server->roster, &fresh);
        auth_count_name(server, session);
    }
    if (!record->claimed) {
        memcpy(record->key, link_peer_key(session->link)->bytes, PLAYER_KEY_SIZE);
        record->claimed = true;
        store_put_player(server->store, record);
    }
    return record;
}

static Message *introduction(const Session *session, Message *message)
{
    message->type = MESSAGE_JOINED;
    message->player.id = session->id;
    memcpy(message->player.name, session->record->name, sizeof message->player.name);
    return message;
}

// Those who are introduced before the welcome were there already, and get no join notice.
static void introduce(Server *server, Session *session)
{
    Message message;
    MAP_EACH (slot, &server->players) {
        const Session *other = slot->value;
        session_send(session, introduction(other, &message));
        if (other->hand_lamp_told)
            session_send(session, &(Message){MESSAGE_LAMP_BEARER, .hand_lamp = {other->id, true}});
    }
    players_send(server, introduction(session, &message));
}

// A client of the first protocol knows no better reason for closing than its version.
static bool can_show_world(Session *session, const HelloMessage *hello, CloseReason *refusal)
{
    if (hello->version >= PROTOCOL_WITH_IMPORTS || world_end_y() == WORLD_END_Y)
        return true;
    session_notice(session,
                   "Your game is too old for this world, whose land is more than %d m "
                   "high. Upgrade Farfield to join.",
                   WORLD_END_Y);
    *refusal = CLOSE_WRONG_VERSION;
    return false;
}

// The channels do not wait for one another, and each has messages that depend on the height.
static void describe_land(Server *server, Session *session)
{
    const ImportDesc *land = store_land(server->store);
    if (land->kind == IMPORT_NONE || session->version < PROTOCOL_WITH_IMPORTS)
        return;
    Message message = {MESSAGE_IMPORTED, .imported = {land->end_y, land->area, land->frame}};
    session_send(session, &message);
    server->packet.count = 0;
    message_write(&server->packet, &message);
    link_send(session->link, CHANNEL_TERRAIN, buffer_bytes(&server->packet));
}

// False, and the session is closed, if they may not join.
static bool passes(Server *server, Session *session, const HelloMessage *hello)
{
    CloseReason reason;
    if (auth_admits(server, session, hello, &reason) && can_show_world(session, hello, &reason))
        return true;
    log_info("refused '%s' from %s: %s", hello->name,
             subject_of_address(link_peer_address(session->link)).text, close_reason_text(reason));
    server->refusals++;
    session_close(server, session, reason);
    return false;
}

static void let_in(Server *server, Session *session, const HelloMessage *hello)
{
    Session *earlier = players_find(server, hello->name);
    if (earlier)
        session_close(server, earlier, CLOSE_REPLACED);

    PlayerRecord *record = auth_takes_guest(server, session, hello->name)
                               ? lend_name(server, session, hello->name)
                               : claim_name(server, session, hello->name);
    session->state = SESSION_PLAYING;
    session->id = ++server->last_id;
    session->record = record;
    session->saved_at = server->now;
    session->body = (Body){.yaw = record->yaw, .pitch = record->pitch, .mode = record->mode};
    session->version = MIN(hello->version, PROTOCOL_VERSION);
    session->slice = world_open_slice(server->world, SLICE_HOME);
    session->stream = stream_create(session->slice);
    describe_land(server, session);
    introduce(server, session);
    players_add(server, session);
    if (server->players.count == CROWD_PLAYERS)
        world_yield_cores(server->world);

    streaming_wish(server, session, &hello->view);
    join_send_rules(server, session);
    day_send(server, session);
    if (slice_is_home(record->slice) || motion_may_leave_home(server, session, &(Error){0}))
        motion_place(server, session, record->slice, record->position);
    else
        motion_bring_home(server, session, record->slice, record->position);
    WelcomeMessage welcome = {(uint16_t)session->version, session->id,
                              store_spawn(server->store).position};
    session_send(session, &(Message){MESSAGE_WELCOME, .welcome = welcome});
    if (server->config.motd[0])
        session_notice(session, "%s", server->config.motd);
    log_info("%s joined as %s from %s", record->name, role_names[session->role],
             subject_of_address(link_peer_address(session->link)).text);
}

void join_take_hello(Server *server, Session *session, const HelloMessage *hello)
{
    if (passes(server, session, hello) && join_queue_enter(server, session, hello))
        let_in(server, session, hello);
}

Session *join_take_queued(Server *server)
{
    Session *session = join_queue_next(server);
    if (!session)
        return NULL;
    // Meanwhile they may have been banned, or their name taken.
    if (passes(server, session, session->hello))
        let_in(server, session, session->hello);
    free(session->hello);
    session->hello = NULL;
    return session;
}

void join_send_rules(Server *server, Session *session)
{
    int role = session->record->role;
    session->role = role == PLAYER_DEFAULT_ROLE ? server->config.default_role : (Role)role;
    session->knows_commands = false;
    RulesMessage rules = {session->role, motion_top_speed(server, session),
                          (float)server->config.edit_reach};
    session_send(session, &(Message){MESSAGE_RULES, .rules = rules});
    fourth_axis_send_rules(server, session);
    tools_send_rules(server, session);
}
