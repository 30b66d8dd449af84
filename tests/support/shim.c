#include "tests/support/shim.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

void shim_preload(const char *name)
{
    char text[PATH_MAX];
    snprintf(text, sizeof text, TEST_BUILD_DIR "/tests/shims/%s.so", name);
    setenv("LD_PRELOAD", text, 1);
    // AddressSanitizer would insist on being the first library.
    const char *options = getenv("ASAN_OPTIONS");
    snprintf(text, sizeof text, "verify_asan_link_order=0:%s", options ? options : "");
    setenv("ASAN_OPTIONS", text, 1);
}
