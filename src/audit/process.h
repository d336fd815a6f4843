/* Runs a program under a time limit, and leaves nothing of its process group behind. */
#ifndef TTG_AUDIT_PROCESS_H
#define TTG_AUDIT_PROCESS_H

#include <signal.h>

#include "audit/reply.h"
#include "ttgap.h"

/* While it is open, a signal that would end this process waits, and fails ttg_process_run. It is
 * delivered on closing, after the caller has tidied up. For programs with one thread. */
typedef struct {
    /* The host's settings, to restore. */
    sigset_t mask;
    struct sigaction on_child;
    int was_subreaper;

    int endings;  /* readable once such a signal is pending */
    int children; /* readable when a child has changed state */
} ttg_supervisor;

/* Close it whatever the status. */
ttg_status ttg_supervisor_open(ttg_supervisor *supervisor, ttg_error **error);
void ttg_supervisor_close(ttg_supervisor *supervisor);

/* TTG_BAD_INPUT where the program cannot start. */
ttg_status ttg_process_run(const ttg_supervisor *supervisor, char *const *words, double timeout,
                           ttg_reply *reply, ttg_error **error);

#endif
