#include "lcg/build.h"

#include "lcg/propagators/interval.h"
#include "lcg/trail.h"

static bool is_trunk(const ttg_problem *problem, int link) {
    return problem->nodes[problem->links[link].from].is_switch &&
           problem->nodes[problem->links[link].to].is_switch;
}

int64_t ttg_lcg_size(const ttg_instance *instance, ttg_scope scope, const ttg_plan *basis) {
    const ttg_problem *problem = instance->problem;
    int64_t trunks = 0, size = 0;
    if (scope != TTG_SCOPE_GLOBAL)
        return basis->hops.count;
    for (int l = 0; l < problem->link_count; l++)
        trunks += is_trunk(problem, l);
    for (const ttg_message *m = problem->messages; m < problem->messages + problem->message_count;
         m++) {
        size += m->route_length ? m->route_length
                                : (m->plane_ids[0] ? trunks / m->copies : trunks) +
                                      problem->nodes[m->source].out_count;
        for (int i = 0; !m->route_length && i < m->destination_count; i++)
            size += problem->nodes[m->destinations[i]].in_count;
    }
    return size;
}

static void add_hop(ttg_lcg *lcg, int m, int link) {
    if (!ttg_copy_may_use(lcg->problem, m, link))
        return;
    const ttg_link *l = &lcg->problem->links[link];
    ttg_time duration = ttg_duration(lcg->problem, m, link);
    succeeded(lcg,
              TTG_PUSH(lcg->hops,
                       (hop){m, link, l->from, l->to, duration, ttg_round_up(duration, lcg->tick),
                             ttg_round_up(ttg_least_lag(lcg->problem, m, link), lcg->tick),
                             duration + ttg_end_lag(lcg->problem, link), .hint = -1,
                             .first = !lcg->problem->nodes[l->from].is_switch,
                             .last = !lcg->problem->nodes[l->to].is_switch}));
}

/* `scratch` lists the links between switches. */
static void add_possible_hops(ttg_lcg *lcg, int m) {
    const ttg_problem *problem = lcg->problem;
    const ttg_message *message = &problem->messages[m];
    const ttg_node *source = &problem->nodes[message->source];
    for (int i = 0; i < source->out_count; i++)
        if (problem->nodes[problem->links[source->out[i]].to].is_switch)
            add_hop(lcg, m, source->out[i]);
    for (int i = 0; i < lcg->scratch.count; i++)
        add_hop(lcg, m, lcg->scratch.items[i]);
    for (int d = 0; d < message->destination_count; d++) {
        const ttg_node *destination = &problem->nodes[message->destinations[d]];
        int known = lcg->hops.count;
        for (int i = 0; i < destination->in_count; i++) {
            int from = problem->links[destination->in[i]].from;
            if (from == message->source || problem->nodes[from].is_switch)
                add_hop(lcg, m, destination->in[i]);
        }
        if (lcg->hops.count == known)
            lcg->cut_off = m;
    }
}

static int end_of(const ttg_lcg *lcg, int h, int side) {
    return side == LO ? lcg->hops.items[h].to : lcg->hops.items[h].from;
}

/* Lists the message's hops by the node that they enter (LO) or leave (HI), with `lists` holding
 * each node's place in that list. */
static void list_neighbours(ttg_lcg *lcg, range hops, int side, range *lists) {
    int end = hops.first + hops.count;
    if (!succeeded(lcg, TTG_RESERVE(lcg->adjacent, hops.count)))
        return;
    for (int h = hops.first; h < end; h++)
        lists[end_of(lcg, h, LO)] = lists[end_of(lcg, h, HI)] = (range){-1, 0};
    for (int h = hops.first; h < end; h++)
        lists[end_of(lcg, h, side)].count++;
    for (int h = hops.first; h < end; h++) {
        range *list = &lists[end_of(lcg, h, side)];
        if (list->first < 0) {
            list->first = lcg->adjacent.count;
            lcg->adjacent.count += list->count;
            list->count = 0;
        }
        lcg->adjacent.items[list->first + list->count++] = h;
    }
    for (int h = hops.first; h < end; h++) {
        lcg->hops.items[h].neighbours[side] = lists[end_of(lcg, h, side ^ 1)];
        *(side == LO ? &lcg->hops.items[h].rivals : &lcg->hops.items[h].fanout) =
            lists[end_of(lcg, h, side)];
    }
}

int ttg_hop_on(const ttg_lcg *lcg, int m, int link) {
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (lcg->hops.items[h].link == link)
            return h;
    return -1;
}

static void start_with(ttg_lcg *lcg, predicate f) {
    view *v = &lcg->views.items[f.view];
    v->value = v->root_value = ttg_max(v->value, f.least);
}

static void add_route(ttg_lcg *lcg, int m, const ttg_plan *basis, range *lists) {
    const ttg_message *message = &lcg->problem->messages[m];
    message_state *s = &lcg->messages[m];
    int length = basis ? basis->placements.items[m].hop_count : message->route_length, exits = 0;
    s->hops.first = lcg->hops.count;
    for (int i = 0; i < length; i++)
        add_hop(lcg, m, basis ? ttg_plan_hops(basis, m)[i].link : message->route[i]);
    if (length == 0)
        add_possible_hops(lcg, m);
    s->hops.count = lcg->hops.count - s->hops.first;
    lcg->refuted |= s->hops.count < length; /* a given route leaves its plane */
    list_neighbours(lcg, s->hops, LO, lists);
    list_neighbours(lcg, s->hops, HI, lists);
    for (int h = s->hops.first; h < lcg->hops.count; h++) {
        ttg_add_variable(lcg, VAR_OFFSET, h, 0,
                         ttg_round_down(lcg->instance->integration_cycle, lcg->tick));
        ttg_add_variable(lcg, VAR_USED, h, length > 0, 1);
        if (lcg->hops.items[h].first)
            s->only_exit = exits++ == 0 ? h : -1;
    }
    if (exits == 0)
        s->only_exit = -1;
}

static void add_pins(ttg_lcg *lcg, int m) {
    const ttg_stream *given = &lcg->instance->streams[m];
    for (const ttg_hop *pin = given->pins; pin < given->pins + given->pin_count; pin++) {
        int h = ttg_hop_on(lcg, m, pin->link);
        if (h < 0 || pin->offset < 0 || pin->offset > lcg->instance->integration_cycle ||
            pin->offset % lcg->tick != 0) {
            lcg->refuted = true;
            return;
        }
        start_with(lcg, used(h));
        start_with(lcg, not_before(h, pin->offset));
        start_with(lcg, not_after(h, pin->offset));
    }
}

static bool is_frozen(const ttg_lcg *lcg, int m) {
    return lcg->relaxed && !lcg->relaxed[m];
}

static void share_cycles(message_state *s, const message_state *first) {
    s->period = first->period;
    s->first_cycle = first->first_cycle;
    s->hint = first->hint;
    s->cycle_variable = first->cycle_variable;
    s->cycle_count = first->cycle_count;
    s->allowed = first->allowed;
}

static void add_cycles(ttg_lcg *lcg, int m, const ttg_plan *basis) {
    const ttg_stream *given = &lcg->instance->streams[m];
    const ttg_message *message = &lcg->problem->messages[m];
    message_state *s = &lcg->messages[m];
    ttg_time cycle = lcg->instance->integration_cycle;
    int64_t first = ttg_max(given->first_cycle, message->release / cycle);
    int64_t last = ttg_min(given->last_cycle, ttg_ceil_div(message->deadline, cycle) - 1);
    if (lcg->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES || is_frozen(lcg, m))
        first = last = basis->placements.items[m].cycle;
    lcg->refuted |= first > last;
    s->period = given->period;
    s->first_cycle = s->hint = first;
    s->cycle_variable = lcg->variables.count;
    if (last - first >= 64) /* clear of the two ends, and of most other messages */
        s->hint = first + 1 + m % (last - first - 1);
    else if (first <= last)
        s->cycle_count = (int)(last - first + 1);
    s->allowed = ttg_all_cycles(s->cycle_count);
    for (int i = 0; i < s->cycle_count; i++)
        ttg_add_variable(lcg, VAR_CYCLE, m, s->cycle_count == 1, 1);
}

static void list_link_hops(ttg_lcg *lcg) {
    lcg->link_hops = TTG_NEW(&lcg->arena, int, lcg->hops.count);
    if (!succeeded(lcg, lcg->link_hops))
        return;
    for (int h = 0; h < lcg->hops.count; h++)
        lcg->links[lcg->hops.items[h].link].hops.count++;
    for (int l = 0, first = 0; l < lcg->problem->link_count; l++) {
        int count = lcg->links[l].hops.count;
        lcg->links[l].hops = (range){first, 0};
        lcg->links[l].slack = TTG_NEVER;
        first += count;
    }
    for (int h = 0; h < lcg->hops.count; h++) {
        range *list = &lcg->links[lcg->hops.items[h].link].hops;
        lcg->link_hops[list->first + list->count++] = h;
    }
}

void ttg_build(ttg_lcg *lcg, const ttg_plan *basis) {
    const ttg_problem *problem = lcg->problem;
    range *lists = TTG_NEW(&lcg->arena, range, problem->node_count);
    lcg->messages = TTG_NEW(&lcg->arena, message_state, problem->message_count);
    lcg->links = TTG_NEW(&lcg->arena, link_state, problem->link_count);
    lcg->terms = TTG_NEW(&lcg->arena, ttg_load_term, problem->message_count);
    lcg->tasks = TTG_NEW(&lcg->arena, frame, 2 * (int64_t)problem->message_count);
    lcg->heavy = TTG_NEW(&lcg->arena, int, problem->message_count);
    lcg->node_marks = TTG_NEW(&lcg->arena, int64_t, problem->node_count);
    for (int side = LO; side <= HI; side++)
        lcg->node_times[side] = TTG_NEW(&lcg->arena, ttg_time, problem->node_count);
    lcg->peak_finder = ttg_peak_finder_create();
    lcg->cut_off = -1;
    lcg->refuted = lcg->instance->broken_pin != NULL;
    if (!succeeded(lcg, lcg->peak_finder && !lcg->arena.failed) || lcg->refuted)
        return;
    for (int l = 0; l < problem->link_count; l++)
        succeeded(lcg, !is_trunk(problem, l) || TTG_PUSH(lcg->scratch, l));
    for (int m = 0; m < problem->message_count && !lcg->failed; m++)
        add_route(lcg, m, lcg->scope == TTG_SCOPE_GLOBAL && !is_frozen(lcg, m) ? NULL : basis,
                  lists);
    for (int m = 0; m < problem->message_count && !lcg->failed; m++) {
        add_pins(lcg, m);
        if (m == first_copy(lcg, m))
            add_cycles(lcg, m, basis);
        else
            share_cycles(&lcg->messages[m], &lcg->messages[first_copy(lcg, m)]);
    }
    lcg->false_variable = ttg_add_variable(lcg, VAR_FALSE, 0, 0, 0);
    list_link_hops(lcg);
    lcg->budget->work -= 20000 + 150 * (int64_t)lcg->hops.count;
}
