// The one thread that writes. Each round commits all small edits together, and then gives one large
// edit a turn, so that no author waits long for another.
#include "server/store/writer.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/random.h"
#include "server/store/schema.h"

#include <ctype.h>
#include <math.h>
#include <poll.h>
#include <strings.h>
#include <time.h>

#define TURN_SECONDS 0.002  // of a large edit, between looks at the mailbox
#define GROUP_SECONDS 0.025 // of preparing, after which a group is committed as it is

enum {
    SMALL_EDIT_STEPS = 12, // so many may run inside a commit
    RETRY_SECONDS = 1,     // while the file cannot be written
    RETRY_LOCK_WAIT_MS = 100,
    PROBE_BYTES = 256 * KIB, // the room that counts as being able to write again
    PRUNE_SECONDS = 3600,
    BACKUP_RETRY_SECONDS = 900,
    DAY_SECONDS = 86400,
};

// Of the backup that must come before the file's format changes.
typedef enum {
    SAFEGUARD_NONE,
    SAFEGUARD_UNDER_WAY,
    SAFEGUARD_MADE,
} Safeguard;

typedef struct {
    Store *store;
    Database *db;
    Requests queue;   // in the order of their arrival
    Requests done;    // in the order of their results
    Map busy_authors; // those with an unfinished request earlier in the queue
    PlayerRecords players;
    ClaimList claims; // changes to them, in order
    PendingTime time;
    size_t turn; // among the large edits
    bool closing, failing;
    Safeguard safeguard;
    double next_retry, next_prune, next_backup;
} Writer;

static void finish(Writer *writer, Request *request, bool ok)
{
    request->state = REQUEST_DONE;
    request->result.ok = ok;
    ARRAY_PUSH(&writer->done, request);
}

static void admit(Writer *writer, Request *request)
{
    ARRAY_PUSH(&writer->queue, request);
    request->state = request->errand.run ? REQUEST_AWAY : REQUEST_READY;
    if (request->state == REQUEST_AWAY)
        pool_submit(writer->store->errands, &request->errand);
}

static void start_backup(Writer *writer, BackupPurpose purpose)
{
    Request *request = request_backup(&writer->store->backups, NULL);
    request->purpose = purpose;
    admit(writer, request);
}

// True if it may have read the file already.
static bool is_under_way(const Request *request)
{
    return request->state == REQUEST_READY || request->state == REQUEST_HELD;
}

// Replaces the record of the same name, or adds one.
static void player_records_put(PlayerRecords *records, const PlayerRecord *player)
{
    ARRAY_EACH (record, records) {
        if (strcasecmp(record->name, player->name) == 0) {
            *record = *player;
            return;
        }
    }
    ARRAY_PUSH(records, *player);
}

static void read_mailbox(Writer *writer)
{
    Mailbox *mailbox = &writer->store->mailbox;
    wakeup_clear(&writer->store->on_request);
    pthread_mutex_lock(&mailbox->lock);
    ARRAY_EACH (request, &mailbox->submitted)
        admit(writer, *request);
    ARRAY_EACH (player, &mailbox->players)
        player_records_put(&writer->players, player);
    ARRAY_EACH (claim, &mailbox->claims)
        ARRAY_PUSH(&writer->claims, *claim);
    mailbox->submitted.count = mailbox->players.count = mailbox->claims.count = 0;
    if (mailbox->time.due)
        writer->time = mailbox->time;
    mailbox->time.due = false;
    writer->closing = mailbox->closing;
    pthread_mutex_unlock(&mailbox->lock);
}

static void drop_done(Requests *requests)
{
    size_t kept = 0;
    ARRAY_EACH (request, requests) {
        if ((*request)->state != REQUEST_DONE)
            requests->items[kept++] = *request;
    }
    requests->count = kept;
}

static void deliver_results(Writer *writer)
{
    if (writer->done.count == 0)
        return;
    drop_done(&writer->queue);
    ARRAY_EACH (request, &writer->done)
        edit_free(&(*request)->edit);

    Mailbox *mailbox = &writer->store->mailbox;
    pthread_mutex_lock(&mailbox->lock);
    drop_done(&mailbox->unfinished);
    ARRAY_EACH (request, &writer->done) {
        if ((*request)->purpose != BACKUP_ASKED)
            store_result_free(&(*request)->result);
        else
            ARRAY_PUSH(&mailbox->finished, *request);
    }
    pthread_mutex_unlock(&mailbox->lock);
    writer->done.count = 0;
    wakeup_signal(writer->store->on_result);
}

// `failure` is NULL when writing works.
static void set_health(Writer *writer, const Error *failure)
{
    Mailbox *mailbox = &writer->store->mailbox;
    bool changed = writer->failing != (failure != NULL);
    writer->failing = failure != NULL;
    writer->next_retry = clock_now() + RETRY_SECONDS;
    pthread_mutex_lock(&mailbox->lock);
    mailbox->failing = writer->failing;
    if (failure)
        mailbox->failure = *failure;
    pthread_mutex_unlock(&mailbox->lock);
    if (changed)
        wakeup_signal(writer->store->on_result);
}

// Committing.

// Records are what is stored without a result: players, claims and the time of day.
static bool has_records(const Writer *writer)
{
    return writer->players.count + writer->claims.count > 0 || writer->time.due;
}

static void forget_records(Writer *writer)
{
    writer->players.count = writer->claims.count = 0;
    writer->time.due = false;
}

// Marks the request's author as busy. False if they already were, so that it has to wait.
static bool take_turn(Writer *writer, Request *request)
{
    uint64_t key = 0;
    for (const char *letter = request->edit.author; *letter; letter++)
        key = random_mix(key + (uint64_t)tolower((unsigned char)*letter));
    const Request *earlier = map_get(&writer->busy_authors, key);
    if (!request->edits || (earlier && earlier->state != REQUEST_DONE))
        return false;
    map_put(&writer->busy_authors, key, request);
    return request->state == REQUEST_READY;
}

static bool fits_in_commit(const Request *request)
{
    return edit_steps_left(&request->edit) <= SMALL_EDIT_STEPS || edit_is_starved(&request->edit);
}

// Lists the requests that may go on now: the first of each author, small or large as asked.
static Requests list_runnable(Writer *writer, bool small)
{
    Requests runnable = {0};
    ARRAY_EACH (request, &writer->queue) {
        if (take_turn(writer, *request) && fits_in_commit(*request) == small)
            ARRAY_PUSH(&runnable, *request);
    }
    map_free(&writer->busy_authors);
    return runnable;
}

// False if the request has failed, or the whole transaction has.
static bool step(Writer *writer, Request *request)
{
    Database *db = writer->db;
    bool in_transaction = !sqlite3_get_autocommit(db->handle);
    bool ok = request->cancelled
                  ? error_set(&request->result.error, "cancelled: nothing was changed")
                  : edit_step(&request->edit, &writer->store->tools, &request->result.error);
    if (db->failed && in_transaction && sqlite3_get_autocommit(db->handle))
        return false;
    if (db_ok(db, &request->result.error) && ok)
        return true;
    finish(writer, request, false);
    return false;
}

// Writes the request, unless it fails, turns out to be large, or must wait for a backup.
static void write_request(Writer *writer, Request *request)
{
    while (edit_steps_left(&request->edit) > 0) {
        if (!fits_in_commit(request) || !step(writer, request))
            return;
    }
    if (request->cancelled && !step(writer, request))
        return;
    if (!format_has_w(writer->db) && edit_leaves_home(&request->edit)) {
        if (format_is_imported(writer->db)) {
            error_set(&request->result.error, SAVE_NO_FOURTH_AXIS);
            finish(writer, request, false);
            return;
        }
        if (writer->safeguard != SAFEGUARD_MADE) {
            request->state = REQUEST_HELD;
            return;
        }
        format_add_w(writer->db);
    }
    edit_write(&request->edit, writer->db, time(NULL), &request->result);
    finish(writer, request, true);
    ARRAY_EACH (other, &writer->queue) {
        if (is_under_way(*other))
            edit_notice(&(*other)->edit, &request->result);
    }
}

// Fails the group, and the edits behind it, which may have read what is now gone.
static void fail_edits(Writer *writer, const Error *cause)
{
    bool more_than_the_clock = writer->players.count + writer->claims.count > 0;
    ARRAY_EACH (item, &writer->queue) {
        Request *request = *item;
        if (is_under_way(request))
            finish(writer, request, true);
        if (request->state != REQUEST_DONE || !request->edits || !request->result.ok)
            continue;
        more_than_the_clock = true;
        request->result.ok = false;
        error_set(&request->result.error, "not saved: %s", cause->message);
        store_result_drop_updates(&request->result);
        clipboard_release(&request->result.copied);
    }
    if (!writer->closing)
        return;
    forget_records(writer);
    if (more_than_the_clock) {
        writer->store->lost = true;
        writer->store->loss = *cause;
    } else {
        log_warning("the time of day was not saved: %s", cause->message);
    }
}

static void begin(Writer *writer)
{
    // Once a lock has outlasted one long wait, players are better served by quick refusals.
    bool patient = !writer->failing || (writer->closing && !writer->store->lost);
    sqlite3_busy_timeout(writer->db->handle, patient ? SAVE_LOCK_WAIT_MS : RETRY_LOCK_WAIT_MS);
    db_run(writer->db, "BEGIN IMMEDIATE", "");
}

static void count_commit(Writer *writer, bool ok, double seconds)
{
    Mailbox *mailbox = &writer->store->mailbox;
    pthread_mutex_lock(&mailbox->lock);
    StoreStats *stats = &mailbox->stats;
    if (ok) {
        stats->commits++;
        stats->commit_seconds += seconds;
        stats->slowest_commit_seconds = MAX(stats->slowest_commit_seconds, seconds);
    } else {
        stats->failed_commits++;
    }
    pthread_mutex_unlock(&mailbox->lock);
}

static void commit_group(Writer *writer)
{
    Database *db = writer->db;
    int64_t changes_before = sqlite3_total_changes64(db->handle);
    int format_before = db->version;
    begin(writer);
    double started = clock_now();
    ARRAY_EACH (request, &writer->queue) {
        if (db->failed || clock_now() > started + GROUP_SECONDS)
            break;
        if (take_turn(writer, *request))
            write_request(writer, *request);
    }
    map_free(&writer->busy_authors);
    ARRAY_EACH (player, &writer->players)
        schema_write_player(db, player);
    ARRAY_EACH (claim, &writer->claims)
        claim_rows_write(db, claim);
    if (writer->time.due)
        schema_write_time_of_day(db, writer->time.of_day);

    Error error;
    bool ok = db_commit(db, &error);
    count_commit(writer, ok, clock_now() - started);
    if (!ok) {
        db->version = format_before;
        fail_edits(writer, &error);
        set_health(writer, &error);
        return;
    }
    if (db->version != format_before)
        log_info("the world is now in save format %d, which has the fourth axis", db->version);
    forget_records(writer);
    // A commit that wrote nothing says nothing about the disk.
    if (sqlite3_total_changes64(db->handle) != changes_before)
        set_health(writer, NULL);
}

static void commit_small_edits(Writer *writer)
{
    Requests small = list_runnable(writer, true);
    bool records_due = has_records(writer) && (!writer->failing || writer->closing);
    if (small.count > 0 || records_due)
        commit_group(writer);
    ARRAY_FREE(&small);
}

static void back_up_if_needed(Writer *writer)
{
    bool needed = false;
    ARRAY_EACH (request, &writer->queue)
        needed |= (*request)->state == REQUEST_HELD;
    if (needed && writer->safeguard == SAFEGUARD_NONE) {
        writer->safeguard = SAFEGUARD_UNDER_WAY;
        start_backup(writer, BACKUP_BEFORE_MIGRATION);
    }
}

static void advance_large_edit(Writer *writer)
{
    Requests large = list_runnable(writer, false);
    if (large.count > 0) {
        Request *request = large.items[writer->turn++ % large.count];
        const Edit *edit = &request->edit;
        double end = clock_now() + TURN_SECONDS;
        while (edit_steps_left(edit) > 0 && clock_now() < end && step(writer, request))
            continue;
        request->progress = edit_progress(edit);
    }
    ARRAY_FREE(&large);
}

// Housekeeping.

// Writes some pages to the log and abandons them, which proves both the lock and the room.
static void probe(Writer *writer)
{
    Database *db = writer->db;
    // A log that has been folded into the file starts over, and so needs no new room.
    sqlite3_busy_timeout(db->handle, 0);
    save_checkpoint(&writer->store->save);
    begin(writer);
    db_run(db, "REPLACE INTO world VALUES ('probe', zeroblob(?))", "i", PROBE_BYTES);
    Error error;
    if (db_ok(db, &error) && sqlite3_db_cacheflush(db->handle) == SQLITE_OK)
        set_health(writer, NULL);
    db_abandon(db);
    writer->next_retry = clock_now() + RETRY_SECONDS;
}

static void prune_history(Writer *writer)
{
    Database *db = writer->db;
    // Deferred and impatient: with nothing to delete it takes no lock, and it never waits for one.
    sqlite3_busy_timeout(db->handle, 0);
    db_run(db, "BEGIN", "");
    bool more = history_prune(db, time(NULL) - (int64_t)writer->store->history_days * DAY_SECONDS);
    Error error;
    if (!db_commit(db, &error)) {
        log_warning("cannot trim the history for now: %s", error.message);
        more = false;
    }
    writer->next_prune = clock_now() + (more ? 0 : PRUNE_SECONDS);
}

static void release_held_edits(Writer *writer, const StoreResult *backup)
{
    writer->safeguard = backup->ok ? SAFEGUARD_MADE : SAFEGUARD_NONE;
    if (backup->ok)
        log_info("%s, before the first edit away from w = 0", backup->report);
    ARRAY_EACH (item, &writer->queue) {
        Request *request = *item;
        if (request->state != REQUEST_HELD)
            continue;
        request->state = REQUEST_READY;
        if (backup->ok)
            continue;
        error_set(&request->result.error,
                  "not saved: the world must be backed up before its first edit away from w = 0,"
                  " and that failed: %s",
                  backup->error.message);
        finish(writer, request, false);
    }
}

static void finish_backup(Writer *writer, const Request *request)
{
    const StoreResult *result = &request->result;
    Mailbox *mailbox = &writer->store->mailbox;
    pthread_mutex_lock(&mailbox->lock);
    mailbox->stats.backups += result->ok;
    mailbox->stats.failed_backups += !result->ok;
    pthread_mutex_unlock(&mailbox->lock);
    if (request->purpose == BACKUP_BEFORE_MIGRATION)
        release_held_edits(writer, result);
    if (request->purpose != BACKUP_SCHEDULED)
        return;

    double interval = writer->store->backup_seconds;
    writer->next_backup =
        clock_now() + (result->ok ? interval : MIN(interval, BACKUP_RETRY_SECONDS));
    if (result->ok)
        log_info("%s", result->report);
    else
        log_error("the scheduled backup failed: %s", result->error.message);
}

static void collect_errands(Writer *writer)
{
    for (Job *job; (job = pool_collect(writer->store->errands));) {
        Request *request = CONTAINER_OF(job, Request, errand);
        if (!request->edits)
            finish_backup(writer, request);
        if (request->edits && request->result.ok)
            request->state = REQUEST_READY;
        else
            finish(writer, request, request->result.ok);
    }
}

// When the history is next to be trimmed. Never under an edit, which may be reading it.
static double prune_time(const Writer *writer)
{
    return writer->queue.count > 0 || writer->failing ? INFINITY : writer->next_prune;
}

static void do_chores(Writer *writer)
{
    double now = clock_now();
    if (writer->failing && now >= writer->next_retry)
        probe(writer);
    if (now >= prune_time(writer))
        prune_history(writer);
    if (now >= writer->next_backup) {
        writer->next_backup = INFINITY;
        start_backup(writer, BACKUP_SCHEDULED);
    }
}

static void sleep_until_needed(Writer *writer)
{
    bool busy = (has_records(writer) && !writer->failing) || writer->store->save.log_is_long;
    ARRAY_EACH (request, &writer->queue)
        busy |= take_turn(writer, *request);
    map_free(&writer->busy_authors);
    if (busy)
        return;
    double next = MIN(prune_time(writer), writer->next_backup);
    if (writer->failing)
        next = MIN(next, writer->next_retry);
    double seconds = writer->closing ? DAY_SECONDS : CLAMP(next - clock_now(), 0, DAY_SECONDS);
    poll(&(struct pollfd){writer->store->on_request.fd, POLLIN, 0}, 1, (int)ceil(seconds * 1000));
}

// The schedule carries on across restarts, from the newest backup or else the world's creation.
static double first_backup_time(const Store *store)
{
    if (store->backup_seconds <= 0)
        return INFINITY;
    int64_t newest = backup_folder_newest(&store->backups);
    double age = (double)time(NULL) - (double)(newest ? newest : store->save.world.created);
    return clock_now() + store->backup_seconds - MAX(age, 0);
}

void *writer_main(void *argument)
{
    Store *store = argument;
    Writer writer = {
        .store = store,
        .db = &store->save.db,
        .next_prune = store->history_days > 0 ? 0 : INFINITY,
        .next_backup = first_backup_time(store),
    };
    for (;;) {
        // Edits that waited for a large commit go first, so that none waits for both.
        bool checkpoint_due = store->save.log_is_long;
        read_mailbox(&writer);
        collect_errands(&writer);
        commit_small_edits(&writer);
        back_up_if_needed(&writer);
        deliver_results(&writer);
        if (checkpoint_due)
            save_checkpoint(&store->save);
        advance_large_edit(&writer);
        deliver_results(&writer);
        if (writer.closing && writer.queue.count == 0)
            break;
        if (!writer.closing)
            do_chores(&writer);
        sleep_until_needed(&writer);
    }
    db_close(writer.db); // it writes, so it belongs on this thread, which takes no signals
    ARRAY_FREE(&writer.queue);
    ARRAY_FREE(&writer.done);
    ARRAY_FREE(&writer.players);
    ARRAY_FREE(&writer.claims);
    return NULL;
}
