/* Why one message cannot be sent even alone: its fastest path, against the time that it has. */
#include "explain/subset_parts.h"
#include "explain/tuning.h"

/* Of a node: the least time from the first offset to an offset there, or to the arrival. */
typedef struct {
    ttg_time time;
    int link;
} path_label;

static bool relax_link(const ttg_problem *problem, int m, int l, path_label *labels) {
    const ttg_link *link = &problem->links[l];
    if ((link->from != problem->messages[m].source && !problem->nodes[link->from].is_switch) ||
        !ttg_copy_may_use(problem, m, l))
        return false;
    ttg_time time =
        labels[link->from].time + (problem->nodes[link->to].is_switch
                                       ? ttg_round_up(ttg_least_lag(problem, m, l), problem->tick)
                                       : ttg_duration(problem, m, l) + link->delay);
    if (time >= labels[link->to].time)
        return false;
    labels[link->to] = (path_label){time, l};
    return true;
}

/* Returns the destination that takes longest. */
static int find_paths(const ttg_problem *problem, int m, path_label *labels) {
    const ttg_message *message = &problem->messages[m];
    for (int n = 0; n < problem->node_count; n++)
        labels[n] = (path_label){n == message->source ? 0 : TTG_NEVER, -1};
    int count = message->route_length ? message->route_length : problem->link_count;
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < count; i++)
            changed |=
                relax_link(problem, m, message->route_length ? message->route[i] : i, labels);
    }
    int farthest = message->destinations[0];
    for (int d = 1; d < message->destination_count; d++)
        if (labels[message->destinations[d]].time > labels[farthest].time)
            farthest = message->destinations[d];
    return farthest;
}

static const char *path_phrase(const ttg_speaker *s, const path_label *labels, int node) {
    const char *phrase = s->problem->nodes[node].name;
    int hidden = 0;
    for (int hops = 1; labels[node].link >= 0; hops++) {
        node = s->problem->links[labels[node].link].from;
        bool is_source = labels[node].link < 0;
        if (is_source && hidden > 0)
            phrase = ttg_phrase(s, "(%s) -> %s", ttg_count_phrase(s, hidden, "more node"), phrase);
        if (is_source || hops <= EXPLAIN_MOST_PATH_NODES)
            phrase = ttg_phrase(s, "%s -> %s", s->problem->nodes[node].name, phrase);
        else
            hidden++;
    }
    return phrase;
}

/* The most time that any cycle leaves from the first offset to the last arrival. Only the first and
 * the last cycle can leave less than the others. */
static ttg_time most_room(const ttg_instance *instance, int m) {
    const ttg_problem *problem = instance->problem;
    const ttg_stream *stream = &instance->streams[m];
    ttg_time cycle = instance->integration_cycle, most = 0;
    for (int64_t c = stream->first_cycle; c <= ttg_min(stream->last_cycle, stream->first_cycle + 1);
         c++) {
        ttg_time start = ttg_max(problem->sync_window, problem->messages[m].release - c * cycle);
        ttg_time end = ttg_min(cycle, problem->messages[m].deadline - c * cycle);
        most = ttg_max(most, end - ttg_round_up(start, problem->tick));
    }
    return most;
}

static void tell_no_path(const ttg_speaker *s, const ttg_message *message, int destination) {
    const char *plane = message->planes[message->copy];
    const char *from = s->problem->nodes[message->source].name,
               *to = s->problem->nodes[destination].name;
    if (plane)
        ttg_say(s,
                "message \"%s\": its plane \"%s\" does not reach its destination %s: no path "
                "through that plane's switches leads there from %s",
                message->name, plane, to, from);
    else
        ttg_say(s, "message \"%s\": no path through switches leads from %s to its destination %s",
                message->name, from, to);
}

/* Where no single path is to blame. */
static const char *general_cause(const ttg_speaker *s, const ttg_instance *instance, int m) {
    const ttg_message *message = &s->problem->messages[m];
    if (instance->streams[m].pinned)
        return "no route keeps its pins and meets its other demands";
    if (ttg_skew_binds(message))
        return ttg_phrase(
            s, "its copies cannot arrive within %s of each other and meet its other demands",
            ttg_time_phrase(s, message->max_skew.value));
    if (message->copies > 1)
        return ttg_phrase(s, "its %d copies cannot reach all its destinations on separate routes",
                          message->copies);
    return "no route meets all its demands";
}

bool ttg_tell_stranded(const ttg_speaker *s, const ttg_instance *instance, int m) {
    const ttg_message *message = &s->problem->messages[m];
    path_label *labels = TTG_NEW(s->arena, path_label, s->problem->node_count);
    if (!labels)
        return false;
    int farthest = find_paths(s->problem, m, labels);
    ttg_time time = labels[farthest].time, room = most_room(instance, m);
    if (time == TTG_NEVER) {
        tell_no_path(s, message, farthest);
        return false;
    }
    const char *cause = general_cause(s, instance, m);
    if (time > message->max_latency)
        cause = ttg_phrase(s, "it needs %s, but its latency limit is %s", ttg_time_phrase(s, time),
                           ttg_time_phrase(s, message->max_latency));
    else if (time > room)
        cause = ttg_phrase(s, "it needs %s, but no cycle that it may take leaves it more than %s",
                           ttg_time_phrase(s, time), ttg_time_phrase(s, room));
    ttg_say(s, "message \"%s\" does not fit even alone: %s", message->name, cause);
    if (time > ttg_min(message->max_latency, room))
        ttg_say(s, "Its fastest path to %s%s is %s.", s->problem->nodes[farthest].name,
                message->planes[0]
                    ? ttg_phrase(s, " on the plane \"%s\"", message->planes[message->copy])
                    : "",
                path_phrase(s, labels, farthest));
    /* The end of the period is no deadline of the user's choosing. */
    bool timed = message->release > 0 || message->deadline < message->period;
    return time > room && time <= message->max_latency &&
           (!timed || time <= message->deadline - message->release);
}
