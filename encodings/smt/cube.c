/* The cases are the orders of pairs of long frames on the busiest unavoidable link. A pair's two
 * orders are about equally hard, which a split on a route or a cycle seldom is. */
#include "encodings/smt/cube.h"

#include "encodings/smt/terms.h"
#include "encodings/smt/worker.h"

/* A sure frame's time in the mean over all cycles; -1 where the message may avoid the link. */
static ttg_time mean_time(const ttg_formula *formula, const ttg_windows *plain, int message,
                          int link) {
    const ttg_reach *reach = &plain->reach[message];
    for (int i = reach->first; i < reach->first + reach->count; i++)
        if (plain->hops.items[i].link == link && plain->hops.items[i].sure)
            return ttg_duration(formula->problem, message, link) / ttg_period_of(formula, message);
    return -1;
}

static int busiest_link(const ttg_formula *formula, const ttg_windows *plain) {
    int busiest = 0;
    ttg_time most = 0;
    for (int link = 0; link < formula->problem->link_count; link++) {
        ttg_time load = 0;
        for (int message = 0; message < formula->problem->message_count; message++)
            load += ttg_max(0, mean_time(formula, plain, message, link));
        if (load > most) {
            most = load;
            busiest = link;
        }
    }
    return busiest;
}

/* Takes out the message with the most time, and gives it; -1 when none is left. */
static int take_longest(ttg_time *times, int count) {
    int longest = -1;
    for (int message = 0; message < count; message++)
        if (times[message] >= 0 && (longest < 0 || times[message] > times[longest]))
            longest = message;
    if (longest >= 0)
        times[longest] = -1;
    return longest;
}

/* Without a pair to split on, the first case is everything. A sure frame that is missing has left
 * the formula false already. */
static Z3_ast next_case(ttg_formula *formula, ttg_time *times, int link) {
    int first = take_longest(times, formula->problem->message_count);
    int second = take_longest(times, formula->problem->message_count);
    const ttg_smt_hop *a = first < 0 ? NULL : ttg_formula_hop(formula, first, link);
    const ttg_smt_hop *b = second < 0 ? NULL : ttg_formula_hop(formula, second, link);
    return a && b ? ttg_precedes(formula, a, b) : formula->yes;
}

static void state_cases(ttg_formula *formula, const ttg_windows *plain, ttg_cube cube) {
    int link = busiest_link(formula, plain);
    ttg_time *times = TTG_NEW(&formula->arena, ttg_time, formula->problem->message_count);
    ttg_worker_require(times);
    for (int message = 0; message < formula->problem->message_count; message++)
        times[message] = mean_time(formula, plain, message, link);
    /* Each split halves the engines: the even ones take the case, the odd ones its denial. */
    while (cube.count > 1) {
        bool odd = cube.index % 2 != 0;
        Z3_ast ordered = next_case(formula, times, link);
        ttg_state(formula, (ttg_source){"cube", -1, link, -1},
                  odd ? ttg_not(formula, ordered) : ordered);
        cube = (ttg_cube){cube.index / 2, (cube.count + !odd) / 2};
    }
}

/* The windows under no horizon but the integration cycle are the same for every engine. */
void ttg_state_cube(ttg_formula *formula, ttg_cube cube, ttg_budget *budget) {
    if (cube.count < 2)
        return;
    const ttg_instance *instance = formula->question.instance;
    ttg_windows *plain;
    ttg_worker_require(ttg_windows_create(instance, TTG_SCOPE_GLOBAL, NULL,
                                          instance->integration_cycle, budget, &plain) == TTG_OK);
    if (plain->stranded < 0)
        state_cases(formula, plain, cube);
    ttg_windows_free(plain);
}
