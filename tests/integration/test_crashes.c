// kill -9 at random moments. scripts/soak-kill.sh asks for more kills, and counts where they fell.
#include "common/clock.h"
#include "common/paths.h"
#include "tests/support/admin.h"
#include "tests/support/building_plan.h"
#include "tests/support/regions.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define IMPORTS SAVE_PATH ".imports"
#define POLL_SECONDS 1e-4
#define FIRST_GUESS_SECONDS 0.01 // that a step takes
#define OVERSHOOT 1.1            // so that some kills come just after an operation

enum {
    KILLS_PER_WORLD = 40,
    STEPS_BEFORE_KILL = 6, // at most
    STEPS_ASKED = 200,     // of a bot: more than it gets through, and few enough for a pipe
    LINES = 1000,          // likewise
    WALL = 1024,           // voxels in one large edit, which spans 32 chunks
    ISLAND_CHUNKS = 4,     // of Minecraft's, along a side
};

// What a kill is aimed at. All but the last build in one world, each on a site of its own.
typedef enum {
    AT_HANDS,
    AT_TOOLS,
    AT_TOOLS_AWAY,
    AT_TOOLS_TURNED,
    AT_IMPORT_COMMAND,
    AT_SAVE_TOOL,
    AT_CLAIMS,
    AT_CREATE,
    AIM_COUNT,
    BUILDER_COUNT = AT_CREATE,
} Aim;

static const struct {
    const char *label, *name;
    Work work;
    Slice slice;
} aims[AIM_COUNT] = {
    [AT_HANDS] = {"set, fill and undo", "hands", WORK_BY_HAND, {false, 0}},
    [AT_TOOLS] = {"tools", "tools", WORK_WITH_TOOLS, {false, 0}},
    [AT_TOOLS_AWAY] = {"tools at another w", "away", WORK_WITH_TOOLS, {false, 3}},
    [AT_TOOLS_TURNED] = {"tools in a turned slice", "turned", WORK_WITH_TOOLS, {true, 5}},
    [AT_IMPORT_COMMAND] = {"the import command", "importer", WORK_IMPORTING, {false, 0}},
    [AT_SAVE_TOOL] = {"farfield-save import", "(farfield-save)", WORK_ONE_IMPORT, {false, 0}},
    [AT_CLAIMS] = {"claims", "landlord", WORK_CLAIMING, {false, 0}},
    [AT_CREATE] = {.label = "farfield-create"},
};

// What became of the operation that a kill was aimed at.
typedef enum {
    FELL_BETWEEN, // none had been asked for and was still unanswered
    LEFT_NOTHING,
    LEFT_ALL,
} Landing;

typedef struct {
    BuildingPlan plan;
    const Step *confirmed;
    const Step *unanswered; // the one after that, if it had been asked for
    int64_t edits;          // that the history must have of theirs
    double step_seconds;    // of the last one
    Landing landing;        // of the last kill

    // While it plays.
    Process *bot;
    const Step *asked[STEPS_ASKED];
} Builder;

static Builder builders[BUILDER_COUNT];

static int from_environment(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

static void note_kill(Aim aim, Landing landing)
{
    static const char *const words[] = {"between", "nothing", "all"};
    const char *path = getenv("SOAK_LOG");
    FILE *log = path ? fopen(path, "ae") : NULL;
    if (log) {
        fprintf(log, "%s\t%s\n", aims[aim].label, words[landing]);
        fclose(log);
    }
}

// Judging.

// Read-only, since closing would otherwise fold the log in and spare the next server its recovery.
// NULL, which has no rows, if the table is not there yet.
static sqlite3_stmt *query(const char *sql)
{
    sqlite3 *db;
    sqlite3_stmt *row;
    REQUIRE(sqlite3_open_v2(SAVE_PATH, &db, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK &&
                sqlite3_enable_load_extension(db, true) == SQLITE_OK &&
                sqlite3_load_extension(db, TEST_BUILD_DIR "/lib/voxel_edits", NULL, NULL) ==
                    SQLITE_OK,
            "%s", sqlite3_errmsg(db));
    if (sqlite3_prepare_v2(db, sql, -1, &row, NULL) != SQLITE_OK)
        sqlite3_close(db);
    return row;
}

static bool next_row(sqlite3_stmt *row)
{
    int status = row ? sqlite3_step(row) : SQLITE_DONE;
    REQUIRE(status == SQLITE_ROW || status == SQLITE_DONE, "%s", sqlite3_errstr(status));
    if (row && status == SQLITE_DONE) {
        sqlite3 *db = sqlite3_db_handle(row);
        sqlite3_finalize(row);
        sqlite3_close(db);
    }
    return status == SQLITE_ROW;
}

static const char *text_in(sqlite3_stmt *row, int column)
{
    return (const char *)sqlite3_column_text(row, column);
}

static void read_voxels(Site *sites)
{
    static const VoxelBox site_box = {{0, 0, 0},
                                      {SITE_LENGTH - 1, SITE_HEIGHT - 1, SITE_DEPTH - 1}};
    sqlite3_stmt *row = query("SELECT x, y, z, w, material FROM all_voxel_edits");
    while (next_row(row)) {
        Voxel4 voxel = {sqlite3_column_int(row, 0), sqlite3_column_int(row, 1),
                        sqlite3_column_int(row, 2), sqlite3_column_int(row, 3)};
        int owner = CLAMP((voxel.y - SKY) / SITE_HEIGHT, 0, BUILDER_COUNT - 1);
        Slice slice = aims[owner].slice;
        VoxelPos at =
            voxel_subtract(voxel4_local(voxel, slice.turned), builders[owner].plan.origin);
        uint8_t material = SITE_MATERIALS - 1;
        while (material > 0 && strcmp(text_in(row, 4), site_materials[material]) != 0)
            material--;
        REQUIRE(material > 0 && slice_contains(slice, voxel) && box_contains(site_box, at),
                "nobody put %s at %s", text_in(row, 4), voxel4_text(voxel).text);
        sites[owner].cells[at.x][at.y][at.z] = material;
    }
}

static void read_claims(Site *site)
{
    sqlite3_stmt *row = query("SELECT id, x0, owner FROM claims ORDER BY id");
    while (next_row(row)) {
        int id = sqlite3_column_int(row, 0);
        REQUIRE(id == ++site->claim_count && id <= SITE_MAX_CLAIMS &&
                    strcmp(text_in(row, 2), aims[AT_CLAIMS].name) == 0,
                "nobody made claim %d", id);
        site->claims[id - 1] = sqlite3_column_int(row, 1) - builders[AT_CLAIMS].plan.origin.x;
    }
}

static void count_history(int64_t *edits)
{
    sqlite3_stmt *row = query("SELECT player, count(*) FROM all_history GROUP BY player");
    row = row ? row : query("SELECT player, count(*) FROM history GROUP BY player");
    while (next_row(row)) {
        for (int i = 0; i < BUILDER_COUNT; i++)
            if (strcmp(text_in(row, 0), aims[i].name) == 0)
                edits[i] = sqlite3_column_int64(row, 1);
    }
}

static void confirm(Builder *builder, const Step *step)
{
    builder->confirmed = step;
    builder->edits += builder->plan.work != WORK_CLAIMING;
}

static const char *commands_of(const Step *step)
{
    return step && step->line_count ? (const char *)step->commands.items : "nothing\n";
}

// Every site must be as its last confirmed step left it, or as the unanswered one would have.
static void judge_world(void)
{
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    Site *sites = NEW_ARRAY(Site, BUILDER_COUNT);
    int64_t edits[BUILDER_COUNT] = {0};
    read_voxels(sites);
    read_claims(&sites[AT_CLAIMS]);
    count_history(edits);
    for (int i = 0; i < BUILDER_COUNT; i++) {
        Builder *builder = &builders[i];
        const Step *next = builder->unanswered;
        bool made = next && memcmp(&sites[i], &next->site, sizeof(Site)) == 0;
        if (made)
            confirm(builder, next);
        REQUIRE(memcmp(&sites[i], &builder->confirmed->site, sizeof(Site)) == 0,
                "%s: the site is not what was confirmed last:\n%snor all of what came next:\n%s",
                aims[i].label, commands_of(builder->confirmed), commands_of(next));
        REQUIRE(edits[i] == builder->edits, "%s: the history has %lld edits, and %lld were made",
                aims[i].label, (long long)edits[i], (long long)builder->edits);
        builder->landing = made ? LEFT_ALL : next ? LEFT_NOTHING : FELL_BETWEEN;
        builder->unanswered = NULL;
    }
    free(sites);
}

// Killing the server.

static void join(const TestServer *server, Aim aim)
{
    Process *bot = builders[aim].bot = bot_join(server, aims[aim].name, NULL);
    Slice slice = aims[aim].slice;
    bot_do(bot, "tp %d %d 40 %d", slice.turned ? slice.hidden : 0, SKY,
           slice.turned ? 0 : slice.hidden);
    if (slice.turned && !strstr(bot_do(bot, "where"), "\"turned\":true"))
        bot_do(bot, "turn");
}

static void set_to_work(Builder *builder)
{
    const Step *step = builder->confirmed;
    for (int i = 0; i < STEPS_ASKED; i++) {
        builder->asked[i] = step = plan_step(&builder->plan, step);
        fputs((const char *)step->commands.items, builder->bot->in);
    }
    fflush(builder->bot->in);
}

static int await_answers(Process *bot, int count)
{
    for (int i = 0; i < count; i++) {
        const char *answer = process_read_line(bot);
        REQUIRE(answer && json_ok(answer), "a bot answered %s", answer ? answer : "nothing");
    }
    return count;
}

// Follows the bot through some steps, and up to the line of the next that changes the world.
// Returns how many lines it has answered.
static int follow(Builder *builder, int steps)
{
    int answers = 0;
    for (int i = 0; i < steps; i++) {
        answers += await_answers(builder->bot, builder->asked[i]->line_count - 1);
        double start = clock_now();
        answers += await_answers(builder->bot, 1);
        builder->step_seconds = clock_now() - start;
    }
    return answers + await_answers(builder->bot, builder->asked[steps]->line_count - 1);
}

static int kill_and_count_answers(Process *bot)
{
    kill(bot->pid, SIGKILL);
    int count = 0;
    for (const char *line; (line = process_read_line(bot)) && json_ok(line);)
        count++;
    process_finish(bot, 0);
    return count;
}

// A bot sends each line as soon as it has printed the answer to the one before.
static void stop_work(Builder *builder, int answers)
{
    answers += kill_and_count_answers(builder->bot);
    for (int i = 0; i < STEPS_ASKED && answers >= 0; i++) {
        answers -= builder->asked[i]->line_count;
        if (answers >= 0)
            confirm(builder, builder->asked[i]);
        else if (answers == -1)
            builder->unanswered = builder->asked[i];
    }
}

// The hands are always at work, in the same chunks as the others.
static Landing kill_server(Aim aim, Random *random)
{
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on"));
    Builder *target = &builders[aim], *hands = &builders[AT_HANDS];
    join(&server, aim);
    if (target != hands) {
        join(&server, AT_HANDS);
        set_to_work(hands);
    }
    set_to_work(target);
    int answers = follow(target, random_between(random, 0, STEPS_BEFORE_KILL));
    clock_sleep(OVERSHOOT * target->step_seconds * random_unit(random));
    ck_assert_int_eq(process_finish(server.process, SIGKILL), 128 + SIGKILL);
    stop_work(target, answers);
    if (target != hands)
        stop_work(hands, 0);
    judge_world();
    return target->landing;
}

// Killing the other programs. Each prints one line when it is done.

// Both start their threads once they have opened everything and the work itself begins.
static void await_threads(const Process *process)
{
    char tasks[64];
    snprintf(tasks, sizeof tasks, "/proc/%d/task", process->pid);
    struct stat status;
    struct pollfd output = {fileno(process->out), POLLIN, 0};
    while (stat(tasks, &status) == 0 && status.st_nlink <= 3 && poll(&output, 1, 0) == 0)
        clock_sleep(POLL_SECONDS);
}

// Returns how long the work took.
static double let_finish(Process *process)
{
    await_threads(process);
    double start = clock_now();
    ck_assert_msg(process_read_line(process), "it failed: %s", process_log(process));
    double seconds = clock_now() - start;
    ck_assert_int_eq(process_finish(process, 0), 0);
    return seconds;
}

// True if it had reported its success by then.
static bool kill_within(Process *process, double seconds, Random *random)
{
    await_threads(process);
    clock_sleep(OVERSHOOT * seconds * random_unit(random));
    kill(process->pid, SIGKILL);
    bool reported = process_read_line(process) != NULL;
    int code = process_finish(process, 0);
    ck_assert_msg(code == 0 || code == 128 + SIGKILL, "it exited with %d", code);
    return reported;
}

static Process *start_import(const Step *step)
{
    const char *line = (const char *)step->commands.items, *space = strchr(line, ' ');
    char file[64], place[64];
    snprintf(file, sizeof file, IMPORTS "/%.*s", (int)(space - line), line);
    snprintf(place, sizeof place, "--at=%.*s", (int)strcspn(space + 1, "\n"), space + 1);
    return process_start(ARGS(PROGRAM("farfield-save"), "import", SAVE_PATH, file, place), NULL);
}

static Landing kill_save_tool(Random *random)
{
    Builder *builder = &builders[AT_SAVE_TOOL];
    confirm(builder, plan_step(&builder->plan, builder->confirmed));
    double seconds = let_finish(start_import(builder->confirmed));
    const Step *step = plan_step(&builder->plan, builder->confirmed);
    if (kill_within(start_import(step), seconds, random))
        confirm(builder, step);
    else
        builder->unanswered = step;
    judge_world();
    return builder->landing;
}

static TestBlock island(int x, int y, int z)
{
    return y < 60 + (x + z) / 8 ? BLOCK_STONE : BLOCK_AIR;
}

static void write_island(void)
{
    Buffer region = {0}, tags = {0}, packed = {0};
    for (int i = 0; i < ISLAND_CHUNKS * ISLAND_CHUNKS; i++) {
        AnvilPos pos = {i % ISLAND_CHUNKS, i / ISLAND_CHUNKS};
        tags.count = packed.count = 0;
        put_chunk_tags(&tags, LAYOUT_1_18, "full", pos, island);
        pack_chunk(buffer_bytes(&tags), PACK_ZLIB, &packed);
        put_region_chunk(&region, pos, PACK_ZLIB, buffer_bytes(&packed));
    }
    const char *path = "island/region/r.0.0.mca";
    ck_assert(path_make_parents(path, &(Error){0}) &&
              file_write(path, buffer_bytes(&region), 0644, &(Error){0}));
    ARRAY_FREE(&region);
    ARRAY_FREE(&tags);
    ARRAY_FREE(&packed);
}

static Process *start_creating(const char *path)
{
    return process_start(ARGS(PROGRAM("farfield-create"), path, "--minecraft", "island"), NULL);
}

// The world must be missing, with nothing in its place, or have the land of a run that was let be.
static Landing kill_creation(Random *random)
{
    unlink("whole.db");
    double seconds = let_finish(start_creating("whole.db"));
    ck_assert_int_eq(mkdir("new", 0755), 0);
    bool reported = kill_within(start_creating("new/world.db"), seconds, random);
    bool exists = path_exists("new/world.db");
    ck_assert_msg(exists || !reported, "the world that was created is missing");
    if (exists) {
        SAVE_TOOL_EXITS(0, "check", "new/world.db");
        const char *parcels = "SELECT count(*) + sum(length(data)) FROM land";
        const char *digest = "SELECT value FROM world WHERE key = 'land_digest'";
        ck_assert_int_eq(sql_number("new/world.db", parcels), sql_number("whole.db", parcels));
        ck_assert_int_eq(sql_number("new/world.db", digest), sql_number("whole.db", digest));
        unlink("new/world.db");
    }
    ck_assert_msg(rmdir("new") == 0, "farfield-create left a file behind");
    return reported ? FELL_BETWEEN : exists ? LEFT_ALL : LEFT_NOTHING;
}

static int kills_wanted(void)
{
    return from_environment("SOAK_KILLS", AIM_COUNT);
}

// The builders carry on from one kill to the next, so they also undo what an earlier server did.
TEST_LOOP(all_that_was_confirmed_survives_and_nothing_is_left_half_done,
          (kills_wanted() + KILLS_PER_WORLD - 1) / KILLS_PER_WORLD)
{
    Random random = {random_mix((uint64_t)from_environment("SOAK_SEED", 0)) + _i};
    plan_write_models(IMPORTS);
    write_island();
    for (int i = 0; i < BUILDER_COUNT; i++) {
        Builder *builder = &builders[i];
        VoxelPos origin = {-SITE_LENGTH / 2, SKY + i * SITE_HEIGHT, -SITE_DEPTH / 2};
        *builder = (Builder){.plan = {aims[i].work, origin, {random_next(&random)}, {0}},
                             .step_seconds = FIRST_GUESS_SECONDS};
        builder->confirmed = plan_step(&builder->plan, NULL);
    }
    for (int i = 0; i < MIN(kills_wanted() - _i * KILLS_PER_WORLD, KILLS_PER_WORLD); i++) {
        Aim aim = (Aim)(i % AIM_COUNT);
        note_kill(aim, aim == AT_CREATE      ? kill_creation(&random)
                       : aim == AT_SAVE_TOOL ? kill_save_tool(&random)
                                             : kill_server(aim, &random));
    }
    TestServer server = test_server_start(NULL);
    test_server_stop(&server);
    judge_world();
    for (int i = 0; i < BUILDER_COUNT; i++)
        plan_free(&builders[i].plan);
}

// The first line along w starts the backup and the migration, which the kill falls in or after.
TEST_LOOP(a_kill_during_the_migration_or_among_edits_along_w_loses_nothing, 4)
{
    TestServer server = test_server_start(ARGS("--set=fourth_axis=on"));
    Process *bot = bot_start(server.address, "turned", ARGS("--reach", "64"));
    bot_do(bot, "fill 0 %d -9 %d %d -2 gold", SKY, 8 * WALL - 1, SKY);
    bot_do(bot, "tp 0 %d 0", SKY + 9);
    bot_do(bot, "turn");
    for (int i = 0; i < LINES; i++)
        process_write_line(bot, "fill 1 %d %d 64 %d %d brick", SKY, i, SKY, i);
    // A backup's file appears just before the migration.
    while (!path_exists(SAVE_PATH ".backups"))
        clock_sleep(1e-4);
    clock_sleep(0.002 * (1 << 2 * _i));
    process_finish(server.process, SIGKILL);
    int lines = kill_and_count_answers(bot);

    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
    server = test_server_start(NULL);
    test_server_stop(&server);
    ck_assert_int_eq(count_edits(SAVE_PATH, "1"), 8 * 8 * WALL);
    int64_t away = query_edits(SAVE_PATH, "SELECT count(*) FROM all_voxel_edits WHERE w > 0");
    ck_assert_msg(away % 64 == 0 && away >= lines * 64, "%d lines were confirmed", lines);
    ck_assert_int_eq(sql_number(SAVE_PATH, "PRAGMA user_version"), away ? 2 : 1);
}

TEST_LOOP(a_server_killed_while_it_creates_a_world_starts_the_next_time, 4)
{
    Process *first = process_start(ARGS(PROGRAM("farfield-server"), "--port", "0"), NULL);
    clock_sleep(0.004 * (1 << 2 * _i));
    process_finish(first, SIGKILL);
    TestServer server = test_server_start(ARGS("--world", SAVE_PATH));
    test_server_stop(&server);
    SAVE_TOOL_EXITS(0, "check", SAVE_PATH);
}
