#include "tests/support/bot.h"

#include <stdarg.h>
#include <string.h>

Process *bot_start(const char *address, const char *name, const char *const *more)
{
    return process_start(ARGS(PROGRAM("farfield-bot"), address, "--name", name, "--quality=low"),
                         more);
}

__attribute__((format(printf, 3, 0))) static const char *ask(Process *bot, bool must_succeed,
                                                             const char *format, va_list arguments)
{
    char command[4 * KIB];
    vsnprintf(command, sizeof command, format, arguments);
    process_write_line(bot, "%s", command);
    const char *answer = process_read_line(bot);
    if (!answer || (must_succeed && !json_ok(answer)))
        process_fail("'%s' was answered with %s\n%s", command, answer ? answer : "nothing",
                     process_log(bot));
    return answer;
}

const char *bot_try(Process *bot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *answer = ask(bot, false, format, arguments);
    va_end(arguments);
    return answer;
}

const char *bot_do(Process *bot, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *answer = ask(bot, true, format, arguments);
    va_end(arguments);
    return answer;
}

VoxelPos bot_where(Process *bot)
{
    const char *answer = bot_do(bot, "where");
    return voxel_of_point(
        (Point){json_number(answer, "x"), json_number(answer, "y"), json_number(answer, "z")});
}

bool bot_sees(Process *bot, VoxelPos voxel, const char *material)
{
    return json_text_is(bot_do(bot, "get %d %d %d", voxel.x, voxel.y, voxel.z), "material",
                        material);
}

static const char *value_of(const char *json, const char *key)
{
    char label[128];
    snprintf(label, sizeof label, "\"%s\":", key);
    const char *field = strstr(json, label);
    if (!field)
        process_fail("there is no \"%s\" in %s", key, json);
    field += strlen(label);
    return field + strspn(field, " ");
}

double json_number(const char *json, const char *key)
{
    char *end;
    const char *value = value_of(json, key);
    double number = strtod(value, &end);
    if (end == value)
        process_fail("\"%s\" is not a number in %s", key, json);
    return number;
}

void json_text(const char *json, const char *key, char *text, size_t size)
{
    const char *value = value_of(json, key);
    if (*value++ != '"')
        process_fail("\"%s\" is not a string in %s", key, json);
    int length = 0;
    while (value[length] && value[length] != '"')
        length += value[length] == '\\' && value[length + 1] ? 2 : 1;
    snprintf(text, size, "%.*s", length, value);
}

bool json_text_is(const char *json, const char *key, const char *text)
{
    char value[KIB];
    json_text(json, key, value, sizeof value);
    return strcmp(value, text) == 0;
}

bool json_ok(const char *json)
{
    return strncmp(value_of(json, "ok"), "true", strlen("true")) == 0;
}
