#include "common/paths.h"
#include "server/store/backup_folder.h"
#include "server/store/side_files.h"
#include "tests/support/admin.h"
#include "tests/support/save_tool.h"
#include "tests/support/saves.h"
#include "tests/support/test.h"

#include <glob.h>
#include <signal.h>

static size_t count_files(const char *pattern)
{
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

TEST(a_world_that_was_killed_keeps_its_log_key_bans_and_backups)
{
    TestServer server = test_server_start(NULL);
    process_finish(bot_join(&server, "vandal", NULL), 0);
    ctl_do("ban vandal");
    ctl_do("backup");
    ctl_do("fill 0 2020 0 1 2021 1 gold");
    process_finish(server.process, SIGKILL);
    ck_assert(path_exists("world.db-wal"));
    Buffer key = {0}, key_after = {0};
    ck_assert(file_read("world.db.key", KIB, &key, &(Error){0}));

    SAVE_TOOL_EXITS(0, "rename", "world.db", "new land.db");
    ck_assert_uint_eq(count_files("world*"), 0);
    ck_assert(json_number(SAVE_TOOL("info", "new land.db", "--json"), "edited_voxels") == 8);
    server = test_server_start(ARGS("--world=new land.db"));
    bot_cannot_join(&server, "vandal", NULL, "banned");
    ck_assert(file_read("new land.db.key", KIB, &key_after, &(Error){0}));
    ck_assert_str_eq((char *)key.items, (char *)key_after.items);

    test_server_stop(&server);

    BackupFolder backups;
    int64_t id = sql_number("new land.db", "SELECT value FROM world WHERE key = 'id'");
    backup_folder_init(&backups, "new land.db", id, NULL, 0);
    char pattern[PATH_MAX];
    snprintf(pattern, sizeof pattern, "new land.db.backups/%s*-manual.db", backups.prefix);
    ck_assert_uint_eq(count_files(pattern), 1);
    backup_folder_free(&backups);
    ARRAY_FREE(&key);
    ARRAY_FREE(&key_after);
}

TEST(nothing_under_the_new_name_is_replaced_or_adopted)
{
    saved_close(saved_open());
    write_text_file("world.db.key", "ours");
    for (const SideFile *side = side_files; side->suffix; side++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "new.db%s", side->suffix);
        write_text_file(path, "theirs");
        ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rename", "world.db", "new.db")->log, "already exists");
        ck_assert(count_files("new*") == 1 && path_exists("world.db.key") && remove(path) == 0);
    }
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rename", "world.db", "world.db")->log, "already exists");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rename", "world.db", "../new.db")->log, "without a folder");
    SAVE_TOOL_EXITS(1, "rename", "world.db.key", "new.db");
}

TEST(a_world_that_is_served_or_read_is_refused)
{
    TestServer server = test_server_start(NULL);
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rename", "world.db", "new.db")->log, "in use");
    test_server_stop(&server);
    sqlite3 *reader = sql_connect("world.db", "SELECT * FROM world");
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "rename", "world.db", "new.db")->log, "is reading it");
    sqlite3_close(reader);
    ck_assert_uint_eq(count_files("new*"), 0);
    SAVE_TOOL_EXITS(0, "rename", "world.db", "new.db");
}
