/* Z3's incremental SAT core, with bit-vectors and pseudo-Boolean constraints, on a formula that
 * grows. Runs in a worker only. */
#ifndef TTG_ENCODINGS_SMT_SAT_H
#define TTG_ENCODINGS_SMT_SAT_H

#include "encodings/smt/formula.h"

typedef struct {
    ttg_formula *formula;
    Z3_solver solver;
    int asserted;          /* the statements that the solver has */
    uint32_t rlimit;       /* Z3's count of its work, as last charged */
    int64_t conflict_work; /* what a conflict cost in the last check */
} ttg_sat;

void ttg_sat_init(ttg_sat *sat, ttg_formula *formula, unsigned seed);
/* Before the formula is freed. It accepts {0}. */
void ttg_sat_free(ttg_sat *sat);

/* Of all statements so far. TTG_OK with the plan of a model, TTG_NO, or TTG_UNKNOWN after about the
 * budget's work. */
ttg_status ttg_sat_check(ttg_sat *sat, ttg_budget *budget, ttg_plan **plan);

/* Makes the next checks start near a plan, and changes no answer. This Z3 has no call that sets a
 * phase, but it saves those of its last model, so it is asked for one with as much of the plan
 * assumed as fits. */
void ttg_sat_steer(ttg_sat *sat, const ttg_plan *plan, ttg_budget *budget);

#endif
