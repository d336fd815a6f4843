/* A valid schedule, as the facts of docs/certificate.md. */
#ifndef FUZZ_INFERENCES_WITNESS_H
#define FUZZ_INFERENCES_WITNESS_H

#include "base/random.h"
#include "format/pack.h"
#include "model/plan.h"
#include "support/harness.h"

enum { MOST_HOPS = 96 };

typedef struct {
    int message, link, from, to;
    ttg_time offset, duration;
} used_hop;

typedef struct {
    const ttg_instance *instance;
    const ttg_plan *plan;
    used_hop hops[MOST_HOPS];
    int hop_count;
} witness;

void witness_init(witness *w, const ttg_instance *instance, const ttg_plan *plan);
bool witness_meet(const witness *w, int m, int n);

/* A list of all that is true of the schedule. */
void witness_pack_facts(const witness *w, msgpack_packer *packer);
/* One fact that is false of it, and often only just. */
void witness_pack_falsehood(const witness *w, ttg_random *random, msgpack_packer *packer);

/* These integers as a list. */
void pack_integers(msgpack_packer *packer, const int64_t *items, int count);
#define PACK_LIST(packer, ...)                                                                     \
    pack_integers(packer, (int64_t[]){__VA_ARGS__}, TTG_COUNT(((int64_t[]){__VA_ARGS__})))

#endif
