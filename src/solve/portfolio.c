#include "solve/portfolio.h"

#include <math.h>
#include <stdlib.h>

#include "encodings/lp/routing_lp.h"
#include "encodings/lp/staged.h"
#include "encodings/smt/bitvector.h"
#include "heuristics/lns/bottleneck_first.h"
#include "heuristics/lns/neighbourhood.h"
#include "heuristics/local_search/search.h"
#include "lcg/lcg.h"
#include "solve/bottleneck.h"
#include "solve/tuning.h"

enum {
    ALL = 1 << TTG_LINEUP_ALL,
    HEURISTIC = 1 << TTG_LINEUP_HEURISTIC | 1 << TTG_LINEUP_WARM_START,
    STAGED = 1 << TTG_LINEUP_STAGED,
    SPT = 1 << TTG_LINEUP_SPT,
    SMT = 1 << TTG_LINEUP_SMT,
    OWN = ALL | 1 << TTG_LINEUP_WITHOUT_SMT,
    CUBE = 1 << TTG_LINEUP_CUBE,
    CERTIFYING = 1 << TTG_LINEUP_CERTIFYING
};

enum {
    NARROW = 1,     /* it also works in the narrow scopes */
    SEARCHES = 2,   /* it proves nothing */
    CERTIFIES = 4,  /* it records proofs */
    HAS_WORKER = 8, /* it runs in a process of its own */
    NEEDS_PLAN = 32,
    BRANCHES = 16 /* it gets less far the more messages there are */
};

typedef struct {
    const ttg_engine *engine;
    const char *prover; /* its name in `proved_by`; NULL where it proves nothing */
    int lineups;
    int most;      /* engines of this kind in a scope, if there are that many threads */
    int share;     /* of the cores, among the kinds that are of use */
    int64_t start; /* easy problems are over before this */
    int64_t shortest_slice;
    int traits;
} kind;

/* The order breaks ties, so the first schedule and the first bound come first. */
static const kind kinds[] = {
    {&ttg_search_engine, NULL, OWN | HEURISTIC, TTG_MAX_THREADS, 50, 0, 2 * MS, NARROW | SEARCHES},
    {&ttg_staged_engine, NULL, STAGED, TTG_MAX_THREADS, 50, 0, 20 * MS, SEARCHES},
    {&ttg_spt_engine, NULL, SPT, TTG_MAX_THREADS, 50, 0, 20 * MS, SEARCHES},
    {&ttg_bottleneck_engine, "bound", OWN | HEURISTIC | STAGED | SPT, 1, 50, 0, LONGEST_SLICE,
     NARROW},
    {&ttg_lcg_engine, "lcg", OWN | CUBE | CERTIFYING, TTG_MAX_THREADS, 60, 0, 5 * MS,
     NARROW | CERTIFIES | BRANCHES},
    {&ttg_destructive_engine, "lcg", OWN | CERTIFYING, 1, 20, 0, 5 * MS,
     NARROW | CERTIFIES | BRANCHES},
    {&ttg_bottleneck_first_engine, "lcg", OWN, 1, 60, 1000 * MS, 10 * MS, CERTIFIES | NEEDS_PLAN},
    {&ttg_congestion_engine, "lp", OWN, 1, 25, 0, 10 * MS, NEEDS_PLAN},
    {&ttg_routing_engine, "lp", OWN, 1, 25, 0, 10 * MS, 0},
    {&ttg_neighbourhood_engine, NULL, OWN, 1, 10, 500 * MS, 10 * MS, NARROW | SEARCHES | BRANCHES},
    {&ttg_bitvector_engine, "smt", ALL | SMT, TTG_MAX_THREADS, 8, 500 * MS, 50 * MS,
     NARROW | HAS_WORKER | BRANCHES},
};

typedef struct {
    ttg_job job; /* first, so that a job leads to its member */
    const kind *kind;
    double turn; /* stride scheduling: cost over share so far; the least goes next */
} member;

struct ttg_portfolio {
    const ttg_phase *phase;
    const ttg_incumbent *incumbent;
    TTG_VECTOR(member) members;
    double turn;
    int64_t improved_at;
    int free_messages;
    bool narrowing; /* the search for routes and cycles is over */
};

static bool has(const kind *kind, int trait) {
    return kind->traits & trait;
}

static bool is_staged(const ttg_phase *phase) {
    return 1 << phase->lineup & (STAGED | SPT);
}

static int head_count(const kind *kind, const ttg_phase *phase, int threads, ttg_scope scope) {
    /* The last stage, the link schedules, is solved exactly. */
    if (is_staged(phase) && scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES)
        return has(kind, NARROW) && !has(kind, SEARCHES);
    if (phase->cube && scope != TTG_SCOPE_GLOBAL)
        return 0;
    if (!(kind->lineups & 1 << phase->lineup) || (scope != TTG_SCOPE_GLOBAL && !has(kind, NARROW)))
        return 0;
    if (has(kind, HAS_WORKER) && phase->lineup != TTG_LINEUP_SMT)
        threads = (threads + THREADS_PER_WORKER - 1) / THREADS_PER_WORKER;
    if (kind->engine == &ttg_lcg_engine && !phase->cube)
        threads = (threads + THREADS_PER_SOLVER - 1) / THREADS_PER_SOLVER;
    if (scope == TTG_SCOPE_GLOBAL || scope == phase->scope)
        return (int)ttg_min(kind->most, threads);
    return phase->scope == TTG_SCOPE_GLOBAL && !has(kind, SEARCHES);
}

ttg_portfolio *ttg_portfolio_create(const ttg_solver *solver, const ttg_phase *phase,
                                    const ttg_incumbent *incumbent) {
    ttg_portfolio *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (ttg_portfolio){.phase = phase, .incumbent = incumbent, .free_messages = 1};
    for (int m = 0; m < incumbent->instance->problem->message_count; m++)
        self->free_messages += incumbent->instance->streams[m].pin_count == 0;
    for (ttg_scope scope = TTG_SCOPE_GLOBAL; scope < TTG_SCOPE_NONE; scope++)
        for (const kind *kind = kinds; kind < kinds + TTG_COUNT(kinds); kind++)
            for (int index = 0, count = head_count(kind, phase, solver->threads, scope);
                 index < count; index++) {
                ttg_engine_setup setup = {incumbent->instance,
                                          scope,
                                          solver->seed,
                                          index,
                                          count,
                                          phase->certify,
                                          solver->limit * phase->share,
                                          phase->cube};
                /* Every kind has a turn before any has a second. */
                member member = {
                    {.engine = kind->engine, .setup = setup, .prover = kind->prover}, kind, index};
                if (!TTG_PUSH(self->members, member)) {
                    ttg_portfolio_free(self);
                    return NULL;
                }
            }
    return self;
}

void ttg_portfolio_free(ttg_portfolio *self) {
    if (!self)
        return;
    for (int m = 0; m < self->members.count; m++)
        ttg_job_end(&self->members.items[m].job);
    free(self->members.items);
    free(self);
}

const ttg_job *ttg_portfolio_sibling(const ttg_job *job, int index) {
    return &((const member *)job - job->setup.index + index)->job;
}

static bool is_stale(const ttg_portfolio *self, int64_t now, ttg_staleness after) {
    return (self->incumbent->best || self->phase->lineup == TTG_LINEUP_WARM_START) &&
           now - self->improved_at > ttg_max(after.patience, after.factor * self->improved_at);
}

/* The engine that aims at the optimum helps only where that is the bound which lacks a proof. */
static bool can_certify(const ttg_incumbent *incumbent, const member *member) {
    ttg_scope scope = member->job.setup.scope;
    return ttg_incumbent_certified(incumbent, scope) < ttg_incumbent_bound(incumbent, scope) &&
           (member->kind->engine != &ttg_lcg_engine || ttg_incumbent_settled(incumbent, scope));
}

static bool is_of_use(const ttg_portfolio *self, const member *member, int64_t now) {
    const ttg_incumbent *incumbent = self->incumbent;
    ttg_lineup lineup = self->phase->lineup;
    ttg_scope scope = member->job.setup.scope;
    if (!ttg_job_is_available(&member->job, incumbent))
        return false;
    if (has(member->kind, NEEDS_PLAN) && !incumbent->best)
        return false;
    if (lineup == TTG_LINEUP_CERTIFYING)
        return can_certify(incumbent, member);
    if (has(member->kind, SEARCHES) && 1 << lineup & HEURISTIC &&
        is_stale(self, now, lineup == TTG_LINEUP_HEURISTIC ? STALE_HEURISTIC : STALE_WARM_START))
        return false;
    /* One engine runs the stages. The others join in for the link schedules. */
    if (has(member->kind, SEARCHES) && is_staged(self->phase)) {
        if (!incumbent->best && member->job.setup.index > 0)
            return false;
        scope = TTG_SCOPE_FIXED_ROUTES_AND_CYCLES;
    }
    if (self->phase->certify && has(member->kind, CERTIFIES))
        return ttg_incumbent_certified(incumbent, scope) < ttg_incumbent_target(incumbent);
    return !ttg_incumbent_settled(incumbent, scope);
}

/* Branching gets less far the more messages there are to place, while the search needs longer. */
static double branching_share(const ttg_portfolio *self) {
    double ratio = (double)BRANCHING_MESSAGES / self->free_messages;
    return fmin(1, fmax(LEAST_BRANCHING_SHARE, ratio * ratio));
}

/* A bound that only awaits its proof is worth a full share. */
static bool is_held_back(const ttg_portfolio *self, const member *member) {
    const ttg_incumbent *incumbent = self->incumbent;
    ttg_scope scope = member->job.setup.scope;
    bool replays =
        self->phase->certify && member->kind->engine == &ttg_destructive_engine &&
        ttg_incumbent_certified(incumbent, scope) < ttg_incumbent_bound(incumbent, scope);
    return has(member->kind, BRANCHES) && !(incumbent->best && replays);
}

/* The first slice of a large problem is long, and must not delay the first good plans. */
static int64_t start_of(const ttg_portfolio *self, const member *member) {
    double delay = is_held_back(self, member) ? 1 / branching_share(self) - 1 : 0;
    return member->kind->start + (int64_t)(delay * (double)BRANCHING_DELAY);
}

/* Of the global or the narrow jobs; with `patient`, only those whose start has come. */
static member *least_served(ttg_portfolio *self, bool narrow, int64_t now, bool patient) {
    member *next = NULL;
    for (member *m = self->members.items; m < self->members.items + self->members.count; m++)
        if (((m->job.setup.scope != TTG_SCOPE_GLOBAL) == narrow || is_staged(self->phase)) &&
            is_of_use(self, m, now) && (!patient || now >= start_of(self, m)) &&
            (!next || m->turn < next->turn))
            next = m;
    return next || !patient ? next : least_served(self, narrow, now, false);
}

static bool is_time_to_narrow(const ttg_portfolio *self, int64_t now, int64_t limit) {
    /* What ends a warm start is its plan, not a narrow proof. */
    if (self->phase->lineup == TTG_LINEUP_WARM_START)
        return false;
    if (self->phase->scope == TTG_SCOPE_GLOBAL)
        return now >= limit / 100 * (100 - NARROW_PERCENT);
    return now >= limit / 100 * OPENING_PERCENT || is_stale(self, now, STALE_ROUTES);
}

ttg_job *ttg_portfolio_next(ttg_portfolio *self, int64_t now, int64_t limit, int64_t *work) {
    self->narrowing |= self->incumbent->best && is_time_to_narrow(self, now, limit);
    member *next = least_served(self, self->narrowing, now, true);
    /* A spare core may serve the other side, unless that would move the scope being proved. */
    if (!next && !(self->narrowing && self->phase->scope != TTG_SCOPE_GLOBAL))
        next = least_served(self, !self->narrowing, now, true);
    if (!next)
        return NULL;
    /* A job that has had to wait does not get the cores to itself to catch up. */
    self->turn = next->turn = next->turn > self->turn ? next->turn : self->turn;
    /* Slices grow with the run. In lock-step, equal ones keep all threads busy to the end. */
    *work = ttg_max(next->kind->shortest_slice, ttg_min(now / SLICES_PER_RUN, LONGEST_SLICE));
    return &next->job;
}

void ttg_portfolio_charge(ttg_portfolio *self, const ttg_job *job, int64_t now, int64_t cost,
                          bool improved) {
    member *charged = &self->members.items[(const member *)job - self->members.items];
    double share = (double)charged->kind->share / job->setup.count;
    if (improved)
        self->improved_at = now;
    if (self->incumbent->best && is_held_back(self, charged))
        share *= branching_share(self);
    /* Once the plan has stopped improving, what is missing is more likely the proof. */
    if (has(charged->kind, SEARCHES) && is_stale(self, now, STALE_SEARCH))
        share /= 2;
    charged->turn += (double)cost / share;
}
