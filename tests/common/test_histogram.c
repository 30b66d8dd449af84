#include "common/histogram.h"
#include "tests/support/test.h"

TEST(quantiles_are_never_low_and_at_most_five_percent_high)
{
    Histogram histogram = {0};
    ck_assert_double_eq(histogram_quantile(&histogram, 0.99), 0);
    for (int i = 1; i <= 1000; i++)
        histogram_add(&histogram, i * 1e-3);
    for (int percent = 1; percent <= 100; percent++) {
        double ratio = histogram_quantile(&histogram, percent / 100.0) / (percent / 100.0);
        ck_assert(ratio > 0.9999 && ratio < 1.05);
    }
}
