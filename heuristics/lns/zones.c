#include "heuristics/lns/zones.h"

#include <stdlib.h>
#include <string.h>

#include "heuristics/lns/tuning.h"

enum { FRONT, BACK };
enum { AT_FRONT = -1, AT_BACK = -2 }; /* in place of a zone: the frame is kept at that end */

/* The first zone and the last continue the kept frames, so their cycles start unevenly. */
typedef struct {
    int64_t group; /* the lcm of its periods; 1 for a zone of period 1 */
    ttg_time uneven[MAX_ZONE_SPAN],
        loads[MAX_ZONE_SPAN]; /* by cycle; the second includes the first */
} zone;

typedef struct {
    const ttg_lcg_frame *frames;
    int count;
    ttg_random *random;
    ttg_budget *budget;
    ttg_slot *slots;
    int *zone_of, *list;
    int64_t *groups; /* by frame */
    zone zones[MAX_ZONES];
    int zone_count;
    ttg_time edges[2]; /* where the first zone starts, and the last ends */
    ttg_time ramps[2]; /* the latest earliest start, and the earliest latest end */
    ttg_time unit;
    bool whole;
    uint64_t sums[REPACK_FRAMES + 1][REPACK_WORDS];
} layout;

static bool find_groups(layout *l) {
    for (int i = 0; i < l->count; i++)
        l->groups[i] = l->frames[i].period;
    for (int i = 0; i < l->count; i++) {
        if (i > 0 && l->groups[i] == l->groups[i - 1])
            continue;
        int64_t group = l->groups[i];
        for (int k = 0; k < l->count; k++)
            if (ttg_gcd(group, l->groups[k]) > 1)
                group = ttg_lcm(group, l->groups[k]);
        if (group > MAX_ZONE_SPAN)
            return false;
        for (int k = 0; k < l->count; k++)
            if (ttg_gcd(group, l->groups[k]) > 1)
                l->groups[k] = group;
    }
    return true;
}

static void add_load(layout *l, int i, int sign) {
    zone *z = &l->zones[l->zone_of[i]];
    for (int64_t c = l->slots[i].cycle; c < z->group; c += l->frames[i].period)
        z->loads[c] += sign * l->frames[i].length;
}

/* The most that a cycle of the zone holds, among those that are (or are not) in the class. */
static ttg_time height(const zone *z, int64_t period, int64_t residue, bool inside) {
    ttg_time most = 0;
    for (int c = 0; c < z->group; c++)
        if ((c % period == residue) == inside)
            most = ttg_max(most, z->loads[c]);
    return most;
}

static ttg_time total_height(const layout *l) {
    ttg_time total = 0;
    for (int z = 0; z < l->zone_count; z++)
        total += height(&l->zones[z], 1, 0, true);
    return total;
}

/* Keeps the frames at one end, and returns the zone that continues them. */
static zone keep_end(layout *l, int side) {
    int depth = 0, innermost = -1;
    for (int i = 0; i < l->count; i++)
        depth = (int)ttg_max(depth, l->frames[i].rank[side]);
    if (!l->whole)
        depth = (int)ttg_min(depth, ttg_random_between(l->random, 1, 1 + 3 * depth / 2));
    int kept = 0;
    for (int i = 0; i < l->count; i++) {
        int rank = l->frames[i].rank[side];
        if (rank == 0 || rank > depth || l->zone_of[i] < 0)
            continue;
        l->zone_of[i] = side == FRONT ? AT_FRONT : AT_BACK;
        l->slots[i].offset = l->frames[i].offset[side];
        l->list[kept++] = i;
        innermost = innermost < 0 || rank > l->frames[innermost].rank[side] ? i : innermost;
    }
    zone z = {.group = innermost < 0 ? 0 : l->groups[innermost]};
    ttg_time edge = TTG_NEVER;
    for (int c = 0; c < z.group; c++) {
        z.uneven[c] = -TTG_NEVER;
        for (const int *i = l->list; i < l->list + kept; i++)
            if (ttg_cycles_meet(z.group, c, l->frames[*i].period, l->slots[*i].cycle))
                z.uneven[c] =
                    ttg_max(z.uneven[c], side == FRONT ? l->slots[*i].offset + l->frames[*i].length
                                                       : -l->slots[*i].offset);
    }
    /* A cycle that no kept frame is in starts with the innermost one. */
    for (int c = 0; c < z.group; c++) {
        if (z.uneven[c] == -TTG_NEVER)
            z.uneven[c] = side == FRONT ? l->slots[innermost].offset
                                        : -l->slots[innermost].offset - l->frames[innermost].length;
        edge = ttg_min(edge, z.uneven[c]);
    }
    for (int c = 0; c < z.group; c++)
        z.loads[c] = z.uneven[c] -= edge;
    l->edges[side] = side == FRONT ? edge : -edge;
    return z;
}

static bool has_zone(const layout *l, int64_t group) {
    for (int z = 0; z < l->zone_count; z++)
        if (l->zones[z].group == group)
            return true;
    return false;
}

/* Frames of period 1 waste nothing anywhere, so they go next to the ends, where few frames fit. */
static bool make_zones(layout *l) {
    zone first = keep_end(l, FRONT), last = keep_end(l, BACK);
    l->zones[l->zone_count++] = first;
    if (first.group > 1)
        l->zones[l->zone_count++] = (zone){.group = 1};
    int start = ttg_random_below(l->random, l->count);
    for (int k = 0; k < l->count && l->zone_count < MAX_ZONES - 2; k++) {
        int64_t group = l->groups[(start + k) % l->count];
        if (group != last.group && !has_zone(l, group))
            l->zones[l->zone_count++] = (zone){.group = group};
    }
    if (last.group > 1)
        l->zones[l->zone_count++] = (zone){.group = 1};
    l->zones[l->zone_count++] = last;
    return first.group > 0 && last.group > 0;
}

/* Each frame takes the first or the last zone of its group, whichever end suits it better. */
static void assign_zones(layout *l) {
    double lean = LEAST_LEAN + (1 - 2 * LEAST_LEAN) * ttg_random_unit(l->random);
    for (int i = 0; i < l->count; i++) {
        const ttg_lcg_frame *f = &l->frames[i];
        if (l->zone_of[i] < 0)
            continue;
        double head = (double)(f->earliest - l->edges[FRONT]),
               tail = (double)(l->edges[BACK] - f->latest - f->length);
        double ramp = (double)(l->ramps[FRONT] - l->edges[FRONT] + l->edges[BACK] - l->ramps[BACK]);
        bool early = ttg_random_unit(l->random) < lean + 2 * (tail - head) / (ramp > 1 ? ramp : 1);
        for (int k = 0; k < l->zone_count; k++) {
            int z = early ? l->zone_count - 1 - k : k;
            l->zone_of[i] = l->zones[z].group == l->groups[i] ? z : l->zone_of[i];
        }
        add_load(l, i, 1);
    }
}

/* A residue class within a zone. */
typedef struct {
    int zone;
    int64_t residue;
} bin;

static void move(layout *l, int i, bin to) {
    add_load(l, i, -1);
    l->zone_of[i] = to.zone;
    l->slots[i].cycle = to.residue;
    add_load(l, i, 1);
}

static bool is_in(const layout *l, int i, bin b) {
    return l->zone_of[i] == b.zone && l->slots[i].cycle == b.residue;
}

static bool is_sum(const uint64_t *sums, int64_t sum) {
    return sum >= 0 && sum < 64 * (int64_t)REPACK_WORDS && sums[sum / 64] >> sum % 64 & 1;
}

static int64_t units_of(const layout *l, int i) {
    return l->frames[i].length / l->unit;
}

/* Row k gets the sums of the subsets of the first k listed frames. */
static void tabulate_sums(layout *l, int count) {
    memset(l->sums, 0, (size_t)(count + 1) * sizeof *l->sums);
    l->sums[0][0] = 1;
    int64_t total = 0;
    for (int k = 0; k < count; k++) {
        int64_t units = units_of(l, l->list[k]), skip = units / 64, bits = units % 64;
        total += units;
        for (int64_t w = 0; w <= total / 64; w++) {
            l->sums[k + 1][w] |= l->sums[k][w];
            if (w >= skip)
                l->sums[k + 1][w] |=
                    l->sums[k][w - skip] << bits |
                    (bits && w > skip ? l->sums[k][w - skip - 1] >> (64 - bits) : 0);
        }
        l->budget->work -= 100 + total / 16;
    }
}

/* What bin `a` should gain: enough to level it with b, or with the rest of its zone, or to bring it
 * to its zone's mean. */
static ttg_time wanted_gain(const layout *l, int64_t period, bin a, bin b) {
    const zone *z = &l->zones[a.zone];
    ttg_time own = height(z, period, a.residue, true), sum = 0;
    if (a.zone != b.zone)
        return height(z, period, a.residue, false) - own;
    if (ttg_random_below(l->random, 2))
        return (height(z, period, b.residue, true) - own) / 2;
    for (int c = 0; c < z->group; c++)
        sum += z->loads[c];
    return ttg_ceil_div(sum, z->group) - own;
}

/* Deals some frames of two bins out again, by subset sum, moving few of them. */
static void repack(layout *l, int64_t period, bin a, bin b) {
    int count = 0, start = ttg_random_below(l->random, l->count);
    int64_t held = 0, total = 0;
    for (int k = 0; k < l->count && count < REPACK_FRAMES; k++) {
        int i = (start + k) % l->count;
        const ttg_lcg_frame *f = &l->frames[i];
        if (f->period != period || !(is_in(l, i, a) || is_in(l, i, b)) ||
            !(f->cycles >> a.residue & f->cycles >> b.residue & 1))
            continue;
        int place = ttg_random_below(l->random, count + 1);
        l->list[count++] = l->list[place];
        l->list[place] = i;
        held += is_in(l, i, a) ? units_of(l, i) : 0;
        total += units_of(l, i);
    }
    tabulate_sums(l, count);
    int64_t wanted = ttg_max(
                0, ttg_min(total, held + ttg_floor_div(wanted_gain(l, period, a, b), l->unit))),
            sum = wanted;
    for (int64_t off = 1; !is_sum(l->sums[count], sum); off++)
        sum = wanted + (off % 2 ? (off + 1) / 2 : -off / 2);
    while (count-- > 0) {
        int i = l->list[count];
        bool stays_out = is_sum(l->sums[count], sum),
             goes_in = is_sum(l->sums[count], sum - units_of(l, i));
        goes_in &= !stays_out || is_in(l, i, a) != (ttg_random_below(l->random, STRAY_ODDS) == 0);
        sum -= goes_in ? units_of(l, i) : 0;
        move(l, i, goes_in ? a : b);
    }
}

/* A group whose zones are level to within a unit is left alone. */
static bool is_level(const layout *l, int64_t group) {
    for (const zone *z = l->zones; z < l->zones + l->zone_count; z++)
        for (int c = 0; z->group == group && c < group; c++)
            if (z->loads[c] + l->unit <= height(z, 1, 0, true))
                return false;
    return true;
}

static bool level_zones(layout *l) {
    for (int round = 0; total_height(l) > l->edges[BACK] - l->edges[FRONT]; round++) {
        if (round == REPACK_ROUNDS)
            return false;
        int i = ttg_random_below(l->random, l->count), k = ttg_random_below(l->random, l->count);
        l->budget->work -= 200;
        if (l->zone_of[i] < 0 || is_level(l, l->groups[i]))
            continue;
        bin a = {l->zone_of[i], ttg_random_below(l->random, (int)l->frames[i].period)};
        bin b = {l->groups[k] == l->groups[i] && l->zone_of[k] >= 0 ? l->zone_of[k] : a.zone,
                 ttg_random_below(l->random, (int)l->frames[i].period)};
        if (a.zone != b.zone || a.residue != b.residue)
            repack(l, l->frames[i].period, a, b);
    }
    return true;
}

/* How well the frame suits that end of a stretch: the less the better. Near an end of the link it
 * is the time that the frame needs there, and elsewhere the order of the hint. */
static ttg_time unfitness(const layout *l, int i, int side, bool near_end) {
    const ttg_lcg_frame *f = &l->frames[i];
    if (!near_end)
        return side == FRONT ? f->hint : -f->hint;
    return side == FRONT ? f->earliest : -f->latest - f->length;
}

/* Lays the listed frames end to end over [from, to), from the side that is nearer its end. */
static void fill_stretch(layout *l, int count, ttg_time from, ttg_time to) {
    l->budget->work -= 2 * (int64_t)count * count;
    while (count > 0) {
        ttg_time depths[2] = {from - l->ramps[FRONT], l->ramps[BACK] - to};
        int side = depths[BACK] < depths[FRONT] ? BACK : FRONT, best = 0;
        for (int k = 1; k < count; k++)
            if (unfitness(l, l->list[k], side, depths[side] < 0) <
                unfitness(l, l->list[best], side, depths[side] < 0))
                best = k;
        int i = l->list[best];
        l->list[best] = l->list[--count];
        l->slots[i].offset = side == FRONT ? from : to - l->frames[i].length;
        from += side == FRONT ? l->frames[i].length : 0;
        to -= side == BACK ? l->frames[i].length : 0;
    }
}

/* Short periods go at the zone's even side, so that each class starts at one time in all its
 * cycles. Where periods do not divide one another that wastes time, and the zone may overflow. */
static bool fill_zone(layout *l, int index, ttg_time from, ttg_time to) {
    const zone *z = &l->zones[index];
    ttg_time depths[MAX_ZONE_SPAN] = {0};
    for (int64_t period = 1; period <= z->group; period++)
        for (int64_t residue = 0; residue < period && z->group % period == 0; residue++) {
            int count = 0;
            ttg_time depth = 0, load = 0;
            for (int i = 0; i < l->count; i++)
                if (l->frames[i].period == period && is_in(l, i, (bin){index, residue})) {
                    l->list[count++] = i;
                    load += l->frames[i].length;
                }
            for (int64_t c = residue; c < z->group; c += period)
                depth = ttg_max(depth, depths[c]);
            for (int64_t c = residue; c < z->group && count > 0; c += period)
                depths[c] = depth + load;
            ttg_time start = index == 0 ? to - depth - load : from + depth;
            fill_stretch(l, count, start, start + load);
        }
    for (int c = 0; c < z->group; c++)
        if (depths[c] + z->uneven[c] > to - from)
            return false;
    return true;
}

static bool lay_out(layout *l, ttg_time *spare) {
    if (!make_zones(l))
        return false;
    assign_zones(l);
    if (!level_zones(l))
        return false;
    ttg_time time = l->edges[FRONT];
    for (int z = 0; z < l->zone_count; z++) {
        ttg_time length = height(&l->zones[z], 1, 0, true);
        if (z == l->zone_count - 1)
            *spare = l->edges[BACK] - length - time;
        if (!fill_zone(l, z, time, time + length))
            return false;
        time += length;
    }
    for (int i = 0; i < l->count; i++) {
        const ttg_lcg_frame *f = &l->frames[i];
        ttg_slot *slot = &l->slots[i];
        if (l->zone_of[i] == AT_BACK)
            slot->offset -= *spare;
        /* A frame near the back must also keep its distance from the makespan, which has moved. */
        if (slot->offset < f->earliest ||
            slot->offset > f->latest - (slot->offset > l->ramps[FRONT] ? *spare : 0))
            return false;
    }
    return true;
}

ttg_status ttg_fill_zones(const ttg_lcg_ends *ends, bool whole, ttg_random *random,
                          ttg_budget *budget, ttg_slot *slots, ttg_time *spare) {
    ttg_arena arena = {0};
    int count = ends->frames.count;
    layout *l = TTG_NEW(&arena, layout, 1);
    int *zone_of = TTG_NEW(&arena, int, count), *list = TTG_NEW(&arena, int, count);
    int64_t *groups = TTG_NEW(&arena, int64_t, count);
    ttg_status status = TTG_FAILURE;
    if (!arena.failed) {
        *l = (layout){ends->frames.items,
                      count,
                      random,
                      budget,
                      slots,
                      zone_of,
                      list,
                      groups,
                      .whole = whole,
                      .ramps = {0, TTG_NEVER}};
        ttg_time longest = 0;
        for (int i = 0; i < count; i++) {
            const ttg_lcg_frame *f = &l->frames[i];
            slots[i].cycle = f->cycle;
            l->unit = ttg_gcd(l->unit, f->length);
            longest = ttg_max(longest, f->length);
            l->ramps[FRONT] = ttg_max(l->ramps[FRONT], f->earliest);
            l->ramps[BACK] = ttg_min(l->ramps[BACK], f->latest + f->length);
        }
        l->unit = ttg_max(l->unit, longest * REPACK_FRAMES / (64 * REPACK_WORDS - 1) + 1);
        budget->work -= 20000 + 200 * count;
        status = !find_groups(l) ? TTG_NO : lay_out(l, spare) ? TTG_OK : TTG_UNKNOWN;
    }
    ttg_arena_free(&arena);
    return status;
}
