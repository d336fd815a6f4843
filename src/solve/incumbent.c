#include "solve/incumbent.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/invariant.h"
#include "model/verify.h"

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
static ttg_shared_plan *share(ttg_incumbent *incumbent, ttg_plan **plan) {
    ttg_shared_plan *shared = malloc(sizeof *shared);
    if (!shared) {
        incumbent->failure = incumbent->failure ? incumbent->failure : "out of memory";
        return NULL;
    }
    *shared = (ttg_shared_plan){*plan, 1};
    *plan = NULL;
    return shared;
}

void ttg_incumbent_free(ttg_incumbent *incumbent) {
    ttg_release(incumbent->best);
    ttg_release(incumbent->guide);
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        ttg_proof_free(incumbent->proofs[scope]);
    free(incumbent->notes.items);
    ttg_arena_free(&incumbent->arena);
}

void ttg_finding_free(ttg_finding *finding) {
    ttg_plan_free(finding->plan);
    ttg_plan_free(finding->guide);
    ttg_proof_free(finding->proof);
    *finding = (ttg_finding){0};
}

/* Whether what was shown in that scope of `basis` holds for the best plan. */
static bool carries_over(const ttg_incumbent *incumbent, const ttg_plan *basis, ttg_scope scope) {
    const ttg_plan *best = ttg_plan_of(incumbent->best);
    return scope == TTG_SCOPE_GLOBAL ||
           (basis && best && (basis == best || ttg_plans_agree(basis, best, scope)));
}

static bool adopt_plan(ttg_incumbent *incumbent, ttg_plan **plan) {
    bool better = *plan && (*plan)->makespan < ttg_incumbent_target(incumbent);
    ttg_shared_plan *shared = better ? share(incumbent, plan) : NULL;
    if (!shared)
        return false;
    TTG_ASSERT(ttg_verify_plan(incumbent->instance, shared->plan, NULL) != TTG_NO);
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        if (!carries_over(incumbent, shared->plan, (ttg_scope)scope)) {
            ttg_proof_free(incumbent->proofs[scope]);
            incumbent->proofs[scope] = NULL;
            incumbent->bounds[scope] = 0;
            incumbent->bases[scope]++;
        }
    ttg_release(incumbent->best);
    incumbent->best = shared;
    return true;
}

static void raise_bound(ttg_incumbent *incumbent, ttg_scope scope, ttg_time bound,
                        const char *prover) {
    bound = ttg_min(bound, incumbent->instance->integration_cycle + 1);
    if (bound <= incumbent->bounds[scope])
        return;
    incumbent->bounds[scope] = bound;
    incumbent->provers[scope] = prover;
}

static void adopt_proof(ttg_incumbent *incumbent, ttg_proof **proof, const char *prover) {
    ttg_scope scope = (*proof)->scope;
    raise_bound(incumbent, scope, (*proof)->bound, prover);
    if ((*proof)->bound > ttg_incumbent_certified(incumbent, scope)) {
        ttg_proof_free(incumbent->proofs[scope]);
        incumbent->proofs[scope] = *proof;
        *proof = NULL;
    }
}

/* No proof claims more than its scope's bound, and nothing narrow is known without a plan. */
static bool is_consistent(const ttg_incumbent *incumbent) {
    for (int scope = 0; scope < TTG_SCOPES; scope++) {
        const ttg_proof *proof = incumbent->proofs[scope];
        ttg_time bound = incumbent->bounds[scope];
        if (proof && ((int)proof->scope != scope ||
                      ttg_min(proof->bound, incumbent->instance->integration_cycle + 1) > bound))
            return false;
        if (scope != TTG_SCOPE_GLOBAL && !incumbent->best && bound > 0)
            return false;
    }
    return true;
}

bool ttg_incumbent_merge(ttg_incumbent *incumbent, ttg_scope scope, const ttg_plan *basis,
                         ttg_finding *finding) {
    bool improved = adopt_plan(incumbent, &finding->plan);
    if (finding->bound > incumbent->bounds[scope] && carries_over(incumbent, basis, scope))
        raise_bound(incumbent, scope, finding->bound, finding->prover);
    if (finding->proof && carries_over(incumbent, basis, finding->proof->scope))
        adopt_proof(incumbent, &finding->proof, finding->prover);
    ttg_shared_plan *guide = finding->guide ? share(incumbent, &finding->guide) : NULL;
    if (guide) {
        ttg_release(incumbent->guide);
        incumbent->guide = guide;
    }
    ttg_incumbent_note(incumbent, finding->note);
    ttg_finding_free(finding);
    TTG_ASSERT(is_consistent(incumbent));
    return improved;
}

bool ttg_incumbent_offer(ttg_incumbent *incumbent, const ttg_plan *plan) {
    ttg_finding finding = {.plan = ttg_plan_copy(plan)};
    bool copied = finding.plan != NULL;
    ttg_incumbent_merge(incumbent, TTG_SCOPE_GLOBAL, NULL, &finding);
    return copied && incumbent->best;
}

void ttg_incumbent_note(ttg_incumbent *incumbent, const char *text) {
    for (int n = 0; text && n < incumbent->notes.count; n++)
        if (strcmp(incumbent->notes.items[n], text) == 0)
            return;
    if (text)
        (void)TTG_PUSH(incumbent->notes, text);
}

void ttg_incumbent_note_failure(ttg_incumbent *incumbent, const char *engine, const char *cause) {
    const char *text =
        ttg_arena_format(&incumbent->arena, "the %s engine failed: %s", engine, cause);
    ttg_incumbent_note(incumbent, text);
    if (!incumbent->failure)
        incumbent->failure = text ? text : "out of memory";
}

ttg_time ttg_incumbent_target(const ttg_incumbent *incumbent) {
    return incumbent->best ? incumbent->best->plan->makespan
                           : incumbent->instance->integration_cycle + 1;
}

ttg_time ttg_incumbent_bound(const ttg_incumbent *incumbent, ttg_scope scope) {
    ttg_time bound = 0;
    for (int wider = 0; wider <= (int)scope; wider++)
        bound = ttg_max(bound, incumbent->bounds[wider]);
    return bound;
}

ttg_time ttg_incumbent_certified(const ttg_incumbent *incumbent, ttg_scope scope) {
    ttg_time bound = 0;
    for (int wider = 0; wider <= (int)scope; wider++)
        if (incumbent->proofs[wider])
            bound = ttg_max(bound, incumbent->proofs[wider]->bound);
    return bound;
}

ttg_status ttg_incumbent_audit(const ttg_incumbent *incumbent, ttg_error **error) {
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        if (incumbent->bounds[scope] > ttg_incumbent_target(incumbent))
            return TTG_FAIL(error, TTG_FAILURE,
                            "internal error: the %s bound of %" PRId64 " ns is above the verified "
                            "makespan of %" PRId64 " ns; please report this with the problem",
                            ttg_scope_name((ttg_scope)scope), incumbent->bounds[scope],
                            ttg_incumbent_target(incumbent));
    return TTG_OK;
}
