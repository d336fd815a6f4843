#include "heuristics/construct/router.h"

#include <math.h>
#include <string.h>

typedef struct ttg_waypoint {
    double distance; /* from the tree so far */
    double depth;    /* from the source, for a node of the tree */
    double step;     /* the price of `via` */
    int via;         /* the link that reaches it */
    int forced;      /* the only link that may, or -1 */
    int place;       /* in the heap, or -1 */
    bool touched, wanted, joined, continued;
    bool needed; /* its spur leads to a destination */
} waypoint;

static const waypoint unseen = {.distance = INFINITY, .forced = -1, .place = -1};

typedef struct {
    int message;
    ttg_price *price;
    void *context;
    double haste;
    int copy;     /* its index among the problem's messages */
    bool intrude; /* it may enter a node that another copy uses */
} request;

static int group_of(int *groups, int node) {
    while (groups[node] != node)
        node = groups[node] = groups[groups[node]];
    return node;
}

/* Whether the cables form a loop. */
static bool is_meshed(const ttg_problem *problem, int *groups) {
    for (int node = 0; node < problem->node_count; node++)
        groups[node] = node;
    for (const ttg_link *link = problem->links; link < problem->links + problem->link_count;
         link++) {
        if (link->from > link->to && ttg_find_link(problem, link->to, link->from) >= 0)
            continue;
        int a = group_of(groups, link->from), b = group_of(groups, link->to);
        if (a == b)
            return true;
        groups[a] = b;
    }
    return false;
}

/* The only switch next to this one that is not on a spur yet, or -1. */
static int sole_neighbour(const ttg_router *router, int node) {
    const ttg_problem *problem = router->solution->problem;
    const ttg_node *own = &problem->nodes[node];
    int found = -1;
    for (int i = 0; i < own->in_count + own->out_count; i++) {
        int other = i < own->in_count ? problem->links[own->in[i]].from
                                      : problem->links[own->out[i - own->in_count]].to;
        if (!problem->nodes[other].is_switch || router->stems[other] >= 0)
            continue;
        if (found >= 0 && found != other)
            return -1;
        found = other;
    }
    return found;
}

/* Peels the switches down to their 2-core. A search need not enter a spur without a destination. */
static void find_spurs(ttg_router *router) {
    const ttg_problem *problem = router->solution->problem;
    for (int node = 0; node < problem->node_count; node++)
        router->stems[node] = -1;
    for (int tip = 0; tip < problem->node_count; tip++)
        for (int node = tip;
             node >= 0 && problem->nodes[node].is_switch && router->stems[node] < 0;) {
            router->stems[node] = sole_neighbour(router, node);
            node = router->stems[node];
        }
}

bool ttg_router_init(ttg_router *router, ttg_solution *solution) {
    int count = solution->problem->node_count;
    *router = (ttg_router){.solution = solution,
                           .nodes = TTG_NEW(&solution->arena, waypoint, count),
                           .stems = TTG_NEW(&solution->arena, int, count),
                           .first_sent = TTG_NEW(&solution->arena, int, count),
                           .next_sent = TTG_NEW(&solution->arena, int, solution->count),
                           .heap = TTG_NEW(&solution->arena, int, count),
                           .touched = TTG_NEW(&solution->arena, int, count),
                           .users = TTG_NEW(&solution->arena, int, count),
                           .disputes = TTG_NEW(&solution->arena, int, count)};
    if (solution->arena.failed)
        return false;
    for (int node = 0; node < count; node++)
        router->nodes[node] = unseen;
    find_spurs(router);
    router->meshed = is_meshed(solution->problem, router->heap);
    return true;
}

static waypoint *touch(ttg_router *router, int node) {
    if (!router->nodes[node].touched)
        router->touched[router->touched_count++] = node;
    router->nodes[node].touched = true;
    return &router->nodes[node];
}

static void put(ttg_router *router, int place, int node) {
    router->heap[place] = node;
    router->nodes[node].place = place;
}

static double distance_at(const ttg_router *router, int place) {
    return router->nodes[router->heap[place]].distance;
}

static void approach(ttg_router *router, int node, double distance) {
    waypoint *point = touch(router, node);
    int place = point->place >= 0 ? point->place : router->heap_count++;
    point->distance = fmin(distance, point->distance);
    for (; place > 0 && distance_at(router, (place - 1) / 2) > distance; place = (place - 1) / 2)
        put(router, place, router->heap[(place - 1) / 2]);
    put(router, place, node);
}

static int take_nearest(ttg_router *router) {
    int nearest = router->heap[0], last = router->heap[--router->heap_count], place = 0;
    for (int child = 1; child < router->heap_count; place = child, child = 2 * child + 1) {
        child += child + 1 < router->heap_count &&
                 distance_at(router, child + 1) < distance_at(router, child);
        if (distance_at(router, child) >= router->nodes[last].distance)
            break;
        put(router, place, router->heap[child]);
    }
    put(router, place, last);
    router->nodes[nearest].place = -1;
    return nearest;
}

/* Infinite where the copy may not take the link. */
static double price_for_copy(const ttg_router *router, const request *request, int link) {
    const ttg_problem *problem = router->solution->problem;
    int node = ttg_contested_node(problem, link), users = node < 0 ? 0 : router->users[node];
    if ((users > 0 && !request->intrude) || !ttg_copy_may_use(problem, request->copy, link))
        return INFINITY;
    return request->price(request->context, request->message, link) *
           (1 + (node < 0 ? 0 : router->disputes[node])) * (1 + TTG_INTRUSION_PRICE * users);
}

static void leave(ttg_router *router, const request *request, int node) {
    const ttg_problem *problem = router->solution->problem;
    const ttg_node *from = &problem->nodes[node];
    const ttg_message *copy = &problem->messages[request->copy];
    bool unhindered = copy->copies == 1 && !ttg_copy_is_confined(copy);
    double distance = router->nodes[node].distance;
    router->solution->budget->work -= 60 + 12 * from->out_count;
    for (int i = 0; i < from->out_count; i++) {
        int link = from->out[i], to = problem->links[link].to;
        waypoint *next = &router->nodes[to];
        if (!(next->wanted || problem->nodes[to].is_switch) || next->joined ||
            (router->stems[to] == node && !next->needed) || next->distance <= distance ||
            (next->forced >= 0 && next->forced != link))
            continue;
        double step = unhindered ? request->price(request->context, request->message, link)
                                 : price_for_copy(router, request, link);
        if (distance + step < next->distance) {
            next->via = link;
            next->step = step;
            approach(router, to, distance + step);
        }
    }
}

static int before(const ttg_router *router, int link) {
    return router->solution->problem->links[link].from;
}

static void forget_distances(ttg_router *router) {
    for (int i = 0; i < router->touched_count; i++) {
        router->nodes[router->touched[i]].distance = INFINITY;
        router->nodes[router->touched[i]].place = -1;
    }
    router->heap_count = 0;
}

/* A pinned hop that ends at a switch must lead somewhere: forces a path from there to a destination
 * or to other pinned hops. */
static bool continue_pin(ttg_router *router, const request *request, int end) {
    int top = end, found = -1;
    while (router->nodes[top].forced >= 0)
        top = before(router, router->nodes[top].forced);
    router->nodes[top].joined = true; /* no loop back to its own start */
    approach(router, end, 0);
    while (found < 0 && router->heap_count > 0) {
        int node = take_nearest(router);
        if (router->nodes[node].wanted || router->nodes[node].continued)
            found = node;
        else
            leave(router, request, node);
    }
    router->nodes[top].joined = false;
    for (int node = found; found >= 0 && node != end;) {
        router->nodes[node].forced = router->nodes[node].via;
        node = before(router, router->nodes[node].via);
        router->nodes[node].continued = true;
    }
    forget_distances(router);
    return found >= 0;
}

/* False where the pins are no forest that a route could hold, or no way on was found. */
static bool force_pins(ttg_router *router, const request *request) {
    const ttg_problem *problem = router->solution->problem;
    const ttg_stream *stream = &router->solution->instance->streams[request->copy];
    int source = problem->messages[request->message].source, count = stream->pin_count;
    for (int i = 0; i < count; i++) {
        const ttg_link *link = &problem->links[stream->pins[i].link];
        waypoint *to = touch(router, link->to);
        if (to->forced >= 0 || !(to->wanted || problem->nodes[link->to].is_switch) ||
            !(link->from == source || problem->nodes[link->from].is_switch))
            return false;
        to->forced = stream->pins[i].link;
        touch(router, link->from)->continued = true;
    }
    int first = count > 1 ? ttg_random_below(&router->solution->random, count) : 0;
    for (int i = 0; i < count; i++) {
        int end = problem->links[stream->pins[(first + i) % count].link].to;
        if (!router->nodes[end].wanted && !router->nodes[end].continued &&
            !continue_pin(router, request, end))
            return false;
    }
    return true;
}

/* Adds the path to a destination to the tree's `count` hops, and gives the new count. */
static int join(ttg_router *router, int destination, double haste, ttg_hop *tree, int count) {
    const ttg_link *links = router->solution->problem->links;
    int first = count;
    for (int node = destination; !router->nodes[node].joined; node = links[tree[count++].link].from)
        tree[count] = (ttg_hop){.link = router->nodes[node].via};
    for (int i = count; i-- > first;) {
        const ttg_link *link = &links[tree[i].link];
        waypoint *point = &router->nodes[link->to];
        point->joined = true;
        point->depth = router->nodes[link->from].depth + point->step;
        if (link->to != destination && haste < 1)
            approach(router, link->to, fmin(point->distance, haste * point->depth));
    }
    return count;
}

static void want(ttg_router *router, int destination) {
    const ttg_problem *problem = router->solution->problem;
    touch(router, destination)->wanted = true;
    for (int i = 0; i < problem->nodes[destination].in_count; i++)
        for (int node = problem->links[problem->nodes[destination].in[i]].from;
             router->stems[node] >= 0 && !router->nodes[node].needed; node = router->stems[node])
            touch(router, node)->needed = true;
}

/* Goes on with Dijkstra's search; -1 where no destination is left within reach. */
static int nearest_destination(ttg_router *router, const request *request) {
    while (router->heap_count > 0) {
        int node = take_nearest(router);
        if (router->nodes[node].wanted)
            return node;
        leave(router, request, node);
    }
    return -1;
}

/* The number of hops, or 0. */
static int grow_tree(ttg_router *router, const request *request, ttg_hop *tree) {
    const ttg_message *message = &router->solution->problem->messages[request->message];
    int count = 0, missing = message->destination_count;
    for (int i = 0; i < missing; i++)
        want(router, message->destinations[i]);
    if (!force_pins(router, request))
        return 0;
    approach(router, message->source, 0);
    router->nodes[message->source].joined = true;
    for (int node; missing > 0 && (node = nearest_destination(router, request)) >= 0; missing--)
        count = join(router, node, request->haste, tree, count);
    return missing == 0 ? count : 0;
}

static void end_search(ttg_router *router) {
    while (router->touched_count > 0)
        router->nodes[router->touched[--router->touched_count]] = unseen;
    router->heap_count = 0;
}

static ttg_hop_list find_tree(ttg_router *router, const request *request, ttg_hop *tree) {
    int count = grow_tree(router, request, tree);
    end_search(router);
    router->solution->budget->work -= 50 + 40 * count;
    return (ttg_hop_list){tree, count};
}

/* Enters (+1) or withdraws (-1) a copy's tree, and gives how many nodes it shares with others. */
static int claim(ttg_router *router, ttg_hop_list tree, int sign) {
    int shared = 0;
    for (int i = 0; i < tree.count; i++) {
        int node = ttg_contested_node(router->solution->problem, tree.hops[i].link);
        if (node < 0)
            continue;
        bool disputed = router->users[node] > (sign < 0);
        router->users[node] += sign;
        router->disputes[node] += disputed && sign > 0;
        shared += disputed;
    }
    return shared;
}

/* Routes the copies in turn, each around the others if it can, until they share nothing. */
static bool negotiate(ttg_router *router, request *request, ttg_hop_list *trees) {
    ttg_solution *solution = router->solution;
    const ttg_message *message = &solution->problem->messages[request->message];
    int first = ttg_random_below(&solution->random, message->copies), shared = 0, turn = 0;
    bool found = true;
    for (; found && (turn < message->copies || shared > 0); turn++) {
        int c = (first + turn) % message->copies;
        ttg_hop *room = solution->hops + c * solution->problem->node_count;
        shared -= claim(router, trees[c], -1);
        request->copy = message->siblings[c];
        request->intrude = false;
        trees[c] = find_tree(router, request, room);
        request->intrude = true;
        if (trees[c].count == 0)
            trees[c] = find_tree(router, request, room);
        shared += claim(router, trees[c], 1);
        found = trees[c].count > 0 && turn < TTG_NEGOTIATIONS * message->copies;
    }
    for (int c = 0; c < message->copies; c++)
        claim(router, trees[c], -1);
    memset(router->disputes, 0, (size_t)solution->problem->node_count * sizeof(int));
    return found;
}

bool ttg_router_lay(ttg_router *router, ttg_route *route, int message, ttg_price *price,
                    void *context, double haste) {
    ttg_solution *solution = router->solution;
    request request = {message, price, context, haste, .copy = message};
    ttg_hop_list trees[TTG_MAX_COPIES] = {0};
    bool found = solution->problem->messages[message].copies > 1
                     ? negotiate(router, &request, trees)
                     : (trees[0] = find_tree(router, &request, solution->hops)).count > 0;
    return found && ttg_route_lay(&solution->context, route, message, trees);
}

typedef struct {
    ttg_solution *solution;
    double noise;
} stopwatch;

static double transit_time(void *context, int message, int link) {
    const stopwatch *watch = context;
    const ttg_problem *problem = watch->solution->problem;
    ttg_time lag = ttg_least_lag(problem, message, link);
    if (problem->nodes[problem->links[link].to].is_switch)
        lag = ttg_round_up(lag, problem->tick);
    double luck = ttg_random_unit(&watch->solution->random);
    return (double)lag * (1 + watch->noise * luck * luck * luck);
}

bool ttg_router_lay_quick(ttg_router *router, ttg_route *route, int message, double noise) {
    return ttg_router_lay(router, route, message, transit_time,
                          &(stopwatch){router->solution, noise}, 1);
}

static bool lay_given(ttg_solution *solution, int m) {
    const ttg_message *message = &solution->problem->messages[m];
    for (int i = 0; i < message->route_length; i++)
        solution->hops[i] = (ttg_hop){.link = message->route[i]};
    return ttg_route_lay(&solution->context, &solution->routes[m], m,
                         &(ttg_hop_list){solution->hops, message->route_length});
}

static bool start_route(ttg_router *router, int m) {
    ttg_solution *solution = router->solution;
    ttg_route *route = &solution->routes[m];
    if (solution->problem->messages[m].route_length > 0)
        return lay_given(solution, m) && ttg_solution_any_cycle(solution, route);
    int tries = router->meshed ? TTG_START_TRIES : 1;
    for (int i = 0; i < tries && !ttg_stopped(solution->budget); i++)
        if (ttg_router_lay_quick(router, route, m, i) && ttg_solution_any_cycle(solution, route))
            return true;
    return false;
}

static bool is_unhindered(const ttg_solution *solution, int m) {
    const ttg_message *message = &solution->problem->messages[m];
    return message->copies == 1 && !ttg_copy_is_confined(message) && message->route_length == 0 &&
           solution->instance->streams[m].pin_count == 0;
}

/* The paths of the search that has just ended to the message's destinations. */
static ttg_hop_list trace_tree(ttg_router *router, const ttg_message *message) {
    ttg_hop *tree = router->solution->hops;
    int count = 0;
    for (int d = 0; d < message->destination_count; d++)
        count = join(router, message->destinations[d], 1, tree, count);
    for (int i = 0; i < count; i++)
        router->nodes[router->solution->problem->links[tree[i].link].to].joined = false;
    return (ttg_hop_list){tree, count};
}

/* Routes a list of one source's messages along the tree that is quickest for the first. */
static void start_together(ttg_router *router, int first) {
    ttg_solution *solution = router->solution;
    const ttg_message *messages = solution->problem->messages;
    request request = {first, transit_time, &(stopwatch){solution, 0}, 1, .copy = first};
    int missing = 0;
    for (int m = first; m >= 0; m = router->next_sent[m])
        for (int d = 0; d < messages[m].destination_count; d++) {
            missing += !router->nodes[messages[m].destinations[d]].wanted;
            want(router, messages[m].destinations[d]);
        }
    approach(router, messages[first].source, 0);
    router->nodes[messages[first].source].joined = true;
    while (missing > 0 && nearest_destination(router, &request) >= 0)
        missing--;
    for (int m = first; missing == 0 && m >= 0; m = router->next_sent[m]) {
        ttg_hop_list tree = trace_tree(router, &messages[m]);
        if (ttg_route_lay(&solution->context, &solution->routes[m], m, &tree))
            ttg_solution_any_cycle(solution, &solution->routes[m]);
        solution->budget->work -= 40 * tree.count;
    }
    end_search(router);
}

bool ttg_router_start(ttg_router *router, bool hurried) {
    ttg_solution *solution = router->solution;
    for (int node = 0; node < solution->problem->node_count; node++)
        router->first_sent[node] = -1;
    for (int m = 0; m < solution->count; m++) {
        int *first = &router->first_sent[solution->problem->messages[m].source];
        solution->routes[m].fits = false;
        if (hurried && is_unhindered(solution, m)) {
            router->next_sent[m] = *first;
            *first = m;
        }
    }
    for (int node = 0; node < solution->problem->node_count && ttg_solution_charge(solution, 2);
         node++)
        if (router->first_sent[node] >= 0)
            start_together(router, router->first_sent[node]);
    for (int m = 0; m < solution->count; m++)
        if (!(solution->routes[m].fits || start_route(router, m)) ||
            !ttg_solution_charge(solution, 200))
            return false;
    return true;
}
