/* Validation knows nothing of files and rows. Validating parts of the problem finds the items at
 * fault by bisection, with no rule written twice. */
#include "explain/awkward_periods.h"
#include "import/builder.h"

/* The part has its own counts and lists, and shares the rest with the problem. */
static bool is_valid(ttg_builder *builder, ttg_problem part) {
    ttg_status status = ttg_problem_validate(&part, NULL);
    ttg_builder_got(builder, status != TTG_FAILURE);
    return status == TTG_OK;
}

static void report(ttg_builder *builder, ttg_problem part, ttg_place place) {
    ttg_error *error = NULL;
    ttg_status status = ttg_problem_validate(&part, &error);
    builder->place = place;
    ttg_builder_adopt(builder, status, error);
}

/* The first `count` nodes and links, in that order. */
static ttg_problem network_part(ttg_problem part, int count) {
    part.link_count = (int)ttg_max(0, count - part.node_count);
    part.node_count = (int)ttg_min(part.node_count, count);
    part.message_count = part.rc_message_count = 0;
    return part;
}

/* An item depends on earlier ones only, so the shortest invalid prefix ends with the culprit. */
static void trace_network(ttg_builder *builder, const ttg_problem *problem) {
    int valid = -1, invalid = problem->node_count + problem->link_count;
    if (is_valid(builder, network_part(*problem, invalid)))
        return;
    while (invalid - valid > 1) {
        int middle = valid + (invalid - valid) / 2;
        *(is_valid(builder, network_part(*problem, middle)) ? &valid : &invalid) = middle;
    }
    report(builder, network_part(*problem, invalid),
           valid < 0                     ? (ttg_place){0}
           : valid < problem->node_count ? builder->nodes.items[valid].place
                                         : builder->link_places[valid - problem->node_count]);
}

static void trace_messages(ttg_builder *builder, bool rc, int first, int count) {
    ttg_problem part = *builder->result->problem;
    ttg_message *messages = (rc ? part.rc_messages : part.messages) + first;
    part.messages = part.rc_messages = messages;
    part.message_count = rc ? 0 : count;
    part.rc_message_count = rc ? count : 0;
    if (count == 0 || !ttg_builder_recover(builder) || is_valid(builder, part))
        return;
    if (count > 1) {
        trace_messages(builder, rc, first, count / 2);
        trace_messages(builder, rc, first + count / 2, count - count / 2);
        return;
    }
    builder->place = (rc ? builder->rc_places : builder->message_places)[first];
    if (messages->wire_bytes > part.max_wire_bytes) /* validation's remedy is a JSON key */
        ttg_reject(builder,
                   "message \"%s\": %lld bytes on the wire are more than the %lld of the largest "
                   "frame; split the message, or pass --max-wire-bytes",
                   messages->name, (long long)messages->wire_bytes, (long long)part.max_wire_bytes);
    report(builder, part, builder->place);
}

static void trace_faults(ttg_builder *builder, const ttg_problem *problem) {
    int known = builder->faults.count;
    if (builder->link_places)
        trace_network(builder, problem);
    if (builder->link_places && ttg_builder_ok(builder)) {
        trace_messages(builder, false, 0, problem->message_count);
        trace_messages(builder, true, 0, problem->rc_message_count);
    }
    if (builder->faults.count == known)
        report(builder, *problem, (ttg_place){0});
}

void ttg_builder_validate(ttg_builder *builder) {
    ttg_problem *problem = builder->result->problem;
    const char *advice = NULL;
    if (!is_valid(builder, *problem))
        trace_faults(builder, problem);
    else if (builder->faults.count == 0)
        ttg_builder_got(builder,
                        ttg_explain_periods(problem, &builder->arena, &advice, NULL) == TTG_OK);
    builder->place = (ttg_place){0};
    if (advice)
        ttg_note(builder, "no schedule can exist: %s", advice);
}
