// The kernel in plain C, a column at a time, for any processor.
#define LANES 1
#include "server/gen/kernel/kernel.h"

const Kernel kernel_scalar = {"scalar", kernel_outlines, kernel_columns, kernel_dress};
