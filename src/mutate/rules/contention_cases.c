/* Frames that touch or overlap on a link, in cycles that do or do not meet. Most cases add probes
 * in the link's free time, which gives a free choice of periods and cycles. */
#include "mutate/mutation.h"

#define LONG_FRAME 331
#define SHORT_FRAME TTG_SMALLEST_FRAME

static ttg_time site_end(const ttg_case *sample) {
    return ttg_site_offset(sample, sample->hop) + ttg_site_duration(sample, sample->hop);
}

/* Moves the site up to the next frame that shares its link and a cycle. */
static bool meet_neighbour(ttg_case *sample) {
    const ttg_problem *problem = sample->problem;
    int link = ttg_site_link(sample, sample->hop);
    ttg_time next = TTG_NEVER, end = site_end(sample);
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_entry *entry = &sample->schedule->entries[m];
        ttg_time common = ttg_gcd(problem->messages[m].period, ttg_site_message(sample)->period);
        if ((entry->cycle * problem->integration_cycle - ttg_site_cycle_start(sample)) % common !=
            0)
            continue;
        for (int h = 0; h < entry->hop_count; h++)
            if (entry->hops[h].offset >= end &&
                ttg_entry_hop_link(problem, &entry->hops[h]) == link)
                next = ttg_min(next, entry->hops[h].offset);
    }
    ttg_site_move(sample, sample->hop,
                  next - ttg_site_duration(sample, sample->hop) + sample->past);
    return next != TTG_NEVER;
}

/* A probe of period 1 that starts as the site ends. */
static bool follow_site(ttg_case *sample) {
    int link = ttg_site_link(sample, sample->hop);
    if (ttg_site_reaches_endpoint(sample, sample->hop))
        ttg_site_move(sample, sample->hop, ttg_link_free_from(sample, link));
    return ttg_add_probe(sample, link, SHORT_FRAME, 1, 0, site_end(sample) - sample->past);
}

/* The arguments of the edits with two probes. */
enum { PERIOD_A, CYCLE_A, PERIOD_B, CYCLE_B, PLACE };
enum { B_FOLLOWS, B_LEADS, SAME_OFFSET, B_WITHIN, NEXT_TICK };

static bool add_pair(ttg_case *sample) {
    const ttg_problem *problem = sample->problem;
    int link = ttg_site_link(sample, sample->hop);
    int64_t speed = problem->links[link].speed_mbps;
    ttg_time a_takes = ttg_ceil_div(LONG_FRAME * INT64_C(8000), speed);
    ttg_time b_takes = ttg_ceil_div(SHORT_FRAME * INT64_C(8000), speed), tick = problem->tick;
    ttg_time a = ttg_round_up(ttg_link_free_from(sample, link) + b_takes, tick);
    const ttg_time b[] = {
        [B_FOLLOWS] = a + a_takes - sample->past,
        [B_LEADS] = a - b_takes + sample->past,
        [SAME_OFFSET] = a,
        [B_WITHIN] = a + (a_takes - b_takes) / 2,
        [NEXT_TICK] = ttg_round_up(a + a_takes, tick) - sample->past * tick,
    };
    return (sample->with[PLACE] != NEXT_TICK || a_takes % tick != 0) &&
           ttg_add_probe(sample, link, LONG_FRAME, sample->with[PERIOD_A], sample->with[CYCLE_A],
                         a) &&
           ttg_add_probe(sample, link, SHORT_FRAME, sample->with[PERIOD_B], sample->with[CYCLE_B],
                         b[sample->with[PLACE]]);
}

/* In order of offset, a frame of another cycle comes between the two that meet. */
static bool add_trio(ttg_case *sample) {
    int link = ttg_site_link(sample, sample->hop);
    ttg_time start = ttg_link_free_from(sample, link);
    if (!ttg_add_probe(sample, link, LONG_FRAME, 2, 0, start))
        return false;
    ttg_time end = site_end(sample);
    return ttg_add_probe(sample, link, SHORT_FRAME, 2, 1, start + 1) &&
           ttg_add_probe(sample, link, SHORT_FRAME, 2, 0, end - sample->past);
}

/* More frames on a link than a 64-bit mask holds; the last two meet. */
static bool add_crowd(ttg_case *sample) {
    int source = ttg_add_endpoint(sample),
        link = ttg_add_link(sample, source, ttg_add_endpoint(sample));
    if (link < 0)
        return false;
    ttg_time next = ttg_link_free_from(sample, link);
    for (int i = 0; i < 64; i++) {
        if (!ttg_add_probe(sample, link, SHORT_FRAME, 1, 0, next))
            return false;
        next = ttg_round_up(site_end(sample) + TTG_CLEARANCE, sample->problem->tick);
    }
    return ttg_add_probe(sample, link, SHORT_FRAME, 1, 0, site_end(sample) - sample->past);
}

enum { OPPOSITE, SAME_SENDER, SAME_RECEIVER };

/* Two probes at the same time, on different links that have something in common. */
static bool add_parallel(ttg_case *sample) {
    int link = ttg_site_link(sample, sample->hop);
    ttg_link wire = sample->problem->links[link];
    int other = sample->with[0] == OPPOSITE ? ttg_add_link(sample, wire.to, wire.from)
                : sample->with[0] == SAME_SENDER
                    ? ttg_add_link(sample, wire.from, ttg_add_endpoint(sample))
                    : ttg_add_link(sample, ttg_add_endpoint(sample), wire.to);
    if (other < 0)
        return false;
    ttg_time start = ttg_max(ttg_link_free_from(sample, link), ttg_link_free_from(sample, other));
    return ttg_add_probe(sample, link, SHORT_FRAME, 1, 0, start) &&
           ttg_add_probe(sample, other, SHORT_FRAME, 1, 0, start);
}

static bool send_copies_together(ttg_case *sample) {
    int hop = ttg_site_branch_to_destination(sample, ttg_site_cable(sample, sample->hop)->from);
    if (hop >= 0)
        ttg_site_move(sample, hop, ttg_site_offset(sample, sample->hop));
    return hop >= 0;
}

#define MEETING(detail)                                                                            \
    .valid = "two frames touch" detail, .invalid = "two frames overlap by 1 ns" detail
#define APART(detail) .valid = "two frames have the same offset, in cycles that never meet: " detail

static const ttg_mutation rows[] = {
    {"neighbours", meet_neighbour, MEETING("")},
    {"coprime", add_pair, WITH(3, 2, 5, 4, B_FOLLOWS),
     MEETING(" only in cycle 14, with periods 3 and 5")},
    {"apart-common-factor", add_pair, WITH(4, 0, 6, 1, SAME_OFFSET), APART("0 of 4 and 1 of 6")},
    {"common-factor", add_pair, WITH(4, 1, 6, 3, B_LEADS),
     MEETING(" only in cycle 9, with periods 4 and 6")},
    {"harmonic", add_pair, WITH(2, 1, 4, 3, B_FOLLOWS),
     MEETING(" in cycle 3, with periods 2 and 4")},
    {"opposite", add_parallel, WITH(OPPOSITE),
     .valid = "two frames cross on the two directions of a link"},
    {"hidden", add_trio, MEETING(", and a frame of another cycle starts between them")},
    {"same-offset", add_pair, WITH(1, 0, 1, 0, SAME_OFFSET),
     .invalid = "two frames have the same offset"},
    {"coprime-late", add_pair, WITH(37, 36, 41, 40, B_FOLLOWS),
     MEETING(" only in cycle 1516, with periods 37 and 41")},
    {"every-cycle", add_pair, WITH(1, 0, 1, 0, B_FOLLOWS), MEETING(" in every cycle"),
     TWISTS(TTG_FIRST, TTG_FORWARDED | TTG_INNER, TTG_LAST, TTG_DELAYED, TTG_LEADING, TTG_PAYLOAD,
            TTG_LONG)},
    {"branch", follow_site, .traits = TTG_MULTICAST | TTG_LAST,
     MEETING(" on one branch of a multicast"), TWISTS(TTG_COPIED)},
    {"within", add_pair, WITH(1, 0, 1, 0, B_WITHIN),
     .invalid = "one frame lies wholly within another"},
    {"padded", add_pair, WITH(1, 0, 1, 0, B_LEADS),
     MEETING(", the earlier of them the smallest there is"), TWISTS(TTG_PAYLOAD, TTG_FRAME)},
    {"equal-periods", add_pair, WITH(3, 2, 3, 2, B_LEADS), MEETING(" in cycle 2 of 3")},
    {"harmonic-reversed", add_pair, WITH(4, 2, 2, 0, B_LEADS),
     MEETING(" in cycle 2, with periods 4 and 2")},
    {"period-one", add_pair, WITH(4, 3, 1, 0, B_FOLLOWS),
     MEETING(" in cycle 3, with periods 4 and 1")},
    {"high-cycle", add_pair, WITH(72, 70, 48, 22, B_FOLLOWS),
     MEETING(" only in cycle 70, with periods 72 and 48")},
    {"on-tick", add_pair, WITH(1, 0, 1, 0, NEXT_TICK), .traits = TTG_TICKED,
     .valid = "a frame takes the first tick after another",
     .invalid = "two frames overlap by less than a tick"},
    {"crowd", add_crowd, MEETING(", the 64th and the 65th on their link")},
    {"apart-equal", add_pair, WITH(2, 0, 2, 1, SAME_OFFSET), APART("0 of 2 and 1 of 2")},
    {"apart-harmonic", add_pair, WITH(2, 0, 4, 3, SAME_OFFSET), APART("0 of 2 and 3 of 4")},
    {"apart-smaller-period", add_pair, WITH(4, 1, 6, 4, SAME_OFFSET), APART("1 of 4 and 4 of 6")},
    {"apart-odd-factor", add_pair, WITH(6, 0, 9, 7, SAME_OFFSET), APART("0 of 6 and 7 of 9")},
    {"apart-high", add_pair, WITH(72, 2, 72, 66, SAME_OFFSET), APART("2 of 72 and 66 of 72")},
    {"same-sender", add_parallel, WITH(SAME_SENDER), .valid = "a node sends on two links at once"},
    {"same-receiver", add_parallel, WITH(SAME_RECEIVER),
     .valid = "a node receives on two links at once"},
    {"copies", send_copies_together, .traits = TTG_FORWARDED,
     .valid = "a switch sends two copies of a frame at once"},
};

const ttg_mutations ttg_contention_mutations = {rows, TTG_COUNT(rows)};
