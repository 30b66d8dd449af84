// The kernel for AVX-512, 16 columns at a time. Only this file is compiled for that instruction
// set.
#include "server/gen/land.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq")
#endif

#define LANES 16
#include "server/gen/kernel/kernel.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const Kernel kernel_avx512 = {"avx512", kernel_outlines, kernel_columns, kernel_dress};
#endif
