#include "heuristics/construct/router.h"

#include <math.h>
#include <string.h>

#include "heuristics/construct/topology.h"

bool ttg_router_init(ttg_router *router, ttg_solution *solution) {
    int count = solution->problem->node_count;
    *router = (ttg_router){.solution = solution,
                           .first_sent = TTG_NEW(&solution->arena, int, count),
                           .next_sent = TTG_NEW(&solution->arena, int, solution->count),
                           .users = TTG_NEW(&solution->arena, int, count),
                           .disputes = TTG_NEW(&solution->arena, int, count)};
    if (!ttg_steiner_init(&router->search, solution))
        return false;
    router->meshed = ttg_is_meshed(solution->problem, router->first_sent);
    return true;
}

/* The prices of a message, as one of its copies sees them. */
typedef struct {
    const ttg_router *router;
    ttg_tree_request plain;
    bool intrude; /* the copy may enter a node that another uses */
} bid;

static double price_for_copy(void *context, int copy, int link) {
    const bid *own = context;
    const ttg_problem *problem = own->router->solution->problem;
    int node = ttg_contested_node(problem, link), users = node < 0 ? 0 : own->router->users[node];
    if ((users > 0 && !own->intrude) || !ttg_copy_may_use(problem, copy, link))
        return INFINITY;
    return own->plain.price(own->plain.context, own->plain.message, link) *
           (1 + (node < 0 ? 0 : own->router->disputes[node])) * (1 + TTG_INTRUSION_PRICE * users);
}

/* Round the other copies if there is a way, or else across as few of their switches as it can. */
static ttg_hop_list route_copy(ttg_router *router, ttg_tree_request plain, int copy) {
    const ttg_problem *problem = router->solution->problem;
    bid own = {router, plain, false};
    ttg_tree_request request = {problem->messages[plain.message].siblings[copy], price_for_copy,
                                &own, plain.haste};
    ttg_hop *room = router->solution->hops + copy * problem->node_count;
    ttg_hop_list tree = ttg_steiner_tree(&router->search, &request, room);
    own.intrude = true;
    return tree.count > 0 ? tree : ttg_steiner_tree(&router->search, &request, room);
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

/* Routes the copies in turn until they share nothing. */
static bool negotiate(ttg_router *router, ttg_tree_request request, ttg_hop_list *trees) {
    ttg_solution *solution = router->solution;
    const ttg_message *message = &solution->problem->messages[request.message];
    int first = ttg_random_below(&solution->random, message->copies), shared = 0, turn = 0;
    bool found = true;
    for (; found && (turn < message->copies || shared > 0); turn++) {
        int c = (first + turn) % message->copies;

        shared -= claim(router, trees[c], -1);
        trees[c] = route_copy(router, request, c);
        shared += claim(router, trees[c], 1);
        found = trees[c].count > 0 && turn < TTG_NEGOTIATIONS * message->copies;
    }
    for (int c = 0; c < message->copies; c++)
        claim(router, trees[c], -1);
    memset(router->disputes, 0, (size_t)solution->problem->node_count * sizeof(int));
    return found;
}

static bool goes_alone(const ttg_message *message) {
    return message->copies == 1 && !ttg_copy_is_confined(message);
}

bool ttg_router_lay(ttg_router *router, ttg_route *route, ttg_tree_request request) {
    ttg_solution *solution = router->solution;
    ttg_hop_list trees[TTG_MAX_COPIES] = {0};
    if (goes_alone(&solution->problem->messages[request.message]))
        trees[0] = ttg_steiner_tree(&router->search, &request, solution->hops);
    else if (!negotiate(router, request, trees))
        return false;
    return trees[0].count > 0 && ttg_route_lay(&solution->context, route, request.message, trees);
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
    stopwatch watch = {router->solution, noise};
    return ttg_router_lay(router, route, (ttg_tree_request){message, transit_time, &watch, 1});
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
    return goes_alone(message) && message->route_length == 0 &&
           solution->instance->streams[m].pin_count == 0;
}

/* Routes a list of one source's messages along the tree that is quickest for the first. */
static void start_together(ttg_router *router, int first) {
    ttg_solution *solution = router->solution;
    ttg_tree_request request = {first, transit_time, &(stopwatch){solution, 0}, 1};
    if (!ttg_steiner_survey(&router->search, &request, router->next_sent))
        return;
    for (int m = first; m >= 0; m = router->next_sent[m]) {
        ttg_hop_list tree = ttg_steiner_trace(&router->search, m, solution->hops);
        if (ttg_route_lay(&solution->context, &solution->routes[m], m, &tree))
            ttg_solution_any_cycle(solution, &solution->routes[m]);
    }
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
