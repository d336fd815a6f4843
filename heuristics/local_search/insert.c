#include "heuristics/local_search/insert.h"

#include <string.h>

/* The room between two successive frames that a leg would meet: the first can end at `opens`, and
 * the leg can start as late as `closes` before the second is late. */
typedef struct ttg_gap {
    ttg_time opens, closes;
    int least_rank, most_rank;
} gap;

typedef struct ttg_choice {
    const gap *first, *last, *chosen;
    int least_rank, most_rank;
} choice;

bool ttg_inserter_init(ttg_inserter *inserter, ttg_sequence *sequence) {
    ttg_draft *draft = sequence->draft;
    *inserter =
        (ttg_inserter){.sequence = sequence,
                       .choices = TTG_NEW(&draft->arena, choice, draft->problem->node_count)};
    return inserter->choices != NULL;
}

/* Lists a leg's gaps from `gaps` on, and gives the last. */
static gap *list_gaps(const ttg_sequence *sequence, const ttg_leg *leg, gap *gaps) {
    const ttg_lanes *lanes = &sequence->draft->lanes;
    int own = lanes->class_count + lanes->class_of[leg->message], steps = 0;
    gap *last = gaps;
    *last = (gap){.opens = leg->earliest};
    for (const ttg_leg *other = sequence->first[leg->link]; other; other = other->next, steps++) {
        last->closes = other->due - leg->busy;
        last->most_rank = other->rank;
        last[1].opens = ttg_max(last->opens, other->offset + other->busy);
        last[1].least_rank = other->rank + 1;
        last += leg->lane[lanes->class_of[other->message]] == other->lane[own];
    }
    last->closes = ttg_min(leg->latest, sequence->target - leg->tail);
    last->most_rank = sequence->count;
    for (gap *at = last; at > gaps; at--)
        at[-1].closes = ttg_min(at[-1].closes, at->closes);
    sequence->draft->budget->work -= 20 + 4 * steps;
    return last;
}

/* The first gap that is least late for a leg that is ready at that time and rank. */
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

/* Places the anchor in its gap, then the legs that lead to it, then all others. */
static ttg_time spread(ttg_inserter *inserter, ttg_trip *trip, int anchor, const gap *start) {
    choice *choices = inserter->choices;
    ttg_leg *legs = trip->legs;
    for (int i = 0; i < trip->count; i++)
        choices[i].chosen = NULL;
    choices[anchor].chosen = start;
    ttg_time due = start->closes;
    if (due > start->opens)
        due -= (ttg_time)((double)(due - start->opens) *
                          ttg_random_unit(&inserter->sequence->draft->random));
    for (int i = anchor, rank = start->most_rank; legs[i].up > 0;) {
        due -= legs[i].lead;
        i -= legs[i].up;
        choices[i].chosen = gap_before(&choices[i], due, rank);
        due = ttg_min(due, choices[i].chosen->closes);
        rank = (int)ttg_min(rank, choices[i].chosen->most_rank);
    }
    for (int i = 0; i < trip->count; i++) {
        ttg_time ready = ttg_leg_ready(&legs[i]);
        int rank = legs[i].up > 0 ? choices[i - legs[i].up].least_rank : 0;
        if (!choices[i].chosen)
            choices[i].chosen = gap_after(&choices[i], ready, rank);
        legs[i].offset = ttg_max(ready, choices[i].chosen->opens);
        legs[i].due = choices[i].chosen->closes;
        choices[i].least_rank = (int)ttg_max(rank, choices[i].chosen->least_rank);
        choices[i].most_rank = choices[i].chosen->most_rank;
        inserter->sequence->draft->budget->work -= 15 + choices[i].last - choices[i].first;
    }
    ttg_time worst = 0, sum = 0;
    for (int i = trip->count; i-- > 0;) {
        ttg_leg *leg = &legs[i];
        choice *parent = &choices[i - leg->up];
        leg[-leg->up].due = ttg_min(leg[-leg->up].due, leg->due - leg->lead);
        parent->most_rank = (int)ttg_min(parent->most_rank, choices[i].most_rank);
        ttg_time lateness = leg->offset - leg->due;
        if (leg->span != TTG_NEVER)
            lateness =
                ttg_max(lateness, leg->offset - leg->span - choices[i - leg->root].chosen->closes);
        worst = ttg_max(worst, lateness);
        sum += ttg_max(0, lateness);
    }
    return worst + (ttg_time)(0.1 * (double)sum);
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

static ttg_time blur(ttg_draft *draft, ttg_time noise) {
    return (ttg_time)((double)noise * ttg_random_unit(&draft->random));
}

/* The least late gap, or a random one of those that are in time. */
static const gap *roomy_gap(ttg_draft *draft, const choice *choice, ttg_time noise,
                            ttg_time *least) {
    const gap *best = choice->first;
    *least = TTG_NEVER;
    for (const gap *at = choice->first; at <= choice->last; at++) {
        ttg_time lateness = ttg_max(0, at->opens - at->closes);
        if (lateness < *least && (lateness += blur(draft, noise)) < *least) {
            *least = lateness;
            best = at;
        }
    }
    draft->budget->work -= 10 + 2 * (choice->last - choice->first);
    return best;
}

ttg_time ttg_find_places(ttg_inserter *inserter, ttg_trip *trip, ttg_time noise) {
    const ttg_sequence *sequence = inserter->sequence;
    ttg_draft *draft = sequence->draft;
    choice *choices = inserter->choices;
    if (inserter->capacity <= sequence->count + trip->count) {
        inserter->capacity = sequence->capacity + 2 * trip->count;
        inserter->gaps = TTG_NEW(&draft->arena, gap, inserter->capacity);
    }
    if (!inserter->gaps)
        return TTG_NEVER;
    gap *unused = inserter->gaps;
    int anchor = 0;
    ttg_time tightest = -TTG_NEVER;
    for (int i = 0; i < trip->count; i++) {
        choices[i].first = unused;
        gap *last = list_gaps(sequence, &trip->legs[i], unused);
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
    for (int trial = 0; trial < 3; trial++) {
        ttg_time local;
        if (trial > 0 && ttg_random_unit(&draft->random) < 0.3)
            anchor = ttg_random_below(&draft->random, trip->count);
        const gap *start = roomy_gap(draft, &choices[anchor], noise * (1 + trial * (int)2), &local);
        ttg_time harm = spread(inserter, trip, anchor, start) + blur(draft, noise);
        if (harm >= best)
            continue;
        best = harm;
        for (int i = 0; i < trip->count; i++) {
            ttg_leg *leg = &trip->legs[i];
            int low = (int)ttg_max(choices[i].least_rank, leg->up > 0 ? leg[-leg->up].rank : 0);
            leg->rank = rank_for(sequence, leg->offset, low, choices[i].most_rank);
        }
    }
    return best;
}

bool ttg_insert(ttg_sequence *sequence, ttg_trip *trip) {
    if (!ttg_sequence_reserve(sequence, sequence->count + trip->count))
        return false;
    /* Sorted by rank, parents first, the legs go in from the back. */
    int *sorted = sequence->draft->links;
    for (int i = 0; i < trip->count; i++) {
        int at = i;
        for (; at > 0 && trip->legs[sorted[at - 1]].rank > trip->legs[i].rank; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = i;
    }
    ttg_leg **order = sequence->order;
    for (int i = trip->count, end = sequence->count; i-- > 0;) {
        ttg_leg *leg = &trip->legs[sorted[i]];
        memmove(order + leg->rank + i + 1, order + leg->rank,
                (size_t)(end - leg->rank) * sizeof *order);
        order[leg->rank + i] = leg;
        end = leg->rank;
    }
    sequence->count += trip->count;
    return true;
}
