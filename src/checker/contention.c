/* The rules between two frames of one link, `contention` and `order`, by one sweep. Both forbid
 * that two frames share a cycle if the key of the later is below the limit of the earlier. */
#include "model.h"

typedef struct {
    const chk_hop *hop;
    int m;
    int64_t period, cycle, key, limit;
    int64_t group;     /* frames of different groups never meet */
    int64_t least_key; /* of this frame and the later ones of its group */
} frame;

static int by_group_and_offset(const void *left, const void *right) {
    const frame *a = left, *b = right;
    return a->group != b->group ? ORDER(a->group, b->group) : ORDER(a->hop->offset, b->hop->offset);
}

/* An insertion sort by limit, which comes to just the pairs that must not meet. */
static void compare_pairs(const chk_problem *p, frame *frames, frame *end, const char *rule) {
    for (frame *next = frames; next < end; next++) {
        frame later = *next;
        const chk_hop *hop = later.hop;
        p->run->subject = p->messages[later.m].name;
        for (frame *f = next; f > frames && f[-1].limit > later.key; f--) {
            frame earlier = f[-1];
            // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): periods are positive
            RULE(rule, (earlier.cycle - later.cycle) % gcd(earlier.period, later.period) != 0);
            if (earlier.limit > later.limit)
                f[-1] = later, *f = earlier;
        }
    }
}

/* Cuts each group into runs that no such pair joins. If a run's periods have a common factor, its
 * frames meet only within a residue of that, so it is swept again with the factor divided out. */
static void sweep(const chk_problem *p, frame *frames, frame *end, const char *rule) {
    qsort(frames, (size_t)(end - frames), sizeof *frames, by_group_and_offset);
    for (frame *f = end; f > frames; f--)
        f[-1].least_key = MIN(f[-1].key, f < end && f->group == f[-1].group ? f->least_key : BIG);
    for (frame *first = frames, *stop = first; first < end; first = stop) {
        int64_t limit = BIG, factor = 0;
        for (; stop < end && stop->group == first->group && stop->least_key < limit; stop++) {
            limit = stop == first ? stop->limit : MAX(limit, stop->limit);
            factor = gcd(stop->period, factor);
        }
        for (frame *f = first; f < stop; f++)
            f->group = f->cycle % factor, f->cycle /= factor, f->period /= factor;
        (factor > 1 ? sweep : compare_pairs)(p, first, stop, rule);
    }
}

void chk_verify_links(const chk_problem *p, const chk_entry *parts, int64_t hop_count) {
    frame *frames = NEW(p, frame, hop_count);
    for (int queued = 0; queued < 2; queued++) {
        frame *end = frames;
        for (int m = 0; m < p->message_count; m++)
            for (const chk_hop *hop = parts[m].hops; hop < parts[m].end; hop++) {
                int64_t key = queued ? hop->ready : hop->offset, period = p->messages[m].period;
                int64_t limit = key + (queued ? ORDER_MARGIN(p) : duration(p, m, hop->link));
                if (!queued || p->nodes[p->links[hop->link].from].in_order)
                    *end++ = (frame){hop, m, period, parts[m].cycle, key, limit, hop->link, 0};
            }
        sweep(p, frames, end, queued ? "order" : "contention");
    }
    chk_locate(p->run, 0, NULL, 0);
}
