/* Runs code with one fault, which strikes at its Nth opportunity. A test raises N until the fault
 * no longer strikes, and has then tried it everywhere. */
#ifndef TTG_TESTS_INJECT_H
#define TTG_TESTS_INJECT_H

#include <stdbool.h>

typedef enum {
    FAULT_NONE,
    FAULT_ALLOCATION, /* one fails */
    FAULT_NO_MEMORY,  /* so do all later ones */
    FAULT_SYSTEM,     /* a call fails for want of disk space, processes or descriptors */
    FAULT_WORKER,     /* a worker is killed, as the program talks to it */
    FAULT_SIGNAL      /* the program gets `signal` at a system call, or during a search */
} fault_kind;

typedef struct {
    fault_kind kind;
    int signal;
    bool alone;  /* besides, no worker can be started */
    long place;  /* N, from 0 */
    bool struck; /* set by fault_run */
} fault;

/* What fault_run gives for a task that a signal has ended. */
#define FAULT_KILLED 128

/* Gives the task's status, and fails the test where it leaves memory, a descriptor or a process
 * behind. For a signal, the task runs in a process of its own. */
int fault_run(fault *fault, int (*task)(void *), void *context);

/* Moves on to the next place. Among allocations, that is TTGAP_FAULT_STEP further, if it is set. */
void fault_advance(fault *fault);

/* The fault of the last run, for a failure's message. */
const char *fault_label(void);

/* Unlike Check's own assertions, this makes no system call when it holds. */
#define FAULT_ASSERT(condition)                                                                    \
    ((condition) ? (void)0 : ck_abort_msg("%s: not so: %s", fault_label(), #condition))

#endif
