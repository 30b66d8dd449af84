#include "server/players/join.h"

#include "common/log.h"
#include "common/text.h"
#include "server/players/motion.h"
#include "server/players/terrain.h"

#include <sodium.h>
#include <string.h>

// Both are padded with zeros, so the time taken says nothing about either.
static bool password_matches(const Config *config, const HelloMessage *hello)
{
    char wanted[PASSWORD_SIZE] = {0};
    text_copy(wanted, sizeof wanted, config->password);
    return !wanted[0] || sodium_memcmp(wanted, hello->password, sizeof wanted) == 0;
}

static bool may_join(const Server *server, const Session *session, const HelloMessage *hello,
                     CloseReason *reason)
{
    const PlayerRecord *record = roster_find(&server->roster, hello->name);
    const PublicKey *key = link_peer_key(session->link);
    if (hello->version < PROTOCOL_VERSION)
        *reason = CLOSE_WRONG_VERSION;
    else if (!password_matches(&server->config, hello))
        *reason = CLOSE_WRONG_PASSWORD;
    else if (!player_name_check(hello->name, &(Error){0}))
        *reason = CLOSE_BAD_NAME;
    else if (record && record->claimed && memcmp(record->key, key->bytes, PLAYER_KEY_SIZE) != 0)
        *reason = CLOSE_NAME_TAKEN;
    else if (server->players.count >= (size_t)server->config.max_players &&
             !players_find(server, hello->name))
        *reason = CLOSE_FULL;
    else
        return true;
    return false;
}

static PlayerRecord *claim_name(Server *server, const char *name, const PublicKey *key)
{
    PlayerRecord *record = roster_find(&server->roster, name);
    if (!record) {
        Spawn spawn = store_spawn(server->store);
        PlayerRecord fresh = {
            .role = PLAYER_DEFAULT_ROLE, .position = spawn.position, .yaw = spawn.yaw};
        text_copy(fresh.name, sizeof fresh.name, name);
        record = roster_put(&server->roster, &fresh);
    }
    if (!record->claimed) {
        memcpy(record->key, key->bytes, PLAYER_KEY_SIZE);
        record->claimed = true;
        store_put_player(server->store, record);
    }
    return record;
}

static Message introduction(const Session *session)
{
    Message message = {MESSAGE_JOINED, .player = {.id = session->id}};
    text_copy(message.player.name, sizeof message.player.name, session->record->name);
    return message;
}

// Those who are introduced before the welcome were there already, and get no join notice.
static void introduce(Server *server, Session *session)
{
    MAP_EACH (slot, &server->players) {
        Message message = introduction(slot->value);
        session_send(session, &message);
    }
    Message message = introduction(session);
    players_send(server, &message);
}

void join_take_hello(Server *server, Session *session, const HelloMessage *hello)
{
    CloseReason reason;
    if (!may_join(server, session, hello, &reason)) {
        log_info("refused '%s': %s", hello->name, close_reason_text(reason));
        session_close(server, session, reason);
        return;
    }
    Session *earlier = players_find(server, hello->name);
    if (earlier)
        session_close(server, earlier, CLOSE_REPLACED);

    PlayerRecord *record = claim_name(server, hello->name, link_peer_key(session->link));
    session->state = SESSION_PLAYING;
    session->id = ++server->last_id;
    session->record = record;
    session->saved_at = server->now;
    session->body = (Body){.yaw = record->yaw, .pitch = record->pitch, .mode = record->mode};
    session->stream = stream_create(server->world);
    introduce(server, session);
    map_put(&server->players, session->id, session);

    terrain_wish(server, session, &hello->view);
    join_send_rules(server, session);
    join_send_clock(server, session);
    motion_place(server, session, record->position);
    WelcomeMessage welcome = {PROTOCOL_VERSION, session->id, store_spawn(server->store).position};
    session_send(session, &(Message){MESSAGE_WELCOME, .welcome = welcome});
    if (server->config.motd[0])
        session_notice(session, "%s", server->config.motd);
    log_info("%s joined as %s", record->name, role_names[session->role]);
}

void join_send_rules(Server *server, Session *session)
{
    int role = session->record->role;
    session->role = role == PLAYER_DEFAULT_ROLE ? server->config.default_role : (Role)role;
    RulesMessage rules = {session->role, motion_top_speed(server, session),
                          (float)server->config.edit_reach};
    session_send(session, &(Message){MESSAGE_RULES, .rules = rules});
}

void join_send_clock(const Server *server, Session *session)
{
    ClockMessage clock = {server_time_of_day(server), server->config.day_minutes * 60};
    session_send(session, &(Message){MESSAGE_CLOCK, .clock = clock});
}
