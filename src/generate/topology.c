/* The network of a random problem, plane by plane. */
#include "generate/draw.h"

typedef struct {
    const ttg_recipe *recipe;
    ttg_problem *problem;
    ttg_extent extent;
    int plane;
    ttg_random *random;
    bool *joined; /* by pair of switches, over the whole series */
} drawing;

static int switch_node(const drawing *network, int s) {
    return network->plane * network->extent.switches + s;
}

static void add_cable(drawing *network, int a, int b, int64_t speed) {
    ttg_problem *problem = network->problem;
    problem->links[problem->link_count++] = (ttg_link){.from = a, .to = b, .speed_mbps = speed};
    problem->links[problem->link_count++] = (ttg_link){.from = b, .to = a, .speed_mbps = speed};
}

static void add_home(drawing *network, int endpoint, int host) {
    add_cable(network, ttg_first_endpoint(network->recipe, network->extent) + endpoint,
              switch_node(network, host), network->recipe->speed_mbps);
}

/* False where the two switches need no cable. One to a switch of a later increment is only counted.
 */
static bool join(drawing *network, int a, int b) {
    int low = (int)ttg_min(a, b), high = (int)ttg_max(a, b);
    bool *joined = &network->joined[low * network->recipe->switches + high];
    if (low == high || *joined)
        return false;
    *joined = true;
    int64_t trunk = network->recipe->trunk_speed_mbps;
    if (high < network->extent.switches)
        add_cable(network, switch_node(network, low), switch_node(network, high),
                  trunk ? trunk : network->recipe->speed_mbps);
    return true;
}

/* The even and the odd switches form a chain each. Spare links first join the two chains switch by
 * switch, then close each chain to a ring. Returns how many are left. */
static int draw_chains(drawing *network, int spare) {
    int count = (int)network->recipe->switches;
    for (int s = 1; s < count; s++)
        join(network, (int)ttg_max(0, s - 2), s);
    for (int s = 3; s < count && spare > 0; s += 2)
        spare -= join(network, s - 1, s);
    for (int s = (int)ttg_max(0, count - 2); s < count && spare > 0; s++)
        spare -= join(network, s % 2, s);
    return spare;
}

static void draw_backbone(drawing *network) {
    int count = (int)network->recipe->switches, spare = (int)network->recipe->redundant_links;
    if (network->recipe->shape == TTG_SHAPE_AVIONICS)
        spare = draw_chains(network, spare);
    else if (network->recipe->shape == TTG_SHAPE_RING)
        for (int s = 0; s < count; s++)
            join(network, s, (s + 1) % count);
    else
        for (int s = 1; s < count; s++)
            join(network, ttg_random_below(network->random, s), s);
    while (spare > 0) {
        int a = ttg_random_below(network->random, count);
        spare -= join(network, a, ttg_random_below(network->random, count));
    }
}

/* The ring is cut into an arc for each copy, and each endpoint has a home on every arc. So any
 * message has its separate routes. */
static void draw_homes(drawing *network, int endpoint, ttg_random *random) {
    int count = network->extent.switches, arcs = ttg_recipe_homes(network->recipe);
    for (int arc = 0; arc < arcs; arc++)
        add_home(network, endpoint,
                 (int)ttg_random_between(random, arc * count / arcs, (arc + 1) * count / arcs - 1));
}

/* With one home each, every switch gets an endpoint before any gets a second. */
static void draw_endpoints(drawing *network, int increment, ttg_random *random) {
    const ttg_recipe *recipe = network->recipe;
    bool in_turn =
        recipe->shape == TTG_SHAPE_AVIONICS && !(recipe->unlike_planes && network->plane);
    int endpoint = 0, served = 0;
    for (int step = 1; step <= increment; step++) {
        ttg_extent then = ttg_extent_of(recipe, step);
        for (; endpoint < then.endpoints; endpoint++) {
            int host = ttg_random_below(random, then.switches);
            if (ttg_recipe_homes(recipe) > 1)
                draw_homes(network, endpoint, random);
            else if (served < then.switches)
                add_home(network, endpoint, served++);
            else
                add_home(network, endpoint, in_turn ? endpoint % then.switches : host);
        }
    }
}

static void add_switches(drawing *network) {
    const ttg_recipe *recipe = network->recipe;
    const char *plane = recipe->planes > 1 ? ttg_plane_name(network->plane) : NULL;
    for (int s = 0; s < network->extent.switches; s++)
        network->problem->nodes[switch_node(network, s)] =
            (ttg_node){.name = ttg_arena_format(&network->problem->arena, "SW%d%s%s", s + 1,
                                                plane ? "-" : "", plane ? plane : ""),
                       .is_switch = true,
                       .delay = recipe->switch_delay,
                       .plane = plane,
                       .cut_through_bytes = recipe->cut_through_bytes,
                       .send_together = recipe->send_together,
                       .in_order = recipe->in_order};
}

static void draw_plane(const ttg_recipe *recipe, int increment, int plane, ttg_random random,
                       ttg_problem *problem) {
    ttg_arena scratch = {0};
    drawing network = {
        recipe, problem, ttg_extent_of(recipe, increment),
        plane,  &random, TTG_NEW(&scratch, bool, recipe->switches * recipe->switches)};
    if (scratch.failed) {
        problem->arena.failed = true;
        return;
    }
    add_switches(&network);
    ttg_random hosts = {ttg_random_next(&random)}; /* unaffected by the redundant links */
    draw_backbone(&network);
    draw_endpoints(&network, increment, &hosts);
    ttg_arena_free(&scratch);
}

void ttg_draw_network(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem) {
    ttg_extent extent = ttg_extent_of(recipe, increment);
    ttg_node *endpoints = problem->nodes + ttg_first_endpoint(recipe, extent);
    for (int n = 0; n < extent.endpoints; n++)
        endpoints[n].name = ttg_arena_format(&problem->arena, "ES%d", n + 1);
    problem->link_count = 0;
    for (int plane = 0; plane < recipe->planes; plane++) {
        draw_plane(recipe, increment, plane, *random, problem);
        if (recipe->unlike_planes)
            *random = (ttg_random){~ttg_random_next(random)}; /* not the hosts' stream */
    }
}
