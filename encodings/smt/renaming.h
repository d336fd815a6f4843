/* The symmetry of the cycles. Renaming the residues modulo a prime, in the cycles of all messages
 * whose period it divides, changes no congruence between cycles, and no residue modulo another
 * prime. Unless a pin, a release, a deadline or the scope tells those cycles apart, it turns a
 * valid schedule into a valid one with the same routes and offsets. */
#ifndef TTG_ENCODINGS_SMT_RENAMING_H
#define TTG_ENCODINGS_SMT_RENAMING_H

#include "model/instance.h"

/* Larger primes seldom divide a period. */
enum { TTG_SMALL_PRIMES = 6 };
static const int ttg_small_primes[TTG_SMALL_PRIMES] = {2, 3, 5, 7, 11, 13};

static inline bool ttg_may_rename(const ttg_instance *instance, ttg_scope scope, int prime) {
    for (int index = 0; index < instance->problem->message_count; index++) {
        const ttg_message *message = &instance->problem->messages[index];
        bool tied = instance->streams[index].pinned || message->release > 0 ||
                    message->deadline < message->period;
        if (tied && instance->streams[index].period % prime == 0)
            return false;
    }
    return scope != TTG_SCOPE_FIXED_ROUTES_AND_CYCLES;
}

#endif
