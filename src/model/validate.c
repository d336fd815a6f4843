/* ttg_problem_validate: what makes a problem well-formed, whichever file it came from. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"
#include "model/limits.h"
#include "model/tree.h"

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

static bool check_settings(const ttg_problem *problem, ttg_error **error) {
    return in_range("the number of nodes", problem->node_count, 0, TTG_MAX_NODES, error) &&
           in_range("the number of directed links", problem->link_count, 0, TTG_MAX_LINKS, error) &&
           in_range("the number of messages", problem->message_count, 0, TTG_MAX_MESSAGES, error) &&
           in_range("integration_cycle_ns", problem->integration_cycle, 0, TTG_MAX_CYCLE_NS,
                    error) &&
           in_range("sync_window_ns", problem->sync_window, 0, TTG_MAX_CYCLE_NS, error) &&
           in_range("precision_ns", problem->precision, 0, TTG_MAX_CYCLE_NS, error) &&
           in_range("tick_ns", problem->tick, 1, TTG_MAX_CYCLE_NS, error) &&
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

/* `last_use` holds, for each node, 1 + the last message that named it. */
static bool check_ends(const ttg_problem *problem, int m, int *last_use, ttg_error **error) {
    const ttg_message *message = &problem->messages[m];
    if (!check_endpoint(problem, "source", message->source, error))
        return false;
    if (message->destination_count < 1)
        return REFUSE("it has no destination; name at least one");
    for (int d = 0; d < message->destination_count; d++) {
        int node = message->destinations[d];
        if (!check_endpoint(problem, "destination", node, error))
            return false;
        if (node == message->source || last_use[node] == m + 1)
            return REFUSE("the destination %s %s; remove it", problem->nodes[node].name,
                          node == message->source ? "is also the source" : "appears twice");
        last_use[node] = m + 1;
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
    if (message->max_latency != TTG_NEVER &&
        !in_range("max_latency_ns", message->max_latency, 0, TTG_MAX_PERIOD_NS, error))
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

static ttg_status check_route(ttg_tree *tree, int m, ttg_error **error) {
    const ttg_message *message = &tree->problem->messages[m];
    tree->branches.count = 0;
    for (int i = 0; i < message->route_length; i++) {
        if (message->route[i] < 0 || message->route[i] >= tree->problem->link_count)
            return TTG_FAIL(error, TTG_BAD_INPUT, "route: it names a link that does not exist");
        if (!TTG_PUSH(tree->branches, (ttg_branch){.link = message->route[i]}))
            return ttg_out_of_memory(error);
    }
    ttg_tree_fault fault = ttg_tree_build(tree, m);
    if (!fault.what)
        return TTG_OK;
    ttg_arena arena = {0};
    const char *text = ttg_tree_fault_text(&arena, tree->problem, fault);
    ttg_status status =
        text ? TTG_FAIL(error, TTG_BAD_INPUT, "route: %s; correct the route or leave it out", text)
             : ttg_out_of_memory(error);
    ttg_arena_free(&arena);
    return status;
}

static ttg_status check_message(ttg_tree *tree, int m, int *last_use, ttg_error **error) {
    const ttg_problem *problem = tree->problem;
    const ttg_message *message = &problem->messages[m];
    if (!check_ends(problem, m, last_use, error) || !check_size(problem, message, error) ||
        !check_times(problem, message, error))
        return TTG_BAD_INPUT;
    return message->route_length ? check_route(tree, m, error) : TTG_OK;
}

static ttg_status check_messages(const ttg_problem *problem, ttg_error **error) {
    ttg_tree tree;
    int *last_use = calloc((size_t)problem->node_count + 1, sizeof *last_use);
    ttg_status status =
        ttg_tree_init(&tree, problem) && last_use ? TTG_OK : ttg_out_of_memory(error);
    for (int m = 0; status == TTG_OK && m < problem->message_count; m++) {
        status = check_message(&tree, m, last_use, error);
        if (status == TTG_BAD_INPUT)
            ttg_error_locatef(error, "message \"%s\"", problem->messages[m].name);
    }
    ttg_tree_free(&tree);
    free(last_use);
    return status;
}

static bool check_network(ttg_problem *problem, ttg_error **error) {
    ttg_node *nodes = problem->nodes;
    for (int n = 0; n < problem->node_count; n++) {
        if (!in_range("delay_ns", nodes[n].delay, 0, TTG_MAX_CYCLE_NS, error)) {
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
