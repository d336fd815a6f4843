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

static bool is_due(const ttg_watchdog *watch) {
    return atomic_load(watch->interrupted) || ttg_now() >= watch->deadline;
}

static void *keep_watch(void *argument) {
    ttg_watchdog *watch = argument;
    pthread_mutex_lock(&watch->lock);
    while (!atomic_load(&watch->stop) && !is_due(watch)) {
        struct timespec next;
        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec += (next.tv_nsec + POLL_NS) / SECOND_NS;
        next.tv_nsec = (next.tv_nsec + POLL_NS) % SECOND_NS;
        pthread_cond_clockwait(&watch->ended, &watch->lock, CLOCK_MONOTONIC, &next);
    }
    atomic_store(&watch->stop, true);
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

ttg_status ttg_watchdog_start(ttg_watchdog *watch, double deadline, const atomic_bool *interrupted,
                              ttg_error **error) {
    *watch = (ttg_watchdog){.deadline = deadline,
                            .interrupted = interrupted,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .ended = PTHREAD_COND_INITIALIZER};
    atomic_store(&watch->stop, is_due(watch));
    if (pthread_create(&watch->thread, NULL, keep_watch, watch) != 0)
        return TTG_FAIL(error, TTG_FAILURE, "cannot start a thread: out of memory or processes");
    return TTG_OK;
}

void ttg_watchdog_end(ttg_watchdog *watch) {
    pthread_mutex_lock(&watch->lock);
    atomic_store(&watch->stop, true);
    pthread_cond_signal(&watch->ended);
    pthread_mutex_unlock(&watch->lock);
    pthread_join(watch->thread, NULL);
    pthread_cond_destroy(&watch->ended);
    pthread_mutex_destroy(&watch->lock);
}
