#include "analysis/devices.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/agenda.h"
#include "analysis/fold.h"
#include "analysis/tuning.h"

typedef struct {
    TTG_VECTOR(ttg_recurrence) stays;
    int copy;           /* 1 + the copy that the last stay is of */
    ttg_time last_send; /* that copy's latest offset here, or -1 */
} holder;

/* The copy's stay in the node, which begins at `start` if it is new; NULL without memory. */
static ttg_recurrence *stay_in(holder *node, int m, ttg_recurrence stay, ttg_time start) {
    if (node->copy != m + 1) {
        node->copy = m + 1;
        node->last_send = -1;
        stay.start = stay.end = start;
        if (!TTG_PUSH(node->stays, stay))
            return NULL;
    }
    return &node->stays.items[node->stays.count - 1];
}

/* A source holds a frame from its first bit out, and a destination until its last bit in. The hops
 * come by offset, so a node is entered before it sends, and equal offsets are adjacent. */
static bool follow_copy(const ttg_instance *instance, const ttg_plan *plan, int m, int64_t cluster,
                        holder *holders, ttg_device_use *uses) {
    const ttg_problem *problem = instance->problem;
    int64_t period = instance->streams[m].period;
    ttg_recurrence frame = {.period = period,
                            .cycle = plan->placements.items[m].cycle,
                            .bytes = problem->messages[m].wire_bytes};
    int64_t repeats = cluster == INT64_MAX ? TTG_NEVER : ttg_min(TTG_NEVER, cluster / period);
    for (int h = 0; h < plan->placements.items[m].hop_count; h++) {
        ttg_hop hop = ttg_plan_hops(plan, m)[h];
        const ttg_link *link = &problem->links[hop.link];
        ttg_recurrence *out = stay_in(&holders[link->from], m, frame, hop.offset);
        ttg_recurrence *in = stay_in(&holders[link->to], m, frame, hop.offset + link->delay);
        if (!out || !in)
            return false;
        ttg_time end = hop.offset + ttg_duration(problem, m, hop.link);
        out->end = ttg_max(out->end, end);
        in->end = end + link->delay;
        if (holders[link->from].last_send != hop.offset) {
            ttg_device_use *use = &uses[link->from];
            use->distinct_sends++;
            use->table_entries = ttg_min(TTG_NEVER, use->table_entries + repeats);
        }
        holders[link->from].last_send = hop.offset;
    }
    return true;
}

/* Returns the most that one of those cycles then holds. */
static int64_t add_to_cycles(int64_t *held, int cycles, const ttg_recurrence *stay, int sign) {
    int64_t most = 0;
    for (int64_t c = stay->cycle; c < cycles; c += stay->period)
        most = ttg_max(most, held[c] += sign * stay->bytes);
    return most;
}

/* Every stay lies within one cycle, so one sweep by offset serves all the cycles at once. */
static bool measure_buffer(holder *node, int64_t *held, ttg_device_use *use) {
    ttg_recurrence *stays = node->stays.items;
    int cycles = ttg_fold(stays, node->stays.count, &use->buffer_is_exact);
    ttg_agenda leaving = {malloc(((size_t)node->stays.count + 1) * sizeof *leaving.entries), 0};
    if (!leaving.entries)
        return false;
    memset(held, 0, (size_t)cycles * sizeof *held);
    for (int i = 0; i < node->stays.count; i++) {
        while (leaving.count > 0 && leaving.entries[0].key <= stays[i].start)
            add_to_cycles(held, cycles, &stays[ttg_agenda_take(&leaving).item], -1);
        use->buffer_bytes = ttg_max(use->buffer_bytes, add_to_cycles(held, cycles, &stays[i], 1));
        ttg_agenda_add(&leaving, stays[i].end, i);
    }
    free(leaving.entries);
    return true;
}

static bool fits(int64_t need, ttg_optional capacity) {
    return !capacity.given || need <= capacity.value;
}

bool ttg_measure_devices(const ttg_instance *instance, const ttg_plan *plan, ttg_device_use *uses) {
    const ttg_problem *problem = instance->problem;
    int64_t cluster = 1;
    for (int m = 0; m < problem->message_count; m++)
        cluster = ttg_lcm(cluster, instance->streams[m].period);
    memset(uses, 0, (size_t)problem->node_count * sizeof *uses);
    holder *holders = calloc((size_t)problem->node_count + 1, sizeof *holders);
    int64_t *held = malloc(TTG_FOLD_MOST_CYCLES * sizeof *held);
    bool ok = holders && held;
    for (int m = 0; ok && m < problem->message_count; m++)
        ok = follow_copy(instance, plan, m, cluster, holders, uses);
    for (int n = 0; holders && n < problem->node_count; n++) {
        ok = ok && measure_buffer(&holders[n], held, &uses[n]);
        uses[n].table_fits = fits(uses[n].table_entries, problem->nodes[n].table_entries);
        uses[n].buffer_fits = fits(uses[n].buffer_bytes, problem->nodes[n].buffer_bytes);
        free(holders[n].stays.items);
    }
    free(holders);
    free(held);
    return ok;
}
