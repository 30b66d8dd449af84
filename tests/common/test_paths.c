#include "common/image.h"
#include "common/paths.h"
#include "tests/support/test.h"

#include <sys/stat.h>
#include <unistd.h>

static const Bytes hello = {(const uint8_t *)"hello", 5};

TEST(user_files_follow_xdg_and_ignore_a_relative_folder)
{
    Error error;
    char path[PATH_MAX];
    setenv("HOME", "/home/builder", 1);
    setenv("XDG_CONFIG_HOME", "/settings", 1);
    setenv("XDG_DATA_HOME", "relative", 1);
    ck_assert(path_for_user(USER_CONFIG, "a.ini", path, &error));
    ck_assert_str_eq(path, "/settings/farfield/a.ini");
    ck_assert(path_for_user(USER_DATA, "key", path, &error));
    ck_assert_str_eq(path, "/home/builder/.local/share/farfield/key");
}

TEST(replacing_a_file_keeps_its_link_and_its_permissions)
{
    Error error;
    ck_assert(path_make_parents("a/b/file", &error));
    ck_assert(file_write("a/b/file", (Bytes){0}, 0600, &error));
    ck_assert(symlink("a/b/file", "link") == 0);
    ck_assert(file_write("link", hello, 0666, &error));

    Buffer contents = {0};
    struct stat status;
    ck_assert(file_read("a/b/file", KIB, &contents, &error));
    ck_assert_str_eq((char *)contents.items, "hello");
    ck_assert(stat("a/b/file", &status) == 0 && (status.st_mode & 0777) == 0600);
    ck_assert(!file_read("link", 4, &contents, &error));
    ASSERT_CONTAINS(error.message, "larger than 4 bytes");
    ARRAY_FREE(&contents);
}

TEST(a_failed_write_names_the_file_and_the_cause)
{
    Error error;
    ck_assert(!file_write("missing/file", hello, 0600, &error));
    ASSERT_CONTAINS(error.message, "missing/file: No such file");
    ck_assert(!file_write(".", hello, 0600, &error));
    ASSERT_CONTAINS(error.message, "Is a directory");
}

TEST(a_picture_survives_its_png_file)
{
    Error error;
    Image written = image_create(5, 3);
    for (int i = 0; i < 5 * 3 * IMAGE_CHANNELS; i++)
        written.pixels[i] = (uint8_t)(i * 37);
    Image read;
    ck_assert(image_write_png(&written, "a.png", &error) && image_read_png(&read, "a.png", &error));
    ck_assert(read.width == 5 && read.height == 3);
    ck_assert_mem_eq(read.pixels, written.pixels, 5 * 3 * IMAGE_CHANNELS);
    image_free(&read);
    image_free(&written);

    ck_assert(file_write("b.png", hello, 0600, &error));
    ck_assert(!image_read_png(&read, "b.png", &error));
    ASSERT_CONTAINS(error.message, "b.png");
}
