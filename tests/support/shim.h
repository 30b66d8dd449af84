// Preloading one of tests/shims/ into the programs that a test starts.
#pragma once

// The name is the source file's, without its ending. It holds for programs started from now on.
void shim_preload(const char *name);
