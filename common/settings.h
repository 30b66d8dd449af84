// A program's settings: one table describes the fields of one struct, and everything reads it.
//
//     typedef struct { int port; char password[64]; } Config;
//     static const Setting rows[] = {
//         {SETTING(Config, port), .initial = "7777", .min = 0, .max = 65535, .flag = "port",
//          .help = "UDP port"},
//         {SETTING(Config, password), .secret = true, .reloadable = true, .help = "..."},
//     };
//     const SettingTable config_table = SETTING_TABLE(Config, rows);
//
// The struct holds no pointers, so it may be copied. Programs normally get theirs from cli_parse,
// which applies the ranks. No message or listing made here shows a secret's value.
#pragma once

#include "common/bytes.h"
#include "common/error.h"

typedef enum {
    SETTING_BOOL,   // bool
    SETTING_INT,    // int or an enum; with `choices`, the index of one
    SETTING_NUMBER, // double
    SETTING_TEXT,   // char[N], plain UTF-8
} SettingType;

enum {
    SETTING_AUTO = -1,
    SETTING_VALUE_SIZE = 4096, // holds any value as text
};

typedef struct {
    const char *key;
    size_t offset;
    size_t size;
    const char *initial; // the default, as it would be typed; NULL for zero or empty text
    double min, max;
    const char *const *choices;                    // ends in NULL
    bool (*check)(const char *text, Error *error); // optional, for text that is not empty
    const char *help;                              // a phrase, without a full stop
    const char *flag;                              // "port" gives --port; --set reaches the rest
    const char *value_name;                        // for --help: "FILE"; NULL picks one by type
    unsigned unused_in; // the program's modes in which it has no effect: see cli_enter_mode
    SettingType type;
    bool automatic; // an int or number also takes "auto", stored as SETTING_AUTO
    bool secret;
    bool reloadable;
} Setting;

// Choices that take every spelling of a bool, for a switch that may also be automatic.
extern const char *const setting_off_on[];

// Fills in a row's key, place and type from a field. SETTING_AS gives the key another name.
#define SETTING(Struct, field) SETTING_AS(#field, Struct, field)
// clang-format off
#define SETTING_AS(name, Struct, field)                                                   \
    .key = (name), .offset = offsetof(Struct, field), .size = sizeof((Struct *)0)->field, \
    .type = _Generic(((Struct *)0)->field, bool: SETTING_BOOL, int: SETTING_INT,          \
                     unsigned: SETTING_INT, double: SETTING_NUMBER, char *: SETTING_TEXT)
#define SETTING_TABLE(Struct, rows) {(rows), COUNT_OF(rows), sizeof(Struct)}
// clang-format on

typedef struct {
    const Setting *rows;
    size_t count;
    size_t struct_size;
} SettingTable;

#define SETTINGS_EACH(setting, table)                                                      \
    for (const Setting *setting = (table)->rows; setting < (table)->rows + (table)->count; \
         setting++)

// Ignores letter case, and takes '-' for '_'. The error names the nearest valid key.
const Setting *settings_find(const SettingTable *table, const char *key, Error *error);
// On failure the value stays as it was.
bool setting_set(const Setting *setting, void *values, const char *text, Error *error);
// The value as setting_set takes it. This does not mask a secret.
void setting_format(const Setting *setting, const void *values, char text[SETTING_VALUE_SIZE]);
bool setting_differs(const Setting *setting, const void *values, const void *other_values);

bool settings_differ(const SettingTable *table, const void *values, const void *other_values);
void settings_reset(const SettingTable *table, void *values);
// Applies each FARFIELD_<KEY> that is set.
bool settings_read_environment(const SettingTable *table, void *values, Error *error);

// Copies the reloadable values that differ from `fresh` into `values`. Appends their keys, as
// "a, b", to `applied`, and those of the others that differ to `refused`.
void settings_reload(const SettingTable *table, void *values, const void *fresh, Buffer *applied,
                     Buffer *refused);

// Files (settings_file.c) hold `key = value` lines, in UTF-8 or UTF-16 with any line ending.

// Errors start with "PATH:LINE: ". After one, the lines before it have been applied.
bool settings_read_file(const SettingTable *table, void *values, const char *path, Error *error);
// Stores the values that differ from `before`, and keeps the file's other lines and its comments.
// A missing file is created, with every setting described in a comment.
bool settings_write_changes(const SettingTable *table, const void *values, const void *before,
                            const char *path, Error *error);
// Appends a `key = value` line for every setting, with secrets masked.
void settings_print(const SettingTable *table, const void *values, Buffer *text);
// Appends a file in which every setting is described, and shown commented out with its default.
void settings_print_sample(const SettingTable *table, Buffer *text);
