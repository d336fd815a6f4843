/* What CoRE4INET can simulate, and the settings of a run. ned.c writes the network. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"
#include "export/simulation.h"

#define USUAL_TICK_NS 80
/* Its timer holds the distance to an event in a signed 32-bit number. */
#define MOST_PERIOD_TICKS INT32_MAX
#define LEAST_PAYLOAD_BYTES 46
#define MOST_PAYLOAD_BYTES 1500
/* A run lasts this many of the longest period or BAG. */
#define SIMULATED_INTERVALS 3

static ttg_status check_cable(const ttg_problem *problem, const ttg_link *link, ttg_error **error) {
    static const int64_t speeds[] = {10, 100, 1000, 10000, 40000, 100000};
    int back = ttg_find_link(problem, link->to, link->from);
    if (back >= 0 && problem->links[back].speed_mbps != link->speed_mbps)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "CoRE4INET needs one speed in both directions of a cable; change one, or "
                        "use another target");
    for (int i = 0; i < TTG_COUNT(speeds); i++)
        if (link->speed_mbps == speeds[i])
            return TTG_OK;
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "CoRE4INET has no link of %" PRId64 " Mbit/s; it takes 10 and 100 Mbit/s, and "
                    "1, 10, 40 and 100 Gbit/s",
                    link->speed_mbps);
}

static ttg_status lay_cables(ttg_arena *arena, ttg_simulation *simulation, ttg_error **error) {
    const ttg_problem *problem = simulation->problem;
    int *sending = simulation->sending_port = TTG_NEW(arena, int, problem->link_count);
    int *receiving = simulation->receiving_port = TTG_NEW(arena, int, problem->link_count);
    int *counts = simulation->port_count = TTG_NEW(arena, int, problem->node_count);
    if (!sending || !receiving || !counts)
        return ttg_out_of_memory(error);
    for (int l = 0; l < problem->link_count; l++) {
        const ttg_link *link = &problem->links[l];
        if (check_cable(problem, link, error) != TTG_OK)
            return ttg_blame_port(problem, l, TTG_BAD_INPUT, error);
        int back = ttg_find_link(problem, link->to, link->from);
        bool laid = back >= 0 && back < l;
        sending[l] = laid ? receiving[back] : counts[link->from]++;
        receiving[l] = laid ? sending[back] : counts[link->to]++;
    }
    return TTG_OK;
}

/* The problem's tick, or the simulator's usual one, as far as the schedule keeps to it. */
static ttg_time choose_tick(const ttg_exporter *exporter) {
    ttg_time tick = exporter->problem->tick > 1 ? exporter->problem->tick : USUAL_TICK_NS;
    tick = ttg_gcd(tick, exporter->integration_cycle);
    for (int s = 0; s < exporter->send_count; s++)
        tick = ttg_gcd(tick, exporter->sends[s].offset);
    return tick;
}

static int by_time(const void *left, const void *right) {
    ttg_time a = *(const ttg_time *)left, b = *(const ttg_time *)right;
    return (a > b) - (a < b);
}

static ttg_status list_periods(ttg_exporter *exporter, ttg_simulation *simulation,
                               ttg_error **error) {
    const ttg_problem *problem = simulation->problem;
    ttg_time *periods = simulation->periods =
        TTG_NEW(&exporter->arena, ttg_time, problem->message_count + 1);
    if (!periods)
        return ttg_out_of_memory(error);
    for (int m = 0; m <= problem->message_count; m++)
        periods[m] = m ? problem->messages[m - 1].period : exporter->integration_cycle;
    qsort(periods, (size_t)problem->message_count + 1, sizeof *periods, by_time);
    int count = 1;
    for (int m = 1; m <= problem->message_count; m++)
        if (periods[m] != periods[count - 1])
            periods[count++] = periods[m];
    simulation->period_count = count;
    if (periods[count - 1] / simulation->tick <= MOST_PERIOD_TICKS)
        return TTG_OK;
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "a period of %s has %" PRId64 " ticks of %s, and CoRE4INET's limit is %d; "
                    "solve the problem with a larger tick_ns that divides the integration cycle",
                    ttg_time_label(periods[count - 1]).text, periods[count - 1] / simulation->tick,
                    ttg_time_label(simulation->tick).text, MOST_PERIOD_TICKS);
}

static ttg_status check_frames(const ttg_passages *passages, ttg_error **error) {
    for (int p = 0; p < passages->count; p++) {
        const ttg_message *message = passages->items[p].message;
        int64_t payload = message->wire_bytes - TTG_INET_OVERHEAD_BYTES;
        if (payload < LEAST_PAYLOAD_BYTES || payload > MOST_PAYLOAD_BYTES)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "\"%s\" has %" PRId64 " bytes on the wire, and CoRE4INET sends from %d "
                            "to %d; change its size, or use another target",
                            message->name, message->wire_bytes,
                            LEAST_PAYLOAD_BYTES + TTG_INET_OVERHEAD_BYTES,
                            MOST_PAYLOAD_BYTES + TTG_INET_OVERHEAD_BYTES);
    }
    return TTG_OK;
}

static ttg_status print_ini(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const ttg_simulation *simulation = context;
    ttg_time longest = simulation->periods[simulation->period_count - 1];
    for (int m = 0; m < simulation->problem->rc_message_count; m++)
        longest = ttg_max(longest, simulation->problem->rc_messages[m].period);
    fprintf(stream,
            "[General]\nnetwork = ScheduledNetwork\nsim-time-limit = %" PRId64 "ns\n\n"
            "**.ct_marker = 0x03000000\n**.ct_mask = 0xffffffff\n\n"
            "**.scheduler.tick = %" PRId64 "ns\n**.scheduler.numPeriods = %d\n",
            SIMULATED_INTERVALS * longest, simulation->tick, simulation->period_count);
    for (int p = 0; p < simulation->period_count; p++)
        fprintf(stream, "**.scheduler.period[%d].cycle_ticks = %" PRId64 "tick\n", p,
                simulation->periods[p] / simulation->tick);
    fputs("\n# Perfect clocks, and timely block without a margin.\n"
          "**.oscillator.max_drift = 0ppm\n"
          "**.oscillator.drift_change = 0ppm\n"
          "**.sync.precission = 0s\n"
          "**.shaper.safety_margin = 0\n\n"
          "# Each frame's arrival and age at each device.\n"
          "**.vl_*_in.latency:vector.vector-recording = true\n"
          "**.vector-recording = false\n",
          stream);
    return TTG_OK;
}

static ttg_status prepare(ttg_exporter *exporter, ttg_simulation *simulation, ttg_error **error) {
    ttg_status status = ttg_require_store_and_forward(exporter, "CoRE4INET", error);
    if (status == TTG_OK)
        status = lay_cables(&exporter->arena, simulation, error);
    if (status == TTG_OK)
        status = list_periods(exporter, simulation, error);
    if (status == TTG_OK)
        status = ttg_list_passages(exporter, &simulation->passages, error);
    return status == TTG_OK ? check_frames(&simulation->passages, error) : status;
}

ttg_status ttg_export_core4inet(ttg_exporter *exporter, const char *path, ttg_error **error) {
    ttg_simulation simulation = {.problem = exporter->problem, .tick = choose_tick(exporter)};
    ttg_status status = prepare(exporter, &simulation, error);
    if (status == TTG_OK)
        status = ttg_export_file(exporter, path, "network.ned", ttg_print_ned, &simulation, error);
    if (status == TTG_OK)
        status = ttg_export_file(exporter, path, "omnetpp.ini", print_ini, &simulation, error);
    if (status == TTG_OK)
        ttg_export_say(exporter, "wrote %s: network.ned and omnetpp.ini, with a tick of %s", path,
                       ttg_time_label(simulation.tick).text);
    free(simulation.passages.items);
    return status;
}
