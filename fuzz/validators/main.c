/* The verifier, the checker and the naive validator give one verdict on a mutated schedule. */
#include "mutate/mutator.h"
#include "support/exhaustive.h"
#include "support/judges.h"
#include "support/mutators.h"
#include "validators/edits.h"

/* The first bytes choose the mutations, and the rest the problem. */
enum { HEADER = 48, INPUT_BYTES = 384, MOST_MESSAGES = 5, MOST_EDITS = 4, MOST_STEPS = 3000 };

/* Through a certificate that claims no bound. The checker takes no integration cycle from a
 * schedule, so where nothing else gives one, the problem is made to state the schedule's. */
static bool checker_accepts(const ttg_case *sample, chk_verdict *verdict) {
    ttg_problem problem = *sample->problem;
    if (!problem.integration_cycle)
        problem.integration_cycle =
            (sample->original ? sample->original : sample->schedule)->integration_cycle;
    ttg_arena arena = {0};
    ttg_instance instance = {.stated = &problem,
                             .problem = ttg_problem_expand(&problem, &arena),
                             .original = sample->original,
                             .integration_cycle = problem.integration_cycle};
    NEED(instance.problem);
    chk_status status = fuzz_check_evidence(
        &(ttg_evidence){.instance = &instance, .schedule = sample->schedule}, verdict);
    REQUIRE(status <= CHK_BAD_INPUT, "the checker gives no verdict: %s", verdict->reason);
    ttg_arena_free(&arena);
    return status == CHK_ACCEPTED;
}

static ttg_status require_agreement(const ttg_case *sample) {
    fuzz_show(sample->problem, sample->schedule, sample->original);
    ttg_verdict *verdict;
    chk_verdict checked;
    ttg_status status =
        ttg_verify(sample->problem, sample->schedule, sample->original, &verdict, NULL);
    const char *finding = status == TTG_OK   ? "valid"
                          : status == TTG_NO ? ttg_verdict_text(verdict, 0)
                                             : "bad input";
    REQUIRE(status <= TTG_BAD_INPUT, "the verifier gives no verdict");
    REQUIRE(checker_accepts(sample, &checked) == (status == TTG_OK),
            "the verifier says \"%s\", and the checker \"%s\"", finding, checked.reason);
    /* The naive validator expects legal input. */
    REQUIRE(status == TTG_BAD_INPUT ||
                fuzz_is_naively_valid(sample->problem, sample->schedule, sample->original) ==
                    (status == TTG_OK),
            "the verifier says \"%s\", and the naive validator the opposite", finding);
    ttg_verdict_free(verdict);
    fuzz_show(NULL, NULL, NULL);
    return status;
}

/* Puts one of the cases of `ttgap mutate` in the sample's place. */
static void take_mutant(ttg_case *sample, uint64_t seed) {
    ttg_mutator *mutator = NULL;
    ttg_mutant *mutant = NULL;
    ttg_error *error = NULL;
    fuzz_show(sample->problem, sample->schedule, NULL);
    REQUIRE(ttg_mutator_create(sample->problem, sample->schedule, &mutator, &error) == TTG_OK &&
                ttg_list_kinds(mutator, 2) && ttg_mutate(mutator, seed, &mutant, &error) == TTG_OK,
            "the mutator fails: %s", ttg_error_message(error));
    ttg_case_free(sample);
    NEED(ttg_case_copy(&mutant->sample, sample));
    REQUIRE(require_agreement(sample) == (ttg_mutant_rule_count(mutant) ? TTG_NO : TTG_OK),
            "a mutant has the wrong label: %s", ttg_mutant_description(mutant));
    ttg_mutant_free(mutant);
    ttg_mutator_free(mutator);
}

static void mutate(ttg_case *sample, tiny_choices *choices) {
    if (tiny_choose(choices, 3) == 2) {
        int low = tiny_choose(choices, 256);
        take_mutant(sample, (uint64_t)low + 256 * (uint64_t)tiny_choose(choices, 256));
    }
    /* A false figure would hide whatever else an edit does. */
    sample->claims = tiny_choose(choices, 4) == 3;
    ttg_case_restate(sample);
    for (int edits = 1 + tiny_choose(choices, MOST_EDITS); edits > 0; edits--) {
        edit_case(sample, choices);
        if (!ttg_case_validate(sample) || sample->schedule->integration_cycle < 1)
            return;
        require_agreement(sample);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEADER)
        return 0;
    tiny_choices mutations = tiny_from_bytes(data, HEADER);
    tiny_choices choices = tiny_from_bytes(data + HEADER, size - HEADER);
    tiny_case tiny = tiny_create(&choices, data[HEADER - 1] % 3 ? TINY_VERSION_2 : TINY_VERSION_1,
                                 MOST_MESSAGES, true);
    exhaustive_limit_steps(MOST_STEPS);
    ttg_plan *plan;
    exhaustive_optimum(tiny.instance, TTG_SCOPE_GLOBAL, NULL, &plan);
    if (plan) {
        ttg_case sample = {.problem = ttg_problem_copy(tiny.problem),
                           .schedule = ttg_plan_to_schedule(tiny.instance, plan),
                           .original = tiny.original ? ttg_schedule_copy(tiny.original) : NULL};
        NEED(sample.problem && sample.schedule);
        mutate(&sample, &mutations);
        ttg_case_free(&sample);
    } else {
        fuzz_passed_over++;
    }
    ttg_plan_free(plan);
    tiny_free(&tiny);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    room = (size_t)ttg_min((int64_t)room, INPUT_BYTES);
    return fuzz_mutate_choices(data, size < room ? size : room, room, HEADER, &(ttg_random){seed});
}
