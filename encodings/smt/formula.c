#include "encodings/smt/formula.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/invariant.h"
#include "encodings/smt/terms.h"
#include "encodings/smt/worker.h"

enum { NAME_LETTERS = 24 };

static void append_index(ttg_symbol *symbol, char kind, int index) {
    size_t length = strlen(symbol->text);
    snprintf(symbol->text + length, sizeof symbol->text - length, ".%c%d", kind, index);
}

static void append_name(ttg_symbol *symbol, const char *name) {
    char *end = symbol->text + strlen(symbol->text);
    *end++ = '_';
    for (int i = 0; i < NAME_LETTERS && name[i]; i++) {
        char c = name[i];
        bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
        *end++ = (char)(plain ? c : '_');
    }
    *end = '\0';
}

ttg_symbol ttg_symbol_of(const ttg_problem *problem, const char *role, ttg_source source) {
    ttg_symbol symbol;
    snprintf(symbol.text, NAME_LETTERS, "%s", role);
    const int messages[] = {source.message, source.other_message};
    for (int i = 0; i < TTG_COUNT(messages) && messages[i] >= 0; i++) {
        append_index(&symbol, 'm', messages[i]);
        append_name(&symbol, problem->messages[messages[i]].name);
    }
    if (source.link >= 0) {
        append_index(&symbol, 'l', source.link);
        append_name(&symbol, problem->nodes[problem->links[source.link].from].name);
        append_name(&symbol, problem->nodes[problem->links[source.link].to].name);
    }
    return symbol;
}

const ttg_smt_hop *ttg_formula_hop(const ttg_formula *formula, int message, int link) {
    ttg_smt_hops candidates = formula->of_message[message];
    for (int i = 0; i < candidates.count; i++)
        if (candidates.items[i]->link == link)
            return candidates.items[i];
    return NULL;
}

void ttg_state(ttg_formula *formula, ttg_source source, Z3_ast term) {
    if (term != formula->yes)
        ttg_worker_require(TTG_PUSH(formula->statements, (ttg_statement){source, term}));
}

static Z3_ast declare(ttg_formula *formula, const char *role, ttg_source source, Z3_sort sort) {
    ttg_symbol symbol = ttg_symbol_of(formula->problem, role, source);
    Z3_ast unknown = Z3_mk_const(formula->z3, Z3_mk_string_symbol(formula->z3, symbol.text), sort);
    ttg_worker_require(TTG_PUSH(formula->unknowns, unknown));
    return unknown;
}

Z3_ast ttg_new_flag(ttg_formula *formula, const char *role, ttg_source source) {
    return declare(formula, role, source, Z3_mk_bool_sort(formula->z3));
}

static Z3_ast new_vector(ttg_formula *formula, const char *role, ttg_source source,
                         unsigned width) {
    return declare(formula, role, source, Z3_mk_bv_sort(formula->z3, width));
}

static void state_range(ttg_formula *formula, ttg_source source, Z3_ast vector, int64_t least,
                        int64_t most) {
    Z3_ast above = ttg_at_least(formula, vector, least);
    ttg_state(formula, source, ttg_and(formula, above, ttg_at_most(formula, vector, most)));
}

static void *allocate(ttg_formula *formula, int count, size_t size) {
    void *items = ttg_arena_alloc(&formula->arena, count, size);
    ttg_worker_require(items);
    return items;
}

/* Without its unknowns. */
static ttg_smt_hop hop_of_window(const ttg_formula *formula, int message,
                                 const ttg_window *window) {
    ttg_grid grid = formula->grid;
    ttg_time duration = ttg_duration(formula->problem, message, window->link);
    ttg_time latest = ttg_window_latest(window, duration, formula->question.horizon);
    return (ttg_smt_hop){
        .message = message,
        .link = window->link,
        .from = formula->problem->links[window->link].from,
        .to = formula->problem->links[window->link].to,
        .earliest = ttg_max(0, ttg_step_at_or_after(grid, window->earliest)),
        .latest = ttg_min(formula->last_step, ttg_step_at_or_before(grid, latest)),
        .length = ttg_ceil_div(duration, grid.unit),
        .sure = window->sure,
    };
}

static void declare_hop(ttg_formula *formula, int message, const ttg_window *window) {
    ttg_smt_hop *hop = allocate(formula, 1, sizeof *hop);
    *hop = hop_of_window(formula, message, window);
    ttg_source source = ttg_about_hop("window", hop);
    if (hop->earliest > hop->latest) {
        ttg_state(formula, source, hop->sure ? formula->no : formula->yes);
        return;
    }
    hop->used = hop->sure ? formula->yes : ttg_new_flag(formula, "used", source);
    hop->offset = new_vector(formula, "offset", source, formula->width);
    state_range(formula, source, hop->offset, hop->earliest, hop->latest);
    ttg_smt_hops *route = &formula->of_message[message], *queue = &formula->on_link[hop->link];
    route->items[route->count++] = queue->items[queue->count++] = hop;
}

static void declare_message(ttg_formula *formula, const ttg_windows *windows, int message) {
    const ttg_reach *reach = &windows->reach[message];
    int64_t last = ttg_period_of(formula, message) - 1;
    ttg_source source = ttg_about_message("window", message);
    int original = formula->problem->messages[message].siblings[0];
    formula->cycles[message] = original < message
                                   ? formula->cycles[original]
                                   : new_vector(formula, "cycle", source, ttg_width_for(last));
    state_range(formula, source, formula->cycles[message], reach->first_cycle,
                ttg_min(last, reach->last_cycle));
    formula->of_message[message].items = allocate(formula, reach->count, sizeof(ttg_smt_hop *));
    for (int i = 0; i < reach->count; i++)
        declare_hop(formula, message, &windows->hops.items[reach->first + i]);
}

static void on_z3_error(Z3_context z3, Z3_error_code code) {
    bool memory = code == Z3_MEMOUT_FAIL || strstr(Z3_get_error_msg(z3, code), "memory");
    ttg_worker_quit(memory ? TTG_WORKER_NO_MEMORY : TTG_WORKER_FAULT);
}

static Z3_context create_context(void) {
    Z3_config config = Z3_mk_config();
    ttg_worker_require(config);
    Z3_context z3 = Z3_mk_context(config);
    Z3_del_config(config);
    ttg_worker_require(z3);
    Z3_set_error_handler(z3, on_z3_error);
    return z3;
}

ttg_formula *ttg_formula_create(const ttg_question *question, const ttg_windows *windows) {
    const ttg_problem *problem = question->instance->problem;
    ttg_formula *formula = calloc(1, sizeof *formula);
    ttg_worker_require(formula);
    formula->z3 = create_context();
    formula->yes = Z3_mk_true(formula->z3);
    formula->no = Z3_mk_false(formula->z3);
    formula->question = *question;
    formula->problem = problem;
    formula->grid = ttg_grid_of(question->instance);
    ttg_time end = ttg_min(question->horizon, question->instance->integration_cycle);
    formula->last_step = ttg_step_at_or_before(formula->grid, end);
    formula->width = ttg_width_for(2 * formula->last_step);
    formula->cycles = allocate(formula, problem->message_count, sizeof(Z3_ast));
    formula->of_message = allocate(formula, problem->message_count, sizeof(ttg_smt_hops));
    formula->on_link = allocate(formula, problem->link_count, sizeof(ttg_smt_hops));
    for (int link = 0; link < problem->link_count; link++)
        formula->on_link[link].items =
            allocate(formula, problem->message_count, sizeof(ttg_smt_hop *));
    if (windows->stranded >= 0)
        ttg_state(formula, ttg_about_message("window", windows->stranded), formula->no);
    else
        for (int message = 0; message < problem->message_count; message++)
            declare_message(formula, windows, message);
    return formula;
}

void ttg_formula_free(ttg_formula *formula) {
    if (!formula)
        return;
    if (formula->witnesses)
        Z3_ast_map_dec_ref(formula->z3, formula->witnesses);
    Z3_del_context(formula->z3);
    free(formula->unknowns.items);
    free(formula->statements.items);
    ttg_arena_free(&formula->arena);
    free(formula);
}

static const ttg_window *find_window(const ttg_windows *windows, int message, int link) {
    const ttg_window *window = windows->hops.items + windows->reach[message].first;
    for (int i = 0; i < windows->reach[message].count; i++)
        if (window[i].link == link)
            return &window[i];
    return NULL;
}

static void remove_hop(ttg_smt_hops *hops, const ttg_smt_hop *hop) {
    int kept = 0;
    for (int i = 0; i < hops->count; i++)
        if (hops->items[i] != hop)
            hops->items[kept++] = hops->items[i];
    hops->count = kept;
}

/* The offset of a hop that is not used is free, so it too may be put into the window. */
static bool tighten_hop(ttg_formula *formula, ttg_smt_hop *hop, const ttg_window *window) {
    ttg_source source = ttg_about_hop("window", hop);
    ttg_smt_hop next = window ? hop_of_window(formula, hop->message, window) : *hop;
    if (!window || next.earliest > next.latest) {
        ttg_state(formula, source, next.sure ? formula->no : ttg_not(formula, hop->used));
        remove_hop(&formula->of_message[hop->message], hop);
        remove_hop(&formula->on_link[hop->link], hop);
        return true;
    }
    if (next.earliest == hop->earliest && next.latest == hop->latest && next.sure == hop->sure)
        return false;
    TTG_ASSERT(next.earliest >= hop->earliest && next.latest <= hop->latest);
    state_range(formula, source, hop->offset, next.earliest, next.latest);
    if (next.sure)
        ttg_state(formula, source, hop->used);
    next.used = next.sure ? formula->yes : hop->used;
    next.offset = hop->offset;
    *hop = next;
    return true;
}

void ttg_formula_tighten(ttg_formula *formula, const ttg_windows *windows, ttg_time horizon,
                         bool *changed) {
    formula->question.horizon = horizon;
    for (int message = 0; message < formula->problem->message_count; message++) {
        const ttg_reach *reach = &windows->reach[message];
        ttg_smt_hops *hops = &formula->of_message[message];
        for (int i = hops->count - 1; i >= 0; i--) {
            int link = hops->items[i]->link;
            changed[link] |=
                tighten_hop(formula, hops->items[i], find_window(windows, message, link));
        }
        state_range(formula, ttg_about_message("window", message), formula->cycles[message],
                    reach->first_cycle, reach->last_cycle);
    }
}

static int64_t value_in(const ttg_formula *formula, Z3_model model, Z3_ast term) {
    Z3_ast value;
    int64_t number;
    if (!Z3_model_eval(formula->z3, model, term, true, &value))
        ttg_worker_quit(TTG_WORKER_FAULT);
    if (value == formula->yes || value == formula->no)
        return value == formula->yes;
    if (!Z3_get_numeral_int64(formula->z3, value, &number))
        ttg_worker_quit(TTG_WORKER_FAULT);
    return number;
}

ttg_plan *ttg_formula_plan(const ttg_formula *formula, Z3_model model) {
    const ttg_problem *problem = formula->problem;
    ttg_plan *plan = ttg_plan_create();
    ttg_hop *hops = calloc((size_t)problem->link_count + 1, sizeof *hops);
    ttg_worker_require(plan && hops);
    for (int message = 0; message < problem->message_count; message++) {
        ttg_smt_hops candidates = formula->of_message[message];
        int count = 0;
        for (int i = 0; i < candidates.count; i++) {
            const ttg_smt_hop *hop = candidates.items[i];
            if (!value_in(formula, model, hop->used))
                continue;
            int64_t step = value_in(formula, model, hop->offset);
            hops[count++] = (ttg_hop){hop->link, formula->grid.origin + step * formula->grid.unit};
        }
        int64_t cycle = value_in(formula, model, formula->cycles[message]);
        ttg_worker_require(ttg_plan_add(plan, problem, cycle, hops, count));
    }
    free(hops);
    return plan;
}
