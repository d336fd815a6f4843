/* The user's settings for the whole network, and rounded periods. */
#include "import/planes.h"
#include "import/quantity.h"

static void set(ttg_builder *builder, ttg_import_option option, ttg_dimension dimension,
                int64_t least, int64_t *setting) {
    int64_t value = ttg_read_option(builder, option, dimension);
    if (value == TTG_ABSENT)
        return;
    if (value < least)
        ttg_reject(builder, "%s must be above 0", ttg_import_flag(option));
    *setting = value;
}

/* Where a file says which switches cut through, but not when, --cut-through is for those alone. */
static void set_cut_through(ttg_builder *builder, ttg_problem *problem) {
    bool stores = builder->options[TTG_IMPORT_STORE_AND_FORWARD], marked = false;
    int64_t bytes = 0;
    set(builder, TTG_IMPORT_CUT_THROUGH, TTG_SIZE, 1, &bytes);
    if (bytes && stores)
        ttg_reject(builder, "--cut-through and --store-and-forward contradict each other");
    for (int n = 0; n < builder->nodes.count; n++)
        marked |= builder->nodes.items[n].cuts_through;
    if (marked && !bytes && !stores)
        ttg_note(builder, "cut-through switches are scheduled as store and forward, since nothing "
                          "says after how many bytes they forward; --cut-through BYTES does");
    for (int n = 0; (bytes || stores) && n < problem->node_count; n++)
        if (problem->nodes[n].is_switch &&
            (stores || !marked || builder->nodes.items[n].cuts_through))
            problem->nodes[n].cut_through_bytes = bytes;
}

static void set_devices(ttg_builder *builder, ttg_problem *problem) {
    const char *const *options = builder->options;
    int64_t delay = TTG_ABSENT, entries = TTG_ABSENT, buffer = TTG_ABSENT;
    if (options[TTG_IMPORT_SWITCH_DELAY])
        set(builder, TTG_IMPORT_SWITCH_DELAY, TTG_TIME, 0, &delay);
    set(builder, TTG_IMPORT_TABLE_ENTRIES, TTG_TEXT, 0, &entries);
    set(builder, TTG_IMPORT_BUFFER_BYTES, TTG_SIZE, 0, &buffer);
    for (ttg_node *node = problem->nodes; node < problem->nodes + problem->node_count; node++) {
        node->send_together |= options[TTG_IMPORT_SEND_TOGETHER] != NULL;
        if (!node->is_switch)
            continue;
        node->in_order |= options[TTG_IMPORT_IN_ORDER] != NULL;
        if (delay != TTG_ABSENT && node->delay != 0 && node->delay != delay)
            ttg_note(builder, "--switch-delay replaces the stated switch delay of %s",
                     ttg_time_label(node->delay).text);
        if (delay != TTG_ABSENT)
            node->delay = delay;
        if (entries != TTG_ABSENT)
            node->table_entries = (ttg_optional){true, entries};
        if (buffer != TTG_ABSENT)
            node->buffer_bytes = (ttg_optional){true, buffer};
    }
    set_cut_through(builder, problem);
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
        if (builder->message_places)
            builder->place = builder->message_places[m];
        round_period(builder, &problem->messages[m], cycle);
    }
    builder->place = (ttg_place){0};
    if (!builder->options[TTG_IMPORT_INTEGRATION_CYCLE]) {
        problem->integration_cycle = cycle;
        ttg_note(builder, "the integration cycle is the %s of --round-periods",
                 ttg_time_label(cycle).text);
    }
}

void ttg_builder_settle(ttg_builder *builder) {
    ttg_problem *problem = builder->result->problem;
    ttg_time cycle = TTG_ABSENT;
    builder->place = (ttg_place){0};
    set(builder, TTG_IMPORT_ROUND_PERIODS, TTG_TIME, 1, &cycle);
    set(builder, TTG_IMPORT_INTEGRATION_CYCLE, TTG_TIME, 1, &problem->integration_cycle);
    set(builder, TTG_IMPORT_SYNC_WINDOW, TTG_TIME, 0, &problem->sync_window);
    set(builder, TTG_IMPORT_PRECISION, TTG_TIME, 0, &problem->precision);
    set(builder, TTG_IMPORT_TICK, TTG_TIME, 1, &problem->tick);
    set(builder, TTG_IMPORT_MAX_WIRE_BYTES, TTG_SIZE, 1, &problem->max_wire_bytes);
    set_devices(builder, problem);
    ttg_settle_planes(builder, problem);
    if (cycle > 0)
        round_periods(builder, problem, cycle);
    ttg_builder_got(builder, !problem->arena.failed);
}
