#include "common/parse.h"

#include "common/bytes.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MAX_COMPARED_LENGTH = 63,
};

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

// The scanners step *cursor over one value and the spaces around it.
static bool scan_int(const char **cursor, int64_t min, int64_t max, int64_t *value)
{
    char *end;
    errno = 0;
    *value = strtoll(*cursor, &end, 10);
    bool valid = end != *cursor && errno == 0 && *value >= min && *value <= max;
    *cursor = skip_spaces(end);
    return valid;
}

static bool scan_number(const char **cursor, double *value)
{
    const char *start = skip_spaces(*cursor);
    char *end;
    *value = strtod(start, &end);
    *cursor = skip_spaces(end);
    bool decimal = strspn(start, "+-0123456789.eE") >= (size_t)(end - start);
    return end != start && decimal && isfinite(*value);
}

static bool scan_one_of(const char **cursor, const char *characters)
{
    if (**cursor == '\0' || !strchr(characters, **cursor))
        return false;
    ++*cursor;
    return true;
}

bool parse_int64(const char *text, int64_t min, int64_t max, int64_t *value, Error *error)
{
    const char *cursor = text;
    if (scan_int(&cursor, min, max, value) && *cursor == '\0')
        return true;
    return error_set(error, "\"%.80s\" is not a whole number from %" PRId64 " to %" PRId64, text,
                     min, max);
}

bool parse_int(const char *text, int min, int max, int *value, Error *error)
{
    int64_t wide;
    if (!parse_int64(text, min, max, &wide, error))
        return false;
    *value = (int)wide;
    return true;
}

bool parse_number(const char *text, double min, double max, double *value, Error *error)
{
    const char *cursor = text;
    if (scan_number(&cursor, value) && *cursor == '\0' && *value >= min && *value <= max)
        return true;
    return error_set(error, "\"%.80s\" is not a number from %.10g to %.10g%s", text, min, max,
                     *cursor == ',' ? " (decimals follow a point, not a comma)" : "");
}

bool parse_seed(const char *text, uint64_t *seed, Error *error)
{
    char *end;
    errno = 0;
    *seed =
        *skip_spaces(text) == '-' ? (uint64_t)strtoll(text, &end, 10) : strtoull(text, &end, 10);
    if (end != text && errno == 0 && *skip_spaces(end) == '\0')
        return true;
    return error_set(error, "\"%.80s\" is not a whole number that fits in 64 bits", text);
}

static int find_word(const char *text, const char *const *words)
{
    text = skip_spaces(text);
    for (int i = 0; words[i]; i++) {
        size_t length = strlen(words[i]);
        if (strncasecmp(text, words[i], length) == 0 && *skip_spaces(text + length) == '\0')
            return i;
    }
    return -1;
}

bool parse_bool(const char *text, bool *value, Error *error)
{
    static const char *const pairs[] = {"off", "on", "false", "true", "no", "yes", "0", "1", NULL};
    int index = find_word(text, pairs);
    *value = index % 2 == 1;
    return index >= 0 || error_set(error, "\"%.80s\" is neither on nor off", text);
}

bool parse_choice(const char *text, const char *const *choices, int *index, Error *error)
{
    *index = find_word(text, choices);
    if (*index >= 0)
        return true;
    Buffer list = {0};
    for (int i = 0; choices[i]; i++)
        buffer_printf(&list, "%s%s", i ? ", " : "", choices[i]);
    error_set(error, "\"%.80s\" is not one of %s", text, (const char *)list.items);
    ARRAY_FREE(&list);
    return false;
}

// Steps over what follows a value: a comma if `form` names another value, else the end.
static bool scan_separator(const char **cursor, const char **form)
{
    *form = strchr(*form + 1, ',');
    return *form ? scan_one_of(cursor, ",") : **cursor == '\0';
}

bool parse_ints(const char *text, const char *form, int32_t *values, Error *error)
{
    for (const char *cursor = text, *rest = form; rest; values++) {
        int64_t value;
        if (!scan_int(&cursor, INT32_MIN, INT32_MAX, &value) || !scan_separator(&cursor, &rest))
            return error_set(error, "\"%.80s\" is not %s in whole numbers", text, form);
        *values = (int32_t)value;
    }
    return true;
}

bool parse_numbers(const char *text, const char *form, double *values, Error *error)
{
    for (const char *cursor = text, *rest = form; rest; values++)
        if (!scan_number(&cursor, values) || !scan_separator(&cursor, &rest))
            return error_set(error, "\"%.80s\" is not %s in numbers", text, form);
    return true;
}

bool parse_size(const char *text, int max, int *width, int *height, Error *error)
{
    const char *cursor = text;
    int64_t across;
    int64_t down;
    if (!scan_int(&cursor, 1, max, &across) || !scan_one_of(&cursor, "xX") ||
        !scan_int(&cursor, 1, max, &down) || *cursor != '\0')
        return error_set(error, "\"%.80s\" is not WxH, such as 1280x720, with sides from 1 to %d",
                         text, max);
    *width = (int)across;
    *height = (int)down;
    return true;
}

bool parse_time_of_day(const char *text, int *minutes, Error *error)
{
    const char *cursor = text;
    int64_t hour;
    int64_t minute;
    if (!scan_int(&cursor, 0, 23, &hour) || !scan_one_of(&cursor, ":") ||
        !scan_int(&cursor, 0, 59, &minute) || *cursor != '\0')
        return error_set(error, "\"%.80s\" is not a time from 00:00 to 23:59", text);
    *minutes = (int)(hour * 60 + minute);
    return true;
}

bool parse_address(const char *text, char host[HOST_NAME_SIZE], uint16_t *port, Error *error)
{
    const char *start = skip_spaces(text);
    if (strchr(start, ':') != strrchr(start, ':'))
        return error_set(error, "\"%.80s\" is not HOST[:PORT]; IPv6 is not supported", text);

    const char *cursor = start;
    while (isalnum((uint8_t)*cursor) || (*cursor && strchr(".-_", *cursor)))
        cursor++;
    size_t length = (size_t)(cursor - start);
    if (length == 0 || length >= HOST_NAME_SIZE || (*cursor != ':' && *skip_spaces(cursor)))
        return error_set(error, "\"%.80s\" is not HOST[:PORT]", text);
    memcpy(host, start, length);
    host[length] = '\0';

    int number = *port;
    if (*cursor == ':' && !parse_int(cursor + 1, 1, UINT16_MAX, &number, error))
        return error_wrap(error, "the port of %s", host);
    *port = (uint16_t)number;
    return true;
}

// Levenshtein's distance, keeping one row of its table.
static int edit_distance(const char *from, const char *to)
{
    int row[MAX_COMPARED_LENGTH + 1];
    int length = (int)strnlen(to, MAX_COMPARED_LENGTH);
    for (int j = 0; j <= length; j++)
        row[j] = j;
    for (; *from; from++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            int replace = diagonal + (tolower((uint8_t)*from) != tolower((uint8_t)to[j - 1]));
            int add_or_drop = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(replace, add_or_drop);
        }
    }
    return row[length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    int distance = edit_distance(suggestion->typed, candidate);
    // Somebody who types "players" means "max_players", however many letters are missing.
    if (strlen(suggestion->typed) > 2 && strcasestr(candidate, suggestion->typed))
        distance = MIN(distance, 2);
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = candidate;
        suggestion->distance = distance;
    }
}
