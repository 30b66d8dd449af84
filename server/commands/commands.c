#include "server/commands/commands.h"

#include "common/text.h"
#include "server/commands/call.h"
#include "server/frontends/admin.h"

#include <string.h>

enum {
    ANY = MAX_WORDS,
};

typedef struct {
    const char *name, *usage;
    int fewest, most; // arguments
    Role role;        // the least that may use it
    bool (*run)(CommandCall *call);
    const char *help;
} Command;

static bool command_help(CommandCall *call);

static const Command commands[] = {
    {"help", "[COMMAND]", 0, 1, ROLE_VISITOR, command_help, "list the commands, or explain one"},
    {"who", "", 0, 0, ROLE_VISITOR, command_who, "name the players who are here"},
    {"fill", "X0 Y0 Z0 X1 Y1 Z1 MATERIAL", 7, 7, ROLE_BUILDER, command_fill,
     "fill a box; ~N is N from where you stand"},
    {"undo", "", 0, 0, ROLE_BUILDER, command_undo, "take back your last edit"},
    {"tp", "[PLAYER] X Y Z|OTHER|spawn", 1, 4, ROLE_OPERATOR, command_tp, "teleport"},
    {"time", "[HH:MM]", 0, 1, ROLE_OPERATOR, command_time, "show or set the time at the spawn"},
    {"say", "TEXT", 1, ANY, ROLE_OPERATOR, command_say, "tell everybody, as the server"},
    {"status", "", 0, 0, ROLE_OPERATOR, command_status, "show how the server is doing"},
    {"players", "", 0, 0, ROLE_OPERATOR, command_players, "list roles, places, addresses and keys"},
    {"kick", "PLAYER [REASON]", 1, ANY, ROLE_OPERATOR, command_kick, "disconnect a player"},
    {"ban", "[NAME|KEY|ADDRESS [REASON]]", 0, ANY, ROLE_OPERATOR, command_ban,
     "keep somebody out, or list the bans"},
    {"unban", "NAME|KEY|ADDRESS", 1, 1, ROLE_OPERATOR, command_unban, "lift a ban"},
    {"allow", "[NAME|KEY|ADDRESS [NOTE]]", 0, ANY, ROLE_OPERATOR, command_allow,
     "add to the allowlist, or show it"},
    {"disallow", "NAME|KEY|ADDRESS", 1, 1, ROLE_OPERATOR, command_disallow,
     "take off the allowlist"},
    {"role", "NAME [visitor|builder|operator|default]", 1, 2, ROLE_OPERATOR, command_role,
     "show or set a role"},
    {"release", "NAME", 1, 1, ROLE_OPERATOR, command_release,
     "let the next key that uses a name have it"},
    {"backup", "[FILE]", 0, 1, ROLE_OPERATOR, command_backup, "copy the world while it runs"},
    {"rollback", "[player=NAME] [since=TIME] [box=X0,Y0,Z0,X1,Y1,Z1] [edit=ID] [dry-run]", 1, 5,
     ROLE_OPERATOR, command_rollback, "take edits back"},
    {"import", "FILE.vox X,Y,Z", 2, 4, ROLE_OPERATOR, command_import, "place a MagicaVoxel scene"},
    {"reload", "", 0, 0, ROLE_OPERATOR, command_reload,
     "read the settings, bans and allowlist again"},
    {"stop", "", 0, 0, ROLE_OPERATOR, command_stop, "save and shut down"},
};

static const char *prefix_for(Asker asker)
{
    return asker.session ? "/" : "";
}

// Takes the name with or without its slash, in any letter case.
static const Command *find_command(const char *name, Error *error)
{
    name += *name == '/';
    Suggestion suggestion = {.typed = name};
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++) {
        if (strcasecmp(command->name, name) == 0)
            return command;
        suggestion_offer(&suggestion, command->name);
    }
    error_set(error, "there is no command '%.40s'; the nearest is '%s', and 'help' lists them all",
              name, suggestion.nearest);
    return NULL;
}

static void describe(const Command *command, const char *prefix, Buffer *text)
{
    buffer_printf(text, "%s%s%s%s: %s\n", prefix, command->name, *command->usage ? " " : "",
                  command->usage, command->help);
}

void commands_describe(Role role, const char *prefix, Buffer *text)
{
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        if (command->role <= role)
            describe(command, prefix, text);
}

bool commands_takes_file(const char *name)
{
    const Command *command = find_command(name, &(Error){0});
    return command && strstr(command->usage, "FILE");
}

static bool command_help(CommandCall *call)
{
    if (call->count == 0) {
        commands_describe(asker_role(call->asker), prefix_for(call->asker), &call->output);
        return true;
    }
    const Command *command = find_command(call->arguments[0], &call->error);
    if (command)
        describe(command, prefix_for(call->asker), &call->output);
    return command != NULL;
}

bool call_misused(CommandCall *call)
{
    const Command *command = find_command(call->words->items[0], &call->error);
    return error_set(&call->error, "usage: %s%s%s%s", prefix_for(call->asker), command->name,
                     *command->usage ? " " : "", command->usage);
}

Session *call_find_player(CommandCall *call, const char *name)
{
    Session *session = players_find(call->server, name);
    if (!session)
        error_set(&call->error, "nobody called '%.40s' is here", name);
    return session;
}

bool call_text(CommandCall *call, int first, char text[CHAT_SIZE])
{
    return words_join(call->words, 1 + first, text, CHAT_SIZE) ||
           error_set(&call->error, "the text is longer than %d bytes", CHAT_SIZE - 1);
}

static bool dispatch(CommandCall *call)
{
    const Words *words = call->words;
    for (int i = 0; i < words->count; i++)
        if (!text_is_plain(words->items[i]))
            return error_set(&call->error, "a command is UTF-8 text without control characters");
    const Command *command = find_command(words->count ? words->items[0] : "", &call->error);
    if (!command)
        return false;
    if (asker_role(call->asker) < command->role)
        return error_set(&call->error, "only %s may use /%s",
                         command->role == ROLE_OPERATOR ? "an operator"
                                                        : "a builder or an operator",
                         command->name);
    if (call->count < command->fewest || call->count > command->most)
        return call_misused(call);

    // Commands without arguments only look, or else log for themselves.
    if (command->role == ROLE_OPERATOR && call->count > 0) {
        char line[2 * CHAT_SIZE];
        words_join(words, 0, line, sizeof line);
        log_info("%s ran: %s", call->author.name, line);
    }
    return command->run(call);
}

static void answer(CommandCall *call, bool ok)
{
    static const char more[] = "\n(there is more than chat can show)";
    Buffer *output = &call->output;
    if (call->asker.session && output->count >= REPORT_SIZE) {
        const uint8_t *end = memrchr(output->items, '\n', REPORT_SIZE - sizeof more);
        output->count = end ? (size_t)(end - output->items) : 0;
        buffer_printf(output, "%s", more);
    }
    output->count -= output->count > 0 && output->items[output->count - 1] == '\n';
    ARRAY_PUSH(output, '\0');
    const char *text = ok ? (const char *)output->items : call->error.message;
    if (call->asker.session)
        session_reply(call->asker.session, call->asker.number, ok, text);
    else
        admin_answer(call->server->admin, call->asker.number, ok, text);
}

void commands_run(Server *server, Asker asker, const Words *words)
{
    CommandCall call = {.server = server,
                        .asker = asker,
                        .author = asker_author(asker),
                        .words = words,
                        .arguments = words->items + 1,
                        .count = words->count - 1};
    bool ok = dispatch(&call);
    if (!call.deferred)
        answer(&call, ok);
    ARRAY_FREE(&call.output);
}
