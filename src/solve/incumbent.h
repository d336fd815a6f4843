/* The incumbent, which is the best verified plan, with the bounds and proofs beside it. Every
 * claim in a result comes from here. Not thread-safe. */
#ifndef TTG_SOLVE_INCUMBENT_H
#define TTG_SOLVE_INCUMBENT_H

#include "lcg/proof.h"

/* A plan that slices go on reading after a better one has taken its place. */
typedef struct {
    ttg_plan *plan;
    int holders;
} ttg_shared_plan;

/* Both accept NULL. */
ttg_shared_plan *ttg_hold(ttg_shared_plan *shared);
void ttg_release(ttg_shared_plan *shared);

static inline const ttg_plan *ttg_plan_of(const ttg_shared_plan *shared) {
    return shared ? shared->plan : NULL;
}

/* Starts with only its instance set. */
typedef struct {
    const ttg_instance *instance;
    ttg_shared_plan *best, *guide;
    /* What was shown in each scope itself. A narrow scope is that of the best plan. */
    ttg_time bounds[TTG_SCOPES];
    ttg_proof *proofs[TTG_SCOPES];
    const char *provers[TTG_SCOPES]; /* the engine that first reached each bound */
    int bases[TTG_SCOPES];           /* how often the best plan has changed what the scope fixes */
    ttg_arena arena;
    TTG_VECTOR(const char *) notes;
    const char *failure; /* why an engine first failed, or NULL */
} ttg_incumbent;

void ttg_incumbent_free(ttg_incumbent *incumbent);

/* Takes over what the finding holds. Its plan has been verified. `basis` is the best plan that the
 * engine was shown. Returns whether the best plan changed. */
bool ttg_incumbent_merge(ttg_incumbent *incumbent, ttg_scope scope, const ttg_plan *basis,
                         ttg_finding *finding);
/* The same for a copy of a valid plan. False when memory runs out. */
bool ttg_incumbent_offer(ttg_incumbent *incumbent, const ttg_plan *plan);
void ttg_finding_free(ttg_finding *finding);

/* Each text is noted once. Without memory it is lost, which does no harm to a result. */
void ttg_incumbent_note(ttg_incumbent *incumbent, const char *text);
void ttg_incumbent_note_failure(ttg_incumbent *incumbent, const char *engine, const char *cause);

/* What a bound must reach to end the search: the best makespan, or without a plan one more than
 * the integration cycle. */
ttg_time ttg_incumbent_target(const ttg_incumbent *incumbent);
/* These two include what wider scopes give. */
ttg_time ttg_incumbent_bound(const ttg_incumbent *incumbent, ttg_scope scope);
ttg_time ttg_incumbent_certified(const ttg_incumbent *incumbent, ttg_scope scope);

static inline bool ttg_incumbent_settled(const ttg_incumbent *incumbent, ttg_scope scope) {
    return ttg_incumbent_bound(incumbent, scope) >= ttg_incumbent_target(incumbent);
}

/* TTG_FAILURE where a bound lies above a verified makespan: then no bound can be trusted. */
ttg_status ttg_incumbent_audit(const ttg_incumbent *incumbent, ttg_error **error);

#endif
