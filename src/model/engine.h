/* The shape of every search, so that the pipeline can share the cores among them in slices. */
#ifndef TTG_MODEL_ENGINE_H
#define TTG_MODEL_ENGINE_H

#include "base/budget.h"
#include "model/plan.h"

typedef struct ttg_lcg_cube ttg_lcg_cube; /* lcg/split.h */
typedef struct ttg_proof ttg_proof;       /* lcg/proof.h */

typedef struct {
    const ttg_instance *instance;
    ttg_scope scope; /* in a narrow one, keep the routes (and cycles) of the best plan */
    uint64_t seed;
    int index, count; /* this is one of `count` engines of its kind, which should differ */
    bool certify;     /* record proofs, where the engine can */
    double limit;     /* of the whole run, in seconds or units of work; 0 for none */
    /* Unless NULL, only the schedules of this cube count, and a proof is a lemma's steps. Only the
     * clause-learning solver is ever given one. */
    const ttg_lcg_cube *cube;
} ttg_engine_setup;

/* What is known when a slice starts. It stays unchanged during the slice, but not beyond it. */
typedef struct {
    const ttg_plan *best; /* verified; NULL while there is none */
    ttg_time bound;       /* in the engine's scope */
    ttg_time certified;   /* the part of that bound which a proof backs */
    /* Routes and cycles that a relaxation suggests, with meaningless offsets; may be NULL. */
    const ttg_plan *guide;
} ttg_snapshot;

/* What a slice found; starts as {0}. The caller takes over the plans and the proof. */
typedef struct {
    ttg_plan *plan;  /* a schedule, believed only once verified */
    ttg_plan *guide; /* see ttg_snapshot */
    /* No schedule in the engine's scope is shorter; a narrow scope is that of the snapshot's best
     * plan. Above the integration cycle it says that there is no schedule at all. */
    ttg_time bound;
    /* In the scope `global`, the engines of a kind may divide the schedules into `count` cubes. No
     * schedule in this engine's cube is shorter, so the least of all these bounds is a bound. */
    ttg_time cube_bound;
    ttg_proof *proof;   /* of its own bound, which may be lower */
    const char *prover; /* for `proved_by`; the pipeline sets it, unless the engine has */
    const char *note;   /* for the user; a string constant */
    bool retired;       /* further slices are of no use */
} ttg_finding;

typedef struct {
    const char *name;
    /* Cheap: the real work belongs in slices. NULL when memory runs out. */
    void *(*create)(const ttg_engine_setup *setup);
    /* Goes on from where it stopped, until the budget is spent or there is news worth sharing.
     * The same calls give the same findings. After TTG_FAILURE only `destroy` is called. */
    ttg_status (*run)(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error);
    void (*destroy)(void *state);
} ttg_engine;

#endif
