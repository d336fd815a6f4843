/* Frames are counted in classes: the period 1, and the powers of each small prime. By the Chinese
 * remainder theorem the busiest cycles of the classes coincide somewhere, so their peaks add up.
 * Frames of other periods are left out of the loads, as any frame may be. */
#include "encodings/smt/narrowing/energy.h"

#include <string.h>

#include "encodings/smt/tuning.h"

enum { CLASSES = 7, MOST_SPAN = 16, NO_CLASS = -1 };
static const int primes[CLASSES] = {1, 2, 3, 5, 7, 11, 13};
static const int class_of_period[MOST_SPAN + 1] = {
    NO_CLASS, 0, 1, 2, 1, 3, NO_CLASS, 4, 1, 2, NO_CLASS, 5, NO_CLASS, 6, NO_CLASS, NO_CLASS, 1};

/* A hop of the link that is not dropped, as it was when the link's turn began. */
typedef struct {
    int hop, class;
    int64_t period;
    uint64_t cycles;
    ttg_time earliest, latest, duration;
    bool counted;  /* it is taken, and has a class */
    ttg_time part; /* of a counted one: its least overlap with the interval in hand */
} occupant;

typedef struct {
    int span;
    ttg_time settled[MOST_SPAN]; /* by cycle: the parts of the frames that have one cycle left */
    const occupant *loose[SMT_MOST_OCCUPANTS]; /* the others */
    int loose_count;
    ttg_time peak; /* some cycle has at least this */
    int placements;
} period_class;

typedef struct {
    ttg_domains *domains;
    ttg_budget *budget;
    occupant occupants[SMT_MOST_OCCUPANTS]; /* the longest first */
    int count;
    period_class classes[CLASSES];
    ttg_time from, to;
} link_tally;

static bool is_settled(const occupant *frame) {
    return (frame->cycles & (frame->cycles - 1)) == 0;
}

/* Adds to the load of each of a frame's cycles, and returns the largest of them. */
static ttg_time add_load(period_class *class, int64_t period, int cycle, ttg_time load) {
    ttg_time most = 0;
    for (int64_t c = cycle; c < class->span; c += period)
        most = ttg_max(most, class->settled[c] += load);
    return most;
}

/* Branch and bound: the least peak below `best` over the cycles of the loose frames from `next` on.
 * It gives `reached` once the placements are used up, which is no more than the truth. */
static ttg_time least_peak(period_class *class, int next, ttg_time reached, ttg_time best) {
    if (next == class->loose_count || ++class->placements > SMT_MOST_PLACEMENTS)
        return reached;
    const occupant *frame = class->loose[next];
    for (uint64_t left = frame->cycles; left && best > reached; left &= left - 1) {
        int cycle = __builtin_ctzll(left);
        ttg_time peak = ttg_max(reached, add_load(class, frame->period, cycle, frame->part));
        if (peak < best)
            best = least_peak(class, next + 1, peak, best);
        add_load(class, frame->period, cycle, -frame->part);
    }
    return best;
}

static void weigh_class(link_tally *tally, int index) {
    period_class *class = &tally->classes[index];
    ttg_time total = 0, reached = 0;
    memset(class->settled, 0, (size_t) class->span * sizeof *class->settled);
    class->loose_count = class->placements = 0;
    for (const occupant *frame = tally->occupants; frame < tally->occupants + tally->count;
         frame++) {
        if (frame->class != index || frame->part == 0)
            continue;
        total += frame->part * (class->span / frame->period);
        if (is_settled(frame))
            reached = ttg_max(reached, add_load(class, frame->period,
                                                __builtin_ctzll(frame->cycles), frame->part));
        else
            class->loose[class->loose_count++] = frame;
    }
    class->peak =
        least_peak(class, 0, ttg_max(reached, ttg_ceil_div(total, class->span)), TTG_NEVER);
    tally->budget->work -= SMT_PLACEMENT_WORK * class->placements + SMT_OVERLAP_WORK * tally->count;
}

/* The least that the frame's own class puts into one of its cycles, beside the frame. A taken frame
 * loses the cycles in which that is more than `room`. */
static ttg_time own_class_load(link_tally *tally, const occupant *frame, ttg_time room) {
    period_class *class = &tally->classes[frame->class];
    ttg_time least = TTG_NEVER, own = is_settled(frame) ? frame->part : 0;
    uint64_t full = 0;
    for (uint64_t left = frame->cycles; left; left &= left - 1) {
        int cycle = __builtin_ctzll(left);
        ttg_time load = add_load(class, frame->period, cycle, 0) - own;
        least = ttg_min(least, load);
        full |= load > room ? UINT64_C(1) << cycle : 0;
    }
    if (frame->counted)
        ttg_limit_cycles(tally->domains, tally->domains->facts[frame->hop].message, ~full);
    return least;
}

static ttg_time overlap_at(const link_tally *tally, const occupant *frame, ttg_time offset) {
    return ttg_least_overlap(offset, offset, frame->duration, tally->from, tally->to);
}

/* A frame that cannot have its early overlap has to stick out at the interval's end, and likewise
 * the other way round. */
static void push_aside(link_tally *tally, const occupant *frame) {
    ttg_time room = tally->to - tally->from;
    for (int index = 0; index < CLASSES; index++)
        if (index != frame->class && tally->classes[index].peak > 0 &&
            (index == 0 || frame->period % primes[index] != 0))
            room -= tally->classes[index].peak;
    if (frame->class != NO_CLASS)
        room -= own_class_load(tally, frame, room - frame->part);
    if (overlap_at(tally, frame, frame->earliest) > room)
        ttg_limit_offset(tally->domains, frame->hop, tally->to - room, TTG_NEVER);
    if (overlap_at(tally, frame, frame->latest) > room)
        ttg_limit_offset(tally->domains, frame->hop, 0, tally->from + room - frame->duration);
}

static void weigh_interval(link_tally *tally) {
    occupant *end = tally->occupants + tally->count;
    ttg_time room = tally->to - tally->from, all = 0, longest = 0;
    for (occupant *frame = tally->occupants; frame < end; frame++) {
        frame->part = !frame->counted ? 0
                                      : ttg_least_overlap(frame->earliest, frame->latest,
                                                          frame->duration, tally->from, tally->to);
        all += frame->part;
        longest = ttg_max(longest,
                          ttg_min(frame->duration, room) - (frame->period == 1 ? frame->part : 0));
    }
    tally->budget->work -= SMT_OVERLAP_WORK * tally->count;
    if (all + longest <= room)
        return;
    for (int index = 0; index < CLASSES; index++)
        if (tally->classes[index].span > 0) {
            weigh_class(tally, index);
            room -= tally->classes[index].peak;
        }
    tally->domains->empty |= room < 0;
    for (const occupant *frame = tally->occupants; frame < end && !tally->domains->empty; frame++)
        if (frame->duration > room) {
            push_aside(tally, frame);
            tally->budget->work -= SMT_PUSH_WORK;
        }
}

/* Keeps the list sorted by rising `sign` × time and without repeats, and drops what falls off. */
static void note_edge(ttg_time *edges, int *count, ttg_time time, int sign) {
    int place = *count;
    while (place > 0 && sign * edges[place - 1] > sign * time)
        place--;
    if (place == SMT_MOST_EDGES || (place > 0 && edges[place - 1] == time))
        return;
    *count += *count < SMT_MOST_EDGES;
    memmove(edges + place + 1, edges + place, (size_t)(*count - place - 1) * sizeof *edges);
    edges[place] = time;
}

static void weigh_intervals(link_tally *tally) {
    ttg_time starts[SMT_MOST_EDGES], ends[SMT_MOST_EDGES];
    int start_count = 0, end_count = 0;
    for (const occupant *frame = tally->occupants; frame < tally->occupants + tally->count; frame++)
        if (frame->counted) {
            note_edge(starts, &start_count, frame->earliest, 1);
            note_edge(ends, &end_count, frame->latest + frame->duration, -1);
        }
    for (int i = 0; i < start_count; i++)
        for (int j = 0; j < end_count && ends[j] > starts[i] && !tally->domains->empty; j++) {
            tally->from = starts[i];
            tally->to = ends[j];
            weigh_interval(tally);
        }
}

static bool surely_meet(const occupant *a, const occupant *b) {
    if (a->period > TTG_MOST_CYCLE_BITS || b->period > TTG_MOST_CYCLE_BITS || !is_settled(a) ||
        !is_settled(b))
        return ttg_gcd(a->period, b->period) == 1;
    return ttg_cycles_meet(a->period, __builtin_ctzll(a->cycles), b->period,
                           __builtin_ctzll(b->cycles));
}

/* A frame that cannot end before a taken one starts has to follow it, and the other way round. */
static void order_pairs(link_tally *tally) {
    const occupant *end = tally->occupants + tally->count;
    for (const occupant *a = tally->occupants; a < end; a++)
        for (const occupant *b = tally->occupants; a->counted && b < end; b++) {
            bool after = b->earliest + b->duration > a->latest;
            bool before = a->earliest + a->duration > b->latest;
            if (a != b && (after || before) && surely_meet(a, b))
                ttg_limit_offset(tally->domains, b->hop, after ? a->earliest + a->duration : 0,
                                 before ? a->latest - b->duration : TTG_NEVER);
        }
    tally->budget->work -= SMT_OVERLAP_WORK * tally->count * tally->count;
}

static void add_occupant(link_tally *tally, int hop) {
    const ttg_domains *domains = tally->domains;
    const ttg_hop_facts *facts = &domains->facts[hop];
    ttg_hop_domain domain = domains->now.hops[hop];
    int64_t period = domains->instance->streams[facts->message].period;
    int class = period <= MOST_SPAN ? class_of_period[period] : NO_CLASS;
    int place = tally->count++;
    for (; place > 0 && tally->occupants[place - 1].duration < facts->duration; place--)
        tally->occupants[place] = tally->occupants[place - 1];
    tally->occupants[place] =
        (occupant){.hop = hop,
                   .class = class,
                   .period = period,
                   .cycles = ttg_cycles_left(domains, facts->message),
                   .earliest = domain.earliest,
                   .latest = domain.latest,
                   .duration = facts->duration,
                   .counted = domain.use == TTG_HOP_TAKEN && class != NO_CLASS};
    if (class != NO_CLASS)
        tally->classes[class].span = (int)ttg_max(tally->classes[class].span, period);
}

void ttg_narrow_by_energy(ttg_domains *domains, int link, ttg_budget *budget) {
    link_tally tally; /* too large to clear for each call */
    tally.domains = domains;
    tally.budget = budget;
    tally.count = 0;
    for (int index = 0; index < CLASSES; index++) {
        tally.classes[index].span = 0;
        tally.classes[index].peak = 0;
    }
    for (int i = domains->first_on_link[link];
         i < domains->first_on_link[link + 1] && tally.count < SMT_MOST_OCCUPANTS; i++)
        if (domains->now.hops[domains->on_link[i]].use != TTG_HOP_DROPPED)
            add_occupant(&tally, domains->on_link[i]);
    order_pairs(&tally);
    weigh_intervals(&tally);
}
