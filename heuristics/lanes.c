#include "heuristics/lanes.h"

#include <string.h>

enum { MAX_CELLS = 1 << 21, MAX_RESIDUES = 4093 };

/* A divisor of the period: the frame is taken to recur that often. */
static int64_t folded(const ttg_instance *instance, int message, int64_t modulus) {
    return ttg_gcd(instance->streams[message].period, modulus);
}

static int class_from(const ttg_lanes *lanes, int64_t period) {
    int k = 0;
    while (k < lanes->class_count && lanes->periods[k] < period)
        k++;
    return k;
}

static bool collect_periods(ttg_lanes *lanes, const ttg_instance *instance, int64_t modulus) {
    lanes->class_count = 0;
    for (int m = 0; m < instance->problem->message_count; m++) {
        int64_t period = folded(instance, m, modulus);
        int k = class_from(lanes, period);
        if (k < lanes->class_count && lanes->periods[k] == period)
            continue;
        if (lanes->class_count == TTG_MAX_CLASSES)
            return false;
        memmove(lanes->periods + k + 1, lanes->periods + k,
                (size_t)(lanes->class_count++ - k) * sizeof period);
        lanes->periods[k] = period;
    }
    return true;
}

static void number_cells(ttg_lanes *lanes) {
    lanes->cell_count = 0;
    for (int writer = 0; writer < lanes->class_count; writer++)
        for (int reader = 0; reader < lanes->class_count; reader++) {
            int64_t gcd = ttg_gcd(lanes->periods[writer], lanes->periods[reader]);
            lanes->gcd[writer][reader] = gcd;
            int twin = 0;
            while (lanes->gcd[writer][twin] != gcd)
                twin++;
            lanes->first_cell[writer][reader] =
                twin < reader ? lanes->first_cell[writer][twin] : lanes->cell_count;
            if (twin == reader)
                lanes->cell_count += (int)ttg_min(gcd, lanes->residue_limit);
        }
}

static bool fit_cells(ttg_lanes *lanes, int link_count) {
    for (lanes->residue_limit = MAX_RESIDUES; lanes->residue_limit > 8; lanes->residue_limit /= 2) {
        number_cells(lanes);
        if ((int64_t)lanes->cell_count * link_count <= MAX_CELLS)
            return true;
    }
    return false;
}

bool ttg_lanes_init(ttg_lanes *lanes, const ttg_instance *instance, ttg_arena *arena) {
    /* 0 keeps every period as it is, and 1 always fits. */
    static const int64_t moduli[] = {0, 21621600000, 720720, 5040, 720, 120, 24, 4, 1};
    const int64_t *modulus = moduli;
    while (!collect_periods(lanes, instance, *modulus) ||
           !fit_cells(lanes, instance->problem->link_count))
        modulus++;
    lanes->class_of = TTG_NEW(arena, int, instance->problem->message_count);
    for (int m = 0; lanes->class_of && m < instance->problem->message_count; m++)
        lanes->class_of[m] = class_from(lanes, folded(instance, m, *modulus));
    return lanes->class_of != NULL;
}

void ttg_lanes_locate(const ttg_lanes *lanes, int message, int64_t cycle, int *lane) {
    int own = lanes->class_of[message];
    for (int k = 0; k < lanes->class_count; k++) {
        int64_t residue = cycle % lanes->gcd[own][k];
        if (residue >= lanes->residue_limit)
            residue %= lanes->residue_limit;
        lane[k] = lanes->first_cell[k][own] + (int)residue;
        lane[lanes->class_count + k] = lanes->first_cell[own][k] + (int)residue;
    }
}
