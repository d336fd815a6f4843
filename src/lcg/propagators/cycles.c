#include "lcg/propagators/cycles.h"

#include "lcg/propagator.h"

void ttg_because_excluded(ttg_lcg *lcg, int m, uint64_t cycles) {
    const message_state *s = &lcg->messages[m];
    if (s->cycle_count == 0)
        return;
    uint64_t rest = ttg_all_cycles(s->cycle_count) & ~cycles;
    if (__builtin_popcountll(rest) == 1 &&
        holds(lcg, yes(s->cycle_variable + __builtin_ctzll(rest)))) {
        because(lcg, yes(s->cycle_variable + __builtin_ctzll(rest)));
        return;
    }
    for (int i = 0; i < s->cycle_count; i++)
        if (cycles >> i & 1)
            because(lcg, no(s->cycle_variable + i));
}

uint64_t ttg_congruent_cycles(const message_state *s, int64_t modulus, int64_t residue) {
    uint64_t cycles = 0;
    int64_t i = (residue - s->first_cycle) % modulus;
    for (i += i < 0 ? modulus : 0; i < s->cycle_count; i += modulus)
        cycles |= UINT64_C(1) << i;
    return cycles;
}

static bool choose_one_cycle(ttg_lcg *lcg, int m) {
    const message_state *s = &lcg->messages[m];
    int chosen = s->cycle_count - 1;
    while (chosen >= 0 && !holds(lcg, yes(s->cycle_variable + chosen)))
        chosen--;
    if (chosen < 0 && __builtin_popcountll(s->allowed) <= 1) {
        chosen = s->allowed ? __builtin_ctzll(s->allowed) : 0;
        by_rule(lcg, RULE_STATE);
        ttg_because_excluded(lcg, m, ~(UINT64_C(1) << chosen));
        return ttg_imply(lcg, yes(s->cycle_variable + chosen));
    }
    for (int i = 0; chosen >= 0 && i < s->cycle_count; i++) {
        if (i == chosen || !(s->allowed >> i & 1))
            continue;
        by_rule(lcg, RULE_STATE);
        because(lcg, yes(s->cycle_variable + chosen));
        if (!ttg_imply(lcg, no(s->cycle_variable + i)))
            return false;
    }
    return true;
}

const propagator ttg_cycle_propagator = {"cycle", .on = {[ON_CYCLE] = choose_one_cycle}};
