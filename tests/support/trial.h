/* Trials of one bound, cut or symmetry against exhaustive search. */
#ifndef TTG_TESTS_TRIAL_H
#define TTG_TESTS_TRIAL_H

#include "lcg/lcg.h"
#include "support/shapes.h"
#include "support/support.h"

/* A tiny problem without a broken pin, in one scope, and its answer. */
typedef struct {
    int seed;
    tiny_case tiny;
    const ttg_instance *instance;
    ttg_scope scope;
    ttg_plan *basis;   /* some schedule, which a narrow scope refers to */
    ttg_plan *optimal; /* NULL, like the basis, where there is no schedule */
    ttg_time optimum;  /* without a schedule, one more than the integration cycle */
} trial;

/* Asserts that a rule is sound here, and returns whether it made a difference. */
typedef bool trial_check(const trial *test, int variant);

typedef enum { TRIAL_GLOBAL, TRIAL_EVERY_SCOPE } trial_scopes;

/* Checks seed after seed, until the rule has made a difference `wanted` times, and has done so
 * with ticks, with pins, with windows and with mixed speeds. Fails if it does not. */
void trial_run(trial_check *check, int variant, tiny_shape *shape, trial_scopes scopes, int wanted);

/* Unlike ck_assert it names the seed, and costs no system call when it holds. */
#define TRIAL_ASSERT(test, condition)                                                              \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg("seed %d, scope %d: %s", (test)->seed, (test)->scope, #condition);        \
    } while (0)

#define TRIAL_PLENTY (&(ttg_budget){.work = 20000 * TTG_WORK_MS})

ttg_question trial_question(const trial *test, ttg_time horizon);
/* The plain windows. */
ttg_windows *trial_windows(const trial *test, ttg_time horizon);

/* The checker accepts the proof, in a certificate with the optimal schedule. */
void trial_assert_certified(const trial *test, const ttg_proof *proof);

typedef struct {
    ttg_time bound, certified;
    ttg_time makespan; /* as `optimum` */
    int steps;         /* the findings that moved the bound or the makespan */
} trial_outcome;

/* Runs one engine on its own findings, until they meet or it retires, and asserts that each is
 * true. In a narrow scope it starts from the basis. */
trial_outcome trial_drive(const trial *test, const ttg_engine *engine, bool certify);

#endif
