/* The objective loop, a galloping search from above: the horizon tightens until it is refuted. Runs
 * in a worker only. */
#ifndef TTG_ENCODINGS_SMT_DESCENT_H
#define TTG_ENCODINGS_SMT_DESCENT_H

#include "encodings/smt/query.h"
#include "model/engine.h"

/* Starts with the setup and all else zero. */
typedef struct {
    ttg_engine_setup setup;
    ttg_query *query; /* the open one, or NULL */
    ttg_time horizon; /* of that query */
    bool in_cube;     /* that query covers this engine's cube only */
    ttg_plan *basis;  /* the best plan of the last slice */
    ttg_time stride;  /* how far below the best makespan, less one, the next horizon lies */
    int64_t patience; /* the work that is left for a horizon with a stride */
    int64_t waited;   /* the work since narrowing refuted this horizon */
    ttg_time cube_bound;
} ttg_descent;

/* One slice, as for an engine. A bound that is not Z3's own has one of ttg_other_provers. */
void ttg_descend(ttg_descent *descent, const ttg_snapshot *snapshot, ttg_budget *budget,
                 ttg_finding *finding);

#endif
