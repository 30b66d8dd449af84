// Commands about the players who are here.
#include "server/commands/groups.h"

#include <string.h>
#include <strings.h>

typedef ARRAY(const Session *) Players;

static int compare_names(const void *a, const void *b)
{
    const Session *const *first = a, *const *second = b;
    return strcasecmp((*first)->record->name, (*second)->record->name);
}

// The caller frees the list.
static Players sorted_players(const Server *server)
{
    Players players = {0};
    MAP_EACH (slot, &server->players)
        ARRAY_PUSH(&players, slot->value);
    if (players.count > 0)
        qsort(players.items, players.count, sizeof *players.items, compare_names);
    return players;
}

static bool command_who(CommandCall *call)
{
    enum {
        NAMES_PER_LINE = 8,
        MARGIN = 128, // bytes of an answer in chat, for one more name and the last line
    };
    const char *start = call->count > 0 ? call->arguments[0] : "";
    Players players = sorted_players(call->server);
    buffer_printf(&call->output, "%zu here", players.count);
    size_t named = 0, unnamed = 0;
    ARRAY_EACH (player, &players) {
        const char *name = (*player)->record->name;
        if (strncasecmp(name, start, strlen(start)) != 0)
            continue;
        if (call->asker.session && call->output.count > REPORT_SIZE - MARGIN) {
            unnamed++;
            continue;
        }
        const char *separator = named == 0 ? ": " : named % NAMES_PER_LINE ? ", " : ",\n";
        buffer_printf(&call->output, "%s%s", separator, name);
        named++;
    }
    if (unnamed > 0)
        buffer_printf(&call->output, "\nand %zu more: give the start of a name", unnamed);
    else if (named == 0 && *start)
        buffer_printf(&call->output, ", and no name starts so");
    ARRAY_FREE(&players);
    return true;
}

static bool command_players(CommandCall *call)
{
    Players players = sorted_players(call->server);
    if (players.count == 0)
        buffer_printf(&call->output, "nobody is here");
    ARRAY_EACH (player, &players) {
        const Session *session = *player;
        Subject address = subject_of_address(link_peer_address(session->link));
        Subject key = subject_of_key(link_peer_key(session->link));
        buffer_printf(&call->output, "%s %s at %s%s from %s ping %.0f ms key %s\n",
                      session->record->name, role_names[session->role],
                      voxel4_text(session_voxel(session)).text,
                      session_slice(session).turned ? " turned" : "", address.text,
                      link_round_trip(session->link) * 1000, key.text);
    }
    ARRAY_FREE(&players);
    return true;
}

static bool command_kick(CommandCall *call)
{
    char reason[CHAT_SIZE];
    Session *session = call_find_player(call, call->arguments[0]);
    if (!session || !call_text(call, 1, reason))
        return false;
    if (*reason)
        session_notice(session, "You were kicked: %s", reason);
    session_close(call->server, session, CLOSE_KICKED);
    buffer_printf(&call->output, "kicked %s", session->record->name);
    return true;
}

static bool command_say(CommandCall *call)
{
    static const char label[] = "[server] ";
    char text[CHAT_SIZE];
    if (!words_join(call->words, 1, text, sizeof text - (sizeof label - 1)))
        return error_set(&call->error, "the text is longer than %zu bytes",
                         sizeof text - sizeof label);
    players_notice(call->server, "%s%s", label, text);
    return true;
}

static const Command commands[] = {
    {"who", "[START]", "|w", ROLE_VISITOR, command_who,
     "name the players who are here, or those whose names start so"},
    {"players", "", "", ROLE_OPERATOR, command_players, "list roles, places, addresses and keys"},
    {"say", "TEXT", "t", ROLE_OPERATOR, command_say, "tell everybody, as the server"},
    {"kick", "PLAYER [REASON]", "p|t", ROLE_OPERATOR, command_kick, "disconnect a player"},
    {0},
};

const CommandGroup people_commands = {"people", commands};
