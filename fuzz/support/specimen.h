/* A tiny problem with its exact answers, and what any claim about it must satisfy. */
#ifndef FUZZ_SPECIMEN_H
#define FUZZ_SPECIMEN_H

#include "lcg/lcg.h"
#include "support/exhaustive.h"
#include "support/judges.h"
#include "support/tiny.h"

typedef struct {
    tiny_choices *choices; /* for the checks' own settings */
    const ttg_instance *instance;
    /* A valid plan, seldom the best, that gives what a narrow scope fixes; NULL without any. */
    ttg_plan *basis;
    ttg_scope scope; /* `global` where there is no basis */
    /* These two are known for that scope and for `global`. */
    ttg_time optimum[TTG_SCOPES]; /* or EXHAUSTIVE_INFEASIBLE */
    ttg_plan *best[TTG_SCOPES];
} specimen;

typedef void specimen_check(const specimen *t);

/* False where exhaustive search gives up. Free the specimen in either case. */
bool specimen_init(specimen *t, const ttg_instance *instance, tiny_choices *choices);
void specimen_free(specimen *t);

static inline int choose(const specimen *t, int count) {
    return tiny_choose(t->choices, count);
}

/* The solver starts no search for pins that break a rule by themselves. */
bool has_sound_pins(const specimen *t);
/* At the optimum plus `slack`, or without one at the integration cycle. */
ttg_question question_at(const specimen *t, ttg_scope scope, ttg_time slack);

/* `who` made the claim. The plan obeys every rule, keeps the pins and lies in the scope. */
void require_plan(const specimen *t, const char *who, ttg_scope scope, const ttg_plan *plan);
void require_bound(const specimen *t, const char *who, ttg_scope scope, ttg_time bound);
/* The checker accepts the proof, and rejects it for a bound that is above the optimum. */
void require_proof(const specimen *t, const char *who, const ttg_proof *proof);
/* The checker does not confirm this proof, whose bound is above the optimum. */
void require_rejected(const specimen *t, const char *what, const ttg_proof *proof);
/* TTG_OK comes with a plan within the horizon, and TTG_NO only below the optimum. */
void require_answer(const specimen *t, const char *who, const ttg_question *question,
                    ttg_status answer, const ttg_plan *plan);

#endif
