#include "solve/ledger.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

ttg_shared_plan *ttg_hold(ttg_shared_plan *shared) {
    if (shared)
        shared->holders++;
    return shared;
}

void ttg_release(ttg_shared_plan *shared) {
    if (shared && --shared->holders == 0) {
        ttg_plan_free(shared->plan);
        free(shared);
    }
}

/* Takes the plan; NULL when memory runs out. */
static ttg_shared_plan *share(ttg_ledger *ledger, ttg_plan **plan) {
    ttg_shared_plan *shared = malloc(sizeof *shared);
    if (!shared) {
        ledger->failure = ledger->failure ? ledger->failure : "out of memory";
        return NULL;
    }
    *shared = (ttg_shared_plan){*plan, 1};
    *plan = NULL;
    return shared;
}

void ttg_ledger_free(ttg_ledger *ledger) {
    ttg_release(ledger->best);
    ttg_release(ledger->guide);
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        ttg_proof_free(ledger->proofs[scope]);
    free(ledger->notes.items);
    ttg_arena_free(&ledger->arena);
}

void ttg_finding_free(ttg_finding *finding) {
    ttg_plan_free(finding->plan);
    ttg_plan_free(finding->guide);
    ttg_proof_free(finding->proof);
    *finding = (ttg_finding){0};
}

/* Whether what was shown in that scope of `basis` holds for the best plan. */
static bool carries_over(const ttg_ledger *ledger, const ttg_plan *basis, ttg_scope scope) {
    const ttg_plan *best = ttg_plan_of(ledger->best);
    return scope == TTG_SCOPE_GLOBAL ||
           (basis && best && (basis == best || ttg_plans_agree(basis, best, scope)));
}

static bool adopt_plan(ttg_ledger *ledger, ttg_plan **plan) {
    bool better = *plan && (*plan)->makespan < ttg_ledger_target(ledger);
    ttg_shared_plan *shared = better ? share(ledger, plan) : NULL;
    if (!shared)
        return false;
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        if (!carries_over(ledger, shared->plan, (ttg_scope)scope)) {
            ttg_proof_free(ledger->proofs[scope]);
            ledger->proofs[scope] = NULL;
            ledger->bounds[scope] = 0;
            ledger->bases[scope]++;
        }
    ttg_release(ledger->best);
    ledger->best = shared;
    return true;
}

static void raise_bound(ttg_ledger *ledger, ttg_scope scope, ttg_time bound) {
    bound = ttg_min(bound, ledger->instance->integration_cycle + 1);
    ledger->bounds[scope] = ttg_max(ledger->bounds[scope], bound);
}

static void adopt_proof(ttg_ledger *ledger, ttg_proof **proof) {
    ttg_scope scope = (*proof)->scope;
    raise_bound(ledger, scope, (*proof)->bound);
    if ((*proof)->bound > ttg_ledger_certified(ledger, scope)) {
        ttg_proof_free(ledger->proofs[scope]);
        ledger->proofs[scope] = *proof;
        *proof = NULL;
    }
}

bool ttg_ledger_merge(ttg_ledger *ledger, ttg_scope scope, const ttg_plan *basis,
                      ttg_finding *finding) {
    bool improved = adopt_plan(ledger, &finding->plan);
    if (finding->bound > ledger->bounds[scope] && carries_over(ledger, basis, scope))
        raise_bound(ledger, scope, finding->bound);
    if (finding->proof && carries_over(ledger, basis, finding->proof->scope))
        adopt_proof(ledger, &finding->proof);
    ttg_shared_plan *guide = finding->guide ? share(ledger, &finding->guide) : NULL;
    if (guide) {
        ttg_release(ledger->guide);
        ledger->guide = guide;
    }
    ttg_ledger_note(ledger, finding->note);
    ttg_finding_free(finding);
    return improved;
}

void ttg_ledger_note(ttg_ledger *ledger, const char *text) {
    for (int n = 0; text && n < ledger->notes.count; n++)
        if (strcmp(ledger->notes.items[n], text) == 0)
            return;
    if (text)
        (void)TTG_PUSH(ledger->notes, text);
}

void ttg_ledger_note_failure(ttg_ledger *ledger, const char *engine, const char *cause) {
    const char *text = ttg_arena_format(&ledger->arena, "the %s engine failed: %s", engine, cause);
    ttg_ledger_note(ledger, text);
    if (!ledger->failure)
        ledger->failure = text ? text : "out of memory";
}

ttg_time ttg_ledger_target(const ttg_ledger *ledger) {
    return ledger->best ? ledger->best->plan->makespan : ledger->instance->integration_cycle + 1;
}

ttg_time ttg_ledger_bound(const ttg_ledger *ledger, ttg_scope scope) {
    ttg_time bound = 0;
    for (int wider = 0; wider <= (int)scope; wider++)
        bound = ttg_max(bound, ledger->bounds[wider]);
    return bound;
}

ttg_time ttg_ledger_certified(const ttg_ledger *ledger, ttg_scope scope) {
    ttg_time bound = 0;
    for (int wider = 0; wider <= (int)scope; wider++)
        if (ledger->proofs[wider])
            bound = ttg_max(bound, ledger->proofs[wider]->bound);
    return bound;
}

ttg_status ttg_ledger_audit(const ttg_ledger *ledger, ttg_error **error) {
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        if (ledger->bounds[scope] > ttg_ledger_target(ledger))
            return TTG_FAIL(error, TTG_FAILURE,
                            "internal error: the %s bound of %" PRId64 " ns is above the verified "
                            "makespan of %" PRId64 " ns; please report this with the problem",
                            ttg_scope_name((ttg_scope)scope), ledger->bounds[scope],
                            ttg_ledger_target(ledger));
    return TTG_OK;
}
