#include "analysis/service.h"

#include "base/invariant.h"

/* How far the staircase can fall behind the line of its mean rate: the largest lag at the start of
 * an open stretch, less the smallest at the end of one. The lag repeats with the pattern. */
static ttg_time line_latency(const ttg_service *service) {
    ttg_wide lag = 0, most = 0, least = 0; /* in units of 1 / open */
    for (int i = 0; i < service->stretches.count; i++) {
        ttg_stretch stretch = service->stretches.items[i];
        lag += (ttg_wide)stretch.blocked * service->open;
        most = lag > most ? lag : most;
        lag -= (ttg_wide)stretch.open * (service->length - service->open);
        least = lag < least ? lag : least;
    }
    TTG_ASSERT(lag == 0);
    return (ttg_time)((most - least + service->open - 1) / service->open);
}

bool ttg_service_set(ttg_service *service, const ttg_timeline *timeline, ttg_time guard) {
    service->stretches.count = 0;
    service->length = timeline->length ? timeline->length : 1;
    service->open = timeline->length ? 0 : 1;
    service->latency = 0;
    ttg_time closed_at = 0;
    for (int g = 0; g < timeline->gaps.count; g++) {
        ttg_free_interval gap = timeline->gaps.items[g];
        ttg_stretch stretch = {gap.start - closed_at, gap.end - guard - gap.start};
        if (stretch.open < 0)
            continue;
        if (!TTG_PUSH(service->stretches, stretch))
            return false;
        service->open += stretch.open;
        closed_at = gap.end - guard;
    }
    if (service->stretches.count > 0 && service->open > 0) {
        service->stretches.items[0].blocked += service->length - closed_at;
        service->latency = line_latency(service);
    }
    return true;
}

static ttg_stretch stretch_at(const ttg_service *service, int place) {
    int count = service->stretches.count;
    return service->stretches.items[place < count ? place : place - count];
}

/* The worst start is that of a blocked stretch, so a window slides over those. The work is at most
 * that of one repetition. */
static ttg_time most_blocked(const ttg_service *service, ttg_time work) {
    ttg_time most = 0, blocked = 0, open = 0;
    for (int first = 0, next = 0; first < service->stretches.count; first++) {
        for (; next == first || open < work; next++) {
            blocked += stretch_at(service, next).blocked;
            open += stretch_at(service, next).open;
        }
        most = ttg_max(most, blocked);
        blocked -= stretch_at(service, first).blocked;
        open -= stretch_at(service, first).open;
    }
    return most;
}

/* The work that is done from every start within so much blocked time, which is at least that of the
 * longest stretch and at most that of one repetition. */
static ttg_time least_open(const ttg_service *service, ttg_time holdup) {
    int count = service->stretches.count;
    ttg_time least = service->open, blocked = 0, open = 0;
    for (int first = 0, next = 0; first < count; first++) {
        for (; next < first + count && blocked + stretch_at(service, next).blocked <= holdup;
             next++) {
            blocked += stretch_at(service, next).blocked;
            open += stretch_at(service, next).open;
        }
        least = ttg_min(least, open);
        blocked -= stretch_at(service, first).blocked;
        open -= stretch_at(service, first).open;
    }
    return least;
}

ttg_time ttg_service_holdup(const ttg_service *service, ttg_time work, ttg_time *reach) {
    TTG_ASSERT(service->open > 0 && work >= 0 && work <= TTG_NEVER);
    *reach = TTG_NEVER;
    if (service->stretches.count == 0)
        return 0;
    int64_t repetitions = ttg_max(0, work - 1) / service->open;
    ttg_time holdup = most_blocked(service, work - repetitions * service->open);
    *reach = repetitions * service->open + least_open(service, holdup);
    TTG_ASSERT(*reach >= work);
    return ttg_min(TTG_NEVER,
                   ttg_add(holdup, ttg_mul(repetitions, service->length - service->open)));
}
