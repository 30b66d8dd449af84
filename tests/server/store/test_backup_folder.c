// The folder of backups: what goes in it, and what is deleted from it.
#include "common/clock.h"
#include "server/store/backup_folder.h"
#include "tests/support/admin.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <glob.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static size_t count_files(const char *pattern)
{
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

// Runs the world until it has made that many scheduled backups, of which it keeps two.
static void run_schedule(const char *path, uint64_t count)
{
    Error error;
    StoreDesc desc = {.path = path,
                      .has_seed = true,
                      .seed = SAVE_SEED,
                      .backup_hours = 1e-6,
                      .backup_keep = 2,
                      .backup_folder = "kept"};
    Saved *saved = saved_try_open(desc, &error);
    ck_assert_msg(saved, "%s", error.message);
    while (store_stats(saved->store).backups < count)
        clock_sleep(0.002);
    ck_assert_ptr_null(store_next_result(saved->store));
    saved_close(saved);
}

TEST(worlds_of_one_name_and_seed_share_a_folder_and_each_keeps_its_own_backups)
{
    run_schedule(SAVE_PATH, 3);
    ck_assert_uint_eq(count_files("kept/world-*Z.db"), 2);

    // The same world in another place, and then another world in the same place.
    ck_assert(mkdir("moved", 0700) == 0 && rename(SAVE_PATH, "moved/" SAVE_PATH) == 0);
    run_schedule("moved/" SAVE_PATH, 3);
    ck_assert_uint_eq(count_files("kept/world-*Z.db"), 4);
    run_schedule(SAVE_PATH, 3);
    ck_assert_uint_eq(count_files("kept/world-*Z.db"), 6);

    run_schedule("./moved/" SAVE_PATH, 1);
    ck_assert_uint_eq(count_files("kept/*"), 6);
}

TEST(only_the_oldest_scheduled_backups_are_deleted_and_never_the_one_just_made)
{
    static const struct {
        const char *ending;
        bool stays;
    } files[] = {
        {"20200101T000000Z.db", false},
        {"29990101T000000Z.db", false},
        {"29990102T000000Z.db", true},
        {"20200101T000000Z-manual.db", true},
        {"notes.db", true},
    };
    saved_close(saved_open());
    BackupFolder backups;
    backup_folder_init(&backups, SAVE_PATH, 1, ".", 2);
    char paths[COUNT_OF(files)][PATH_MAX], fresh[PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        snprintf(paths[i], PATH_MAX, "%s%s", backups.prefix, files[i].ending);
        write_text_file(paths[i], "");
    }

    Error error;
    ck_assert_msg(backup_folder_add(&backups, true, fresh, &error), "%s", error.message);
    ck_assert_int_eq(access(fresh, F_OK), 0);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        ck_assert_msg((access(paths[i], F_OK) == 0) == files[i].stays, "%s", paths[i]);
    backup_folder_free(&backups);
}

TEST(backups_asked_for_at_once_each_get_a_name)
{
    enum {
        BACKUPS = 6
    };
    Saved *saved = saved_open();
    for (int i = 0; i < BACKUPS; i++)
        store_backup(saved->store, 0, NULL);
    for (int i = 0; i < BACKUPS; i++)
        ck_assert_msg(saved_wait(saved), "%s", saved->outcome);
    saved_close(saved);
    ck_assert_uint_eq(count_files(SAVE_PATH ".backups/*"), BACKUPS);
}
