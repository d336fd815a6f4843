/* The rules between the frames of one link: `contention` and `order`. */
#include "base/units.h"
#include "model/rules.h"
#include "model/sweep.h"

#define TIME(time) ttg_time_label(time).text

typedef struct {
    ttg_swept *frames;
    int count;
} frames;

static ttg_violation between(const ttg_inspection *inspection, ttg_rule rule,
                             const ttg_swept *first, const ttg_swept *second, ttg_time actual,
                             ttg_time limit) {
    int link = inspection->plan->hops.items[first->hop].link;
    ttg_violation violation =
        ttg_violation_at(inspection, rule, first->message, link, actual, limit);
    violation.messages[1] = inspection->instance->problem->messages[second->message].name;
    return violation;
}

static bool report_contention(void *context, const ttg_swept *first, const ttg_swept *second) {
    ttg_inspection *inspection = context;
    ttg_violation violation =
        between(inspection, TTG_RULE_CONTENTION, first, second, second->start, first->end);
    ttg_violate(inspection, violation,
                "it holds the link from %s to %s, and \"%s\" starts there at %s in a cycle that "
                "they share",
                TIME(first->start), TIME(first->end), violation.messages[1], TIME(second->start));
    return !ttg_rule_is_full(inspection, TTG_RULE_CONTENTION);
}

static ttg_time offset_of(const ttg_inspection *inspection, const ttg_swept *frame) {
    return inspection->plan->hops.items[frame->hop].offset;
}

/* Here a frame's interval starts when it is ready. */
static bool judge_order(void *context, const ttg_swept *a, const ttg_swept *b) {
    ttg_inspection *inspection = context;
    bool a_leads = offset_of(inspection, a) < offset_of(inspection, b);
    const ttg_swept *first = a_leads ? a : b, *second = a_leads ? b : a;
    ttg_time margin = ttg_order_margin(inspection->instance->problem);
    ttg_time latest = ttg_add(second->start, -margin);
    if (first->start <= latest || offset_of(inspection, a) == offset_of(inspection, b))
        return true;
    ttg_violation violation =
        between(inspection, TTG_RULE_ORDER, first, second, first->start, latest);
    ttg_violate(inspection, violation,
                "it leaves the queue before \"%s\", which is ready at %s, so it must be ready %s "
                "before that, but is ready at %s",
                violation.messages[1], TIME(second->start), TIME(margin), TIME(first->start));
    return !ttg_rule_is_full(inspection, TTG_RULE_ORDER);
}

/* A frame that is ready later breaks the order only within the margin, or by leaving sooner. Then
 * it is ready before the other leaves, but for the `haste` of one that leaves before it is ready.
 */
static void check_order(ttg_inspection *inspection, frames list) {
    ttg_time margin = ttg_order_margin(inspection->instance->problem), haste = 0;
    int count = 0;
    for (int i = 0; i < list.count; i++) {
        ttg_swept frame = list.frames[i];
        frame.start = inspection->ready[frame.hop];
        if (frame.start == TTG_UNSTATED)
            continue;
        haste = ttg_max(haste, ttg_add(frame.start, ttg_mul(offset_of(inspection, &frame), -1)));
        list.frames[count++] = frame;
    }
    for (ttg_swept *f = list.frames; f < list.frames + count; f++)
        f->end = ttg_max(ttg_add(f->start, margin), ttg_add(offset_of(inspection, f), haste));
    ttg_sweep(list.frames, count, judge_order, inspection);
}

/* Deals the hops out to their links, whose lists have the room. */
static void deal(const ttg_inspection *inspection, frames *lists) {
    const ttg_instance *instance = inspection->instance;
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_placement *placement = &inspection->plan->placements.items[m];
        for (int h = 0; ttg_cycle_in_range(inspection, m) && h < placement->hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(inspection->plan, m)[h];
            ttg_time end = ttg_add(hop.offset, ttg_duration(instance->problem, m, hop.link));
            lists[hop.link].frames[lists[hop.link].count++] =
                (ttg_swept){0,
                            hop.offset,
                            end,
                            instance->streams[m].period,
                            placement->cycle,
                            m,
                            placement->first_hop + h};
        }
    }
}

void ttg_inspect_links(ttg_inspection *inspection) {
    const ttg_plan *plan = inspection->plan;
    const ttg_problem *problem = inspection->instance->problem;
    ttg_arena arena = {0};
    frames *lists = TTG_NEW(&arena, frames, problem->link_count);
    ttg_swept *room = TTG_NEW(&arena, ttg_swept, plan->hops.count);
    inspection->verdict->arena.failed |= arena.failed;
    if (!arena.failed) {
        for (int h = 0; h < plan->hops.count; h++)
            lists[plan->hops.items[h].link].count++;
        for (int l = 0; l < problem->link_count; l++) {
            int count = lists[l].count;
            lists[l] = (frames){room, 0};
            room += count;
        }
        deal(inspection, lists);
        for (int l = 0; l < problem->link_count; l++) {
            ttg_sweep(lists[l].frames, lists[l].count, report_contention, inspection);
            if (problem->nodes[problem->links[l].from].in_order)
                check_order(inspection, lists[l]);
        }
    }
    ttg_arena_free(&arena);
}
