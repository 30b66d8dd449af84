#include "tests/support/fixture.h"

#include "common/paths.h"
#include "tests/support/process.h"

#include <stdio.h>

void fixture_read_all(const char *stem, Buffer *text)
{
    for (int release = 1;; release++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, TEST_SOURCE_DIR "/tests/fixtures/%s-%d.txt", stem, release);
        if (release > 1 && !path_exists(path))
            return;
        Buffer file = {0};
        Error error;
        if (!file_read(path, MIB, &file, &error))
            process_fail("%s", error.message);
        buffer_printf(text, "%s", (const char *)file.items);
        ARRAY_FREE(&file);
    }
}
