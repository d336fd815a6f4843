#include "lcg/time_unit.h"

static ttg_time unit_of_message(const ttg_instance *instance, int m, ttg_time unit) {
    const ttg_problem *problem = instance->problem;
    const ttg_message *message = &problem->messages[m];

    unit = message->max_latency == TTG_NEVER ? unit : ttg_gcd(message->max_latency, unit);
    unit = message->max_skew.given ? ttg_gcd(message->max_skew.value, unit) : unit;
    for (int i = 0; i < instance->streams[m].pin_count; i++) {
        ttg_time offset = instance->streams[m].pins[i].offset;
        unit = offset < 0 || offset > instance->integration_cycle ? 1 : ttg_gcd(offset, unit);
    }
    return unit;
}

static ttg_time unit_of_link(const ttg_problem *problem, int l, ttg_time unit) {
    const ttg_link *link = &problem->links[l];
    bool cut_through = problem->nodes[link->to].cut_through_bytes;
    unit = ttg_gcd(link->delay, unit);
    if (8000 % link->speed_mbps == 0 && 8000 / link->speed_mbps % unit == 0)
        return unit; /* each byte takes whole units */
    if (l > 0 && link->speed_mbps == link[-1].speed_mbps && !cut_through)
        return unit;
    for (int m = 0; m < problem->message_count; m++)
        unit =
            ttg_gcd(ttg_time_to_ready(problem, m, l), ttg_gcd(ttg_duration(problem, m, l), unit));
    return unit;
}

ttg_time ttg_coarse_time_unit(const ttg_instance *instance) {
    const ttg_problem *problem = instance->problem;
    ttg_time unit =
        ttg_gcd(instance->integration_cycle, ttg_gcd(problem->sync_window, problem->precision));
    for (const ttg_node *node = problem->nodes; node < problem->nodes + problem->node_count; node++)
        unit = ttg_gcd(node->in_order ? ttg_order_margin(problem) : 0, ttg_gcd(node->delay, unit));
    for (int m = 0; m < problem->message_count; m++)
        unit = unit_of_message(instance, m, unit);
    for (int l = 0; l < problem->link_count && unit > problem->tick; l++)
        unit = unit_of_link(problem, l, unit);
    return unit % problem->tick == 0 ? unit : problem->tick;
}

ttg_time ttg_time_unit(const ttg_instance *instance) {
    const ttg_problem *problem = instance->problem;
    ttg_time unit = ttg_coarse_time_unit(instance);
    for (int m = 0; m < problem->message_count; m++)
        unit = ttg_gcd(problem->messages[m].release, unit);
    return unit % problem->tick == 0 ? unit : problem->tick;
}
