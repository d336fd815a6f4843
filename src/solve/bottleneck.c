#include "solve/bottleneck.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"
#include "bounds/load.h"

typedef struct survey {
    int stranded; /* as in ttg_windows */
    ttg_bottleneck bottleneck;
} survey;

/* False when memory runs out. */
static bool take_survey(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis,
                        ttg_budget *budget, survey *survey) {
    *survey = (struct survey){-1, {.link = -1}};
    ttg_windows *windows;
    ttg_status status =
        ttg_windows_create(instance, scope, basis, instance->integration_cycle, budget, &windows);
    if (status != TTG_OK)
        return status != TTG_FAILURE;
    survey->stranded = windows->stranded;
    bool ok = survey->stranded >= 0 ||
              ttg_find_bottleneck(instance, windows, budget, &survey->bottleneck);
    ttg_windows_free(windows);
    return ok;
}

static void *create(const ttg_engine_setup *setup) {
    ttg_engine_setup *copy = malloc(sizeof *copy);
    if (copy)
        *copy = *setup;
    return copy;
}

static ttg_status run(void *state, const ttg_standing *standing, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    const ttg_engine_setup *setup = state;
    survey survey;
    if (!take_survey(setup->instance, setup->scope, standing->best, budget, &survey))
        return ttg_out_of_memory(error);
    finding->bound =
        survey.stranded >= 0 ? setup->instance->integration_cycle + 1 : survey.bottleneck.bound;
    finding->retired = true;
    return TTG_OK;
}

const ttg_engine ttg_bottleneck_engine = {"bottleneck", create, run, free};

static void mark_reach(const ttg_problem *problem, int source, bool *reached, int *queue) {
    int count = 0;
    queue[count++] = source;
    for (int i = 0; i < count; i++) {
        const ttg_node *node = &problem->nodes[queue[i]];
        for (int k = 0; k < node->out_count; k++) {
            int to = problem->links[node->out[k]].to;
            if (!reached[to] && problem->nodes[to].is_switch)
                queue[count++] = to;
            reached[to] = true;
        }
    }
}

static const char *describe_stranded(const ttg_instance *instance, int m, ttg_arena *arena) {
    const ttg_problem *problem = instance->problem;
    const ttg_message *message = &problem->messages[m];
    bool *reached = TTG_NEW(arena, bool, problem->node_count);
    int *queue = TTG_NEW(arena, int, problem->node_count);
    if (!reached || !queue)
        return NULL;
    mark_reach(problem, message->source, reached, queue);
    for (int d = 0; d < message->destination_count; d++)
        if (!reached[message->destinations[d]])
            return ttg_arena_format(
                arena,
                "message \"%s\": no path through switches leads from %s to its destination %s",
                message->name, problem->nodes[message->source].name,
                problem->nodes[message->destinations[d]].name);
    return ttg_arena_format(arena,
                            "message \"%s\" does not fit even alone: no route delivers it within "
                            "one integration cycle of %s%s%s%s%s",
                            message->name, ttg_time_label(instance->integration_cycle).text,
                            message->release > 0 ? ", after its release" : "",
                            message->deadline < message->period ? ", by its deadline" : "",
                            message->max_latency != TTG_NEVER ? ", within its latency limit" : "",
                            instance->streams[m].pinned ? ", keeping its pins" : "");
}

const char *ttg_bottleneck_reason(const ttg_instance *instance, ttg_budget *budget,
                                  ttg_arena *arena) {
    const ttg_problem *problem = instance->problem;
    survey survey;
    if (!take_survey(instance, TTG_SCOPE_GLOBAL, NULL, budget, &survey))
        return NULL;
    if (survey.stranded >= 0)
        return describe_stranded(instance, survey.stranded, arena);
    const ttg_bottleneck *worst = &survey.bottleneck;
    if (worst->bound <= instance->integration_cycle)
        return NULL;
    const ttg_link *link = &problem->links[worst->link];
    return ttg_arena_format(
        arena,
        "the link %s -> %s is overloaded: %d messages cannot avoid it and need %s of it in one "
        "cycle; with the time to reach it and to go on, that is %s, but the integration cycle is "
        "%s",
        problem->nodes[link->from].name, problem->nodes[link->to].name, worst->frame_count,
        ttg_time_label(worst->load).text, ttg_time_label(worst->bound).text,
        ttg_time_label(instance->integration_cycle).text);
}
