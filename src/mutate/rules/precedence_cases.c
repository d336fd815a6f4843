/* Hops that start just when, or just before, the switch has the frame ready. */
#include "mutate/mutation.h"

static ttg_time earliest(const ttg_case *sample) {
    return ttg_site_next_start(sample, ttg_site_parent(sample, sample->hop),
                               ttg_site_link(sample, sample->hop));
}

static bool hurry(ttg_case *sample) {
    ttg_site_move(sample, sample->hop, earliest(sample) - sample->past);
    return true;
}

static bool hurry_by_ticks(ttg_case *sample) {
    ttg_time tick = sample->problem->tick;
    ttg_site_move(sample, sample->hop, ttg_round_up(earliest(sample), tick) - sample->past * tick);
    return earliest(sample) % tick != 0;
}

enum { OWN_DELAY, DEFAULT_DELAY, ZERO_DELAY, LINK_DELAY, ONE_WAY_DELAY, PRECISION };

/* Changes one term of the sum, so that it counts even where the input has it at zero. */
static bool vary_term(ttg_case *sample) {
    int parent = ttg_site_parent(sample, sample->hop);
    ttg_link *wire = ttg_site_cable(sample, parent);
    ttg_node *relay = &sample->problem->nodes[wire->to];
    ttg_time more = ttg_random_between(&sample->random, 2, 40);
    switch (sample->with[0]) {
    case OWN_DELAY:
        sample->spelling.switch_delay = relay->delay + 1;
        relay->delay += more;
        break;
    case DEFAULT_DELAY:
        sample->spelling.switch_delay = relay->delay += more;
        break;
    case ZERO_DELAY:
        sample->spelling.switch_delay = relay->delay + more;
        relay->delay = 0;
        break;
    case LINK_DELAY:
        ttg_site_set_cable(sample, parent, wire->speed_mbps, wire->delay + more);
        break;
    case ONE_WAY_DELAY:
        wire->delay += more;
        break;
    default:
        sample->problem->precision += more;
    }
    return hurry(sample);
}

/* Speeds up the link into the switch (with[0]) or out of it, so that the durations differ, and
 * are not whole. */
static bool vary_speed(ttg_case *sample) {
    int parent = ttg_site_parent(sample, sample->hop), hop = sample->with[0] ? parent : sample->hop;
    int64_t bits = ttg_site_message(sample)->wire_bytes * 8000;
    int64_t speed = 2 * ttg_max(ttg_site_cable(sample, parent)->speed_mbps,
                                ttg_site_cable(sample, sample->hop)->speed_mbps);
    /* A fraction under a half tells rounding up from rounding to the nearest. */
    for (int tries = 0; tries < 100 && (bits % speed == 0 || bits % speed * 2 >= speed); tries++)
        speed++;
    ttg_site_set_cable(sample, hop, speed, ttg_site_cable(sample, hop)->delay);
    return hurry(sample);
}

/* Sizes whose duration at 100 Mbit/s is whole, but comes out above that in double precision:
 * as bytes * 8 / 100 * 1000, and as bytes * 8 / 1e8 * 1e9. */
enum { INEXACT_IN_MICROSECONDS = 403, INEXACT_IN_SECONDS = 101 };

/* A probe of with[0] wire bytes, which reaches the switch at with[1] Mbit/s. */
static bool send_size(ttg_case *sample) {
    int link = ttg_site_link(sample, sample->hop);
    sample->problem->max_wire_bytes = ttg_max(sample->problem->max_wire_bytes, sample->with[0]);
    if (!ttg_add_probe(sample, link, sample->with[0], 1, 0, ttg_link_free_from(sample, link)))
        return false;
    ttg_site_set_cable(sample, ttg_site_parent(sample, sample->hop), sample->with[1], 0);
    return hurry(sample);
}

/* As far before its parent as it should be after: a distance without a sign looks right. */
static bool precede_parent(ttg_case *sample) {
    int parent = ttg_site_parent(sample, sample->hop);
    ttg_time offset = ttg_site_offset(sample, sample->hop);
    ttg_site_move(sample, sample->hop, ttg_site_offset(sample, parent));
    ttg_site_move(sample, parent, offset);
    return true;
}

/* The frame waits in the switch, while one that came after it leaves first. */
static bool overtake(ttg_case *sample) {
    int message = sample->message, hop = sample->hop, link = ttg_site_link(sample, hop);
    if (!ttg_add_probe(sample, link, 100, 1, 0, ttg_link_free_from(sample, link)))
        return false;
    sample->message = message;
    ttg_site_move(sample, hop, ttg_link_free_from(sample, link));
    return true;
}

#define READY "a hop starts just as the switch has the frame ready"
#define EARLY "a hop starts 1 ns before the switch has the frame ready"
#define BOUNDARY(detail) .traits = TTG_FORWARDED, .valid = READY detail, .invalid = EARLY detail

static const ttg_mutation rows[] = {
    {"ready", hurry, BOUNDARY(""),
     TWISTS(TTG_DEEP, TTG_INNER, TTG_MULTICAST | TTG_LEADING,
            TTG_MULTICAST | TTG_LAST | TTG_TRAILING, TTG_REVERSED, TTG_LATER_CYCLE, TTG_BARE,
            TTG_LONG, TTG_COPIED)},
    {"precision", vary_term, WITH(PRECISION), BOUNDARY(", counting the clock precision")},
    {"link-delay", vary_term, WITH(LINK_DELAY),
     BOUNDARY(", counting the delay of the link before")},
    {"own-delay", vary_term, WITH(OWN_DELAY), BOUNDARY(", by a delay_ns above the default")},
    {"rounded", vary_speed, WITH(true),
     BOUNDARY(", after a faster link whose duration is rounded up")},
    {"payload", hurry, .traits = TTG_FORWARDED | TTG_PAYLOAD,
     .valid = READY ", by its payload_bytes", .invalid = EARLY ", by its payload_bytes"},
    {"padded", hurry, .traits = TTG_FORWARDED | TTG_PAYLOAD | TTG_PADDED,
     .valid = READY ", padded from a payload of 0 bytes",
     .invalid = EARLY ", padded from a payload of 0 bytes"},
    {"frame-size", hurry, .traits = TTG_FORWARDED | TTG_FRAME,
     .valid = READY ", by its frame_bytes", .invalid = EARLY ", by its frame_bytes",
     TWISTS(TTG_PADDED)},
    {"float-microseconds", send_size, WITH(INEXACT_IN_MICROSECONDS, 100),
     .traits = TTG_FORWARDED | TTG_LAST,
     .valid = READY ", with a duration that floating-point microseconds overstate"},
    {"zero-delay", vary_term, WITH(ZERO_DELAY),
     BOUNDARY(", by a delay_ns of 0 in place of the default")},
    {"overtaken", overtake, .traits = TTG_FORWARDED | TTG_LAST,
     .valid = "a frame waits in a switch while a later one passes it"},
    {"default-delay", vary_term, WITH(DEFAULT_DELAY), BOUNDARY(", by switch_delay_ns")},
    {"one-way-delay", vary_term, WITH(ONE_WAY_DELAY),
     BOUNDARY(", after a link that is slower one way")},
    {"faster-out", vary_speed, WITH(false), BOUNDARY(", before a faster link")},
    {"on-tick", hurry_by_ticks, .traits = TTG_FORWARDED | TTG_TICKED,
     .valid = "a hop takes the first tick after the switch has the frame ready",
     .invalid = "a hop takes the last tick before the switch has the frame ready"},
    {"before-parent", precede_parent, .traits = TTG_FORWARDED,
     .invalid = "a hop starts before the one that brings its frame"},
    {"jumbo", send_size, WITH(9038, 1000), .traits = TTG_FORWARDED | TTG_LAST,
     .valid = READY ", for a jumbo frame", .invalid = EARLY ", for a jumbo frame"},
    {"runt", send_size, WITH(40, 100), .traits = TTG_FORWARDED | TTG_LAST,
     .valid = READY ", by wire_bytes below the Ethernet minimum"},
    {"float-seconds", send_size, WITH(INEXACT_IN_SECONDS, 100), .traits = TTG_FORWARDED | TTG_LAST,
     .valid = READY ", with a duration that floating-point seconds overstate"},
};

const ttg_mutations ttg_precedence_mutations = {rows, TTG_COUNT(rows)};

enum { BY_HEADER, BY_ROUNDED_HEADER, BY_WHOLE_FRAME, BY_LAST_BIT };
enum { LEAST_HEADER = 14, MOST_HEADER = 64 };

/* The site's switch cuts through, and with[0] is what holds the hop back. */
static bool cut_through(ttg_case *sample) {
    const ttg_problem *problem = sample->problem;
    int parent = ttg_site_link(sample, ttg_site_parent(sample, sample->hop)),
        cause = sample->with[0];
    int64_t bytes = ttg_site_message(sample)->wire_bytes;
    int64_t *header = &problem->nodes[problem->links[parent].to].cut_through_bytes;
    if (cause == BY_WHOLE_FRAME)
        *header = bytes + MOST_HEADER;
    else if (*header == 0)
        *header = ttg_random_between(&sample->random, LEAST_HEADER, MOST_HEADER);
    bool last_bit_binds =
        ttg_lag(problem, sample->message, parent, ttg_site_link(sample, sample->hop)) >
        ttg_least_lag(problem, sample->message, parent);
    return last_bit_binds == (cause == BY_LAST_BIT) &&
           (*header > bytes) == (cause == BY_WHOLE_FRAME) &&
           (cause != BY_ROUNDED_HEADER ||
            *header * 8000 % problem->links[parent].speed_mbps != 0) &&
           hurry(sample);
}

/* The next switch cuts through, but the site's does not. */
static bool cut_through_later(ttg_case *sample) {
    const ttg_link *wire = ttg_site_cable(sample, sample->hop);
    sample->problem->nodes[wire->to].cut_through_bytes = LEAST_HEADER;
    return sample->problem->nodes[wire->from].cut_through_bytes == 0 && hurry(sample);
}

static const ttg_mutation cut_through_rows[] = {
    {"header", cut_through, WITH(BY_HEADER), BOUNDARY(", by its cut_through_bytes"),
     TWISTS(TTG_DELAYED, TTG_BARE)},
    {"last-bit", cut_through, WITH(BY_LAST_BIT), .traits = TTG_FORWARDED,
     .valid = "a cut-through switch ends a frame on a faster link just as its last bit is there",
     .invalid =
         "a cut-through switch ends a frame on a faster link 1 ns before its last bit is there",
     TWISTS(TTG_DELAYED, TTG_MULTICAST)},
    {"whole-frame", cut_through, WITH(BY_WHOLE_FRAME),
     BOUNDARY(", which is shorter than cut_through_bytes")},
    {"rounded-header", cut_through, WITH(BY_ROUNDED_HEADER),
     BOUNDARY(", by cut_through_bytes whose time is rounded up")},
    {"before-cut-through", cut_through_later, .traits = TTG_FORWARDED | TTG_INNER,
     .valid = READY ", and only the next switch cuts through",
     .invalid = EARLY ", and only the next switch cuts through"},
};

const ttg_mutations ttg_cut_through_mutations = {cut_through_rows, TTG_COUNT(cut_through_rows)};
