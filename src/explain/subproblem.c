/* A few of the messages, with a few of their demands, in the same network and cycle. */
#include <string.h>

#include "explain/subset_parts.h"
#include "explain/tuning.h"
#include "model/verify.h"

static ttg_message relax(ttg_message message, unsigned demands) {
    if (!(demands & TTG_DEMAND_ROUTE))
        message.route_length = 0;
    if (!(demands & TTG_DEMAND_RELEASE))
        message.release = 0;
    if (!(demands & TTG_DEMAND_DEADLINE))
        message.deadline = message.period;
    if (!(demands & TTG_DEMAND_LATENCY))
        message.max_latency = TTG_NEVER;
    if (!(demands & TTG_DEMAND_SKEW))
        message.max_skew.given = false;
    if (!(demands & TTG_DEMAND_COPIES)) {
        message.copies = 1;
        memset(message.planes, 0, sizeof message.planes);
        memset(message.plane_ids, 0, sizeof message.plane_ids);
    }
    return message;
}

/* Adds the member's pins to the original, which borrows the names. */
static void add_pins(const ttg_entry *whole, const bool *wanted, ttg_schedule *original) {
    ttg_entry *entry = &original->entries[original->entry_count++];
    *entry = *whole;
    entry->hops = TTG_NEW(&original->arena, ttg_entry_hop, whole->hop_count);
    entry->hop_count = 0;
    for (int h = 0; entry->hops && h < whole->hop_count; h++)
        if (wanted[h])
            entry->hops[entry->hop_count++] = whole->hops[h];
}

static bool extract_messages(const ttg_instance *whole, const ttg_subset_member *members, int count,
                             ttg_subproblem *part) {
    ttg_arena scratch = {0};
    ttg_problem view = *whole->stated;
    view.rc_message_count = 0;
    view.messages = TTG_NEW(&scratch, ttg_message, count);
    view.message_count = count;
    part->original = ttg_schedule_create(whole->integration_cycle, count);
    if (view.messages && part->original) {
        part->original->entry_count = 0;
        for (int i = 0; i < count; i++) {
            int m = members[i].message;
            view.messages[i] = relax(whole->stated->messages[m], members[i].demands);
            if (members[i].demands & TTG_DEMAND_PIN)
                add_pins(whole->streams[m].entry, members[i].hops, part->original);
        }
        part->problem = part->original->arena.failed ? NULL : ttg_problem_copy(&view);
    }
    ttg_arena_free(&scratch);
    return part->problem != NULL;
}

ttg_status ttg_subproblem_create(const ttg_instance *whole, const ttg_subset_member *members,
                                 int count, const unsigned *node_demands, ttg_budget *budget,
                                 ttg_subproblem *part) {
    *part = (ttg_subproblem){.bottleneck.link = -1};
    budget->work -=
        EXPLAIN_WORK_PER_MEMBER * count + EXPLAIN_WORK_PER_LINK * whole->problem->link_count;
    if (!extract_messages(whole, members, count, part))
        return TTG_FAILURE;
    for (int n = 0; n < part->problem->node_count; n++) {
        part->problem->nodes[n].send_together = node_demands[n] & TTG_DEMAND_TOGETHER;
        part->problem->nodes[n].in_order = node_demands[n] & TTG_DEMAND_ORDER;
    }
    /* The original, even an empty one, holds the integration cycle. */
    if (ttg_instance_create(part->problem, part->original, 0, &part->instance, NULL) != TTG_OK)
        return TTG_FAILURE;
    ttg_status status = ttg_verify_pins(part->instance, &part->pin_fault);
    if (status != TTG_OK)
        return ttg_error_status(part->pin_fault);
    status = ttg_windows_create(part->instance, TTG_SCOPE_GLOBAL, NULL, whole->integration_cycle,
                                budget, &part->windows);
    if (status != TTG_OK)
        return status == TTG_UNKNOWN ? TTG_OK : status;
    if (part->windows->stranded >= 0)
        return TTG_NO;
    if (!ttg_find_bottleneck(part->instance, part->windows, budget, &part->bottleneck))
        return TTG_FAILURE;
    return part->bottleneck.bound > whole->integration_cycle ? TTG_NO : TTG_OK;
}

void ttg_subproblem_free(ttg_subproblem *part) {
    ttg_windows_free(part->windows);
    ttg_error_free(part->pin_fault);
    ttg_instance_free(part->instance);
    ttg_schedule_free(part->original);
    ttg_problem_free(part->problem);
}

const ttg_window *ttg_sure_window(const ttg_windows *windows, int message, int link) {
    const ttg_reach *reach = &windows->reach[message];
    for (int i = reach->first; i < reach->first + reach->count; i++)
        if (windows->hops.items[i].link == link && windows->hops.items[i].sure)
            return &windows->hops.items[i];
    return NULL;
}
