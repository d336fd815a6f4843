#include "mutate/traits.h"

#include <string.h>

#include "mutate/grow.h"
#include "mutate/replicate.h"

#define SEARCHED_MESSAGES 256
#define MESSAGE_TRAITS                                                                             \
    (TTG_MULTICAST | TTG_FORKED | TTG_LATER_CYCLE | TTG_SPARE_CYCLE | TTG_COPIED |                 \
     TTG_THIRD_COPY | TTG_PLANED)

static const struct {
    const char *word, *phrase;
} labels[TTG_TRAITS] = {
    {"first", "on a hop from the source"},
    {"forwarded", "on a hop from a switch"},
    {"deep", "on a third or later hop"},
    {"inner", "on a hop into a switch"},
    {"last", "on a hop into a destination"},
    {"multicast", "in a multicast message"},
    {"forked", "where the source uses several links"},
    {"later", "in a cycle other than 0"},
    {"spare", "with cycles to spare before the deadline"},
    {"delayed", "with a link delay and a precision"},
    {"bare", "with every optional setting left out"},
    {"ticked", "with a tick above 1 ns"},
    {"offbeat", "with a tick that does not divide the cycle"},
    {"long", "at times past 32 bits"},
    {"padded", "with a frame that is padded to the minimum"},
    {"frame", "with sizes as frame_bytes"},
    {"payload", "with sizes as payload_bytes"},
    {"claims", "with the optional figures stated"},
    {"pinned", "with an original"},
    {"leading", "listed first"},
    {"trailing", "listed last"},
    {"reversed", "with hops listed backwards"},
    {"copied", "on the last of several copies"},
    {"third", "with three copies or more"},
    {"planes", "on planes"},
    {"renumbered", "with the copies numbered backwards"},
};

const char *ttg_trait_word(int bit) {
    return labels[bit].word;
}

const char *ttg_trait_phrase(int bit) {
    return labels[bit].phrase;
}

static void strip_settings(ttg_problem *problem) {
    problem->sync_window = problem->precision = 0;
    problem->tick = 1;
    for (int n = 0; n < problem->node_count; n++)
        problem->nodes[n].delay = 0;
    for (int l = 0; l < problem->link_count; l++)
        problem->links[l].delay = 0;
}

static bool vary_settings(ttg_case *sample, unsigned traits) {
    ttg_problem *problem = sample->problem;
    if (traits & TTG_BARE)
        strip_settings(problem);
    if ((traits & TTG_DELAYED) && problem->precision == 0)
        problem->precision = 29;
    if ((traits & (TTG_TICKED | TTG_OFFBEAT)) && problem->tick == 1) {
        problem->tick = 7;
        if (!ttg_case_spread(sample, problem->tick, 0, 0))
            return false;
    }
    if ((traits & TTG_OFFBEAT) && problem->integration_cycle % problem->tick == 0)
        return ttg_case_spread(sample, 1, 0, 1);
    return !(traits & TTG_LONG) ||
           ttg_case_spread(sample, 1, ttg_round_up(INT64_C(5000000000), problem->tick), 0);
}

static unsigned message_traits(const ttg_case *sample) {
    const ttg_message *message = ttg_site_message(sample);
    int first_hops = 0;
    for (int h = 0; h < ttg_site_entry(sample)->hop_count; h++)
        first_hops += ttg_site_leaves_source(sample, h);
    ttg_time start = ttg_site_cycle_start(sample);
    bool spare = message->deadline >= start + 2 * sample->problem->integration_cycle;
    return (message->destination_count > 1 ? TTG_MULTICAST : 0u) |
           (first_hops > message->copies ? TTG_FORKED : 0u) | (start > 0 ? TTG_LATER_CYCLE : 0u) |
           (spare ? TTG_SPARE_CYCLE : 0u) | (message->copies > 1 ? TTG_COPIED : 0u) |
           (message->copies > 2 ? TTG_THIRD_COPY : 0u) | (message->planes[0] ? TTG_PLANED : 0u);
}

static unsigned hop_traits(const ttg_case *sample, int hop) {
    unsigned traits = ttg_site_reaches_endpoint(sample, hop) ? TTG_LAST : TTG_INNER;
    if (ttg_site_leaves_source(sample, hop))
        return traits | TTG_FIRST;
    bool deep = !ttg_site_leaves_source(sample, ttg_site_parent(sample, hop));
    return traits | TTG_FORWARDED | (deep ? TTG_DEEP : 0u);
}

/* Makes a hop with these traits the site's, if its message has one. */
static bool find_hop(ttg_case *sample, unsigned traits) {
    int count = ttg_site_entry(sample)->hop_count, start = ttg_random_below(&sample->random, count);
    for (int i = 0; i < count; i++) {
        sample->hop = (start + i) % count;
        sample->copy = (int)ttg_site_entry(sample)->hops[sample->hop].copy;
        bool right_copy =
            !(traits & TTG_COPIED) || sample->copy == ttg_site_message(sample)->copies - 1;
        if (right_copy && !(traits & TTG_HOP_TRAITS & ~hop_traits(sample, sample->hop)))
            return true;
    }
    return false;
}

/* Keeps every other occurrence, which can cause no new clash. */
static void double_period(ttg_case *sample, bool keep_odd) {
    ttg_message *message = ttg_site_message(sample);
    if (keep_odd)
        ttg_site_entry(sample)->cycle += message->period / sample->problem->integration_cycle;
    message->period = message->deadline = 2 * message->period;
}

/* Gives the site's message the traits that it lacks. */
static bool grow_message(ttg_case *sample, unsigned traits) {
    if (traits & TTG_LATER_CYCLE & ~message_traits(sample))
        double_period(sample, true);
    if (traits & TTG_SPARE_CYCLE & ~message_traits(sample))
        double_period(sample, false);
    if ((traits & TTG_MULTICAST & ~message_traits(sample)) && find_hop(sample, TTG_LAST) &&
        ttg_site_branch_to_destination(sample, ttg_site_cable(sample, sample->hop)->from) < 0)
        return false;
    if ((traits & TTG_FORKED & ~message_traits(sample)) || !find_hop(sample, traits))
        return ttg_site_branch_far(sample, ttg_site_message(sample)->source, 2) >= 0 &&
               find_hop(sample, traits);
    return true;
}

/* Copies come last, so that they reach the destinations that were added. */
static bool grow_copies(ttg_case *sample, unsigned traits) {
    if (!(traits & TTG_TRAITS_OF_VERSION_2))
        return true;
    while (traits & (TTG_COPIED | TTG_THIRD_COPY) & ~message_traits(sample))
        if (!ttg_site_add_copy(sample))
            return false;
    if ((traits & TTG_PLANED & ~message_traits(sample)) && !ttg_site_add_planes(sample))
        return false;
    return find_hop(sample, traits);
}

static bool choose_site(ttg_case *sample, unsigned traits, int most_messages) {
    int count = sample->problem->message_count, start = sample->message;
    for (int i = 0; i < count && i < most_messages; i++) {
        sample->message = (start + i) % count;
        if (!(traits & MESSAGE_TRAITS & ~message_traits(sample)) && find_hop(sample, traits))
            return true;
    }
    return count > 0 && grow_message(sample, traits) && grow_copies(sample, traits) &&
           ttg_case_validate(sample);
}

static bool pin_everything(ttg_case *sample) {
    ttg_case_restate(sample);
    sample->original = ttg_schedule_copy(sample->schedule);
    sample->out_of_memory = !sample->original;
    return sample->original != NULL;
}

bool ttg_traits_prepare(ttg_case *sample, unsigned traits, bool roam) {
    if (!vary_settings(sample, traits) ||
        !choose_site(sample, traits, roam ? SEARCHED_MESSAGES : 1))
        return false;
    const ttg_link *wire = ttg_site_cable(sample, sample->hop);
    if ((traits & TTG_DELAYED) && wire->delay == 0)
        ttg_site_set_cable(sample, sample->hop, wire->speed_mbps, 17);
    if (traits & TTG_PADDED)
        ttg_site_message(sample)->wire_bytes = TTG_SMALLEST_FRAME;
    if (traits & (TTG_FRAME | TTG_PAYLOAD)) {
        sample->spelling.size_key = traits & TTG_FRAME ? TTG_FRAME_BYTES : TTG_PAYLOAD_BYTES;
        if (ttg_site_message(sample)->wire_bytes < TTG_SMALLEST_FRAME)
            return false;
    }
    sample->claims |= (traits & TTG_CLAIMS) != 0;
    return !(traits & TTG_PINNED) || pin_everything(sample);
}

static void swap(void *items, int a, int b, size_t size) {
    unsigned char *left = (unsigned char *)items + (size_t)a * size;
    unsigned char *right = (unsigned char *)items + (size_t)b * size;
    for (size_t i = 0; i < size; i++) {
        unsigned char byte = left[i];
        left[i] = right[i];
        right[i] = byte;
    }
}

#define SWAP(items, a, b) swap(items, a, b, sizeof *(items))

static void list_site_at_end(ttg_case *sample, bool front) {
    ttg_message *message = ttg_site_message(sample);
    ttg_entry *entry = ttg_site_entry(sample);
    for (int d = 0; d < message->destination_count; d++)
        if (!strcmp(sample->problem->nodes[message->destinations[d]].name,
                    entry->hops[sample->hop].to))
            SWAP(message->destinations, d, front ? 0 : message->destination_count - 1);
    SWAP(entry->hops, sample->hop, front ? 0 : entry->hop_count - 1);
    SWAP(sample->schedule->entries, sample->message, front ? 0 : sample->schedule->entry_count - 1);
}

static void renumber_copies(ttg_case *sample) {
    ttg_reverse_copies(sample, ttg_site_entry(sample));
    if (sample->original)
        ttg_reverse_copies(sample, &sample->original->entries[sample->message]);
    ttg_reverse_planes(sample);
}

void ttg_traits_arrange(ttg_case *sample, unsigned traits) {
    if (traits & TTG_RENUMBERED)
        renumber_copies(sample);
    if (traits & (TTG_LEADING | TTG_TRAILING))
        list_site_at_end(sample, traits & TTG_LEADING);
    for (int e = 0; (traits & TTG_REVERSED) && e < sample->schedule->entry_count; e++) {
        ttg_entry *entry = &sample->schedule->entries[e];
        for (int h = 0; h < entry->hop_count / 2; h++)
            SWAP(entry->hops, h, entry->hop_count - 1 - h);
    }
}
