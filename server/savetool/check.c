// farfield-save check
#include "common/text.h"
#include "server/savetool/commands.h"
#include "server/savetool/row_checker.h"
#include "server/store/claim_rows.h"

#include <inttypes.h>
#include <stdio.h>

#define STRUCTURE_SHARE 0.4 // of the work, roughly: SQLite cannot say how far it has come

enum {
    PROGRESS_INSTRUCTIONS = 100000,
};

typedef struct {
    SaveFile save;
    ProgressBar bar;
    int64_t faults;
    int64_t rows[TABLES_WITH_ROWS];
} Inspection;

static void report_fault(Inspection *inspection, Error *fault)
{
    progress_bar_end(&inspection->bar);
    text_sanitise(fault->message);
    puts(fault->message);
    inspection->faults++;
}

static int show_life(void *bar)
{
    progress_bar_update(bar, 0);
    return 0;
}

static void check_structure(Inspection *inspection)
{
    Database *db = &inspection->save.db;
    Error fault;
    sqlite3_progress_handler(db->handle, PROGRESS_INSTRUCTIONS, show_life, &inspection->bar);
    if (!save_verify(&inspection->save, "PRAGMA integrity_check(1)", &fault))
        report_fault(inspection, &fault);
    sqlite3_progress_handler(db->handle, 0, NULL, NULL);

    int64_t orphan = db_number(
        db,
        db_query(db, "SELECT edit FROM all_changes WHERE edit NOT IN (SELECT id FROM all_history)",
                 ""));
    if (orphan)
        error_set(&fault, "edit %" PRId64 " is missing from the history", orphan);
    if (!db_ok(db, &fault) || orphan)
        report_fault(inspection, &fault);
}

static void check_claims(Inspection *inspection)
{
    ClaimList claims = {0};
    Error fault;
    bool sound = claim_rows_read(&inspection->save.db, &claims, &fault);
    if (!db_ok(&inspection->save.db, &fault) || !sound)
        report_fault(inspection, &fault);
    ARRAY_FREE(&claims);
}

static void check_table(Inspection *inspection, RowChecker *checker, int index)
{
    Database *db = &inspection->save.db;
    const Table *table = &world_tables[index];
    Error fault;
    int64_t total = db_number(db, db_query(db, table->count, ""));
    (void)db_ok(db, &fault); // reading the rows will meet the same fault
    Query *row = db_query(db, table->select, "l", INT64_MIN);
    while (db_row(db, row)) {
        if (!table->sound(checker, row, &fault))
            report_fault(inspection, &fault);
        double part = (double)++inspection->rows[index] / (double)MAX(total, 1);
        progress_bar_update(&inspection->bar, STRUCTURE_SHARE + (1 - STRUCTURE_SHARE) *
                                                                    (index + MIN(part, 1)) /
                                                                    TABLES_WITH_ROWS);
    }
    if (!db_ok(db, &fault)) {
        error_wrap(&fault, "table %s", table->name);
        report_fault(inspection, &fault);
    }
}

static bool inspect(Inspection *inspection, const char *path, Error *error)
{
    check_structure(inspection);
    check_claims(inspection);
    RowChecker *checker = row_checker_create();
    for (int index = first_table(&inspection->save.db); index < TABLES_WITH_ROWS; index++)
        check_table(inspection, checker, index);
    row_checker_destroy(checker);
    int64_t missing = inspection->save.world.import.parcel_count - inspection->rows[TABLE_LAND];
    if (missing > 0) {
        Error fault;
        error_set(&fault, "%" PRId64 " of the land's parcels are missing", missing);
        report_fault(inspection, &fault);
    }
    progress_bar_end(&inspection->bar);

    fflush(stdout);
    if (!db_unchanged(&inspection->save.db, error))
        return false;
    if (inspection->faults > 0)
        return error_set(error, "%s is damaged: " SAVE_DAMAGE_ADVICE, path);
    printf("ok: %" PRId64 " edited chunks, %" PRId64 " players, %" PRId64 " edits in the history\n",
           inspection->rows[TABLE_CHUNKS], inspection->rows[TABLE_PLAYERS],
           inspection->rows[TABLE_HISTORY]);
    return true;
}

int save_tool_check(int argc, char **argv)
{
    CliSpec spec = {
        .program = "farfield-save check",
        .usage = "WORLD",
        .about = "Reads every page and every row of a world, lists what is damaged, and changes\n"
                 "nothing. It exits with 1 if there is any damage.",
        .min_words = 1,
        .max_words = 1,
    };
    Cli cli;
    if (!cli_parse(&cli, &spec, argc, argv))
        return cli.exit_code;
    Inspection inspection = {.bar = progress_bar_start("checking")};
    Error error;
    bool ok = tool_open_snapshot(&inspection.save, cli.words[0], &error) &&
              inspect(&inspection, cli.words[0], &error);
    save_close(&inspection.save);
    return tool_exit_code(&cli, ok, &error);
}
