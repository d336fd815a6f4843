/* Copies that reach a destination just within, or just outside, their skew limit. */
#include "mutate/mutation.h"

typedef struct {
    ttg_time first, last;
} arrivals;

static arrivals arrivals_at(const ttg_case *sample, int destination) {
    arrivals times = {TTG_NEVER, 0};
    for (int copy = 0; copy < ttg_site_message(sample)->copies; copy++) {
        ttg_time time = ttg_site_arrival(sample, ttg_copy_hop_into(sample, copy, destination));
        times = (arrivals){ttg_min(times.first, time), ttg_max(times.last, time)};
    }
    return times;
}

static ttg_time worst_skew(const ttg_case *sample) {
    const ttg_message *message = ttg_site_message(sample);
    ttg_time worst = 0;
    for (int d = 0; d < message->destination_count; d++) {
        arrivals times = arrivals_at(sample, message->destinations[d]);
        worst = ttg_max(worst, times.last - times.first);
    }
    return worst;
}

static void arrive_at(ttg_case *sample, int hop, ttg_time time, ttg_time tick) {
    ttg_time offset = ttg_site_offset(sample, hop) + time - ttg_site_arrival(sample, hop);
    ttg_site_move(sample, hop, ttg_round_up(offset, tick));
}

/* Spreads the arrivals at the site's destination further than at any other, and sets the limit by
 * them. Copy c takes place c + with[0], counted round. */
static bool stagger(ttg_case *sample) {
    int destination = ttg_site_cable(sample, sample->hop)->to,
        copies = ttg_site_message(sample)->copies;
    ttg_time tick = sample->problem->tick, step = worst_skew(sample) + 2 * tick;
    ttg_time start = arrivals_at(sample, destination).last;
    for (int copy = 0; copy < copies; copy++)
        arrive_at(sample, ttg_copy_hop_into(sample, copy, destination),
                  start + (copy + sample->with[0]) % copies * step, tick);
    ttg_site_message(sample)->max_skew = (ttg_optional){true, worst_skew(sample) - sample->past};
    return true;
}

/* Each destination gets all copies at once, and no two destinations get them at one time. */
static bool align(ttg_case *sample) {
    ttg_message *message = ttg_site_message(sample);
    ttg_time time = 0;
    for (int d = 0; d < message->destination_count; d++) {
        time = ttg_max(time + 1, arrivals_at(sample, message->destinations[d]).last);
        for (int copy = 0; copy < message->copies; copy++)
            arrive_at(sample, ttg_copy_hop_into(sample, copy, message->destinations[d]), time, 1);
    }
    ttg_site_move(sample, sample->hop, ttg_site_offset(sample, sample->hop) + sample->past);
    message->max_skew = (ttg_optional){true, 0};
    return true;
}

static bool limit_single_copy(ttg_case *sample) {
    ttg_site_message(sample)->max_skew = (ttg_optional){true, 0};
    return ttg_site_message(sample)->copies == 1;
}

#define BOUNDARY(detail)                                                                           \
    .valid = "copies arrive exactly their skew limit apart" detail,                                \
    .invalid = "copies arrive 1 ns further apart than their skew limit" detail

static const ttg_mutation rows[] = {
    {"arrival", stagger, WITH(0), .traits = TTG_COPIED | TTG_LAST, BOUNDARY(""),
     TWISTS(TTG_RENUMBERED, TTG_THIRD_COPY, TTG_MULTICAST | TTG_LEADING,
            TTG_MULTICAST | TTG_TRAILING, TTG_PLANED, TTG_TICKED)},
    {"zero", align, .traits = TTG_COPIED | TTG_LAST,
     .valid = "copies arrive at once, under a skew limit of 0",
     .invalid = "copies arrive 1 ns apart, and a skew limit of 0 is not the same as none",
     TWISTS(TTG_MULTICAST)},
    {"middle", stagger, WITH(1), .traits = TTG_COPIED | TTG_THIRD_COPY | TTG_LAST,
     BOUNDARY(", and copy 0 arrives between them")},
    {"single", limit_single_copy, .traits = TTG_MULTICAST,
     .valid = "a skew limit of 0 does not bind a single copy"},
};

const ttg_mutations ttg_skew_mutations = {rows, TTG_COUNT(rows)};
