#include "server/commands/words.h"

#include <stdio.h>
#include <string.h>

static bool add_word(Words *words, const char *word, Error *error)
{
    if (words->count == MAX_WORDS)
        return error_set(error, "a command has at most %d words", MAX_WORDS);
    words->items[words->count++] = word;
    return true;
}

bool words_split(char *line, Words *words, Error *error)
{
    static const char blanks[] = " \t\r";
    words->count = 0;
    for (line += strspn(line, blanks); *line; line += strspn(line, blanks)) {
        char *closing = *line == '"' ? strchr(line + 1, '"') : NULL;
        if (!add_word(words, closing ? line + 1 : line, error))
            return false;
        line = closing ? closing : line + strcspn(line, blanks);
        if (*line)
            *line++ = '\0';
    }
    return true;
}

bool words_unpack(Bytes packed, Words *words, Error *error)
{
    words->count = 0;
    if (packed.size > 0 && packed.data[packed.size - 1] != '\0')
        return error_set(error, "the command was cut short");
    const char *text = (const char *)packed.data;
    for (size_t at = 0; at < packed.size; at += strlen(text + at) + 1)
        if (!add_word(words, text + at, error))
            return false;
    return true;
}

bool words_join(const Words *words, int first, char *text, size_t size)
{
    size_t length = 0;
    text[0] = '\0';
    for (int i = first; i < words->count && length < size; i++)
        length += snprintf(text + length, size - length, i > first ? " %s" : "%s", words->items[i]);
    return length < size;
}
