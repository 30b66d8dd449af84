#include "server/players/auth.h"

#include "common/paths.h"
#include "common/text.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>

static const Rate wrong_password_rate = {.per_second = 0.1, .burst = 5};

// A name is a row in the save for ever, and keys cost nothing.
static Rate new_name_rate(const Config *config)
{
    return (Rate){config->max_per_address / 60.0, config->max_per_address * 20.0};
}

bool auth_open(Server *server, Error *error)
{
    return path_beside(server->config.world, ".access", server->access.path, error) &&
           access_load(&server->access, error);
}

void auth_close(Server *server)
{
    access_free(&server->access);
    address_limiter_free(&server->wrong_passwords);
    address_limiter_free(&server->new_names);
}

// Both are padded with zeros, so the time taken says nothing about either.
static bool password_matches(const Config *config, const HelloMessage *hello)
{
    char wanted[PASSWORD_SIZE] = {0};
    text_copy(wanted, sizeof wanted, config->password);
    return sodium_memcmp(wanted, hello->password, sizeof wanted) == 0;
}

// An address that has used up its attempts learns nothing, even from the right password.
static bool knows_password(Server *server, uint32_t address, const HelloMessage *hello,
                           CloseReason *refusal)
{
    if (!server->config.password[0])
        return true;
    *refusal = CLOSE_TOO_FAST;
    if (!address_limiter_allows(&server->wrong_passwords, address, wrong_password_rate,
                                server->now))
        return false;
    if (password_matches(&server->config, hello))
        return true;
    *refusal = CLOSE_WRONG_PASSWORD;
    address_limiter_count(&server->wrong_passwords, address, wrong_password_rate, server->now);
    return false;
}

static Applicant applicant_of(const Session *session, const char *name)
{
    return (Applicant){name, *link_peer_key(session->link), link_peer_address(session->link)};
}

// Those who were made operators by name need no place on the allowlist.
static bool passes_lists(const Server *server, const Applicant *applicant, CloseReason *refusal)
{
    const PlayerRecord *record = roster_find(&server->roster, applicant->name);
    if (access_find(&server->access, ACCESS_BAN, applicant))
        *refusal = CLOSE_BANNED;
    else if (server->config.allowlist && !(record && record->role == ROLE_OPERATOR) &&
             !access_find(&server->access, ACCESS_ALLOW, applicant))
        *refusal = CLOSE_NOT_ALLOWED;
    else
        return true;
    return false;
}

PlayerRecord *auth_find_record(const Server *server, const char *name)
{
    const Session *session = players_find(server, name);
    return session ? session->record : roster_find(&server->roster, name);
}

bool auth_takes_guest(const Server *server, const Session *session, const char *name)
{
    char digits[sizeof "-abcdef"];
    snprintf(digits, sizeof digits, "-%.6s", subject_of_key(link_peer_key(session->link)).text);
    return session->asks_as_guest && strstr(name, digits) && !roster_find(&server->roster, name);
}

static bool has_place(Server *server, const Applicant *applicant, bool as_guest,
                      CloseReason *refusal)
{
    const PlayerRecord *record = auth_find_record(server, applicant->name);
    bool adds_name = !as_guest && !roster_find(&server->roster, applicant->name);
    Rate rate = new_name_rate(&server->config);
    if (record && record->claimed && memcmp(record->key, &applicant->key, PLAYER_KEY_SIZE) != 0)
        *refusal = CLOSE_NAME_TAKEN;
    else if (server->players.count + server->queue.count >= (size_t)server->config.max_players &&
             !players_find(server, applicant->name))
        *refusal = CLOSE_FULL;
    else if (adds_name &&
             !address_limiter_allows(&server->new_names, applicant->address, rate, server->now))
        *refusal = CLOSE_TOO_FAST;
    else
        return true;
    return false;
}

void auth_count_name(Server *server, const Session *session)
{
    address_limiter_count(&server->new_names, link_peer_address(session->link),
                          new_name_rate(&server->config), server->now);
}

bool auth_admits(Server *server, const Session *session, const HelloMessage *hello,
                 CloseReason *refusal)
{
    Applicant applicant = applicant_of(session, hello->name);
    if (hello->version < PROTOCOL_OLDEST)
        *refusal = CLOSE_WRONG_VERSION;
    else if (!player_name_check(hello->name, &(Error){0}))
        *refusal = CLOSE_BAD_NAME;
    else
        return knows_password(server, applicant.address, hello, refusal) &&
               passes_lists(server, &applicant, refusal) &&
               has_place(server, &applicant, auth_takes_guest(server, session, hello->name),
                         refusal);
    return false;
}

int auth_enforce(Server *server)
{
    int count = 0;
    ARRAY_EACH (session, &server->sessions) {
        if ((*session)->state != SESSION_PLAYING)
            continue;
        Applicant applicant = applicant_of(*session, (*session)->record->name);
        CloseReason refusal;
        if (!passes_lists(server, &applicant, &refusal)) {
            session_close(server, *session, refusal);
            count++;
        }
    }
    return count;
}
