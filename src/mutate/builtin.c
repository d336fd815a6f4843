/* The built-in problems. Delays, speeds and sizes differ, so a validator that takes the
 * wrong one gets a wrong sum. The schedule has slack everywhere and frames never coincide, so a
 * validator that rejects a mutant does so for the mutation. */
#include "mutate/builtin.h"

#include <string.h>

#include "base/error.h"
#include "mutate/grow.h"

static const char problem_text[] =
    "{'format': 'ttgap-problem', 'version': 1,"
    " 'integration_cycle_ns': 1000000, 'sync_window_ns': 20000, 'precision_ns': 150,"
    " 'nodes': [{'name': 'SW1', 'type': 'switch', 'delay_ns': 2400},"
    "           {'name': 'SW2', 'type': 'switch', 'delay_ns': 3100},"
    "           {'name': 'A', 'type': 'endpoint'}, {'name': 'B', 'type': 'endpoint'},"
    "           {'name': 'C', 'type': 'endpoint'}, {'name': 'D', 'type': 'endpoint'}],"
    " 'links': [{'from': 'A', 'to': 'SW1', 'speed_mbps': 100, 'delay_ns': 50},"
    "           {'from': 'B', 'to': 'SW1', 'speed_mbps': 1000, 'delay_ns': 35},"
    "           {'from': 'SW1', 'to': 'SW2', 'speed_mbps': 300, 'delay_ns': 210},"
    "           {'from': 'C', 'to': 'SW2', 'speed_mbps': 200, 'delay_ns': 80},"
    "           {'from': 'D', 'to': 'SW2', 'speed_mbps': 700, 'delay_ns': 25}],"
    " 'messages': ["
    "  {'name': 'airspeed', 'source': 'A', 'destinations': ['C'],"
    "   'period_ms': 1, 'wire_bytes': 142},"
    "  {'name': 'attitude', 'source': 'C', 'destinations': ['A'],"
    "   'period_ms': 4, 'wire_bytes': 284},"
    "  {'name': 'flaps', 'source': 'B', 'destinations': ['A'],"
    "   'period_ms': 2, 'wire_bytes': 167},"
    "  {'name': 'fuel', 'source': 'D', 'destinations': ['B'],"
    "   'period_ms': 2, 'wire_bytes': 538}]}";

static const char schedule_text[] =
    "{'format': 'ttgap-schedule', 'version': 1, 'integration_cycle_ns': 1000000, 'messages': ["
    " {'name': 'airspeed', 'cycle': 0, 'hops': [{'from': 'A', 'to': 'SW1', 'offset_ns': 50000},"
    "                                           {'from': 'SW1', 'to': 'SW2', 'offset_ns': 70000},"
    "                                           {'from': 'SW2', 'to': 'C', 'offset_ns': 90000}]},"
    " {'name': 'attitude', 'cycle': 1, 'hops': [{'from': 'C', 'to': 'SW2', 'offset_ns': 120000},"
    "                                           {'from': 'SW2', 'to': 'SW1', 'offset_ns': 160000},"
    "                                           {'from': 'SW1', 'to': 'A', 'offset_ns': 190000}]},"
    " {'name': 'flaps', 'cycle': 1, 'hops': [{'from': 'B', 'to': 'SW1', 'offset_ns': 240000},"
    "                                        {'from': 'SW1', 'to': 'A', 'offset_ns': 260000}]},"
    " {'name': 'fuel', 'cycle': 0, 'hops': [{'from': 'D', 'to': 'SW2', 'offset_ns': 300000},"
    "                                       {'from': 'SW2', 'to': 'SW1', 'offset_ns': 320000},"
    "                                       {'from': 'SW1', 'to': 'B', 'offset_ns': 350000}]}]}";

static const char *as_json(char *json, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        json[i] = (char)(text[i] == '\'' ? '"' : text[i]);
    return json;
}

/* The second problem has a tick, other speeds, delays in the opposite order of size, and a
 * multicast that branches at both switches. False when memory runs out. */
static bool vary(ttg_case *sample) {
    ttg_problem *problem = sample->problem;
    problem->tick = 250;
    problem->precision = 400;
    problem->nodes[0].delay = 4800;
    for (int l = 0; l < problem->link_count; l++) {
        ttg_link *link = &problem->links[l];
        link->speed_mbps = link->speed_mbps < 300 ? 1000 : 500;
        link->delay = 400 - link->delay;
    }
    sample->message = ttg_find_message(problem, "attitude");
    return ttg_site_branch_to_destination(sample, ttg_find_node(problem, "SW1")) >= 0 &&
           ttg_site_branch_to_destination(sample, ttg_find_node(problem, "SW2")) >= 0 &&
           ttg_case_validate(sample);
}

ttg_status ttg_builtin_case(int which, ttg_case *sample, ttg_error **error) {
    char json[sizeof problem_text + sizeof schedule_text];
    size_t length = strlen(problem_text);
    *sample = (ttg_case){0};
    ttg_status status =
        ttg_problem_parse(as_json(json, problem_text, length), length, &sample->problem, error);
    if (status != TTG_OK)
        return status;
    length = strlen(schedule_text);
    status =
        ttg_schedule_parse(as_json(json, schedule_text, length), length, &sample->schedule, error);
    return status == TTG_OK && which == 1 && !vary(sample) ? ttg_out_of_memory(error) : status;
}
