#include "client/bot/commands.h"

#include "client/core/audit.h"
#include "common/clock.h"
#include "common/json.h"
#include "common/parse.h"
#include "common/point.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define FARTHEST 1e9 // in any argument: far outside the world, but a safe integer
#define LONGEST_SECONDS 86400.0

enum {
    MAX_NUMBERS = 6,
};

typedef struct {
    double numbers[MAX_NUMBERS];
    int count; // of the numbers
    Material material;
    const char *text;
} Arguments;

static bool await_result(Bot *bot, uint32_t request, Buffer *answer, Error *error)
{
    while (bot->answered != request)
        bot_poll(bot, BOT_SERVE_SECONDS, -1);
    const char *reply = (const char *)bot->reply.items;
    if (!bot->granted)
        return error_set(error, "%s", reply);
    if (*reply) {
        buffer_printf(answer, ",\"text\":");
        json_string(answer, reply);
    }
    return true;
}

static bool await_view(Bot *bot, Error *error)
{
    bot->view_outdated = false;
    client_sync(bot->client);
    while (!client_synced(bot->client))
        if (!bot_serve(bot, BOT_SERVE_SECONDS, error))
            return false;
    return true;
}

// A script that reads after a fill or a look sees what came of it.
static bool await_own_changes(Bot *bot, Error *error)
{
    return !bot->view_outdated || await_view(bot, error);
}

static bool serve_for(Bot *bot, double seconds, Error *error)
{
    double end = clock_now() + seconds;
    while (clock_now() < end)
        if (!bot_serve(bot, end - clock_now(), error))
            return false;
    return true;
}

static VoxelPos voxel_argument(const double *numbers)
{
    return voxel_of_point((Point){numbers[0], numbers[1], numbers[2]});
}

static void write_per_level(Buffer *answer, const char *key, const size_t *values, int levels)
{
    buffer_printf(answer, ",\"%s\":[", key);
    for (int level = 0; level < levels; level++)
        buffer_printf(answer, "%s%zu", level ? "," : "", values[level]);
    buffer_printf(answer, "]");
}

static bool run_wait(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments;
    double start = clock_now();
    if (!await_view(bot, error))
        return false;
    double end = clock_now();

    const View *view = client_view(bot->client);
    ChunkList chunks = {0};
    replica_list(client_replica(bot->client), &chunks);
    Audit audit = audit_chunks(&chunks, body_eye(client_body(bot->client)), view_reach(view));
    ARRAY_FREE(&chunks);
    ClientStats stats = client_stats(bot->client);
    buffer_printf(answer, ",\"ms\":%.1f,\"ms_since_start\":%.1f,\"bytes\":%" PRIu64 ",\"reach\":%d",
                  (end - start) * 1000, (end - bot->started_at) * 1000, stats.bytes_received,
                  view_reach(view));
    write_per_level(answer, "chunks", stats.chunks, view->levels);
    buffer_printf(answer, ",\"holes\":%zu,\"overlaps\":%zu", audit.holes, audit.overlaps);
    buffer_printf(answer, ",\"lights\":%zu", far_lights_count(client_far_lights(bot->client)));
    return true;
}

static bool run_where(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments, (void)error;
    const Body *body = client_body(bot->client);
    Slice slice = client_slice(bot->client);
    Point4 place = point4_of(slice, body->position);
    buffer_printf(answer, ",\"x\":%.3f,\"y\":%.3f,\"z\":%.3f,\"yaw\":%.1f,\"w\":%d,\"turned\":%s",
                  place.x, place.y, place.z, body->yaw, point4_slice(place, false).hidden,
                  slice.turned ? "true" : "false");
    GeoFrame frame = client_geo_frame(bot->client);
    if (geo_frame_exists(frame)) {
        GeoPlace geo = geo_of_point(frame, body->position);
        buffer_printf(answer, ",\"lat\":%.7f,\"lon\":%.7f", geo.latitude, geo.longitude);
    }
    return true;
}

// A script that reads after a move to another slice reads that slice.
static bool await_move(Bot *bot, uint32_t request, Buffer *answer, Error *error)
{
    Slice before = client_slice(bot->client);
    bool granted = await_result(bot, request, answer, error);
    bot->view_outdated |= !slice_equal(before, client_slice(bot->client));
    return granted;
}

static bool run_tp(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    const double *n = arguments->numbers;
    Slice slice = client_slice(bot->client);
    double w = arguments->count > 3 ? floor(n[3]) + 0.5
                                    : point4_of(slice, client_body(bot->client)->position).w;
    Point4 place = {n[0], n[1], n[2], w};
    uint32_t request = client_travel(bot->client, point4_slice(place, slice.turned),
                                     point4_local(place, slice.turned));
    return await_move(bot, request, answer, error);
}

// A long way is taken in strides, no faster than the server allows.
static bool run_shift(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    double left = arguments->numbers[0];
    if (left != floor(left))
        return error_set(error, "N must be a whole number of metres");
    const Body *body = client_body(bot->client);
    if (body->mode == MOVE_GHOST) // as it is after a flight
        client_step(bot->client,
                    &(MoveInput){.yaw = body->yaw, .pitch = body->pitch, .mode = MOVE_FLY});
    for (;;) {
        double rate = client_axis(bot->client).shift_rate;
        double longest = CLAMP(floor(rate), 1, SHIFT_MAX_METRES);
        double stride = CLAMP(left, -longest, longest);
        if (!await_move(bot, client_shift(bot->client, (int32_t)stride), answer, error))
            return false;
        left -= stride;
        if (left == 0)
            return true;
        if (!serve_for(bot, longest / rate, error))
            return false;
    }
}

static bool run_turn(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments;
    return await_move(bot, client_turn(bot->client), answer, error);
}

// Takes the same step a number of times, in real time.
static bool take_steps(Bot *bot, MoveInput input, double count, Error *error)
{
    input.yaw = input.x != 0 || input.z != 0 ? atan2f(input.x, -input.z) * (float)(180 / M_PI)
                                             : client_body(bot->client)->yaw;
    double due = clock_now();
    for (uint64_t step = 0; (double)step < count; step++) {
        due += MOVE_STEP_SECONDS;
        while (clock_now() < due || !client_can_step(bot->client))
            if (!bot_serve(bot, MAX(due - clock_now(), 1e-3), error))
                return false;
        client_step(bot->client, &input);
    }
    client_flush(bot->client);
    return true;
}

static bool run_fly(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)answer;
    Point offset = {arguments->numbers[0], arguments->numbers[1], arguments->numbers[2]};
    double speed = arguments->numbers[3];
    if (speed <= 0)
        return error_set(error, "SPEED must be above zero");
    if (speed > client_top_speed(bot->client))
        return error_set(error, "too fast: your top speed is %g m/s",
                         client_top_speed(bot->client));
    Point here = client_body(bot->client)->position;
    Point target = point_add(here, offset);
    if (point_distance(target, body_clamp_position(target)) >= 1)
        return error_set(error, "that flight would end outside the world");

    double steps = MAX(ceil(point_distance(here, target) / speed * MOVE_RATE), 1);
    Point velocity = point_scale(offset, MOVE_RATE / steps);
    MoveInput input = {(float)velocity.x, (float)velocity.y, (float)velocity.z, .mode = MOVE_GHOST};
    return take_steps(bot, input, steps, error);
}

static bool check_seconds(double seconds, Error *error)
{
    return (seconds >= 0 && seconds <= LONGEST_SECONDS) ||
           error_set(error, "SECONDS must be from 0 to %.0f", LONGEST_SECONDS);
}

static bool run_walk(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    MoveInput input = {.x = (float)arguments->numbers[0], .z = (float)arguments->numbers[1]};
    return check_seconds(arguments->numbers[2], error) &&
           take_steps(bot, input, arguments->numbers[2] * MOVE_RATE, error) &&
           run_where(bot, arguments, answer, error);
}

static bool run_look(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)answer;
    Lens lens = {(float)fmod(arguments->numbers[0], 360),
                 (float)arguments->numbers[1],
                 (float)(arguments->count > 2 ? arguments->numbers[2] : REFERENCE_FOV),
                 REFERENCE_WIDTH,
                 REFERENCE_HEIGHT,
                 LENS_USUAL_CHUNKS};
    if (fabsf(lens.pitch) > 90)
        return error_set(error, "PITCH must be from -90 to 90");
    if (lens.fov < (float)LENS_MIN_FOV || lens.fov > (float)LENS_MAX_FOV)
        return error_set(error, "FOV must be from %g to %g degrees", LENS_MIN_FOV, LENS_MAX_FOV);
    // Turning takes a step, which must not start a fall.
    const Body *body = client_body(bot->client);
    client_step(bot->client, &(MoveInput){.yaw = lens.yaw,
                                          .pitch = lens.pitch,
                                          .mode = body->on_ground ? body->mode : MOVE_GHOST});
    client_set_lens(bot->client, &lens);
    client_flush(bot->client);
    bot->view_outdated = true;
    return true;
}

static bool run_get(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    VoxelPos voxel = voxel_argument(arguments->numbers);
    Cell cell;
    int level;
    if (!await_own_changes(bot, error))
        return false;
    if (!replica_cell(client_replica(bot->client), voxel, &cell, &level))
        return error_set(error, voxel_in_world(voxel) ? "this client holds nothing there"
                                                      : "that is outside the world");
    buffer_printf(answer, ",\"material\":\"%s\",\"level\":%d,\"fill\":%d",
                  material_info(cell.material)->name, level, cell_fill(cell));
    return true;
}

static bool run_ground(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    VoxelPos column = voxel_of_point((Point){arguments->numbers[0], 0, arguments->numbers[1]});
    Ground ground;
    if (!await_own_changes(bot, error))
        return false;
    if (!replica_ground(client_replica(bot->client), column.x, column.z, &ground))
        return error_set(error, voxel_in_world(column) ? "this client holds no ground there"
                                                       : "that is outside the world");
    buffer_printf(answer, ",\"y\":%.10g,\"material\":\"%s\",\"level\":%d", ground.height,
                  material_info(ground.material)->name, ground.level);
    return true;
}

static bool run_set(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    VoxelPos voxel = voxel_argument(arguments->numbers);
    uint32_t request = client_edit(bot->client, (VoxelBox){voxel, voxel}, arguments->material);
    return await_result(bot, request, answer, error);
}

static bool run_fill(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    VoxelBox box =
        box_between(voxel_argument(arguments->numbers), voxel_argument(arguments->numbers + 3));
    bot->view_outdated = true;
    return await_result(bot, client_edit(bot->client, box, arguments->material), answer, error);
}

static bool run_digest(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments;
    if (!await_own_changes(bot, error))
        return false;
    buffer_printf(answer, ",\"digest\":\"%016" PRIx64 "\"",
                  replica_digest(client_replica(bot->client)));
    return true;
}

static bool run_say(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    bot->view_outdated |= *arguments->text == '/'; // it may be /fill, /undo or the like
    return await_result(bot, client_say(bot->client, arguments->text), answer, error);
}

static bool run_heard(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments, (void)error;
    buffer_printf(answer, ",\"lines\":[");
    ARRAY_EACH (line, &bot->heard) {
        buffer_printf(answer, "%s", line == bot->heard.items ? "" : ",");
        json_string(answer, *line);
        free(*line);
    }
    bot->heard.count = 0;
    buffer_printf(answer, "]");
    return true;
}

static bool run_players(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments, (void)error;
    size_t count;
    const Figure *figures = client_figures(bot->client, clock_now(), &count);
    buffer_printf(answer, ",\"players\":[");
    for (size_t i = 0; i < count; i++) {
        Slice slice = client_slice(bot->client);
        slice.hidden += figures[i].offset;
        Point4 at = point4_of(slice, figures[i].position);
        buffer_printf(answer, "%s{\"name\":", i ? "," : "");
        json_string(answer, figures[i].name);
        buffer_printf(answer, ",\"x\":%.2f,\"y\":%.2f,\"z\":%.2f,\"w\":%d}", at.x, at.y, at.z,
                      point4_slice(at, false).hidden);
    }
    buffer_printf(answer, "]");
    return true;
}

static bool run_sleep(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)answer;
    return check_seconds(arguments->numbers[0], error) &&
           serve_for(bot, arguments->numbers[0], error);
}

static bool run_stats(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error)
{
    (void)arguments, (void)error;
    ClientStats stats = client_stats(bot->client);
    int levels = client_view(bot->client)->levels;
    buffer_printf(
        answer,
        ",\"role\":\"%s\",\"bytes\":%" PRIu64 ",\"bytes_sent\":%" PRIu64
        ",\"round_trip_ms\":%.1f,\"corrections\":%u,\"time_of_day\":%.4f",
        role_names[client_role(bot->client)], stats.bytes_received, stats.bytes_sent,
        stats.round_trip * 1000, stats.corrections,
        client_time_of_day(bot->client, client_body(bot->client)->position.x, clock_now()));
    write_per_level(answer, "chunks", stats.chunks, levels);
    write_per_level(answer, "payload_bytes", stats.payload_bytes, levels);
    return true;
}

typedef struct {
    const char *name;
    const char
        *usage; // MATERIAL and TEXT are what they say; any other word is a number, [optional] last
    const char *help;
    // Appends the answer's fields, each after a comma.
    bool (*run)(Bot *bot, const Arguments *arguments, Buffer *answer, Error *error);
} Command;

static const Command commands[] = {
    {"wait", "", "wait until the view is complete and current", run_wait},
    {"where", "", "the position of the feet", run_where},
    {"tp", "X Y Z [W]", "teleport", run_tp},
    {"shift", "N", "step that many metres along the hidden axis", run_shift},
    {"turn", "", "swap the shown x for w, or back", run_turn},
    {"fly", "DX DY DZ SPEED", "move by that many metres, at m/s, through anything", run_fly},
    {"walk", "VX VZ SECONDS", "walk under gravity, at those m/s east and south", run_walk},
    {"look", "YAW PITCH [FOV]", "turn, and ask for land as fine as a 1080p picture needs",
     run_look},
    {"get", "X Y Z", "the cell held there", run_get},
    {"ground", "X Z", "the top of the highest cell held there that is not air", run_ground},
    {"set", "X Y Z MATERIAL", "edit, and wait until it is saved", run_set},
    {"fill", "X0 Y0 Z0 X1 Y1 Z1 MATERIAL", "the same for a box, ends included", run_fill},
    {"digest", "", "a hash of the view's chunks", run_digest},
    {"say", "TEXT", "chat, or run a /command", run_say},
    {"heard", "", "the chat and notices since it was last asked", run_heard},
    {"players", "", "the other players in sight", run_players},
    {"sleep", "SECONDS", "keep the connection served", run_sleep},
    {"stats", "", "role, traffic and chunks", run_stats},
};

void bot_list_commands(Buffer *text)
{
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        buffer_printf(text, "  %s %-*s  %s\n", command->name, 30 - (int)strlen(command->name),
                      command->usage, command->help);
}

// Cuts the next word off a line. At the end it returns an empty one.
static char *next_word(char **line)
{
    char *word = *line + strspn(*line, " \t");
    *line = word + strcspn(word, " \t");
    if (**line)
        *(*line)++ = '\0';
    return word;
}

static bool parse_arguments(const Command *command, char *line, Arguments *arguments, Error *error)
{
    const char *usage = command->usage;
    if (strcmp(usage, "TEXT") == 0) {
        arguments->text = line + strspn(line, " \t");
        return *arguments->text || error_set(error, "usage: %s %s", command->name, usage);
    }
    for (; *usage; usage += strcspn(usage, " "), usage += *usage == ' ') {
        const char *word = next_word(&line);
        if (!*word)
            break;
        if (strcmp(usage, "MATERIAL") != 0) {
            if (!parse_number(word, -FARTHEST, FARTHEST, &arguments->numbers[arguments->count++],
                              error))
                return error_wrap(error, "%.*s", (int)strcspn(usage, " "), usage);
        } else if (!material_from_name(word, &arguments->material)) {
            return error_set(error, "there is no material called '%s'", word);
        }
    }
    bool complete = !*usage || *usage == '[';
    return (complete && !*next_word(&line)) ||
           error_set(error, "usage: %s%s%s", command->name, *command->usage ? " " : "",
                     command->usage);
}

static bool run_line(Bot *bot, char *line, Buffer *answer, Error *error)
{
    const char *name = next_word(&line);
    Suggestion suggestion = {.typed = name};
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++) {
        Arguments arguments = {0};
        if (strcmp(command->name, name) == 0)
            return parse_arguments(command, line, &arguments, error) &&
                   bot_await_playing(bot, error) && command->run(bot, &arguments, answer, error);
        suggestion_offer(&suggestion, command->name);
    }
    return error_set(error, "there is no command '%s'; the nearest is '%s'", name,
                     suggestion.nearest);
}

void bot_write_failure(Buffer *answer, const Error *error)
{
    buffer_printf(answer, "{\"ok\":false,\"error\":");
    json_string(answer, error->message);
    buffer_printf(answer, "}");
}

bool bot_run_command(Bot *bot, char *line, Buffer *answer)
{
    Error error;
    size_t start = answer->count;
    buffer_printf(answer, "{\"ok\":true");
    if (run_line(bot, line, answer, &error)) {
        buffer_printf(answer, "}");
        return true;
    }
    answer->count = start;
    bot_write_failure(answer, &error);
    return false;
}
