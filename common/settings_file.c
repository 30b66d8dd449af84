// Settings as INI text. inih splits each line into key and value; quotes and trailing comments are
// handled here, because only the setting's type tells whether a '#' can be part of its value.
#include "common/settings.h"

#include "common/log.h"
#include "common/paths.h"
#include "common/textfile.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    LINE_SIZE = 2 * SETTING_VALUE_SIZE,
};

typedef struct {
    const SettingTable *table;
    Error *error;
    bool explained;         // the error is set
    const Setting *setting; // NULL for a blank line, a comment or a section
    char value[LINE_SIZE];
    char comment[LINE_SIZE];
} Line;

static bool is_comment_mark(char character)
{
    return character == '#' || character == ';';
}

// In text a mark must stand alone, so that "We are #1" and the password "#secret" stay whole.
static const char *find_comment(const char *value, SettingType type)
{
    const char *at = value;
    for (; *at; at++) {
        const char *after = at + strspn(at, "#;");
        bool alone =
            (at == value || isblank((uint8_t)at[-1])) && (!*after || isblank((uint8_t)*after));
        if (is_comment_mark(*at) && (alone || type != SETTING_TEXT))
            break;
    }
    return at;
}

// The closing quote is the first that only a comment follows, so a value needs no escapes.
static const char *find_closing_quote(const char *value)
{
    if (*value != '"' && *value != '\'')
        return NULL;
    for (const char *at = strchr(value + 1, *value); at; at = strchr(at + 1, *value)) {
        char next = at[1 + strspn(at + 1, " \t")];
        if (!next || is_comment_mark(next))
            return at;
    }
    return NULL;
}

static bool split_value(Line *line, const char *value)
{
    const char *end = find_closing_quote(value);
    const char *comment;
    if (end) {
        value++;
        comment = end + 1;
    } else if (*value == '"' && !strchr(value + 1, '"')) {
        return error_set(line->error, "%s: the closing quote is missing", line->setting->key);
    } else {
        end = find_comment(value, line->setting->type);
        while (end > value && isblank((uint8_t)end[-1]))
            end--;
        comment = end;
    }
    snprintf(line->value, sizeof line->value, "%.*s", (int)(end - value), value);
    snprintf(line->comment, sizeof line->comment, "%s", comment);
    return true;
}

static int on_pair(void *context, const char *section, const char *key, const char *value)
{
    (void)section;
    Line *line = context;
    line->setting = settings_find(line->table, key, line->error);
    line->explained = true;
    return line->setting && split_value(line, value);
}

static bool parse_line(Line *line, const char *text)
{
    line->setting = NULL;
    line->explained = false;
    text += strspn(text, " \t");
    if (is_comment_mark(*text))
        return true;
    if (strlen(text) >= LINE_SIZE - 1)
        return error_set(line->error, "the line is longer than %d bytes", LINE_SIZE - 2);

    ini_max_line = LINE_SIZE;
    ini_allow_inline_comments = false;
    if (ini_parse_string(text, on_pair, line) == 0)
        return true;
    return !line->explained && error_set(line->error, "expected \"key = value\"");
}

// Cuts the next line off text whose lines all end in '\n'. NULL at the end.
static char *next_line(char **rest)
{
    return *rest && **rest ? strsep(rest, "\n") : NULL;
}

bool settings_read_file(const SettingTable *table, void *values, const char *path, Error *error)
{
    Buffer text = {0};
    bool valid = textfile_read(path, &text, error);
    int *set_on_line = NEW_ARRAY(int, table->count);
    Line line = {.table = table, .error = error};
    char *rest = (char *)text.items;
    int number = 1;
    for (const char *source; valid && (source = next_line(&rest)); number++) {
        if (!parse_line(&line, source)) {
            valid = error_wrap(error, "%s:%d", path, number);
        } else if (line.setting) {
            const char *key = line.setting->key;
            int *earlier = &set_on_line[line.setting - table->rows];
            if (*earlier)
                log_warning("%s:%d: %s replaces the value from line %d", path, number, key,
                            *earlier);
            *earlier = number;
            valid = setting_set(line.setting, values, line.value, error) ||
                    error_wrap(error, "%s:%d: %s", path, number, key);
        }
    }
    free(set_on_line);
    ARRAY_FREE(&text);
    return valid;
}

static void print_assignment(Buffer *text, const char *key, const char *value)
{
    size_t length = strlen(value);
    const char *quote = "";
    if (length > 0 &&
        (strchr("\"' ", *value) || value[length - 1] == ' ' || *find_comment(value, SETTING_TEXT)))
        quote = strchr(value, '"') ? "'" : "\"";
    buffer_printf(text, "%s =%s%s%s%s", key, length ? " " : "", quote, value, quote);
}

static void print_setting(Buffer *text, const Setting *setting, const void *values, bool masked)
{
    char value[SETTING_VALUE_SIZE];
    setting_format(setting, values, value);
    print_assignment(text, setting->key, masked && *value ? "********" : value);
}

void settings_print(const SettingTable *table, const void *values, Buffer *text)
{
    SETTINGS_EACH (setting, table) {
        print_setting(text, setting, values, setting->secret);
        buffer_printf(text, "\n");
    }
}

void settings_print_sample(const SettingTable *table, Buffer *text)
{
    SETTINGS_EACH (setting, table) {
        buffer_printf(text, "%s# %c%s", setting == table->rows ? "" : "\n",
                      toupper((uint8_t)*setting->help), setting->help + 1);
        for (int i = 0; setting->choices && setting->choices[i]; i++)
            buffer_printf(text, "%s%s", i ? ", " : ": ", setting->choices[i]);
        if (setting->max > setting->min)
            buffer_printf(text, ": %.10g to %.10g", setting->min, setting->max);
        buffer_printf(text, "%s.\n#", setting->automatic ? ", or auto" : "");
        print_assignment(text, setting->key, setting->initial ? setting->initial : "");
        buffer_printf(text, "\n");
    }
}

// Copies `old` with one setting's lines replaced. If it has none, the new line goes below its
// commented-out example, or else at the end.
static Buffer replace_setting(const SettingTable *table, const Setting *setting, const void *values,
                              Buffer *old)
{
    Buffer text = {0};
    Error ignored; // lines that we cannot read are kept as they are
    Line line = {.table = table, .error = &ignored};
    bool replaced = false;
    size_t below_example = 0;
    char *rest = (char *)old->items;
    for (const char *source; (source = next_line(&rest));) {
        if (parse_line(&line, source) && line.setting == setting) {
            print_setting(&text, setting, values, false);
            buffer_printf(&text, "%s%s\n", is_comment_mark(*line.comment) ? " " : "", line.comment);
            replaced = true;
            continue;
        }
        buffer_printf(&text, "%s\n", source);
        if (is_comment_mark(*source) && parse_line(&line, source + 1) && line.setting == setting)
            below_example = text.count;
    }
    if (!replaced) {
        char *tail = memory_copy_string(below_example ? (char *)text.items + below_example : "");
        text.count -= strlen(tail);
        print_setting(&text, setting, values, false);
        buffer_printf(&text, "\n%s", tail);
        free(tail);
    }
    return text;
}

bool settings_write_changes(const SettingTable *table, const void *values, const void *before,
                            const char *path, Error *error)
{
    Buffer text = {0};
    bool ready =
        path_exists(path) ? textfile_read(path, &text, error) : path_make_parents(path, error);
    if (ready && !text.items)
        settings_print_sample(table, &text);
    SETTINGS_EACH (setting, table) {
        if (ready && setting_differs(setting, values, before)) {
            Buffer changed = replace_setting(table, setting, values, &text);
            ARRAY_FREE(&text);
            text = changed;
        }
    }
    bool written = ready && file_write(path, buffer_bytes(&text), S_IRUSR | S_IWUSR, error);
    ARRAY_FREE(&text);
    return written;
}
