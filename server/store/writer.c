// The one thread that writes. Each round commits all small edits together, and then gives one large
// edit a turn, so that no author waits long for another.
#include "server/store/writer.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/right_of_way.h"
#include "server/store/player_rows.h"
#include "server/store/world_rows.h"

#include <math.h>
#include <poll.h>
#include <strings.h>
#include <time.h>

#define TURN_SECONDS 0.002  // of a large edit, between looks at the mailbox
#define GROUP_SECONDS 0.025 // of preparing, after which a group is committed as it is
#define CROWD_SECONDS 0.02  // from one commit to the next, while there is a crowd

enum {
    SMALL_EDIT_STEPS = 12, // so many may run inside a commit
    CROWD_EDITS = 3,       // in one group
    LONGEST_SLEEP_SECONDS = 86400,
};

typedef struct {
    Store *store;
    Database *db;
    Requests queue;   // in the order of their arrival
    Requests done;    // in the order of their results
    Requests painted; // edits with prepared chunks, which another's commit may spoil
    Map busy_authors; // those with an unfinished request earlier in the queue
    PlayerRecords players;
    ClaimList claims; // changes to them, in order
    PendingTime time;
    size_t turn;       // among the large edits
    double next_group; // an idle writer does not look for more edits before this
    bool closing, failing;
} Writer;

static void admit(Writer *writer, Request *request)
{
    ARRAY_PUSH(&writer->queue, request);
    request->state = request->errand.run ? REQUEST_AWAY : REQUEST_READY;
    if (request->state == REQUEST_AWAY)
        pool_submit(writer->store->errands, &request->errand);
}

// True of an edit that may have read the file already.
static bool is_under_way(const Request *request)
{
    return request->kind == REQUEST_EDIT &&
           (request->state == REQUEST_READY || request->state == REQUEST_HELD);
}

// Records pile up only while commits fail, so only then is it worth looking for an older one.
static void keep_player(Writer *writer, const PlayerRecord *player)
{
    for (size_t i = writer->failing ? writer->players.count : 0; i-- > 0;) {
        if (strcasecmp(writer->players.items[i].name, player->name) == 0) {
            writer->players.items[i] = *player;
            return;
        }
    }
    ARRAY_PUSH(&writer->players, *player);
}

static void read_mailbox(Writer *writer)
{
    Mailbox *mailbox = &writer->store->mailbox;
    wakeup_clear(&writer->store->on_request);
    pthread_mutex_lock(&mailbox->lock);
    ARRAY_EACH (request, &mailbox->submitted)
        admit(writer, *request);
    ARRAY_EACH (player, &mailbox->players)
        keep_player(writer, player);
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
    drop_done(&writer->painted);
    ARRAY_EACH (request, &writer->done)
        edit_free(&(*request)->edit);

    Mailbox *mailbox = &writer->store->mailbox;
    pthread_mutex_lock(&mailbox->lock);
    drop_done(&mailbox->unfinished);
    drop_done(&mailbox->large);
    ARRAY_EACH (request, &writer->done) {
        if ((*request)->purpose != BACKUP_ASKED)
            request_free(*request);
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
    housekeeping_note_write(&writer->store->chores, writer->failing);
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
    const Request *earlier = map_get(&writer->busy_authors, request->author_key);
    if (request->kind != REQUEST_EDIT || (earlier && earlier->state != REQUEST_DONE))
        return false;
    map_put(&writer->busy_authors, request->author_key, request);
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
    bool was_painted = request->edit.preparations > 0;
    bool ok = request->cancelled
                  ? error_set(&request->result.error, "cancelled: nothing was changed")
                  : edit_step(&request->edit, &writer->store->tools, &request->result.error);
    if (!was_painted && request->edit.preparations > 0)
        ARRAY_PUSH(&writer->painted, request);
    if (db->failed && in_transaction && sqlite3_get_autocommit(db->handle))
        return false;
    if (db_ok(db, &request->result.error) && ok)
        return true;
    request_finish(request, false, &writer->done);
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
            request_finish(request, false, &writer->done);
            return;
        }
        if (writer->store->auto_backup.safeguard != SAFEGUARD_MADE) {
            request->state = REQUEST_HELD;
            return;
        }
        format_add_w(writer->db);
    }
    edit_write(&request->edit, writer->db, time(NULL), &request->result);
    request_finish(request, true, &writer->done);
    drop_done(&writer->painted);
    ARRAY_EACH (other, &writer->painted)
        edit_notice(&(*other)->edit, &request->result);
}

// Fails the group, and the edits behind it, which may have read what is now gone.
static void fail_edits(Writer *writer, const Error *cause)
{
    bool more_than_the_clock = writer->players.count + writer->claims.count > 0;
    ARRAY_EACH (item, &writer->queue) {
        Request *request = *item;
        if (is_under_way(request))
            request_finish(request, true, &writer->done);
        if (request->state != REQUEST_DONE || request->kind != REQUEST_EDIT || !request->result.ok)
            continue;
        more_than_the_clock = true;
        request->result.ok = false;
        error_set(&request->result.error, "not saved: %s", cause->message);
        request_drop_changes(request);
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
    // Once a lock has outlasted one long wait, players are better served by quick refusals.
    bool patient = !writer->failing || (writer->closing && !writer->store->lost);
    db_begin_writing(db, patient ? SAVE_LOCK_WAIT_MS : SAVE_BRIEF_LOCK_WAIT_MS);
    double started = clock_now();
    ARRAY_EACH (request, &writer->queue) {
        if (db->failed || clock_now() > started + GROUP_SECONDS)
            break;
        if (take_turn(writer, *request))
            write_request(writer, *request);
    }
    map_free(&writer->busy_authors);
    ARRAY_EACH (player, &writer->players)
        player_rows_write(db, player);
    ARRAY_EACH (claim, &writer->claims)
        claim_rows_write(db, claim);
    if (writer->time.due)
        world_rows_write_time_of_day(db, writer->time.of_day);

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
    if (small.count >= CROWD_EDITS)
        writer->next_group = clock_now() + CROWD_SECONDS;
    if (small.count > 0 || records_due)
        commit_group(writer);
    ARRAY_FREE(&small);
}

// Every commit takes all the records that there are, so any that are left have failed.
static void answer_receipts(Writer *writer)
{
    bool stored = !has_records(writer) && !writer->store->lost;
    ARRAY_EACH (request, &writer->queue) {
        if ((*request)->kind != REQUEST_RECEIPT)
            continue;
        if (!stored)
            error_set(&(*request)->result.error, "that holds for now, but is not saved yet: %s",
                      writer->store->mailbox.failure.message);
        request_finish(*request, stored, &writer->done);
    }
}

static void show_progress(Mailbox *mailbox, Request *request)
{
    pthread_mutex_lock(&mailbox->lock);
    if (request->progress < 0)
        ARRAY_PUSH(&mailbox->large, request);
    request->progress = edit_progress(&request->edit);
    pthread_mutex_unlock(&mailbox->lock);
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
        show_progress(&writer->store->mailbox, request);
    }
    ARRAY_FREE(&large);
}

// The loop.

static void finish_backup(Writer *writer, const Request *request)
{
    Mailbox *mailbox = &writer->store->mailbox;
    pthread_mutex_lock(&mailbox->lock);
    mailbox->stats.backups += request->result.ok;
    mailbox->stats.failed_backups += !request->result.ok;
    pthread_mutex_unlock(&mailbox->lock);
    auto_backup_note(&writer->store->auto_backup, request, &writer->queue, &writer->done);
}

static void collect_errands(Writer *writer)
{
    for (Job *job; (job = pool_collect(writer->store->errands));) {
        Request *request = CONTAINER_OF(job, Request, errand);
        if (request->kind == REQUEST_BACKUP)
            finish_backup(writer, request);
        if (request->kind == REQUEST_EDIT && request->result.ok)
            request->state = REQUEST_READY;
        else
            request_finish(request, request->result.ok, &writer->done);
    }
}

static bool may_prune(const Writer *writer)
{
    return writer->queue.count == 0 && !writer->failing;
}

static void do_chores(Writer *writer)
{
    Housekeeping *chores = &writer->store->chores;
    if (housekeeping_probe(chores))
        set_health(writer, NULL);
    if (may_prune(writer))
        housekeeping_prune(chores);
    Request *backup = auto_backup_take_scheduled(&writer->store->auto_backup);
    if (backup)
        admit(writer, backup);
}

static void sleep_until_needed(Writer *writer)
{
    bool busy = (has_records(writer) && !writer->failing) || writer->store->save.log_is_long;
    ARRAY_EACH (request, &writer->queue)
        busy |= take_turn(writer, *request);
    map_free(&writer->busy_authors);
    if (busy)
        return;
    // A commit costs several times as much as a small edit, so a crowd's edits are left to gather.
    double gathering = writer->next_group - clock_now();
    if (gathering > 0) {
        clock_sleep(gathering);
        return;
    }
    double chore = housekeeping_next_time(&writer->store->chores, may_prune(writer));
    double backup = writer->store->auto_backup.next_scheduled;
    double next = writer->closing ? INFINITY : MIN(chore, backup);
    double seconds = CLAMP(next - clock_now(), 0, LONGEST_SLEEP_SECONDS);
    poll(&(struct pollfd){writer->store->on_request.fd, POLLIN, 0}, 1, (int)ceil(seconds * 1000));
}

void *writer_main(void *argument)
{
    Store *store = argument;
    Writer writer = {.store = store, .db = &store->save.db};
    for (;;) {
        right_of_way_yield();
        // Edits that waited for a large commit go first, so that none waits for both.
        bool checkpoint_due = store->save.log_is_long;
        read_mailbox(&writer);
        collect_errands(&writer);
        commit_small_edits(&writer);
        answer_receipts(&writer);
        Request *safeguard = auto_backup_take_safeguard(&store->auto_backup, &writer.queue);
        if (safeguard)
            admit(&writer, safeguard);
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
    ARRAY_FREE(&writer.painted);
    ARRAY_FREE(&writer.players);
    ARRAY_FREE(&writer.claims);
    return NULL;
}
