#include "client/game/chat.h"

#include "common/bytes.h"
#include "common/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define PRESENCE_SECONDS 60.0

enum {
    LONGEST_ENTRY = 4 * KIB,
    SCROLL_ENTRIES = 3,
};

void chat_free(Chat *chat)
{
    while (chat->count > 0)
        free(chat->entries[--chat->count].text);
    chat->presence = (Presence){0};
}

void chat_add(Chat *chat, ChatKind kind, double now, const char *format, ...)
{
    char text[LONGEST_ENTRY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    if (kind == CHAT_TROUBLE && chat->count > 0 && strcmp(chat->entries[0].text, text) == 0) {
        chat->entries[0].time = now;
        return;
    }
    if (chat->count == CHAT_KEPT)
        free(chat->entries[--chat->count].text);
    memmove(chat->entries + 1, chat->entries, (size_t)chat->count++ * sizeof *chat->entries);
    chat->entries[0] = (ChatEntry){kind, memory_copy_string(text), .time = now};
    if (chat->scroll > 0) // what is being read stays where it is
        chat->scroll = MIN(chat->scroll + 1, chat->count - 1);
}

void chat_add_said(Chat *chat, const char *name, const char *text, double now)
{
    chat_add(chat, CHAT_SAID, now, "%s: %s", name, text);
    chat->entries[0].name_length = strlen(name) + strlen(": ");
}

// Leaves it where it is, to fade in its own time.
static void recount_presence(Chat *chat)
{
    int joined = chat->presence.joined, left = chat->presence.left;
    for (ChatEntry *entry = chat->entries; entry < chat->entries + chat->count; entry++) {
        if (entry->kind == CHAT_PRESENCE) {
            Buffer text = {0};
            if (joined && left)
                buffer_printf(&text, "%d more joined, and %d left", joined, left);
            else
                buffer_printf(&text, "%d more %s", joined + left, joined ? "joined" : "left");
            free(entry->text);
            entry->text = (char *)text.items;
            return;
        }
    }
}

bool chat_add_presence(Chat *chat, const char *notice, double now)
{
    const char *verb = notice + strcspn(notice, " "); // a name has no spaces
    bool joined = strcmp(verb, " joined") == 0;
    if (!joined && strcmp(verb, " left") != 0)
        return false;
    Presence *presence = &chat->presence;
    if (presence->lines == 0 || now >= presence->start + PRESENCE_SECONDS)
        *presence = (Presence){.start = now};
    if (presence->lines < CHAT_PRESENCE_LINES) {
        *presence = (Presence){presence->start, presence->lines + 1, joined, !joined};
        chat_add(chat, CHAT_PRESENCE, now, "%s", notice);
    } else {
        presence->joined += joined;
        presence->left += !joined;
        recount_presence(chat);
    }
    return true;
}

void chat_start_typing(Chat *chat, const char *text)
{
    editor_set(&chat->editor, text);
    chat->recalled = chat->scroll = 0;
    chat->choices[0] = '\0';
}

static void recall(Chat *chat, int steps)
{
    int wanted = chat->recalled + steps;
    if (wanted < 0 || wanted > chat->sent_count)
        return;
    chat->recalled = wanted;
    editor_set(&chat->editor, wanted ? chat->sent[wanted - 1].text : "");
}

static const char *finish_line(Chat *chat)
{
    const char *text = chat->editor.text;
    if (text[strspn(text, " ")] == '\0')
        return NULL;
    memmove(chat->sent + 1, chat->sent, (CHAT_RECALLED - 1) * sizeof *chat->sent);
    chat->sent[0] = chat->editor;
    chat->sent_count = MIN(chat->sent_count + 1, CHAT_RECALLED);
    return text;
}

const char *chat_handle(Chat *chat, const UiEvent *event)
{
    if (event->type != UI_IDLE && event->type != UI_POINT)
        chat->choices[0] = '\0';
    switch (event->type) {
    case UI_ACCEPT:
        return finish_line(chat);
    case UI_UP:
    case UI_DOWN:
        recall(chat, event->type == UI_UP ? 1 : -1);
        break;
    case UI_SCROLL_UP:
        chat->scroll = MAX(0, MIN(chat->scroll + SCROLL_ENTRIES, chat->count - 1));
        break;
    case UI_SCROLL_DOWN:
        chat->scroll = MAX(0, chat->scroll - SCROLL_ENTRIES);
        break;
    default:
        editor_handle(&chat->editor, event);
    }
    return NULL;
}

void chat_complete(Chat *chat, const Completion *completion)
{
    if (completion->count > 0)
        editor_replace(&chat->editor, completion->start, completion->text);
    text_copy(chat->choices, sizeof chat->choices, completion->count > 1 ? completion->list : "");
}
