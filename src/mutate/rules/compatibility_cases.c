/* Pins that are kept, moved or dropped. Every edit starts with an original that equals the
 * schedule, and changes the original: the schedule then breaks no other rule. */
#include "mutate/mutation.h"

static ttg_entry *site_pins(const ttg_case *sample) {
    return &sample->original->entries[sample->message];
}

static const char *node_name(const ttg_case *sample, int node) {
    return node < 0 ? NULL : sample->problem->nodes[node].name;
}

static bool add_pin(ttg_case *sample, const char *from, const char *to, ttg_time offset) {
    int pin = ttg_add_hop(sample->original, sample->message, from, to, offset);
    if (pin >= 0)
        site_pins(sample)->hops[pin].copy = sample->copy;
    return pin >= 0;
}

/* A node that the site's hop could branch to, but does not. */
static const char *add_neighbour(ttg_case *sample, int from, bool is_switch) {
    int node = is_switch ? ttg_add_switch(sample) : ttg_add_endpoint(sample);
    return ttg_add_link(sample, from, node) < 0 ? NULL : node_name(sample, node);
}

static bool move_pin(ttg_case *sample) {
    ttg_time *offset = &site_pins(sample)->hops[sample->hop].offset;
    *offset += sample->past * (sample->with[0] < 0 ? -1 : 1);
    return *offset >= 0;
}

static bool move_all_pins(ttg_case *sample) {
    for (int h = 0; h < site_pins(sample)->hop_count; h++)
        site_pins(sample)->hops[h].offset++;
    return true;
}

/* Pins only the site's message, or with[0], only its hop. */
static bool pin_little(ttg_case *sample) {
    move_pin(sample);
    ttg_entry pins = *site_pins(sample);
    if (sample->with[0]) {
        pins.hops += sample->hop;
        pins.hop_count = 1;
    }
    sample->original->entries[0] = pins;
    sample->original->entry_count = 1;
    return true;
}

static bool pin_nothing(ttg_case *sample) {
    sample->original->entry_count = 0;
    return true;
}

static bool pin_offset_zero(ttg_case *sample) {
    site_pins(sample)->hops[sample->hop].offset = 0;
    ttg_site_move(sample, sample->hop, sample->past);
    return true;
}

enum { ALL_HOPS, NO_HOPS, DROPPED_HOP, CYCLE_ZERO };

static bool advance_pinned_cycle(ttg_case *sample) {
    site_pins(sample)->cycle++;
    return true;
}

static bool move_cycle(ttg_case *sample) {
    ttg_entry *pins = site_pins(sample);
    pins->cycle = sample->with[0] == CYCLE_ZERO ? 0 : pins->cycle - sample->past;
    if (sample->with[0] == NO_HOPS || sample->with[0] == DROPPED_HOP)
        pins->hop_count = 0;
    int source = ttg_site_message(sample)->source;
    return sample->with[0] != DROPPED_HOP ||
           add_pin(sample, node_name(sample, source), add_neighbour(sample, source, false), 0);
}

/* A pinned path that the schedule does not take, over with[0] switches. It is dropped if it ends
 * at an endpoint, and stays if it ends at a switch. */
static bool pin_spur(ttg_case *sample) {
    int from = ttg_site_cable(sample, sample->hop)->from;
    for (int i = 0; i <= sample->with[0]; i++) {
        const char *to = add_neighbour(sample, from, i < sample->with[0] || sample->past);
        if (!add_pin(sample, node_name(sample, from), to, ttg_site_offset(sample, sample->hop) + i))
            return false;
        from = ttg_find_node(sample->problem, to);
    }
    return true;
}

/* The site's parent is pinned elsewhere, and continued by a hop that is dropped. Past the
 * boundary the site continues it too, which keeps it. */
static bool pin_trunk(ttg_case *sample) {
    ttg_entry_hop hop = site_pins(sample)->hops[sample->hop];
    ttg_entry_hop trunk = site_pins(sample)->hops[ttg_site_parent(sample, sample->hop)];
    const char *leaf = add_neighbour(sample, ttg_site_cable(sample, sample->hop)->from, false);
    site_pins(sample)->hop_count = 0;
    return add_pin(sample, trunk.from, trunk.to, trunk.offset + 1) &&
           add_pin(sample, hop.from, leaf, hop.offset) &&
           (!sample->past || add_pin(sample, hop.from, hop.to, hop.offset));
}

/* The original lists first a message that is gone, in the place that the site's now has. */
static bool pin_gone_message(ttg_case *sample) {
    ttg_schedule *original = sample->original;
    int gone =
        ttg_add_entry_copy(original, sample->message, ttg_case_fresh_name(sample, "retired"));
    if (gone < 0)
        return false;
    move_pin(sample);
    ttg_entry first = original->entries[0];
    original->entries[0] = original->entries[gone];
    original->entries[gone] = first;
    return true;
}

static bool pin_gone_node(ttg_case *sample) {
    ttg_entry_hop hop = site_pins(sample)->hops[sample->hop];
    return move_pin(sample) &&
           add_pin(sample, hop.from, ttg_case_fresh_name(sample, "retired"), hop.offset);
}

/* The pinned hop into the destination comes from another switch, whose link exists (with[0]) or
 * is gone. */
static bool pin_other_link(ttg_case *sample) {
    ttg_link wire = *ttg_site_cable(sample, sample->hop);
    ttg_time offset = ttg_site_offset(sample, sample->hop);
    int other = ttg_add_switch(sample);
    site_pins(sample)->hop_count = 0;
    return ttg_add_link(sample, wire.from, other) >= 0 &&
           (!sample->with[0] || ttg_add_link(sample, other, wire.to) >= 0) &&
           add_pin(sample, node_name(sample, other), node_name(sample, wire.to), offset);
}

static bool state_stale_figures(ttg_case *sample) {
    sample->original->makespan = sample->original->gap = 1;
    site_pins(sample)->period =
        ttg_site_message(sample)->period + sample->problem->integration_cycle;
    site_pins(sample)->hops[sample->hop].duration = ttg_site_duration(sample, sample->hop) + 8;
    return true;
}

#define PINS(traits) (TTG_PINNED | (traits))

static const ttg_mutation rows[] = {
    {"kept", .traits = TTG_PINNED, .valid = "every cycle and hop is pinned, and kept"},
    {"earlier", move_pin, WITH(1), .traits = PINS(0), .invalid = "a hop is 1 ns before its pin",
     TWISTS(TTG_FIRST, TTG_FORWARDED | TTG_INNER, TTG_LAST | TTG_MULTICAST | TTG_TRAILING)},
    {"cycle-only", move_cycle, WITH(NO_HOPS), .traits = PINS(TTG_LATER_CYCLE),
     .valid = "only a message's cycle is pinned",
     .invalid = "a message is one cycle from its pin, which has no hops"},
    {"gone-message", pin_gone_message, WITH(1), .traits = PINS(0),
     .valid = "the pins of a message that is gone are dropped",
     .invalid = "a hop is 1 ns from its pin, which is listed after a message that is gone"},
    {"spur", pin_spur, .traits = PINS(0),
     .valid = "a pin into an endpoint that is no destination is dropped",
     .invalid = "a pin that ends at a switch stays, but the schedule lacks it"},
    {"cycle", move_cycle, WITH(ALL_HOPS), .traits = PINS(TTG_LATER_CYCLE),
     .invalid = "a message keeps its pinned hops, one cycle later"},
    {"trunk", pin_trunk, .traits = PINS(TTG_FORWARDED | TTG_LAST),
     .valid = "a pin is dropped because the only pin that continues it is",
     .invalid = "a hop is 1 ns from its pin, which one dropped and one kept pin continue"},
    {"rerouted", pin_other_link, WITH(true), .traits = PINS(TTG_LAST),
     .invalid = "a destination is reached at the pinned time, over another link"},
    {"one-hop", pin_little, WITH(true), .traits = PINS(TTG_FORWARDED | TTG_LAST),
     .valid = "only a last hop is pinned",
     .invalid = "a last hop is 1 ns from its pin, the only one"},
    {"later", move_pin, WITH(-1), .traits = PINS(0), .invalid = "a hop is 1 ns after its pin"},
    {"open-end", pin_little, WITH(true), .traits = PINS(TTG_FIRST | TTG_INNER),
     .valid = "only a hop into a switch is pinned",
     .invalid = "a hop into a switch is 1 ns from its pin, which nothing continues"},
    {"one-message", pin_little, WITH(false), .traits = PINS(0),
     .valid = "only one message is pinned",
     .invalid = "a hop of the only pinned message is 1 ns from its pin"},
    {"order", move_pin, WITH(1), .traits = PINS(TTG_FORWARDED | TTG_REVERSED),
     .valid = "the original lists its hops in another order"},
    {"long-spur", pin_spur, WITH(2), .traits = PINS(0),
     .valid = "a chain of pins to a former destination is dropped",
     .invalid = "a chain of pins that ends at a switch stays, but the schedule lacks it"},
    {"gone-node", pin_gone_node, WITH(1), .traits = PINS(0),
     .valid = "a pin into a node that is gone is dropped",
     .invalid = "a hop is 1 ns from its pin, beside one that is dropped"},
    {"gone-link", pin_other_link, WITH(false), .traits = PINS(TTG_LAST),
     .invalid = "a pin's link is gone"},
    {"cycle-stays", move_cycle, WITH(DROPPED_HOP), .traits = PINS(TTG_LATER_CYCLE),
     .valid = "a cycle stays pinned when all its hops are dropped",
     .invalid = "a message is one cycle from its pin, all of whose hops are dropped"},
    {"cycle-earlier", advance_pinned_cycle, .traits = PINS(TTG_SPARE_CYCLE),
     .invalid = "a message keeps its pinned hops, one cycle earlier"},
    {"cycle-zero", move_cycle, WITH(CYCLE_ZERO), .traits = PINS(TTG_LATER_CYCLE),
     .invalid = "a message that is pinned to cycle 0 is in another"},
    {"offset-zero", pin_offset_zero, .traits = PINS(TTG_FIRST | TTG_BARE),
     .valid = "a hop is pinned to offset 0",
     .invalid = "a hop that is pinned to offset 0 has offset 1"},
    {"shifted", move_all_pins, .traits = PINS(0),
     .invalid = "all of a message's hops are 1 ns before their pins"},
    {"stale-figures", state_stale_figures, .traits = PINS(0),
     .valid = "the original's makespan, gap, period and duration are out of date"},
    {"empty", pin_nothing, .traits = PINS(0), .valid = "the original has no messages"},
};

const ttg_mutations ttg_compatibility_mutations = {rows, TTG_COUNT(rows)};

static bool swap_pinned_copies(ttg_case *sample) {
    ttg_reverse_copies(sample, site_pins(sample));
    return true;
}

/* A copy that the message no longer has is pinned to the site's link, at another time. */
static bool pin_gone_copy(ttg_case *sample) {
    ttg_entry_hop hop = site_pins(sample)->hops[sample->hop];
    sample->copy = ttg_site_message(sample)->copies;
    return move_pin(sample) && add_pin(sample, hop.from, hop.to, hop.offset + 2);
}

/* Copy 0 is pinned into the site's switch, and on to a stranger. The site's pin leaves that switch
 * too, but belongs to another copy, so it does not keep the first. */
static bool pin_other_trunk(ttg_case *sample) {
    ttg_entry_hop hop = site_pins(sample)->hops[sample->hop];
    ttg_entry_hop trunk = site_pins(sample)->hops[ttg_site_parent(sample, sample->hop)];
    const char *leaf = add_neighbour(sample, ttg_site_cable(sample, sample->hop)->from, false);
    site_pins(sample)->hops[0] = hop;
    site_pins(sample)->hop_count = 1;
    sample->copy = 0;
    return add_pin(sample, trunk.from, trunk.to, trunk.offset) &&
           add_pin(sample, hop.from, leaf, hop.offset);
}

static const ttg_mutation copy_rows[] = {
    {"copy", move_pin, WITH(1), .traits = PINS(TTG_COPIED),
     .valid = "every copy is pinned, and kept",
     .invalid = "a hop of the last copy is 1 ns before its pin",
     TWISTS(TTG_RENUMBERED, TTG_THIRD_COPY)},
    {"swapped-copies", swap_pinned_copies, .traits = PINS(TTG_COPIED),
     .invalid = "each of two copies takes the hops that are pinned for the other"},
    {"gone-copy", pin_gone_copy, WITH(1), .traits = PINS(0),
     .valid = "the pin of a copy that the message no longer has is dropped",
     .invalid = "a hop is 1 ns from its pin, beside that of a copy that is gone",
     TWISTS(TTG_COPIED)},
    {"one-copy", pin_little, WITH(true), .traits = PINS(TTG_COPIED | TTG_LAST),
     .valid = "only a hop of the last copy is pinned",
     .invalid = "a hop of the last copy is 1 ns from its pin, the only one"},
    {"copy-trunk", pin_other_trunk, .traits = PINS(TTG_COPIED | TTG_FORWARDED | TTG_LAST),
     .valid = "a pin is dropped although a pin of another copy continues it"},
};

const ttg_mutations ttg_copy_pin_mutations = {copy_rows, TTG_COUNT(copy_rows)};
