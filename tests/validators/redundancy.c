/* Copies of a message: splitting an entry into them, and the rules redundancy and skew. */
#include "model.h"

ns copy_count(const json_t *message) {
    return number(message, "copies", length(message, "planes") ? (ns)length(message, "planes") : 1);
}

static ns copy_number(const job *in, const json_t *file, const json_t *hop) {
    bool has_copies = number(file, "version", 1) > 1 && in->fault != IGNORES_COPY_KEY;
    return has_copies ? number(hop, "copy", 0) : 0;
}

json_t *copy_of(const job *in, const json_t *file, const json_t *entry, ns copy) {
    json_t *part = json_copy((json_t *)entry), *hops = json_array(), *hop;
    EACH(hop, entry, "hops") {
        if (copy_number(in, file, hop) == copy)
            json_array_append(hops, hop);
    }
    json_object_set_new(part, "hops", hops);
    return part;
}

static bool is_on_plane(const job *in, const json_t *message, ns copy, const char *node) {
    const json_t *planes = json_object_get(message, "planes");
    const char *plane = text(find(in->problem, "nodes", "name", node), "plane");
    if (!planes || !is_switch(in, node) || (!plane && in->fault == NO_PLANE_IS_ANY) ||
        (copy_count(message) == 1 && in->fault == PLANES_NEED_COPIES))
        return true;
    bool on = false;
    for (size_t c = 0; c < json_array_size(planes); c++)
        on |= ((ns)c == copy || in->fault == PLANES_IN_ANY_ORDER) &&
              same(plane, json_string_value(json_array_get(planes, c)));
    return on;
}

/* Of two hops of different copies. */
static bool are_separate(const job *in, const json_t *a, const json_t *b) {
    if (same_link(a, b))
        return in->fault == SHARES_DIRECT_LINKS && !is_switch(in, text(a, "to"));
    return !same(text(a, "to"), text(b, "to")) || !is_switch(in, text(a, "to")) ||
           in->fault == SHARES_SWITCHES;
}

static bool is_within_skew(const job *in, const json_t *message, const json_t *a, const json_t *b) {
    ns most = number(message, "max_skew_ns", -1);
    bool one_place = same(text(a, "to"), text(b, "to")) || in->fault == SKEW_ACROSS_DESTINATIONS;
    if (most < 0 || (most == 0 && in->fault == ZERO_SKEW_IS_UNSET) || !one_place ||
        !is_destination(message, text(a, "to")) || !is_destination(message, text(b, "to")))
        return true;
    ns skew = in->fault == SKEW_OF_OFFSETS ? offset(in, a) - offset(in, b)
                                           : arrival(in, message, a) - arrival(in, message, b);
    return skew <= most - (in->fault == STRICT_SKEW) && (-skew <= most || in->fault == SIGNED_SKEW);
}

static bool suits_earlier_copies(const job *in, const json_t *message, const json_t *entry,
                                 const json_t *hop) {
    const json_t *other;
    ns copy = copy_number(in, in->schedule, hop);
    EACH(other, entry, "hops") {
        ns earlier = copy_number(in, in->schedule, other);
        if (earlier >= copy)
            continue;
        if (!are_separate(in, hop, other) && (in->fault != NEIGHBOURS_ONLY || earlier == copy - 1))
            return false;
        if (!is_within_skew(in, message, hop, other) &&
            (in->fault != SKEW_TO_FIRST || earlier == 0))
            return false;
    }
    return true;
}

bool has_good_copies(const job *in, const json_t *message, const json_t *entry) {
    const json_t *hop;
    EACH(hop, entry, "hops") {
        ns copy = copy_number(in, in->schedule, hop);
        if (copy < 0 || copy >= copy_count(message)) {
            if (in->fault == SKIPS_EXTRA_COPIES)
                continue;
            return false;
        }
        if (!is_on_plane(in, message, copy, text(hop, "to")) ||
            !suits_earlier_copies(in, message, entry, hop))
            return false;
    }
    return true;
}
