/* An explanation in words: the bottleneck, what forces it, and what is and is not proved. */
#include <inttypes.h>

#include "explain/explain_parts.h"
#include "explain/tuning.h"

static const char *const rivals[TTG_SCOPES] = {"any routes and cycles", "these routes",
                                               "these routes and cycles"};

static void tell_bottleneck(const ttg_speaker *s, const ttg_link_cycle *cycle) {
    ttg_say(s, "The bottleneck is the link %s in cycle %" PRId64 "%s.",
            ttg_link_phrase(s, cycle->link), cycle->cycle,
            cycle->busiest ? ", its busiest" : " (a busy one: there are too many to compare)");
    ttg_say(s, "It carries %s there, for %s:", ttg_count_phrase(s, cycle->frame_count, "frame"),
            ttg_time_phrase(s, cycle->load));
    int hidden = cycle->frame_count - 2 * EXPLAIN_MOST_LISTED;
    for (int i = 0; i < cycle->frame_count; i++) {
        if (i == EXPLAIN_MOST_LISTED && hidden > 1) {
            ttg_say(s, "  ... %d more ...", hidden);
            i += hidden;
        }
        const ttg_transmission *frame = &cycle->frames[i];
        ttg_say(s, "  %12s to %12s  %s", ttg_time_phrase(s, frame->offset),
                ttg_time_phrase(s, frame->offset + frame->duration),
                s->problem->messages[frame->message].name);
    }
    ttg_say(s, "It is idle for %s before, %s between and %s after its frames, up to the makespan.",
            ttg_time_phrase(s, cycle->head), ttg_time_phrase(s, cycle->idle),
            ttg_time_phrase(s, cycle->tail));
}

/* Returns whether the step waits for a demand that the user might lift. */
static bool tell_demand(const ttg_speaker *s, const ttg_chain_step *step,
                        const ttg_transmission *before) {
    const ttg_link *link = &s->problem->links[step->frame.link];
    const char *why;
    if (step->wait == TTG_WAIT_TOGETHER)
        why = ttg_phrase(s, "%s sends on all its ports at once (send_together)",
                         s->problem->nodes[link->from].name);
    else if (step->wait == TTG_WAIT_ORDER)
        why = ttg_phrase(s, "%s sends frames in the order in which they came (in_order)",
                         s->problem->nodes[link->to].name);
    else if (step->wait == TTG_WAIT_SKEW)
        why = ttg_phrase(s, "its skew limit is %s",
                         ttg_time_phrase(s, s->problem->messages[before->message].max_skew.value));
    else
        return false;
    ttg_say(s, "  %s on %s waits for %s on %s, as %s.", ttg_copy_phrase(s, step->frame.message),
            ttg_link_phrase(s, step->frame.link), ttg_copy_phrase(s, before->message),
            ttg_link_phrase(s, before->link), why);
    return true;
}

static void tell_chain(const ttg_speaker *s, const ttg_chain_step *steps, int count) {
    static const char *const causes[] = {
        [TTG_WAIT_NOTHING] = "which could start earlier",
        [TTG_WAIT_START] = "which starts as soon as the cycle allows",
        [TTG_WAIT_RELEASE] = "which waits for its release",
        [TTG_WAIT_PIN] = "which the original pins",
        [TTG_WAIT_LATENCY] = "which its latency limit holds back",
        [TTG_WAIT_MUTUAL] = "which can only move together with a later frame of the chain"};
    const ttg_transmission *first = &steps[0].frame, *last = &steps[count - 1].frame;
    ttg_say(s, "The frame that ends last is %s on %s, %s.", ttg_copy_phrase(s, last->message),
            ttg_link_phrase(s, last->link),
            count == 1
                ? causes[steps[0].wait]
                : ttg_phrase(s, "after a chain of %s", ttg_count_phrase(s, count - 1, "wait")));
    if (count > 1)
        ttg_say(s, "The chain begins at %s with %s on %s, %s.", ttg_time_phrase(s, first->offset),
                ttg_copy_phrase(s, first->message), ttg_link_phrase(s, first->link),
                causes[steps[0].wait]);
    for (int i = 1, listed = 0; i < count && listed < EXPLAIN_MOST_LISTED; i++)
        listed += tell_demand(s, &steps[i], &steps[i - 1].frame);
}

static void tell_argument(const ttg_speaker *s, ttg_scope scope, const ttg_bottleneck *forced) {
    ttg_say(s, "With %s, the link %s alone forces a makespan of %s:", rivals[scope],
            ttg_link_phrase(s, forced->link), ttg_time_phrase(s, forced->bound));
    ttg_say_sum(s, forced);
}

/* `counted` is the part of the bound that the arguments above account for. */
static void tell_proof(const ttg_speaker *s, ttg_scope scope, ttg_time makespan, ttg_time bound,
                       ttg_time counted) {
    const char *name = ttg_scope_name(scope);
    if (bound >= makespan)
        ttg_say(s, "Proved (scope %s): with %s, no gap is larger.%s", name, rivals[scope],
                scope == TTG_SCOPE_GLOBAL ? " The schedule is optimal." : "");
    else
        ttg_say(s, "Not proved (scope %s): with %s, the gap may be up to %s larger.", name,
                rivals[scope], ttg_time_phrase(s, makespan - bound));
    if (bound > counted)
        ttg_say(s,
                "  The last %s of the bound of %s come from the solver's search, not from one "
                "link's load.",
                ttg_time_phrase(s, bound - counted), ttg_time_phrase(s, bound));
}

void ttg_explain_in_words(ttg_explanation *explanation, const ttg_instance *instance,
                          ttg_time makespan, const ttg_time *lower_bound) {
    const ttg_speaker *s =
        &(ttg_speaker){instance->problem, &explanation->arena, &explanation->lines};
    if (explanation->bottleneck.link < 0) {
        ttg_say(s, "There are no messages, so the gap is the whole integration cycle.");
        return;
    }
    ttg_say(s, "Frames go on until %s, which leaves a gap of %s in each integration cycle of %s.",
            ttg_time_phrase(s, makespan),
            ttg_time_phrase(s, instance->integration_cycle - makespan),
            ttg_time_phrase(s, instance->integration_cycle));
    tell_bottleneck(s, &explanation->bottleneck);
    tell_chain(s, explanation->chain.items, explanation->chain.count);
    /* What holds in a scope holds in the narrower ones. */
    ttg_time counted = 0, bound = 0;
    for (ttg_scope scope = TTG_SCOPE_GLOBAL; scope < TTG_SCOPES; scope++) {
        if (explanation->forced[scope].bound > counted)
            tell_argument(s, scope, &explanation->forced[scope]);
        counted = ttg_max(counted, explanation->forced[scope].bound);
        if (bound >= makespan)
            continue;
        bound = ttg_max(ttg_max(bound, counted), lower_bound ? lower_bound[scope] : 0);
        tell_proof(s, scope, makespan, bound, counted);
    }
    ttg_say(s, "All of this takes the integration cycle%s and any given routes as fixed.",
            instance->original ? ", the original's pins" : "");
}
