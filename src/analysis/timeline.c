#include "analysis/timeline.h"

#include <stdlib.h>

#include "analysis/fold.h"
#include "analysis/tuning.h"
#include "model/limits.h"

typedef TTG_VECTOR(ttg_recurrence) window_list;

static bool list_windows(const ttg_instance *instance, const ttg_plan *plan, window_list *by_link) {
    const ttg_problem *problem = instance->problem;
    ttg_recurrence sync = {0, ttg_min(problem->sync_window, instance->integration_cycle), 1, 0, 0};
    for (int l = 0; sync.end > 0 && l < problem->link_count; l++)
        if (!TTG_PUSH(by_link[l], sync))
            return false;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_placement *placement = &plan->placements.items[m];
        for (int h = 0; h < placement->hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(plan, m)[h];
            ttg_recurrence frame = {hop.offset, hop.offset + ttg_duration(problem, m, hop.link),
                                    instance->streams[m].period, placement->cycle, 0};
            if (!TTG_PUSH(by_link[hop.link], frame))
                return false;
        }
    }
    return true;
}

static bool add_gap(ttg_timeline *timeline, ttg_time start, ttg_time end, ttg_time shortest) {
    return end - start < shortest || TTG_PUSH(timeline->gaps, (ttg_free_interval){start, end});
}

static bool unroll(ttg_timeline *timeline, window_list *windows, ttg_time cycle_length,
                   ttg_time shortest, int64_t *work) {
    bool exact;
    int cycles = ttg_fold(windows->items, windows->count, &exact);
    *work += (int64_t)windows->count * (TTG_WORK_PER_HOP + 3 * cycles);
    timeline->length = cycles * cycle_length;
    ttg_time first_start = -1, busy_until = 0;
    for (int c = 0; c < cycles; c++)
        for (int w = 0; w < windows->count; w++) {
            ttg_recurrence *window = &windows->items[w];
            if (window->cycle != c)
                continue;
            window->cycle += window->period;
            ttg_time start = c * cycle_length + window->start;
            if (first_start < 0)
                first_start = start;
            else if (!add_gap(timeline, busy_until, start, shortest))
                return false;
            busy_until = ttg_max(busy_until, c * cycle_length + window->end);
        }
    return add_gap(timeline, busy_until, first_start + timeline->length, shortest);
}

ttg_timeline *ttg_timelines_create(const ttg_instance *instance, const ttg_plan *plan,
                                   int64_t *work) {
    const ttg_problem *problem = instance->problem;
    int64_t least_bytes = TTG_MAX_WIRE_BYTES;
    for (int m = 0; m < problem->rc_message_count; m++)
        least_bytes = ttg_min(least_bytes, problem->rc_messages[m].wire_bytes);
    ttg_timeline *timelines = calloc((size_t)problem->link_count + 1, sizeof *timelines);
    window_list *windows = calloc((size_t)problem->link_count + 1, sizeof *windows);
    bool ok = timelines && windows && list_windows(instance, plan, windows);
    for (int l = 0; windows && l < problem->link_count; l++) {
        if (ok && windows[l].count > 0)
            ok = unroll(&timelines[l], &windows[l], instance->integration_cycle,
                        ttg_wire_time(&problem->links[l], least_bytes), work);
        free(windows[l].items);
    }
    free(windows);
    if (ok)
        return timelines;
    ttg_timelines_free(timelines, problem);
    return NULL;
}

void ttg_timelines_free(ttg_timeline *timelines, const ttg_problem *problem) {
    for (int l = 0; timelines && l < problem->link_count; l++)
        free(timelines[l].gaps.items);
    free(timelines);
}
