// Time in seconds. Main loops read it here and pass it on as `now`.
#pragma once

// Monotonic, from an arbitrary start.
double clock_now(void);
// CPU time used by the calling thread.
double clock_thread_cpu(void);
void clock_sleep(double seconds);
