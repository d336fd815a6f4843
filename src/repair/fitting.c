#include "repair/fitting.h"

#include "repair/repair_tuning.h"

enum { WORK_PER_HOP = 40 };

/* The hops that leave a `send_together` node are one send, and share the window of the first. */
struct ttg_hop_window {
    int send, next; /* the first hop of its send, and the next one or -1 */
    ttg_time earliest, latest;
    ttg_time duration, transit; /* the latter until it has arrived */
    ttg_time lag;               /* from the parent's offset */
    bool fixed;
};

bool ttg_fitter_init(ttg_fitter *f, ttg_occupancy *occupancy) {
    *f = (ttg_fitter){.occupancy = occupancy,
                      .windows = TTG_NEW(&occupancy->arena, struct ttg_hop_window,
                                         occupancy->instance->stated->link_count)};
    return !occupancy->arena.failed;
}

static const ttg_problem *problem_of(const ttg_fitter *f) {
    return f->occupancy->instance->stated;
}

static const ttg_position_hop *hop_at(const ttg_fitter *f, int h) {
    return &f->position->hops.items[h];
}

static struct ttg_hop_window *send_of(const ttg_fitter *f, int h) {
    return &f->windows[f->windows[h].send];
}

static void confine(struct ttg_hop_window *window, ttg_time earliest, ttg_time latest) {
    window->earliest = ttg_max(window->earliest, earliest);
    window->latest = ttg_min(window->latest, latest);
}

/* `skew`, against the copies that are fitted already. */
static void heed_skew(ttg_fitter *f, int h) {
    const ttg_problem *problem = problem_of(f);
    const ttg_message *message = &problem->messages[f->message];
    for (int k = 0; ttg_skew_binds(message) && k < f->begin; k++)
        if (problem->links[hop_at(f, k)->link].to == problem->links[hop_at(f, h)->link].to) {
            ttg_time level = hop_at(f, k)->offset + f->windows[k].transit - f->windows[h].transit;
            confine(send_of(f, h), level - message->max_skew.value,
                    level + message->max_skew.value);
        }
}

static void open_window(ttg_fitter *f, int h) {
    const ttg_problem *problem = problem_of(f);
    const ttg_position_hop *hop = hop_at(f, h);
    const ttg_link *link = &problem->links[hop->link];
    struct ttg_hop_window *window = &f->windows[h];
    ttg_time duration = ttg_duration(problem, f->message, hop->link);
    *window =
        (struct ttg_hop_window){h, -1, 0, TTG_NEVER, duration, duration + link->delay, 0, false};
    if (hop->parent >= 0)
        window->lag = ttg_lag(problem, f->message, hop_at(f, hop->parent)->link, hop->link);
    for (int k = h - 1; problem->nodes[link->from].send_together && k >= f->begin; k--)
        if (hop_at(f, k)->parent == hop->parent) {
            f->windows[k].next = h;
            window->send = f->windows[k].send;
            break;
        }
    confine(send_of(f, h), 0, f->occupancy->horizon - duration);
    if (hop->pin < TTG_NEVER)
        confine(send_of(f, h), hop->pin, hop->pin);
    heed_skew(f, h);
}

/* Makes the windows agree with `precedence` and `tick`. False where one is then empty. */
static bool propagate(ttg_fitter *f) {
    ttg_time tick = problem_of(f)->tick;
    f->occupancy->work += WORK_PER_HOP * (int64_t)(f->end - f->begin);
    for (int h = f->begin; h < f->end; h++)
        for (int k = h; f->windows[h].send == h && k >= 0; k = f->windows[k].next) {
            int parent = hop_at(f, k)->parent;
            ttg_time ready =
                parent < 0 ? f->leave_from : send_of(f, parent)->earliest + f->windows[k].lag;
            confine(&f->windows[h], ready, f->arrive_by - f->windows[k].transit);
            f->windows[h].earliest = ttg_round_up(f->windows[h].earliest, tick);
        }
    for (int h = f->end - 1; h >= f->begin; h--) {
        struct ttg_hop_window *send = &f->windows[h];
        if (send->send != h)
            continue;
        send->latest = ttg_round_down(send->latest, tick);
        if (send->earliest > send->latest)
            return false;
        for (int k = h; k >= 0 && hop_at(f, h)->parent >= 0; k = f->windows[k].next)
            confine(send_of(f, hop_at(f, h)->parent), 0, send->latest - f->windows[k].lag);
    }
    return true;
}

static bool keeps_order(const ttg_fitter *f, int h) {
    return problem_of(f)->nodes[problem_of(f)->links[hop_at(f, h)->link].from].in_order;
}

/* From the parent's offset until the frame is ready for this hop. */
static ttg_time time_to_ready(const ttg_fitter *f, int h) {
    return ttg_time_to_ready(problem_of(f), f->message, hop_at(f, hop_at(f, h)->parent)->link);
}

static ttg_occupant frame_at(const ttg_fitter *f, ttg_time offset) {
    return (ttg_occupant){.start = offset,
                          .ready = TTG_NEVER,
                          .period = f->occupancy->instance->streams[f->message].period,
                          .cycle = f->position->cycle};
}

/* Until the parent has its offset, `order` is left to heed_order. */
static ttg_obstacles obstacles_at(ttg_fitter *f, int s, ttg_time offset, bool evict) {
    ttg_occupant frame = frame_at(f, offset);
    if (keeps_order(f, s) && send_of(f, hop_at(f, s)->parent)->fixed)
        frame.ready = hop_at(f, hop_at(f, s)->parent)->offset + time_to_ready(f, s);
    ttg_obstacles obstacles = {0, TTG_NEVER, TTG_NEVER};
    for (int k = s; k >= 0; k = f->windows[k].next) {
        frame.end = offset + f->windows[k].duration;
        ttg_find_obstacles(f->occupancy, hop_at(f, k)->link, &frame, evict, &obstacles);
    }
    return obstacles;
}

/* Scans from that offset, forwards or backwards, for the first that is free or else the cheapest.
 * The cost can fall only where an obstacle has just been cleared. False where all are too dear. */
static bool fix_send(ttg_fitter *f, int s, ttg_time from, bool forwards) {
    struct ttg_hop_window *send = &f->windows[s];
    ttg_time tick = problem_of(f)->tick, best = from;
    int64_t least = f->allowance;
    for (ttg_time offset = from; least > 0 && offset >= send->earliest && offset <= send->latest;) {
        ttg_obstacles obstacles = obstacles_at(f, s, offset, false);
        if (obstacles.cost < least) {
            least = obstacles.cost;
            best = offset;
        }
        offset = forwards ? ttg_round_up(offset + obstacles.later, tick)
                          : ttg_round_down(offset - obstacles.earlier, tick);
    }
    if (least == f->allowance)
        return false;
    if (least > 0)
        f->allowance -= obstacles_at(f, s, best, true).cost;
    send->earliest = send->latest = best;
    send->fixed = true;
    for (int k = s; k >= 0; k = f->windows[k].next)
        f->position->hops.items[k].offset = best;
    return true;
}

static int choose_pivot(ttg_fitter *f) {
    ttg_occupancy *o = f->occupancy;
    double blur = ttg_random_below(&o->random, TTG_RANDOM_PIVOT_ODDS) ? TTG_PIVOT_BLUR : 1,
           most = -1;
    int pivot = f->begin;
    for (int h = f->begin; h < f->end; h++) {
        double load =
            (1 + o->links[hop_at(f, h)->link].load) * (1 - blur * ttg_random_unit(&o->random));
        if (load > most) {
            most = load;
            pivot = h;
        }
    }
    return f->windows[pivot].send;
}

static bool fix_pivot(ttg_fitter *f, int pivot) {
    ttg_random *random = &f->occupancy->random;
    const struct ttg_hop_window *send = &f->windows[pivot];
    bool forwards = ttg_random_below(random, 2);
    ttg_time from = forwards ? send->earliest : send->latest;
    if (ttg_random_below(random, 2))
        from = ttg_round_down(ttg_random_between(random, send->earliest, send->latest),
                              problem_of(f)->tick);
    return fix_send(f, pivot, from, forwards);
}

/* `latency` holds if all paths keep to one span of that length. */
static bool choose_span(ttg_fitter *f) {
    ttg_time limit = problem_of(f)->messages[f->message].max_latency;
    if (f->arrive_by - f->leave_from <= limit)
        return true;
    ttg_time first = f->leave_from, last = TTG_NEVER;
    for (int h = f->begin; h < f->end; h++) {
        first = ttg_max(first, send_of(f, h)->earliest + f->windows[h].transit - limit);
        last = ttg_min(last, send_of(f, h)->latest);
    }
    if (first > last)
        return false;
    f->leave_from =
        ttg_round_up(ttg_random_between(&f->occupancy->random, first, last), problem_of(f)->tick);
    f->arrive_by = ttg_min(f->arrive_by, f->leave_from + limit);
    return propagate(f);
}

/* Confines the parent so that the hop keeps its place in the queue, where that can be done. */
static void heed_order(ttg_fitter *f, int h, struct ttg_hop_window *parent) {
    ttg_occupant frame = frame_at(f, hop_at(f, h)->offset);
    ttg_time first, last, tick = problem_of(f)->tick;
    ttg_find_queue_place(f->occupancy, hop_at(f, h)->link, &frame, &first, &last);
    first = ttg_max(parent->earliest, ttg_round_up(first - time_to_ready(f, h), tick));
    last = ttg_min(parent->latest, ttg_round_down(last - time_to_ready(f, h), tick));
    if (first <= last)
        confine(parent, first, last);
}

static bool fix_ancestors(ttg_fitter *f, int s) {
    for (int parent; (parent = hop_at(f, s)->parent) >= 0; s = f->windows[parent].send) {
        struct ttg_hop_window *send = send_of(f, parent);
        for (int k = s; k >= 0; k = f->windows[k].next)
            confine(send, 0,
                    ttg_round_down(f->windows[s].latest - f->windows[k].lag, problem_of(f)->tick));
        for (int k = s; k >= 0 && keeps_order(f, s); k = f->windows[k].next)
            heed_order(f, k, send);
        if (!fix_send(f, send->send, send->latest, false))
            return false;
    }
    return true;
}

static bool fix_the_rest(ttg_fitter *f) {
    for (int s = f->begin; s < f->end; s++) {
        struct ttg_hop_window *send = &f->windows[s];
        int parent = hop_at(f, s)->parent;
        if (send->send != s || send->fixed)
            continue;
        for (int k = s; k >= 0 && parent >= 0; k = f->windows[k].next)
            confine(
                send,
                ttg_round_up(hop_at(f, parent)->offset + f->windows[k].lag, problem_of(f)->tick),
                TTG_NEVER);
        if (!fix_send(f, s, send->earliest, true))
            return false;
    }
    return true;
}

static bool fit_copy(ttg_fitter *f) {
    const ttg_problem *problem = problem_of(f);
    ttg_time length = f->occupancy->instance->integration_cycle, base = f->position->cycle * length;
    f->leave_from = ttg_max(problem->sync_window, problem->messages[f->message].release - base);
    f->arrive_by = ttg_min(length, problem->messages[f->message].deadline - base);
    for (int h = f->begin; h < f->end; h++)
        open_window(f, h);
    int pivot = choose_pivot(f);
    return propagate(f) && fix_pivot(f, pivot) && propagate(f) && choose_span(f) &&
           fix_ancestors(f, pivot) && fix_the_rest(f);
}

int64_t ttg_fit(ttg_fitter *f, int message, ttg_position *position, int64_t limit) {
    f->message = message;
    f->position = position;
    f->allowance = limit;
    ttg_forget_evicted(f->occupancy);
    for (f->begin = f->end = 0; f->begin < position->hops.count; f->begin = f->end) {
        while (f->end < position->hops.count &&
               hop_at(f, f->end)->copy == hop_at(f, f->begin)->copy)
            f->end++;
        if (!fit_copy(f))
            return limit;
    }
    return ttg_list_evicted(f->occupancy, message, position);
}
