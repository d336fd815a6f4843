/* A child process for code that may hang, crash or exhaust memory, and so must be easy to end. */
#ifndef TTG_ENCODINGS_SMT_WORKER_H
#define TTG_ENCODINGS_SMT_WORKER_H

#include <sys/types.h>

#include "base/budget.h"
#include "ttgap.h"

/* One end of the connection; starts as {0}. */
typedef struct {
    pid_t process; /* the child; 0 without one, and inside it */
    int socket;
    bool ended; /* it has been killed, but not yet reaped */
} ttg_worker;

/* Runs in the child, on a copy of the parent's memory. The child exits when this returns. */
typedef void ttg_service(ttg_worker *parent, const void *context);

/* The child ignores the terminal's signals, and exits when the parent does. */
ttg_status ttg_worker_start(ttg_worker *worker, ttg_service *serve, const void *context,
                            ttg_error **error);
/* Kills and reaps the child, if there is one. */
void ttg_worker_end(ttg_worker *worker);

/* Each moves all `size` bytes and gives TTG_OK. Otherwise the worker is ended: TTG_UNKNOWN where
 * the budget (may be NULL) was stopped, TTG_FAILURE where the other side is gone. */
ttg_status ttg_worker_send(ttg_worker *worker, const void *bytes, size_t size,
                           const ttg_budget *budget, ttg_error **error);
ttg_status ttg_worker_receive(ttg_worker *worker, void *bytes, size_t size,
                              const ttg_budget *budget, ttg_error **error);

/* Code that only runs in a child needs no error paths: it exits, and the parent says why. */
typedef enum { TTG_WORKER_NO_MEMORY = 70, TTG_WORKER_FAULT } ttg_worker_exit;
_Noreturn void ttg_worker_quit(ttg_worker_exit why);

static inline void ttg_worker_require(bool allocated) {
    if (!allocated)
        ttg_worker_quit(TTG_WORKER_NO_MEMORY);
}

#endif
