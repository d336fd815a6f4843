#include "lcg/propagators/symmetry.h"

#include "lcg/propagator.h"
#include "lcg/propagators/cycles.h"

bool ttg_is_symmetric(const ttg_instance *instance, int prime) {
    for (int m = 0; m < instance->problem->message_count; m++) {
        const ttg_message *message = &instance->problem->messages[m];
        if (instance->streams[m].period % prime == 0 &&
            (instance->streams[m].pinned || message->release > 0 ||
             message->deadline < message->period))
            return false;
    }
    return true;
}

/* Messages on the busiest links come first: their cycles are the ones that get split on. */
static double importance(const ttg_lcg *lcg, int m, const double *loads) {
    double most = 0;
    range hops = lcg->messages[m].hops;
    for (int h = hops.first; h < hops.first + hops.count; h++) {
        const hop *p = &lcg->hops.items[h];
        double score = loads[p->link] + 0.01 * (double)p->length / (double)lcg->messages[m].period;
        if (holds(lcg, used(h)) && score > most)
            most = score;
    }
    return most;
}

static ttg_symmetry list_messages(const ttg_lcg *lcg, int prime, const double *loads) {
    ttg_symmetry list = {.prime = prime};
    for (int m = 0; m < lcg->problem->message_count; m++) {
        if (lcg->messages[m].period % prime != 0 || lcg->messages[m].cycle_count == 0 ||
            m != first_copy(lcg, m))
            continue;
        int moving = m;
        for (int i = 0; i < list.count; i++)
            if (importance(lcg, moving, loads) > importance(lcg, list.messages[i], loads)) {
                int displaced = list.messages[i];
                list.messages[i] = moving;
                moving = displaced;
            }
        if (list.count < TTG_MAX_SYMMETRY_LENGTH)
            list.messages[list.count++] = moving;
    }
    return list;
}

void ttg_find_symmetries(ttg_lcg *lcg, const double *loads) {
    static const int primes[TTG_MAX_SYMMETRIES] = {2, 3, 5, 7};
    if (lcg->scope == TTG_SCOPE_FIXED_ROUTES_AND_CYCLES || lcg->relaxed || lcg->in_cube)
        return;
    for (int i = 0; i < TTG_MAX_SYMMETRIES; i++) {
        ttg_symmetry list = list_messages(lcg, primes[i], loads);
        if (list.count > 0 && ttg_is_symmetric(lcg->instance, primes[i]))
            lcg->symmetries.lists[lcg->symmetries.count++] = list;
    }
}

static bool keep_order(ttg_lcg *lcg, int index, int position, int residue) {
    const ttg_symmetry *list = &lcg->symmetries.lists[index];
    const message_state *s = &lcg->messages[list->messages[position]];
    for (int i = 0; i < position; i++) {
        const message_state *earlier = &lcg->messages[list->messages[i]];
        if (earlier->allowed & ttg_congruent_cycles(earlier, list->prime, residue - 1))
            return true;
    }
    for (uint64_t left = s->allowed & ttg_congruent_cycles(s, list->prime, residue); left;
         left &= left - 1) {
        by_rule(lcg, RULE_SYMMETRY);
        WITH(lcg, index, position, residue);
        for (int i = 0; i < position; i++) {
            int m = list->messages[i];
            ttg_because_excluded(lcg, m,
                                 ttg_congruent_cycles(&lcg->messages[m], list->prime, residue - 1));
        }
        if (!ttg_imply(lcg, no(s->cycle_variable + __builtin_ctzll(left))))
            return false;
    }
    return true;
}

static bool is_listed(const ttg_symmetry *list, int m) {
    for (int i = 0; i < list->count; i++)
        if (list->messages[i] == m)
            return true;
    return false;
}

bool ttg_break_symmetries(ttg_lcg *lcg, int m) {
    for (int index = 0; index < lcg->symmetries.count; index++) {
        const ttg_symmetry *list = &lcg->symmetries.lists[index];
        for (int position = is_listed(list, m) ? 0 : list->count; position < list->count;
             position++)
            for (int residue = 1; residue < list->prime; residue++)
                if (!keep_order(lcg, index, position, residue))
                    return false;
    }
    return true;
}

/* Changes the lowest digit modulo the prime's power, and no residue modulo another prime's. */
static int64_t rename_cycle(int64_t cycle, int64_t period, int prime, int digit) {
    int64_t power = prime;
    while (period / power % prime == 0)
        power *= prime;
    int64_t wanted = cycle % power - cycle % prime + digit;
    while (cycle % power != wanted)
        cycle = (cycle + period / power) % period;
    return cycle;
}

void ttg_rename_hints(ttg_lcg *lcg) {
    for (const ttg_symmetry *list = lcg->symmetries.lists;
         list < lcg->symmetries.lists + lcg->symmetries.count; list++) {
        int names[8] = {0}, named = 0; /* from 1 */
        for (int i = 0; i < list->count + list->prime; i++) {
            int64_t residue = i < list->count ? lcg->messages[list->messages[i]].hint % list->prime
                                              : i - list->count;
            if (!names[residue])
                names[residue] = ++named;
        }
        for (message_state *s = lcg->messages; s < lcg->messages + lcg->problem->message_count; s++)
            if (s->period % list->prime == 0 && s->period <= 4096)
                s->hint =
                    rename_cycle(s->hint, s->period, list->prime, names[s->hint % list->prime] - 1);
    }
}

const propagator ttg_symmetry_propagator = {"symmetry", .on = {[ON_CYCLE] = ttg_break_symmetries}};
