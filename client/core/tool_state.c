#include "client/core/tool_state.h"

void tool_state_free(ToolState *tools)
{
    blob_release(tools->clipboard.preview);
    *tools = (ToolState){0};
}

static bool take_clipboard(ToolState *tools, const ClipboardMessage *clipboard)
{
    blob_release(tools->clipboard.preview);
    tools->clipboard.preview = clipboard->payload.size ? blob_create(clipboard->payload) : NULL;
    tools->clipboard.level = clipboard->level;
    tools->clipboard.box = box_between(clipboard->box.min, clipboard->box.max);
    tools->clipboard.version++;
    return true;
}

bool tool_state_take(ToolState *tools, const Message *message)
{
    switch (message->type) {
    case MESSAGE_TOOLS:
        tools->offered = true;
        tools->limits = message->tools;
        return tools->limits.reach >= 0;
    case MESSAGE_SELECTION:
        tools->selection = message->selection;
        return true;
    case MESSAGE_CLIPBOARD:
        return take_clipboard(tools, &message->clipboard);
    default:
        tools->working = true;
        tools->task = message->task;
        return tools->task.progress >= 0 && tools->task.progress <= 1;
    }
}

void tool_state_finish(ToolState *tools, uint32_t request)
{
    tools->working &= tools->task.request != request;
}
