#include "repair/ejection.h"

#include <math.h>
#include <stdlib.h>

#include "repair/detours.h"
#include "repair/fitting.h"
#include "repair/moves.h"
#include "repair/repair_tuning.h"

typedef enum { AT_HOME, AWAY, IN_POOL } whereabouts;

typedef struct {
    whereabouts where; /* a message that the original lacks is never at home */
    ttg_position position;
    bool released;           /* the original has it, so it counts when it is not at home */
    bool has_home;           /* its pins can hold, were it alone */
    double bulk, first_bulk; /* how hard it is to place, about 1 */
    int slot;                /* in the list of those that are where it is */
    bool touched;            /* by the present step; then these two are from before that */
    whereabouts was;
    ttg_position former;
} resident;

struct ttg_ejection {
    const ttg_instance *instance;
    ttg_occupancy occupancy; /* its arena and its random numbers serve all */
    ttg_detours detours;
    ttg_fitter fitter;
    resident *residents;
    int *lists[IN_POOL + 1], counts[IN_POOL + 1];
    int *touched, touched_count;
    int *waiting, waiting_count; /* displaced by the present step, and not yet seen to */
    ttg_position trial, best;
    const bool *freed;
    int settled; /* messages that have been sent home at the start */
    int moved;
    double pool_bulk, pressure;
    int64_t steps;
};

static int pick(ttg_ejection *e, int count) {
    return ttg_random_below(&e->occupancy.random, count);
}

static int pick_from(ttg_ejection *e, whereabouts where) {
    return e->lists[where][pick(e, e->counts[where])];
}

static void copy_position(ttg_ejection *e, ttg_position *to, const ttg_position *from) {
    to->cycle = from->cycle;
    to->hops.count = 0;
    e->occupancy.arena.failed |= !TTG_RESERVE(to->hops, from->hops.count);
    for (int h = 0; !e->occupancy.arena.failed && h < from->hops.count; h++)
        to->hops.items[to->hops.count++] = from->hops.items[h];
}

static void count_in(ttg_ejection *e, int m, int sign) {
    resident *r = &e->residents[m];
    e->moved += sign * (r->released && r->where != AT_HOME);
    e->pool_bulk += r->where == IN_POOL ? sign * r->bulk : 0;
    if (sign > 0) {
        r->slot = e->counts[r->where]++;
        e->lists[r->where][r->slot] = m;
    } else {
        int last = e->lists[r->where][r->slot] = e->lists[r->where][--e->counts[r->where]];
        e->residents[last].slot = r->slot;
    }
}

static void set_eviction_cost(ttg_ejection *e, int m) {
    const resident *r = &e->residents[m];
    e->occupancy.evictions[m] = (r->where == AT_HOME ? TTG_MOVE_COST : 0) +
                                (int64_t)(TTG_EVICTION_COST * e->pressure * r->bulk) + 1;
}

/* The position matters unless it goes to the pool. */
static void relocate(ttg_ejection *e, int m, whereabouts where, const ttg_position *position) {
    resident *r = &e->residents[m];
    if (r->where != IN_POOL)
        ttg_vacate(&e->occupancy, m, &r->position);
    count_in(e, m, -1);
    r->where = where;
    count_in(e, m, 1);
    set_eviction_cost(e, m);
    if (where != IN_POOL) {
        copy_position(e, &r->position, position);
        ttg_occupy(&e->occupancy, m, &r->position);
    }
}

static void touch(ttg_ejection *e, int m) {
    resident *r = &e->residents[m];
    if (r->touched)
        return;
    r->touched = true;
    r->was = r->where;
    copy_position(e, &r->former, &r->position);
    e->touched[e->touched_count++] = m;
}

static void displace(ttg_ejection *e, int m) {
    touch(e, m);
    relocate(e, m, IN_POOL, NULL);
    e->waiting[e->waiting_count++] = m;
}

static void end_step(ttg_ejection *e, bool keep) {
    for (int t = 0; t < e->touched_count; t++) {
        resident *r = &e->residents[e->touched[t]];
        if (!keep)
            relocate(e, e->touched[t], r->was, &r->former);
        set_eviction_cost(e, e->touched[t]);
        r->touched = false;
    }
    e->touched_count = e->waiting_count = 0;
}

/* Keeps the trial as the best position if it costs less than `*cost`. */
static void try_cycle(ttg_ejection *e, int m, int64_t cycle, int64_t *cost) {
    e->trial.cycle = cycle;
    int64_t found = ttg_fit(&e->fitter, m, &e->trial, *cost);
    if (found < *cost) {
        *cost = found;
        copy_position(e, &e->best, &e->trial);
    }
}

/* Each of these two gives whether it has set `best` to a position that costs less than `limit`. */
static bool find_home(ttg_ejection *e, int m, int64_t limit) {
    int64_t cost = limit;
    if (e->residents[m].has_home && ttg_draw_route(&e->detours, m, TTG_ROUTE_PINNED, &e->trial))
        try_cycle(e, m, e->instance->streams[m].first_cycle, &cost);
    return cost < limit;
}

static bool find_elsewhere(ttg_ejection *e, int m, int64_t limit) {
    const ttg_message *message = &e->instance->stated->messages[m];
    ttg_time length = e->instance->integration_cycle;
    int64_t first = message->release / length, cost = limit;
    int64_t count = ttg_ceil_div(message->deadline, length) - first;
    for (int r = 0; count > 0 && cost > 0 && r < (e->detours.meshed ? TTG_ROUTES_TRIED : 1); r++) {
        ttg_route_style style = pick(e, 2)   ? TTG_ROUTE_FREELY
                                : pick(e, 2) ? TTG_ROUTE_NEAR_PINS
                                             : TTG_ROUTE_NEAR_PLAN;
        if (!ttg_draw_route(&e->detours, m, style, &e->trial))
            continue;
        int64_t start = ttg_random_between(&e->occupancy.random, 0, count - 1);
        for (int c = 0; cost > 0 && c < ttg_min(count, TTG_CYCLES_TRIED); c++)
            try_cycle(e, m, first + (start + c) % count, &cost);
    }
    return cost < limit;
}

/* Puts the message at `best`, from where nothing displaces it during this step. */
static void settle(ttg_ejection *e, int m, whereabouts where) {
    ttg_list_evicted(&e->occupancy, m, &e->best);
    for (int i = 0; i < e->occupancy.evicted_count; i++)
        displace(e, e->occupancy.evicted[i]);
    touch(e, m);
    relocate(e, m, where, &e->best);
    e->occupancy.evictions[m] = TTG_PROHIBITIVE;
}

static void rehouse(ttg_ejection *e, int m, int64_t limit) {
    if (find_home(e, m, 1))
        settle(e, m, AT_HOME);
    else if (find_elsewhere(e, m, limit))
        settle(e, m, AWAY);
}

static double total_cost(const ttg_ejection *e) {
    return TTG_MOVE_COST * (e->moved + e->pressure * e->pool_bulk);
}

static int take_bulkiest(ttg_ejection *e) {
    int *last = &e->waiting[--e->waiting_count], *bulkiest = last;
    for (int *m = e->waiting; m < last; m++)
        if (e->residents[*m].bulk > e->residents[*bulkiest].bulk)
            bulkiest = m;
    int m = *bulkiest;
    *bulkiest = *last;
    return m;
}

static void begin_chain(ttg_ejection *e) {
    bool pooled = e->counts[IN_POOL] > 0 && (e->counts[AWAY] == 0 || pick(e, 2));
    int m = pick_from(e, pooled ? IN_POOL : AWAY);
    touch(e, m);
    relocate(e, m, IN_POOL, NULL);
    if (pick(e, pooled ? 8 : 2) == 0 && find_home(e, m, TTG_PROHIBITIVE)) {
        settle(e, m, AT_HOME);
        return;
    }
    if (e->counts[AWAY] > 0 && pick(e, 2))
        displace(e, pick_from(e, AWAY));
    rehouse(e, m, TTG_PROHIBITIVE);
}

/* A message that stays in the pool grows bulkier, until it displaces easier ones. */
static void adjust_pressure(ttg_ejection *e) {
    e->pressure = e->counts[IN_POOL] > 0
                      ? fmin(TTG_MOST_PRESSURE, e->pressure * TTG_PRESSURE_RISE)
                      : fmax(TTG_LEAST_PRESSURE, e->pressure * TTG_PRESSURE_FALL);
    e->pool_bulk = 0;
    for (int m = 0; m < e->instance->stated->message_count; m++) {
        resident *r = &e->residents[m];
        if (r->where == IN_POOL)
            r->bulk = fmin(TTG_MOST_BULK, r->bulk + TTG_BULK_RISE);
        else
            r->bulk += (r->first_bulk - r->bulk) * TTG_BULK_DECAY;
        e->pool_bulk += r->where == IN_POOL ? r->bulk : 0;
        set_eviction_cost(e, m);
    }
    e->occupancy.work += 5 * (int64_t)e->instance->stated->message_count;
}

static void step(ttg_ejection *e) {
    ttg_random *random = &e->occupancy.random;
    double threshold =
        total_cost(e) - (TTG_TEMPERATURE + TTG_TEMPERATURE_PER_PRESSURE * e->pressure) *
                            log(1 - ttg_random_unit(random));
    e->occupancy.salt = (uint32_t)ttg_random_next(random);
    begin_chain(e);
    for (int length = pick(e, TTG_CHAIN_LENGTH); e->waiting_count > 0; length--) {
        if (TTG_MOVE_COST * (e->moved - 1) > threshold)
            break;
        rehouse(e, take_bulkiest(e), length > 0 ? TTG_PROHIBITIVE : 1);
    }
    if (e->counts[IN_POOL] > 0 && TTG_MOVE_COST * e->moved <= threshold)
        rehouse(e, pick_from(e, IN_POOL), 1);
    end_step(e, total_cost(e) <= threshold);
    if (++e->steps % TTG_PRESSURE_STEPS == 0)
        adjust_pressure(e);
}

/* Two passes send every message home that finds it empty, the freed ones last. */
static void settle_next(ttg_ejection *e) {
    int count = e->instance->stated->message_count, m = e->settled % count;
    if (e->freed[m] == (e->settled++ >= count) && find_home(e, m, 1))
        relocate(e, m, AT_HOME, &e->best);
}

static void describe_residents(ttg_ejection *e) {
    const ttg_problem *problem = e->instance->stated;
    double mean_bytes = 0;
    for (int m = 0; m < problem->message_count; m++)
        mean_bytes += (double)problem->messages[m].wire_bytes / problem->message_count;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_stream *stream = &e->instance->streams[m];
        double size = (double)problem->messages[m].wire_bytes / mean_bytes;
        e->residents[m] =
            (resident){.where = IN_POOL,
                       .released = stream->pinned,
                       .has_home = stream->pinned && !ttg_pins_are_broken(e->instance, m),
                       .bulk = TTG_LEAST_BULK + size * (1 - TTG_BULK_BY_RATE +
                                                        TTG_BULK_BY_RATE / (double)stream->period)};
        e->residents[m].first_bulk = e->residents[m].bulk;
        count_in(e, m, 1);
    }
}

ttg_ejection *ttg_ejection_create(const ttg_instance *instance, ttg_time horizon, const bool *freed,
                                  uint64_t seed) {
    ttg_ejection *e = calloc(1, sizeof *e);
    if (!e)
        return NULL;
    int count = instance->stated->message_count;
    ttg_arena *arena = &e->occupancy.arena;
    e->instance = instance;
    e->pressure = TTG_FIRST_PRESSURE;
    ttg_occupancy_init(&e->occupancy, instance, horizon, seed);
    bool *own_freed = TTG_NEW(arena, bool, count);
    e->residents = TTG_NEW(arena, resident, count);
    e->touched = TTG_NEW(arena, int, count);
    e->waiting = TTG_NEW(arena, int, count);
    for (int where = AT_HOME; where <= IN_POOL; where++)
        e->lists[where] = TTG_NEW(arena, int, count);
    if (!ttg_detours_init(&e->detours, &e->occupancy) ||
        !ttg_fitter_init(&e->fitter, &e->occupancy)) {
        ttg_ejection_free(e);
        return NULL;
    }
    for (int m = 0; m < count; m++)
        own_freed[m] = freed[m];
    e->freed = own_freed;
    describe_residents(e);
    return e;
}

void ttg_ejection_free(ttg_ejection *e) {
    if (!e)
        return;
    for (int m = 0; e->residents && m < e->instance->stated->message_count; m++) {
        free(e->residents[m].position.hops.items);
        free(e->residents[m].former.hops.items);
    }
    free(e->trial.hops.items);
    free(e->best.hops.items);
    ttg_occupancy_free(&e->occupancy);
    free(e);
}

static ttg_status build_plan(const ttg_ejection *e, ttg_plan **plan) {
    const ttg_problem *problem = e->instance->problem;
    ttg_hop *hops = calloc((size_t)problem->node_count + 1, sizeof *hops);
    *plan = hops ? ttg_plan_create() : NULL;
    for (int copy = 0; *plan && copy < problem->message_count; copy++) {
        const ttg_position *position = &e->residents[problem->messages[copy].siblings[0]].position;
        int count = 0;
        for (int h = 0; h < position->hops.count; h++)
            if (position->hops.items[h].copy == problem->messages[copy].copy)
                hops[count++] =
                    (ttg_hop){position->hops.items[h].link, position->hops.items[h].offset};
        if (!ttg_plan_add(*plan, problem, position->cycle, hops, count)) {
            ttg_plan_free(*plan);
            *plan = NULL;
        }
    }
    free(hops);
    return *plan ? TTG_OK : TTG_FAILURE;
}

ttg_status ttg_ejection_run(ttg_ejection *e, const ttg_plan *model, int enough, ttg_budget *budget,
                            ttg_plan **plan) {
    ttg_occupancy *o = &e->occupancy;
    e->detours.model = model;
    while (!o->arena.failed) {
        bool going_on = ttg_spend(budget, o->work + TTG_WORK_MS / 10000);
        o->work = 0;
        if (e->counts[IN_POOL] == 0 && e->moved < enough)
            return build_plan(e, plan);
        if (!going_on || e->counts[AT_HOME] == e->instance->stated->message_count)
            return TTG_UNKNOWN;
        if (e->settled < 2 * e->instance->stated->message_count)
            settle_next(e);
        else
            step(e);
    }
    return TTG_FAILURE;
}
