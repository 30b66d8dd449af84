// `farfield-server ctl`: sends one command to a running server, and prints the answer.
#pragma once

// argv[0] is "ctl". Returns the exit code.
int ctl_main(int argc, char **argv);
