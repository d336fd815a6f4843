/* The busiest cycle of a link. */
#include <stdlib.h>

#include "explain/explain_parts.h"
#include "explain/tuning.h"

__extension__ typedef __int128 wide;

/* The cycles that are congruent to `first` modulo `period`. */
typedef struct {
    int64_t first, period;
} cycle_series;

typedef struct {
    ttg_transmission frame;
    cycle_series cycles;
} recurring;

static int by_period(const void *left, const void *right) {
    const recurring *a = left, *b = right;
    if (a->cycles.period != b->cycles.period)
        return a->cycles.period < b->cycles.period ? -1 : 1;
    if (a->cycles.first != b->cycles.first)
        return a->cycles.first < b->cycles.first ? -1 : 1;
    return a->frame.message - b->frame.message;
}

static int by_offset(const void *left, const void *right) {
    const ttg_transmission *a = left, *b = right;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

/* Of a value that is coprime to the modulus, by Euclid's algorithm; it may be negative. */
static wide inverse(int64_t value, int64_t modulus) {
    return value % modulus <= 1
               ? 1
               : (1 - inverse(modulus, value % modulus) * modulus) / (value % modulus);
}

/* Narrows `a` to the cycles that it shares with `b`, if there are any and they can be numbered. */
static void intersect(cycle_series *a, cycle_series b) {
    int64_t gcd = ttg_gcd(a->period, b.period), lcm = ttg_lcm(a->period, b.period);
    if ((b.first - a->first) % gcd != 0 || lcm == INT64_MAX)
        return;
    int64_t modulus = b.period / gcd;
    wide steps = (b.first - a->first) / gcd * inverse(a->period / gcd, modulus) % modulus;
    *a = (cycle_series){a->first + (int64_t)((steps + modulus) % modulus) * a->period, lcm};
}

/* Compares all cycles of as many of the short periods as can be unrolled. Then each other frame
 * joins in if it can. `loads` has room for EXPLAIN_MOST_UNROLLED. */
static void find_busiest(const recurring *frames, int count, ttg_time *loads,
                         ttg_link_cycle *found) {
    cycle_series best = {0, 1};
    for (int i = 0; i < count; i++)
        if (ttg_lcm(best.period, frames[i].cycles.period) <= EXPLAIN_MOST_UNROLLED)
            best.period = ttg_lcm(best.period, frames[i].cycles.period);
    found->busiest = true;
    ttg_time load = 0;
    for (int i = 0; i < count; i++) {
        cycle_series at = frames[i].cycles;
        load += frames[i].frame.duration;
        if (i + 1 < count && frames[i + 1].cycles.period == at.period &&
            frames[i + 1].cycles.first == at.first)
            continue;
        found->busiest &= best.period % at.period == 0;
        for (int64_t c = at.first; best.period % at.period == 0 && c < best.period; c += at.period)
            loads[c] += load;
        load = 0;
    }
    for (int64_t c = 0; c < best.period; c++)
        best.first = loads[c] > loads[best.first] ? c : best.first;
    for (int i = 0; !found->busiest && i < count; i++)
        intersect(&best, frames[i].cycles);
    found->cycle = best.first;
}

static void add_up(ttg_link_cycle *cycle, ttg_time makespan) {
    qsort(cycle->frames, (size_t)cycle->frame_count, sizeof *cycle->frames, by_offset);
    const ttg_transmission *last = &cycle->frames[cycle->frame_count - 1];
    for (const ttg_transmission *frame = cycle->frames; frame <= last; frame++)
        cycle->load += frame->duration;
    cycle->head = cycle->frames[0].offset;
    cycle->tail = makespan - last->offset - last->duration;
    cycle->idle = makespan - cycle->head - cycle->load - cycle->tail;
}

void ttg_explain_cycle(ttg_explanation *explanation, const ttg_instance *instance,
                       const ttg_plan *plan, int link) {
    const ttg_problem *problem = instance->problem;
    ttg_link_cycle *cycle = &explanation->bottleneck;
    ttg_arena scratch = {0};
    recurring *frames = TTG_NEW(&scratch, recurring, problem->message_count);
    ttg_time *loads = TTG_NEW(&scratch, ttg_time, EXPLAIN_MOST_UNROLLED);
    int count = 0;
    for (int m = 0; frames && m < problem->message_count; m++) {
        const ttg_hop *hop = ttg_plan_find(plan, m, link);
        if (hop)
            frames[count++] =
                (recurring){{m, link, hop->offset, ttg_duration(problem, m, link)},
                            {plan->placements.items[m].cycle, instance->streams[m].period}};
    }
    *cycle =
        (ttg_link_cycle){link, .frames = TTG_NEW(&explanation->arena, ttg_transmission, count)};
    explanation->arena.failed |= scratch.failed;
    if (frames && loads && cycle->frames) {
        qsort(frames, (size_t)count, sizeof *frames, by_period);
        find_busiest(frames, count, loads, cycle);
        for (int i = 0; i < count; i++)
            if (cycle->cycle % frames[i].cycles.period == frames[i].cycles.first)
                cycle->frames[cycle->frame_count++] = frames[i].frame;
        add_up(cycle, plan->makespan);
    }
    ttg_arena_free(&scratch);
}
