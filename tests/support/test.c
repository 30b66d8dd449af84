// The main function of every test program.
#include "tests/support/test.h"

#include "common/memory.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum {
    TIMEOUT_SECONDS = 180, // only there to end a hang: no test asserts on time
    OPEN_FOLDERS = 16,
};

typedef struct {
    const TTest *test;
    int count;
} Registration;

static ARRAY(Registration) registrations;
static char scratch_root[] = "/tmp/farfield-test-XXXXXX";

void test_register(const TTest *test, int count)
{
    ARRAY_PUSH(&registrations, (Registration){test, count});
}

static void enter_scratch_folder(void)
{
    static const char *const inherited[] = {"XDG_CONFIG_HOME", "XDG_DATA_HOME",   "XDG_STATE_HOME",
                                            "XDG_CACHE_HOME",  "WAYLAND_DISPLAY", "DISPLAY"};
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/XXXXXX", scratch_root);
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    setenv("HOME", folder, 1);
    // In each new HOME, compiling the shaders again would be most of a picture test's time.
    setenv("MESA_SHADER_CACHE_DIR", TEST_BUILD_DIR "/shader-cache", 0);
    for (size_t i = 0; i < COUNT_OF(inherited); i++)
        unsetenv(inherited[i]);
    signal(SIGPIPE, SIG_IGN);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int main(void)
{
    if (!mkdtemp(scratch_root)) {
        perror(scratch_root);
        return EXIT_FAILURE;
    }
    Suite *suite = suite_create(program_invocation_short_name);
    ARRAY_EACH (entry, &registrations) {
        TCase *test_case = tcase_create(entry->test->name);
        tcase_set_timeout(test_case, TIMEOUT_SECONDS);
        tcase_add_checked_fixture(test_case, enter_scratch_folder, NULL);
        tcase_add_loop_test(test_case, entry->test, 0, entry->count);
        suite_add_tcase(suite, test_case);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);

    if (passed)
        nftw(scratch_root, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    else
        printf("The tests' files are kept in %s\n", scratch_root);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
