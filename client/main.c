// farfield: the game.
#include "client/loop.h"
#include "client/measure/bench.h"
#include "client/measure/pictures.h"
#include "common/text.h"

#include <SDL.h>
#include <stdio.h>

static int fail(const Launch *launch, Error *error)
{
    text_sanitise(error->message);
    fprintf(stderr, "farfield: %s\n", error->message);
    if (launch->error_dialog)
        SDL_ShowSimpleMessageBox(SDL_MESSAGEBOX_ERROR, "Farfield", error->message, NULL);
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    Launch launch;
    int exit_code = EXIT_SUCCESS;
    if (launch_parse(&launch, argc, argv, &exit_code)) {
        Error error;
        bool done = launch.screenshot ? pictures_screenshot(&launch, &error)
                    : launch.photo    ? pictures_photo(&launch, &error)
                    : launch.bench    ? bench_run(&launch, &error)
                                      : loop_run(&launch, &error);
        exit_code = done ? EXIT_SUCCESS : fail(&launch, &error);
    }
    launch_free(&launch);
    return exit_code;
}
