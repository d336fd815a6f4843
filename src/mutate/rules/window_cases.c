/* Release, deadline and latency. Each edit makes the site the one hop that decides, and then sets
 * the limit by it. */
#include "mutate/mutation.h"

/* Moves a hop from the source before the message's other ones. */
static void send_first(ttg_case *sample, int hop) {
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        if (h != hop && ttg_site_offset(sample, h) <= ttg_site_offset(sample, hop))
            ttg_site_move(sample, hop, ttg_site_offset(sample, h) - sample->problem->tick);
}

static int first_hop(const ttg_case *sample, int hop) {
    while (!ttg_site_leaves_source(sample, hop))
        hop = ttg_site_parent(sample, hop);
    return hop;
}

static ttg_time latency(const ttg_case *sample, int hop) {
    return ttg_site_arrival(sample, hop) - ttg_site_offset(sample, first_hop(sample, hop));
}

/* Holds the site back until it is the worst of the hops into a destination; gives its measure. */
static ttg_time make_worst(ttg_case *sample, ttg_time (*measure)(const ttg_case *, int)) {
    ttg_time lead = 0, own = measure(sample, sample->hop);
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        if (h != sample->hop && ttg_site_reaches_endpoint(sample, h))
            lead = ttg_max(lead, measure(sample, h) - own + 1);
    lead = ttg_round_up(lead, sample->problem->tick);
    ttg_site_move(sample, sample->hop, ttg_site_offset(sample, sample->hop) + lead);
    return measure(sample, sample->hop);
}

static bool release_at_start(ttg_case *sample) {
    send_first(sample, sample->hop);
    ttg_site_message(sample)->release =
        ttg_site_cycle_start(sample) + ttg_site_offset(sample, sample->hop) + sample->past;
    return true;
}

/* Within its own cycle the release says the opposite of what it does. */
static bool release_in_other_cycle(ttg_case *sample) {
    ttg_time start = ttg_site_cycle_start(sample);
    ttg_site_message(sample)->release =
        sample->past ? start + sample->problem->integration_cycle : start - 1;
    return true;
}

static bool deadline_at_arrival(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    message->deadline =
        ttg_site_cycle_start(sample) + make_worst(sample, ttg_site_arrival) - sample->past;
    if (sample->with[0])
        message->release = ttg_site_cycle_start(sample);
    return true;
}

static bool deadline_in_other_cycle(ttg_case *sample) {
    ttg_time start = ttg_site_cycle_start(sample);
    ttg_site_message(sample)->deadline =
        sample->past ? start - 1 : start + sample->problem->integration_cycle + 1;
    return true;
}

/* A new branch that starts before the site's hop, and ends before it, but arrives last. */
static bool add_long_cable(ttg_case *sample) {
    ttg_time last = make_worst(sample, ttg_site_arrival) + TTG_CLEARANCE;
    int hop = ttg_site_branch_to_destination(sample, ttg_site_cable(sample, sample->hop)->from);
    if (hop < 0)
        return false;
    ttg_site_move(sample, hop, ttg_site_offset(sample, sample->hop));
    ttg_site_move(sample, sample->hop, ttg_site_offset(sample, hop) + sample->problem->tick);
    const ttg_link *wire = ttg_site_cable(sample, hop);
    ttg_time delay = ttg_max(0, last + sample->problem->tick - ttg_site_arrival(sample, hop));
    ttg_site_set_cable(sample, hop, wire->speed_mbps, wire->delay + delay);
    sample->hop = hop;
    return true;
}

static bool deadline_over_long_cable(ttg_case *sample) {
    return add_long_cable(sample) && deadline_at_arrival(sample);
}

static bool arrive_as_period_ends(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    ttg_time cycle = sample->problem->integration_cycle;
    message->deadline = message->period - sample->past;
    ttg_site_entry(sample)->cycle = message->period / cycle - 1;
    ttg_site_move(sample, sample->hop,
                  ttg_site_offset(sample, sample->hop) + cycle -
                      ttg_site_arrival(sample, sample->hop));
    return true;
}

static bool zero_deadline(ttg_case *sample) {
    ttg_site_message(sample)->release = ttg_site_message(sample)->deadline = 0;
    return true;
}

static bool limit_latency(ttg_case *sample) {
    ttg_site_message(sample)->max_latency = make_worst(sample, latency) - sample->past;
    return true;
}

/* The worst path is the first to leave the source (with[0]), or is not. */
static bool limit_forked_latency(ttg_case *sample) {
    int own = first_hop(sample, sample->hop), other = 0;
    while (other == own || !ttg_site_leaves_source(sample, other))
        other++;
    send_first(sample, sample->with[0] ? own : other);
    return limit_latency(sample);
}

static bool limit_latency_over_long_cable(ttg_case *sample) {
    return add_long_cable(sample) && limit_latency(sample);
}

static bool limit_latency_of_long_path(ttg_case *sample) {
    sample->hop = ttg_site_branch_far(sample, ttg_site_cable(sample, sample->hop)->from, 4);
    return sample->hop >= 0 && limit_latency(sample);
}

static bool set_extreme_latency(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    message->max_latency = sample->past ? 0 : message->period + 1;
    return true;
}

#define BRANCHES TTG_MULTICAST | TTG_LEADING, TTG_MULTICAST | TTG_TRAILING

static const ttg_mutation release[] = {
    {"start", release_at_start, .traits = TTG_FIRST, .valid = "a frame is sent at its release",
     .invalid = "a frame is sent 1 ns before its release",
     TWISTS(TTG_LATER_CYCLE, TTG_FORKED | TTG_LEADING, TTG_FORKED | TTG_TRAILING,
            TTG_INNER | TTG_REVERSED, TTG_DELAYED, TTG_TICKED, TTG_LONG | TTG_LATER_CYCLE,
            TTG_COPIED)},
    {"cycle", release_in_other_cycle, .traits = TTG_LATER_CYCLE | TTG_SPARE_CYCLE,
     .valid = "a frame is released at the end of the cycle before its own",
     .invalid = "a frame is released at the start of the cycle after its own"},
};

#define ON_TIME "a frame arrives at its deadline"
#define LATE "a frame arrives 1 ns after its deadline"

static const ttg_mutation deadline[] = {
    {"arrival", deadline_at_arrival, WITH(false), .traits = TTG_LAST, .valid = ON_TIME,
     .invalid = LATE,
     TWISTS(TTG_LATER_CYCLE, BRANCHES, TTG_DELAYED, TTG_FORKED, TTG_TICKED,
            TTG_LONG | TTG_LATER_CYCLE, TTG_COPIED)},
    {"cycle", deadline_in_other_cycle, .traits = TTG_LATER_CYCLE | TTG_SPARE_CYCLE,
     .valid = "a frame is due at the start of the cycle after its own",
     .invalid = "a frame is due at the end of the cycle before its own"},
    {"released", deadline_at_arrival, WITH(true), .traits = TTG_LAST | TTG_LATER_CYCLE,
     .valid = ON_TIME ", which does not count from the release",
     .invalid = LATE ", which does not count from the release"},
    {"long-cable", deadline_over_long_cable, WITH(false), .traits = TTG_LAST | TTG_FORWARDED,
     .valid = ON_TIME ", on a branch that is not the last to start",
     .invalid = LATE ", on a branch that is not the last to start"},
    {"period-end", arrive_as_period_ends, .traits = TTG_LAST | TTG_LATER_CYCLE,
     .valid = "a frame with no deadline of its own arrives as its period ends",
     .invalid = "a frame arrives as its period ends, 1 ns after its deadline"},
    {"zero", zero_deadline, .invalid = "the deadline is 0, which is not the same as none"},
};

#define WITHIN "a frame takes exactly its maximum latency"
#define OVER "a frame takes 1 ns more than its maximum latency"

static const ttg_mutation latencies[] = {
    {"path", limit_latency, .traits = TTG_LAST, .valid = WITHIN, .invalid = OVER,
     TWISTS(BRANCHES, TTG_DELAYED, TTG_DEEP, TTG_LATER_CYCLE, TTG_FORWARDED | TTG_REVERSED,
            TTG_COPIED, TTG_COPIED | TTG_RENUMBERED)},
    {"later-path", limit_forked_latency, WITH(false),
     .traits = TTG_LAST | TTG_FORWARDED | TTG_FORKED,
     .valid = WITHIN ", on a path that leaves the source after another",
     .invalid = OVER ", on a path that leaves the source after another"},
    {"earlier-path", limit_forked_latency, WITH(true),
     .traits = TTG_LAST | TTG_FORWARDED | TTG_FORKED,
     .valid = WITHIN ", on a path that leaves the source before another",
     .invalid = OVER ", on a path that leaves the source before another"},
    {"extreme", set_extreme_latency, .valid = "the maximum latency exceeds the period",
     .invalid = "the maximum latency is 0, which is not the same as none"},
    {"long-path", limit_latency_of_long_path, .traits = TTG_FORWARDED,
     .valid = WITHIN ", over six hops or more", .invalid = OVER ", over six hops or more"},
    {"long-cable", limit_latency_over_long_cable, .traits = TTG_LAST | TTG_FORWARDED,
     .valid = WITHIN ", on a branch that is not the last to start",
     .invalid = OVER ", on a branch that is not the last to start"},
};

const ttg_mutations ttg_release_mutations = {release, TTG_COUNT(release)};
const ttg_mutations ttg_deadline_mutations = {deadline, TTG_COUNT(deadline)};
const ttg_mutations ttg_latency_mutations = {latencies, TTG_COUNT(latencies)};
