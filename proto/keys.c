#include "proto/keys.h"

#include "common/log.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A key file is one line: this label, and the secret in hexadecimal.
static const char label[] = "farfield-secret-key-1 ";

enum {
    LABEL_LENGTH = sizeof label - 1,
    HEX_LENGTH = 2 * LINK_KEY_SIZE,
    LINE_LENGTH = LABEL_LENGTH + HEX_LENGTH + 1,
};

static void start_sodium(void)
{
    if (sodium_init() < 0) {
        log_error("libsodium cannot start");
        abort();
    }
}

void key_pair_generate(KeyPair *keys)
{
    start_sodium();
    randombytes_buf(keys->secret, sizeof keys->secret);
    crypto_scalarmult_base(keys->public_key.bytes, keys->secret);
}

static bool parse_hex(const char *text, uint8_t bytes[LINK_KEY_SIZE])
{
    size_t size;
    return strlen(text) == HEX_LENGTH &&
           sodium_hex2bin(bytes, LINK_KEY_SIZE, text, HEX_LENGTH, NULL, &size, NULL) == 0 &&
           size == LINK_KEY_SIZE;
}

static bool read_key(int fd, const char *path, KeyPair *keys, Error *error)
{
    char line[2 * LINE_LENGTH] = "";
    if (read(fd, line, sizeof line - 1) < 0)
        return error_set(error, "cannot read the key file %s: %s", path, strerror(errno));
    line[strcspn(line, "\r\n")] = '\0';
    bool sound =
        strncmp(line, label, LABEL_LENGTH) == 0 && parse_hex(line + LABEL_LENGTH, keys->secret);
    sodium_memzero(line, sizeof line);
    if (!sound)
        return error_set(error,
                         "%s is damaged or is not a Farfield key: restore it from a backup, or "
                         "move it away to start with a new identity",
                         path);
    crypto_scalarmult_base(keys->public_key.bytes, keys->secret);

    struct stat status;
    if (fstat(fd, &status) == 0 && status.st_mode & (S_IRWXG | S_IRWXO)) {
        bool repaired = fchmod(fd, status.st_mode & S_IRWXU) == 0;
        log_warning("other users %s read the secret key %s", repaired ? "could" : "can", path);
    }
    return true;
}

// Some file systems have no exclusive rename, and others no hard links.
static bool publish(const char *draft, const char *path)
{
    return renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_NOREPLACE) == 0 ||
           link(draft, path) == 0 || errno == EEXIST; // another process won, and its key will do
}

static bool create_key(const char *path, Error *error)
{
    char draft[PATH_MAX + sizeof ".XXXXXX"];
    snprintf(draft, sizeof draft, "%s.XXXXXX", path);
    int fd = mkostemp(draft, O_CLOEXEC);
    if (fd < 0)
        return error_set(error, "cannot create the key file %s: %s", path, strerror(errno));

    KeyPair keys;
    key_pair_generate(&keys);
    char line[LINE_LENGTH];
    memcpy(line, label, LABEL_LENGTH);
    sodium_bin2hex(line + LABEL_LENGTH, HEX_LENGTH + 1, keys.secret, sizeof keys.secret);
    line[LINE_LENGTH - 1] = '\n';
    errno = ENOSPC; // a short write sets none
    bool done =
        write(fd, line, LINE_LENGTH) == LINE_LENGTH && fsync(fd) == 0 && publish(draft, path);
    if (!done)
        error_set(error, "cannot write the key file %s: %s", path, strerror(errno));
    sodium_memzero(&keys, sizeof keys);
    sodium_memzero(line, sizeof line);
    close(fd);
    unlink(draft);
    return done;
}

bool key_pair_load_or_create(const char *path, KeyPair *keys, Error *error)
{
    start_sodium();
    if (access(path, F_OK) != 0 && errno == ENOENT && !create_key(path, error))
        return false;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return error_set(error, "cannot open the key file %s: %s", path, strerror(errno));
    bool done = read_key(fd, path, keys, error);
    close(fd);
    return done;
}

bool public_key_equal(const PublicKey *a, const PublicKey *b)
{
    return memcmp(a->bytes, b->bytes, LINK_KEY_SIZE) == 0;
}

void public_key_format(const PublicKey *key, char text[PUBLIC_KEY_TEXT_SIZE])
{
    sodium_bin2hex(text, PUBLIC_KEY_TEXT_SIZE, key->bytes, LINK_KEY_SIZE);
}

bool public_key_parse(const char *text, PublicKey *key)
{
    return parse_hex(text, key->bytes);
}
