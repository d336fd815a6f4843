/* Why a message's copies cannot keep apart. By Menger's theorem, where a destination has fewer
 * separate paths than there are copies, that few switches and links meet every path to it.
 * Augmenting paths find them, in a graph with an entry and an exit for each node. */
#include <string.h>

#include "explain/subset_parts.h"
#include "explain/tuning.h"

enum { UNSEEN = -2, THROUGH = -1 };

typedef struct {
    const ttg_problem *problem;
    int source, destination;
    bool *usable;  /* by link: some copy may take it */
    int *flow;     /* by link */
    bool *passed;  /* by node: a path runs through it */
    int *arrivals; /* by entry (2 n) and exit (2 n + 1): the link that led there, THROUGH or UNSEEN
                    */
    int *queue;
    int queued;
} flow_network;

static void arrive(flow_network *net, int place, int by) {
    if (net->arrivals[place] == UNSEEN) {
        net->arrivals[place] = by;
        net->queue[net->queued++] = place;
    }
}

/* Two paths on a link of a switch would share that switch, so only a direct link can be full. */
static bool is_full(const flow_network *net, int link) {
    const ttg_link *wire = &net->problem->links[link];
    return net->flow[link] > 0 && wire->from == net->source && wire->to == net->destination;
}

static void leave(flow_network *net, int place) {
    const ttg_node *node = &net->problem->nodes[place / 2];
    bool is_exit = place % 2;
    if (node->is_switch && net->passed[place / 2] == is_exit)
        arrive(net, place ^ 1, THROUGH);
    for (int i = 0; is_exit && i < node->out_count; i++)
        if (net->usable[node->out[i]] && !is_full(net, node->out[i]))
            arrive(net, 2 * net->problem->links[node->out[i]].to, node->out[i]);
    for (int i = 0; !is_exit && i < node->in_count; i++)
        if (net->flow[node->in[i]] > 0)
            arrive(net, 2 * net->problem->links[node->in[i]].from + 1, node->in[i]);
}

/* Adds a path. Without one, the arrivals show the source's side of a minimum cut. */
static bool augment(flow_network *net) {
    int start = 2 * net->source + 1, place = 2 * net->destination;
    for (int i = 0; i < 2 * net->problem->node_count; i++)
        net->arrivals[i] = UNSEEN;
    net->queued = 0;
    arrive(net, start, THROUGH);
    for (int i = 0; i < net->queued; i++)
        leave(net, net->queue[i]);
    if (net->arrivals[place] == UNSEEN)
        return false;
    while (place != start) {
        int link = net->arrivals[place];
        bool is_exit = place % 2;
        if (link == THROUGH) {
            net->passed[place / 2] = is_exit;
            place ^= 1;
        } else {
            net->flow[link] += is_exit ? -1 : 1;
            place =
                is_exit ? 2 * net->problem->links[link].to : 2 * net->problem->links[link].from + 1;
        }
    }
    return true;
}

static int count_paths(flow_network *net, int most) {
    memset(net->flow, 0, (size_t)net->problem->link_count * sizeof *net->flow);
    memset(net->passed, 0, (size_t)net->problem->node_count * sizeof *net->passed);
    int count = 0;
    while (count < most && augment(net))
        count++;
    return count;
}

static const char *cut_phrase(const ttg_speaker *s, const flow_network *net) {
    int direct = ttg_find_link(s->problem, net->source, net->destination);
    const char *phrase = direct >= 0 && is_full(net, direct)
                             ? ttg_phrase(s, "the link %s", ttg_link_phrase(s, direct))
                             : "";
    for (int place = 0; place < 2 * s->problem->node_count; place += 2)
        if (net->passed[place / 2] && net->arrivals[place] != UNSEEN &&
            net->arrivals[place + 1] == UNSEEN)
            phrase = ttg_phrase(s, "%s%s%s", phrase, *phrase ? " or " : "",
                                s->problem->nodes[place / 2].name);
    return phrase;
}

static void tell_cut(const ttg_speaker *s, const flow_network *net, const ttg_message *message,
                     int paths) {
    const char *to = s->problem->nodes[net->destination].name;
    const char *copies = message->copies == 2 ? "both" : ttg_phrase(s, "all %d", message->copies);
    ttg_say(s,
            "%s copies of \"%s\" must pass %s to reach %s, but no two may share a switch or a link",
            copies, message->name, cut_phrase(s, net), to);
    ttg_say(s, "From %s to %s it has only %s. It takes more links, or fewer copies.",
            s->problem->nodes[message->source].name, to,
            ttg_count_phrase(s, paths, "separate path"));
}

bool ttg_tell_separation(const ttg_speaker *s, const ttg_windows *windows, int m) {
    const ttg_problem *problem = s->problem;
    const ttg_message *message = &problem->messages[m];
    flow_network net = {.problem = problem,
                        .source = message->source,
                        .usable = TTG_NEW(s->arena, bool, problem->link_count),
                        .flow = TTG_NEW(s->arena, int, problem->link_count),
                        .passed = TTG_NEW(s->arena, bool, problem->node_count),
                        .arrivals = TTG_NEW(s->arena, int, 2 * (int64_t)problem->node_count),
                        .queue = TTG_NEW(s->arena, int, 2 * (int64_t)problem->node_count)};
    if (s->arena->failed)
        return false;
    for (int c = 0; c < message->copies; c++) {
        const ttg_reach *reach = &windows->reach[message->siblings[c]];
        for (int i = reach->first; i < reach->first + reach->count; i++)
            net.usable[windows->hops.items[i].link] = true;
    }
    for (int d = 0; d < message->destination_count; d++) {
        net.destination = message->destinations[d];
        int paths = count_paths(&net, message->copies);
        if (paths < message->copies) {
            tell_cut(s, &net, message, paths);
            return true;
        }
    }
    return false;
}

/* Copies that share a link of a switch share that switch. */
void ttg_tell_crossings(const ttg_speaker *s, const ttg_windows *windows, int m) {
    const ttg_problem *problem = s->problem;
    const ttg_message *message = &problem->messages[m];
    unsigned *visitors = TTG_NEW(s->arena, unsigned, problem->node_count); /* a bit for each copy */
    for (int c = 0; visitors && c < message->copies; c++) {
        const ttg_reach *reach = &windows->reach[message->siblings[c]];
        for (int i = reach->first; i < reach->first + reach->count; i++) {
            const ttg_link *link = &problem->links[windows->hops.items[i].link];
            if (problem->nodes[link->to].is_switch || link->from == message->source)
                visitors[link->to] |= 1U << c;
        }
    }
    const char *places = "";
    int count = 0;
    for (int n = 0; visitors && n < problem->node_count; n++)
        if (visitors[n] & (visitors[n] - 1) && ++count <= EXPLAIN_MOST_LISTED)
            places = ttg_phrase(s, "%s%s%s%s", places, count > 1 ? " or " : "",
                                problem->nodes[n].is_switch ? "" : "the direct link to ",
                                problem->nodes[n].name);
    if (count > 0)
        ttg_say(s, "Whichever routes they take, two of them share %s%s.", places,
                count > EXPLAIN_MOST_LISTED ? " or another switch or link" : "");
}
