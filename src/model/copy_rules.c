/* The rules that tie a message's copies together: `redundancy` and `skew`. */
#include "base/units.h"
#include "model/rules.h"

/* The copy that was last seen on a node or link; it counts while `message` is the current one. */
typedef struct {
    const ttg_message *message;
    int copy;
    ttg_time first, last; /* at an endpoint: the earliest and the latest arrival */
} visit;

typedef struct {
    ttg_inspection *inspection;
    const ttg_problem *problem;
    const ttg_message *message; /* its copy 0 */
    visit *nodes, *links;
} survey;

static ttg_violation untimed(const survey *s, int copy, int link) {
    return ttg_violation_at(s->inspection, TTG_RULE_REDUNDANCY, s->message->siblings[copy], link,
                            TTG_UNSTATED, TTG_UNSTATED);
}

/* Returns the other copy that was there before, or -1. */
static int occupy(const survey *s, visit *place, int copy) {
    int other = place->message == s->message && place->copy != copy ? place->copy : -1;
    *place = (visit){.message = s->message, .copy = copy};
    return other;
}

static void check_separation(const survey *s, int copy, int link) {
    int ends[] = {s->problem->links[link].from, s->problem->links[link].to};
    int other = occupy(s, &s->links[link], copy);
    if (other >= 0)
        ttg_violate(s->inspection, untimed(s, copy, link), "copy %d takes this link too", other);
    for (int i = 0; i < TTG_COUNT(ends); i++) {
        const ttg_node *node = &s->problem->nodes[ends[i]];
        other = node->is_switch ? occupy(s, &s->nodes[ends[i]], copy) : -1;
        if (other >= 0)
            ttg_violate(s->inspection, untimed(s, copy, link), "copy %d passes the switch %s too",
                        other, node->name);
    }
}

static void note_arrival(const survey *s, ttg_hop hop) {
    const ttg_link *link = &s->problem->links[hop.link];
    visit *place = &s->nodes[link->to];
    ttg_time arrival =
        ttg_add(hop.offset, ttg_wire_time(link, s->message->wire_bytes) + link->delay);
    if (s->problem->nodes[link->to].is_switch)
        return;
    if (place->message != s->message)
        *place = (visit){s->message, 0, arrival, arrival};
    place->first = ttg_min(place->first, arrival);
    place->last = ttg_max(place->last, arrival);
}

static void check_skew(const survey *s, int destination) {
    const visit *place = &s->nodes[destination];
    ttg_time skew = ttg_add(place->last, ttg_mul(place->first, -1));
    ttg_time limit = s->message->max_skew.value;
    if (place->message != s->message || skew <= limit)
        return;
    ttg_violation violation =
        ttg_violation_at(s->inspection, TTG_RULE_SKEW, s->message->siblings[0], -1, skew, limit);
    violation.copy.given = false;
    ttg_violate(s->inspection, violation, "its copies reach %s %s apart, but may differ by only %s",
                s->problem->nodes[destination].name, ttg_time_label(skew).text,
                ttg_time_label(limit).text);
}

static void check_copy(const survey *s, int copy) {
    const ttg_plan *plan = s->inspection->plan;
    int m = s->message->siblings[copy];
    const ttg_placement *placement = &plan->placements.items[m];
    if (placement->hop_count == 0 && !s->inspection->partial &&
        ttg_cycle_in_range(s->inspection, m))
        ttg_violate(s->inspection, untimed(s, copy, -1),
                    "it is missing; in a schedule of version 2, each hop names its copy");
    if (placement->cycle != plan->placements.items[s->message->siblings[0]].cycle)
        ttg_violate(s->inspection, untimed(s, copy, -1), "it is not in the cycle of copy 0");
    for (int h = 0; h < placement->hop_count; h++) {
        check_separation(s, copy, ttg_plan_hops(plan, m)[h].link);
        note_arrival(s, ttg_plan_hops(plan, m)[h]);
    }
}

void ttg_inspect_copies(ttg_inspection *inspection) {
    const ttg_problem *problem = inspection->instance->problem;
    if (!problem->expanded)
        return;
    ttg_arena arena = {0};
    survey s = {inspection, problem, NULL, TTG_NEW(&arena, visit, problem->node_count),
                TTG_NEW(&arena, visit, problem->link_count)};
    inspection->verdict->arena.failed |= arena.failed;
    for (int m = 0; !arena.failed && m < inspection->instance->stated->message_count; m++) {
        s.message = &problem->messages[m];
        for (int copy = 0; s.message->copies > 1 && copy < s.message->copies; copy++)
            check_copy(&s, copy);
        for (int d = 0; ttg_skew_binds(s.message) && d < s.message->destination_count; d++)
            check_skew(&s, s.message->destinations[d]);
    }
    ttg_arena_free(&arena);
}
