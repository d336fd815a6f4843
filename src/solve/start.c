/* What precedes the search: the instance, its mirror, and what is known without searching. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "model/verify.h"
#include "solve/result.h"

/* A certificate's checker sees a missing link or cycle by itself, so the proof has no steps. */
static ttg_proof *prove_broken_pin(const ttg_instance *instance) {
    enum { EMPTY_LIST = 0x90 };
    ttg_proof *proof = calloc(1, sizeof *proof);
    if (!proof || !TTG_PUSH(proof->symmetry, EMPTY_LIST) || !TTG_PUSH(proof->steps, EMPTY_LIST)) {
        ttg_proof_free(proof);
        return NULL;
    }
    proof->scope = TTG_SCOPE_GLOBAL;
    proof->bound = instance->integration_cycle + 1;
    return proof;
}

/* Enters what needs no search: pins that cannot hold, or the plan for no messages. */
static ttg_status open_incumbent(ttg_incumbent *incumbent, ttg_error **error) {
    const ttg_instance *instance = incumbent->instance;
    ttg_finding finding = {.prover = "bound"};
    ttg_status pins = instance->original ? ttg_verify_pins(instance, NULL) : TTG_OK;
    bool allocated = pins != TTG_FAILURE;
    if (pins == TTG_NO)
        finding.bound = instance->integration_cycle + 1;
    if (instance->broken_pin)
        allocated = (finding.proof = prove_broken_pin(instance)) != NULL;
    else if (instance->problem->message_count == 0)
        allocated = (finding.plan = ttg_plan_create()) != NULL;
    ttg_incumbent_merge(incumbent, TTG_SCOPE_GLOBAL, NULL, &finding);
    return allocated && !incumbent->failure ? TTG_OK : ttg_out_of_memory(error);
}

static const char *describe_options(const ttg_solver *solver, ttg_arena *arena) {
    return ttg_arena_format(
        arena, "--method %s --scope %s --seed %" PRIu64 " --threads %d --%s-limit %.10g%s",
        ttg_method_name(solver->method), ttg_scope_name(solver->scope), solver->seed,
        solver->threads, solver->repeatable ? "work" : "time", solver->limit,
        solver->cross_check ? " --cross-check" : "");
}

ttg_status ttg_result_create(const ttg_solver *solver, const ttg_problem *problem,
                             const ttg_schedule *original, ttg_result **result, ttg_error **error) {
    ttg_result *made = *result = calloc(1, sizeof *made);
    if (!made)
        return ttg_out_of_memory(error);
    made->unpinned = (ttg_unpinned){-1, -1};
    made->agreed = TTG_SCOPE_NONE;
    made->options = describe_options(solver, &made->incumbent.arena);
    ttg_status status = made->options
                            ? ttg_instance_create(problem, original, 0, &made->instance, error)
                            : ttg_out_of_memory(error);
    if (status != TTG_OK)
        return status;
    if (!ttg_mirror_find(made->instance, &made->mirror))
        return ttg_out_of_memory(error);
    made->incumbent.instance = made->mirror ? made->mirror->instance : made->instance;
    return open_incumbent(&made->incumbent, error);
}
