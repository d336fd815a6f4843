#include "export/gate_windows.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/invariant.h"
#include "base/units.h"

typedef struct {
    ttg_exporter *exporter;
    const ttg_problem *problem;
    ttg_port_windows *ports;
    ttg_time *advance; /* by send: how much before its offset it may leave, in some cycle */
} gating;

static ttg_time period_of(const gating *run, const ttg_send *send) {
    return run->problem->messages[send->message].period;
}

static ttg_time *advance_of(const gating *run, const ttg_send *send) {
    return &run->advance[send - run->exporter->sends];
}

/* Gives each port its cycle and room for its windows. */
static ttg_status measure(const gating *run, ttg_error **error) {
    ttg_exporter *exporter = run->exporter;
    const ttg_send *end = exporter->sends + exporter->send_count;
    int64_t *counts = TTG_NEW(&exporter->arena, int64_t, run->problem->link_count), total = 0;
    if (!counts)
        return ttg_out_of_memory(error);
    for (int l = 0; l < run->problem->link_count; l++)
        run->ports[l].cycle = exporter->integration_cycle;
    for (const ttg_send *send = exporter->sends; send < end; send++)
        run->ports[send->link].cycle = ttg_lcm(run->ports[send->link].cycle, period_of(run, send));
    for (const ttg_send *send = exporter->sends; send < end; send++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a valid period is positive */
        int64_t repeats = run->ports[send->link].cycle / period_of(run, send);
        counts[send->link] = ttg_add(counts[send->link], repeats);
    }
    for (int l = 0; l < run->problem->link_count; l++) {
        if (run->problem->sync_window)
            counts[l] = ttg_add(counts[l], run->ports[l].cycle / exporter->integration_cycle);
        total = ttg_add(total, counts[l]);
        if (total > TTG_MAX_GATE_WINDOWS || run->ports[l].cycle >= TTG_NEVER) {
            ttg_error_set(error, TTG_BAD_INPUT,
                          "its traffic repeats only after %" PRId64 " windows or more, and all "
                          "gate lists together have a limit of %d; use --to csv, which unrolls "
                          "nothing, or periods with a smaller common multiple",
                          counts[l], TTG_MAX_GATE_WINDOWS);
            return ttg_blame_port(run->problem, l, TTG_BAD_INPUT, error);
        }
        run->ports[l].windows = TTG_NEW(&exporter->arena, ttg_gate_window, counts[l]);
    }
    return exporter->arena.failed ? ttg_out_of_memory(error) : TTG_OK;
}

static void repeat(ttg_port_windows *port, ttg_gate_window first, ttg_time period) {
    for (ttg_time shift = 0; shift < port->cycle; shift += period)
        port->windows[port->count++] =
            (ttg_gate_window){first.start + shift, first.end + shift, first.send, false};
}

static int by_start(const void *left, const void *right) {
    const ttg_gate_window *a = left, *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

static void unroll(const gating *run) {
    const ttg_exporter *exporter = run->exporter;
    for (int s = 0; s < exporter->send_count; s++) {
        const ttg_send *send = &exporter->sends[s];
        repeat(&run->ports[send->link],
               (ttg_gate_window){send->start, send->start + send->duration, send, false},
               period_of(run, send));
    }
    for (ttg_port_windows *port = run->ports; port < run->ports + run->problem->link_count;
         port++) {
        if (run->problem->sync_window)
            repeat(port, (ttg_gate_window){.end = run->problem->sync_window},
                   exporter->integration_cycle);
        qsort(port->windows, (size_t)port->count, sizeof *port->windows, by_start);
    }
}

/* How long before its window the frame may be in the queue. An end system queues it on time. */
static ttg_time waiting_time(const gating *run, const ttg_send *send) {
    const ttg_send *parent = send ? send->parent : NULL;
    if (!parent)
        return 0;
    ttg_time lag = ttg_lag(run->problem, send->message, parent->link, send->link);
    return send->offset - (parent->offset + lag - run->problem->precision) +
           *advance_of(run, parent);
}

/* A pause within an integration cycle may be spent with the gate open if no frame waits in it and
 * no RC frame fits into it. One that is too short for the target has to be. */
static void join(const gating *run, int link, int64_t least_bytes, int64_t least_rc_bytes) {
    const ttg_link *wire = &run->problem->links[link];
    const ttg_port_windows *port = &run->ports[link];
    ttg_time cycle = run->exporter->integration_cycle;
    ttg_time useful = least_rc_bytes ? ttg_wire_time(wire, least_rc_bytes) : TTG_NEVER;
    for (int w = 0; w < port->count; w++) {
        ttg_gate_window *window = &port->windows[w];
        ttg_time pause = window->start - (w ? window[-1].end : 0);
        TTG_ASSERT(pause >= 0);
        bool within = w > 0 && window[-1].start / cycle == window->start / cycle;
        window->joined = pause < ttg_max(1, ttg_wire_time(wire, least_bytes)) ||
                         (within && pause < useful && waiting_time(run, window->send) == 0);
    }
}

/* A waiting frame in a joined window follows the frame ahead at once. Returns whether any is now
 * known to leave earlier than was thought, which may let others do so further on. */
static bool advance_frames(const gating *run) {
    bool changed = false;
    for (int l = 0; l < run->problem->link_count; l++) {
        ttg_time free_at = 0;
        for (int w = 0; w < run->ports[l].count; w++) {
            const ttg_gate_window *window = &run->ports[l].windows[w];
            ttg_time early = ttg_min(window->start - free_at, waiting_time(run, window->send));
            early = window->joined ? early : 0;
            if (early > 0 && early > *advance_of(run, window->send)) {
                *advance_of(run, window->send) = early;
                changed = true;
            }
            free_at = window->end - early;
        }
    }
    return changed;
}

/* The rule `order`, for a frame that follows another out of a switch and may have come early.
 * Frames from one link keep their distance however early they are. */
static bool keeps_order(const gating *run, const ttg_send *first, const ttg_send *second) {
    const ttg_problem *problem = run->problem;
    const ttg_send *a = first->parent, *b = second->parent;
    ttg_time early = a->link == b->link ? 0 : *advance_of(run, b);
    return a->offset + ttg_time_to_ready(problem, a->message, a->link) +
               ttg_order_margin(problem) <=
           b->offset + ttg_time_to_ready(problem, b->message, b->link) - early;
}

/* The order is transitive, so neighbours in one integration cycle are all that need comparing. */
static ttg_status check_order(const gating *run, const char *cause, ttg_error **error) {
    const ttg_problem *problem = run->problem;
    ttg_time cycle = run->exporter->integration_cycle;
    for (int l = 0; l < problem->link_count; l++)
        for (int w = 1; w < run->ports[l].count; w++) {
            const ttg_gate_window *second = &run->ports[l].windows[w], *first = second - 1;
            if (!first->send || !first->send->parent ||
                first->start / cycle != second->start / cycle ||
                keeps_order(run, first->send, second->send))
                continue;
            ttg_error_set(error, TTG_NO,
                          "\"%s\" leaves before \"%s\" but may not be first in the queue, %s",
                          problem->messages[first->send->message].name,
                          problem->messages[second->send->message].name, cause);
            return ttg_blame_port(problem, l, TTG_NO, error);
        }
    return TTG_OK;
}

/* 0 without RC messages. */
static int64_t smallest_rc_frame(const ttg_problem *problem) {
    int64_t least = problem->rc_message_count ? INT64_MAX : 0;
    for (int m = 0; m < problem->rc_message_count; m++)
        least = ttg_min(least, problem->rc_messages[m].wire_bytes);
    return least;
}

static void note_advance(const gating *run, int64_t least_bytes) {
    ttg_time most = 0;
    for (int s = 0; s < run->exporter->send_count; s++)
        most = ttg_max(most, run->advance[s]);
    if (most > 0)
        ttg_export_say(run->exporter,
                       "note: no gate can shut for less than the time of %" PRId64
                       " bytes, so some frames leave a switch up to %s early, in the same order",
                       least_bytes, ttg_time_label(most).text);
}

ttg_status ttg_find_gate_windows(ttg_exporter *exporter, int64_t least_bytes,
                                 ttg_port_windows **ports, ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    *ports = TTG_NEW(&exporter->arena, ttg_port_windows, problem->link_count);
    gating run = {exporter, problem, *ports,
                  TTG_NEW(&exporter->arena, ttg_time, exporter->send_count)};
    ttg_status status = run.ports && run.advance ? measure(&run, error) : ttg_out_of_memory(error);
    if (status != TTG_OK)
        return status;
    unroll(&run);
    status = check_order(&run,
                         "and a gate list needs first-in, first-out order; give every switch "
                         "\"in_order\": true and solve again",
                         error);
    if (status != TTG_OK)
        return status;
    int64_t least_rc_bytes = smallest_rc_frame(problem);
    for (int l = 0; l < problem->link_count; l++)
        join(&run, l, least_bytes, least_rc_bytes);
    while (advance_frames(&run))
        continue;
    note_advance(&run, least_bytes);
    return check_order(&run,
                       "because a pause on the way is too short for this target to shut a gate; "
                       "use --to yang, or solve again with another seed",
                       error);
}
