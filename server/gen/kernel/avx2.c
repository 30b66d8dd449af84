// The kernel for AVX2, 8 columns at a time. Only this file is compiled for that instruction set.
#include "server/gen/land.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC target("avx2")
#endif

#define LANES 8
#include "server/gen/kernel/kernel.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

const Kernel kernel_avx2 = {"avx2", kernel_outlines, kernel_columns, kernel_dress};
#endif
