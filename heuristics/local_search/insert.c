#include "heuristics/local_search/insert.h"

#include <string.h>

/* The room between two successive frames that a hop would meet: the first can end at `opens`, and
 * the hop can start as late as `closes` before the second is late. */
typedef struct ttg_gap {
    ttg_time opens, closes;
    int least_rank, most_rank;
} gap;

typedef struct ttg_choice {
    const gap *first, *last, *chosen;
    int least_rank, most_rank;
} choice;

bool ttg_inserter_init(ttg_inserter *inserter, ttg_sequence *sequence) {
    ttg_solution *solution = sequence->solution;
    *inserter =
        (ttg_inserter){.sequence = sequence,
                       .choices = TTG_NEW(&solution->arena, choice, solution->problem->node_count)};
    return inserter->choices != NULL;
}

/* Lists a hop's gaps from `gaps` on, and gives the last. */
static gap *list_gaps(const ttg_sequence *sequence, const ttg_route_hop *hop, gap *gaps) {
    const ttg_residue_classes *classes = &sequence->solution->classes;
    int own = classes->period_count + classes->period_of[hop->message], steps = 0;
    gap *last = gaps;
    *last = (gap){.opens = hop->earliest};
    for (const ttg_route_hop *other = sequence->first[hop->link]; other;
         other = other->next, steps++) {
        last->closes = other->due - hop->busy;
        last->most_rank = other->rank;
        last[1].opens = ttg_max(last->opens, other->offset + other->busy);
        last[1].least_rank = other->rank + 1;
        last += hop->classes[classes->period_of[other->message]] == other->classes[own];
    }
    last->closes = ttg_min(hop->latest, sequence->target - hop->tail);
    last->most_rank = sequence->count;
    for (gap *at = last; at > gaps; at--)
        at[-1].closes = ttg_min(at[-1].closes, at->closes);
    sequence->solution->budget->work -= 20 + 4 * steps;
    return last;
}

/* The first gap that is least late for a hop that is ready at that time and rank. */
static const gap *gap_after(const choice *choice, ttg_time ready, int rank) {
    const gap *best = choice->last;
    ttg_time least = TTG_NEVER;
    for (const gap *at = choice->first; at <= choice->last && least > 0; at++) {
        ttg_time lateness = ttg_max(ready, at->opens) - at->closes;
        if (lateness < least && at->most_rank >= rank) {
            least = lateness;
            best = at;
        }
    }
    return best;
}

/* The mirror image. */
static const gap *gap_before(const choice *choice, ttg_time due, int rank) {
    const gap *best = choice->first;
    ttg_time least = TTG_NEVER;
    for (const gap *at = choice->last + 1; at-- > choice->first && least > 0;) {
        ttg_time lateness = at->opens - ttg_min(due, at->closes);
        if (lateness < least && at->least_rank <= rank) {
            least = lateness;
            best = at;
        }
    }
    return best;
}

/* Places the anchor in its gap, then the hops that lead to it, then all others. */
static ttg_time spread(ttg_inserter *inserter, ttg_route *route, int anchor, const gap *start) {
    choice *choices = inserter->choices;
    ttg_route_hop *hops = route->hops;
    for (int i = 0; i < route->count; i++)
        choices[i].chosen = NULL;
    choices[anchor].chosen = start;
    ttg_time due = start->closes;
    if (due > start->opens)
        due -= (ttg_time)((double)(due - start->opens) *
                          ttg_random_unit(&inserter->sequence->solution->random));
    for (int i = anchor, rank = start->most_rank; hops[i].up > 0;) {
        due -= hops[i].lead;
        i -= hops[i].up;
        choices[i].chosen = gap_before(&choices[i], due, rank);
        due = ttg_min(due, choices[i].chosen->closes);
        rank = (int)ttg_min(rank, choices[i].chosen->most_rank);
    }
    for (int i = 0; i < route->count; i++) {
        ttg_time ready = ttg_hop_ready(&hops[i]);
        int rank = hops[i].up > 0 ? choices[i - hops[i].up].least_rank : 0;
        if (!choices[i].chosen)
            choices[i].chosen = gap_after(&choices[i], ready, rank);
        hops[i].offset = ttg_max(ready, choices[i].chosen->opens);
        hops[i].due = choices[i].chosen->closes;
        choices[i].least_rank = (int)ttg_max(rank, choices[i].chosen->least_rank);
        choices[i].most_rank = choices[i].chosen->most_rank;
        inserter->sequence->solution->budget->work -= 15 + choices[i].last - choices[i].first;
    }
    ttg_time worst = 0, sum = 0;
    for (int i = route->count; i-- > 0;) {
        ttg_route_hop *hop = &hops[i];
        choice *parent = &choices[i - hop->up];
        hop[-hop->up].due = ttg_min(hop[-hop->up].due, hop->due - hop->lead);
        parent->most_rank = (int)ttg_min(parent->most_rank, choices[i].most_rank);
        ttg_time lateness = hop->offset - hop->due;
        if (hop->span != TTG_NEVER)
            lateness =
                ttg_max(lateness, hop->offset - hop->span - choices[i - hop->root].chosen->closes);
        worst = ttg_max(worst, lateness);
        sum += ttg_max(0, lateness);
    }
    return worst + (ttg_time)(TTG_HARM_SPREAD * (double)sum);
}

/* The rank within these limits that best suits the offset. */
static int rank_for(const ttg_sequence *sequence, ttg_time offset, int low, int high) {
    while (low < high) {
        int middle = (low + high) / 2;
        if (sequence->order[middle]->offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static ttg_time blur(ttg_solution *solution, ttg_time noise) {
    return (ttg_time)((double)noise * ttg_random_unit(&solution->random));
}

/* The least late gap, or a random one of those that are in time. */
static const gap *roomy_gap(ttg_solution *solution, const choice *choice, ttg_time noise,
                            ttg_time *least) {
    const gap *best = choice->first;
    *least = TTG_NEVER;
    for (const gap *at = choice->first; at <= choice->last; at++) {
        ttg_time lateness = ttg_max(0, at->opens - at->closes);
        if (lateness < *least && (lateness += blur(solution, noise)) < *least) {
            *least = lateness;
            best = at;
        }
    }
    solution->budget->work -= 10 + 2 * (choice->last - choice->first);
    return best;
}

ttg_time ttg_find_places(ttg_inserter *inserter, ttg_route *route, ttg_time noise) {
    const ttg_sequence *sequence = inserter->sequence;
    ttg_solution *solution = sequence->solution;
    choice *choices = inserter->choices;
    if (inserter->capacity <= sequence->count + route->count) {
        inserter->capacity = sequence->capacity + 2 * route->count;
        inserter->gaps = TTG_NEW(&solution->arena, gap, inserter->capacity);
    }
    if (!inserter->gaps)
        return TTG_NEVER;
    gap *unused = inserter->gaps;
    int anchor = 0;
    ttg_time tightest = -TTG_NEVER;
    for (int i = 0; i < route->count; i++) {
        choices[i].first = unused;
        gap *last = list_gaps(sequence, &route->hops[i], unused);
        choices[i].last = last;
        ttg_time least = TTG_NEVER;
        for (const gap *at = unused; at <= last; at++)
            least = ttg_min(least, at->opens - at->closes);
        if (least > tightest) {
            tightest = least;
            anchor = i;
        }
        unused = last + 1;
    }
    ttg_time best = TTG_NEVER;
    for (int trial = 0; trial < TTG_PLACINGS; trial++) {
        ttg_time local;
        if (trial > 0 && ttg_random_unit(&solution->random) < TTG_ANCHOR_CHANCE)
            anchor = ttg_random_below(&solution->random, route->count);
        const gap *start =
            roomy_gap(solution, &choices[anchor], noise * (1 + trial * (int)2), &local);
        ttg_time harm = spread(inserter, route, anchor, start) + blur(solution, noise);
        if (harm >= best)
            continue;
        best = harm;
        for (int i = 0; i < route->count; i++) {
            ttg_route_hop *hop = &route->hops[i];
            int low = (int)ttg_max(choices[i].least_rank, hop->up > 0 ? hop[-hop->up].rank : 0);
            hop->rank = rank_for(sequence, hop->offset, low, choices[i].most_rank);
        }
    }
    return best;
}

bool ttg_insert(ttg_sequence *sequence, ttg_route *route) {
    if (!ttg_sequence_reserve(sequence, sequence->count + route->count))
        return false;
    /* Sorted by rank, parents first, the hops go in from the back. */
    int *sorted = sequence->solution->links;
    for (int i = 0; i < route->count; i++) {
        int at = i;
        for (; at > 0 && route->hops[sorted[at - 1]].rank > route->hops[i].rank; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = i;
    }
    ttg_route_hop **order = sequence->order;
    for (int i = route->count, end = sequence->count; i-- > 0;) {
        ttg_route_hop *hop = &route->hops[sorted[i]];
        memmove(order + hop->rank + i + 1, order + hop->rank,
                (size_t)(end - hop->rank) * sizeof *order);
        order[hop->rank + i] = hop;
        end = hop->rank;
    }
    sequence->count += route->count;
    return true;
}
