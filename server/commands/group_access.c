// Commands about who may join, and as what.
#include "server/commands/groups.h"

#include "common/parse.h"
#include "server/players/auth.h"
#include "server/players/claiming.h"
#include "server/players/join.h"

#include <stdio.h>
#include <string.h>

static bool show_list(CommandCall *call, AccessList list)
{
    access_describe(&call->server->access, list, &call->output);
    if (call->output.count == 0)
        buffer_printf(&call->output, "the list is empty");
    return true;
}

static void enforce_lists(CommandCall *call)
{
    int count = auth_enforce(call->server);
    if (count > 0)
        buffer_printf(&call->output, "; disconnected %d", count);
}

// A ban on a player is on their key, so that it holds under any name.
static bool find_owner(const Server *server, const Subject *subject, Subject *key)
{
    const PlayerRecord *record =
        subject->kind == SUBJECT_NAME ? auth_find_record(server, subject->text) : NULL;
    if (!record || !record->claimed)
        return false;
    PublicKey owner;
    memcpy(owner.bytes, record->key, sizeof owner.bytes);
    *key = subject_of_key(&owner);
    return true;
}

static bool command_ban(CommandCall *call)
{
    if (call->count == 0)
        return show_list(call, ACCESS_BAN);
    Subject subject, key;
    char note[CHAT_SIZE], reason[CHAT_SIZE];
    if (!subject_parse(call->arguments[0], &subject, &call->error))
        return false;
    bool owned = find_owner(call->server, &subject, &key);
    if (!call_text(call, owned ? 0 : 1, note) || !call_text(call, 1, reason) ||
        !access_add(&call->server->access, ACCESS_BAN, owned ? &key : &subject, note, &call->error))
        return false;

    Session *session = players_find(call->server, subject.text);
    if (session && *reason)
        session_notice(session, "You were banned: %s", reason);
    buffer_printf(&call->output, "banned %s", subject.text);
    if (subject.kind == SUBJECT_NAME)
        buffer_printf(&call->output, owned ? " by their key" : ", a name that no player has");
    enforce_lists(call);
    return true;
}

static bool command_unban(CommandCall *call)
{
    Access *access = &call->server->access;
    Subject subject, key;
    if (!subject_parse(call->arguments[0], &subject, &call->error))
        return false;
    bool lifted = access_remove(access, ACCESS_BAN, &subject, &call->error);
    if (find_owner(call->server, &subject, &key) &&
        access_find(access, ACCESS_BAN, &(Applicant){"", key.key, 0}))
        lifted = access_remove(access, ACCESS_BAN, &key, &call->error);
    buffer_printf(&call->output, "lifted the ban on %s", subject.text);
    return lifted;
}

static void mention_idle_allowlist(CommandCall *call)
{
    if (!call->server->config.allowlist)
        buffer_printf(&call->output, " (anybody may join until the setting allowlist is on)");
}

static bool command_allow(CommandCall *call)
{
    if (call->count == 0)
        return show_list(call, ACCESS_ALLOW);
    Subject subject;
    char note[CHAT_SIZE];
    if (!subject_parse(call->arguments[0], &subject, &call->error) || !call_text(call, 1, note) ||
        !access_add(&call->server->access, ACCESS_ALLOW, &subject, note, &call->error))
        return false;
    buffer_printf(&call->output, "allowed %s", subject.text);
    mention_idle_allowlist(call);
    return true;
}

static bool command_disallow(CommandCall *call)
{
    Subject subject;
    if (!subject_parse(call->arguments[0], &subject, &call->error) ||
        !access_remove(&call->server->access, ACCESS_ALLOW, &subject, &call->error))
        return false;
    buffer_printf(&call->output, "took %s off the allowlist", subject.text);
    mention_idle_allowlist(call);
    enforce_lists(call);
    return true;
}

// A role given to a name that nobody owns would go to whoever asked for it first.
static PlayerRecord *find_claimed(CommandCall *call, const char *name)
{
    PlayerRecord *record = auth_find_record(call->server, name);
    if (record && record->claimed)
        return record;
    error_set(&call->error, "no player has the name '%.40s': they must join once first", name);
    return NULL;
}

static bool set_role(CommandCall *call, PlayerRecord *record, const char *name)
{
    Role role;
    if (role_from_name(name, &role))
        record->role = (int)role;
    else if (strcasecmp(name, "default") == 0)
        record->role = PLAYER_DEFAULT_ROLE;
    else
        return call_misused(call);
    store_put_player(call->server->store, record);
    call->puts_records = true;
    Session *session = players_find(call->server, record->name);
    // Whoever is given a role is a guest no longer.
    if (session && session_is_guest(session))
        session->record = roster_put(&call->server->roster, record);
    if (session) {
        join_send_rules(call->server, session);
        session_notice(session, "Your role is now %s.", role_names[session->role]);
    }
    return true;
}

static bool command_role(CommandCall *call)
{
    PlayerRecord *record = find_claimed(call, call->arguments[0]);
    if (!record || (call->count == 2 && !set_role(call, record, call->arguments[1])))
        return false;
    bool by_default = record->role == PLAYER_DEFAULT_ROLE;
    buffer_printf(&call->output, "%s: %s%s", record->name,
                  role_names[by_default ? (int)call->server->config.default_role : record->role],
                  by_default ? ", by default" : "");
    enforce_lists(call);
    return true;
}

static bool command_release(CommandCall *call)
{
    PlayerRecord *record = find_claimed(call, call->arguments[0]);
    if (!record)
        return false;
    Session *session = players_find(call->server, record->name);
    if (session)
        session_close(call->server, session, CLOSE_KICKED);
    // Whoever takes the name next is a stranger until an operator says otherwise.
    record->claimed = false;
    record->tenure++;
    claiming_forget(call->server, record->name);
    record->role = PLAYER_DEFAULT_ROLE;
    if (!session || !session_is_guest(session))
        store_put_player(call->server->store, record);
    call->puts_records = true;
    buffer_printf(&call->output, "the next key to join as %s gets the name, with the default role",
                  record->name);
    return true;
}

static const Command commands[] = {
    {"ban", "[NAME|KEY|ADDRESS [REASON]]", "|pt", ROLE_OPERATOR, command_ban,
     "keep somebody out, or list the bans"},
    {"unban", "NAME|KEY|ADDRESS", "w", ROLE_OPERATOR, command_unban, "lift a ban"},
    {"allow", "[NAME|KEY|ADDRESS [NOTE]]", "|pt", ROLE_OPERATOR, command_allow,
     "add to the allowlist, or show it"},
    {"disallow", "NAME|KEY|ADDRESS", "p", ROLE_OPERATOR, command_disallow,
     "take off the allowlist"},
    {"role", "NAME [visitor|builder|operator|default]", "p|k", ROLE_OPERATOR, command_role,
     "show or set a role"},
    {"release", "NAME", "p", ROLE_OPERATOR, command_release,
     "let the next key that uses a name have it"},
    {0},
};

const CommandGroup access_commands = {"access", commands};
