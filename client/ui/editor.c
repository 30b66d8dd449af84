#include "client/ui/editor.h"

#include "common/text.h"

#include <string.h>

static size_t character_after(const Editor *editor, size_t at)
{
    const char *cursor = editor->text + at;
    text_next(&cursor);
    return (size_t)(cursor - editor->text);
}

static size_t character_before(const Editor *editor, size_t at)
{
    size_t start = 0;
    for (size_t next; (next = character_after(editor, start)) < at;)
        start = next;
    return start;
}

static size_t word_before(const Editor *editor, size_t at)
{
    while (at > 0 && editor->text[at - 1] == ' ')
        at--;
    while (at > 0 && editor->text[at - 1] != ' ')
        at--;
    return at;
}

static void erase(Editor *editor, size_t from, size_t to)
{
    memmove(editor->text + from, editor->text + to, strlen(editor->text + to) + 1);
    editor->caret = from;
}

static void insert(Editor *editor, const char *text)
{
    while (*text) {
        const char *start = text;
        uint32_t code = text_next(&text);
        size_t size = (size_t)(text - start);
        char character[sizeof "\U0010FFFF"] = " ";
        if (code != '\n' && code != '\t')
            memcpy(character, start, size);
        if (!text_is_plain(character))
            continue;
        if (strlen(editor->text) + size >= EDITOR_SIZE)
            return;
        char *at = editor->text + editor->caret;
        memmove(at + size, at, strlen(at) + 1);
        memcpy(at, character, size);
        editor->caret += size;
    }
}

void editor_set(Editor *editor, const char *text)
{
    *editor = (Editor){0};
    insert(editor, text);
}

void editor_handle(Editor *editor, const UiEvent *event)
{
    size_t caret = editor->caret;
    switch (event->type) {
    case UI_TYPE:
        insert(editor, event->text);
        break;
    case UI_LEFT:
        editor->caret = character_before(editor, caret);
        break;
    case UI_RIGHT:
        editor->caret = character_after(editor, caret);
        break;
    case UI_HOME:
        editor->caret = 0;
        break;
    case UI_END:
        editor->caret = strlen(editor->text);
        break;
    case UI_ERASE_BEFORE:
        erase(editor, character_before(editor, caret), caret);
        break;
    case UI_ERASE_WORD:
        erase(editor, word_before(editor, caret), caret);
        break;
    case UI_ERASE_AFTER:
        erase(editor, caret, character_after(editor, caret));
        break;
    default:
        break;
    }
}
