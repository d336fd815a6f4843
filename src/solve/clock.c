#include "solve/clock.h"

#include <math.h>

#include "solve/tuning.h"
#include "solve/watchdog.h"

ttg_clock ttg_clock_start(const ttg_solver *solver) {
    return (ttg_clock){.solver = solver, .start = ttg_now(), .copies = 1};
}

int64_t ttg_clock_now(const ttg_clock *clock) {
    return clock->solver->repeatable ? clock->work : ttg_as_work(ttg_now() - clock->start);
}

int64_t ttg_clock_end(const ttg_clock *clock) {
    return ttg_as_work(clock->solver->limit - clock->closing);
}

double ttg_clock_deadline(const ttg_clock *clock, int64_t moment) {
    return clock->solver->repeatable ? INFINITY
                                     : clock->start + (double)moment / (double)TTG_WORK_SECOND;
}

void ttg_clock_keep_closing(ttg_clock *clock, int64_t hops, double verify_seconds) {
    double expected = (double)hops * CLOSING_SECONDS_PER_HOP * clock->copies;
    double measured = verify_seconds * CLOSING_VERIFICATIONS * clock->copies - OVERRUN_SECONDS;
    if (!clock->solver->repeatable)
        clock->closing = fmin(clock->solver->limit / 2, fmax(expected, measured));
}
