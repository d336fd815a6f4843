#include "repair/core_search.h"

#include "lcg/lcg.h"
#include "model/limits.h"
#include "model/verify.h"
#include "repair/repair_tuning.h"

/* Setting up one question, for each message, node and link. */
enum { WORK_PER_ITEM = 1500 };

/* A violation among the pins names the one or two messages whose pins are enough to cause it. */
static bool add_violation(ttg_core_search *search, const ttg_violation *violation) {
    int members[2], count = 0;
    for (int i = 0; i < 2 && violation->messages[i]; i++) {
        members[count] = ttg_find_message(search->instance->stated, violation->messages[i]);
        if (!search->instance->streams[members[count]].pinned)
            return true;
        count += count == 0 || members[0] != members[1];
    }
    return count == 0 || ttg_cores_add(&search->cores, members, count);
}

static bool add_evident_cores(ttg_core_search *search) {
    const ttg_instance *instance = search->instance;
    ttg_verdict *verdict = ttg_judge_pins(instance, TTG_MAX_VIOLATIONS);
    bool ok = verdict != NULL;
    for (int m = 0; ok && m < instance->stated->message_count; m++)
        if (ttg_pins_are_broken(instance, m) || ttg_pins_end(instance, m) > search->horizon)
            ok = ttg_cores_add(&search->cores, &m, 1);
    for (int v = 0; ok && v < verdict->violations.count; v++)
        ok = add_violation(search, &verdict->violations.items[v]);
    ttg_verdict_free(verdict);
    return ok;
}

bool ttg_core_search_init(ttg_core_search *search, const ttg_instance *instance, ttg_time horizon) {
    int count = instance->stated->message_count;
    *search = (ttg_core_search){.instance = instance, .horizon = horizon};
    search->freed = TTG_NEW(&search->arena, bool, count);
    search->roles = TTG_NEW(&search->arena, ttg_role, count);
    search->candidates = TTG_NEW(&search->arena, int, count);
    return !search->arena.failed && add_evident_cores(search);
}

void ttg_core_search_free(ttg_core_search *search) {
    ttg_cores_free(&search->cores);
    ttg_arena_free(&search->arena);
}

/* Is there a schedule under the present roles? It spends at most `most` of the budget. */
static ttg_status ask(ttg_core_search *search, ttg_budget *budget, int64_t most, ttg_plan **plan) {
    ttg_relaxed relaxed;
    ttg_instance *instance = NULL;
    ttg_status status = TTG_FAILURE;
    if (ttg_relax(search->instance, search->roles, &relaxed))
        status = ttg_instance_create(relaxed.problem, &relaxed.original, 0, &instance, NULL);
    if (status == TTG_OK)
        status = ttg_verify_pins(instance, NULL);
    if (status == TTG_OK) {
        const ttg_problem *problem = instance->problem;
        ttg_question question = {.instance = instance, .horizon = search->horizon};
        ttg_budget slice = {most, budget->stop};
        if (problem->message_count > 0)
            status = ttg_decide(&question, &slice, NULL, plan);
        else if (plan && !(*plan = ttg_plan_create()))
            status = TTG_FAILURE;
        budget->work -= most - slice.work;
    }
    const ttg_problem *stated = search->instance->stated;
    budget->work -= WORK_PER_ITEM * (int64_t)(stated->message_count + stated->link_count);
    ttg_instance_free(instance);
    ttg_relaxed_free(&relaxed);
    return status;
}

/* The messages for which that role would be a relaxation. */
static int list_candidates(ttg_core_search *search, ttg_role role) {
    int count = 0;
    for (int m = 0; m < search->instance->stated->message_count; m++)
        if (search->roles[m] < role)
            search->candidates[count++] = m;
    return count;
}

static ttg_role first_role(const ttg_core_search *search, int m) {
    return search->freed[m] || !search->instance->streams[m].pinned ? TTG_FREE : TTG_KEEP_PINS;
}

/* Gives the role to ever smaller runs of messages, wherever there is then still no schedule. */
static bool shrink(ttg_core_search *search, ttg_role role, ttg_budget *budget, int64_t most) {
    for (int run = search->instance->stated->message_count; run > 1;) {
        int count = list_candidates(search, role);
        run = ((int)ttg_min(run, count) + 1) / 2;
        for (int first = 0; first < count && ttg_spend(budget, 0); first += run) {
            const int *begin = search->candidates + first;
            const int *end = search->candidates + ttg_min(count, first + run);
            for (const int *m = begin; m < end; m++)
                search->roles[*m] = role;
            ttg_status status = ask(search, budget, most, NULL);
            if (status == TTG_FAILURE)
                return false;
            for (const int *m = begin; status != TTG_NO && m < end; m++)
                search->roles[*m] = first_role(search, *m);
        }
    }
    return true;
}

/* The roles have just been refuted, and stay refuted throughout. Messages are first left out, which
 * makes the later questions small. TTG_NO where no pin is needed at all. */
static ttg_status extract_core(ttg_core_search *search, ttg_budget *budget, int64_t turn) {
    int64_t most = turn / TTG_SHRINK_PARTS;
    if (!shrink(search, TTG_LEAVE_OUT, budget, most) || !shrink(search, TTG_FREE, budget, most))
        return TTG_FAILURE;
    int count = list_candidates(search, TTG_FREE);
    if (count == 0) {
        search->least = search->instance->stated->message_count + 1;
        return TTG_NO;
    }
    return ttg_cores_add(&search->cores, search->candidates, count) ? TTG_UNKNOWN : TTG_FAILURE;
}

ttg_status ttg_core_search_run(ttg_core_search *search, int enough, ttg_budget *budget,
                               ttg_plan **plan) {
    int count = search->instance->stated->message_count;
    int64_t turn = budget->work;
    ttg_status status = TTG_UNKNOWN;
    while (status == TTG_UNKNOWN) {
        ttg_hitting hitting;
        if (!ttg_hit_cores(&search->cores, count, budget, search->freed, &hitting))
            return TTG_FAILURE;
        search->least = (int)ttg_max(search->least, hitting.least);
        if (search->least >= enough)
            return TTG_NO;
        if (hitting.size >= enough || !ttg_spend(budget, 0))
            return TTG_UNKNOWN;
        for (int m = 0; m < count; m++)
            search->roles[m] = first_role(search, m);
        status = ask(search, budget, budget->work, plan);
        if (status != TTG_NO)
            return status;
        status = extract_core(search, budget, turn);
    }
    return status;
}
