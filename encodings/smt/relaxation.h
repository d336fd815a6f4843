/* Relax and refine, or counterexample-guided abstraction refinement (Clarke and others, CAV 2000):
 * two frames are kept apart only once a model lets them collide. Leaving rules out admits more
 * schedules, so a refutation holds at any stage. Runs in a worker only. */
#ifndef TTG_ENCODINGS_SMT_RELAXATION_H
#define TTG_ENCODINGS_SMT_RELAXATION_H

#include "encodings/smt/cube.h"
#include "encodings/smt/sat.h"

/* None of these changes an answer. */
enum {
    TTG_NARROWING = 1,
    TTG_LOAD_CUTS = 2,
    TTG_POSITION_CUTS = 4,
    TTG_SYMMETRY = 8,
    TTG_LAZY_CONTENTION = 16,
    TTG_WITNESSES = 32,
    TTG_DIVES = 64,
    TTG_PHASES = 128,
    TTG_ALL_TECHNIQUES = 255
};

typedef struct {
    unsigned techniques;
    unsigned seed;
    ttg_cube cube; /* in the scope `global` only */
} ttg_query_options;

/* Starts as {0}. */
typedef struct {
    ttg_formula *formula;
    ttg_sat sat;
    unsigned techniques;
    bool *whole; /* by link: all its disjunctions are stated */
    bool *uncut; /* by link: its load cuts are older than its windows */
    int whole_count;
} ttg_relaxation;

/* The windows have no stranded message. */
void ttg_relaxation_init(ttg_relaxation *relaxation, const ttg_question *question,
                         const ttg_windows *windows, ttg_query_options options, ttg_budget *budget);
void ttg_relaxation_free(ttg_relaxation *relaxation);
/* As ttg_formula_tighten, with the cuts that the new windows allow. */
void ttg_relaxation_tighten(ttg_relaxation *relaxation, const ttg_windows *windows,
                            ttg_time horizon);
/* TTG_OK with a plan in which no frames collide, TTG_NO, or TTG_UNKNOWN when the budget is spent.
 */
ttg_status ttg_relaxation_solve(ttg_relaxation *relaxation, ttg_budget *budget, ttg_plan **plan);

#endif
