#include "common/paths.h"
#include "proto/keys.h"
#include "tests/support/test.h"

#include <sys/stat.h>

static mode_t permissions(const char *path)
{
    struct stat status;
    ck_assert_int_eq(stat(path, &status), 0);
    return status.st_mode & ACCESSPERMS;
}

TEST(a_key_is_made_once_and_kept_for_its_owner_alone)
{
    KeyPair made, loaded;
    Error error;
    umask(0);
    ck_assert(key_pair_load_or_create("key", &made, &error));
    ck_assert_int_eq(permissions("key"), 0600);
    chmod("key", 0644);
    ck_assert(key_pair_load_or_create("key", &loaded, &error));
    ck_assert_mem_eq(&made, &loaded, sizeof made);
    ck_assert_int_eq(permissions("key"), 0600);
}

// The pair is the first of RFC 7748, section 6.1.
TEST(a_key_file_of_format_1_gives_its_public_key)
{
    static const char line[] =
        "farfield-secret-key-1 77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a\n";
    KeyPair keys;
    Error error;
    char text[PUBLIC_KEY_TEXT_SIZE];
    ck_assert(file_write("key", (Bytes){(const uint8_t *)line, strlen(line)}, 0600, &error));
    ck_assert(key_pair_load_or_create("key", &keys, &error));
    public_key_format(&keys.public_key, text);
    ck_assert_str_eq(text, "8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a");

    PublicKey parsed;
    ck_assert(public_key_parse(text, &parsed) && public_key_equal(&parsed, &keys.public_key));
    ck_assert(!public_key_parse(text + 1, &parsed));
    text[10] = 'g';
    ck_assert(!public_key_parse(text, &parsed));
}

static const char *const damaged[] = {"", "farfield-secret-key-1 77076d\n", "something else\n"};

TEST_LOOP(a_damaged_key_file_is_named_and_left_alone, COUNT_OF(damaged))
{
    Bytes contents = {(const uint8_t *)damaged[_i], strlen(damaged[_i])};
    Error error;
    Buffer after = {0};
    ck_assert(file_write("my.key", contents, 0600, &error));
    ck_assert(!key_pair_load_or_create("my.key", &(KeyPair){0}, &error));
    ASSERT_CONTAINS(error.message, "my.key is damaged");
    ck_assert(file_read("my.key", KIB, &after, &error));
    ck_assert(bytes_equal(buffer_bytes(&after), contents));
    ARRAY_FREE(&after);
}
