#include "lcg/propagate.h"

#include "lcg/nogoods.h"

extern const propagator ttg_loop_propagator, ttg_tree_propagator, ttg_precedence_propagator,
    ttg_cycle_propagator, ttg_symmetry_propagator, ttg_energetic_propagator, ttg_window_propagator,
    ttg_latency_propagator, ttg_meeting_propagator, ttg_disjunctive_propagator,
    ttg_separate_propagator, ttg_skew_propagator, ttg_together_propagator, ttg_queue_propagator;

/* In the order in which they hear of an event. */
static const propagator *const propagators[] = {
    &ttg_loop_propagator,       &ttg_tree_propagator,        &ttg_separate_propagator,
    &ttg_precedence_propagator, &ttg_cycle_propagator,       &ttg_symmetry_propagator,
    &ttg_energetic_propagator,  &ttg_window_propagator,      &ttg_latency_propagator,
    &ttg_meeting_propagator,    &ttg_disjunctive_propagator, &ttg_skew_propagator,
    &ttg_together_propagator,   &ttg_queue_propagator,
};

typedef struct {
    handler *handle; /* NULL ends a list */
    ttg_lcg_tally *tally;
} subscriber;

struct ttg_subscribers {
    subscriber to[EVENT_COUNT][TTG_COUNT(propagators) + 1];
    ttg_lcg_tally tallies[TTG_COUNT(propagators)];
};

void ttg_subscribe(ttg_lcg *lcg) {
    struct ttg_subscribers *all = lcg->subscribers =
        TTG_NEW(&lcg->arena, struct ttg_subscribers, 1);
    int counts[EVENT_COUNT] = {0};
    if (!succeeded(lcg, all))
        return;
    lcg->statistics.propagators = all->tallies;
    for (int i = 0; i < TTG_COUNT(propagators); i++) {
        const propagator *p = propagators[i];
        if (p->applies && !p->applies(lcg->problem))
            continue;
        ttg_lcg_tally *tally = &all->tallies[lcg->statistics.propagator_count++];
        tally->name = p->name;
        for (event kind = 0; kind < EVENT_COUNT; kind++)
            if (p->on[kind])
                all->to[kind][counts[kind]++] = (subscriber){p->on[kind], tally};
    }
}

bool ttg_notify(ttg_lcg *lcg, event kind, int subject) {
    for (const subscriber *s = lcg->subscribers->to[kind]; s->handle; s++) {
        s->tally->calls++;
        if (!s->handle(lcg, subject)) {
            s->tally->conflicts++;
            return false;
        }
    }
    return true;
}

static bool on_cycle(ttg_lcg *lcg, const ttg_message *message) {
    for (int c = 0; c < message->copies; c++)
        if (!ttg_notify(lcg, ON_CYCLE, message->siblings[c]))
            return false;
    return true;
}

static bool on_entry(ttg_lcg *lcg, int index) {
    int v = lcg->trail.items[index].view, upper = v & 1;
    if (lcg->views.items[v].entry != index)
        return true; /* a later entry says more */
    if (!ttg_visit_watches(lcg, v))
        return false;
    int subject = lcg->variables.items[v / 2].subject;
    switch (lcg->variables.items[v / 2].kind) {
    case VAR_OFFSET:
        return lcg->views.items[v].entry != index || holds(lcg, unused(subject)) ||
               ttg_notify(lcg, upper ? ON_LATEST : ON_EARLIEST, subject);
    case VAR_USED:
        return ttg_notify(lcg, upper ? ON_UNUSED : ON_USED, subject);
    case VAR_CYCLE:
        return on_cycle(lcg, &lcg->problem->messages[subject]);
    case VAR_MEETS:
        return ttg_notify(lcg, ON_MEETING, subject);
    default:
        return ttg_notify(lcg, ON_ORDER, subject);
    }
}

/* The link that has earned most goes first. */
static int take_stale_link(ttg_lcg *lcg) {
    int *links = lcg->stale_links.items, last = --lcg->stale_links.count, best = last;
    for (int i = (int)ttg_max(0, last - STALE_LOOK_BACK); i < last; i++)
        if (lcg->links[links[i]].credit > lcg->links[links[best]].credit)
            best = i;
    int link = links[best];
    links[best] = links[last];
    lcg->links[link].stale = false;
    return link;
}

bool ttg_propagate(ttg_lcg *lcg) {
    while (!ttg_is_exhausted(lcg)) {
        if (lcg->propagated < lcg->trail.count) {
            if (!on_entry(lcg, lcg->propagated++))
                return false;
        } else if (lcg->stale_links.count == 0) {
            break;
        } else if (!ttg_notify(lcg, ON_LINK, take_stale_link(lcg))) {
            return false;
        }
    }
    return !lcg->failed;
}
