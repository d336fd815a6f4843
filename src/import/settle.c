/* The last steps for every problem: the user's settings, rounded periods and validation. */
#include "explain/awkward_periods.h"
#include "import/quantity.h"

static void set(ttg_builder *builder, const char *flag, const char *text, ttg_dimension dimension,
                int64_t least, int64_t *setting) {
    int64_t value = ttg_read_flag(builder, flag, text, dimension);
    if (value == TTG_ABSENT)
        return;
    if (value < least)
        ttg_reject(builder, "%s must be above 0", flag);
    *setting = value;
}

static void set_switch_delays(ttg_builder *builder, ttg_problem *problem, ttg_time delay) {
    for (ttg_node *node = problem->nodes; node < problem->nodes + problem->node_count; node++) {
        if (node->is_switch && node->delay != 0 && node->delay != delay)
            ttg_note(builder, "--switch-delay replaces the stated switch delay of %s",
                     ttg_time_label(node->delay).text);
        if (node->is_switch)
            node->delay = delay;
    }
}

/* Shortening is the safe direction: receivers get their data at least as often as they asked. */
static void round_period(ttg_builder *builder, ttg_message *message, ttg_time cycle) {
    ttg_time period = ttg_round_down(message->period, cycle);
    if (period == message->period)
        return;
    if (period == 0) {
        ttg_reject(builder,
                   "message \"%s\": its period of %s is shorter than the %s of "
                   "--round-periods; choose a shorter cycle",
                   message->name, ttg_time_label(message->period).text, ttg_time_label(cycle).text);
        return;
    }
    bool cuts_deadline = message->deadline > period && message->deadline < message->period;
    ttg_note(builder, "message \"%s\": the period is shortened from %s to %s%s", message->name,
             ttg_time_label(message->period).text, ttg_time_label(period).text,
             cuts_deadline ? ", and the deadline with it" : "");
    if (message->deadline <= message->period)
        message->deadline = ttg_min(message->deadline, period);
    message->period = period;
}

static void round_periods(ttg_builder *builder, ttg_problem *problem, ttg_time cycle) {
    for (int m = 0; m < problem->message_count && ttg_builder_ok(builder); m++) {
        if (m < builder->messages.count)
            builder->place = builder->messages.items[m].place;
        round_period(builder, &problem->messages[m], cycle);
    }
    builder->place = (ttg_place){0};
    if (!builder->options->integration_cycle) {
        problem->integration_cycle = cycle;
        ttg_note(builder, "the integration cycle is the %s of --round-periods",
                 ttg_time_label(cycle).text);
    }
}

static void apply_settings(ttg_builder *builder, ttg_problem *problem) {
    const ttg_import_options *options = builder->options;
    ttg_time delay = TTG_ABSENT, cycle = TTG_ABSENT;
    set(builder, "--switch-delay", options->switch_delay, TTG_TIME, 0, &delay);
    set(builder, "--round-periods", options->round_periods, TTG_TIME, 1, &cycle);
    set(builder, "--integration-cycle", options->integration_cycle, TTG_TIME, 1,
        &problem->integration_cycle);
    set(builder, "--sync-window", options->sync_window, TTG_TIME, 0, &problem->sync_window);
    set(builder, "--precision", options->precision, TTG_TIME, 0, &problem->precision);
    set(builder, "--tick", options->tick, TTG_TIME, 1, &problem->tick);
    set(builder, "--max-wire-bytes", options->max_wire_bytes, TTG_SIZE, 1,
        &problem->max_wire_bytes);
    if (delay != TTG_ABSENT)
        set_switch_delays(builder, problem, delay);
    if (cycle > 0)
        round_periods(builder, problem, cycle);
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

static ttg_place place_of(const ttg_builder *builder, const ttg_problem *problem, int item) {
    if (item < 0 || !builder->link_places)
        return (ttg_place){0};
    if (item < problem->node_count)
        return builder->nodes.items[item].place;
    item -= problem->node_count;
    return item < problem->link_count ? builder->link_places[item]
                                      : builder->messages.items[item - problem->link_count].place;
}

/* Validation knows nothing of files and rows. An item depends on earlier ones only, so the shortest
 * invalid prefix ends with the item at fault, and bisection finds it with no rule written twice. */
static void validate(ttg_builder *builder, ttg_problem *problem) {
    int valid = -1, invalid = problem->node_count + problem->link_count + problem->message_count;
    ttg_status status = validate_prefix(problem, invalid, NULL);
    if (status != TTG_BAD_INPUT) {
        ttg_builder_got(builder, status == TTG_OK);
        return;
    }
    while (invalid - valid > 1) {
        int middle = valid + (invalid - valid) / 2;
        status = validate_prefix(problem, middle, NULL);
        if (!ttg_builder_got(builder, status != TTG_FAILURE))
            return;
        *(status == TTG_OK ? &valid : &invalid) = middle;
    }
    ttg_error *error = NULL;
    status = validate_prefix(problem, invalid, &error);
    builder->place = place_of(builder, problem, invalid - 1);
    ttg_builder_adopt(builder, status, error);
}

void ttg_builder_settle(ttg_builder *builder) {
    ttg_problem *problem = builder->result->problem;
    builder->place = (ttg_place){0};
    apply_settings(builder, problem);
    if (ttg_builder_ok(builder))
        validate(builder, problem);
    const char *explanation = NULL;
    if (ttg_builder_ok(builder))
        ttg_builder_got(
            builder, ttg_explain_periods(problem, &builder->arena, &explanation, NULL) == TTG_OK);
    if (explanation)
        ttg_note(builder, "no schedule can exist: %s", explanation);
}
