#include "client/ui/editor.h"

#include "client/text/breaks.h"
#include "common/text.h"

#include <string.h>

static size_t word_before(const char *text, size_t at)
{
    while (at > 0 && text[at - 1] == ' ')
        at--;
    return break_before(BREAK_WORD, text, at);
}

static void erase(Editor *editor, size_t from, size_t to)
{
    memmove(editor->text + from, editor->text + to, strlen(editor->text + to) + 1);
    editor->caret = from;
}

// Copies whole characters until they no longer fit. Returns their length.
static size_t copy_plain(char *plain, size_t size, const char *text)
{
    size_t length = 0;
    while (*text) {
        const char *start = text;
        uint32_t code = text_next(&text);
        size_t bytes = (size_t)(text - start);
        char character[sizeof "\U0010FFFF"] = " ";
        if (code != '\n' && code != '\t')
            memcpy(character, start, bytes);
        if (!text_is_plain(character))
            continue;
        if (length + bytes >= size)
            break;
        memcpy(plain + length, character, bytes);
        length += bytes;
    }
    plain[length] = '\0';
    return length;
}

static void insert(Editor *editor, const char *text)
{
    char plain[2 * EDITOR_SIZE]; // with enough to spare to see where the last grapheme ends
    size_t length = copy_plain(plain, sizeof plain, text);
    size_t room = EDITOR_SIZE - 1 - strlen(editor->text);
    while (length > room)
        length = break_before(BREAK_GRAPHEME, plain, length);
    char *at = editor->text + editor->caret;
    memmove(at + length, at, strlen(at) + 1);
    memcpy(at, plain, length);
    editor->caret += length;
}

void editor_set(Editor *editor, const char *text)
{
    *editor = (Editor){0};
    insert(editor, text);
}

void editor_replace(Editor *editor, size_t from, const char *text)
{
    erase(editor, from, editor->caret);
    insert(editor, text);
}

void editor_handle(Editor *editor, const UiEvent *event)
{
    const char *text = editor->text;
    size_t caret = editor->caret;
    switch (event->type) {
    case UI_TYPE:
        insert(editor, event->text);
        break;
    case UI_LEFT:
    case UI_RIGHT:
        editor->caret = (event->type == UI_RIGHT) != text_is_right_to_left(text)
                            ? break_after(BREAK_GRAPHEME, text, caret)
                            : break_before(BREAK_GRAPHEME, text, caret);
        break;
    case UI_HOME:
        editor->caret = 0;
        break;
    case UI_END:
        editor->caret = strlen(text);
        break;
    case UI_ERASE_BEFORE:
        erase(editor, break_before(BREAK_GRAPHEME, text, caret), caret);
        break;
    case UI_ERASE_WORD:
        erase(editor, word_before(text, caret), caret);
        break;
    case UI_ERASE_AFTER:
        erase(editor, caret, break_after(BREAK_GRAPHEME, text, caret));
        break;
    default:
        break;
    }
}
