/* The routing MILP: a binary for each hop that a message may take or leave. The windows already
 * keep pins, planes and given routes, and let no endpoint forward. */
#include <math.h>

#include "bounds/dual_ascent.h"
#include "encodings/lp/demands.h"
#include "encodings/lp/linear.h"
#include "encodings/lp/stages.h"
#include "encodings/lp/tuning.h"

enum { ABSENT = -2, SURE = -1 };

typedef struct {
    const ttg_problem *problem;
    ttg_demands demands;
    ttg_lp *lp;
    int *column_of; /* by window: its binary, or SURE */
    bool *taken;    /* by window */
    /* Of the message in hand. */
    int *hop;    /* by link: its binary, SURE or ABSENT */
    int *depth;  /* by node: its label's column, or 0 */
    int *parent; /* by node: its window in the solution */
    int *visit;  /* by node: the message that last met it, plus 1 */
    /* Of the row in hand. */
    double constant;
    bool has_terms;
} routing_milp;

static void add_column(routing_milp *model, int column, double coefficient) {
    if (column == SURE) {
        model->constant += coefficient;
    } else if (column != ABSENT) {
        ttg_lp_add_term(model->lp, column, coefficient);
        model->has_terms = true;
    }
}

static void add_hop(routing_milp *model, int link, double coefficient) {
    add_column(model, model->hop[link], coefficient);
}

static void add_hops(routing_milp *model, const int *links, int count, double coefficient) {
    for (int i = 0; i < count; i++)
        add_hop(model, links[i], coefficient);
}

static void end_row(routing_milp *model, ttg_sense sense, double limit) {
    if (model->has_terms)
        ttg_lp_add_row(model->lp, sense, limit - model->constant);
    model->constant = 0;
    model->has_terms = false;
}

/* One link enters a destination. At most one enters a switch, which then forwards. */
static void constrain_node(routing_milp *model, const ttg_node *node, bool unicast) {
    add_hops(model, node->in, node->in_count, 1);
    end_row(model, node->is_switch ? TTG_AT_MOST : TTG_EXACTLY, 1);
    if (node->is_switch) {
        add_hops(model, node->in, node->in_count, 1);
        add_hops(model, node->out, node->out_count, -1);
        end_row(model, unicast ? TTG_EXACTLY : TTG_AT_MOST, 0);
    }
}

/* A switch forwards only what entered it from elsewhere, and depth labels forbid loops. A unicast
 * flow needs neither: a loop apart from its path is simply left out. */
static void constrain_branch(routing_milp *model, int link, int switches) {
    const ttg_link *wire = &model->problem->links[link];
    const ttg_node *from = &model->problem->nodes[wire->from];
    if (!from->is_switch)
        return;
    add_hop(model, link, 1);
    for (int i = 0; i < from->in_count; i++)
        if (model->problem->links[from->in[i]].from != wire->to)
            add_hop(model, from->in[i], -1);
    end_row(model, TTG_AT_MOST, 0);
    if (!model->problem->nodes[wire->to].is_switch)
        return;
    ttg_lp_add_term(model->lp, model->depth[wire->from], 1);
    ttg_lp_add_term(model->lp, model->depth[wire->to], -1);
    model->has_terms = true;
    add_hop(model, link, 1);
    end_row(model, TTG_AT_MOST, 1 - 1.0 / switches);
}

static void constrain_message(routing_milp *model, int message) {
    const ttg_reach *reach = &model->demands.windows->reach[message];
    const ttg_window *hops = ttg_first_window(model->demands.windows, message);
    bool unicast = model->problem->messages[message].destination_count == 1;
    int switches = 0;
    for (int i = 0; i < reach->count; i++)
        model->hop[hops[i].link] = model->column_of[reach->first + i];
    for (int i = 0; i < reach->count; i++) {
        int to = model->problem->links[hops[i].link].to;
        if (model->visit[to] == message + 1)
            continue;
        model->visit[to] = message + 1;
        constrain_node(model, &model->problem->nodes[to], unicast);
        if (!unicast && model->problem->nodes[to].is_switch) {
            model->depth[to] = ttg_lp_add_real(model->lp, 0);
            switches++;
        }
    }
    for (int i = 0; i < reach->count && !unicast; i++)
        constrain_branch(model, hops[i].link, switches);
    for (int i = 0; i < reach->count; i++)
        model->hop[hops[i].link] = ABSENT;
}

/* At most one copy enters the switch or, into a destination, takes the link. */
static void separate_at(routing_milp *model, const ttg_message *message, int link) {
    const ttg_windows *windows = model->demands.windows;
    int to = model->problem->links[link].to;
    for (int c = 0; c < message->copies; c++) {
        const ttg_reach *reach = &windows->reach[message->siblings[c]];
        for (int w = reach->first; w < reach->first + reach->count; w++) {
            int other = windows->hops.items[w].link;
            if (other == link ||
                (model->problem->links[other].to == to && model->problem->nodes[to].is_switch))
                add_column(model, model->column_of[w], 1);
        }
    }
    end_row(model, TTG_AT_MOST, 1);
}

/* Copies that share a switch's link out share the switch, so that link needs no row. */
static void separate_copies(routing_milp *model, const ttg_message *message) {
    for (int n = 0; n < model->problem->node_count && !message->plane_ids[0]; n++)
        if (model->problem->nodes[n].is_switch && model->problem->nodes[n].in_count > 0)
            separate_at(model, message, model->problem->nodes[n].in[0]);
    const ttg_node *source = &model->problem->nodes[message->source];
    for (int i = 0; i < source->out_count; i++)
        if (!model->problem->nodes[model->problem->links[source->out[i]].to].is_switch)
            separate_at(model, message, source->out[i]);
}

/* The sum over the link's optional hops: of those that `rival` takes or, without one, as terms. */
static double sum_load(routing_milp *model, int link, const ttg_plan *rival, double unit) {
    const ttg_demands *demands = &model->demands;
    double sum = 0;
    for (int m = 0; m < model->problem->message_count; m++) {
        const ttg_reach *reach = &demands->windows->reach[m];
        if (demands->demand_of[m] < 0)
            continue;
        for (int w = reach->first; w < reach->first + reach->count; w++) {
            if (demands->windows->hops.items[w].link != link || model->column_of[w] == SURE)
                continue;
            double load = ttg_mean_load(demands->instance, ttg_volume(demands->instance, m), link);
            if (!rival)
                ttg_lp_add_term(model->lp, model->column_of[w], load / unit);
            else if (ttg_plan_find(rival, m, link))
                sum += load;
        }
    }
    return sum;
}

/* Links that no choice affects are left out: they would only hide the differences. */
static void minimise_load(routing_milp *model, const ttg_plan *rival) {
    const ttg_open_link *open = model->demands.open;
    double unit = 1;
    for (int i = 0; i < model->demands.open_count; i++)
        unit = fmax(unit, open[i].fixed + sum_load(model, open[i].link, rival, 1));
    int largest = ttg_lp_add_real(model->lp, 1);
    for (int i = 0; i < model->demands.open_count; i++) {
        sum_load(model, open[i].link, NULL, unit);
        ttg_lp_add_term(model->lp, largest, -1);
        ttg_lp_add_row(model->lp, TTG_AT_MOST, -open[i].fixed / unit);
    }
    ttg_lp_add_term(model->lp, largest, 1);
    ttg_lp_add_row(model->lp, TTG_AT_MOST, 1 + LP_MILP_TOLERANCE);
}

/* Follows the solution back from each destination; false unless that gives a whole route. */
static bool read_route(routing_milp *model, int message) {
    const ttg_message *sent = &model->problem->messages[message];
    const ttg_reach *reach = &model->demands.windows->reach[message];
    const ttg_window *hops = model->demands.windows->hops.items;
    for (int w = reach->first; w < reach->first + reach->count; w++)
        if (model->column_of[w] == SURE || ttg_lp_value(model->lp, model->column_of[w]) > 0.5)
            model->parent[model->problem->links[hops[w].link].to] = w;
    for (int i = 0; i < sent->destination_count; i++)
        for (int node = sent->destinations[i], steps = 0; node != sent->source; steps++) {
            int w = model->parent[node];
            if (w < reach->first || steps == reach->count)
                return false;
            model->taken[w] = true;
            node = model->problem->links[hops[w].link].from;
        }
    for (int w = reach->first; w < reach->first + reach->count; w++)
        if (hops[w].sure && !model->taken[w])
            return false;
    return true;
}

static ttg_status solve_model(routing_milp *model, const ttg_plan *rival, ttg_budget *budget,
                              ttg_plan **plan) {
    const ttg_windows *windows = model->demands.windows;
    for (int l = 0; l < model->problem->link_count; l++)
        model->hop[l] = ABSENT;
    for (int n = 0; n < model->problem->node_count; n++)
        model->parent[n] = -1;
    for (int w = 0; w < windows->hops.count; w++)
        model->column_of[w] = windows->hops.items[w].sure ? SURE : ttg_lp_add_binary(model->lp);
    for (int m = 0; m < model->problem->message_count; m++)
        if (model->demands.demand_of[m] >= 0)
            constrain_message(model, m);
    for (int m = 0; m < model->demands.instance->stated->message_count; m++)
        if (model->problem->messages[m].copies > 1)
            separate_copies(model, &model->problem->messages[m]);
    minimise_load(model, rival);
    ttg_status status = ttg_lp_solve(model->lp, budget);
    for (int m = 0; m < model->problem->message_count && status == TTG_OK; m++)
        status = read_route(model, m) ? TTG_OK : TTG_UNKNOWN;
    return status == TTG_OK ? ttg_plan_of_windows(&model->demands, model->taken, plan) : status;
}

static bool too_large(const ttg_instance *instance, const ttg_windows *windows) {
    int binaries = 0, rows = 0;
    for (int m = 0; m < instance->problem->message_count; m++) {
        int optional = 0;
        for (int i = 0; i < windows->reach[m].count; i++)
            optional += !ttg_first_window(windows, m)[i].sure;
        binaries += optional;
        rows += optional > 0 ? windows->reach[m].count : 0;
    }
    return binaries > LP_MOST_BINARIES || rows > LP_MOST_MILP_ROWS;
}

static ttg_status choose_routes(const ttg_instance *instance, const ttg_windows *windows,
                                const ttg_plan *rival, ttg_budget *budget, ttg_plan **plan) {
    const ttg_problem *problem = instance->problem;
    ttg_arena arena = {0};
    routing_milp model = {.problem = problem,
                          .lp = ttg_lp_create(),
                          .column_of = TTG_NEW(&arena, int, windows->hops.count),
                          .taken = TTG_NEW(&arena, bool, windows->hops.count),
                          .hop = TTG_NEW(&arena, int, problem->link_count),
                          .depth = TTG_NEW(&arena, int, problem->node_count),
                          .parent = TTG_NEW(&arena, int, problem->node_count),
                          .visit = TTG_NEW(&arena, int, problem->node_count)};
    ttg_status status = TTG_FAILURE;
    if (model.lp && ttg_demands_init(&model.demands, instance, windows, &arena))
        status = solve_model(&model, rival, budget, plan);
    ttg_lp_free(model.lp);
    ttg_arena_free(&arena);
    return status;
}

ttg_milp_outcome ttg_routing_milp(const ttg_instance *instance, const ttg_plan *rival,
                                  ttg_budget *budget, ttg_plan **plan) {
    ttg_windows *windows = NULL;
    ttg_milp_outcome outcome = ttg_milp_outcome_of(ttg_windows_create(
        instance, TTG_SCOPE_GLOBAL, NULL, instance->integration_cycle, budget, &windows));
    if (outcome == TTG_MILP_SOLVED)
        outcome = windows->stranded >= 0 ? TTG_MILP_UNSOLVED
                  : too_large(instance, windows)
                      ? TTG_MILP_TOO_LARGE
                      : ttg_milp_outcome_of(choose_routes(instance, windows, rival, budget, plan));
    ttg_windows_free(windows);
    return outcome;
}
