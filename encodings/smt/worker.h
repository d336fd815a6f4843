/* A child process for Z3, which may hang, crash or exhaust memory, and so must be easy to end.
 *
 * A fork of a host with threads may not allocate, so the child runs a program of its own
 * (program/main.c). That program's image is part of the library and is run from memory: there is
 * no file to install, to find or to mismatch. */
#ifndef TTG_ENCODINGS_SMT_WORKER_H
#define TTG_ENCODINGS_SMT_WORKER_H

#include <sys/types.h>

#include "base/budget.h"
#include "ttgap.h"

/* One end of the connection; starts as {0}. */
typedef struct {
    pid_t process; /* the child; 0 without one, and inside it */
    int socket;
    int memory_mib; /* the child's cap */
    bool ended;     /* the child has been killed, but not yet reaped */
} ttg_worker;

/* The child ignores the terminal's signals, exits when the parent does, and cannot allocate more
 * than so many MiB. A worker that was running is ended first. */
ttg_status ttg_worker_start(ttg_worker *worker, int memory_mib, ttg_error **error);
/* Kills and reaps the child, if there is one. */
void ttg_worker_end(ttg_worker *worker);

/* The cap for each of so many workers on this machine. */
int ttg_worker_memory_mib(int count);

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
