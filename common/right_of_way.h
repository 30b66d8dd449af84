// Keeps the process's other threads from taking turns on a core with the one that must be prompt.
// Priorities are not enough: the system often wakes a thread on its waker's core, and then lets
// even the lowliest have that core for milliseconds.
//
// A process has one such thread at most, which makes the first two calls.
#pragma once

// Around a spell of work.
void right_of_way_claim(void);
void right_of_way_release(void);

// Any other thread calls this between pieces of work, holding no lock. It sleeps for as long as it
// is on the claimed core, and otherwise costs nanoseconds.
void right_of_way_yield(void);
