// The pacer against a simulated path: one bottleneck with an endless queue, and a fixed delay.
#include "common/memory.h"
#include "proto/link/pacer.h"
#include "tests/support/test.h"

typedef struct {
    double bytes_per_second, round_trip;
    double least_share; // of the path's rate that must be used
} Path;

static const Path paths[] = {
    {125e3, 0.150, 0.85}, {125e3, 0.020, 0.85}, {30e3, 0.300, 0.85},
    {1e6, 0.080, 0.85},   {100e6, 0.001, 0.5},
};

typedef struct {
    double sent, acknowledged;
    size_t size;
} Flight;

TEST_LOOP(the_pacer_fills_a_path_and_keeps_its_queue_short, COUNT_OF(paths))
{
    const double step = 0.001, settled = 5, end = 45;
    Path path = paths[_i];
    Pacer pacer = {0};
    pacer_start(&pacer, path.round_trip, 0);
    ARRAY(Flight) flights = {0};
    size_t landed = 0;
    double busy_until = 0, delivered = 0, longest_queue = 0;
    for (int tick = 0; tick * step < end; tick++) {
        double now = tick * step;
        for (; landed < flights.count && flights.items[landed].acknowledged <= now; landed++) {
            Flight flight = flights.items[landed];
            pacer_delivered(&pacer, flight.size, now - flight.sent, now);
            delivered += now > settled ? (double)flight.size : 0;
        }
        for (size_t room; (room = pacer_room(&pacer, now)) > 0;) {
            size_t size = MIN(room, 16 * KIB);
            if (now > settled)
                longest_queue = MAX(longest_queue, busy_until - now);
            busy_until = MAX(busy_until, now) + (double)size / path.bytes_per_second;
            ARRAY_PUSH(&flights, (Flight){now, busy_until + path.round_trip, size});
            pacer_sent(&pacer, size, now);
        }
    }
    ck_assert_double_ge(delivered / (end - settled), path.least_share * path.bytes_per_second);
    ck_assert_double_le(longest_queue, MAX(path.round_trip, 0.075));
    ARRAY_FREE(&flights);
}
