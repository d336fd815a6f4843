#include "support/trial.h"

#include <stdlib.h>

#include "certificate/certificate.h"
#include "checker/checker.h"
#include "lcg/proof.h"
#include "support/exhaustive.h"

enum { MOST_SEEDS = 10000, MOST_SLICES = 10000 };
enum { TICKS = 1, PINS = 2, WINDOWS = 4, SPEEDS = 8, ALL_FEATURES = 15 };

static int features_of(const ttg_instance *instance) {
    const ttg_problem *problem = instance->problem;
    int features = problem->tick > 1 ? TICKS : 0;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_message *message = &problem->messages[m];
        features |= instance->streams[m].pin_count > 0 ? PINS : 0;
        features |= message->release > 0 || message->deadline < message->period ? WINDOWS : 0;
    }
    for (int l = 0; l < problem->link_count; l++)
        features |= problem->links[l].speed_mbps != problem->links[0].speed_mbps ? SPEEDS : 0;
    return features;
}

ttg_question trial_question(const trial *test, ttg_time horizon) {
    return (ttg_question){.instance = test->instance,
                          .scope = test->scope,
                          .basis = test->scope == TTG_SCOPE_GLOBAL ? NULL : test->basis,
                          .horizon = horizon};
}

/* False where the case is of no use. A narrow scope needs a schedule to refer to. */
static bool prepare(trial *test, trial_scopes scopes) {
    ttg_time cycle = test->instance->integration_cycle;
    if (test->instance->broken_pin)
        return false;
    ttg_question any = trial_question(test, cycle);
    if (ttg_decide(&any, TRIAL_PLENTY, NULL, &test->basis) == TTG_OK && scopes != TRIAL_GLOBAL)
        test->scope = (ttg_scope)(test->seed % TTG_SCOPES);
    ttg_time optimum = exhaustive_optimum(test->instance, test->scope, test->basis, &test->optimal);
    test->optimum = ttg_min(optimum, cycle + 1);
    return optimum != EXHAUSTIVE_GAVE_UP;
}

void trial_run(trial_check *check, int variant, tiny_shape *shape, trial_scopes scopes,
               int wanted) {
    int count = 0, features = 0;
    for (int seed = 0; seed < MOST_SEEDS && (count < wanted || features != ALL_FEATURES); seed++) {
        trial test = {.seed = seed, .tiny = shape((uint64_t)seed)};
        test.instance = test.tiny.instance;
        if (prepare(&test, scopes) && check(&test, variant)) {
            count++;
            features |= features_of(test.instance);
        }
        ttg_plan_free(test.basis);
        ttg_plan_free(test.optimal);
        tiny_free(&test.tiny);
    }
    ck_assert_int_ge(count, wanted);
    ck_assert_int_eq(features, ALL_FEATURES);
}

ttg_windows *trial_windows(const trial *test, ttg_time horizon) {
    ttg_windows *windows = NULL;
    TRIAL_ASSERT(test, ttg_windows_create(test->instance, test->scope, test->basis, horizon,
                                          TRIAL_PLENTY, &windows) == TTG_OK);
    return windows;
}

void trial_assert_certified(const trial *test, const ttg_proof *proof) {
    const tiny_case *tiny = &test->tiny;
    TRIAL_ASSERT(test, proof && proof->scope == test->scope && proof->bound <= test->optimum);
    if (!test->optimal && proof->bound < test->optimum)
        return; /* a certificate has either a schedule or a whole refutation */
    ttg_schedule *schedule =
        test->optimal ? ttg_plan_to_schedule(test->instance, test->optimal) : NULL;
    ttg_evidence evidence = {.instance = test->instance, .schedule = schedule};
    evidence.proofs[proof->scope] = proof;
    char *bytes[3] = {0};
    size_t sizes[3] = {0};
    TRIAL_ASSERT(test, !ttg_problem_encode(tiny->problem, TTG_JSON, &bytes[0], &sizes[0], NULL));
    TRIAL_ASSERT(test, !tiny->original || !ttg_schedule_encode(tiny->original, TTG_JSON, &bytes[1],
                                                               &sizes[1], NULL));
    TRIAL_ASSERT(test, !ttg_certificate_encode(&evidence, &bytes[2], &sizes[2], NULL));
    chk_file problem = {"problem", bytes[0], sizes[0]}, original = {"original", bytes[1], sizes[1]};
    chk_verdict verdict;
    chk_status status = chk_check(&problem, tiny->original ? &original : NULL,
                                  &(chk_file){"certificate", bytes[2], sizes[2]}, &verdict);
    if (status != CHK_ACCEPTED)
        ck_abort_msg("seed %d: %s", test->seed, verdict.reason);
    TRIAL_ASSERT(test, proof->bound < test->optimum || (int)verdict.proved == (int)test->scope);
    for (int i = 0; i < 3; i++)
        free(bytes[i]);
    ttg_schedule_free(schedule);
}

/* Leaves a better plan in `best`, and frees the rest of the finding. */
static void adopt(const trial *test, ttg_finding *finding, ttg_snapshot *snapshot,
                  ttg_plan **best) {
    TRIAL_ASSERT(test, finding->bound <= test->optimum);
    snapshot->bound = ttg_max(snapshot->bound, finding->bound);
    if (finding->proof) {
        trial_assert_certified(test, finding->proof);
        snapshot->certified = ttg_max(snapshot->certified, finding->proof->bound);
    }
    if (finding->plan) {
        test_assert_valid(test->instance, finding->plan);
        TRIAL_ASSERT(test, ttg_plans_agree(finding->plan, test->basis, test->scope));
        TRIAL_ASSERT(test, !*best || finding->plan->makespan < (*best)->makespan);
        ttg_plan_free(*best);
        snapshot->best = *best = finding->plan;
    }
    ttg_plan_free(finding->guide);
    ttg_proof_free(finding->proof);
}

trial_outcome trial_drive(const trial *test, const ttg_engine *engine, bool certify) {
    ttg_engine_setup setup = {.instance = test->instance,
                              .scope = test->scope,
                              .seed = (uint64_t)test->seed,
                              .count = 1,
                              .certify = certify};
    void *state = engine->create(&setup);
    ttg_plan *best = test->scope == TTG_SCOPE_GLOBAL ? NULL : ttg_plan_copy(test->basis);
    ttg_snapshot snapshot = {.best = best};
    trial_outcome outcome = {0};
    ttg_finding finding = {0};
    for (int slice = 0; slice < MOST_SLICES && !finding.retired; slice++) {
        outcome.makespan = best ? best->makespan : test->instance->integration_cycle + 1;
        if (snapshot.bound >= outcome.makespan && !(certify && snapshot.certified < snapshot.bound))
            break;
        finding = (ttg_finding){0};
        ttg_budget budget = {.work = 5 * TTG_WORK_MS};
        TRIAL_ASSERT(test, engine->run(state, &snapshot, &budget, &finding, NULL) == TTG_OK);
        outcome.steps += finding.bound > snapshot.bound || finding.plan;
        adopt(test, &finding, &snapshot, &best);
    }
    outcome.bound = snapshot.bound;
    outcome.certified = snapshot.certified;
    engine->destroy(state);
    ttg_plan_free(best);
    return outcome;
}
