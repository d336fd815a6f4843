/* The rules about times. */
#include "model.h"

const fault_facts faults[NO_FAULT] = {
#define FAULT(name, rule, spreads) {#name, rule, spreads},
#include "faults.inc"
#undef FAULT
};

/* A hop, with its message and the entry of its copy. */
typedef struct {
    const json_t *message, *entry, *hop;
} frame;

static ns cycle_start(const job *in, frame f) {
    return number(f.entry, "cycle", 0) * in->cycle;
}

static bool follows_parent(const job *in, frame f) {
    const json_t *before = parent(in, f.entry, f.hop);
    if (!before)
        return true;
    ns pause = switch_delay(in, text(f.hop, "from"));
    pause += in->fault == NO_PRECISION ? 0 : number(in->problem, "precision_ns", 0);
    ns came = arrival(in, f.message, before);
    ns start = in->fault == STORES_ALWAYS ? came : ready(in, f.message, before);
    if (in->fault == CUT_THROUGH || in->fault == CHILD_DURATION)
        start = came -= duration(in, f.message, before);
    if (in->fault == CHILD_DURATION)
        start += duration(in, f.message, f.hop);
    return offset(in, f.hop) >= start + pause + (in->fault == STRICT_PRECEDENCE) &&
           (offset(in, f.hop) + duration(in, f.message, f.hop) >= came + pause ||
            in->fault == OUTRUNS_PARENT);
}

static bool leaves_together(const job *in, frame f) {
    const char *node = text(f.hop, "from");
    const json_t *whole = find(in->schedule, "messages", "name", text(f.entry, "name"));
    const json_t *first =
        find(in->fault == TOGETHER_ACROSS_COPIES ? whole : f.entry, "hops", "from", node);
    if (!node_is(in, node, "send_together") ||
        (in->fault == TOGETHER_IN_SWITCHES && !is_switch(in, node)))
        return true;
    ns longer = duration(in, f.message, f.hop) - duration(in, f.message, first);
    return offset(in, f.hop) + (in->fault == TOGETHER_AT_THE_END ? longer : 0) == offset(in, first);
}

static bool is_compact(const job *in, frame f) {
    ns start = offset(in, f.hop) + (in->fault == SYNC_IN_CYCLE_ZERO ? cycle_start(in, f) : 0);
    ns end = in->fault == END_WITHOUT_DELAY ? offset(in, f.hop) + duration(in, f.message, f.hop)
                                            : arrival(in, f.message, f.hop);
    return start >= (in->fault == NO_SYNC_WINDOW ? 0 : number(in->problem, "sync_window_ns", 0)) &&
           end <= in->cycle;
}

static bool is_on_tick(const job *in, frame f) {
    ns time = offset(in, f.hop) + (in->fault == TICKS_RUN_ON ? cycle_start(in, f) : 0);
    return time % number(in->problem, "tick_ns", 1) == 0 ||
           (in->fault == TICK_ON_FIRST_HOP && parent(in, f.entry, f.hop));
}

static bool is_released(const job *in, frame f) {
    const json_t *first = find(f.entry, "hops", "from", text(f.message, "source"));
    ns release = number(f.message, "release_ns", 0);
    if (parent(in, f.entry, f.hop) || (in->fault == RELEASE_ON_ONE_HOP && f.hop != first))
        return true;
    if (in->fault == RELEASE_MODULO_CYCLE)
        return offset(in, f.hop) >= release % in->cycle;
    return cycle_start(in, f) + offset(in, f.hop) >= release;
}

static bool meets_deadline(const job *in, frame f) {
    const json_t *first = json_array_get(json_object_get(f.message, "destinations"), 0);
    if (in->fault == DEADLINE_ON_ONE_BRANCH && !same(json_string_value(first), text(f.hop, "to")))
        return true;
    ns deadline = number(f.message, "deadline_ns", number(f.message, "period_ns", 0));
    deadline += in->fault == DEADLINE_FROM_RELEASE ? number(f.message, "release_ns", 0) : 0;
    ns time = arrival(in, f.message, f.hop) +
              (in->fault == DEADLINE_IGNORES_CYCLE ? 0 : cycle_start(in, f));
    return time <= deadline - (in->fault == STRICT_DEADLINE);
}

static bool meets_latency(const job *in, frame f) {
    ns most = number(f.message, "max_latency_ns", -1);
    if (most < 0 || (most == 0 && in->fault == ZERO_LATENCY_IS_UNSET) ||
        (in->fault == LATENCY_OF_FIRST_COPY && number(f.entry, "copy", 0) > 0))
        return true;
    const json_t *first = f.hop, *other;
    while (parent(in, f.entry, first))
        first = parent(in, f.entry, first);
    EACH(other, f.entry, "hops") {
        if (in->fault == LATENCY_FROM_EARLIEST && offset(in, other) < offset(in, first))
            first = other;
    }
    ns end = in->fault == LATENCY_TO_LAST_START ? offset(in, f.hop) : arrival(in, f.message, f.hop);
    return end - offset(in, first) <= most;
}

/* By walking through the first message's cycles, not by the gcd. */
static bool share_a_cycle(const job *in, frame a, frame b) {
    ns p = number(a.message, "period_ns", 0) / in->cycle, c = number(a.entry, "cycle", 0);
    ns q = number(b.message, "period_ns", 0) / in->cycle, d = number(b.entry, "cycle", 0);
    if (in->fault == SAME_CYCLE_ONLY || in->fault == EVERY_CYCLE_MEETS)
        return c == d || in->fault == EVERY_CYCLE_MEETS;
    if (in->fault == MODULO_SHORTER_PERIOD)
        return (c - d) % (p < q ? p : q) == 0;
    ns horizon = in->fault == UNROLLS_1000_CYCLES ? 1000 : p * q;
    if (in->fault == UNROLLS_LONGER_PERIOD)
        horizon = p > q ? p : q;
    for (; c < horizon; c += p)
        if (c % q == d)
            return true;
    return false;
}

static bool clash(const job *in, frame a, frame b) {
    if (in->fault == HALF_DUPLEX ? find_link(in, a.hop) != find_link(in, b.hop)
                                 : !same_link(a.hop, b.hop))
        return false;
    ns a_start = offset(in, a.hop), b_start = offset(in, b.hop),
       margin = in->fault == TOUCHING_CLASHES;
    return a_start < b_start + duration(in, b.message, b.hop) + margin &&
           b_start < a_start + duration(in, a.message, a.hop) + margin &&
           (in->fault != ONE_WAY_OVERLAP || a_start <= b_start) && share_a_cycle(in, a, b);
}

/* When the frame enters the queue of the switch that it leaves. */
static ns queued(const job *in, frame f) {
    const json_t *before = parent(in, f.entry, f.hop);
    return in->fault == ORDER_BY_START     ? offset(in, before)
           : in->fault == ORDER_BY_ARRIVAL ? arrival(in, f.message, before)
                                           : ready(in, f.message, before);
}

static bool overtake(const job *in, frame a, frame b) {
    const char *node = text(a.hop, "from");
    if (!(in->fault == ONE_QUEUE_A_SWITCH ? same(node, text(b.hop, "from"))
                                          : same_link(a.hop, b.hop)) ||
        !node_is(in, node, "in_order"))
        return false;
    ns margin = in->fault == NO_ORDER_MARGIN ? 0 : number(in->problem, "precision_ns", 0);
    margin += margin == 0 && in->fault != ALLOWS_TIES;
    ns lead = queued(in, b) - queued(in, a);
    if ((offset(in, a.hop) < offset(in, b.hop) ? lead : -lead) >= margin)
        return false;
    if (in->fault == ORDER_IN_SAME_CYCLE)
        return cycle_start(in, a) == cycle_start(in, b);
    return in->fault == ORDER_IN_ALL_CYCLES || share_a_cycle(in, a, b);
}

/* Compares the frame with those of the messages that are listed before its own. */
static bool suits_other_frames(const job *in, frame f) {
    const json_t *entry, *hop;
    EACH(entry, in->copies, "messages") {
        if (same_name(in, entry, f.entry))
            break;
        frame other = {json_array_get(json_object_get(in->problem, "messages"), entry_index), entry,
                       NULL};
        if (!other.message || !same_name(in, other.message, entry))
            other.message = find_message(in, entry);
        EACH(hop, entry, "hops") {
            other.hop = hop;
            if (clash(in, other, f) || overtake(in, other, f))
                return false;
        }
    }
    return true;
}

static bool is_true(const json_t *owner, const char *key, ns truth) {
    return number(owner, key, truth) == truth;
}

static bool is_timely(const job *in, frame f) {
    return follows_parent(in, f) && is_compact(in, f) && is_on_tick(in, f) && is_released(in, f) &&
           (!is_destination(f.message, text(f.hop, "to")) ||
            (meets_deadline(in, f) && meets_latency(in, f))) &&
           leaves_together(in, f) && suits_other_frames(in, f) &&
           is_true(f.hop, "duration_ns", duration(in, f.message, f.hop));
}

static bool has_true_figures(const job *in, ns makespan) {
    bool skip_gap =
        in->fault == GAP_NEEDS_MAKESPAN && !json_object_get(in->schedule, "makespan_ns");
    return is_true(in->schedule, "makespan_ns", makespan) &&
           (skip_gap || is_true(in->schedule, "gap_ns", in->cycle - makespan)) &&
           (in->fault == IGNORES_CYCLE_CLAIM ||
            is_true(in->schedule, "integration_cycle_ns", in->cycle));
}

/* Checks what concerns a message as a whole, and lists its copies. */
static bool split_entry(const job *in, const json_t *message, const json_t *entry) {
    for (ns c = 0; c < copy_count(message); c++) {
        json_t *copy = copy_of(in, in->schedule, entry, c);
        json_object_set_new(copy, "copy", json_integer(c));
        json_array_append_new(json_object_get(in->copies, "messages"), copy);
        bool excused =
            in->fault == ONE_COPY_WILL_DO && copy_count(message) > 1 && length(copy, "hops") == 0;
        if (!excused && !is_tree(in, message, copy))
            return false;
    }
    return has_good_copies(in, message, entry) && keeps_given_route(in, message, entry) &&
           is_true(entry, "period_ns", number(message, "period_ns", 0));
}

static bool is_valid(const job *in) {
    if (!is_complete(in))
        return false;
    ns makespan = 0;
    const json_t *entry, *hop;
    EACH(entry, in->schedule, "messages") {
        const json_t *message = find_message(in, entry);
        if (message && !split_entry(in, message, entry))
            return false;
    }
    EACH(entry, in->copies, "messages") {
        const json_t *message = find_message(in, entry);
        EACH(hop, entry, "hops") {
            if (!is_timely(in, (frame){message, entry, hop}))
                return false;
            ns end = in->fault == MAKESPAN_TO_ARRIVAL
                         ? arrival(in, message, hop)
                         : offset(in, hop) + duration(in, message, hop);
            makespan = end > makespan ? end : makespan;
        }
    }
    return keeps_pins(in) && has_true_figures(in, makespan);
}

bool validate(const char *problem, const char *schedule, const char *original,
              validator_fault fault) {
    job in = {json_loads(problem, 0, NULL), json_loads(schedule, 0, NULL),
              original ? json_loads(original, 0, NULL) : NULL, json_pack("{s[]}", "messages"),
              .fault = fault};
    const char *key = "integration_cycle_ns";
    in.cycle = number(in.problem, key, number(in.original, key, number(in.schedule, key, 0)));
    bool valid = in.problem && in.cycle > 0 && is_valid(&in);
    json_decref(in.problem);
    json_decref(in.schedule);
    json_decref(in.original);
    json_decref(in.copies);
    return valid;
}
