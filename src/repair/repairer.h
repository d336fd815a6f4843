/* The settings of a repair. */
#ifndef TTG_REPAIR_REPAIRER_H
#define TTG_REPAIR_REPAIRER_H

#include "base/arith.h"
#include "solve/solver.h"

struct ttg_repairer {
    ttg_solver settings; /* its limit, seed and interrupt are the repair's */
    ttg_solver inner;    /* of the call of ttg_solve that is under way */
    ttg_time max_makespan;
};

#endif
