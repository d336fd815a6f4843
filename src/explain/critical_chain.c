/* The critical chain: from the frame that ends last, back through what each frame waits for. */
#include <stdlib.h>

#include "explain/explain_parts.h"

typedef struct {
    const ttg_instance *instance;
    const ttg_plan *plan;
    ttg_transmission *frames; /* all of the plan's, by link and end */
    bool *below;              /* per node */
} tracer;

static ttg_time end_of(const ttg_transmission *frame) {
    return frame->offset + frame->duration;
}

static int by_link_and_end(const void *left, const void *right) {
    const ttg_transmission *a = left, *b = right;
    if (a->link != b->link)
        return a->link - b->link;
    return end_of(a) != end_of(b) ? (end_of(a) < end_of(b) ? -1 : 1) : a->message - b->message;
}

static ttg_transmission frame_of(const tracer *t, int m, const ttg_hop *hop) {
    return (ttg_transmission){m, hop->link, hop->offset,
                              ttg_duration(t->instance->problem, m, hop->link)};
}

static bool is_pinned(const tracer *t, const ttg_transmission *frame) {
    const ttg_stream *stream = &t->instance->streams[frame->message];
    for (int p = 0; p < stream->pin_count; p++)
        if (stream->pins[p].link == frame->link)
            return true;
    return false;
}

static const ttg_hop *parent_of(const tracer *t, const ttg_transmission *frame) {
    const ttg_link *links = t->instance->problem->links;
    const ttg_hop *hops = ttg_plan_hops(t->plan, frame->message);
    for (int h = 0; h < t->plan->placements.items[frame->message].hop_count; h++)
        if (links[hops[h].link].to == links[frame->link].from)
            return &hops[h];
    return NULL;
}

/* A frame that shares a cycle with this one and is still on the link at `time`, or NULL. */
static const ttg_transmission *frame_ahead(const tracer *t, const ttg_transmission *frame,
                                           ttg_time time) {
    const ttg_placement *placements = t->plan->placements.items;
    const ttg_stream *streams = t->instance->streams;
    const ttg_transmission *other =
        bsearch(frame, t->frames, (size_t)t->plan->hops.count, sizeof *frame, by_link_and_end);
    while (other > t->frames && (--other)->link == frame->link && end_of(other) > time) {
        int64_t gcd = ttg_gcd(streams[frame->message].period, streams[other->message].period);
        if ((placements[frame->message].cycle - placements[other->message].cycle) % gcd == 0)
            return other;
    }
    return NULL;
}

/* The last arrival of the frames that descend from this one. A plan lists parents first. */
static ttg_time last_arrival(const tracer *t, const ttg_transmission *frame) {
    const ttg_link *links = t->instance->problem->links;
    const ttg_hop *hops = ttg_plan_hops(t->plan, frame->message);
    ttg_time last = 0;
    for (int h = 0; h < t->plan->placements.items[frame->message].hop_count; h++) {
        const ttg_link *link = &links[hops[h].link];
        ttg_transmission later = frame_of(t, frame->message, &hops[h]);
        t->below[link->to] = later.link == frame->link || t->below[link->from];
        if (t->below[link->to])
            last = ttg_max(last, end_of(&later) + link->delay);
    }
    return last;
}

/* Stores the frame that it waits for, if it is one, in `before`. */
static ttg_wait find_wait(const tracer *t, const ttg_transmission *frame,
                          ttg_transmission *before) {
    const ttg_problem *problem = t->instance->problem;
    const ttg_message *message = &problem->messages[frame->message];
    ttg_time earlier = frame->offset - problem->tick;
    if (is_pinned(t, frame))
        return TTG_WAIT_PIN;
    if (earlier < problem->sync_window)
        return TTG_WAIT_START;
    const ttg_hop *parent = parent_of(t, frame);
    if (parent && earlier < parent->offset + ttg_least_lag(problem, frame->message, parent->link)) {
        *before = frame_of(t, frame->message, parent);
        return TTG_WAIT_PARENT;
    }
    int64_t cycle = t->plan->placements.items[frame->message].cycle;
    if (!parent && cycle * t->instance->integration_cycle + earlier < message->release)
        return TTG_WAIT_RELEASE;
    const ttg_transmission *ahead = frame_ahead(t, frame, earlier);
    if (ahead) {
        *before = *ahead;
        return TTG_WAIT_LINK;
    }
    return !parent && last_arrival(t, frame) - earlier > message->max_latency ? TTG_WAIT_LATENCY
                                                                              : TTG_WAIT_NOTHING;
}

static bool trace(const tracer *t, ttg_explanation *explanation) {
    ttg_transmission next = {0};
    for (int m = 0, count = 0; m < t->plan->placements.count; m++)
        for (int h = 0; h < t->plan->placements.items[m].hop_count; h++, count++) {
            t->frames[count] = frame_of(t, m, &ttg_plan_hops(t->plan, m)[h]);
            next = end_of(&t->frames[count]) > end_of(&next) ? t->frames[count] : next;
        }
    qsort(t->frames, (size_t)t->plan->hops.count, sizeof *t->frames, by_link_and_end);
    ttg_chain_step step;
    do {
        step.frame = next;
        step.wait = find_wait(t, &step.frame, &next);
        if (!TTG_PUSH(explanation->chain, step))
            return false;
    } while (step.wait == TTG_WAIT_PARENT || step.wait == TTG_WAIT_LINK);
    ttg_chain_step *steps = explanation->chain.items;
    for (int i = 0, j = explanation->chain.count - 1; i < j; i++, j--) {
        step = steps[i];
        steps[i] = steps[j];
        steps[j] = step;
    }
    return true;
}

void ttg_explain_chain(ttg_explanation *explanation, const ttg_instance *instance,
                       const ttg_plan *plan) {
    ttg_arena scratch = {0};
    tracer t = {instance, plan, TTG_NEW(&scratch, ttg_transmission, plan->hops.count),
                TTG_NEW(&scratch, bool, instance->problem->node_count)};
    if (!t.frames || !t.below || !trace(&t, explanation))
        explanation->arena.failed = true;
    ttg_arena_free(&scratch);
}
