// A second copy of a hot function, which the compiler makes for AVX2 and which is chosen at run
// time. For any thread.
#pragma once

#include "common/util.h"

// Marks a function that only calls the portable one. All that this calls in its file is copied too.
#ifdef __x86_64__
#define WIDE __attribute__((target("avx2,bmi,bmi2,lzcnt"), flatten))
#else
#define WIDE
#endif

// True if a WIDE function may be called. FARFIELD_SIMD=scalar forbids it.
bool wide_is_usable(void);
