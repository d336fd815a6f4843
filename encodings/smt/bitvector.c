/* Carries each slice to the worker, and its finding back. */
#include "encodings/smt/bitvector.h"

#include <stdlib.h>

#include "encodings/smt/protocol.h"
#include "encodings/smt/tuning.h"

typedef struct {
    ttg_engine_setup setup;
    ttg_worker worker;
} remote_descent;

static bool is_too_large(const ttg_problem *problem) {
    return problem->message_count > SMT_MOST_MESSAGES ||
           (int64_t)problem->message_count * problem->link_count > SMT_MOST_HOPS;
}

static void *create(const ttg_engine_setup *setup) {
    remote_descent *self = calloc(1, sizeof *self);
    if (self)
        self->setup = *setup;
    return self;
}

static ttg_status start_worker(const ttg_channel *channel, const ttg_engine_setup *setup) {
    ttg_task task = {TTG_TASK_DESCEND, setup->scope, setup->seed,
                     setup->index,     setup->count, setup->limit};
    ttg_status status =
        ttg_worker_start(channel->worker, ttg_worker_memory_mib(setup->count), channel->error);
    return status == TTG_OK ? ttg_send_task(channel, task) : status;
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    remote_descent *self = state;
    const ttg_engine_setup *setup = &self->setup;
    finding->retired = is_too_large(setup->instance->problem);
    if (finding->retired || ttg_stopped(budget))
        return TTG_OK;
    ttg_channel channel = {&self->worker, setup->instance, budget, error};
    ttg_status status = TTG_OK;
    if (!self->worker.process || self->worker.ended)
        status = start_worker(&channel, setup);
    ttg_slice_report report = {.work = budget->work, .bound = snapshot->bound};
    if (status == TTG_OK)
        status = ttg_send_report(&channel, report, snapshot->best);
    if (status == TTG_OK)
        status = ttg_receive_report(&channel, &report, &finding->plan);
    if (status != TTG_OK)
        return status == TTG_UNKNOWN ? TTG_OK : TTG_FAILURE;
    budget->work = report.work - SMT_EXCHANGE_WORK;
    finding->bound = report.bound;
    finding->cube_bound = report.cube_bound;
    finding->prover = ttg_other_provers[report.prover];
    finding->retired = report.retired != 0;
    if (finding->retired)
        ttg_worker_end(&self->worker);
    return TTG_OK;
}

static void destroy(void *state) {
    remote_descent *self = state;
    if (self)
        ttg_worker_end(&self->worker);
    free(self);
}

const ttg_engine ttg_bitvector_engine = {"bit-vector", create, run, destroy};
