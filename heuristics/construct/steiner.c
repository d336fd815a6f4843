#include "heuristics/construct/steiner.h"

#include <math.h>

#include "heuristics/construct/topology.h"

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

bool ttg_steiner_init(ttg_steiner *search, ttg_solution *solution) {
    int count = solution->problem->node_count;
    *search = (ttg_steiner){.solution = solution,
                            .stems = TTG_NEW(&solution->arena, int, count),
                            .nodes = TTG_NEW(&solution->arena, waypoint, count),
                            .heap = TTG_NEW(&solution->arena, int, count),
                            .touched = TTG_NEW(&solution->arena, int, count)};
    if (solution->arena.failed)
        return false;
    for (int node = 0; node < count; node++)
        search->nodes[node] = unseen;
    ttg_find_stems(solution->problem, search->stems);
    return true;
}

static waypoint *touch(ttg_steiner *search, int node) {
    if (!search->nodes[node].touched)
        search->touched[search->touched_count++] = node;
    search->nodes[node].touched = true;
    return &search->nodes[node];
}

static void put(ttg_steiner *search, int place, int node) {
    search->heap[place] = node;
    search->nodes[node].place = place;
}

static double distance_at(const ttg_steiner *search, int place) {
    return search->nodes[search->heap[place]].distance;
}

static void approach(ttg_steiner *search, int node, double distance) {
    waypoint *point = touch(search, node);
    int place = point->place >= 0 ? point->place : search->heap_count++;
    point->distance = fmin(distance, point->distance);
    for (; place > 0 && distance_at(search, (place - 1) / 2) > distance; place = (place - 1) / 2)
        put(search, place, search->heap[(place - 1) / 2]);
    put(search, place, node);
}

static int take_nearest(ttg_steiner *search) {
    int nearest = search->heap[0], last = search->heap[--search->heap_count], place = 0;
    for (int child = 1; child < search->heap_count; place = child, child = 2 * child + 1) {
        child += child + 1 < search->heap_count &&
                 distance_at(search, child + 1) < distance_at(search, child);
        if (distance_at(search, child) >= search->nodes[last].distance)
            break;
        put(search, place, search->heap[child]);
    }
    put(search, place, last);
    search->nodes[nearest].place = -1;
    return nearest;
}

static void leave(ttg_steiner *search, const ttg_tree_request *request, int node) {
    const ttg_problem *problem = search->solution->problem;
    const ttg_node *from = &problem->nodes[node];

    double distance = search->nodes[node].distance;
    search->solution->budget->work -= 60 + 12 * from->out_count;
    for (int i = 0; i < from->out_count; i++) {
        int link = from->out[i], to = problem->links[link].to;
        waypoint *next = &search->nodes[to];
        if (!(next->wanted || problem->nodes[to].is_switch) || next->joined ||
            (search->stems[to] == node && !next->needed) || next->distance <= distance ||
            (next->forced >= 0 && next->forced != link))
            continue;
        double step = request->price(request->context, request->message, link);
        if (distance + step < next->distance) {
            next->via = link;
            next->step = step;
            approach(search, to, distance + step);
        }
    }
}

static int before(const ttg_steiner *search, int link) {
    return search->solution->problem->links[link].from;
}

static void forget_distances(ttg_steiner *search) {
    for (int i = 0; i < search->touched_count; i++) {
        search->nodes[search->touched[i]].distance = INFINITY;
        search->nodes[search->touched[i]].place = -1;
    }
    search->heap_count = 0;
}

/* A pinned hop that ends at a switch must lead somewhere: forces a path from there to a destination
 * or to other pinned hops. */
static bool continue_pin(ttg_steiner *search, const ttg_tree_request *request, int end) {
    int top = end, found = -1;
    while (search->nodes[top].forced >= 0)
        top = before(search, search->nodes[top].forced);
    search->nodes[top].joined = true; /* no loop back to its own start */
    approach(search, end, 0);
    while (found < 0 && search->heap_count > 0) {
        int node = take_nearest(search);
        if (search->nodes[node].wanted || search->nodes[node].continued)
            found = node;
        else
            leave(search, request, node);
    }
    search->nodes[top].joined = false;
    for (int node = found; found >= 0 && node != end;) {
        search->nodes[node].forced = search->nodes[node].via;
        node = before(search, search->nodes[node].via);
        search->nodes[node].continued = true;
    }
    forget_distances(search);
    return found >= 0;
}

/* False where the pins are no forest that a route could hold, or no way on was found. */
static bool force_pins(ttg_steiner *search, const ttg_tree_request *request) {
    const ttg_problem *problem = search->solution->problem;
    const ttg_stream *stream = &search->solution->instance->streams[request->message];
    int source = problem->messages[request->message].source, count = stream->pin_count;
    for (int i = 0; i < count; i++) {
        const ttg_link *link = &problem->links[stream->pins[i].link];
        waypoint *to = touch(search, link->to);
        if (to->forced >= 0 || !(to->wanted || problem->nodes[link->to].is_switch) ||
            !(link->from == source || problem->nodes[link->from].is_switch))
            return false;
        to->forced = stream->pins[i].link;
        touch(search, link->from)->continued = true;
    }
    int first = count > 1 ? ttg_random_below(&search->solution->random, count) : 0;
    for (int i = 0; i < count; i++) {
        int end = problem->links[stream->pins[(first + i) % count].link].to;
        if (!search->nodes[end].wanted && !search->nodes[end].continued &&
            !continue_pin(search, request, end))
            return false;
    }
    return true;
}

/* Adds the path to a destination to the tree's `count` hops, and gives the new count. */
static int join(ttg_steiner *search, int destination, double haste, ttg_hop *tree, int count) {
    const ttg_link *links = search->solution->problem->links;
    int first = count;
    for (int node = destination; !search->nodes[node].joined; node = links[tree[count++].link].from)
        tree[count] = (ttg_hop){.link = search->nodes[node].via};
    for (int i = count; i-- > first;) {
        const ttg_link *link = &links[tree[i].link];
        waypoint *point = &search->nodes[link->to];
        point->joined = true;
        point->depth = search->nodes[link->from].depth + point->step;
        if (link->to != destination && haste < 1)
            approach(search, link->to, fmin(point->distance, haste * point->depth));
    }
    return count;
}

static void want(ttg_steiner *search, int destination) {
    const ttg_problem *problem = search->solution->problem;
    touch(search, destination)->wanted = true;
    for (int i = 0; i < problem->nodes[destination].in_count; i++)
        for (int node = problem->links[problem->nodes[destination].in[i]].from;
             search->stems[node] >= 0 && !search->nodes[node].needed; node = search->stems[node])
            touch(search, node)->needed = true;
}

/* Goes on with Dijkstra's search; -1 where no destination is left within reach. */
static int nearest_destination(ttg_steiner *search, const ttg_tree_request *request) {
    while (search->heap_count > 0) {
        int node = take_nearest(search);
        if (search->nodes[node].wanted)
            return node;
        leave(search, request, node);
    }
    return -1;
}

static void forget_search(ttg_steiner *search) {
    while (search->touched_count > 0)
        search->nodes[search->touched[--search->touched_count]] = unseen;
    search->heap_count = 0;
}

static void leave_source(ttg_steiner *search, int message) {
    int source = search->solution->problem->messages[message].source;
    approach(search, source, 0);
    search->nodes[source].joined = true;
}

ttg_hop_list ttg_steiner_tree(ttg_steiner *search, const ttg_tree_request *request, ttg_hop *room) {
    const ttg_message *message = &search->solution->problem->messages[request->message];
    int count = 0, missing = message->destination_count;
    forget_search(search);
    for (int d = 0; d < missing; d++)
        want(search, message->destinations[d]);
    if (force_pins(search, request)) {
        leave_source(search, request->message);
        for (int node; missing > 0 && (node = nearest_destination(search, request)) >= 0; missing--)
            count = join(search, node, request->haste, room, count);
    }
    search->solution->budget->work -= 50 + 40 * count;
    return (ttg_hop_list){room, missing == 0 ? count : 0};
}

bool ttg_steiner_survey(ttg_steiner *search, const ttg_tree_request *request, const int *next) {
    const ttg_message *messages = search->solution->problem->messages;
    int missing = 0;
    forget_search(search);
    for (int m = request->message; m >= 0; m = next[m])
        for (int d = 0; d < messages[m].destination_count; d++) {
            missing += !search->nodes[messages[m].destinations[d]].wanted;
            want(search, messages[m].destinations[d]);
        }
    leave_source(search, request->message);
    while (missing > 0 && nearest_destination(search, request) >= 0)
        missing--;
    return missing == 0;
}

ttg_hop_list ttg_steiner_trace(ttg_steiner *search, int message, ttg_hop *room) {
    const ttg_problem *problem = search->solution->problem;
    int count = 0;
    for (int d = 0; d < problem->messages[message].destination_count; d++)
        count = join(search, problem->messages[message].destinations[d], 1, room, count);
    for (int i = 0; i < count; i++)
        search->nodes[problem->links[room[i].link].to].joined = false;
    search->solution->budget->work -= 40 * count;
    return (ttg_hop_list){room, count};
}
