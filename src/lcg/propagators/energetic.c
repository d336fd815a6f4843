/* Energetic reasoning (Erschler and Lopez; Baptiste, Le Pape and Nuijten, "Constraint-Based
 * Scheduling", 2001), over residue classes of cycles. Within an interval, a link has only so much
 * room left for any one frame. */

#include <string.h>

#include "lcg/propagator.h"
#include "lcg/propagators/blend.h"
#include "lcg/propagators/packing.h"

typedef struct {
    ttg_time times[MAX_ENDS + 1];
    int count, most;
} ends;

static void add_end(ends *list, ttg_time time) {
    int at = list->count;
    if (at == list->most && time >= list->times[at - 1])
        return;
    while (at > 0 && list->times[at - 1] > time)
        at--;
    if (at > 0 && list->times[at - 1] == time)
        return;
    memmove(list->times + at + 1, list->times + at, (size_t)(list->count - at) * sizeof time);
    list->times[at] = time;
    list->count += list->count < list->most;
}

/* Lists the link's frames, and the times at which intervals start and end. */
static void gather_frames(ttg_lcg *lcg, interval *span, ends lists[2]) {
    range hops = lcg->links[span->link].hops;
    frame *all = span->frames + hops.count;
    int count = 0;
    bool present[MAX_KINDS] = {0};
    span->used_count = span->kind_count = span->outer_count = 0;
    span->longest = 0;
    lcg->budget->work -= 100 + 25 * hops.count;
    for (int place = 0; place < hops.count; place++) {
        int h = lcg->link_hops[hops.first + place];
        int k = holds(lcg, unused(h))
                    ? -1
                    : kind_of(lcg, span->link, place, &lcg->messages[lcg->hops.items[h].message]);
        if (k < 0)
            continue;
        frame *f = &all[count++];
        *f = (frame){h,          k,          holds(lcg, used(h)),
                     lo(lcg, h), hi(lcg, h), .length = lcg->hops.items[h].length};
        span->longest = ttg_max(span->longest, f->length);
        if (f->used) {
            span->used_count++;
            add_end(&lists[LO], f->lo);
            add_end(&lists[HI], -(f->hi + f->length));
        }
        if (!present[k]) {
            span->kinds[span->kind_count++] = (uint8_t)k;
            span->inner_sums[k] = 0;
        }
        present[k] = true;
    }
    int inner = span->frame_count = span->used_count;
    for (frame *f = all; f < all + count; f++) {
        if (!f->used)
            span->frames[span->frame_count++] = *f;
        else if (f->lo < lists[LO].times[lists[LO].count - 1] ||
                 -(f->hi + f->length) < lists[HI].times[lists[HI].count - 1])
            span->frames[span->outer_count++] = *f;
        else {
            span->inner_sums[f->kind] += f->weight = f->length;
            span->frames[--inner] = *f;
        }
    }
}

static void measure(ttg_lcg *lcg, interval *span) {
    const ttg_residues *set = span->set;
    ttg_time sums[MAX_KINDS];
    for (int i = 0; i < span->kind_count; i++)
        sums[span->kinds[i]] = span->inner_sums[span->kinds[i]];
    for (frame *f = span->frames; f < span->frames + span->outer_count; f++) {
        f->weight = ttg_least_overlap(f->lo, f->hi, f->length, span->from, span->to);
        sums[f->kind] += f->weight;
    }
    memset(span->loads, 0, (size_t)set->class_count * sizeof *span->loads);
    memset(span->peaks, 0, sizeof span->peaks);
    for (int i = 0; i < span->kind_count; i++) {
        const kind *k = set->kinds[span->kinds[i]];
        for (int j = 0; j < k->count; j++)
            span->loads[k->classes[j]] += sums[span->kinds[i]] * k->factors[j];
    }
    for (int i = 0; i < set->class_count; i++)
        span->peaks[set->classes[i].group] =
            ttg_max(span->peaks[set->classes[i].group], span->loads[i]);
    span->slack = (span->to - span->from) * set->scale;
    for (int g = 0; g < set->group_count; g++)
        span->slack -= span->peaks[g] = claim_of(span, span->peaks[g]);
    lcg->budget->work -= 30 + 2 * span->outer_count + 3 * set->class_count;
}

typedef struct {
    ttg_time weight; /* how much more a frame of this kind may put into the interval */
    int class;       /* the first to overflow */
} room;

static room room_for(const interval *span, const kind *k) {
    room least = {TTG_NEVER, -1};
    for (int j = 0; j < k->count; j++) {
        int64_t left = span->slack + span->peaks[k->group] - span->loads[k->classes[j]];
        ttg_time weight = left / k->factors[j];
        if (weight < least.weight)
            least = (room){weight, k->classes[j]};
    }
    return least;
}

/* Many small rises of one bound point to a loop, which only the ties of pairs can break. */
static bool is_creeping(const ttg_lcg *lcg, const frame *f, predicate bound) {
    const view *v = &lcg->views.items[bound.view];
    return v->entry >= 0 && lcg->trail.items[v->entry].rises >= CREEPING_RISES &&
           bound.least - v->value <= ttg_max(lcg->tick, f->length / 64);
}

/* If the frame overlaps too much at its earliest, it must start so late that it sticks out at the
 * far end; and the mirror image. */
static bool push_out(ttg_lcg *lcg, const interval *span, frame *f, int side, room left) {
    ttg_time most = f->weight + left.weight, over = most + lcg->tick,
             start = side == LO ? f->lo : f->hi;
    if (ttg_least_overlap(start, start, f->length, span->from, span->to) <= most)
        return true;
    predicate inside[2] = {not_before(f->hop, span->from + over - f->length),
                           not_after(f->hop, span->to - over)};
    predicate bound = opposite(lcg, inside[side ^ 1]);
    if (holds(lcg, bound) || is_creeping(lcg, f, bound))
        return true;
    ttg_by_overload(lcg, span, &(intruder){f, over, left.class, -1});
    because(lcg, inside[side]);
    return ttg_imply(lcg, bound);
}

static bool exclude_full_cycles(ttg_lcg *lcg, const interval *span, const frame *f) {
    const kind *k = span->set->kinds[f->kind];
    const message_state *s = &lcg->messages[lcg->hops.items[f->hop].message];
    for (uint64_t left = s->allowed; left; left &= left - 1) {
        int i = __builtin_ctzll(left), own = k->own_classes + (int)s->first_cycle + i;
        int64_t spare = span->slack + span->peaks[k->group] - span->loads[own];
        if (f->weight * span->set->scale <= spare)
            continue;
        intruder extra = {f, ttg_round_down(spare / span->set->scale, lcg->tick) + lcg->tick, own,
                          s->first_cycle + i};
        ttg_by_overload(lcg, span, &extra);
        ttg_because_overlap(lcg, f->hop, extra.weight, span->from, span->to);
        if (!ttg_imply(lcg, no(s->cycle_variable + i)))
            return false;
    }
    return true;
}

/* The most weight that a frame of this kind may have in whichever cycle it takes. */
static ttg_time room_in_any_cycle(const interval *span, const kind *k) {
    int64_t fullest = 0;
    if (k->stride == k->period || k->own_classes < 0)
        return TTG_NEVER;
    for (int64_t c = k->residue; c < k->period; c += k->stride)
        fullest = ttg_max(fullest, span->loads[k->own_classes + c]);
    return (span->slack + span->peaks[k->group] - fullest) / span->set->scale;
}

static bool make_room(ttg_lcg *lcg, interval *span) {
    room rooms[MAX_KINDS];
    ttg_time cycle_rooms[MAX_KINDS], least = TTG_NEVER;
    for (int i = 0; i < span->kind_count; i++) {
        int k = span->kinds[i];
        rooms[k] = room_for(span, span->set->kinds[k]);
        rooms[k].weight = ttg_round_down(rooms[k].weight, lcg->tick);
        least = ttg_min(least, cycle_rooms[k] = room_in_any_cycle(span, span->set->kinds[k]));
    }
    lcg->budget->work -=
        4 * (span->outer_count + span->frame_count - span->used_count) + 20 * span->kind_count;
    for (int i = 0; i < span->frame_count; i++) {
        if (i == span->outer_count && least >= span->longest &&
            (i = span->used_count) == span->frame_count)
            break; /* the inner frames have nowhere to be pushed */
        frame *f = &span->frames[i];
        if (f->weight + rooms[f->kind].weight < f->length &&
            !(push_out(lcg, span, f, LO, rooms[f->kind]) &&
              push_out(lcg, span, f, HI, rooms[f->kind])))
            return false;
        if (f->weight > cycle_rooms[f->kind] && !exclude_full_cycles(lcg, span, f))
            return false;
    }
    return true;
}

typedef struct {
    ttg_time at[2]; /* from, and the negated to */
    int64_t slack;
} extent;

static bool examine(ttg_lcg *lcg, interval *span, ttg_time longest) {
    measure(lcg, span);
    if (span->slack >= 0)
        return span->slack >= longest * span->set->scale || make_room(lcg, span);
    ttg_by_overload(lcg, span, NULL);
    return contradict(lcg);
}

/* Moves one end of the tightest interval through its candidates, and leaves it at the tightest. */
static bool sweep(ttg_lcg *lcg, interval *span, const ends *list, int side, ttg_time longest,
                  extent *tightest) {
    extent now = *tightest;
    ttg_time clear_until = -TTG_NEVER;
    int64_t least = INT64_MAX;
    for (int i = 0; i < list->count && list->times[i] + now.at[side ^ 1] < 0; i++) {
        now.at[side] = list->times[i];
        if (now.at[side] < clear_until)
            continue;
        span->from = now.at[LO];
        span->to = -now.at[HI];
        if (!examine(lcg, span, longest))
            return false;
        now.slack = span->slack;
        /* An interval loses slack no faster than length, so those a little shorter are safe. */
        clear_until = now.at[side] + span->slack / span->set->scale - longest;
        if (now.slack < least) {
            least = now.slack;
            *tightest = now;
        }
    }
    return true;
}

/* The idle time at one end of a busy link hardly depends on the other end. So each end is tried
 * against the tightest choice of the other, rather than against all. */
static bool scan_intervals(ttg_lcg *lcg, interval *span, const ends lists[2], extent *tightest) {
    ttg_time longest = span->longest;
    link_state *w = &lcg->links[span->link];
    int nearest = 0;
    while (nearest + 1 < lists[LO].count && lists[LO].times[nearest] < w->tight_from)
        nearest++;
    *tightest = (extent){{lists[LO].times[nearest], lists[HI].times[0]}, INT64_MAX};
    if (lcg->levels.count == 0)
        for (int i = 0; i < lists[LO].count; i++)
            if (!sweep(lcg, span, &lists[HI], HI, longest, &(extent){{lists[LO].times[i], 0}, 0}))
                return false;
    for (int round = 0; round < 2; round++) {
        ttg_time from = tightest->at[LO];
        if (!sweep(lcg, span, &lists[HI], HI, longest, tightest) ||
            (round == 0 && !sweep(lcg, span, &lists[LO], LO, longest, tightest)))
            return false;
        if (tightest->at[LO] == from)
            break;
    }
    w->tight_from = tightest->at[LO];
    w->slack = tightest->slack / span->set->scale;
    tightest->slack = tightest->slack / span->set->scale < longest / 2 ? tightest->slack : -1;
    return true;
}

/* Reasoning that has not mattered lately is tried only now and then. */
static bool can_afford(ttg_lcg *lcg, int *credit) {
    if (*credit == 0)
        return lcg->levels.count == 0 || ttg_random_below(&lcg->random, FREE_RUN_ODDS) == 0;
    --*credit;
    return true;
}

static bool on_link(ttg_lcg *lcg, int link) {
    link_state *w = &lcg->links[link];
    bool favoured = w->bottleneck && (link == lcg->bottlenecks[0] || lcg->ends_only);
    if (!favoured &&
        ((lcg->ends_only && lcg->bottleneck_count > 0) || !can_afford(lcg, &w->credit)))
        return true;
    interval span; /* left unset for speed */
    span.link = link;
    span.set = ttg_residues_of(lcg, link);
    if (!span.set)
        return false;
    span.frames = lcg->tasks;
    span.unit = span.set->scale * (lcg->classic ? 1 : lcg->tick);
    /* The frames in sequence at a bottleneck's end each take up one of the times. */
    int most =
        w->bottleneck ? (int)ttg_min(MAX_ENDS, ttg_max(FEW_ENDS, w->hops.count / 2)) : FEW_ENDS;
    most = lcg->levels.count == 0 ? MAX_ENDS : most;
    ends lists[2] = {{.most = most}, {.most = most}};
    gather_frames(lcg, &span, lists);
    if (span.frame_count < 3 || span.used_count == 0)
        return true;
    extent best = {.slack = -1};
    int entries = lcg->trail.count;
    if (!scan_intervals(lcg, &span, lists, &best))
        return false;
    if (lcg->trail.count > entries || best.slack < 0 || span.set->scale == 1)
        return true;
    span.from = best.at[LO];
    span.to = -best.at[HI];
    measure(lcg, &span);
    return ((lcg->classic || ttg_blend_cycles(lcg, &span))) &&
           (!can_afford(lcg, &w->packing_credit) ||
            ttg_pack_interval(lcg, link, span.from, span.to));
}

static bool on_hop(ttg_lcg *lcg, int h) {
    mark_stale(lcg, lcg->hops.items[h].link);
    return true;
}

static bool on_cycle(ttg_lcg *lcg, int m) {
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++)
        if (!holds(lcg, unused(h)))
            on_hop(lcg, h);
    return true;
}

const propagator ttg_energetic_propagator = {"energetic", .on = {[ON_EARLIEST] = on_hop,
                                                                 [ON_LATEST] = on_hop,
                                                                 [ON_USED] = on_hop,
                                                                 [ON_CYCLE] = on_cycle,
                                                                 [ON_LINK] = on_link}};
