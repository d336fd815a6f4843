#include <stdlib.h>

#include "lcg/stages.h"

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
        size += m->route_length ? m->route_length : trunks + problem->nodes[m->source].out_count;
        for (int i = 0; !m->route_length && i < m->destination_count; i++)
            size += problem->nodes[m->destinations[i]].in_count;
    }
    return size;
}

static void add_hop(ttg_lcg *r, int m, int link) {
    const ttg_link *l = &r->problem->links[link];
    ttg_time duration = ttg_duration(r->problem, m, link);
    succeeded(r, TTG_PUSH(r->hops,
                          (hop){m, link, l->from, l->to, duration, ttg_round_up(duration, r->tick),
                                ttg_round_up(ttg_least_lag(r->problem, m, link), r->tick),
                                .guess = -1, .first = !r->problem->nodes[l->from].is_switch,
                                .last = !r->problem->nodes[l->to].is_switch}));
}

/* `scratch` lists the links between switches. */
static void add_possible_hops(ttg_lcg *r, int m) {
    const ttg_problem *problem = r->problem;
    const ttg_message *message = &problem->messages[m];
    const ttg_node *source = &problem->nodes[message->source];
    for (int i = 0; i < source->out_count; i++)
        if (problem->nodes[problem->links[source->out[i]].to].is_switch)
            add_hop(r, m, source->out[i]);
    for (int i = 0; i < r->scratch.count; i++)
        add_hop(r, m, r->scratch.items[i]);
    for (int d = 0; d < message->destination_count; d++) {
        const ttg_node *destination = &problem->nodes[message->destinations[d]];
        int known = r->hops.count;
        for (int i = 0; i < destination->in_count; i++) {
            int from = problem->links[destination->in[i]].from;
            if (from == message->source || problem->nodes[from].is_switch)
                add_hop(r, m, destination->in[i]);
        }
        if (r->hops.count == known)
            r->cut_off = m;
    }
}

static int end_of(const ttg_lcg *r, int h, int side) {
    return side == LO ? r->hops.items[h].to : r->hops.items[h].from;
}

/* Lists the message's hops by the node that they enter (LO) or leave (HI), with `lists` holding
 * each node's place in that list. */
static void list_neighbours(ttg_lcg *r, range hops, int side, range *lists) {
    int end = hops.first + hops.count;
    if (!succeeded(r, TTG_RESERVE(r->adjacent, hops.count)))
        return;
    for (int h = hops.first; h < end; h++)
        lists[end_of(r, h, LO)] = lists[end_of(r, h, HI)] = (range){-1, 0};
    for (int h = hops.first; h < end; h++)
        lists[end_of(r, h, side)].count++;
    for (int h = hops.first; h < end; h++) {
        range *list = &lists[end_of(r, h, side)];
        if (list->first < 0) {
            list->first = r->adjacent.count;
            r->adjacent.count += list->count;
            list->count = 0;
        }
        r->adjacent.items[list->first + list->count++] = h;
    }
    for (int h = hops.first; h < end; h++) {
        r->hops.items[h].neighbours[side] = lists[end_of(r, h, side ^ 1)];
        if (side == LO)
            r->hops.items[h].rivals = lists[end_of(r, h, LO)];
    }
}

int ttg_hop_on(const ttg_lcg *r, int m, int link) {
    range hops = r->streams[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (r->hops.items[h].link == link)
            return h;
    return -1;
}

static void start_with(ttg_lcg *r, fact f) {
    view *v = &r->views.items[f.view];
    v->value = v->root_value = ttg_max(v->value, f.least);
}

static void add_route(ttg_lcg *r, int m, const ttg_plan *basis, range *lists) {
    const ttg_message *message = &r->problem->messages[m];
    stream *s = &r->streams[m];
    int length = basis ? basis->placements.items[m].hop_count : message->route_length, exits = 0;
    s->hops.first = r->hops.count;
    for (int i = 0; i < length; i++)
        add_hop(r, m, basis ? ttg_plan_hops(basis, m)[i].link : message->route[i]);
    if (length == 0)
        add_possible_hops(r, m);
    s->hops.count = r->hops.count - s->hops.first;
    list_neighbours(r, s->hops, LO, lists);
    list_neighbours(r, s->hops, HI, lists);
    for (int h = s->hops.first; h < r->hops.count; h++) {
        ttg_add_variable(r, VAR_OFFSET, h, 0,
                         ttg_round_down(r->instance->integration_cycle, r->tick));
        ttg_add_variable(r, VAR_USED, h, length > 0, 1);
        if (r->hops.items[h].first)
            s->only_exit = exits++ == 0 ? h : -1;
    }
    if (exits == 0)
        s->only_exit = -1;
}

static void add_pins(ttg_lcg *r, int m) {
    const ttg_stream *given = &r->instance->streams[m];
    for (const ttg_hop *pin = given->pins; pin < given->pins + given->pin_count; pin++) {
        int h = ttg_hop_on(r, m, pin->link);
        if (h < 0 || pin->offset < 0 || pin->offset > r->instance->integration_cycle ||
            pin->offset % r->tick != 0) {
            r->refuted = true;
            return;
        }
        start_with(r, used(h));
        start_with(r, not_before(h, pin->offset));
        start_with(r, not_after(h, pin->offset));
    }
}

static bool is_frozen(const ttg_lcg *r, int m) {
    return r->loose && !r->loose[m];
}

static void add_cycles(ttg_lcg *r, int m, const ttg_plan *basis) {
    const ttg_stream *given = &r->instance->streams[m];
    const ttg_message *message = &r->problem->messages[m];
    stream *s = &r->streams[m];
    ttg_time cycle = r->instance->integration_cycle;
    int64_t first = ttg_max(given->first_cycle, message->release / cycle);
    int64_t last = ttg_min(given->last_cycle, ttg_ceil_div(message->deadline, cycle) - 1);
    if (r->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES || is_frozen(r, m))
        first = last = basis->placements.items[m].cycle;
    r->refuted |= first > last;
    s->period = given->period;
    s->first_cycle = s->guess = first;
    s->cycle_variable = r->variables.count;
    if (last - first >= 64) /* clear of the two ends, and of most other messages */
        s->guess = first + 1 + m % (last - first - 1);
    else if (first <= last)
        s->cycle_count = (int)(last - first + 1);
    s->allowed = ttg_all_cycles(s->cycle_count);
    for (int i = 0; i < s->cycle_count; i++)
        ttg_add_variable(r, VAR_CYCLE, m, s->cycle_count == 1, 1);
}

static void list_link_hops(ttg_lcg *r) {
    r->link_hops = TTG_NEW(&r->arena, int, r->hops.count);
    if (!succeeded(r, r->link_hops))
        return;
    for (int h = 0; h < r->hops.count; h++)
        r->wires[r->hops.items[h].link].hops.count++;
    for (int l = 0, first = 0; l < r->problem->link_count; l++) {
        int count = r->wires[l].hops.count;
        r->wires[l].hops = (range){first, 0};
        first += count;
    }
    for (int h = 0; h < r->hops.count; h++) {
        range *list = &r->wires[r->hops.items[h].link].hops;
        r->link_hops[list->first + list->count++] = h;
    }
}

void ttg_build(ttg_lcg *r, const ttg_plan *basis) {
    const ttg_problem *problem = r->problem;
    range *lists = TTG_NEW(&r->arena, range, problem->node_count);
    r->streams = TTG_NEW(&r->arena, stream, problem->message_count);
    r->wires = TTG_NEW(&r->arena, wire, problem->link_count);
    r->shares = TTG_NEW(&r->arena, ttg_load_term, problem->message_count);
    r->node_marks = TTG_NEW(&r->arena, int64_t, problem->node_count);
    for (int side = LO; side <= HI; side++)
        r->node_times[side] = TTG_NEW(&r->arena, ttg_time, problem->node_count);
    r->packer = ttg_packer_create();
    r->cut_off = -1;
    r->refuted = r->instance->broken_pin != NULL;
    if (!succeeded(r, r->packer && !r->arena.failed) || r->refuted)
        return;
    for (int l = 0; l < problem->link_count; l++)
        succeeded(r, !is_trunk(problem, l) || TTG_PUSH(r->scratch, l));
    for (int m = 0; m < problem->message_count && !r->failed; m++)
        add_route(r, m, r->scope == TTG_SCOPE_GLOBAL && !is_frozen(r, m) ? NULL : basis, lists);
    for (int m = 0; m < problem->message_count && !r->failed; m++) {
        add_pins(r, m);
        add_cycles(r, m, basis);
    }
    r->false_variable = ttg_add_variable(r, VAR_FALSE, 0, 0, 0);
    list_link_hops(r);
    r->budget->work -= 20000 + 150 * (int64_t)r->hops.count;
}
