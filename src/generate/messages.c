/* The messages of a random problem. */
#include <math.h>

#include "generate/draw.h"

enum { HUBS = 3, HUB_PERCENT = 70 };
/* AFDX's bandwidth allocation gaps: 1, 2, 4 ... 128 ms. */
enum { LEAST_BAG_NS = 1000000, BAGS = 8 };

static int64_t draw_period(const ttg_recipe *recipe, ttg_random *random) {
    const ttg_period_choice *choice = recipe->periods;
    int64_t total = choice->weight;
    for (int i = 1; i < recipe->period_count; i++)
        total += recipe->periods[i].weight;
    for (int64_t ticket = ttg_random_between(random, 1, total); ticket > choice->weight; choice++)
        ticket -= choice->weight;
    return choice->cycles;
}

static int64_t draw_payload(const ttg_recipe *recipe, ttg_random *random) {
    if (recipe->shape != TTG_SHAPE_AVIONICS)
        return ttg_random_between(random, recipe->min_payload, recipe->max_payload);
    /* The size's logarithm follows a bell curve. */
    double low = (double)recipe->min_payload + 1, high = (double)recipe->max_payload + 1, place = 0;
    for (int i = 0; i < 3; i++)
        place += ttg_random_unit(random) / 3;
    return llround(low * pow(high / low, place)) - 1;
}

/* Released early in one cycle and due in the last 60 % of the same or a later one, so that the
 * window restricts the cycle and yet leaves room for the transit. */
static void draw_window(ttg_message *message, ttg_time cycle, ttg_random *random) {
    int64_t last = message->period / cycle - 1;
    int64_t opens = ttg_random_between(random, 0, last);
    int64_t closes = ttg_random_between(random, opens, last);
    message->release = opens * cycle + ttg_random_between(random, 0, cycle / 12);
    message->deadline = closes * cycle + ttg_random_between(random, cycle * 2 / 5, cycle);
}

/* `count` of the first `endpoints` other than the source, in ascending order, each set equally
 * likely: Knuth's selection sampling. */
static void draw_destinations(ttg_problem *problem, ttg_message *message, int first_endpoint,
                              int endpoints, int count, ttg_random *random) {
    message->destinations = TTG_NEW(&problem->arena, int, count);
    if (!message->destinations)
        return;
    int left = endpoints - 1;
    for (int node = first_endpoint; message->destination_count < count; node++)
        if (node != message->source &&
            ttg_random_below(random, left--) < count - message->destination_count)
            message->destinations[message->destination_count++] = node;
}

/* A few central computers receive much of an aircraft's traffic. Only a hub below the first
 * destination replaces it, so the list stays sorted and distinct. */
static void favour_hubs(ttg_message *message, int first_endpoint, ttg_random *random) {
    int hub = first_endpoint + ttg_random_below(random, HUBS);
    if (ttg_random_below(random, 100) < HUB_PERCENT && message->destinations &&
        hub != message->source && hub < message->destinations[0])
        message->destinations[0] = hub;
}

/* A critical message has copies, and any other has one. On planes, they take consecutive ones. */
static void draw_copies(const ttg_recipe *recipe, ttg_message *message, ttg_random *random) {
    int planes = (int)recipe->planes, first = ttg_random_below(random, planes);
    message->copies =
        ttg_random_below(random, 100) < recipe->critical ? ttg_recipe_copies(recipe) : 1;
    for (int c = 0; planes > 1 && c < message->copies; c++)
        message->planes[c] = ttg_plane_name(message->copies == planes ? c : (first + c) % planes);
    if (message->copies > 1 && recipe->max_skew >= 0)
        message->max_skew = (ttg_optional){true, recipe->max_skew};
}

/* Among the endpoints that there were `then`; a broadcast also reaches those added until `now`. */
static void draw_message(const ttg_recipe *recipe, ttg_extent then, ttg_extent now,
                         ttg_random *random, ttg_problem *problem, ttg_message *message) {
    int first_endpoint = ttg_first_endpoint(recipe, now);
    message->source = first_endpoint + ttg_random_below(random, then.endpoints);
    message->wire_bytes = ttg_payload_on_wire(draw_payload(recipe, random));
    message->period = message->deadline = draw_period(recipe, random) * problem->integration_cycle;
    message->max_latency = TTG_NEVER;
    int kind = ttg_random_below(random, 100), endpoints = then.endpoints, count = 1;
    int most = (int)ttg_min(recipe->max_destinations, endpoints - 1);
    if (kind < recipe->broadcast) {
        endpoints = now.endpoints;
        count = endpoints - 1;
    } else if (kind < recipe->broadcast + recipe->multicast && most >= 2) {
        count = (int)ttg_random_between(random, 2, most);
    }
    /* Apart, since a broadcast draws more numbers as the network grows. */
    ttg_random timing = {ttg_random_next(random)}, redundancy = {~timing.state};
    draw_destinations(problem, message, first_endpoint, endpoints, count, random);
    if (recipe->shape == TTG_SHAPE_AVIONICS)
        favour_hubs(message, first_endpoint, random);
    if (ttg_random_below(&timing, 100) < recipe->windows)
        draw_window(message, problem->integration_cycle, &timing);
    draw_copies(recipe, message, &redundancy);
}

void ttg_draw_traffic(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem) {
    ttg_extent now = ttg_extent_of(recipe, increment);
    int m = 0;
    for (int step = 1; step <= increment; step++) {
        ttg_extent then = ttg_extent_of(recipe, step);
        for (; m < then.messages && !problem->arena.failed; m++) {
            ttg_random own = {ttg_random_next(random)};
            problem->messages[m].name = ttg_arena_format(&problem->arena, "m%d", m + 1);
            draw_message(recipe, then, now, &own, problem, &problem->messages[m]);
        }
    }
}

/* An RC message has the ends, size and planes that a time-triggered one might have. */
static void make_rate_constrained(const ttg_recipe *recipe, ttg_message *message,
                                  ttg_random *random) {
    message->period = (ttg_time)LEAST_BAG_NS << ttg_random_below(random, BAGS);
    message->priority = ttg_random_below(random, (int)recipe->rc_priorities);
    message->release = message->deadline = 0;
    message->max_skew = (ttg_optional){0};
    message->copies = 0; /* one on each of its planes */
}

void ttg_draw_rc_traffic(const ttg_recipe *recipe, int increment, ttg_random *random,
                         ttg_problem *problem) {
    ttg_extent now = ttg_extent_of(recipe, increment);
    problem->rc_messages = TTG_NEW(&problem->arena, ttg_message, now.rc_messages);
    for (int step = 1; step <= increment; step++) {
        ttg_extent then = ttg_extent_of(recipe, step);
        while (problem->rc_message_count < then.rc_messages && !problem->arena.failed) {
            ttg_message *message = &problem->rc_messages[problem->rc_message_count++];
            ttg_random own = {ttg_random_next(random)};
            message->name = ttg_arena_format(&problem->arena, "rc%d", problem->rc_message_count);
            draw_message(recipe, then, now, &own, problem, message);
            make_rate_constrained(recipe, message, random);
        }
    }
}
