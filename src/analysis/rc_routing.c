#include "analysis/rc_routing.h"

#include <stdlib.h>

#include "analysis/pathfinder.h"
#include "analysis/service.h"
#include "analysis/total_flow.h"
#include "analysis/tuning.h"
#include "base/budget.h"
#include "base/random.h"

/* Added to a price, each outweighing those before it. */
#define SHUNNED (INT64_C(1) << 44)
#define OVERLOADED (INT64_C(1) << 48)
#define IMPASSABLE (INT64_C(1) << 52)
#define ON_NO_PLANE (INT64_C(1) << 58)

/* Estimates, which steer the choice and enter no bound. */
typedef struct {
    ttg_time longest_gap, holdup;
    double share;       /* of the time that is open */
    double burst, rate; /* of the messages routed over it */
} link_estimate;

typedef struct {
    int message;
    ttg_rc_route route;
} former_route;

typedef struct {
    ttg_traffic *traffic;
    const ttg_problem *problem;
    ttg_timeline *timelines;
    ttg_arena arena;
    ttg_pathfinder finder;
    link_estimate *links;
    bool *taken; /* by link: by an earlier copy of the message at hand */
    int *pool;   /* room for a list of messages */
    TTG_VECTOR(former_route) former;
    ttg_random random;
    int64_t work;
    /* What the prices depend on. */
    const ttg_message *message;
    int copy, shunned;
    double noise;
} rc_router;

static bool estimate_links(rc_router *r) {
    int64_t bytes = 0;
    for (int m = 0; m < r->problem->rc_message_count; m++)
        bytes = ttg_max(bytes, r->problem->rc_messages[m].wire_bytes);
    ttg_service service = {0};
    bool ok = true;
    for (int l = 0; ok && l < r->problem->link_count; l++) {
        const ttg_timeline *timeline = &r->timelines[l];
        link_estimate *link = &r->links[l];
        link->longest_gap = timeline->length ? 0 : TTG_NEVER;
        for (int g = 0; g < timeline->gaps.count; g++)
            link->longest_gap = ttg_max(link->longest_gap, timeline->gaps.items[g].end -
                                                               timeline->gaps.items[g].start);
        ttg_time guard = ttg_wire_time(&r->problem->links[l], bytes), reach;
        ok = ttg_service_set(&service, timeline,
                             guard < link->longest_gap ? guard : link->longest_gap / 2);
        link->share = (double)service.open / (double)service.length;
        link->holdup = ok && service.open > 0 ? ttg_service_holdup(&service, 0, &reach) : 0;
    }
    free(service.stretches.items);
    return ok;
}

static void book(rc_router *r, int m, double sign) {
    const ttg_message *message = &r->problem->rc_messages[m];
    const ttg_rc_route *route = &r->traffic->flows[m].route;
    for (int h = 0; h < route->count; h++) {
        int l = route->items[h].link;
        double duration = sign * (double)ttg_wire_time(&r->problem->links[l], message->wire_bytes);
        r->links[l].burst += duration * (1 + (double)message->jitter / (double)message->period);
        r->links[l].rate += duration / (double)message->period;
    }
}

static ttg_time price(void *context, int l) {
    rc_router *r = context;
    const ttg_link *wire = &r->problem->links[l];
    const ttg_node *from = &r->problem->nodes[wire->from], *to = &r->problem->nodes[wire->to];
    const link_estimate *link = &r->links[l];
    if (r->taken[l] || !ttg_is_on_plane(to, r->message->plane_ids[r->copy]))
        return TTG_NEVER;
    /* Only one copy can take a link between endpoints, so it is kept for one that needs it. */
    if (r->message->copies > 1 && !from->is_switch && !to->is_switch)
        return ON_NO_PLANE;
    ttg_time duration = ttg_wire_time(wire, r->message->wire_bytes);
    if (duration >= link->longest_gap)
        return IMPASSABLE;
    double load = (link->rate + (double)duration / (double)r->message->period) / link->share;
    double delay = (link->burst + (double)duration) / link->share +
                   (double)(link->holdup + wire->delay + to->delay +
                            ttg_wire_time(wire, r->problem->best_effort_wire_bytes));
    delay *= 1 + r->noise * ttg_random_unit(&r->random);
    return (delay < (double)SHUNNED ? ttg_max(0, (ttg_time)delay) : SHUNNED) +
           (load > 1 ? OVERLOADED : 0) + (l == r->shunned ? SHUNNED : 0);
}

/* The message has no route, and is not booked. */
static bool lay_route(rc_router *r, int m) {
    ttg_rc_route *route = &r->traffic->flows[m].route;
    r->message = &r->problem->rc_messages[m];
    for (r->copy = 0; r->copy < r->message->copies; r->copy++) {
        ttg_find_tree(&r->finder, r->message, price, r);
        if (!TTG_RESERVE(*route, r->finder.edge_count + 1))
            return false;
        for (int e = 0, first = route->count; e < r->finder.edge_count; e++) {
            ttg_edge edge = r->finder.edges[e];
            route->items[route->count++] =
                (ttg_rc_hop){.link = edge.link,
                             .parent = edge.parent < 0 ? -1 : first + edge.parent,
                             .copy = r->copy};
            r->taken[edge.link] = true;
        }
    }
    for (int h = 0; h < route->count; h++)
        r->taken[route->items[h].link] = false;
    book(r, m, 1);
    return true;
}

static int by_urgency(const void *left, const void *right, void *context) {
    const ttg_message *messages = context;
    int m = *(const int *)left, n = *(const int *)right;
    ttg_time a = messages[m].max_latency, b = messages[n].max_latency;
    return a != b ? (a > b) - (a < b) : m - n;
}

static bool lay_first_routes(rc_router *r) {
    int count = 0;
    for (int m = 0; m < r->problem->rc_message_count; m++)
        if (r->problem->rc_messages[m].route_length > 0)
            book(r, m, 1);
        else
            r->pool[count++] = m;
    qsort_r(r->pool, (size_t)count, sizeof *r->pool, by_urgency, r->problem->rc_messages);
    for (int i = 0; i < count; i++)
        if (!lay_route(r, r->pool[i]))
            return false;
    return true;
}

static bool same_route(const ttg_rc_route *a, const ttg_rc_route *b) {
    for (int h = 0; a->count == b->count && h < a->count; h++)
        if (a->items[h].link != b->items[h].link)
            return false;
    return a->count == b->count;
}

static void undo_last(rc_router *r) {
    former_route former = r->former.items[--r->former.count];
    ttg_rc_route *route = &r->traffic->flows[former.message].route;
    book(r, former.message, -1);
    free(route->items);
    *route = former.route;
    book(r, former.message, 1);
}

static void forget_former(rc_router *r) {
    while (r->former.count > 0)
        free(r->former.items[--r->former.count].route.items);
}

static bool reroute(rc_router *r, int m) {
    ttg_rc_route *route = &r->traffic->flows[m].route;
    if (!TTG_PUSH(r->former, (former_route){m, *route}))
        return false;
    book(r, m, -1);
    *route = (ttg_rc_route){0};
    if (!lay_route(r, m))
        return false;
    if (same_route(route, &r->former.items[r->former.count - 1].route))
        undo_last(r);
    return true;
}

/* A link on the worst path of each message that misses or has no bound: where it waits longest, or
 * any. `links` has room for one a message. */
static int list_troubled_links(rc_router *r, int *links) {
    int count = 0;
    for (int m = 0; m < r->problem->rc_message_count; m++) {
        const ttg_rc_flow *flow = &r->traffic->flows[m];
        const ttg_rc_delivery *worst = &flow->deliveries[flow->worst];
        if (!worst->reached || (flow->met && worst->latency < TTG_NEVER))
            continue;
        int h = worst->last_hop;
        while (flow->route.items[h].parent >= 0 && ttg_random_below(&r->random, 3) > 0)
            h = flow->route.items[h].parent;
        links[count++] =
            flow->route.items[ttg_random_below(&r->random, 2) ? h : worst->worst_hop].link;
    }
    return count;
}

/* Routes some of the messages on the link again: round it, or just with other luck. */
static bool divert(rc_router *r, int link) {
    int count = 0;
    for (int m = 0; m < r->problem->rc_message_count; m++) {
        const ttg_rc_route *route = &r->traffic->flows[m].route;
        r->work += 2 * (int64_t)route->count;
        for (int h = 0; r->problem->rc_messages[m].route_length == 0 && h < route->count; h++)
            if (route->items[h].link == link)
                r->pool[count++] = m;
    }
    r->shunned = ttg_random_below(&r->random, 4) > 0 ? link : -1;
    r->noise = 2 * ttg_random_unit(&r->random);
    for (int left = count ? 1 + ttg_random_below(&r->random, 2 + count / 8) : 0; left > 0; left--)
        if (!reroute(r, r->pool[ttg_random_below(&r->random, count)]))
            return false;
    return true;
}

static int64_t work_done(const rc_router *r) {
    return r->work + r->finder.priced * TTG_WORK_PER_STEP;
}

static bool improve_routes(rc_router *r) {
    int *troubled = TTG_NEW(&r->arena, int, r->problem->rc_message_count);
    if (!troubled)
        return false;
    ttg_shortfall best = ttg_traffic_shortfall(r->traffic);
    int64_t limit = work_done(r) + TTG_REROUTE_WORK_MS * TTG_WORK_MS;
    int count = list_troubled_links(r, troubled);
    for (int idle = 0; count > 0 && idle < TTG_REROUTE_PATIENCE && work_done(r) < limit; idle++) {
        if (!divert(r, troubled[ttg_random_below(&r->random, count)]))
            return false;
        if (r->former.count == 0)
            continue;
        if (!ttg_bound_traffic(r->traffic, r->timelines, &r->work))
            return false;
        ttg_shortfall now = ttg_traffic_shortfall(r->traffic);
        if (ttg_shortfall_is_less(best, now)) {
            while (r->former.count > 0)
                undo_last(r);
            continue;
        }
        idle = ttg_shortfall_is_less(now, best) ? 0 : idle;
        best = now;
        forget_former(r);
        count = list_troubled_links(r, troubled);
    }
    /* The bounds may be those of a trial that was undone. */
    return count == 0 || ttg_bound_traffic(r->traffic, r->timelines, &r->work);
}

bool ttg_route_traffic(ttg_traffic *traffic, const ttg_plan *plan, int64_t *work) {
    const ttg_problem *problem = traffic->problem;
    if (problem->rc_message_count == 0)
        return true;
    bool choice = false;
    for (int m = 0; m < problem->rc_message_count; m++)
        choice |= problem->rc_messages[m].route_length == 0;
    rc_router r = {.traffic = traffic, .problem = problem, .shunned = -1};
    r.timelines = ttg_timelines_create(traffic->instance, plan, &r.work);
    r.links = TTG_NEW(&r.arena, link_estimate, problem->link_count);
    r.taken = TTG_NEW(&r.arena, bool, problem->link_count);
    r.pool = TTG_NEW(&r.arena, int, problem->rc_message_count);
    bool ok = r.timelines && ttg_pathfinder_init(&r.finder, problem, &r.arena) &&
              (!choice || (estimate_links(&r) && lay_first_routes(&r))) &&
              ttg_bound_traffic(traffic, r.timelines, &r.work) && (!choice || improve_routes(&r));
    *work += work_done(&r);
    forget_former(&r);
    free(r.former.items);
    ttg_timelines_free(r.timelines, problem);
    ttg_arena_free(&r.arena);
    return ok;
}
