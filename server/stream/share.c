#include "server/stream/share.h"

// A plan costs about a tenth of a microsecond a need. It stands for long enough that all streams
// together spend a twentieth of the tick thread on planning.
#define PLAN_SECONDS_PER_NEED 2e-6

// For each stream beyond FEW_STREAMS.
#define STRIDE_PER_STREAM 0.05 // metres
#define REVIEW_SECONDS_PER_STREAM 0.002

#define LONGEST_STRIDE 40.0 // well within the narrowest ring

enum {
    FEW_STREAMS = 64,
    // Chunks on order are shared among the streams, so the workers' queue stays short and a
    // newcomer's turn comes soon.
    ALL_ORDERS = 2048,
    FEWEST_ORDERS = 24,
    MOST_ORDERS = 512,
    // So are the plans. With few streams, each plans its whole view at once.
    ALL_NEEDS = 1 << 19,
    FEWEST_NEEDS = 256,

    // In a crowd, the land that a client lacks matters more than others' edits to what it has.
    FILLING_REVIEW_FACTOR = 8,
    FILLING_RATE_DIVISOR = 3,
    SEARCH_FACTOR = 4, // further streams that each beyond the few counts as, for searches
};

StreamShare stream_share(StreamBudget budget, bool filling)
{
    size_t streams = MAX(budget.streams, 1);
    size_t crowd = MAX(streams, FEW_STREAMS) - FEW_STREAMS;
    size_t orders = CLAMP(ALL_ORDERS / streams, FEWEST_ORDERS, MOST_ORDERS);
    double review_seconds = (double)crowd * REVIEW_SECONDS_PER_STREAM;
    return (StreamShare){
        .crowded = crowd > 0,
        .orders = orders,
        .needs = MAX(ALL_NEEDS / streams, FEWEST_NEEDS),
        .plan_seconds_per_need = (double)streams * PLAN_SECONDS_PER_NEED,
        .stride = MIN((double)crowd * STRIDE_PER_STREAM, LONGEST_STRIDE),
        .edits = {budget.edit_rate / (filling && crowd > 0 ? FILLING_RATE_DIVISOR : 1),
                  review_seconds * (filling ? FILLING_REVIEW_FACTOR : 1)},
        .detail = {orders, streams + SEARCH_FACTOR * crowd, budget.lenses},
    };
}
