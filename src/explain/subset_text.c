/* A subset in words: who takes part, and where they collide. */
#include <inttypes.h>
#include <string.h>

#include "explain/awkward_periods.h"
#include "explain/subset_parts.h"
#include "explain/tuning.h"

static const char *destinations_phrase(const ttg_speaker *s, const ttg_message *message) {
    if (message->destination_count > EXPLAIN_MOST_LISTED)
        return ttg_count_phrase(s, message->destination_count, "destination");
    const char *phrase = "";
    for (int d = 0; d < message->destination_count; d++)
        phrase = ttg_phrase(s, "%s%s%s", phrase, d ? ", " : "",
                            s->problem->nodes[message->destinations[d]].name);
    return phrase;
}

static void tell_pins(const ttg_speaker *s, const ttg_stream *stream, bool has_copies) {
    ttg_say(s, "    pinned by the original to cycle %" PRId64, stream->entry->cycle);
    int listed = 0;
    for (int h = 0; h < stream->entry->hop_count; h++) {
        const ttg_entry_hop *hop = &stream->entry->hops[h];
        if (stream->kept[h] && ++listed <= EXPLAIN_MOST_LISTED)
            ttg_say(s, "    pinned on %s -> %s at %s%s", hop->from, hop->to,
                    ttg_time_phrase(s, hop->offset),
                    has_copies ? ttg_phrase(s, " (copy %" PRId64 ")", hop->copy) : "");
    }
    if (listed > EXPLAIN_MOST_LISTED)
        ttg_say(s, "    pinned on %s",
                ttg_count_phrase(s, listed - EXPLAIN_MOST_LISTED, "more link"));
}

static void tell_copies(const ttg_speaker *s, const ttg_message *message) {
    const char *planes = "";
    for (int c = 0; c < message->copies && message->planes[c]; c++)
        planes = ttg_phrase(s, "%s%s\"%s\"", planes, c ? ", " : "", message->planes[c]);
    if (message->copies > 1)
        ttg_say(s, "    in %d copies, on %s%s", message->copies,
                *planes ? "the planes " : "separate routes", planes);
    else if (*planes)
        ttg_say(s, "    on the plane %s", planes);
    if (ttg_skew_binds(message))
        ttg_say(s, "    with a skew limit of %s", ttg_time_phrase(s, message->max_skew.value));
}

/* The subproblem has only the demands that take part. */
static void tell_member(const ttg_speaker *s, const ttg_instance *instance, int m) {
    const ttg_message *message = &s->problem->messages[m];
    ttg_say(s, "  \"%s\": %" PRId64 " wire bytes every %s from %s to %s", message->name,
            message->wire_bytes, ttg_time_phrase(s, message->period),
            s->problem->nodes[message->source].name, destinations_phrase(s, message));
    tell_copies(s, message);
    if (message->release > 0)
        ttg_say(s, "    released at %s", ttg_time_phrase(s, message->release));
    if (message->deadline < message->period)
        ttg_say(s, "    with a deadline of %s", ttg_time_phrase(s, message->deadline));
    if (message->max_latency != TTG_NEVER)
        ttg_say(s, "    with a latency limit of %s", ttg_time_phrase(s, message->max_latency));
    if (message->route_length > 0)
        ttg_say(s, "    on its given route");
    if (instance->streams[m].pinned)
        tell_pins(s, &instance->streams[m], message->copies > 1);
}

static void tell_members(const ttg_speaker *s, const ttg_instance *instance) {
    int count = instance->stated->message_count, m = 0;
    for (; m < count && m < EXPLAIN_MOST_DETAILED; m++)
        tell_member(s, instance, m);
    for (int lines = 0; m < count && lines < EXPLAIN_MOST_NAME_LINES; lines++) {
        const char *line = lines ? "      " : "  also";
        while (m < count && strlen(line) < EXPLAIN_LINE_WIDTH)
            line = ttg_phrase(s, "%s \"%s\"", line, s->problem->messages[m++].name);
        ttg_say(s, "%s", line);
    }
    if (m < count)
        ttg_say(s, "  and %d more", count - m);
}

static void tell_nodes(const ttg_speaker *s, const unsigned *demands, unsigned demand,
                       const char *what) {
    int listed = 0;
    for (int n = 0; n < s->problem->node_count; n++)
        if (demands[n] & demand && ++listed <= EXPLAIN_MOST_LISTED)
            ttg_say(s, "  where %s %s", s->problem->nodes[n].name, what);
    if (listed > EXPLAIN_MOST_LISTED)
        ttg_say(s, "  and likewise at %s",
                ttg_count_phrase(s, listed - EXPLAIN_MOST_LISTED, "more node"));
}

typedef struct {
    int count;
    ttg_time load, from, to;
} crowd;

/* Of the links that the most messages cannot avoid, the one with the least room; -1 if no two
 * messages must share one. */
static int tightest_link(const ttg_speaker *s, const ttg_windows *windows) {
    crowd *crowds = TTG_NEW(s->arena, crowd, s->problem->link_count);
    for (int m = 0; crowds && m < s->problem->message_count; m++)
        for (int i = 0; i < windows->reach[m].count; i++) {
            const ttg_window *w = &windows->hops.items[windows->reach[m].first + i];
            ttg_time duration = ttg_duration(s->problem, m, w->link);
            crowd *c = &crowds[w->link];
            if (w->sure)
                *c = (crowd){c->count + 1, c->load + duration,
                             c->count ? ttg_min(c->from, w->earliest) : w->earliest,
                             ttg_max(c->to, w->latest + duration)};
        }
    int tightest = -1;
    crowd best = {.count = 2, .to = TTG_NEVER};
    for (int l = 0; crowds && l < s->problem->link_count; l++) {
        crowd c = crowds[l];
        if (c.count > best.count ||
            (c.count == best.count && c.to - c.from - c.load < best.to - best.from - best.load)) {
            best = c;
            tightest = l;
        }
    }
    return tightest;
}

static const char *start_phrase(const ttg_speaker *s, const ttg_window *window) {
    const char *earliest = ttg_time_phrase(s, window->earliest);
    if (window->earliest == window->latest)
        return ttg_phrase(s, "at %s", earliest);
    return ttg_phrase(s, "between %s and %s", earliest, ttg_time_phrase(s, window->latest));
}

static void tell_windows(const ttg_speaker *s, const ttg_windows *windows) {
    int link = tightest_link(s, windows), listed = 0;
    if (link < 0) {
        ttg_say(
            s, "No two of them are bound to one link: they collide on whichever routes they take.");
        return;
    }
    ttg_say(s, "They are most crowded on the link %s:", ttg_link_phrase(s, link));
    for (int m = 0; m < s->problem->message_count; m++) {
        const ttg_window *w = ttg_sure_window(windows, m, link);
        int64_t first = windows->reach[m].first_cycle, last = windows->reach[m].last_cycle;
        if (w && ++listed <= EXPLAIN_MOST_DETAILED)
            ttg_say(s, "  %s takes %s, starting %s, in %s %" PRId64, ttg_copy_phrase(s, m),
                    ttg_time_phrase(s, ttg_duration(s->problem, m, link)), start_phrase(s, w),
                    first == last ? "cycle" : ttg_phrase(s, "a cycle from %" PRId64 " to", first),
                    last);
    }
    if (listed > EXPLAIN_MOST_DETAILED)
        ttg_say(s, "  and %d more", listed - EXPLAIN_MOST_DETAILED);
}

static void tell_overload(const ttg_speaker *s, const ttg_bottleneck *forced, ttg_time cycle) {
    ttg_say(s, "the link %s is overloaded: %s cannot avoid it, and need %s of a cycle of %s",
            ttg_link_phrase(s, forced->link), ttg_count_phrase(s, forced->frame_count, "message"),
            ttg_time_phrase(s, forced->bound), ttg_time_phrase(s, cycle));
    ttg_say_sum(s, forced);
}

/* How far the rule that a transit lies in one cycle is to blame. */
typedef enum { BLAMELESS, TAKES_PART, IS_THE_CAUSE } cycle_blame;

static bool any_member_has(const ttg_subset *subset, unsigned demands) {
    for (int i = 0; i < subset->member_count; i++)
        if (subset->members[i].demands & demands)
            return true;
    return false;
}

/* Without a deadline or a pin, only the end of the cycle keeps frames from taking turns. Where a
 * link cannot even hold their sum, it is the link that is to blame. */
static cycle_blame blame_among_several(const ttg_subset *subset, const ttg_subproblem *part) {
    ttg_time room = part->instance->integration_cycle - part->problem->sync_window;
    bool overloaded = part->bottleneck.link >= 0 && part->bottleneck.load > room;
    if (overloaded || any_member_has(subset, TTG_DEMAND_DEADLINE | TTG_DEMAND_PIN))
        return BLAMELESS;
    return TAKES_PART;
}

/* In a minimal subset of one message, its copies are needed. Without planes or other ties,
 * each could take the route of another, so only their separation can be in the way. */
static bool is_only_separation(const ttg_subset *subset, const ttg_problem *problem) {
    return subset->minimal && problem->messages[0].copies > 1 && !problem->messages[0].planes[0] &&
           !any_member_has(subset, TTG_DEMAND_PIN | TTG_DEMAND_SKEW | TTG_DEMAND_ROUTE);
}

static cycle_blame tell_cause(const ttg_speaker *s, const ttg_subset *subset,
                              const ttg_subproblem *part) {
    const ttg_windows *windows = part->windows;
    int stranded = windows ? windows->stranded : -1;
    for (int m = 0; windows && stranded < 0 && m < subset->member_count; m++)
        if (s->problem->messages[m].copies > 1 && ttg_tell_separation(s, windows, m))
            return BLAMELESS;
    if (stranded >= 0 || subset->member_count == 1) {
        bool blamed = ttg_tell_stranded(s, part->instance, stranded >= 0 ? stranded : 0);
        if (windows && stranded < 0 && is_only_separation(subset, s->problem))
            ttg_tell_crossings(s, windows, 0);
        return blamed ? IS_THE_CAUSE : BLAMELESS;
    }
    if (part->bottleneck.bound > part->instance->integration_cycle) {
        tell_overload(s, &part->bottleneck, part->instance->integration_cycle);
    } else {
        ttg_say(s, "%d messages clash: every choice of routes, cycles and offsets breaks a rule",
                subset->member_count);
        if (windows)
            tell_windows(s, windows);
    }
    return blame_among_several(subset, part);
}

static void tell_subset(const ttg_speaker *s, const ttg_subset *subset,
                        const ttg_instance *instance) {
    ttg_say(s, "With an integration cycle of %s, no schedule exists even for %s alone:",
            ttg_time_phrase(s, instance->integration_cycle),
            subset->member_count == 1 ? "this message"
                                      : ttg_phrase(s, "these %d messages", subset->member_count));
    tell_members(s, instance);
    tell_nodes(s, subset->node_demands, TTG_DEMAND_TOGETHER,
               "sends a frame on all its ports at once (send_together)");
    tell_nodes(s, subset->node_demands, TTG_DEMAND_ORDER,
               "sends frames in the order in which they came (in_order)");
    if (subset->minimal)
        ttg_say(s, "This clash is minimal: each message, pin and demand in it is needed. There may "
                   "be others.");
    else
        ttg_say(s, "This clash is not shown minimal: the search for a smaller one reached its "
                   "limit.");
}

/* The advice on periods is given only where some frame cannot cross the network in a cycle. */
static void tell_remedies(const ttg_speaker *s, const ttg_subset *subset, const ttg_instance *whole,
                          cycle_blame blame) {
    const char *advice = NULL;
    if (subset->pin_fault || any_member_has(subset, TTG_DEMAND_PIN))
        ttg_say(s, "The original's pins take part. `ttgap repair PROBLEM --original SCHEDULE -o "
                   "NEW` finds the fewest messages to move.");
    if (!whole->original && ttg_explain_periods(whole->stated, s->arena, &advice, NULL) == TTG_OK &&
        advice) {
        ttg_say(s, "%s", advice);
        blame = IS_THE_CAUSE;
    }
    if (blame != BLAMELESS)
        ttg_say(s,
                "The one-cycle rule %s: a frame's whole transit must lie in one integration cycle "
                "(%s), and cannot run on into the next.",
                blame == IS_THE_CAUSE ? "makes this problem infeasible" : "takes part",
                ttg_time_phrase(s, whole->integration_cycle));
}

/* The first line continues "infeasible: ". A pin that cannot hold is named even where the subset
 * can do without it. */
void ttg_subset_in_words(ttg_subset *subset, const ttg_instance *whole,
                         const ttg_subproblem *part) {
    const ttg_speaker *s = &(ttg_speaker){part->instance->problem, &subset->arena, &subset->lines};
    if (subset->pin_fault)
        ttg_say(s, "a pin of the original schedule cannot hold: %s", subset->pin_fault);
    cycle_blame blame = part->pin_fault ? BLAMELESS : tell_cause(s, subset, part);
    tell_subset(s, subset, part->instance);
    tell_remedies(s, subset, whole, blame);
}
