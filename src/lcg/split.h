/* Cube and conquer (Heule, Kullmann, Wieringa and Biere, HVC 2011): a question falls into cubes,
 * conjunctions of predicates that between them cover every schedule, and each is refuted apart. */
#ifndef TTG_LCG_SPLIT_H
#define TTG_LCG_SPLIT_H

#include <stdint.h>

#define TTG_MAX_SYMMETRIES 4 /* the primes 2 to 7; longer periods have little symmetry to gain */
#define TTG_MAX_SYMMETRY_LENGTH 32 /* more are seldom on one link */
#define TTG_MAX_CUBE_SIZE 64

/* A fact of docs/certificate.md: its kind, then as many arguments as that has. */
typedef struct {
    int64_t items[4];
} ttg_fact;

static inline int ttg_fact_length(int64_t kind) {
    return kind == 0 ? 1 : kind == 3 || kind == 4 || kind > 8 ? 4 : 3;
}

/* A list of the rule symmetry. */
typedef struct {
    int prime, count, messages[TTG_MAX_SYMMETRY_LENGTH];
} ttg_symmetry;

typedef struct {
    ttg_symmetry lists[TTG_MAX_SYMMETRIES];
    int count;
} ttg_symmetries;

/* Its facts are of the kinds 1, 2 and 5 to 10, so the denial of each is one fact: the other of its
 * two kinds. All cubes of one proof have the same symmetries. */
typedef struct ttg_lcg_cube {
    ttg_fact facts[TTG_MAX_CUBE_SIZE];
    int count;
    ttg_symmetries symmetries;
} ttg_lcg_cube;

#endif
