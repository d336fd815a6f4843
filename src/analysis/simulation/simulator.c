#include "analysis/simulation/simulator.h"

#include <stdlib.h>

#include "model/limits.h"

enum {
    PRIORITIES = TTG_MAX_PRIORITY + 1,
    WORK_PER_EVENT = 60,
    WORK_PER_LOOK = 5,
    /* A frame that fits into no gap would wait for ever. */
    MOST_WORK_PER_PASSAGE = 20000,
    /* Among events of one time, all frames enter before any port chooses. */
    FIRST_PORT_EVENT = 1 << 30,
};

struct ttg_event {
    ttg_time time;
    int subject; /* a passage, or FIRST_PORT_EVENT + a link */
};

struct ttg_simulated_port {
    int heads[PRIORITIES], tails[PRIORITIES]; /* 1 + a passage, or 0 */
    int64_t waiting_bytes, sending_bytes;
    ttg_time busy_until, next_look;
};

static bool is_earlier(struct ttg_event a, struct ttg_event b) {
    return a.time != b.time ? a.time < b.time : a.subject < b.subject;
}

static void swap_events(struct ttg_event *a, struct ttg_event *b) {
    struct ttg_event kept = *a;
    *a = *b;
    *b = kept;
}

static void post(ttg_simulator *s, ttg_time time, int subject) {
    s->arena.failed |= !TTG_PUSH(s->events, (struct ttg_event){time, subject});
    struct ttg_event *heap = s->events.items;
    for (int i = s->events.count - 1; i > 0 && is_earlier(heap[i], heap[(i - 1) / 2]);
         i = (i - 1) / 2)
        swap_events(&heap[i], &heap[(i - 1) / 2]);
}

static struct ttg_event next_event(ttg_simulator *s) {
    struct ttg_event *heap = s->events.items;
    int count = --s->events.count;
    swap_events(&heap[0], &heap[count]);
    for (int i = 0, first = 0;; i = first) {
        for (int child = 2 * i + 1; child <= 2 * i + 2 && child < count; child++)
            first = is_earlier(heap[child], heap[first]) ? child : first;
        if (first == i)
            return heap[count];
        swap_events(&heap[i], &heap[first]);
    }
}

static int by_start(const void *left, const void *right) {
    const ttg_reservation *a = left, *b = right;
    return (a->start > b->start) - (a->start < b->start);
}

static void reserve(ttg_simulator *s, int link, ttg_reservation reservation) {
    s->arena.failed |= !TTG_PUSH(s->links[link].reservations, reservation);
    s->links[link].longest = ttg_max(s->links[link].longest, reservation.end - reservation.start);
}

bool ttg_simulator_init(ttg_simulator *s, const ttg_traffic *traffic, const ttg_plan *plan) {
    const ttg_problem *problem = traffic->instance->problem;
    *s = (ttg_simulator){
        .traffic = traffic, .problem = problem, .cycle = traffic->instance->integration_cycle};
    s->links = TTG_NEW(&s->arena, ttg_simulated_link, problem->link_count);
    s->ports = TTG_NEW(&s->arena, struct ttg_simulated_port, problem->link_count);
    for (int m = 0; !s->arena.failed && m < problem->message_count; m++)
        for (int h = 0; h < plan->placements.items[m].hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(plan, m)[h];
            reserve(s, hop.link,
                    (ttg_reservation){hop.offset, hop.offset + ttg_duration(problem, m, hop.link),
                                      problem->messages[m].period / s->cycle,
                                      plan->placements.items[m].cycle});
        }
    for (int l = 0; !s->arena.failed && l < problem->link_count; l++) {
        if (problem->sync_window > 0)
            reserve(s, l, (ttg_reservation){0, ttg_min(problem->sync_window, s->cycle), 1, 0});
        if (s->links[l].reservations.count > 1)
            qsort(s->links[l].reservations.items, (size_t)s->links[l].reservations.count,
                  sizeof(ttg_reservation), by_start);
    }
    return !s->arena.failed;
}

void ttg_simulator_free(ttg_simulator *s) {
    for (int l = 0; s->links && l < s->problem->link_count; l++)
        free(s->links[l].reservations.items);
    free(s->events.items);
    free(s->passages.items);
    ttg_arena_free(&s->arena);
}

static int first_starting_after(const ttg_simulated_link *link, ttg_time offset) {
    int low = 0, high = link->reservations.count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (link->reservations.items[middle].start > offset)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static bool is_exhausted(const ttg_simulator *s) {
    return s->arena.failed || s->work > (int64_t)s->passages.count * MOST_WORK_PER_PASSAGE;
}

/* Finds the first reservation that overlaps [from, to), in absolute time. A run that is over sees
 * the link as reserved. */
static bool find_reserved(ttg_simulator *s, int l, ttg_time from, ttg_time to, ttg_time *start,
                          ttg_time *end) {
    const ttg_simulated_link *link = &s->links[l];
    int count = link->reservations.count;
    for (int64_t c = ttg_floor_div(from, s->cycle); count > 0 && c * s->cycle < to; c++) {
        ttg_time base = c * s->cycle;
        s->work += WORK_PER_LOOK;
        *start = from;
        *end = to;
        if (is_exhausted(s))
            return true;
        for (int i = first_starting_after(link, from - base - link->longest);
             i < count && base + link->reservations.items[i].start < to; i++) {
            const ttg_reservation *r = &link->reservations.items[i];
            s->work += WORK_PER_LOOK;
            *start = base + r->start;
            *end = base + r->end;
            if (*end > from && (c - r->cycle) % r->period == 0)
                return true;
        }
    }
    return false;
}

static void look_again(ttg_simulator *s, int link, ttg_time time) {
    if (s->ports[link].next_look != time)
        post(s, time, FIRST_PORT_EVENT + link);
    s->ports[link].next_look = time;
}

/* A port that has been idle may have begun a best-effort frame a nanosecond ago. */
static void send_best_effort(ttg_simulator *s, int link, ttg_time now) {
    struct ttg_simulated_port *port = &s->ports[link];
    const ttg_link *wire = &s->problem->links[link];
    if (port->busy_until >= now || (port->waiting_bytes > 0 && !s->scenario->lower_may_pass))
        return;
    ttg_time duration = ttg_wire_time(wire, s->scenario->best_effort[link]), start, end;
    if (find_reserved(s, link, now - 1, now - 1 + duration, &start, &end))
        duration = ttg_wire_time(wire, ttg_max(0, start - now + 1) * wire->speed_mbps / 8000);
    port->busy_until = now - 1 + duration;
    port->sending_bytes = 0;
}

static void enter(ttg_simulator *s, int p, ttg_time now) {
    ttg_port_visit *passage = &s->passages.items[p];
    const ttg_message *message = &s->problem->rc_messages[passage->message];
    int link = s->traffic->flows[passage->message].route.items[passage->hop].link;
    struct ttg_simulated_port *port = &s->ports[link];
    send_best_effort(s, link, now);
    passage->entered = now;
    if (port->heads[message->priority])
        s->passages.items[port->tails[message->priority] - 1].next = p + 1;
    else
        port->heads[message->priority] = p + 1;
    port->tails[message->priority] = p + 1;
    port->waiting_bytes += message->wire_bytes;
    s->links[link].peak =
        ttg_max(s->links[link].peak,
                port->waiting_bytes + (port->busy_until > now ? port->sending_bytes : 0));
    look_again(s, link, ttg_max(now, port->busy_until));
}

static void send(ttg_simulator *s, int link, int p, ttg_time end) {
    ttg_port_visit *passage = &s->passages.items[p];
    const ttg_message *message = &s->problem->rc_messages[passage->message];
    const ttg_rc_route *route = &s->traffic->flows[passage->message].route;
    const ttg_link *wire = &s->problem->links[link];
    struct ttg_simulated_port *port = &s->ports[link];
    port->heads[message->priority] = passage->next;
    port->waiting_bytes -= message->wire_bytes;
    port->sending_bytes = message->wire_bytes;
    port->busy_until = end;
    passage->arrived = end + wire->delay;
    for (int h = passage->hop + 1; h < route->count; h++)
        if (route->items[h].parent == passage->hop)
            post(s, passage->arrived + s->problem->nodes[wire->to].delay, p + h - passage->hop);
    if (port->waiting_bytes > 0)
        look_again(s, link, end);
}

/* A head that is blocked stays so until the reservation in its way has ended. */
static void choose(ttg_simulator *s, int link, ttg_time now) {
    struct ttg_simulated_port *port = &s->ports[link];
    if (port->next_look != now)
        return;
    ttg_time retry = TTG_NEVER;
    port->next_look = -TTG_NEVER;
    for (int priority = PRIORITIES - 1; priority >= 0; priority--) {
        int p = port->heads[priority] - 1;
        if (p < 0)
            continue;
        int64_t bytes = s->problem->rc_messages[s->passages.items[p].message].wire_bytes;
        ttg_time done = now + ttg_wire_time(&s->problem->links[link], bytes), start, end;
        if (!find_reserved(s, link, now, done, &start, &end)) {
            send(s, link, p, done);
            return;
        }
        retry = ttg_min(retry, end);
        if (!s->scenario->lower_may_pass)
            break;
    }
    if (retry < TTG_NEVER)
        look_again(s, link, retry);
}

static void release(ttg_simulator *s, const ttg_sender *sender) {
    const ttg_message *message = &s->problem->rc_messages[sender->message];
    const ttg_rc_route *route = &s->traffic->flows[sender->message].route;
    for (int h = 0; h < route->count; h++)
        s->ports[route->items[h].link] =
            (struct ttg_simulated_port){.busy_until = -TTG_NEVER, .next_look = -TTG_NEVER};
    for (int k = 0; k < sender->frames; k++) {
        ttg_time time = sender->phase + ttg_max(0, k * message->period - message->jitter);
        for (int h = 0; h < route->count; h++) {
            if (route->items[h].parent < 0)
                post(s, time, s->passages.count);
            s->arena.failed |= !TTG_PUSH(
                s->passages, (ttg_port_visit){sender->message, h, time, time, TTG_NEVER, 0});
        }
    }
}

bool ttg_simulate(ttg_simulator *s, const ttg_scenario *scenario, ttg_budget *budget) {
    s->scenario = scenario;
    s->events.count = s->passages.count = 0;
    s->work = 0;
    for (int i = 0; i < scenario->sender_count; i++)
        release(s, &scenario->senders[i]);
    while (s->events.count > 0 && !is_exhausted(s)) {
        struct ttg_event event = next_event(s);
        s->work += WORK_PER_EVENT;
        if (event.subject < FIRST_PORT_EVENT)
            enter(s, event.subject, event.time);
        else
            choose(s, event.subject - FIRST_PORT_EVENT, event.time);
    }
    ttg_spend(budget, s->work + WORK_PER_EVENT);
    return !s->arena.failed;
}
