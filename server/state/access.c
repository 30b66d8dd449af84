#include "server/state/access.h"

#include "common/parse.h"
#include "common/text.h"
#include "common/textfile.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    ADDRESS_BITS = 32,
};

static const char *const list_words[ACCESS_LIST_COUNT + 1] = {"ban", "allow", NULL};
static const char blanks[] = " \t";

Subject subject_of_key(const PublicKey *key)
{
    Subject subject = {.kind = SUBJECT_KEY, .key = *key};
    public_key_format(key, subject.text);
    return subject;
}

Subject subject_of_address(uint32_t address)
{
    Subject subject = {.kind = SUBJECT_NETWORK, .network = address, .mask = UINT32_MAX};
    inet_ntop(AF_INET, &address, subject.text, sizeof subject.text);
    return subject;
}

static bool parse_network(const char *text, Subject *subject)
{
    char address[INET_ADDRSTRLEN];
    size_t length = strcspn(text, "/");
    int bits = ADDRESS_BITS;
    snprintf(address, sizeof address, "%.*s", (int)length, text);
    uint32_t network;
    if (length >= sizeof address || inet_pton(AF_INET, address, &network) != 1 ||
        (text[length] && !parse_int(text + length + 1, 1, ADDRESS_BITS, &bits, &(Error){0})))
        return false;
    uint32_t mask = htonl(UINT32_MAX << (ADDRESS_BITS - bits));
    *subject = subject_of_address(network & mask);
    subject->mask = mask;
    if (bits < ADDRESS_BITS)
        snprintf(strchr(subject->text, '\0'), sizeof "/255", "/%hhu", (unsigned char)bits);
    return true;
}

bool subject_parse(const char *text, Subject *subject, Error *error)
{
    PublicKey key;
    if (public_key_parse(text, &key)) {
        *subject = subject_of_key(&key);
        return true;
    }
    if (player_name_check(text, error)) {
        *subject = (Subject){.kind = SUBJECT_NAME};
        return text_copy(subject->text, sizeof subject->text, text);
    }
    return parse_network(text, subject) ||
           error_set(error, "\"%.80s\" is not a player's name, a key or an IPv4 address", text);
}

bool subject_matches(const Subject *subject, const Applicant *applicant)
{
    if (subject->kind == SUBJECT_NAME)
        return strcasecmp(subject->text, applicant->name) == 0;
    if (subject->kind == SUBJECT_KEY)
        return public_key_equal(&subject->key, &applicant->key);
    return (applicant->address & subject->mask) == subject->network;
}

void access_free(Access *access)
{
    ARRAY_EACH (line, &access->lines)
        free(line->line);
    ARRAY_FREE(&access->lines);
}

// A word that is too long is cut to one that is still too long to be valid.
static const char *take_word(const char *text, char word[SUBJECT_TEXT_SIZE + 1])
{
    size_t length = strcspn(text, blanks);
    snprintf(word, SUBJECT_TEXT_SIZE + 1, "%.*s", (int)length, text);
    return text + length + strspn(text + length, blanks);
}

static bool add_line(Access *access, const char *text, Error *error)
{
    ARRAY_PUSH(&access->lines, (AccessLine){.line = memory_copy_string(text)});
    AccessLine *line = &access->lines.items[access->lines.count - 1];
    const char *rest = line->line + strspn(text, blanks);
    if (*rest == '\0' || *rest == '#')
        return true;

    char verb[SUBJECT_TEXT_SIZE + 1], subject[SUBJECT_TEXT_SIZE + 1];
    int list;
    line->note = take_word(take_word(rest, verb), subject);
    if (!parse_choice(verb, list_words, &list, error))
        return false;
    line->is_rule = true;
    line->list = list;
    return subject_parse(subject, &line->subject, error);
}

static bool read_lines(Access *access, Error *error)
{
    if (!path_exists(access->path))
        return true;
    Buffer text = {0};
    bool sound = textfile_read(access->path, &text, error);
    for (char *rest = (char *)text.items; sound && rest && *rest;) {
        if (!add_line(access, strsep(&rest, "\n"), error))
            sound = error_wrap(error, "%s:%zu", access->path, access->lines.count);
    }
    ARRAY_FREE(&text);
    return sound;
}

static Access without_rules(const Access *access)
{
    Access empty = {0};
    memcpy(empty.path, access->path, sizeof empty.path);
    return empty;
}

// Puts the draft in force if it is good, and frees whichever is left over.
static bool settle(Access *access, Access *draft, bool good)
{
    access_free(good ? access : draft);
    if (good)
        *access = *draft;
    return good;
}

bool access_load(Access *access, Error *error)
{
    Access draft = without_rules(access);
    return settle(access, &draft, read_lines(&draft, error));
}

const AccessLine *access_find(const Access *access, AccessList list, const Applicant *applicant)
{
    ARRAY_EACH (line, &access->lines)
        if (line->is_rule && line->list == list && subject_matches(&line->subject, applicant))
            return line;
    return NULL;
}

void access_describe(const Access *access, AccessList list, Buffer *text)
{
    ARRAY_EACH (line, &access->lines)
        if (line->is_rule && line->list == list)
            buffer_printf(text, "%s%s%s\n", line->subject.text, *line->note ? " " : "", line->note);
}

static bool write_lines(const Access *access, Error *error)
{
    Buffer text = {0};
    ARRAY_EACH (line, &access->lines)
        buffer_printf(&text, "%s\n", line->line);
    bool written = file_write(access->path, buffer_bytes(&text), S_IRUSR | S_IWUSR, error);
    ARRAY_FREE(&text);
    return written;
}

// True if there were any.
static bool drop_rules(Access *access, AccessList list, const Subject *subject)
{
    size_t kept = 0, before = access->lines.count;
    ARRAY_EACH (line, &access->lines) {
        if (line->is_rule && line->list == list &&
            strcasecmp(line->subject.text, subject->text) == 0)
            free(line->line);
        else
            access->lines.items[kept++] = *line;
    }
    access->lines.count = kept;
    return kept < before;
}

bool access_add(Access *access, AccessList list, const Subject *subject, const char *note,
                Error *error)
{
    Access draft = without_rules(access);
    if (!read_lines(&draft, error))
        return settle(access, &draft, false);
    drop_rules(&draft, list, subject);
    Buffer line = {0};
    buffer_printf(&line, "%s %s%s%s", list_words[list], subject->text, *note ? " " : "", note);
    text_sanitise((char *)line.items);
    bool added = add_line(&draft, (char *)line.items, error) && write_lines(&draft, error);
    ARRAY_FREE(&line);
    return settle(access, &draft, added);
}

bool access_remove(Access *access, AccessList list, const Subject *subject, Error *error)
{
    Access draft = without_rules(access);
    bool removed =
        read_lines(&draft, error) &&
        (drop_rules(&draft, list, subject) ||
         error_set(error, "there is no rule to %s %s", list_words[list], subject->text)) &&
        write_lines(&draft, error);
    return settle(access, &draft, removed);
}
