#include "common/settings.h"

#include "common/parse.h"
#include "common/text.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

const char *const setting_off_on[] = {"off", "on", NULL};

static bool same_key(const char *typed, const char *key)
{
    for (; *typed && *key; typed++, key++)
        if ((*typed == '-' ? '_' : tolower((uint8_t)*typed)) != *key)
            return false;
    return *typed == *key;
}

const Setting *settings_find(const SettingTable *table, const char *key, Error *error)
{
    Suggestion suggestion = {.typed = key};
    SETTINGS_EACH (setting, table) {
        if (same_key(key, setting->key))
            return setting;
        suggestion_offer(&suggestion, setting->key);
    }
    // In "password hunter2=" the secret would be part of the key, so only its first word is shown.
    int shown = (int)MIN(strcspn(key, " \t"), 80);
    error_set(error, "unknown key \"%.*s%s\"; the nearest valid key is \"%s\"", shown, key,
              key[shown] ? " ..." : "", suggestion.nearest);
    return NULL;
}

static bool set_int(const Setting *setting, int *field, const char *text, Error *error)
{
    int value;
    bool on;
    if (setting->automatic && strcasecmp(text, "auto") == 0)
        value = SETTING_AUTO;
    else if (setting->choices == setting_off_on && parse_bool(text, &on, error))
        value = on;
    else if (setting->choices
                 ? !parse_choice(text, setting->choices, &value, error)
                 : !parse_int(text, (int)setting->min, (int)setting->max, &value, error))
        return false;
    *field = value;
    return true;
}

static bool set_number(const Setting *setting, double *field, const char *text, Error *error)
{
    double value = SETTING_AUTO;
    bool valid = (setting->automatic && strcasecmp(text, "auto") == 0) ||
                 parse_number(text, setting->min, setting->max, &value, error);
    if (valid)
        *field = value;
    return valid;
}

static bool set_bool(bool *field, const char *text, Error *error)
{
    bool value;
    if (!parse_bool(text, &value, error))
        return false;
    *field = value;
    return true;
}

static bool set_text(const Setting *setting, char *field, const char *text, Error *error)
{
    size_t limit = MIN(setting->size, SETTING_VALUE_SIZE) - 1;
    if (strlen(text) > limit)
        return error_set(error, "the value is longer than %zu bytes", limit);
    if (!text_is_plain(text))
        return error_set(error, "the value has control characters or is not UTF-8");
    if (*text && setting->check && !setting->check(text, error))
        return setting->secret ? error_set(error, "the value is not valid") : false;
    return text_copy(field, setting->size, text);
}

bool setting_set(const Setting *setting, void *values, const char *text, Error *error)
{
    void *field = (char *)values + setting->offset;
    switch (setting->type) {
    case SETTING_BOOL:
        return set_bool(field, text, error);
    case SETTING_INT:
        return set_int(setting, field, text, error);
    case SETTING_NUMBER:
        return set_number(setting, field, text, error);
    default:
        return set_text(setting, field, text, error);
    }
}

void setting_format(const Setting *setting, const void *values, char text[SETTING_VALUE_SIZE])
{
    const void *field = (const char *)values + setting->offset;
    if (setting->type == SETTING_TEXT) {
        text_copy(text, SETTING_VALUE_SIZE, field);
        return;
    }
    if (setting->type == SETTING_BOOL) {
        text_copy(text, SETTING_VALUE_SIZE, *(const bool *)field ? "on" : "off");
        return;
    }
    double value = setting->type == SETTING_INT ? *(const int *)field : *(const double *)field;
    if (setting->automatic && value == SETTING_AUTO)
        text_copy(text, SETTING_VALUE_SIZE, "auto");
    else if (setting->choices)
        text_copy(text, SETTING_VALUE_SIZE, setting->choices[(int)value]);
    else
        snprintf(text, SETTING_VALUE_SIZE, "%.12g", value);
}

bool setting_differs(const Setting *setting, const void *values, const void *other_values)
{
    const char *field = (const char *)values + setting->offset;
    const char *other = (const char *)other_values + setting->offset;
    if (setting->type == SETTING_TEXT)
        return strcmp(field, other) != 0;
    return memcmp(field, other, setting->size) != 0;
}

bool settings_differ(const SettingTable *table, const void *values, const void *other_values)
{
    SETTINGS_EACH (setting, table)
        if (setting_differs(setting, values, other_values))
            return true;
    return false;
}

void settings_reset(const SettingTable *table, void *values)
{
    memset(values, 0, table->struct_size);
    SETTINGS_EACH (setting, table) {
        Error error;
        bool valid = !setting->initial || setting_set(setting, values, setting->initial, &error);
        assert(valid && "a default must be a valid value");
        (void)valid;
    }
}

bool settings_read_environment(const SettingTable *table, void *values, Error *error)
{
    SETTINGS_EACH (setting, table) {
        char variable[128];
        snprintf(variable, sizeof variable, "FARFIELD_%s", setting->key);
        for (char *letter = variable; *letter; letter++)
            *letter = (char)toupper((uint8_t)*letter);
        const char *text = getenv(variable);
        bool given = text && (*text || setting->type == SETTING_TEXT);
        if (given && !setting_set(setting, values, text, error))
            return error_wrap(error, "%s", variable);
    }
    return true;
}

void settings_reload(const SettingTable *table, void *values, const void *fresh, Buffer *applied,
                     Buffer *refused)
{
    SETTINGS_EACH (setting, table) {
        if (!setting_differs(setting, values, fresh))
            continue;
        Buffer *keys = setting->reloadable ? applied : refused;
        buffer_printf(keys, "%s%s", keys->count ? ", " : "", setting->key);
        if (setting->reloadable)
            memcpy((char *)values + setting->offset, (const char *)fresh + setting->offset,
                   setting->size);
    }
}
