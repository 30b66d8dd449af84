#include "client/game/tool_queue.h"

#include <stdarg.h>
#include <stdio.h>

void tool_queue_add(ToolQueue *queue, ToolOutcome outcome, const char *format, ...)
{
    if (queue->count == TOOL_QUEUE_SIZE)
        return;
    ToolCommand *command = &queue->commands[queue->count++];
    *command = (ToolCommand){.outcome = outcome};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command->text, sizeof command->text, format, arguments);
    va_end(arguments);
}

void tool_queue_add_step(ToolQueue *queue, const char *verb, int metres, const char *direction)
{
    const ToolCommand *last = &queue->commands[MAX(queue->count - 1, 0)];
    bool waits = queue->count > (queue->request != 0);
    if (waits && last->verb && strcmp(last->verb, verb) == 0 &&
        strcmp(last->direction, direction) == 0)
        metres += queue->commands[--queue->count].metres;
    if (queue->count == TOOL_QUEUE_SIZE)
        return;
    ToolCommand *step = &queue->commands[queue->count++];
    *step = (ToolCommand){
        .outcome = SHOW_NOTHING, .verb = verb, .direction = direction, .metres = metres};
    snprintf(step->text, sizeof step->text, "/%s %d %s", verb, metres, direction);
}

void tool_queue_abandon(ToolQueue *queue)
{
    queue->count = queue->request != 0;
}

ToolOutcome tool_queue_finish(ToolQueue *queue, bool ok)
{
    ToolOutcome outcome = queue->commands[0].outcome;
    queue->request = 0;
    queue->count = ok ? queue->count - 1 : 0;
    memmove(queue->commands, queue->commands + 1, (size_t)queue->count * sizeof(ToolCommand));
    return outcome;
}
