/* Carries each slice to the worker and its finding back. The instance crosses with the fork. */
#include "encodings/smt/bitvector.h"

#include <stdlib.h>

#include "base/error.h"
#include "encodings/smt/descent.h"
#include "encodings/smt/worker.h"

#define EXCHANGE_WORK (TTG_WORK_MS / 10)

typedef struct {
    ttg_engine_setup setup;
    ttg_worker worker;
} engine;

/* The head of a request or a reply; the plan's two arrays follow it. */
typedef struct {
    int64_t work;
    ttg_time bound, cube_bound;
    int64_t retired;
    int64_t placement_count, hop_count; /* -1 without a plan */
    ttg_time makespan;
} envelope;

static ttg_status send_letter(ttg_worker *worker, envelope head, const ttg_plan *plan,
                              const ttg_budget *budget, ttg_error **error) {
    head.placement_count = plan ? plan->placements.count : -1;
    head.hop_count = plan ? plan->hops.count : -1;
    head.makespan = plan ? plan->makespan : 0;
    ttg_status status = ttg_worker_send(worker, &head, sizeof head, budget, error);
    if (status == TTG_OK && plan)
        status =
            ttg_worker_send(worker, plan->placements.items,
                            (size_t)head.placement_count * sizeof(ttg_placement), budget, error);
    if (status == TTG_OK && plan)
        status = ttg_worker_send(worker, plan->hops.items, (size_t)head.hop_count * sizeof(ttg_hop),
                                 budget, error);
    return status;
}

/* Stores a plan only if all of it arrives. */
static ttg_status receive_letter(ttg_worker *worker, envelope *head, ttg_plan **result,
                                 const ttg_budget *budget, ttg_error **error) {
    ttg_status status = ttg_worker_receive(worker, head, sizeof *head, budget, error);
    if (status != TTG_OK || head->placement_count < 0)
        return status;
    ttg_plan *plan = ttg_plan_create();
    if (!plan || !TTG_RESERVE(plan->placements, head->placement_count) ||
        !TTG_RESERVE(plan->hops, head->hop_count)) {
        ttg_plan_free(plan);
        return ttg_out_of_memory(error);
    }
    plan->placements.count = (int)head->placement_count;
    plan->hops.count = (int)head->hop_count;
    plan->makespan = head->makespan;
    status =
        ttg_worker_receive(worker, plan->placements.items,
                           (size_t)head->placement_count * sizeof(ttg_placement), budget, error);
    if (status == TTG_OK)
        status = ttg_worker_receive(worker, plan->hops.items,
                                    (size_t)head->hop_count * sizeof(ttg_hop), budget, error);
    if (status == TTG_OK)
        *result = plan;
    else
        ttg_plan_free(plan);
    return status;
}

/* In the worker. A parent that is gone reads no exit code, so any failure may count as memory. */
static void serve(ttg_worker *parent, const void *setup) {
    ttg_descent descent = {.setup = *(const ttg_engine_setup *)setup};
    for (;;) {
        envelope request;
        ttg_plan *best = NULL;
        ttg_worker_require(receive_letter(parent, &request, &best, NULL, NULL) == TTG_OK);
        ttg_budget budget = {.work = request.work};
        ttg_finding finding = {0};
        ttg_descend(&descent, &(ttg_snapshot){.best = best, .bound = request.bound}, &budget,
                    &finding);
        envelope reply = {.work = budget.work,
                          .bound = finding.bound,
                          .cube_bound = finding.cube_bound,
                          .retired = finding.retired};
        ttg_worker_require(send_letter(parent, reply, finding.plan, NULL, NULL) == TTG_OK);
        ttg_plan_free(finding.plan);
        ttg_plan_free(best);
    }
}

static bool is_too_large(const ttg_problem *problem) {
    return problem->message_count > TTG_BITVECTOR_MOST_MESSAGES ||
           (int64_t)problem->message_count * problem->link_count > TTG_BITVECTOR_MOST_HOPS;
}

static void *create(const ttg_engine_setup *setup) {
    engine *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->setup = *setup;
    /* Should this fail, the first slice tries again, and can say why. */
    if (!is_too_large(setup->instance->problem))
        ttg_worker_start(&self->worker, serve, &self->setup, NULL);
    return self;
}

static ttg_status run(void *state, const ttg_snapshot *snapshot, ttg_budget *budget,
                      ttg_finding *finding, ttg_error **error) {
    engine *self = state;
    finding->retired = is_too_large(self->setup.instance->problem);
    if (finding->retired || ttg_stopped(budget))
        return TTG_OK;
    ttg_status status = TTG_OK;
    if (!self->worker.process || self->worker.ended)
        status = ttg_worker_start(&self->worker, serve, &self->setup, error);
    envelope letter = {.work = budget->work, .bound = snapshot->bound};
    if (status == TTG_OK)
        status = send_letter(&self->worker, letter, snapshot->best, budget, error);
    if (status == TTG_OK)
        status = receive_letter(&self->worker, &letter, &finding->plan, budget, error);
    if (status != TTG_OK)
        return status == TTG_UNKNOWN ? TTG_OK : status;
    budget->work = letter.work - EXCHANGE_WORK;
    finding->bound = letter.bound;
    finding->cube_bound = letter.cube_bound;
    finding->retired = letter.retired != 0;
    if (finding->retired)
        ttg_worker_end(&self->worker);
    return TTG_OK;
}

static void destroy(void *state) {
    engine *self = state;
    if (self)
        ttg_worker_end(&self->worker);
    free(self);
}

const ttg_engine ttg_bitvector_engine = {"bit-vector", create, run, destroy};
