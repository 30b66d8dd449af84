// `farfield --bench` without the drawing, as bench_run_dry describes it. It takes the game's flags.
#include "client/measure/bench.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    Launch launch;
    int exit_code = EXIT_SUCCESS;
    Error error;
    if (launch_parse(&launch, argc, argv, &exit_code) &&
        !(launch.bench ? bench_run_dry(&launch, &error) : error_set(&error, "give --bench"))) {
        fprintf(stderr, "bench_dry: %s\n", error.message);
        exit_code = EXIT_FAILURE;
    }
    launch_free(&launch);
    return exit_code;
}
