/* The settings of a run. */
#ifndef TTG_SOLVE_SOLVER_H
#define TTG_SOLVE_SOLVER_H

#include "base/budget.h"
#include "ttgap.h"

/* The unit of the work limit: about a second of one core. */
#define TTG_WORK_SECOND (1000 * TTG_WORK_MS)

struct ttg_solver {
    double limit;
    bool repeatable; /* the limit counts work, not seconds */
    int threads;
    uint64_t seed;
    ttg_scope scope;
    ttg_method method;
    bool certify, cross_check, price_pins;
    ttg_progress *progress;
    void *context;
    atomic_bool interrupted;
};

/* That many, or fewer where the address space is capped (ulimit -v); at least one. */
int ttg_affordable_threads(int wanted);

const char *ttg_method_name(ttg_method method);

#endif
