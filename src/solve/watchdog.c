#include "solve/watchdog.h"

#include <time.h>

#include "base/error.h"

/* A signal handler cannot wake a thread portably, so the interrupt is polled. */
#define POLL_NS 10000000L
#define SECOND_NS 1000000000L

double ttg_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / SECOND_NS;
}

static bool is_due(const ttg_watchdog *watchdog) {
    return atomic_load(watchdog->interrupted) || ttg_now() >= watchdog->deadline;
}

static void *keep_watch(void *argument) {
    ttg_watchdog *watchdog = argument;
    pthread_mutex_lock(&watchdog->lock);
    while (!atomic_load(&watchdog->stop) && !is_due(watchdog)) {
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec += (next.tv_nsec + POLL_NS) / SECOND_NS;
        next.tv_nsec = (next.tv_nsec + POLL_NS) % SECOND_NS;
        pthread_cond_clockwait(&watchdog->ended, &watchdog->lock, CLOCK_MONOTONIC, &next);
    }
    atomic_store(&watchdog->stop, true);
    pthread_mutex_unlock(&watchdog->lock);
    return NULL;
}

ttg_status ttg_watchdog_start(ttg_watchdog *watchdog, double deadline,
                              const atomic_bool *interrupted, ttg_error **error) {
    *watchdog = (ttg_watchdog){.deadline = deadline,
                               .interrupted = interrupted,
                               .lock = PTHREAD_MUTEX_INITIALIZER,
                               .ended = PTHREAD_COND_INITIALIZER};
    atomic_store(&watchdog->stop, is_due(watchdog));
    if (pthread_create(&watchdog->thread, NULL, keep_watch, watchdog) != 0)
        return TTG_FAIL(error, TTG_FAILURE, "cannot start a thread: out of memory or processes");
    return TTG_OK;
}

void ttg_watchdog_end(ttg_watchdog *watchdog) {
    pthread_mutex_lock(&watchdog->lock);
    atomic_store(&watchdog->stop, true);
    pthread_cond_signal(&watchdog->ended);
    pthread_mutex_unlock(&watchdog->lock);
    pthread_join(watchdog->thread, NULL);
    pthread_cond_destroy(&watchdog->ended);
    pthread_mutex_destroy(&watchdog->lock);
}
