#include "solve/bottleneck.h"

#include <stdlib.h>

#include "base/error.h"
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

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    const ttg_engine_setup *setup = state;
    survey survey;
    if (!take_survey(setup->instance, setup->scope, snapshot->best, budget, &survey))
        return ttg_out_of_memory(error);
    finding->bound =
        survey.stranded >= 0 ? setup->instance->integration_cycle + 1 : survey.bottleneck.bound;
    finding->retired = true;
    return TTG_OK;
}

const ttg_engine ttg_bottleneck_engine = {"bottleneck", create, run, free};
