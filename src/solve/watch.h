/* Searches read no clock. A thread of this kind raises their stop flag instead. */
#ifndef TTG_SOLVE_WATCH_H
#define TTG_SOLVE_WATCH_H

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
} ttg_watch;

/* Seconds on a monotonic clock. */
double ttg_now(void);

/* Raises `stop` at the deadline, which may be infinite, or when `interrupted` is set. */
ttg_status ttg_watch_start(ttg_watch *watch, double deadline, const atomic_bool *interrupted,
                           ttg_error **error);
void ttg_watch_end(ttg_watch *watch);

#endif
