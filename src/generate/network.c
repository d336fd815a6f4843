#include "generate/parts.h"

typedef struct {
    const ttg_recipe *recipe;
    ttg_problem *problem;
    ttg_extent extent;
    ttg_random *random;
    bool *joined; /* by pair of switches, over the whole series */
} drawing;

static void add_cable(drawing *network, int a, int b) {
    ttg_problem *problem = network->problem;
    int64_t speed = network->recipe->speed_mbps;
    problem->links[problem->link_count++] = (ttg_link){.from = a, .to = b, .speed_mbps = speed};
    problem->links[problem->link_count++] = (ttg_link){.from = b, .to = a, .speed_mbps = speed};
}

/* False where the two need no cable. One to a switch of a later increment is only counted. */
static bool join(drawing *network, int a, int b) {
    int low = (int)ttg_min(a, b), high = (int)ttg_max(a, b);
    bool *joined = &network->joined[low * network->recipe->switches + high];
    if (low == high || *joined)
        return false;
    *joined = true;
    if (high < network->extent.switches)
        add_cable(network, low, high);
    return true;
}

/* The even and the odd switches form a chain each. Spare links first join the two planes switch by
 * switch, then close each chain to a ring. Returns how many are left. */
static int draw_planes(drawing *network, int spare) {
    int count = network->recipe->switches;
    for (int s = 1; s < count; s++)
        join(network, (int)ttg_max(0, s - 2), s);
    for (int s = 3; s < count && spare > 0; s += 2)
        spare -= join(network, s - 1, s);
    for (int s = (int)ttg_max(0, count - 2); s < count && spare > 0; s++)
        spare -= join(network, s % 2, s);
    return spare;
}

static void draw_backbone(drawing *network) {
    int count = network->recipe->switches, spare = network->recipe->redundant_links;
    if (network->recipe->shape == TTG_SHAPE_AVIONICS)
        spare = draw_planes(network, spare);
    else
        for (int s = 1; s < count; s++)
            join(network, ttg_random_below(network->random, s), s);
    while (spare > 0) {
        int a = ttg_random_below(network->random, count);
        spare -= join(network, a, ttg_random_below(network->random, count));
    }
}

/* Each switch gets one endpoint before any gets a second. */
static void draw_endpoints(drawing *network, int increment, ttg_random *random) {
    int endpoint = 0, served = 0;
    for (int step = 1; step <= increment; step++) {
        ttg_extent then = ttg_extent_of(network->recipe, step);
        for (; endpoint < then.endpoints; endpoint++) {
            int host = ttg_random_below(random, then.switches);
            if (served < then.switches)
                host = served++;
            else if (network->recipe->shape == TTG_SHAPE_AVIONICS)
                host = endpoint % then.switches;
            add_cable(network, network->extent.switches + endpoint, host);
        }
    }
}

void ttg_draw_network(const ttg_recipe *recipe, int increment, ttg_random *random,
                      ttg_problem *problem) {
    ttg_arena scratch = {0};
    drawing network = {recipe, problem, ttg_extent_of(recipe, increment), random,
                       TTG_NEW(&scratch, bool, recipe->switches * recipe->switches)};
    if (scratch.failed) {
        problem->arena.failed = true;
        return;
    }
    int switches = network.extent.switches;
    for (int n = 0; n < switches; n++)
        problem->nodes[n] = (ttg_node){.name = ttg_arena_format(&problem->arena, "SW%d", n + 1),
                                       .is_switch = true,
                                       .delay = recipe->switch_delay};
    for (int n = 0; n < network.extent.endpoints; n++)
        problem->nodes[switches + n].name = ttg_arena_format(&problem->arena, "ES%d", n + 1);
    problem->link_count = 0;
    ttg_random hosts = {ttg_random_next(random)}; /* unaffected by the redundant links */
    draw_backbone(&network);
    draw_endpoints(&network, increment, &hosts);
    ttg_arena_free(&scratch);
}
