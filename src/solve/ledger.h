/* All that a run has established. Every claim in a result comes from here. Not thread-safe. */
#ifndef TTG_SOLVE_LEDGER_H
#define TTG_SOLVE_LEDGER_H

#include "bounds/proof.h"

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
    int bases[TTG_SCOPES]; /* how often the best plan has changed what the scope fixes */
    ttg_arena arena;
    TTG_VECTOR(const char *) notes;
    const char *failure; /* why an engine first failed, or NULL */
} ttg_ledger;

void ttg_ledger_free(ttg_ledger *ledger);

/* Takes over what the finding holds. Its plan has been verified. `basis` is the best plan that the
 * engine was shown. Returns whether the best plan changed. */
bool ttg_ledger_merge(ttg_ledger *ledger, ttg_scope scope, const ttg_plan *basis,
                      ttg_finding *finding);
void ttg_finding_free(ttg_finding *finding);

/* Each text is noted once. Without memory it is lost, which does no harm to a result. */
void ttg_ledger_note(ttg_ledger *ledger, const char *text);
void ttg_ledger_note_failure(ttg_ledger *ledger, const char *engine, const char *cause);

/* What a bound must reach to end the search: the best makespan, or without a plan one more than
 * the integration cycle. */
ttg_time ttg_ledger_target(const ttg_ledger *ledger);
/* These two include what wider scopes give. */
ttg_time ttg_ledger_bound(const ttg_ledger *ledger, ttg_scope scope);
ttg_time ttg_ledger_certified(const ttg_ledger *ledger, ttg_scope scope);

static inline bool ttg_ledger_settled(const ttg_ledger *ledger, ttg_scope scope) {
    return ttg_ledger_bound(ledger, scope) >= ttg_ledger_target(ledger);
}

/* TTG_FAILURE where a bound lies above a verified makespan: then no bound can be trusted. */
ttg_status ttg_ledger_audit(const ttg_ledger *ledger, ttg_error **error);

#endif
