#include "server/store/filter.h"

#include "common/bytes.h"
#include "common/parse.h"
#include "common/text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>

enum {
    MINUTE = 60,
    HOUR = 60 * MINUTE,
    DAY = 24 * HOUR,
};

HistoryFilter filter_everything(void)
{
    return (HistoryFilter){.since = INT64_MIN, .box = box4_everything()};
}

bool filter_has_box(const HistoryFilter *filter)
{
    Box4 everything = box4_everything();
    return memcmp(&filter->box, &everything, sizeof everything) != 0;
}

bool filter_is_everything(const HistoryFilter *filter)
{
    return !*filter->player && filter->since == INT64_MIN && !filter->edit &&
           !filter_has_box(filter);
}

// Returns what follows the digits, or NULL if there are none or too many.
static const char *parse_count(const char *text, int64_t *count)
{
    char *end;
    errno = 0;
    *count = strtoll(text, &end, 10);
    return isdigit((unsigned char)*text) && errno == 0 ? end : NULL;
}

static bool parse_age_or_seconds(const char *text, int64_t now, int64_t *time)
{
    static const char units[] = "smhdw";
    static const int unit_seconds[] = {1, MINUTE, HOUR, DAY, 7 * DAY};
    bool marked = *text == '@';
    int64_t count;
    const char *rest = parse_count(text + marked, &count);
    if (rest && !*rest) {
        *time = count;
        // A bare small number is an age without its unit, and would choose the whole history.
        return marked || count == 0 || count > 365 * DAY;
    }
    const char *unit = rest && !marked && !rest[1] ? strchr(units, *rest) : NULL;
    if (!unit || count > INT32_MAX)
        return false;
    *time = now - count * unit_seconds[unit - units];
    return true;
}

static bool parse_date(const char *text, int64_t *time)
{
    static const char *const forms[] = {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M",
                                        "%Y-%m-%d %H:%M", "%Y-%m-%d"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct tm date = {0};
        const char *rest = strptime(text, forms[i], &date);
        struct tm zone = {0};
        if (rest && *rest)
            rest = strptime(rest, "%z", &zone);
        if (!rest || *rest)
            continue;
        int day = date.tm_mday;
        *time = timegm(&date) - zone.tm_gmtoff;
        return date.tm_mday == day; // timegm turns 30 February into March
    }
    return false;
}

static bool is_set(const HistoryFilter *filter, const char *key)
{
    return (strcmp(key, "box") == 0 && filter_has_box(filter)) ||
           (strcmp(key, "since") == 0 && filter->since != INT64_MIN) ||
           (strcmp(key, "edit") == 0 && filter->edit);
}

bool filter_set(HistoryFilter *filter, const char *key, const char *value, Slice slice, int64_t now,
                Error *error)
{
    if (strcmp(key, "player") == 0 && *filter->player)
        return error_set(error, "name one player, not '%s' and '%s'", filter->player, value);
    if (is_set(filter, key))
        return error_set(error, "the condition '%s' is given twice", key);
    if (strcmp(key, "player") == 0)
        return (*value && !strchr(value, ' ') &&
                text_copy(filter->player, sizeof filter->player, value)) ||
               error_set(error, "'%s' is not a player's name", value);
    if (strcmp(key, "box") == 0)
        return parse_box4(value, slice, &filter->box, error);
    if (strcmp(key, "since") == 0)
        return parse_age_or_seconds(value, now, &filter->since) ||
               parse_date(value, &filter->since) ||
               error_set(error,
                         "'%s' is not a time: write an age (90s, 30m, 2h, 7d), a date in UTC "
                         "(2026-05-01, 2026-05-01T18:30) or Unix seconds",
                         value);
    if (strcmp(key, "edit") == 0)
        return parse_int64(value, 1, INT64_MAX, &filter->edit, error);
    return error_set(error, "'%s' is not a condition: there are player, box, since and edit", key);
}

void filter_describe(const HistoryFilter *filter, char *text, size_t size)
{
    Buffer words = {0};
    if (*filter->player)
        buffer_printf(&words, " player=%s", filter->player);
    if (filter_has_box(filter))
        buffer_printf(&words, " box=%s", box4_text(filter->box).text);
    if (filter->since != INT64_MIN)
        buffer_printf(&words, " since=@%" PRId64, MAX(filter->since, 0));
    if (filter->edit)
        buffer_printf(&words, " edit=%" PRId64, filter->edit);
    text_copy(text, size, words.count ? (char *)words.items + 1 : "");
    ARRAY_FREE(&words);
}
