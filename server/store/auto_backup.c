#include "server/store/auto_backup.h"

#include "common/clock.h"
#include "common/log.h"

#include <math.h>
#include <time.h>

enum {
    HOUR_SECONDS = 3600,
    RETRY_SECONDS = 900,
};

// The schedule carries on across restarts, from the newest backup or else the world's creation.
static double first_time(const BackupFolder *folder, int64_t created, double interval)
{
    if (interval <= 0)
        return INFINITY;
    int64_t newest = backup_folder_newest(folder);
    double age = (double)time(NULL) - (double)(newest ? newest : created);
    return clock_now() + interval - MAX(age, 0);
}

AutoBackup auto_backup_create(BackupFolder *folder, int64_t created, double interval_hours)
{
    double interval = interval_hours * HOUR_SECONDS;
    return (AutoBackup){folder, interval, first_time(folder, created, interval), SAFEGUARD_NONE};
}

static Request *request_for(const AutoBackup *backup, BackupPurpose purpose)
{
    Request *request = request_backup(backup->folder, NULL);
    request->purpose = purpose;
    return request;
}

Request *auto_backup_take_scheduled(AutoBackup *backup)
{
    if (clock_now() < backup->next_scheduled)
        return NULL;
    backup->next_scheduled = INFINITY;
    return request_for(backup, BACKUP_SCHEDULED);
}

Request *auto_backup_take_safeguard(AutoBackup *backup, const Requests *queue)
{
    bool needed = false;
    ARRAY_EACH (request, queue)
        needed |= (*request)->state == REQUEST_HELD;
    if (!needed || backup->safeguard != SAFEGUARD_NONE)
        return NULL;
    backup->safeguard = SAFEGUARD_UNDER_WAY;
    return request_for(backup, BACKUP_BEFORE_MIGRATION);
}

static void schedule_next(AutoBackup *backup, const StoreResult *result)
{
    backup->next_scheduled =
        clock_now() + (result->ok ? backup->interval : MIN(backup->interval, RETRY_SECONDS));
    if (result->ok)
        log_info("%s", result->report);
    else
        log_error("the scheduled backup failed: %s", result->error.message);
}

static void release_held_edits(AutoBackup *backup, const StoreResult *result, const Requests *queue,
                               Requests *done)
{
    backup->safeguard = result->ok ? SAFEGUARD_MADE : SAFEGUARD_NONE;
    if (result->ok)
        log_info("%s, before the first edit away from w = 0", result->report);
    ARRAY_EACH (item, queue) {
        Request *request = *item;
        if (request->state != REQUEST_HELD)
            continue;
        request->state = REQUEST_READY;
        if (result->ok)
            continue;
        error_set(&request->result.error,
                  "not saved: the world must be backed up before its first edit away from w = 0,"
                  " and that failed: %s",
                  result->error.message);
        request_finish(request, false, done);
    }
}

void auto_backup_note(AutoBackup *backup, const Request *request, const Requests *queue,
                      Requests *done)
{
    if (request->purpose == BACKUP_BEFORE_MIGRATION)
        release_held_edits(backup, &request->result, queue, done);
    else if (request->purpose == BACKUP_SCHEDULED)
        schedule_next(backup, &request->result);
}
