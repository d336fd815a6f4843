/* The last steps for every problem: the user's settings, rounded periods and validation. */
#include "import/periods.h"
#include "import/quantity.h"

static void set(ttg_sketch *sketch, const char *flag, const char *text, ttg_dimension dimension,
                int64_t least, int64_t *setting) {
    int64_t value = ttg_read_flag(sketch, flag, text, dimension);
    if (value == TTG_ABSENT)
        return;
    if (value < least)
        ttg_reject(sketch, "%s must be above 0", flag);
    *setting = value;
}

static void set_switch_delays(ttg_sketch *sketch, ttg_problem *problem, ttg_time delay) {
    for (ttg_node *node = problem->nodes; node < problem->nodes + problem->node_count; node++) {
        if (node->is_switch && node->delay != 0 && node->delay != delay)
            ttg_note(sketch, "--switch-delay replaces the stated switch delay of %s",
                     ttg_time_label(node->delay).text);
        if (node->is_switch)
            node->delay = delay;
    }
}

/* Shortening is the safe direction: receivers get their data at least as often as they asked. */
static void round_period(ttg_sketch *sketch, ttg_message *message, ttg_time cycle) {
    ttg_time period = ttg_round_down(message->period, cycle);
    if (period == message->period)
        return;
    if (period == 0) {
        ttg_reject(sketch,
                   "message \"%s\": its period of %s is shorter than the %s of "
                   "--round-periods; choose a shorter cycle",
                   message->name, ttg_time_label(message->period).text, ttg_time_label(cycle).text);
        return;
    }
    bool cuts_deadline = message->deadline > period && message->deadline < message->period;
    ttg_note(sketch, "message \"%s\": the period is shortened from %s to %s%s", message->name,
             ttg_time_label(message->period).text, ttg_time_label(period).text,
             cuts_deadline ? ", and the deadline with it" : "");
    if (message->deadline <= message->period)
        message->deadline = ttg_min(message->deadline, period);
    message->period = period;
}

static void round_periods(ttg_sketch *sketch, ttg_problem *problem, ttg_time cycle) {
    for (int m = 0; m < problem->message_count && ttg_sketch_ok(sketch); m++) {
        if (m < sketch->messages.count)
            sketch->place = sketch->messages.items[m].place;
        round_period(sketch, &problem->messages[m], cycle);
    }
    sketch->place = (ttg_place){0};
    if (!sketch->options->integration_cycle) {
        problem->integration_cycle = cycle;
        ttg_note(sketch, "the integration cycle is the %s of --round-periods",
                 ttg_time_label(cycle).text);
    }
}

static void apply_settings(ttg_sketch *sketch, ttg_problem *problem) {
    const ttg_import_options *options = sketch->options;
    ttg_time delay = TTG_ABSENT, cycle = TTG_ABSENT;
    set(sketch, "--switch-delay", options->switch_delay, TTG_TIME, 0, &delay);
    set(sketch, "--round-periods", options->round_periods, TTG_TIME, 1, &cycle);
    set(sketch, "--integration-cycle", options->integration_cycle, TTG_TIME, 1,
        &problem->integration_cycle);
    set(sketch, "--sync-window", options->sync_window, TTG_TIME, 0, &problem->sync_window);
    set(sketch, "--precision", options->precision, TTG_TIME, 0, &problem->precision);
    set(sketch, "--tick", options->tick, TTG_TIME, 1, &problem->tick);
    set(sketch, "--max-wire-bytes", options->max_wire_bytes, TTG_SIZE, 1, &problem->max_wire_bytes);
    if (delay != TTG_ABSENT)
        set_switch_delays(sketch, problem, delay);
    if (cycle > 0)
        round_periods(sketch, problem, cycle);
}

/* Validates the problem's first `count` items, in the order nodes, links, messages. */
static ttg_status validate_prefix(ttg_problem *problem, int count, ttg_error **error) {
    int nodes = problem->node_count, links = problem->link_count, messages = problem->message_count;
    problem->node_count = (int)ttg_min(nodes, count);
    problem->link_count = (int)ttg_min(links, ttg_max(0, count - nodes));
    problem->message_count = (int)ttg_max(0, count - nodes - links);
    ttg_status status = ttg_problem_validate(problem, error);
    problem->node_count = nodes, problem->link_count = links, problem->message_count = messages;
    return status;
}

static ttg_place place_of(const ttg_sketch *sketch, const ttg_problem *problem, int item) {
    if (item < 0 || !sketch->link_places)
        return (ttg_place){0};
    if (item < problem->node_count)
        return sketch->nodes.items[item].place;
    item -= problem->node_count;
    return item < problem->link_count ? sketch->link_places[item]
                                      : sketch->messages.items[item - problem->link_count].place;
}

/* Validation knows nothing of files and rows. An item depends on earlier ones only, so the shortest
 * invalid prefix ends with the item at fault, and bisection finds it with no rule written twice. */
static void validate(ttg_sketch *sketch, ttg_problem *problem) {
    int valid = -1, invalid = problem->node_count + problem->link_count + problem->message_count;
    ttg_status status = validate_prefix(problem, invalid, NULL);
    if (status != TTG_BAD_INPUT) {
        ttg_sketch_got(sketch, status == TTG_OK);
        return;
    }
    while (invalid - valid > 1) {
        int middle = valid + (invalid - valid) / 2;
        status = validate_prefix(problem, middle, NULL);
        if (!ttg_sketch_got(sketch, status != TTG_FAILURE))
            return;
        *(status == TTG_OK ? &valid : &invalid) = middle;
    }
    ttg_error *error = NULL;
    status = validate_prefix(problem, invalid, &error);
    sketch->place = place_of(sketch, problem, invalid - 1);
    ttg_sketch_adopt(sketch, status, error);
}

void ttg_sketch_settle(ttg_sketch *sketch) {
    ttg_problem *problem = sketch->result->problem;
    sketch->place = (ttg_place){0};
    apply_settings(sketch, problem);
    if (ttg_sketch_ok(sketch))
        validate(sketch, problem);
    const char *explanation = NULL;
    if (ttg_sketch_ok(sketch))
        ttg_sketch_got(sketch,
                       ttg_explain_periods(problem, &sketch->arena, &explanation, NULL) == TTG_OK);
    if (explanation)
        ttg_note(sketch, "no schedule can exist: %s", explanation);
}
