// libFuzzer's entry points. Seeds are written to the folder that FUZZ_SEEDS names.
#include "tests/fuzz/fuzz.h"

#include "common/log.h"
#include "common/paths.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    log_set_level(LOG_ERROR);
    fuzz_start();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_one((Bytes){data, size});
    return 0;
}

void fuzz_add_seed(Bytes seed)
{
    static int count;
    const char *folder = getenv("FUZZ_SEEDS");
    if (!folder)
        return;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/seed-%d", folder, count++);
    FUZZ_REQUIRE(file_write(path, seed, 0600, &(Error){0}));
}

void fuzz_add_text_seed(const char *text)
{
    fuzz_add_seed((Bytes){(const uint8_t *)text, strlen(text)});
}

const char *fuzz_as_file(Bytes contents)
{
    static int fd = -1;
    static char path[32];
    if (fd < 0) {
        fd = memfd_create("input", MFD_CLOEXEC);
        snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    }
    FUZZ_REQUIRE(ftruncate(fd, 0) == 0);
    FUZZ_REQUIRE(pwrite(fd, contents.data, contents.size, 0) == (ssize_t)contents.size);
    return path;
}
