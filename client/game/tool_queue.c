#include "client/game/tool_queue.h"

#include <stdarg.h>
#include <stdio.h>

void tool_queue_add(ToolQueue *queue, ToolOutcome outcome, const char *format, ...)
{
    if (queue->count == TOOL_QUEUE_SIZE)
        return;
    ToolCommand *command = &queue->commands[queue->count++];
    command->outcome = outcome;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command->text, sizeof command->text, format, arguments);
    va_end(arguments);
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
