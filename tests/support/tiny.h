/* Random problems small enough for exhaustive search, which between them use every key. Their
 * times are small too, so that frames often touch and limits often bind. */
#ifndef TTG_TESTS_TINY_H
#define TTG_TESTS_TINY_H

#include "base/random.h"
#include "model/instance.h"

/* A stream of choices: from a seed, or from a fuzzer's bytes, one for each choice. Past the last
 * byte every choice is 0, which is always the plainest. */
typedef struct {
    bool seeded;
    ttg_random random;
    const uint8_t *bytes;
    size_t size;
} tiny_choices;

tiny_choices tiny_from_seed(uint64_t seed);
tiny_choices tiny_from_bytes(const uint8_t *bytes, size_t size);
/* From 0 to count - 1. */
int tiny_choose(tiny_choices *choices, int count);

typedef struct {
    ttg_problem *problem;
    ttg_schedule *original; /* may be NULL */
    ttg_instance *instance; /* of both; mind its broken_pin */
} tiny_case;

typedef enum {
    TINY_VERSION_1,
    /* These have switches as they are built: cut-through, send_together and in_order. */
    TINY_SINGLE,   /* one copy of each message */
    TINY_MESH,     /* copies that must avoid each other, without planes */
    TINY_PLANES,   /* two to four unlike planes */
    TINY_MIRRORED, /* planes that are mirror images and used alike, or so but for one detail */
    TINY_VERSION_2 /* any of the four above */
} tiny_kind;

/* From 1 to `most_messages` messages; up to 6 keeps exhaustive search quick. Copies add at most two
 * to that number. With `pins`, about half of the cases have an original. Some cases are infeasible.
 * Aborts when memory runs out. */
tiny_case tiny_create(tiny_choices *choices, tiny_kind kind, int most_messages, bool pins);
tiny_case tiny_of_kind(uint64_t seed, tiny_kind kind, int most_messages, bool pins);
/* Of version 1. */
tiny_case tiny_seeded(uint64_t seed, int most_messages, bool pins);
void tiny_free(tiny_case *tiny);

#endif
