/* Searches read no clock. A watchdog thread raises their stop flag instead. */
#ifndef TTG_SOLVE_WATCHDOG_H
#define TTG_SOLVE_WATCHDOG_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "ttgap.h"

typedef struct {
    atomic_bool stop;
    _Atomic double deadline; /* may be moved */
    const atomic_bool *interrupted;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t ended;
} ttg_watchdog;

/* Seconds on a monotonic clock. */
double ttg_now(void);

/* Raises `stop` at the deadline, which may be infinite, or when `interrupted` is set. */
ttg_status ttg_watchdog_start(ttg_watchdog *watchdog, double deadline,
                              const atomic_bool *interrupted, ttg_error **error);
void ttg_watchdog_end(ttg_watchdog *watchdog);

#endif
