/* A tiny problem with its exact answers, and the checks that are held against them. */
#ifndef FUZZ_INVARIANTS_TRIAL_H
#define FUZZ_INVARIANTS_TRIAL_H

#include "lcg/lcg.h"
#include "support/exhaustive.h"
#include "support/judges.h"
#include "support/tiny.h"

typedef struct {
    tiny_choices *choices; /* for the checks' own settings */
    const ttg_instance *instance;
    /* A valid plan, seldom the best, that gives what the narrow scopes fix. Without one, only the
     * scope `global` exists. */
    ttg_plan *basis;
    ttg_time optimum[TTG_SCOPES]; /* or EXHAUSTIVE_INFEASIBLE */
    ttg_plan *best[TTG_SCOPES];
} trial;

/* False where exhaustive search gives up. Free the trial in either case. */
bool trial_init(trial *t, const ttg_instance *instance, tiny_choices *choices);
void trial_free(trial *t);

static inline int choose(const trial *t, int count) {
    return tiny_choose(t->choices, count);
}

ttg_scope choose_scope(const trial *t);
/* At the optimum plus `slack`, or without one at the integration cycle. */
ttg_question question_at(const trial *t, ttg_scope scope, ttg_time slack);

/* `who` made the claim. The plan obeys every rule, keeps the pins and lies in the scope. */
void require_plan(const trial *t, const char *who, ttg_scope scope, const ttg_plan *plan);
void require_bound(const trial *t, const char *who, ttg_scope scope, ttg_time bound);
void require_proof(const trial *t, const char *who, const ttg_proof *proof);
/* TTG_OK comes with a plan within the horizon, and TTG_NO only below the optimum. */
void require_answer(const trial *t, const char *who, const ttg_question *question,
                    ttg_status answer, const ttg_plan *plan);

/* bounds.c */
void check_windows(const trial *t);
void check_peak(const trial *t);
void check_dual(const trial *t);
void check_refuter(const trial *t);
/* engines.c */
void check_prover(const trial *t);
void check_search(const trial *t);
void check_greedy(const trial *t);
void check_query(const trial *t);
void check_descent(const trial *t);
/* solver.c */
void check_files(const trial *t);
void check_solver(const trial *t);
/* relations.c */
void check_relation(const trial *t);

#endif
