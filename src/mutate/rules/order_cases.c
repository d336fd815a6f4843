/* Two probes, A and B, that leave a first-in, first-out switch in this order. They pass the site's
 * switch if it is such a one, and otherwise a new one. */
#include "mutate/mutation.h"

enum { LONG_FRAME = 331, SHORT_FRAME = TTG_SMALLEST_FRAME, HEADER_BYTES = 24 };

/* The arguments. */
enum { PERIOD_A, CYCLE_A, PERIOD_B, CYCLE_B, VARIANT };
enum {
    A_LONGER,
    B_LONGER,    /* so B starts to come in first */
    CUT_THROUGH, /* A is ready first, but arrives last */
    OVERTAKING,  /* B is ready well before A */
    OTHER_PORT,  /* the same, but B leaves on another link */
    HIDDEN       /* a frame of another cycle leaves between the two */
};

static int add_port(ttg_case *sample, int node) {
    return ttg_add_link(sample, node, ttg_add_endpoint(sample));
}

static int choose_link(ttg_case *sample) {
    int node = ttg_site_cable(sample, sample->hop)->from;
    if (sample->problem->nodes[node].in_order && sample->with[VARIANT] != CUT_THROUGH)
        return ttg_site_link(sample, sample->hop);
    node = ttg_add_switch(sample);
    if (node < 0)
        return -1;
    sample->problem->nodes[node].in_order = true;
    sample->problem->nodes[node].cut_through_bytes =
        sample->with[VARIANT] == CUT_THROUGH ? HEADER_BYTES : 0;
    return add_port(sample, node);
}

/* Of the probe at the site. */
static ttg_time ready_time(const ttg_case *sample) {
    int parent = ttg_site_parent(sample, sample->hop);
    return ttg_site_offset(sample, parent) +
           ttg_time_to_ready(sample->problem, sample->message, ttg_site_link(sample, parent));
}

/* A probe that leaves after all others on the link, and is ready in the switch at that time. */
static bool add_follower(ttg_case *sample, int link, int64_t bytes, const int *timing,
                         ttg_time ready) {
    if (link < 0 ||
        !ttg_add_probe(sample, link, bytes, timing[0], timing[1], ttg_link_free_from(sample, link)))
        return false;
    int parent = ttg_site_parent(sample, sample->hop);
    ttg_site_move(sample, parent, ttg_site_offset(sample, parent) + ready - ready_time(sample));
    return true;
}

static bool queue_pair(ttg_case *sample) {
    static const int other_cycle[] = {2, 1};
    const int *with = sample->with, variant = with[VARIANT];
    int link = choose_link(sample);
    if (link < 0 || !ttg_add_probe(sample, link, variant == B_LONGER ? SHORT_FRAME : LONG_FRAME,
                                   with[PERIOD_A], with[CYCLE_A], ttg_link_free_from(sample, link)))
        return false;
    ttg_time ready = ready_time(sample), leaves = ttg_site_offset(sample, sample->hop);
    if (variant == HIDDEN && !add_follower(sample, link, SHORT_FRAME, other_cycle, ready))
        return false;
    if (variant == OTHER_PORT)
        link = add_port(sample, sample->problem->links[link].from);
    ready += variant == OVERTAKING || variant == OTHER_PORT
                 ? -TTG_CLEARANCE
                 : ttg_order_margin(sample->problem) - sample->past;
    if (!add_follower(sample, link, variant == B_LONGER ? LONG_FRAME : SHORT_FRAME, with + PERIOD_B,
                      ready))
        return false;
    ttg_site_move(sample, sample->hop,
                  ttg_max(ttg_site_offset(sample, sample->hop), leaves + sample->problem->tick));
    return true;
}

#define BOUNDARY(detail)                                                                           \
    .valid = "the frame that leaves first was ready just early enough" detail,                     \
    .invalid = "the frame that leaves first was ready 1 ns too late" detail

static const ttg_mutation rows[] = {
    {"precision", queue_pair, WITH(1, 0, 1, 0, A_LONGER), .traits = TTG_DELAYED,
     BOUNDARY(", by the clock precision"), TWISTS(TTG_LEADING)},
    {"tie", queue_pair, WITH(1, 0, 1, 0, A_LONGER), .traits = TTG_BARE,
     .valid = "the frame that leaves first was ready 1 ns earlier, with no clock precision",
     .invalid = "two frames are ready at once, with no clock precision"},
    {"overtaking", queue_pair, WITH(1, 0, 1, 0, OVERTAKING),
     .invalid = "a frame waits in the queue while a later one passes it"},
    {"apart", queue_pair, WITH(4, 0, 6, 1, OVERTAKING),
     .valid = "frames leave out of order, in cycles that never meet"},
    {"longer-second", queue_pair, WITH(1, 0, 1, 0, B_LONGER),
     BOUNDARY(", and the other began to come in before it")},
    {"cut-through", queue_pair, WITH(1, 0, 1, 0, CUT_THROUGH),
     BOUNDARY(", in a cut-through switch")},
    {"coprime", queue_pair, WITH(3, 2, 5, 4, A_LONGER),
     BOUNDARY(", in cycle 14 of periods 3 and 5")},
    {"other-port", queue_pair, WITH(1, 0, 1, 0, OTHER_PORT),
     .valid = "frames leave a switch out of order, on different ports"},
    {"hidden", queue_pair, WITH(2, 0, 2, 0, HIDDEN),
     BOUNDARY(", and a frame of another cycle leaves between the two")},
};

const ttg_mutations ttg_order_mutations = {rows, TTG_COUNT(rows)};
