#include "heuristics/local_search/insert.h"

#include <string.h>

/* The room between two successive frames that a send would meet: the first can end at `opens`, and
 * the send can start as late as `closes` before the second is late. */
typedef struct ttg_gap {
    ttg_time opens, closes;
    int least_rank, most_rank;
} gap;

typedef struct ttg_choice {
    const gap *first, *last;
    gap room; /* what is left of the chosen gap */
    bool chosen;
    ttg_time floor; /* the least offset that the ties asked for in an earlier attempt */
} choice;

bool ttg_inserter_init(ttg_inserter *inserter, ttg_sequence *sequence) {
    ttg_solution *solution = sequence->solution;
    *inserter =
        (ttg_inserter){.sequence = sequence,
                       .choices = TTG_NEW(&solution->arena, choice, solution->most_hops),
                       .sends = TTG_NEW(&solution->arena, ttg_timed_hop *, solution->most_hops)};
    return !solution->arena.failed;
}

static gap overlap(gap a, gap b) {
    return (gap){ttg_max(a.opens, b.opens), ttg_min(a.closes, b.closes),
                 (int)ttg_max(a.least_rank, b.least_rank), (int)ttg_min(a.most_rank, b.most_rank)};
}

static bool has_ranks(gap room) {
    return room.least_rank <= room.most_rank;
}

static gap *inlet_of(const ttg_inserter *inserter, const gap *at) {
    return inserter->inlets + (at - inserter->gaps);
}

/* Ends a gap before the other hop, and begins the next one after it. */
static void split_gap(gap *at, const ttg_timed_hop *other, ttg_time before, ttg_time after) {
    at->closes = other->due - before;
    at->most_rank = other->rank;
    at[1].opens = ttg_max(at->opens, other->offset + after);
    at[1].least_rank = other->rank + 1;
}

/* Each of these two lists the gaps from `last` on, and gives the last, which it leaves open. */
static gap *list_plain_gaps(const ttg_sequence *sequence, const ttg_timed_hop *send, gap *last) {
    const ttg_residue_classes *classes = &sequence->solution->context.classes;
    int steps = 0;
    for (const ttg_timed_hop *other = sequence->first[send->link]; other; other = other->next) {
        split_gap(last, other, send->busy, other->busy);
        last +=
            ttg_classes_meet(classes, send->message, send->classes, other->message, other->classes);
        steps++;
    }
    sequence->solution->budget->work -= 20 + 4 * steps;
    return last;
}

/* The first hop from this one on, on its link, that the send meets; or NULL. */
static ttg_timed_hop *next_met(const ttg_solution *solution, const ttg_timed_hop *send,
                               ttg_timed_hop *other) {
    for (; other && !ttg_classes_meet(&solution->context.classes, send->message, send->classes,
                                      other->message, other->classes);
         other = other->next)
        solution->budget->work -= 4;
    return other;
}

/* Merges the frames of all the send's links. */
static gap *list_joint_gaps(const ttg_inserter *inserter, const ttg_timed_hop *send, gap *last) {
    const ttg_solution *solution = inserter->sequence->solution;
    ttg_time margin = ttg_order_margin(solution->problem);
    ttg_timed_hop **others = inserter->sends;
    for (int i = 0; i < send->width; i++)
        others[i] = next_met(solution, send, inserter->sequence->first[send[i].link]);
    for (;; last++) {
        int next = 0;
        for (int i = 1; i < send->width; i++)
            if (others[i] && (!others[next] || others[i]->rank < others[next]->rank))
                next = i;
        const ttg_timed_hop *other = others[next];
        if (!other)
            return last;
        split_gap(last, other, send[next].busy, other->busy);
        if (send->queued) {
            gap *inlet = inlet_of(inserter, last);
            ttg_time shift = ttg_time_to_queue(other) - ttg_time_to_queue(send);
            split_gap(inlet, other - other->up, margin - shift, margin + shift);
            inlet[1].least_rank = (int)ttg_max(inlet[1].least_rank, inlet->least_rank);
        }
        others[next] = next_met(solution, send, other->next);
        solution->budget->work -= 10 + 2 * send->width;
    }
}

/* A gap lies before all the frames that follow it. */
static void close_gaps(const ttg_sequence *sequence, gap *first, gap *last, ttg_time due) {
    last->closes = due;
    last->most_rank = sequence->count;
    for (gap *at = last; at > first; at--) {
        at[-1].closes = ttg_min(at[-1].closes, at->closes);
        at[-1].most_rank = (int)ttg_min(at[-1].most_rank, at->most_rank);
    }
}

/* No send fits between two hops of one send, or between two frames that join their queue in the
 * other order. The first and the last gap always stay. Gives the new place of the last. */
static gap *drop_void_gaps(const ttg_inserter *inserter, bool queued, gap *first, const gap *last) {
    gap *kept = first;
    for (const gap *at = first + 1; at <= last; at++) {
        if (!has_ranks(*at) || (queued && !has_ranks(*inlet_of(inserter, at))))
            continue;
        *++kept = *at;
        if (queued)
            *inlet_of(inserter, kept) = *inlet_of(inserter, at);
    }
    return kept;
}

/* Lists a send's gaps from `first` on, and gives the last. */
static gap *list_gaps(const ttg_inserter *inserter, const ttg_timed_hop *send, gap *first) {
    const ttg_sequence *sequence = inserter->sequence;
    bool joint = send->width > 1 || send->queued;
    *first = (gap){.opens = send->earliest};
    if (send->queued)
        *inlet_of(inserter, first) = (gap){.opens = send[-send->up].earliest};
    gap *last =
        joint ? list_joint_gaps(inserter, send, first) : list_plain_gaps(sequence, send, first);
    close_gaps(sequence, first, last, ttg_min(send->latest, sequence->target - send->tail));
    if (send->queued)
        close_gaps(sequence, inlet_of(inserter, first), inlet_of(inserter, last), TTG_NEVER);
    return joint ? drop_void_gaps(inserter, send->queued, first, last) : last;
}

/* The first gap that is least late for a send that is ready at that time and rank. */
static const gap *gap_after(const choice *own, ttg_time ready, int rank) {
    const gap *best = own->last;
    ttg_time least = TTG_NEVER;
    for (const gap *at = own->first; at <= own->last && least > 0; at++) {
        ttg_time lateness = ttg_max(ready, at->opens) - at->closes;
        if (lateness < least && at->most_rank >= rank) {
            least = lateness;
            best = at;
        }
    }
    return best;
}

/* The same for a queued send, whose inlet must lie in its parent's room; NULL where none does. */
static const gap *queued_gap_after(const ttg_inserter *inserter, const choice *own, gap above,
                                   ttg_time lag) {
    const gap *best = NULL;
    ttg_time least = TTG_NEVER;
    for (const gap *at = own->first; at <= own->last && least > 0; at++) {
        gap inlet = overlap(above, *inlet_of(inserter, at));
        ttg_time offset = ttg_max(ttg_max(own->floor, inlet.opens + lag), at->opens);
        ttg_time lateness = ttg_max(inlet.opens - inlet.closes, offset - at->closes);
        if (lateness < least && has_ranks(inlet) && at->most_rank >= inlet.least_rank) {
            least = lateness;
            best = at;
        }
    }
    return best;
}

/* The last gap that is least late within the limits; NULL where none has a rank in them. */
static const gap *gap_before(const choice *own, gap limits) {
    const gap *best = NULL;
    ttg_time least = TTG_NEVER;
    for (const gap *at = own->last + 1; at-- > own->first && least > 0;) {
        gap room = overlap(*at, limits);
        if (room.opens - room.closes < least && has_ranks(room)) {
            least = room.opens - room.closes;
            best = at;
        }
    }
    return best;
}

static void choose(choice *own, gap room) {
    own->room = room;
    own->room.opens = ttg_max(room.opens, own->floor);
    own->chosen = true;
}

/* Places the anchor in its gap, and then the sends that lead to it. */
static bool place_upwards(ttg_inserter *inserter, const ttg_timed_hop *send, choice *own,
                          const gap *at) {
    ttg_time due = at->closes;
    if (due > at->opens)
        due -= (ttg_time)((double)(due - at->opens) *
                          ttg_random_unit(&inserter->sequence->solution->random));
    for (choose(own, *at); send->up > 0; send -= send->up) {
        gap limits = {-TTG_NEVER, TTG_NEVER, 0, own->room.most_rank};
        if (send->queued)
            limits = overlap(limits, *inlet_of(inserter, at));
        own -= send->up;
        due = ttg_min(due - send->lag, limits.closes);
        at = gap_before(own, (gap){limits.opens, due, limits.least_rank, limits.most_rank});
        if (!at)
            return false;
        choose(own, overlap(*at, limits));
        due = ttg_min(due, at->closes);
    }
    return true;
}

/* Places a send after its parent, whose room may shrink for it. */
static bool place_child(const ttg_inserter *inserter, const ttg_timed_hop *send, choice *own) {
    gap *above = &own[-send->up].room;
    const gap *at = send->queued ? queued_gap_after(inserter, own, *above, send->lag)
                                 : gap_after(own, ttg_max(own->floor, above->opens + send->lag),
                                             above->least_rank);
    if (!at)
        return false;
    choose(own, *at);
    if (send->queued)
        *above = overlap(*above, *inlet_of(inserter, at));
    above->most_rank = (int)ttg_min(above->most_rank, at->most_rank);
    return true;
}

/* Places all the other sends, and sets every offset. */
static bool place_downwards(ttg_inserter *inserter, ttg_route *route) {
    TTG_FOR_SENDS (send, route) {
        choice *own = &inserter->choices[send - route->hops];
        if (!own->chosen)
            choose(own, *gap_after(own, own->floor, 0));
        own->room.opens = ttg_max(own->room.opens, ttg_send_ready(send));
        own->room.least_rank = (int)ttg_max(own->room.least_rank, own[-send->up].room.least_rank);
        int end = send->first_child + send->child_count;
        for (int i = send->first_child; i < end; i += send[i].width)
            if (!own[i].chosen && !place_child(inserter, send + i, own + i))
                return false;
        send->offset = own->room.opens;
        send->due = own->room.closes;
        inserter->sequence->solution->budget->work -= 15 + own->last - own->first;
    }
    return true;
}

/* The worst lateness and a part of the rest. Notes whether a tie makes a send leave its gap. */
static ttg_time harm_of(ttg_inserter *inserter, ttg_route *route, bool *strained) {
    ttg_time worst = 0, sum = 0;
    for (int i = route->count; i-- > 0;) {
        ttg_timed_hop *send = &route->hops[i], *above = send - send->up;
        if (send->width == 0)
            continue;
        gap *room = &inserter->choices[i - send->up].room;
        room->most_rank = (int)ttg_min(room->most_rank, inserter->choices[i].room.most_rank);
        above->due = ttg_min(above->due, send->due - send->lag);
        worst = ttg_max(worst, send->offset - send->due);
        sum += ttg_max(0, send->offset - send->due);
    }
    for (const ttg_hop_tie *tie = route->ties; tie < route->ties + route->tie_count; tie++) {
        choice *to = &inserter->choices[tie->to];
        ttg_time least = route->hops[tie->from].offset + tie->lag;
        if (least > ttg_max(to->room.opens, to->room.closes)) {
            worst = ttg_max(worst, least - to->room.closes);
            sum += least - to->room.closes;
            to->floor = ttg_max(to->floor, least);
            *strained = true;
        }
    }
    return worst + (ttg_time)(TTG_HARM_SPREAD * (double)sum);
}

/* Places the whole route round the anchor, and gives the harm. */
static ttg_time spread(ttg_inserter *inserter, ttg_route *route, int anchor, const gap *start) {
    choice *choices = inserter->choices;
    for (int i = 0; i < route->count; i++)
        choices[i].floor = 0;
    ttg_time harm = TTG_NEVER;
    bool strained = true;
    for (int attempt = 0; strained && attempt < TTG_TIE_ATTEMPTS; attempt++) {
        for (int i = 0; i < route->count; i++)
            choices[i].chosen = false;
        if (!place_upwards(inserter, &route->hops[anchor], &choices[anchor], start) ||
            !place_downwards(inserter, route))
            return TTG_NEVER;
        strained = false;
        harm = harm_of(inserter, route, &strained);
    }
    return harm;
}

/* Gives each send the rank in its room that best suits its offset. */
static void set_ranks(const ttg_inserter *inserter, ttg_route *route) {
    const ttg_sequence *sequence = inserter->sequence;
    TTG_FOR_SENDS (send, route) {
        gap room = inserter->choices[send - route->hops].room;
        int low = (int)ttg_max(room.least_rank, send->up > 0 ? send[-send->up].rank : 0);
        TTG_ASSERT(low <= room.most_rank);
        for (int high = room.most_rank; low < high;) {
            int middle = (low + high) / 2;
            if (ttg_sequence_time(sequence, sequence->order[middle]) <
                ttg_sequence_time(sequence, send))
                low = middle + 1;
            else
                high = middle;
        }
        send->rank = low;
    }
}

static ttg_time blur(ttg_solution *solution, ttg_time noise) {
    return (ttg_time)((double)noise * ttg_random_unit(&solution->random));
}

/* The least late gap, or a random one of those that are in time. */
static const gap *roomy_gap(ttg_solution *solution, const choice *own, ttg_time noise) {
    const gap *best = own->first;
    ttg_time least = TTG_NEVER;
    for (const gap *at = own->first; at <= own->last; at++) {
        ttg_time lateness = ttg_max(0, at->opens - at->closes);
        if (lateness < least && (lateness += blur(solution, noise)) < least) {
            least = lateness;
            best = at;
        }
    }
    solution->budget->work -= 10 + 2 * (own->last - own->first);
    return best;
}

static bool reserve_gaps(ttg_inserter *inserter, const ttg_route *route) {
    ttg_solution *solution = inserter->sequence->solution;
    int needed = inserter->sequence->hop_count + route->count + 1;
    if (inserter->capacity < needed) {
        inserter->capacity = needed + needed / 4;
        inserter->gaps = TTG_NEW(&solution->arena, gap, inserter->capacity);
        inserter->inlets = TTG_NEW(&solution->arena, gap, solution->queued * inserter->capacity);
    }
    return !solution->arena.failed;
}

/* Lists the gaps of all sends, and gives the send whose best gap is the tightest. */
static int survey(ttg_inserter *inserter, const ttg_route *route) {
    gap *unused = inserter->gaps;
    int anchor = 0;
    ttg_time tightest = -TTG_NEVER;
    for (int i = 0; i < route->count; i += route->hops[i].width) {
        gap *last = list_gaps(inserter, &route->hops[i], unused);
        inserter->choices[i].first = unused;
        inserter->choices[i].last = last;
        ttg_time least = TTG_NEVER;
        for (; unused <= last; unused++)
            least = ttg_min(least, unused->opens - unused->closes);
        if (least > tightest) {
            tightest = least;
            anchor = i;
        }
    }
    return anchor;
}

ttg_time ttg_find_places(ttg_inserter *inserter, ttg_route *route, ttg_time noise) {
    ttg_solution *solution = inserter->sequence->solution;
    if (!reserve_gaps(inserter, route))
        return TTG_NEVER;
    int anchor = survey(inserter, route);
    ttg_time best = TTG_NEVER;
    for (int trial = 0; trial < TTG_PLACINGS; trial++) {
        if (trial > 0 && ttg_solution_chance(solution, TTG_ANCHOR_CHANCE))
            anchor = ttg_random_below(&solution->random, route->count);
        while (route->hops[anchor].width == 0)
            anchor--;
        const gap *start = roomy_gap(solution, &inserter->choices[anchor], noise * (1 + 2 * trial));
        ttg_time harm = spread(inserter, route, anchor, start) + blur(solution, noise);
        if (harm < best) {
            best = harm;
            set_ranks(inserter, route);
        }
    }
    return best;
}

bool ttg_insert(ttg_inserter *inserter, ttg_route *route) {
    ttg_sequence *sequence = inserter->sequence;
    if (!ttg_sequence_reserve(sequence, sequence->count + route->count))
        return false;
    /* Sorted by rank, parents first, the sends go in from the back. */
    ttg_timed_hop **sorted = inserter->sends, **order = sequence->order;
    int count = 0;
    TTG_FOR_SENDS (send, route) {
        int at = count++;
        for (; at > 0 && sorted[at - 1]->rank > send->rank; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = send;
    }
    for (int i = count, end = sequence->count; i-- > 0;) {
        int rank = sorted[i]->rank;
        memmove(order + rank + i + 1, order + rank, (size_t)(end - rank) * sizeof *order);
        order[rank + i] = sorted[i];
        end = rank;
    }
    sequence->count += count;
    return true;
}
