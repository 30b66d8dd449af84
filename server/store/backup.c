#include "server/store/backup.h"

#include "server/store/new_file.h"
#include "server/store/savefile.h"

#include <sys/stat.h>

enum {
    PROGRESS_INSTRUCTIONS = 50000, // of SQLite's, between reports
};

typedef struct {
    Progress progress;
    const char *path;
    double expected_size;
} CopyWatch;

static int report_copy(void *context)
{
    const CopyWatch *watch = context;
    struct stat status;
    if (stat(watch->path, &status) == 0)
        watch->progress.report(watch->progress.context,
                               MIN((double)status.st_size / watch->expected_size, 1));
    return 0;
}

static bool vacuum_into(Database *db, const NewFile *copy, Progress progress, Error *error)
{
    int64_t size = db_number(db, db_query(db,
                                          "SELECT (page_count - freelist_count) * page_size FROM"
                                          " pragma_page_count, pragma_freelist_count,"
                                          " pragma_page_size",
                                          ""));
    CopyWatch watch = {progress, copy->partial, (double)MAX(size, 1)};
    if (progress.report)
        sqlite3_progress_handler(db->handle, PROGRESS_INSTRUCTIONS, report_copy, &watch);
    db_run(db, "VACUUM INTO ?", "t", copy->partial);
    sqlite3_progress_handler(db->handle, 0, NULL, NULL);
    return db_ok(db, error) || error_wrap(error, "cannot back up to %s", copy->path);
}

bool backup_copy(const char *world, const char *copy, Progress progress, Error *error)
{
    SaveFile save;
    NewFile file;
    bool ok = save_open_reader(&save, world, error) && new_file_begin(&file, copy, error) &&
              new_file_end(&file, vacuum_into(&save.db, &file, progress, error), error);
    save_close(&save);
    return ok;
}
