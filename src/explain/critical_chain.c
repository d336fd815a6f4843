/* The critical chain: from the frame that ends last, back through what each frame waits for. */
#include <stdlib.h>

#include "explain/explain_parts.h"

typedef struct {
    const ttg_instance *instance;
    const ttg_plan *plan;
    ttg_transmission *frames; /* all of the plan's, by link and end */
    bool *chained;            /* by place among those */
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

static const ttg_transmission *place_of(const tracer *t, const ttg_transmission *frame) {
    return bsearch(frame, t->frames, (size_t)t->plan->hops.count, sizeof *frame, by_link_and_end);
}

/* The last frame before this one on its link that shares a cycle with `message`, or NULL. */
static const ttg_transmission *previous(const tracer *t, const ttg_transmission *frame,
                                        int message) {
    const ttg_placement *placements = t->plan->placements.items;
    const ttg_stream *streams = t->instance->streams;
    for (const ttg_transmission *other = place_of(t, frame);
         other > t->frames && (--other)->link == frame->link;)
        if (ttg_cycles_meet(streams[message].period, placements[message].cycle,
                            streams[other->message].period, placements[other->message].cycle))
            return other;
    return NULL;
}

static ttg_time ready_of(const tracer *t, const ttg_transmission *frame) {
    return frame->offset + ttg_time_to_ready(t->instance->problem, frame->message, frame->link);
}

/* Whether a tick earlier the frame would overtake another in a queue of the switch that it enters.
 */
static bool waits_for_queue(const tracer *t, const ttg_transmission *frame,
                            ttg_transmission *before) {
    const ttg_problem *problem = t->instance->problem;
    int node = problem->links[frame->link].to, m = frame->message;
    for (int h = 0; problem->nodes[node].in_order && h < t->plan->placements.items[m].hop_count;
         h++) {
        ttg_transmission child = frame_of(t, m, &ttg_plan_hops(t->plan, m)[h]);
        if (problem->links[child.link].from != node)
            continue;
        for (const ttg_transmission *ahead = &child; (ahead = previous(t, ahead, m));) {
            *before = frame_of(t, ahead->message, parent_of(t, ahead));
            if (ready_of(t, before) + ttg_order_margin(problem) >
                ready_of(t, frame) - problem->tick)
                return true;
        }
    }
    return false;
}

/* Whether a tick earlier the frame would reach a destination too long before another copy. */
static bool waits_for_copy(const tracer *t, const ttg_transmission *frame,
                           ttg_transmission *before) {
    const ttg_problem *problem = t->instance->problem;
    const ttg_message *message = &problem->messages[frame->message];
    const ttg_link *link = &problem->links[frame->link];
    for (int c = 0; ttg_skew_binds(message) && c < message->copies; c++) {
        int other = message->siblings[c];
        for (int h = 0; c != message->copy && h < t->plan->placements.items[other].hop_count; h++) {
            *before = frame_of(t, other, &ttg_plan_hops(t->plan, other)[h]);
            ttg_time skew = end_of(before) + problem->links[before->link].delay -
                            (end_of(frame) + link->delay - problem->tick);
            if (problem->links[before->link].to == link->to && skew > message->max_skew.value)
                return true;
        }
    }
    return false;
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

/* Stores the frame that it waits for, if it is one, in `before`. It leaves `together` aside. */
static ttg_wait find_own_wait(const tracer *t, const ttg_transmission *frame,
                              ttg_transmission *before) {
    const ttg_problem *problem = t->instance->problem;
    const ttg_message *message = &problem->messages[frame->message];
    ttg_time earlier = frame->offset - problem->tick;
    if (is_pinned(t, frame))
        return TTG_WAIT_PIN;
    if (earlier < problem->sync_window)
        return TTG_WAIT_START;
    const ttg_hop *parent = parent_of(t, frame);
    if (parent &&
        earlier < parent->offset + ttg_lag(problem, frame->message, parent->link, frame->link)) {
        *before = frame_of(t, frame->message, parent);
        return TTG_WAIT_PARENT;
    }
    int64_t cycle = t->plan->placements.items[frame->message].cycle;
    if (!parent && cycle * t->instance->integration_cycle + earlier < message->release)
        return TTG_WAIT_RELEASE;
    const ttg_transmission *ahead = previous(t, frame, frame->message);
    if (ahead && end_of(ahead) > earlier) {
        *before = *ahead;
        return TTG_WAIT_LINK;
    }
    if (waits_for_queue(t, frame, before))
        return TTG_WAIT_ORDER;
    if (waits_for_copy(t, frame, before))
        return TTG_WAIT_SKEW;
    return !parent && last_arrival(t, frame) - earlier > message->max_latency ? TTG_WAIT_LATENCY
                                                                              : TTG_WAIT_NOTHING;
}

/* Of the hops that a node sends together, one that waits for something of its own is preferred. */
static ttg_wait find_wait(const tracer *t, const ttg_transmission *frame,
                          ttg_transmission *before) {
    const ttg_link *links = t->instance->problem->links;
    ttg_wait wait = find_own_wait(t, frame, before);
    if (wait != TTG_WAIT_NOTHING ||
        !t->instance->problem->nodes[links[frame->link].from].send_together)
        return wait;
    for (int h = 0; h < t->plan->placements.items[frame->message].hop_count; h++) {
        ttg_transmission unused,
            other = frame_of(t, frame->message, &ttg_plan_hops(t->plan, frame->message)[h]);
        if (other.link != frame->link && links[other.link].from == links[frame->link].from &&
            (wait == TTG_WAIT_NOTHING || find_own_wait(t, &other, &unused) != TTG_WAIT_NOTHING)) {
            wait = TTG_WAIT_TOGETHER;
            *before = other;
        }
    }
    return wait;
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
        t->chained[place_of(t, &step.frame) - t->frames] = true;
        if (ttg_waits_for_frame(step.wait) && t->chained[place_of(t, &next) - t->frames])
            step.wait = TTG_WAIT_MUTUAL;
        if (!TTG_PUSH(explanation->chain, step))
            return false;
    } while (ttg_waits_for_frame(step.wait));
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
                TTG_NEW(&scratch, bool, plan->hops.count),
                TTG_NEW(&scratch, bool, instance->problem->node_count)};
    if (scratch.failed || !trace(&t, explanation))
        explanation->arena.failed = true;
    ttg_arena_free(&scratch);
}
