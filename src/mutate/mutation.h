/* A way to put a schedule on the boundary of a rule, or just past it. Each file in rules/ has the
 * tables for one subject; a row there is all that a new mutation needs. */
#ifndef TTG_MUTATE_MUTATION_H
#define TTG_MUTATE_MUTATION_H

#include "model/verify.h"
#include "mutate/grow.h"
#include "mutate/replicate.h"
#include "mutate/traits.h"

#define TTG_MAX_TWISTS 10

typedef struct {
    const char *name;
    /* Edits the sample at its site; false where that site will not do. It need not check its
     * result: the verifier does, and another site is tried. NULL makes the row a control: a valid
     * case that tests only whether its traits are understood. */
    bool (*apply)(ttg_case *sample);
    int with[5]; /* its arguments */
    unsigned traits;
    /* What the case shows for `past` 0 and 1; NULL where it has no such side. */
    const char *valid, *invalid;
    /* Each makes another kind of case, with those traits added. */
    unsigned twists[TTG_MAX_TWISTS];
    unsigned implied; /* 1 << rule for other rules that cannot hold when this one is broken so */
} ttg_mutation;

#define WITH(...) .with = {__VA_ARGS__}
#define TWISTS(...) .twists = {__VA_ARGS__}

typedef struct {
    const ttg_mutation *rows;
    int count;
} ttg_mutations;

extern const ttg_mutations ttg_completeness_mutations, ttg_route_mutations,
    ttg_precedence_mutations, ttg_compactness_mutations, ttg_tick_mutations, ttg_release_mutations,
    ttg_deadline_mutations, ttg_latency_mutations, ttg_contention_mutations,
    ttg_compatibility_mutations, ttg_claim_mutations;
/* Of version 2. */
extern const ttg_mutations ttg_redundancy_mutations, ttg_skew_mutations, ttg_together_mutations,
    ttg_order_mutations, ttg_copy_route_mutations, ttg_cut_through_mutations,
    ttg_copy_pin_mutations;

#endif
