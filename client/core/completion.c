#include "client/core/completion.h"

#include "common/text.h"
#include "proto/arguments.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    char text[COMPLETION_WORD_SIZE];
} Word;

typedef struct {
    const Vocabulary *vocabulary;
    const char *typed;
    ARRAY(Word) found;
} Search;

static bool next_command(Wire *list, CommandEntry *command)
{
    if (!wire_has_more(list))
        return false;
    wire_command(list, command);
    return !list->failed;
}

bool completion_check_commands(Bytes commands)
{
    Wire list = wire_reader(commands);
    for (CommandEntry command; next_command(&list, &command);)
        wire_require(&list, text_is_plain(command.name) && text_is_plain(command.group) &&
                                text_is_plain(command.usage));
    return !list.failed;
}

static void offer(Search *search, const char *text)
{
    Word word;
    if (*text && strncasecmp(text, search->typed, strlen(search->typed)) == 0 &&
        text_copy(word.text, sizeof word.text, text))
        ARRAY_PUSH(&search->found, word);
}

static void offer_players(Search *search)
{
    for (size_t i = 0; i < search->vocabulary->player_count; i++)
        offer(search, search->vocabulary->players[i]);
}

static void offer_materials(Search *search)
{
    for (int id = 0; id <= UINT8_MAX; id++) {
        if (material_exists((Material)id))
            offer(search, material_info((Material)id)->name);
    }
}

static void offer_commands(Search *search, bool with_groups)
{
    Wire list = wire_reader(search->vocabulary->commands);
    for (CommandEntry command; next_command(&list, &command);) {
        offer(search, command.name);
        if (with_groups)
            offer(search, command.group);
    }
}

// Of "[since=TIME] X|spawn" they are "since=" and "spawn".
static void offer_keywords(Search *search, CommandEntry command)
{
    for (char *rest = command.usage, *word; (word = strsep(&rest, " []|"));) {
        char *equals = strchr(word, '=');
        if (equals)
            equals[1] = '\0';
        if (islower((unsigned char)*word))
            offer(search, word);
    }
}

static void offer_argument(Search *search, const CommandEntry *command, int index)
{
    ArgumentKind kind = arguments_kind(command->kinds, index);
    if (kind == ARGUMENT_PLAYER || kind == ARGUMENT_PLAYER_OR_KEYWORD || kind == ARGUMENT_TEXT)
        offer_players(search);
    if (kind == ARGUMENT_KEYWORD || kind == ARGUMENT_PLAYER_OR_KEYWORD)
        offer_keywords(search, *command);
    if (kind == ARGUMENT_MATERIAL)
        offer_materials(search);
    if (kind == ARGUMENT_COMMAND)
        offer_commands(search, true);
}

// `name` is where the command's name starts, in the line that has the typed word at its end.
static void offer_for_command(Search *search, const char *name)
{
    int words_before = 0;
    for (const char *letter = name; letter < search->typed; letter++)
        words_before += letter[0] != ' ' && letter[1] == ' ';
    if (words_before == 0) {
        offer_commands(search, false);
        return;
    }
    if (search->vocabulary->commands.size == 0) {
        offer_players(search);
        offer_materials(search);
    }
    size_t length = strcspn(name, " ");
    Wire list = wire_reader(search->vocabulary->commands);
    for (CommandEntry command; next_command(&list, &command);) {
        if (strlen(command.name) == length && strncasecmp(command.name, name, length) == 0) {
            offer_argument(search, &command, words_before - 1);
            return;
        }
    }
}

static int compare_words(const void *a, const void *b)
{
    return strcasecmp(((const Word *)a)->text, ((const Word *)b)->text);
}

// Returns how many different ones there are, which then come first.
static size_t sort_words(Word *words, size_t count)
{
    qsort(words, count, sizeof *words, compare_words);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (compare_words(&words[kept - 1], &words[i]) != 0)
            words[kept++] = words[i];
    }
    return kept;
}

static void write_list(const Word *words, size_t count, char list[COMPLETION_LIST_SIZE])
{
    size_t length = 0, room = COMPLETION_LIST_SIZE - sizeof " and 99999 more";
    for (size_t i = 0; i < count; i++) {
        if (length + 1 + strlen(words[i].text) > room) {
            snprintf(list + length, COMPLETION_LIST_SIZE - length, " and %zu more", count - i);
            return;
        }
        length += snprintf(list + length, COMPLETION_LIST_SIZE - length, "%s%s", i ? " " : "",
                           words[i].text);
    }
}

// The words are in order, so what the first and the last share, all do.
static void write_text(const Word *words, size_t count, char text[COMPLETION_WORD_SIZE + 1])
{
    const char *first = words[0].text, *last = words[count - 1].text;
    size_t shared = 0;
    while (first[shared] && strncasecmp(first + shared, last + shared, 1) == 0)
        shared++;
    text_copy(text, shared + 1, first);
    if (count == 1 && first[shared - 1] != '=')
        memcpy(text + shared, " ", sizeof " ");
}

Completion completion_find(const Vocabulary *vocabulary, const char *line)
{
    const char *name = line + MIN(strspn(line, "/"), strlen("//"));
    const char *space = strrchr(line, ' ');
    Search search = {vocabulary, space ? space + 1 : name, {0}};
    if (name > line)
        offer_for_command(&search, name);
    else
        offer_players(&search);

    Completion completion = {0};
    if (search.found.count > 0) {
        completion.count = sort_words(search.found.items, search.found.count);
        completion.start = (size_t)(search.typed - line);
        write_text(search.found.items, completion.count, completion.text);
        write_list(search.found.items, completion.count, completion.list);
    }
    ARRAY_FREE(&search.found);
    return completion;
}
