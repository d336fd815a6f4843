#include "model.h"

#include <math.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

ns number(const json_t *owner, const char *key, ns otherwise) {
    const json_t *value = json_object_get(owner, key);
    return value ? json_integer_value(value) : otherwise;
}

size_t length(const json_t *owner, const char *list) {
    return json_array_size(json_object_get(owner, list));
}

const char *text(const json_t *owner, const char *key) {
    return json_string_value(json_object_get(owner, key));
}

bool same(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

json_t *find(const json_t *owner, const char *list, const char *key, const char *value) {
    json_t *item;
    EACH(item, owner, list) {
        if (same(text(item, key), value))
            return item;
    }
    return NULL;
}

bool same_link(const json_t *a, const json_t *b) {
    return same(text(a, "from"), text(b, "from")) && same(text(a, "to"), text(b, "to"));
}

json_t *find_link(const job *in, const json_t *hop) {
    json_t *link;
    EACH(link, in->problem, "links") {
        bool two_way = !json_is_false(json_object_get(link, "bidirectional"));
        if (same_link(link, hop) || ((two_way || in->fault == ALL_LINKS_TWO_WAY) &&
                                     same(text(link, "to"), text(hop, "from")) &&
                                     same(text(link, "from"), text(hop, "to"))))
            return link;
    }
    return NULL;
}

bool same_name(const job *in, const json_t *a, const json_t *b) {
    return (in->fault == FOLDS_CASE ? strcasecmp : strcmp)(text(a, "name"), text(b, "name")) == 0;
}

json_t *find_message(const job *in, const json_t *entry) {
    json_t *message;
    EACH(message, in->problem, "messages") {
        if (same_name(in, message, entry))
            return message;
    }
    return NULL;
}

bool is_switch(const job *in, const char *node) {
    return same(text(find(in->problem, "nodes", "name", node), "type"), "switch");
}

bool node_is(const job *in, const char *node, const char *key) {
    return json_is_true(json_object_get(find(in->problem, "nodes", "name", node), key));
}

bool is_destination(const json_t *message, const char *node) {
    json_t *destination;
    EACH(destination, message, "destinations") {
        if (same(json_string_value(destination), node))
            return true;
    }
    return false;
}

ns switch_delay(const job *in, const char *node) {
    ns usual = number(in->problem, "switch_delay_ns", 0);
    ns own = number(find(in->problem, "nodes", "name", node), "delay_ns", usual);
    if (in->fault == DEFAULT_DELAY_ONLY || (in->fault == ZERO_DELAY_IS_UNSET && own == 0))
        return usual;
    return is_switch(in, node) ? own : 0;
}

ns offset(const job *in, const json_t *hop) {
    ns value = number(hop, "offset_ns", 0);
    return in->fault == NARROW_OFFSETS ? (int32_t)value : value;
}

static ns wire_bytes(const job *in, const json_t *message) {
    ns frame = number(message, "frame_bytes", -1), payload = number(message, "payload_bytes", -1);
    if (frame >= 0)
        return (frame < 64 ? 64 : frame) + (in->fault == NO_PREAMBLE ? 0 : 20);
    if (payload >= 0)
        return (payload < 46 && in->fault != NO_PADDING ? 46 : payload) + 38;
    return number(message, "wire_bytes", 0);
}

ns duration(const job *in, const json_t *message, const json_t *hop) {
    ns bytes = wire_bytes(in, message), speed = number(find_link(in, hop), "speed_mbps", 1);
    if (in->fault == FLOAT_DURATION)
        return (ns)ceil((double)bytes * 8 / (double)speed * 1000);
    ns exact = (bytes * 8000 + (in->fault == ROUNDS_DOWN ? 0 : speed - 1)) / speed;
    return in->fault == TRUSTS_DURATION ? number(hop, "duration_ns", exact) : exact;
}

ns arrival(const job *in, const json_t *message, const json_t *hop) {
    return offset(in, hop) + duration(in, message, hop) + number(find_link(in, hop), "delay_ns", 0);
}

ns ready(const job *in, const json_t *message, const json_t *hop) {
    const json_t *link = find_link(in, hop);
    ns header = number(find(in->problem, "nodes", "name", text(hop, "to")), "cut_through_bytes", 0);
    if (header == 0 || (header >= wire_bytes(in, message) && in->fault != HEADER_BEYOND_FRAME))
        return arrival(in, message, hop);
    ns speed = number(link, "speed_mbps", 1),
       rest = in->fault == HEADER_ROUNDS_DOWN ? 0 : speed - 1;
    return offset(in, hop) + (header * 8000 + rest) / speed + number(link, "delay_ns", 0);
}

json_t *parent(const job *in, const json_t *entry, const json_t *hop) {
    json_t *other;
    EACH(other, entry, "hops") {
        if (other == hop && in->fault == PARENTS_FIRST)
            break;
        if (same(text(other, "to"), text(hop, "from")))
            return other;
    }
    return NULL;
}
