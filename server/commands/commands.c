#include "server/commands/commands.h"

#include "common/text.h"
#include "proto/arguments.h"
#include "server/commands/groups.h"

#include <string.h>

static bool dispatch(CommandCall *call)
{
    const Words *words = call->words;
    for (int i = 0; i < words->count; i++)
        if (!text_is_plain(words->items[i]))
            return error_set(&call->error, "a command is UTF-8 text without control characters");
    const Command *command = groups_find_command(words->count ? words->items[0] : "", &call->error);
    if (!command)
        return false;
    call->command = command;
    if (asker_role(call->asker) < command->role)
        return error_set(&call->error, "only %s may use /%s",
                         command->role == ROLE_OPERATOR ? "an operator"
                                                        : "a builder or an operator",
                         command->name);
    if (call->count < arguments_required(command->kinds) ||
        (call->count > 0 && !arguments_kind(command->kinds, call->count - 1)))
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
    if (ok && call->puts_records)
        store_receipt(call->server->store, asker_issue_ticket(call->server, call->asker), text);
    else
        asker_answer(call->server, call->asker, ok, text);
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

bool commands_takes_file(const char *name)
{
    const Command *command = groups_find_command(name, &(Error){0});
    return command && arguments_kind(command->kinds, 0) == ARGUMENT_FILE;
}
