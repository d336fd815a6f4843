/* ttg_problem_validate: what makes a problem well-formed, whichever file it came from. */
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "base/units.h"
#include "model/given_route.h"
#include "model/limits.h"

#define REFUSE(...) (ttg_error_set(error, TTG_BAD_INPUT, __VA_ARGS__), false)

static bool in_range(const char *key, int64_t value, int64_t least, int64_t most,
                     ttg_error **error) {
    if (value < least)
        return REFUSE("%s is %" PRId64 ", but must be %s", key, value,
                      least > 0 ? "positive" : "0 or more");
    if (value > most)
        return REFUSE("%s is %" PRId64 ", above the limit of %" PRId64, key, value, most);
    return true;
}

static bool optional_in_range(const char *key, ttg_optional figure, int64_t most,
                              ttg_error **error) {
    return !figure.given || in_range(key, figure.value, 0, most, error);
}

static bool check_settings(const ttg_problem *problem, ttg_error **error) {
    return in_range("the number of nodes", problem->node_count, 0, TTG_MAX_NODES, error) &&
           in_range("the number of directed links", problem->link_count, 0, TTG_MAX_LINKS, error) &&
           in_range("the number of messages", problem->message_count, 0, TTG_MAX_MESSAGES, error) &&
           in_range("integration_cycle_ns", problem->integration_cycle, 0, TTG_MAX_CYCLE_NS,
                    error) &&
           in_range("sync_window_ns", problem->sync_window, 0, TTG_MAX_CYCLE_NS, error) &&
           in_range("precision_ns", problem->precision, 0, TTG_MAX_CYCLE_NS, error) &&
           in_range("tick_ns", problem->tick, 1, TTG_MAX_CYCLE_NS, error) &&
           in_range("the number of RC messages", problem->rc_message_count, 0, TTG_MAX_MESSAGES,
                    error) &&
           in_range("best_effort_wire_bytes", problem->best_effort_wire_bytes, 0,
                    TTG_MAX_WIRE_BYTES, error) &&
           in_range("max_wire_bytes", problem->max_wire_bytes, 1, TTG_MAX_WIRE_BYTES, error);
}

static bool check_link(const ttg_link *link, ttg_error **error) {
    if (link->from == link->to)
        return REFUSE("a link joins two different nodes; correct one end");
    return in_range("speed_mbps", link->speed_mbps, 1, TTG_MAX_SPEED_MBPS, error) &&
           in_range("delay_ns", link->delay, 0, TTG_MAX_CYCLE_NS, error);
}

static bool is_node(const ttg_problem *problem, int node) {
    return node >= 0 && node < problem->node_count;
}

static bool check_endpoint(const ttg_problem *problem, const char *role, int node,
                           ttg_error **error) {
    if (!is_node(problem, node))
        return REFUSE("the %s is not a node of the network", role);
    if (problem->nodes[node].is_switch)
        return REFUSE("the %s %s is a switch; messages run between endpoints", role,
                      problem->nodes[node].name);
    return true;
}

/* Room for the checks of the messages. */
typedef struct {
    const ttg_problem *problem;
    ttg_tree tree;
    const ttg_message **last_use; /* by node: the last message that named it */
    const char **vl_owners;       /* by virtual link number; NULL until one is met */
    ttg_arena arena;
} survey;

static bool check_ends(const survey *survey, const ttg_message *message, ttg_error **error) {
    const ttg_problem *problem = survey->problem;
    const ttg_message **last_use = survey->last_use;
    if (!check_endpoint(problem, "source", message->source, error))
        return false;
    if (message->destination_count < 1)
        return REFUSE("it has no destination; name at least one");
    for (int d = 0; d < message->destination_count; d++) {
        int node = message->destinations[d];
        if (!check_endpoint(problem, "destination", node, error))
            return false;
        if (node == message->source || last_use[node] == message)
            return REFUSE("the destination %s %s; remove it", problem->nodes[node].name,
                          node == message->source ? "is also the source" : "appears twice");
        last_use[node] = message;
    }
    return true;
}

static bool check_size(const ttg_problem *problem, const ttg_message *message, ttg_error **error) {
    if (!in_range("wire_bytes", message->wire_bytes, 1, TTG_MAX_WIRE_BYTES, error))
        return false;
    if (message->wire_bytes > problem->max_wire_bytes)
        return REFUSE("%" PRId64 " bytes on the wire are more than the %" PRId64 " of the largest "
                      "frame; split the message, or raise the top-level max_wire_bytes",
                      message->wire_bytes, problem->max_wire_bytes);
    return true;
}

static bool check_times(const ttg_problem *problem, const ttg_message *message, ttg_error **error) {
    if (!in_range("period_ns", message->period, 1, TTG_MAX_PERIOD_NS, error) ||
        !in_range("release_ns", message->release, 0, TTG_MAX_PERIOD_NS, error) ||
        !in_range("deadline_ns", message->deadline, 0, TTG_MAX_PERIOD_NS, error))
        return false;
    if (message->release > message->deadline || message->deadline > message->period)
        return REFUSE("release <= deadline <= period must hold, but they are %s, %s and %s",
                      ttg_time_label(message->release).text, ttg_time_label(message->deadline).text,
                      ttg_time_label(message->period).text);
    if (problem->integration_cycle && message->period % problem->integration_cycle)
        return REFUSE("the period of %s is not a multiple of the integration cycle of %s; change "
                      "one of them",
                      ttg_time_label(message->period).text,
                      ttg_time_label(problem->integration_cycle).text);
    return true;
}

static bool check_rate(const ttg_message *message, ttg_error **error) {
    return in_range("bag_ns", message->period, 1, TTG_MAX_PERIOD_NS, error) &&
           in_range("jitter_ns", message->jitter, 0, TTG_MAX_PERIOD_NS, error) &&
           in_range("priority", message->priority, 0, TTG_MAX_PRIORITY, error);
}

static bool check_limits(const ttg_message *message, ttg_error **error) {
    ttg_optional latency = {message->max_latency != TTG_NEVER, message->max_latency};
    return optional_in_range("max_latency_ns", latency, TTG_MAX_PERIOD_NS, error) &&
           optional_in_range("max_skew_ns", message->max_skew, TTG_MAX_PERIOD_NS, error) &&
           optional_in_range("vl_id", message->vl_id, TTG_MAX_VL_ID, error);
}

static bool settle_copies(const ttg_problem *problem, ttg_message *message, ttg_error **error) {
    int planes = 0;
    memset(message->plane_ids, 0, sizeof message->plane_ids);
    for (; planes < TTG_MAX_COPIES && message->planes[planes]; planes++) {
        const char *name = message->planes[planes];
        message->plane_ids[planes] = ttg_find_plane(problem, name);
        if (!message->plane_ids[planes])
            return REFUSE("no switch has the plane \"%s\"; correct the name, or give its switches "
                          "that plane",
                          name);
        for (int c = 0; c < planes; c++)
            if (message->plane_ids[c] == message->plane_ids[planes])
                return REFUSE("the plane \"%s\" appears twice; remove one", name);
    }
    if (message->copies == 0)
        message->copies = planes ? planes : 1;
    if (planes && message->copies != planes)
        return REFUSE("copies is %d, but it has %d plane%s; leave copies out", message->copies,
                      planes, planes == 1 ? "" : "s");
    return in_range("copies", message->copies, 1, TTG_MAX_COPIES, error);
}

static ttg_status claim_vl_id(survey *survey, const ttg_message *message, ttg_error **error) {
    if (!survey->vl_owners)
        survey->vl_owners = TTG_NEW(&survey->arena, const char *, TTG_MAX_VL_ID + 1);
    if (!survey->vl_owners)
        return ttg_out_of_memory(error);
    const char **owner = &survey->vl_owners[message->vl_id.value];
    if (*owner)
        return TTG_FAIL(error, TTG_BAD_INPUT, "\"%s\" has the vl_id %" PRId64 " too; change one",
                        *owner, message->vl_id.value);
    *owner = message->name;
    return TTG_OK;
}

static ttg_status check_message(survey *survey, ttg_message *message, bool rc, ttg_error **error) {
    const ttg_problem *problem = survey->problem;
    if (!check_ends(survey, message, error) || !check_size(problem, message, error) ||
        !(rc ? check_rate(message, error) : check_times(problem, message, error)) ||
        !check_limits(message, error) || !settle_copies(problem, message, error))
        return TTG_BAD_INPUT;
    ttg_status status = message->vl_id.given ? claim_vl_id(survey, message, error) : TTG_OK;
    if (status == TTG_OK && message->route_length)
        status = ttg_check_given_route(&survey->tree, message, error);
    return status;
}

static ttg_status check_list(survey *survey, ttg_message *messages, int count, bool rc,
                             ttg_error **error) {
    ttg_status status = TTG_OK;
    int copies = 0;
    for (int m = 0; status == TTG_OK && m < count; m++) {
        status = check_message(survey, &messages[m], rc, error);
        if (status == TTG_BAD_INPUT)
            ttg_error_locatef(error, "%smessage \"%s\"", rc ? "RC " : "", messages[m].name);
        else
            copies += messages[m].copies;
    }
    if (status == TTG_OK &&
        !in_range("the number of copies of all messages", copies, 0, TTG_MAX_MESSAGES, error))
        return TTG_BAD_INPUT;
    return status;
}

static ttg_status check_messages(ttg_problem *problem, ttg_error **error) {
    survey survey = {.problem = problem};
    survey.last_use = TTG_NEW(&survey.arena, const ttg_message *, problem->node_count);
    ttg_status status =
        ttg_tree_init(&survey.tree, problem) && survey.last_use
            ? check_list(&survey, problem->messages, problem->message_count, false, error)
            : ttg_out_of_memory(error);
    if (status == TTG_OK)
        status = check_list(&survey, problem->rc_messages, problem->rc_message_count, true, error);
    ttg_tree_free(&survey.tree);
    ttg_arena_free(&survey.arena);
    return status;
}

static bool check_node(const ttg_node *node, ttg_error **error) {
    const char *misplaced = node->plane               ? "plane"
                            : node->cut_through_bytes ? "cut_through_bytes"
                            : node->in_order          ? "in_order"
                                                      : NULL;
    if (misplaced && !node->is_switch)
        return REFUSE("only a switch has %s; remove it, or correct the type", misplaced);
    return in_range("delay_ns", node->delay, 0, TTG_MAX_CYCLE_NS, error) &&
           in_range("cut_through_bytes", node->cut_through_bytes, 0, TTG_MAX_WIRE_BYTES, error) &&
           optional_in_range("table_entries", node->table_entries, TTG_MAX_CAPACITY, error) &&
           optional_in_range("buffer_bytes", node->buffer_bytes, TTG_MAX_CAPACITY, error);
}

static bool check_network(ttg_problem *problem, ttg_error **error) {
    ttg_node *nodes = problem->nodes;
    for (int n = 0; n < problem->node_count; n++) {
        if (!check_node(&nodes[n], error)) {
            ttg_error_locatef(error, "node \"%s\"", nodes[n].name);
            return false;
        }
        if (!nodes[n].is_switch)
            nodes[n].delay = 0; /* an endpoint forwards nothing */
    }
    for (int l = 0; l < problem->link_count; l++) {
        const ttg_link *link = &problem->links[l];
        if (!is_node(problem, link->from) || !is_node(problem, link->to))
            return REFUSE("link %d: one of its ends is not a node of the network", l + 1);
        if (!check_link(link, error)) {
            ttg_error_locatef(error, "link %s -> %s", nodes[link->from].name, nodes[link->to].name);
            return false;
        }
    }
    return true;
}

ttg_status ttg_problem_validate(ttg_problem *problem, ttg_error **error) {
    if (!check_settings(problem, error) || !check_network(problem, error))
        return TTG_BAD_INPUT;
    ttg_status status = ttg_problem_index(problem, error);
    return status == TTG_OK ? check_messages(problem, error) : status;
}
