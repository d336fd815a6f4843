#include "encodings/lp/demands.h"

#include <stdlib.h>

#include "base/random.h"
#include "bounds/dual_ascent.h"

typedef struct {
    uint64_t signature;
    int message;
} signed_message;

typedef struct {
    double sure_load;
    ttg_time head, tail;
    bool seen, open;
} link_use;

static uint64_t scramble(int item, int kind) {
    return ttg_random_next(&(ttg_random){4 * (uint64_t)item + (uint64_t)kind});
}

/* A hash of the message's choices, or 0 without any. Of a sure hop from or to an endpoint only the
 * switch matters. A collision would cost strength, never validity: the bound is checked apart. */
static uint64_t signature(const ttg_demands *demands, int message, int *served) {
    const ttg_problem *problem = demands->instance->problem;
    const ttg_window *hops = ttg_first_window(demands->windows, message);
    uint64_t sum = 0;
    bool choice = false;
    for (int i = 0; i < demands->windows->reach[message].count; i++) {
        const ttg_link *link = &problem->links[hops[i].link];
        bool leaves = !problem->nodes[link->from].is_switch;
        bool arrives = !problem->nodes[link->to].is_switch;
        choice |= !hops[i].sure;
        if (!hops[i].sure || leaves == arrives) {
            sum += scramble(hops[i].link, hops[i].sure);
        } else if (leaves) {
            sum += scramble(link->to, 2);
        } else if (served[link->from] != message + 1) {
            served[link->from] = message + 1;
            sum += scramble(link->from, 3);
        }
    }
    return choice ? sum | 1 : 0;
}

static int by_signature(const void *left, const void *right) {
    const signed_message *a = left, *b = right;
    if (a->signature != b->signature)
        return a->signature < b->signature ? -1 : 1;
    return a->message - b->message;
}

static void merge_messages(ttg_demands *demands, signed_message *sorted, int *served) {
    int count = demands->instance->problem->message_count;
    for (int m = 0; m < count; m++)
        sorted[m] = (signed_message){signature(demands, m, served), m};
    qsort(sorted, (size_t)count, sizeof *sorted, by_signature);
    uint64_t current = 0;
    for (int i = 0; i < count; i++) {
        int m = sorted[i].message;
        if (sorted[i].signature != current)
            demands->demands[demands->demand_count++].message = m;
        current = sorted[i].signature;
        demands->demand_of[m] = demands->demand_count - 1;
        if (current != 0)
            demands->demands[demands->demand_count - 1].volume += ttg_volume(demands->instance, m);
    }
}

static void find_open_links(ttg_demands *demands, link_use *uses) {
    const ttg_instance *instance = demands->instance;
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_window *hops = ttg_first_window(demands->windows, m);
        for (int i = 0; i < demands->windows->reach[m].count; i++) {
            link_use *use = &uses[hops[i].link];
            use->head = use->seen ? ttg_min(use->head, hops[i].earliest) : hops[i].earliest;
            use->tail = use->seen ? ttg_min(use->tail, hops[i].tail) : hops[i].tail;
            use->seen = true;
            use->open |= !hops[i].sure;
            if (hops[i].sure)
                use->sure_load += ttg_mean_load(instance, ttg_volume(instance, m), hops[i].link);
        }
    }
    for (int l = 0; l < instance->problem->link_count; l++) {
        demands->open_of[l] = uses[l].open ? demands->open_count : -1;
        if (uses[l].open)
            demands->open[demands->open_count++] =
                (ttg_open_link){l, uses[l].sure_load + (double)(uses[l].head + uses[l].tail)};
    }
}

bool ttg_demands_init(ttg_demands *demands, const ttg_instance *instance,
                      const ttg_windows *windows, ttg_arena *arena) {
    const ttg_problem *problem = instance->problem;
    *demands = (ttg_demands){.instance = instance,
                             .windows = windows,
                             .demands = TTG_NEW(arena, ttg_demand, problem->message_count),
                             .open = TTG_NEW(arena, ttg_open_link, problem->link_count),
                             .demand_of = TTG_NEW(arena, int, problem->message_count),
                             .open_of = TTG_NEW(arena, int, problem->link_count)};
    ttg_arena scratch = {0};
    signed_message *sorted = TTG_NEW(&scratch, signed_message, problem->message_count);
    int *served = TTG_NEW(&scratch, int, problem->node_count);
    link_use *uses = TTG_NEW(&scratch, link_use, problem->link_count);
    bool ok = !arena->failed && !scratch.failed;
    if (ok) {
        merge_messages(demands, sorted, served);
        find_open_links(demands, uses);
    }
    ttg_arena_free(&scratch);
    return ok;
}

ttg_status ttg_plan_of_windows(const ttg_demands *demands, const bool *taken, ttg_plan **plan) {
    const ttg_problem *problem = demands->instance->problem;
    const ttg_windows *windows = demands->windows;
    ttg_hop *hops = calloc((size_t)problem->link_count, sizeof *hops);
    *plan = hops ? ttg_plan_create() : NULL;
    for (int m = 0; m < problem->message_count && *plan; m++) {
        const ttg_reach *reach = &windows->reach[m];
        int count = 0;
        for (int w = reach->first; w < reach->first + reach->count; w++)
            if (taken[w])
                hops[count++].link = windows->hops.items[w].link;
        if (!ttg_plan_add(*plan, problem, reach->first_cycle, hops, count)) {
            ttg_plan_free(*plan);
            *plan = NULL;
        }
    }
    free(hops);
    return *plan ? TTG_OK : TTG_FAILURE;
}
