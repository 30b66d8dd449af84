#include "server/savetool/commands.h"

#include "common/clock.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define METER_DELAY_SECONDS 1.0
#define METER_TERMINAL_SECONDS 0.2 // between redraws
#define METER_LOG_SECONDS 5.0      // between lines

bool tool_open_snapshot(SaveFile *save, const char *path, Error *error)
{
    if (!save_open_reader(save, path, error))
        return false;
    db_script(&save->db, "BEGIN; SELECT 1 FROM world");
    return db_ok(&save->db, error);
}

bool tool_check_output(const char *output, Error *error)
{
    struct stat status;
    FILE *file =
        stat(output, &status) == 0 && S_ISREG(status.st_mode) ? fopen(output, "rbe") : NULL;
    if (!file)
        return true;
    char start[sizeof SQLITE_FILE_MAGIC];
    bool read = fread(start, sizeof start, 1, file) == 1;
    fclose(file);
    if (read && memcmp(start, "farfield-secret-", sizeof start) == 0)
        return error_set(error, "%s is a secret key, and will not be overwritten", output);
    bool database = read && memcmp(start, SQLITE_FILE_MAGIC, sizeof start) == 0;
    return !database || error_set(error, "%s is a database, and will not be overwritten", output);
}

int tool_exit_code(const Cli *cli, bool ok, const Error *error)
{
    return ok ? EXIT_SUCCESS : cli_failure(cli, error);
}

bool tool_read_filter(const FilterFlags *flags, HistoryFilter *filter, Error *error)
{
    const char *conditions[][2] = {{"player", flags->player},
                                   {"box", flags->box},
                                   {"since", flags->since},
                                   {"edit", flags->edit}};
    *filter = filter_everything();
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        const char *key = conditions[i][0];
        const char *value = conditions[i][1];
        if (value && !filter_set(filter, key, value, time(NULL), error))
            return error_wrap(error, "--%s", key);
    }
    return true;
}

Meter meter_start(const char *label)
{
    return (Meter){.label = label, .next = clock_now() + METER_DELAY_SECONDS};
}

void meter_update(Meter *meter, double fraction)
{
    if (clock_now() < meter->next)
        return;
    bool terminal = isatty(STDERR_FILENO);
    fprintf(stderr, "%s: %3d%%%c", meter->label, (int)(100 * fraction), terminal ? '\r' : '\n');
    meter->next = clock_now() + (terminal ? METER_TERMINAL_SECONDS : METER_LOG_SECONDS);
    meter->shown = true;
}

void meter_end(Meter *meter)
{
    if (meter->shown && isatty(STDERR_FILENO))
        fprintf(stderr, "%*s\r", (int)(strlen(meter->label) + sizeof ": 100%"), "");
    meter->shown = false;
}

static void report_to_meter(void *meter, double fraction)
{
    meter_update(meter, fraction);
}

Progress meter_progress(Meter *meter)
{
    return (Progress){report_to_meter, meter};
}
