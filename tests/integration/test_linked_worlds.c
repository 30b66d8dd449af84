// Worlds whose name is a symbolic link keep their key, bans and folders, whatever is done to it.
#include "common/paths.h"
#include "common/text.h"
#include "tests/support/admin.h"
#include "tests/support/save_tool.h"
#include "tests/support/test.h"

#include <sys/stat.h>
#include <unistd.h>

#define NO_KEY "has players but had no key"

typedef struct {
    char text[80];
} KeyLine;

static KeyLine key_of(const TestServer *server)
{
    KeyLine key;
    text_copy(key.text, sizeof key.text, strstr(process_log(server->process), "server's key is"));
    key.text[strcspn(key.text, "\n")] = '\0';
    return key;
}

static void link_to(const char *target)
{
    mkdir("disk", 0700);
    unlink("world.db");
    ck_assert_int_eq(symlink(target, "world.db"), 0);
}

// Leaves a world with a player, a ban and the backup copy.db.
static KeyLine play_and_ban(void)
{
    TestServer server = test_server_start(NULL);
    ck_assert_int_eq(process_finish(bot_join(&server, "vandal", NULL), 0), 0);
    ctl_do("ban vandal");
    ctl_do("backup copy.db");
    KeyLine key = key_of(&server);
    test_server_stop(&server);
    return key;
}

static void assert_kept(const char *world, KeyLine key)
{
    TestServer server = test_server_start(ARGS("--world", world));
    ck_assert_str_eq(key_of(&server).text, key.text);
    bot_cannot_join(&server, "vandal", NULL, "banned");
    ck_assert_ptr_null(strstr(process_log(server.process), NO_KEY));
    test_server_stop(&server);
}

TEST(a_backup_that_takes_the_place_of_the_link_has_the_key_and_the_bans)
{
    link_to("disk/real.db");
    KeyLine key = play_and_ban();
    ck_assert(rename("world.db", "replaced") == 0 && rename("copy.db", "world.db") == 0);
    assert_kept("world.db", key);
}

TEST(a_backup_that_the_link_is_turned_to_has_them)
{
    link_to("disk/real.db");
    KeyLine key = play_and_ban();
    link_to("copy.db");
    assert_kept("world.db", key);
}

TEST(a_world_that_is_moved_and_linked_has_its_files_under_both_names)
{
    KeyLine key = play_and_ban();
    ck_assert(mkdir("disk", 0700) == 0 && rename("world.db", "disk/real.db") == 0);
    ck_assert(mkdir("world.db.imports", 0700) == 0 && mkdir("disk/real.db.backups", 0700) == 0);
    link_to("disk/real.db");
    assert_kept("world.db", key);
    assert_kept("disk/real.db", key);
    ck_assert(path_exists("disk/real.db.imports") && path_exists("world.db.backups"));
    ASSERT_CONTAINS(SAVE_TOOL_EXITS(1, "map", "world.db", "world.db.access")->log,
                    "goes with the world");
}

TEST(a_link_that_is_turned_to_a_new_world_and_back_mixes_nothing)
{
    link_to("disk/real.db");
    KeyLine key = play_and_ban();
    link_to("disk/new.db");
    TestServer server = test_server_start(NULL);
    ck_assert_str_ne(key_of(&server).text, key.text);
    ck_assert_int_eq(process_finish(bot_join(&server, "vandal", NULL), 0), 0);
    test_server_stop(&server);
    link_to("disk/real.db");
    assert_kept("world.db", key);
}

TEST(a_second_key_beside_the_link_is_reported_and_left_alone)
{
    link_to("disk/real.db");
    KeyLine key = play_and_ban();
    unlink("world.db.key");
    write_text_file("world.db.key", "another");
    TestServer server = test_server_start(NULL);
    ASSERT_CONTAINS(process_log(server.process), "world.db.key is not used");
    ck_assert_str_eq(key_of(&server).text, key.text);
    test_server_stop(&server);
    struct stat status;
    ck_assert(lstat("world.db.key", &status) == 0 && S_ISREG(status.st_mode));
}

TEST(a_world_with_players_and_no_key_is_reported_at_any_log_level)
{
    play_and_ban();
    TestServer server = test_server_start(ARGS("--world", "copy.db", "--set=log_level=error"));
    ASSERT_CONTAINS(process_log(server.process), NO_KEY);
    test_server_stop(&server);
}
