/* Makes true certificates, and then changes them or their problems. So true proofs meet problems
 * that are a little easier, and claims that are a little higher. */
#include "bounds/multipliers.h"
#include "certificates/input.h"
#include "lcg/lcg.h"
#include "support/exhaustive.h"
#include "support/judges.h"
#include "support/mutators.h"

/* Multipliers on the links into one node, and the bound that they give; 0 without one. */
static ttg_time try_multipliers(ttg_question *question, ttg_multiplier *multipliers,
                                ttg_random *random) {
    const ttg_instance *instance = question->instance;
    const ttg_problem *problem = instance->problem;
    const ttg_node *node = &problem->nodes[ttg_random_below(random, problem->node_count)];
    ttg_budget budget = fuzz_budget(5000);
    ttg_windows *windows;
    ttg_time bound = 0;
    for (int i = 0; i < node->in_count; i++)
        multipliers[i] = (ttg_multiplier){.link = node->in[i], .price = 12};
    question->multipliers = multipliers;
    question->multiplier_count = node->in_count;
    NEED(!ttg_windows_create(instance, TTG_SCOPE_GLOBAL, NULL, instance->integration_cycle, &budget,
                             &windows));
    NEED(windows->stranded >= 0 || node->in_count == 0 ||
         ttg_lagrangian_bound(instance, windows, instance->integration_cycle, multipliers,
                              node->in_count, &budget, &bound));
    ttg_windows_free(windows);
    return bound;
}

/* A true certificate, whose schedule is seldom the best and states no figures, so that it stays
 * valid when a frame shrinks. No bytes where the solver finds no proof. */
static chk_file prove(const ttg_instance *instance, ttg_random *random) {
    ttg_question question = {.instance = instance, .horizon = instance->integration_cycle};
    ttg_budget budget = fuzz_budget(5000);
    ttg_multiplier multipliers[16];
    ttg_plan *plan = NULL;
    ttg_proof *proof = NULL;
    if (ttg_decide(&question, &budget, &proof, &plan) == TTG_OK) {
        question.basis = plan;
        question.scope = (ttg_scope)ttg_random_below(random, TTG_SCOPES);
        ttg_time bound =
            ttg_random_below(random, 4) ? 0 : try_multipliers(&question, multipliers, random);
        bound = bound ? bound : exhaustive_optimum(instance, question.scope, plan, NULL);
        question.horizon = ttg_max(bound - 1, 0);
        ttg_decide(&question, &budget, &proof, NULL);
    }
    ttg_schedule *schedule = plan ? ttg_plan_to_schedule(instance, plan) : NULL;
    ttg_evidence evidence = {.instance = instance, .schedule = schedule};
    if (schedule)
        schedule->makespan = schedule->gap = TTG_UNSTATED;
    for (int e = 0; schedule && e < schedule->entry_count; e++)
        for (int h = 0; h < schedule->entries[e].hop_count; h++)
            schedule->entries[e].hops[h].duration = TTG_UNSTATED;
    evidence.proofs[question.scope] = proof;
    chk_file certificate = proof ? fuzz_certificate_file(&evidence) : (chk_file){0};
    ttg_schedule_free(schedule);
    ttg_plan_free(plan);
    ttg_proof_free(proof);
    return certificate;
}

static size_t replace_certificate(uint8_t *data, size_t size, size_t room, ttg_random *random) {
    tiny_case tiny = create_problem(data);
    chk_file made = tiny.instance->broken_pin ? (chk_file){0} : prove(tiny.instance, random);
    if (made.bytes && PROBLEM_BYTES + made.size <= room) {
        memcpy(data + PROBLEM_BYTES, made.bytes, made.size);
        size = PROBLEM_BYTES + made.size;
    }
    fuzz_file_free(made);
    tiny_free(&tiny);
    return size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    ttg_random random = {seed};
    int how = size > PROBLEM_BYTES ? ttg_random_below(&random, 16) : 0;
    if (room <= PROBLEM_BYTES)
        return LLVMFuzzerMutate(data, size, room);
    if (how < 5) {
        size_t filled = size < PROBLEM_BYTES ? size : PROBLEM_BYTES;
        size += fuzz_mutate_choices(data, filled, PROBLEM_BYTES, 0, &random) - filled;
        return how == 0 ? replace_certificate(data, size, room, &random) : size;
    }
    data += PROBLEM_BYTES, size -= PROBLEM_BYTES, room -= PROBLEM_BYTES;
    size_t made = how > 5 ? fuzz_mutate_document(data, size, room, false, &random) : 0;
    return PROBLEM_BYTES + (made ? made : LLVMFuzzerMutate(data, size, room));
}
