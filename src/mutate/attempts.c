/* Makes a case by trial: mutate at a random site, and keep the result only if the verifier finds
 * just the intended rule broken, or none for a valid case. So each label has two witnesses, the
 * mutation that aims at it and the verifier. */
#include "mutate/mutator.h"

#include <stdlib.h>

#include "base/error.h"
#include "mutate/builtin.h"

/* Sites to try on the input: fewer where each try copies more. */
#define MOST_TRIES 24
#define LEAST_TRIES 2
#define MESSAGES_TO_COPY 8000
#define STAND_IN_TRIES 2000
/* Added at both ends of the cycle, where the input is too tight for a mutation. */
#define ROOM_NS 200000
#define ROOM_HOPS 20

static unsigned broken_rules(const ttg_verdict *verdict) {
    unsigned rules = 0;
    for (int v = 0; v < verdict->violations.count; v++)
        rules |= 1u << verdict->violations.items[v].rule;
    return rules;
}

ttg_status ttg_case_label(ttg_case *sample, unsigned *rules) {
    if (!ttg_case_validate(sample))
        return ttg_case_failed(sample) ? TTG_FAILURE : TTG_BAD_INPUT;
    ttg_verdict *verdict = NULL;
    ttg_status status =
        ttg_verify(sample->problem, sample->schedule, sample->original, &verdict, NULL);
    if (status != TTG_OK && status != TTG_NO)
        return status;
    *rules = broken_rules(verdict);
    ttg_verdict_free(verdict);
    return TTG_OK;
}

static ttg_status require_valid(const ttg_problem *problem, const ttg_schedule *schedule,
                                ttg_error **error) {
    ttg_verdict *verdict = NULL;
    ttg_status status = ttg_verify(problem, schedule, NULL, &verdict, error);
    if (status == TTG_NO)
        status = TTG_FAIL(error, TTG_BAD_INPUT,
                          "cases are made from a valid schedule, and this one breaks the rule %s: "
                          "%s; `ttgap verify` lists all that is wrong",
                          ttg_verdict_rule(verdict, 0), ttg_verdict_text(verdict, 0));
    ttg_verdict_free(verdict);
    return status;
}

/* Puts a valid input in the form that mutations expect; false when memory runs out. */
static bool adopt(const ttg_problem *problem, const ttg_schedule *schedule, ttg_case *sample) {
    sample->problem = ttg_problem_copy(problem);
    sample->schedule = ttg_schedule_copy(schedule);
    if (!sample->problem || !sample->schedule)
        return false;
    ttg_entry *entries = TTG_NEW(&sample->schedule->arena, ttg_entry, schedule->entry_count);
    if (!entries)
        return false;
    sample->claims = schedule->makespan != TTG_UNSTATED || schedule->gap != TTG_UNSTATED;
    for (int e = 0; e < schedule->entry_count; e++) {
        const ttg_entry *entry = &sample->schedule->entries[e];
        entries[ttg_find_message(problem, entry->name)] = *entry;
        sample->claims |= entry->period != TTG_UNSTATED || entry->hops[0].duration != TTG_UNSTATED;
    }
    sample->schedule->entries = entries;
    sample->problem->integration_cycle = schedule->integration_cycle;
    /* What was proved of the input does not hold for its mutants. */
    sample->schedule->proved = TTG_SCOPE_NONE;
    sample->schedule->proved_by = NULL;
    sample->schedule->moved_count = 0;
    sample->schedule->moved_lower_bound = TTG_UNSTATED;
    for (int scope = 0; scope < TTG_SCOPES; scope++)
        sample->schedule->lower_bound[scope] = TTG_UNSTATED;
    return true;
}

ttg_status ttg_mutator_create(const ttg_problem *problem, const ttg_schedule *schedule,
                              ttg_mutator **mutator, ttg_error **error) {
    *mutator = NULL;
    ttg_status status = require_valid(problem, schedule, error);
    if (status != TTG_OK)
        return status;
    ttg_mutator *made = calloc(1, sizeof *made);
    if (!made || !adopt(problem, schedule, &made->input) ||
        !ttg_list_kinds(made, ttg_problem_version(problem)))
        status = ttg_out_of_memory(error);
    else
        status = ttg_builtin_case(0, &made->stand_in, error);
    if (status == TTG_OK)
        *mutator = made;
    else
        ttg_mutator_free(made);
    return status;
}

ttg_status ttg_mutator_create_builtin(int which, ttg_mutator **mutator, ttg_error **error) {
    ttg_case sample;
    *mutator = NULL;
    ttg_status status = ttg_builtin_case(which, &sample, error);
    if (status == TTG_OK)
        status = ttg_mutator_create(sample.problem, sample.schedule, mutator, error);
    ttg_case_free(&sample);
    return status;
}

void ttg_mutator_free(ttg_mutator *mutator) {
    if (!mutator)
        return;
    ttg_case_free(&mutator->input);
    ttg_case_free(&mutator->stand_in);
    free(mutator->kinds.items);
    free(mutator);
}

/* Lengthens the cycle, and moves one copy of the site's message after all others, where nothing is
 * in its way. */
static bool make_room(ttg_case *sample) {
    const ttg_problem *problem = sample->problem;
    ttg_time busy = ttg_round_up(2 * ttg_case_makespan(sample), problem->tick);
    ttg_time room =
        ttg_round_up(ROOM_NS + ROOM_HOPS * (problem->precision + problem->tick), problem->tick);
    if (problem->message_count == 0 || !ttg_case_spread(sample, 2, room, 2 * (busy + room)))
        return false;
    ttg_site_drop_copies(sample);
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        ttg_site_entry(sample)->hops[h].offset += busy + room;
    return true;
}

static bool apply(ttg_case *sample, const ttg_kind *kind, bool roomy) {
    const ttg_mutation *mutation = kind->mutation;
    unsigned traits = mutation->traits | kind->twist;
    sample->message = ttg_random_below(&sample->random, sample->problem->message_count);
    if (roomy && !make_room(sample))
        return false;
    if (kind->rule != TTG_UNCHANGED && !ttg_traits_prepare(sample, traits, !roomy))
        return false;
    if (kind->rule == TTG_RULE_CLAIM)
        ttg_case_restate(sample);
    if ((mutation->apply && !mutation->apply(sample)) || !ttg_case_validate(sample))
        return false;
    if (kind->rule != TTG_RULE_CLAIM)
        ttg_case_restate(sample);
    /* Validators may fairly differ on the makespan of what is not one tree for each message. */
    if (kind->past && (kind->rule == TTG_RULE_COMPLETENESS || kind->rule == TTG_RULE_ROUTE ||
                       kind->rule == TTG_RULE_REDUNDANCY))
        sample->schedule->makespan = sample->schedule->gap = TTG_UNSTATED;
    ttg_traits_arrange(sample, traits);
    return true;
}

static bool as_intended(const ttg_kind *kind, unsigned rules) {
    return kind->past ? (rules & ~kind->mutation->implied) == 1u << kind->rule : rules == 0;
}

/* TTG_OK with the mutant's sample and rules filled in, TTG_NO to try again, or TTG_FAILURE. */
static ttg_status try_site(const ttg_case *host, bool roomy, uint64_t seed, ttg_mutant *mutant) {
    ttg_case *sample = &mutant->sample;
    ttg_status status = TTG_FAILURE;
    if (ttg_case_copy(host, sample)) {
        sample->random.state = seed;
        sample->past = mutant->kind.past;
        sample->with = mutant->kind.mutation->with;
        if (apply(sample, &mutant->kind, roomy))
            status = ttg_case_label(sample, &mutant->rules);
        else if (!ttg_case_failed(sample))
            status = TTG_NO;
    }
    if (status == TTG_OK && as_intended(&mutant->kind, mutant->rules))
        return TTG_OK;
    ttg_case_free(sample);
    return status == TTG_FAILURE ? TTG_FAILURE : TTG_NO;
}

/* First the input as it is, then with room made in it, and last the stand-in. */
static ttg_status search(const ttg_mutator *mutator, ttg_random random, ttg_mutant *mutant) {
    int64_t tries = MESSAGES_TO_COPY / (mutator->input.problem->message_count + 1);
    tries = ttg_max(LEAST_TRIES, ttg_min(tries, MOST_TRIES));
    ttg_status status = TTG_NO;
    for (int i = 0; status == TTG_NO && i < 2 * tries; i++)
        status = try_site(&mutator->input, i >= tries, ttg_random_next(&random), mutant);
    for (int i = 0; status == TTG_NO && i < STAND_IN_TRIES; i++)
        status = try_site(&mutator->stand_in, false, ttg_random_next(&random), mutant);
    return status;
}

ttg_status ttg_mutate_series(const ttg_mutator *mutator, uint64_t seed, uint64_t index,
                             ttg_mutant **mutant, ttg_error **error) {
    uint64_t kinds = (uint64_t)mutator->kinds.count;
    ttg_mutant *made = calloc(1, sizeof *made);
    *mutant = NULL;
    if (!made)
        return ttg_out_of_memory(error);
    made->kind = mutator->kinds.items[index % kinds];
    ttg_describe_mutant(made);
    ttg_random random = {seed};
    random.state = ttg_random_next(&random) + index / kinds;
    random.state = ttg_random_next(&random) + (uint64_t)made->kind.family;
    ttg_status status = search(mutator, random, made);
    if (status == TTG_OK) {
        *mutant = made;
        return TTG_OK;
    }
    if (status == TTG_NO)
        ttg_error_set(error, TTG_FAILURE, "the verifier confirms no case of %s", made->name);
    free(made);
    return status == TTG_NO ? TTG_FAILURE : ttg_out_of_memory(error);
}

ttg_status ttg_mutate(const ttg_mutator *mutator, uint64_t seed, ttg_mutant **mutant,
                      ttg_error **error) {
    return ttg_mutate_series(mutator, 0, seed, mutant, error);
}
