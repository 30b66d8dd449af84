#include "client/launcher/camera_path.h"

#include "client/assets/assets.h"
#include "common/parse.h"
#include "common/paths.h"
#include "common/textfile.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_SECONDS 86400.0
#define FARTHEST (2.0 * WORLD_END_X)

// What a spreadsheet shows for a formula that failed. It would pass for a comment.
static bool starts_with_failed_cell(const char *line)
{
    static const char *const failures[] = {"#N/A",    "#REF!",  "#VALUE!",
                                           "#DIV/0!", "#NAME?", "#NUM!"};
    line += *line == '"';
    for (size_t i = 0; i < COUNT_OF(failures); i++)
        if (strncmp(line, failures[i], strlen(failures[i])) == 0)
            return true;
    return false;
}

// Tabs beside commas only line the columns up.
static char separator_of(const char *row)
{
    if (strchr(row, ';'))
        return ';';
    const char *tab = strchr(row + strspn(row, " \t"), '\t');
    if (!tab)
        return ',';
    const char *before = tab;
    while (*before == ' ' || *before == '\t')
        before--;
    return *before == ',' || tab[strspn(tab, " \t")] == ',' ? ',' : '\t';
}

// Rewrites a row as spreadsheets save it, with quotes, empty cells at its end, or another separator
// and then perhaps decimal commas, to have plain commas between its cells.
static void simplify_row(char *row)
{
    size_t length = strlen(row);
    while (length > 0 && strchr(",;\" \t", row[length - 1]))
        row[--length] = '\0';
    char separator = separator_of(row);
    char *kept = row;
    for (const char *letter = row + strspn(row, " \t"); *letter; letter++) {
        if (*letter == separator)
            *kept++ = ',';
        else if (*letter == ',')
            *kept++ = '.';
        else if (*letter != '"')
            *kept++ = *letter;
    }
    *kept = '\0';
}

static bool parse_line(CameraPath *path, char *line, Error *error)
{
    if (starts_with_failed_cell(line))
        return error_set(error, "\"%.80s\" starts with a spreadsheet's error", line);
    line[strcspn(line, "#")] = '\0';
    simplify_row(line);
    if (*line == '\0' || strcmp(line, "sep=") == 0) // the latter is a hint to Excel
        return true;
    int keyword;
    if (parse_choice(line, (const char *[]){"over ground", NULL}, &keyword, error)) {
        path->over_ground = true;
        return true;
    }
    double values[6];
    if (!parse_numbers(line, "SECONDS,FORWARD,RIGHT,UP,YAW,PITCH", values, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(values); i++)
        if (fabs(values[i]) > (i == 0 ? LONGEST_SECONDS : FARTHEST))
            return error_set(error, "%g is too large", values[i]);
    if (path->keyframes.count == 0 ? values[0] != 0 : values[0] <= camera_path_seconds(path))
        return error_set(error, "times start at 0, and each is later than the one before");
    ARRAY_PUSH(&path->keyframes,
               (Keyframe){values[0], values[1], values[2], values[3], values[4], values[5]});
    return true;
}

bool camera_path_parse(CameraPath *path, const char *text, Error *error)
{
    char *copy = memory_copy_string(text);
    char *rest = copy;
    bool valid = true;
    int number = 0;
    for (char *line; valid && (line = strsep(&rest, "\n")); number++)
        valid = parse_line(path, line, error);
    free(copy);
    if (valid && path->keyframes.count < 2)
        valid = error_set(error, "a path needs at least two keyframes");
    return valid || error_wrap(error, "%d", number);
}

bool camera_path_load(CameraPath *path, const char *name, Error *error)
{
    char asset[PATH_MAX];
    snprintf(asset, sizeof asset, "data/paths/%s.txt", name);
    const uint8_t *embedded = asset_find(asset).data;
    if (!embedded && !path_exists(name))
        return error_set(error, "\"%s\" is neither a file nor one of stand, walk, fly, globe",
                         name);

    Buffer file = {0};
    bool loaded = embedded || textfile_read(name, &file, error);
    Error cause;
    if (loaded &&
        !camera_path_parse(path, (const char *)(embedded ? embedded : file.items), &cause))
        loaded = error_set(error, "%s:%s", name, cause.message);
    ARRAY_FREE(&file);
    return loaded;
}

double camera_path_seconds(const CameraPath *path)
{
    return path->keyframes.items[path->keyframes.count - 1].seconds;
}

static Point offset_of(const Keyframe *key)
{
    return (Point){key->right, key->up, key->forward};
}

double camera_path_top_speed(const CameraPath *path)
{
    double fastest = 0;
    for (size_t i = 1; i < path->keyframes.count; i++) {
        const Keyframe *to = &path->keyframes.items[i];
        const Keyframe *from = to - 1;
        double metres = point_distance(offset_of(from), offset_of(to));
        fastest = MAX(fastest, metres / (to->seconds - from->seconds));
    }
    return fastest;
}

bool camera_path_travels(const CameraPath *path)
{
    return camera_path_top_speed(path) > 0;
}

static double between(double from, double to, double share)
{
    return from + (to - from) * share;
}

Camera camera_path_at(const CameraPath *path, Camera start, double seconds)
{
    seconds = CLAMP(seconds, 0, camera_path_seconds(path));
    const Keyframe *from = path->keyframes.items;
    while (from[1].seconds < seconds)
        from++;
    const Keyframe *to = from + 1;
    double share = (seconds - from->seconds) / (to->seconds - from->seconds);
    double forward = between(from->forward, to->forward, share);
    double right = between(from->right, to->right, share);
    double pitch = start.pitch + between(from->pitch, to->pitch, share);

    Point ahead = point_from_angles(start.yaw, 0);
    return (Camera){
        .eye = {start.eye.x + ahead.x * forward - ahead.z * right,
                start.eye.y + between(from->up, to->up, share),
                start.eye.z + ahead.z * forward + ahead.x * right},
        .yaw = start.yaw + between(from->yaw, to->yaw, share),
        .pitch = CLAMP(pitch, -90, 90),
        .fov = start.fov,
    };
}
