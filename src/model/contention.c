/* The rule `contention`, link by link, without unrolling the cluster cycle.
 *
 * A sweep over a link's frames by offset finds the pairs that overlap in time. With long periods
 * most such pairs never share a cycle, and there can be quadratically many. So where that is
 * cheaper, each two periods are swept apart, by cycle modulo their gcd: then every pair that the
 * sweep looks at is a clash. */
#include <stdlib.h>

#include "base/units.h"
#include "model/rules.h"

/* Sorting a frame costs about as much as looking at this many pairs. */
enum { SORT_COST = 16 };

typedef struct {
    int64_t key; /* frames are sorted by this, then by start */
    ttg_time start, end;
    int64_t period, cycle;
    int message, link;
} frame;

typedef struct {
    frame *frames;
    int count;
} frames;

static int in_order(const void *left, const void *right) {
    const frame *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->start != b->start ? (a->start < b->start ? -1 : 1) : a->message - b->message;
}

static void sort(frames list) {
    qsort(list.frames, (size_t)list.count, sizeof *list.frames, in_order);
}

static frames from(frames list, int first) {
    return (frames){list.frames + first, list.count - first};
}

static void report(ttg_inspection *inspection, const frame *first, const frame *second) {
    ttg_violation violation = ttg_violation_at(inspection, TTG_RULE_CONTENTION, first->message,
                                               first->link, second->start, first->end);
    violation.messages[1] = inspection->instance->problem->messages[second->message].name;
    ttg_violate(inspection, violation,
                "it holds the link from %s to %s, and \"%s\" starts there at %s in a cycle that "
                "they share",
                ttg_time_label(first->start).text, ttg_time_label(first->end).text,
                violation.messages[1], ttg_time_label(second->start).text);
}

/* Looks at those of the later frames that have the frame's key and start before it ends. */
static void scan(ttg_inspection *inspection, const frame *first, frames later) {
    for (int i = 0; i < later.count && !ttg_rule_is_full(inspection, TTG_RULE_CONTENTION); i++) {
        const frame *second = &later.frames[i];
        if (second->key != first->key || second->start >= first->end)
            break;
        if (second->message != first->message &&
            (first->cycle - second->cycle) % ttg_gcd(first->period, second->period) == 0)
            report(inspection, first, second);
    }
}

static void sweep(ttg_inspection *inspection, frames list) {
    for (int i = 0; i < list.count; i++)
        scan(inspection, &list.frames[i], from(list, i + 1));
}

static void sweep_across(ttg_inspection *inspection, frames a, frames b) {
    while (a.count > 0 && b.count > 0) {
        bool a_first = in_order(a.frames, b.frames) < 0;
        frames *next = a_first ? &a : &b;
        scan(inspection, next->frames, a_first ? b : a);
        *next = from(*next, 1);
    }
}

static void sort_by_residue(frames list, int64_t modulus) {
    for (int i = 0; i < list.count; i++)
        list.frames[i].key = list.frames[i].cycle % modulus;
    sort(list);
}

/* The frames at the head of the list that share a period. */
static frames first_period(frames list) {
    int count = 0;
    while (count < list.count && list.frames[count].period == list.frames[0].period)
        count++;
    return (frames){list.frames, count};
}

/* The list is sorted by period. */
static void sweep_by_period(ttg_inspection *inspection, frames list) {
    while (list.count > 0 && !ttg_rule_is_full(inspection, TTG_RULE_CONTENTION)) {
        frames a = first_period(list);
        list = from(list, a.count);
        sort_by_residue(a, a.frames->period);
        sweep(inspection, a);
        for (frames rest = list; rest.count > 0;) {
            frames b = first_period(rest);
            rest = from(rest, b.count);
            int64_t modulus = ttg_gcd(a.frames->period, b.frames->period);
            sort_by_residue(a, modulus);
            sort_by_residue(b, modulus);
            sweep_across(inspection, a, b);
        }
    }
}

/* The list is sorted by start. */
static int64_t count_overlaps(frames list) {
    int64_t pairs = 0;
    for (int i = 0; i < list.count; i++) {
        int low = i + 1, high = list.count;
        while (low < high) {
            int middle = low + (high - low) / 2;
            if (list.frames[middle].start < list.frames[i].end)
                low = middle + 1;
            else
                high = middle;
        }
        pairs += low - i - 1;
    }
    return pairs;
}

static void check_link(ttg_inspection *inspection, frames list) {
    sort(list);
    int64_t pairs = count_overlaps(list), sort_cost = (int64_t)SORT_COST * list.count;
    if (pairs > sort_cost) {
        for (int i = 0; i < list.count; i++)
            list.frames[i].key = list.frames[i].period;
        sort(list);
        int periods = 0;
        for (frames rest = list; rest.count > 0; rest = from(rest, first_period(rest).count))
            periods++;
        if (pairs > sort_cost * periods) {
            sweep_by_period(inspection, list);
            return;
        }
        sort_by_residue(list, 1);
    }
    sweep(inspection, list);
}

/* Deals the hops out to their links, whose lists have the room. */
static void deal(const ttg_inspection *inspection, frames *lists) {
    const ttg_instance *instance = inspection->instance;
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_placement *placement = &inspection->plan->placements.items[m];
        for (int h = 0; ttg_cycle_in_range(inspection, m) && h < placement->hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(inspection->plan, m)[h];
            ttg_time end = ttg_add(hop.offset, ttg_duration(instance->problem, m, hop.link));
            lists[hop.link].frames[lists[hop.link].count++] = (frame){
                0, hop.offset, end, instance->streams[m].period, placement->cycle, m, hop.link};
        }
    }
}

void ttg_inspect_contention(ttg_inspection *inspection) {
    const ttg_plan *plan = inspection->plan;
    int link_count = inspection->instance->problem->link_count;
    ttg_arena arena = {0};
    frames *lists = TTG_NEW(&arena, frames, link_count);
    frame *room = TTG_NEW(&arena, frame, plan->hops.count);
    inspection->verdict->arena.failed |= arena.failed;
    if (!arena.failed) {
        for (int h = 0; h < plan->hops.count; h++)
            lists[plan->hops.items[h].link].count++;
        for (int l = 0; l < link_count; l++) {
            int count = lists[l].count;
            lists[l] = (frames){room, 0};
            room += count;
        }
        deal(inspection, lists);
        for (int l = 0; l < link_count; l++)
            check_link(inspection, lists[l]);
    }
    ttg_arena_free(&arena);
}
