#include "support/specimen.h"

#include "model/verify.h"

bool specimen_init(specimen *t, const ttg_instance *instance, tiny_choices *choices) {
    *t = (specimen){.choices = choices, .instance = instance};
    ttg_scope scope = (ttg_scope)(choose(t, TTG_SCOPES + 1) % TTG_SCOPES);
    int variety = choose(t, 256);
    t->optimum[0] = exhaustive_optimum(instance, TTG_SCOPE_GLOBAL, NULL, &t->best[0]);
    if (!t->best[0])
        return t->optimum[0] != EXHAUSTIVE_GAVE_UP;
    require_plan(t, "exhaustive search", TTG_SCOPE_GLOBAL, t->best[0]);
    t->basis = exhaustive_any(instance, variety);
    if (!t->basis || scope == TTG_SCOPE_GLOBAL)
        return t->basis != NULL;
    t->scope = scope;
    t->optimum[scope] = exhaustive_optimum(instance, scope, t->basis, &t->best[scope]);
    REQUIRE(t->optimum[scope] == EXHAUSTIVE_GAVE_UP ||
                (t->optimum[0] <= t->optimum[scope] && t->optimum[scope] <= t->basis->makespan),
            "exhaustive search misses a schedule");
    return t->optimum[scope] != EXHAUSTIVE_GAVE_UP;
}

void specimen_free(specimen *t) {
    ttg_plan_free(t->basis);
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        ttg_plan_free(t->best[scope]);
}

bool has_sound_pins(const specimen *t) {
    return !t->instance->original || ttg_verify_pins(t->instance, NULL) == TTG_OK;
}

ttg_question question_at(const specimen *t, ttg_scope scope, ttg_time slack) {
    ttg_time horizon = ttg_min(t->optimum[scope] + slack, t->instance->integration_cycle);
    return (ttg_question){
        .instance = t->instance, .scope = scope, .basis = t->basis, .horizon = horizon};
}

static bool keeps_pins(const ttg_instance *instance, const ttg_plan *plan, int m) {
    const ttg_stream *stream = &instance->streams[m];
    bool kept = !stream->entry || stream->entry->cycle == plan->placements.items[m].cycle;
    for (int p = 0; p < stream->pin_count; p++) {
        const ttg_hop *hop = ttg_plan_find(plan, m, stream->pins[p].link);
        kept &= hop && hop->offset == stream->pins[p].offset;
    }
    return kept;
}

void require_plan(const specimen *t, const char *who, ttg_scope scope, const ttg_plan *plan) {
    ttg_error *error = NULL;
    REQUIRE(ttg_verify_plan(t->instance, plan, &error) == TTG_OK, "%s breaks a rule: %s", who,
            ttg_error_message(error));
    for (int m = 0; m < t->instance->problem->message_count; m++)
        REQUIRE(keeps_pins(t->instance, plan, m), "%s moves a pin of message %d", who, m);
    REQUIRE(scope == TTG_SCOPE_GLOBAL || ttg_plans_agree(plan, t->basis, scope),
            "%s leaves the scope %s", who, ttg_scope_name(scope));
    REQUIRE(plan->makespan >= t->optimum[scope],
            "%s has the makespan %" PRId64 ", below the optimum %" PRId64, who, plan->makespan,
            t->optimum[scope]);
}

void require_bound(const specimen *t, const char *who, ttg_scope scope, ttg_time bound) {
    REQUIRE(bound <= t->optimum[scope],
            "%s has the %s bound %" PRId64 ", above the optimum %" PRId64, who,
            ttg_scope_name(scope), bound, t->optimum[scope]);
}

void require_rejected(const specimen *t, const char *what, const ttg_proof *proof) {
    ttg_schedule *schedule = ttg_plan_to_schedule(t->instance, t->basis);
    ttg_evidence evidence = {.instance = t->instance, .schedule = schedule};
    chk_verdict verdict;
    NEED(schedule);
    evidence.proofs[proof->scope] = proof;
    REQUIRE(fuzz_check_evidence(&evidence, &verdict) == CHK_REJECTED &&
                verdict.lower_bound_ns[proof->scope] < proof->bound,
            "the checker confirms a bound above the optimum, from %s", what);
    ttg_schedule_free(schedule);
}

void require_proof(const specimen *t, const char *who, const ttg_proof *proof) {
    require_bound(t, who, proof->scope, proof->bound);
    /* A certificate holds a schedule, or else refutes the whole cycle. */
    if (t->best[proof->scope] || proof->bound > t->instance->integration_cycle)
        fuzz_require_proved(t->instance, t->best[proof->scope], proof);
    ttg_proof raised = *proof;
    if (raised.bound++ == t->optimum[proof->scope] && choose(t, 2))
        require_rejected(t, "a proof of 1 ns less", &raised);
}

void require_answer(const specimen *t, const char *who, const ttg_question *question,
                    ttg_status answer, const ttg_plan *plan) {
    REQUIRE(answer != TTG_FAILURE, "%s fails", who);
    if (answer == TTG_NO)
        require_bound(t, who, question->scope, question->horizon + 1);
    if (answer == TTG_OK) {
        REQUIRE(plan && plan->makespan <= question->horizon, "%s passes the horizon", who);
        require_plan(t, who, question->scope, plan);
    }
}
