#include "tests/support/save_tool.h"

const Outcome *save_tool_expect(int code, const char *const *argv)
{
    static Outcome outcome;
    process_run(argv, NULL, &outcome);
    if (outcome.code != code)
        process_fail("%s %s exited with %d, not %d:\n%s%s", argv[0], argv[1], outcome.code, code,
                     outcome.out, outcome.log);
    return &outcome;
}
