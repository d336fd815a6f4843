/* The rules completeness, route and compatibility. */
#include "model.h"

bool is_complete(const job *in) {
    json_t *message, *entry;
    EACH(entry, in->schedule, "messages") {
        message = find_message(in, entry);
        if (!message && in->fault == SKIPS_UNKNOWN)
            continue;
        ns cycle = number(entry, "cycle", 0), period = number(message, "period_ns", 0);
        if (!message || period % in->cycle != 0 || cycle < 0 || cycle >= period / in->cycle)
            return false;
    }
    if (in->fault == COUNTS_MESSAGES)
        return length(in->schedule, "messages") == length(in->problem, "messages");
    EACH(message, in->problem, "messages") {
        int seen = 0;
        EACH(entry, in->schedule, "messages") {
            seen += same_name(in, message, entry);
        }
        if (seen == 0 || (seen > 1 && in->fault != KEEPS_LAST_ENTRY))
            return false;
    }
    return true;
}

static bool comes_from_source(const job *in, const json_t *entry, const json_t *hop,
                              const char *source) {
    for (size_t steps = 0; hop && steps < length(entry, "hops"); steps++) {
        if (same(text(hop, "from"), source))
            return true;
        hop = parent(in, entry, hop);
    }
    return false;
}

static bool is_good_hop(const job *in, const json_t *message, const json_t *entry,
                        const json_t *hop) {
    const char *source = text(message, "source"), *from = text(hop, "from"), *to = text(hop, "to");
    bool first = same(from, source);
    return find_link(in, hop) && !same(to, source) && comes_from_source(in, entry, hop, source) &&
           (find(entry, "hops", "to", to) == hop || in->fault == ALLOWS_REJOINING) &&
           (first || is_switch(in, from) || in->fault == ENDPOINTS_FORWARD) &&
           (is_destination(message, to) || find(entry, "hops", "from", to) ||
            in->fault == ALLOWS_DEAD_ENDS) &&
           (!first || in->fault != ONE_FIRST_HOP || find(entry, "hops", "from", source) == hop);
}

static bool takes(const json_t *entry, const json_t *pair) {
    json_t *hop;
    EACH(hop, entry, "hops") {
        if (same(text(hop, "from"), json_string_value(json_array_get(pair, 0))) &&
            same(text(hop, "to"), json_string_value(json_array_get(pair, 1))))
            return true;
    }
    return false;
}

bool keeps_given_route(const job *in, const json_t *message, const json_t *entry) {
    if (!json_object_get(message, "route") || in->fault == IGNORES_GIVEN_ROUTE ||
        (in->fault == GIVEN_ROUTE_FOR_ONE_COPY && copy_count(message) > 1))
        return true;
    json_t *pair;
    EACH(pair, message, "route") {
        if (!takes(entry, pair) && in->fault != GIVEN_ROUTE_BY_LENGTH)
            return false;
    }
    return length(message, "route") == length(entry, "hops");
}

bool is_tree(const job *in, const json_t *message, const json_t *entry) {
    json_t *hop, *destination;
    EACH(hop, entry, "hops") {
        if (!is_good_hop(in, message, entry, hop))
            return false;
    }
    EACH(destination, message, "destinations") {
        if (!find(entry, "hops", "to", json_string_value(destination)))
            return false;
        if (in->fault == ONE_DESTINATION)
            break;
    }
    return true;
}

static bool is_dropped(const job *in, const json_t *message, const json_t *pins,
                       const json_t *pin) {
    const char *to = text(pin, "to");
    if (in->fault == DROPS_NO_PINS)
        return false;
    if (!find(pins, "hops", "from", to))
        return !is_switch(in, to) && !is_destination(message, to);
    json_t *next;
    EACH(next, pins, "hops") {
        if (same(text(next, "from"), to) && !is_dropped(in, message, pins, next))
            return false;
    }
    return in->fault != DROPS_ONLY_LEAVES;
}

/* `pins` and `entry` hold the hops of one copy. */
static bool keeps_hops(const job *in, const json_t *message, const json_t *pins,
                       const json_t *entry) {
    json_t *pin;
    EACH(pin, pins, "hops") {
        const json_t *hop = find(entry, "hops", "to", text(pin, "to"));
        bool kept = same_link(hop, pin) ? offset(in, hop) == offset(in, pin)
                                        : in->fault == DROPS_MISSING_HOPS;
        if (!kept && !is_dropped(in, message, pins, pin))
            return false;
    }
    return true;
}

static bool keeps_copies(const job *in, const json_t *message, const json_t *pins,
                         const json_t *entry) {
    ns count = in->fault == PINS_OF_FIRST_COPY ? 1 : copy_count(message);
    bool kept = true;
    for (ns copy = 0; copy < count + (in->fault == KEEPS_GONE_COPIES); copy++) {
        json_t *pinned = copy_of(in, in->original, pins, copy);
        json_t *sent = copy_of(in, in->schedule, entry, copy);
        kept &= keeps_hops(in, message, pinned, sent);
        json_decref(pinned);
        json_decref(sent);
    }
    return kept;
}

bool keeps_pins(const job *in) {
    json_t *pins;
    EACH(pins, in->original, "messages") {
        const json_t *message = find_message(in, pins);
        const json_t *entry = find(in->schedule, "messages", "name", text(pins, "name"));
        if (!message || (in->fault == PINS_NEED_HOPS && length(pins, "hops") == 0))
            continue;
        if (number(entry, "cycle", 0) != number(pins, "cycle", 0) &&
            in->fault != IGNORES_PINNED_CYCLE)
            return false;
        if (!keeps_copies(in, message, pins, entry))
            return false;
    }
    return true;
}
