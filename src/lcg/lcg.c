#include "lcg/lcg.h"

#include "lcg/solver.h"

static bool is_too_large(const ttg_question *question) {
    return ttg_lcg_size(question->instance, question->scope, question->basis) > TTG_MAX_HOPS;
}

ttg_status ttg_decide(const ttg_question *question, ttg_budget *budget, ttg_proof **proof,
                      ttg_plan **plan) {
    if (is_too_large(question))
        return TTG_UNKNOWN;
    /* A dual is derived again as it stands, which needs no newer step. */
    ttg_lcg *lcg = proof && question->multiplier_count > 0
                       ? ttg_lcg_classic(question, budget)
                       : ttg_lcg_create(question, proof != NULL, budget);
    ttg_status status = lcg ? ttg_lcg_run(lcg, budget, proof, plan) : TTG_FAILURE;
    ttg_lcg_free(lcg);
    return status;
}
