#include "solve/bottleneck.h"

#include <stdlib.h>

#include "base/error.h"
#include "bounds/congestion.h"
#include "bounds/load.h"
#include "bounds/tuning.h"

typedef struct {
    ttg_engine_setup setup;
    ttg_windows *windows; /* of the messages before `next` */
    int next;
    ttg_congestion congestion;
    int rounds; /* of all contractions */
} engine;

static void *create(const ttg_engine_setup *setup) {
    engine *self = calloc(1, sizeof *self);
    if (self)
        self->setup = *setup;
    return self;
}

static void destroy(void *state) {
    ttg_windows_free(((engine *)state)->windows);
    ttg_congestion_free(&((engine *)state)->congestion);
    free(state);
}

static ttg_status bound_load(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                             ttg_finding *finding, ttg_error **error) {
    engine *self = state;
    const ttg_instance *instance = self->setup.instance;
    ttg_scope scope = self->setup.scope;
    if (!self->windows && !(self->windows = ttg_windows_empty(instance->problem->message_count)))
        return ttg_out_of_memory(error);
    ttg_status status =
        ttg_add_sure_windows(instance, scope, snapshot->best, &self->next, budget, self->windows);
    if (status == TTG_UNKNOWN && !ttg_stopped(budget))
        return TTG_OK;
    ttg_bottleneck bottleneck = {0};
    if (status == TTG_OK && self->windows->stranded >= 0)
        bottleneck.bound = instance->integration_cycle + 1;
    else if (status == TTG_OK && !ttg_find_bottleneck(instance, self->windows, budget, &bottleneck))
        status = TTG_FAILURE;
    ttg_windows_free(self->windows);
    self->windows = NULL;
    self->next = 0;
    finding->bound = bottleneck.bound;
    finding->retired = true;
    return status == TTG_FAILURE ? ttg_out_of_memory(error) : TTG_OK;
}

static ttg_status bound_congestion(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                                   ttg_finding *finding, ttg_error **error) {
    engine *self = state;
    const ttg_instance *instance = self->setup.instance;
    int parts = FEWEST_PARTS << self->rounds / CONGESTION_ROUNDS;
    finding->retired = parts > MOST_PARTS ||
                       (int64_t)instance->problem->message_count * instance->problem->link_count <
                           CONGESTION_LEAST_SIZE;
    if (finding->retired || !snapshot->best)
        return TTG_OK;
    if (self->rounds++ % CONGESTION_ROUNDS == 0) {
        ttg_congestion_free(&self->congestion);
        if (!ttg_congestion_init(&self->congestion, instance, snapshot->best, parts, budget))
            return ttg_out_of_memory(error);
    }
    finding->bound = ttg_congestion_round(&self->congestion, budget);
    return TTG_OK;
}

const ttg_engine ttg_bottleneck_engine = {"bottleneck", create, bound_load, destroy};
const ttg_engine ttg_congestion_engine = {"congestion", create, bound_congestion, destroy};
