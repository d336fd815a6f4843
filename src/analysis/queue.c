/* A frame enters x after its busy period began. It starts by the first t at which
 *
 *     t >= lower + w + holdup(w),   where w = own(x) - shortest + higher(t),
 *
 * and has left by t + shortest. The delay is the largest t + shortest - x. The staircases are swept
 * by x until the straight lines above them show that no later x is worse. */
#include "analysis/queue.h"

#include "analysis/tuning.h"

#define FINEST_SCALE (INT64_C(1) << 62)
/* A larger delay counts as none, which keeps every sum below within 64 bits. */
#define LONGEST_DELAY (TTG_NEVER / 16)

typedef struct {
    ttg_queue_room *room;
    ttg_time lower, shortest;
    ttg_time start;         /* the last t found */
    ttg_time holdup, reach; /* the last step of the service curve found */
    int64_t scans, most_steps;
    /* The straight lines bound the delay at x by (height - fall * x) / spare + shortest. */
    ttg_wide height, fall, spare;
} sweep;

/* A common denominator for the rates. It is exact where it fits, so a load of just 100 % passes. */
static int64_t choose_scale(const ttg_queue *queue, const ttg_service *service) {
    int64_t scale = service->length;
    for (int i = 0; scale < FINEST_SCALE && i < queue->higher_count + queue->own_count; i++)
        if (scale % queue->inflows[i].bag != 0)
            scale = ttg_lcm(scale, queue->inflows[i].bag);
    return ttg_min(scale, FINEST_SCALE);
}

/* False where the port is overloaded. */
static bool draw_lines(sweep *s, const ttg_queue *queue) {
    const ttg_service *service = &s->room->service;
    int64_t scale = choose_scale(queue, service);
    ttg_leaky_bucket own = ttg_arrival_bucket(&s->room->own, scale);
    ttg_leaky_bucket higher = ttg_arrival_bucket(&s->room->higher, scale);
    ttg_wide rate = (ttg_wide)scale * service->open / service->length;
    ttg_wide burst = own.burst + higher.burst - s->shortest;
    if (own.rate + higher.rate > rate || burst > LONGEST_DELAY)
        return false;
    s->spare = rate - higher.rate;
    s->fall = s->spare - own.rate;
    s->height = rate * (s->lower + service->latency) + burst * scale;
    return true;
}

static bool line_exceeds(const sweep *s, ttg_time x, ttg_time delay) {
    return s->height - s->fall * x > s->spare * (delay - s->shortest);
}

static ttg_time line_at(const sweep *s, ttg_time x) {
    ttg_wide delay = (s->height - s->fall * x + s->spare - 1) / s->spare + s->shortest;
    return delay < TTG_NEVER ? (ttg_time)delay : TTG_NEVER;
}

static int64_t steps_taken(const sweep *s) {
    const ttg_queue_room *room = s->room;
    return room->own.effort + room->higher.effort +
           s->scans * (1 + room->service.stretches.count / TTG_GAPS_PER_STEP);
}

/* Raises `start` until it is a t for so much work ahead. False where the steps run out first. */
static bool find_start(sweep *s, ttg_time ahead) {
    while (steps_taken(s) < s->most_steps && s->start < LONGEST_DELAY) {
        ttg_time work = ttg_min(TTG_NEVER, ahead + ttg_arrival_at(&s->room->higher, s->start));
        if (work > s->reach) {
            s->holdup = ttg_service_holdup(&s->room->service, work, &s->reach);
            s->scans++;
        }
        if (s->lower + work + s->holdup <= s->start)
            return true;
        s->start = s->lower + work + s->holdup;
    }
    return false;
}

/* Less work ahead brings the start forward by at least as much. So over a piece, t - own(x) is at
 * most its value at the end, and own(x) - x, a straight line, is largest at one of the two ends. */
static ttg_time sweep_delay(sweep *s) {
    ttg_time delay = 0, x = 0;
    while (line_exceeds(s, x, delay)) {
        ttg_time first = ttg_arrival_at(&s->room->own, x), end;
        ttg_time last = ttg_arrival_piece(&s->room->own, x, &end);
        if (x > LONGEST_DELAY || !find_start(s, last - s->shortest))
            return line_at(s, x);
        ttg_time worst = s->start - last + ttg_max(first - x, last - end) + s->shortest;
        delay = ttg_max(delay, ttg_min(worst, line_at(s, x)));
        x = end;
    }
    return delay;
}

bool ttg_queue_delay(ttg_queue_room *room, const ttg_queue *queue, ttg_time *delay) {
    int count = queue->higher_count + queue->own_count;
    sweep s = {.room = room,
               .lower = queue->lower,
               .shortest = TTG_NEVER,
               .reach = -1,
               .most_steps = TTG_SWEEP_STEPS + (int64_t)TTG_SWEEP_STEPS_PER_FLOW * count};
    ttg_time guard = 0;
    for (int i = 0; i < count; i++) {
        guard = ttg_max(guard, queue->inflows[i].duration);
        if (i >= queue->higher_count)
            s.shortest = ttg_min(s.shortest, queue->inflows[i].duration);
    }
    if (!ttg_service_set(&room->service, queue->timeline, guard))
        return false;
    ttg_arrival_start(&room->higher, queue->inflows, queue->higher_count);
    ttg_arrival_start(&room->own, queue->inflows + queue->higher_count, queue->own_count);
    *delay = draw_lines(&s, queue) ? sweep_delay(&s) : TTG_NEVER;
    if (*delay > LONGEST_DELAY)
        *delay = TTG_NEVER;
    room->steps += steps_taken(&s) + count + queue->timeline->gaps.count / TTG_GAPS_PER_STEP;
    return true;
}
