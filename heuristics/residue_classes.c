#include "heuristics/residue_classes.h"

#include <string.h>

/* A divisor of the period: the frame is taken to recur that often. */
static int64_t folded(const ttg_instance *instance, int message, int64_t modulus) {
    return ttg_gcd(instance->streams[message].period, modulus);
}

static int period_from(const ttg_residue_classes *classes, int64_t period) {
    int k = 0;
    while (k < classes->period_count && classes->periods[k] < period)
        k++;
    return k;
}

static bool collect_periods(ttg_residue_classes *classes, const ttg_instance *instance,
                            int64_t modulus) {
    classes->period_count = 0;
    for (int m = 0; m < instance->problem->message_count; m++) {
        int64_t period = folded(instance, m, modulus);
        int k = period_from(classes, period);
        if (k < classes->period_count && classes->periods[k] == period)
            continue;
        if (classes->period_count == TTG_MAX_PERIODS)
            return false;
        memmove(classes->periods + k + 1, classes->periods + k,
                (size_t)(classes->period_count++ - k) * sizeof period);
        classes->periods[k] = period;
    }
    return true;
}

static void number_classes(ttg_residue_classes *classes) {
    classes->class_count = 0;
    for (int writer = 0; writer < classes->period_count; writer++)
        for (int reader = 0; reader < classes->period_count; reader++) {
            int64_t gcd = ttg_gcd(classes->periods[writer], classes->periods[reader]);
            classes->gcd[writer][reader] = gcd;
            int twin = 0;
            while (classes->gcd[writer][twin] != gcd)
                twin++;
            classes->first_class[writer][reader] =
                twin < reader ? classes->first_class[writer][twin] : classes->class_count;
            if (twin == reader)
                classes->class_count += (int)ttg_min(gcd, classes->residue_limit);
        }
}

static bool fit_classes(ttg_residue_classes *classes, int link_count) {
    for (classes->residue_limit = TTG_MAX_RESIDUES; classes->residue_limit > 8;
         classes->residue_limit /= 2) {
        number_classes(classes);
        if ((int64_t)classes->class_count * link_count <= TTG_MAX_CLASSES)
            return true;
    }
    return false;
}

bool ttg_classes_init(ttg_residue_classes *classes, const ttg_instance *instance,
                      ttg_arena *arena) {
    /* 0 keeps every period as it is, and 1 always fits. */
    static const int64_t moduli[] = {0, 21621600000, 720720, 5040, 720, 120, 24, 4, 1};
    const int64_t *modulus = moduli;
    while (!collect_periods(classes, instance, *modulus) ||
           !fit_classes(classes, instance->problem->link_count))
        modulus++;
    classes->period_of = TTG_NEW(arena, int, instance->problem->message_count);
    for (int m = 0; classes->period_of && m < instance->problem->message_count; m++)
        classes->period_of[m] = period_from(classes, folded(instance, m, *modulus));
    return classes->period_of != NULL;
}

void ttg_classes_locate(const ttg_residue_classes *classes, int message, int64_t cycle,
                        int *located) {
    int own = classes->period_of[message];
    for (int k = 0; k < classes->period_count; k++) {
        int64_t residue = cycle % classes->gcd[own][k];
        if (residue >= classes->residue_limit)
            residue %= classes->residue_limit;
        located[k] = classes->first_class[k][own] + (int)residue;
        located[classes->period_count + k] = classes->first_class[own][k] + (int)residue;
    }
}
