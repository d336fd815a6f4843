/* Bin packing with a planted optimum. The frames are cut so that they fill every cycle of one
 * period to the same load, and then shuffled. No schedule beats the mean load. */
#include "generate/draw.h"

/* How often each frame trades bytes with another of its cycle, on average. */
enum { TRADES = 8 };

/* In bytes: midway between the least and the most that every cycle can hold, or 0. */
static int64_t planted_load(const ttg_recipe *recipe) {
    int64_t cycles = recipe->periods[0].cycles;
    int64_t least =
        ttg_ceil_div(recipe->messages, cycles) * ttg_payload_on_wire(recipe->min_payload);
    int64_t most = recipe->messages / cycles * ttg_payload_on_wire(recipe->max_payload);
    return least <= most ? (least + most) / 2 : 0;
}

ttg_time ttg_planted_makespan(const ttg_recipe *recipe) {
    return planted_load(recipe) * (8000 / recipe->speed_mbps);
}

/* Starts from equal sizes; random trades keep their sum and their range. */
static void cut_cycle(const ttg_recipe *recipe, ttg_message *frames, int count,
                      ttg_random *random) {
    int64_t least = ttg_payload_on_wire(recipe->min_payload);
    int64_t most = ttg_payload_on_wire(recipe->max_payload);
    for (int f = 0; f < count; f++)
        frames[f].wire_bytes = (planted_load(recipe) + f) / count;
    for (int trade = 0; count > 1 && trade < TRADES * count; trade++) {
        int a = trade % count, b = (a + 1 + ttg_random_below(random, count - 1)) % count;
        int64_t sum = frames[a].wire_bytes + frames[b].wire_bytes;
        frames[a].wire_bytes =
            ttg_random_between(random, ttg_max(least, sum - most), ttg_min(most, sum - least));
        frames[b].wire_bytes = sum - frames[a].wire_bytes;
    }
}

void ttg_draw_packing(const ttg_recipe *recipe, ttg_random *random, ttg_problem *problem) {
    ttg_message *messages = problem->messages;
    int cycles = (int)recipe->periods[0].cycles, count = problem->message_count;
    problem->nodes[0].name = "A";
    problem->nodes[1].name = "B";
    problem->links[0] = (ttg_link){.from = 0, .to = 1, .speed_mbps = recipe->speed_mbps};
    problem->links[1] = ttg_reversed(problem->links[0]);
    problem->link_count = 2;
    for (int cycle = 0, first = 0; cycle < cycles; cycle++) {
        int size = (count + cycle) / cycles;
        cut_cycle(recipe, messages + first, size, random);
        first += size;
    }
    for (int m = 0; m < count; m++) {
        ttg_message *drawn = &messages[m + ttg_random_below(random, count - m)];
        int64_t bytes = drawn->wire_bytes;
        drawn->wire_bytes = messages[m].wire_bytes;
        ttg_time period = cycles * problem->integration_cycle;
        messages[m] = (ttg_message){.name = ttg_arena_format(&problem->arena, "m%d", m + 1),
                                    .destinations = TTG_NEW(&problem->arena, int, 1),
                                    .destination_count = 1,
                                    .wire_bytes = bytes,
                                    .period = period,
                                    .deadline = period,
                                    .max_latency = TTG_NEVER};
        if (messages[m].destinations)
            messages[m].destinations[0] = 1;
    }
}
