#include "solve/cubes/cover.h"

#include <stdlib.h>

#include "base/invariant.h"
#include "format/pack.h"

/* The numbers of docs/certificate.md. */
enum { STEP_CASE = 0, STEP_LEMMA = 1, RULE_CASE = 1 };

/* The kinds of a cube's facts come in pairs: an odd one, then its denial. */
static ttg_fact denial_of(ttg_fact fact) {
    fact.items[0] += fact.items[0] % 2 ? 1 : -1;
    return fact;
}

static int by_facts(const void *left, const void *right) {
    const ttg_lcg_cube *a = &((const ttg_part *)left)->cube, *b = &((const ttg_part *)right)->cube;
    int order = memcmp(a->facts, b->facts, (size_t)ttg_min(a->count, b->count) * sizeof(ttg_fact));
    return order ? order : a->count - b->count;
}

void ttg_cover_sort(ttg_cover cover) {
    if (cover.count > 0)
        qsort(cover.parts, (size_t)cover.count, sizeof *cover.parts, by_facts);
}

/* A node of the tree of cubes: the parts whose first `depth` facts are its own. */
typedef struct {
    ttg_cover cover;
    int depth;
} node;

static bool continues_with(const ttg_part *part, int depth, ttg_fact fact) {
    return part->cube.count > depth && memcmp(&part->cube.facts[depth], &fact, sizeof fact) == 0;
}

static node child(node at, ttg_fact fact) {
    ttg_part *first = at.cover.parts, *end = first + at.cover.count, *last;
    while (first < end && !continues_with(first, at.depth, fact))
        first++;
    for (last = first; last < end && continues_with(last, at.depth, fact);)
        last++;
    return (node){{first, (int)(last - first)}, at.depth + 1};
}

/* The best way to a bound at a node: a part of its own, or else a split on a fact. */
typedef struct {
    ttg_time bound;
    const ttg_part *part;
    ttg_fact fact;
} way;

static way own_way(node at) {
    way best = {0};
    for (const ttg_part *p = at.cover.parts;
         p < at.cover.parts + at.cover.count && p->cube.count == at.depth; p++)
        if (p->proof && p->proof->bound > best.bound)
            best = (way){.bound = p->proof->bound, .part = p};
    return best;
}

static way best_way(node at) {
    way best = own_way(at);
    for (int i = 0; i < at.cover.count; i++) {
        const ttg_lcg_cube *cube = &at.cover.parts[i].cube;
        if (cube->count == at.depth || cube->facts[at.depth].items[0] % 2 == 0)
            continue;
        ttg_fact fact = cube->facts[at.depth];
        node half = child(at, fact);
        ttg_time bound = ttg_min(best_way(half).bound, best_way(child(at, denial_of(fact))).bound);
        if (bound > best.bound)
            best = (way){.bound = bound, .fact = fact};
        i += half.cover.count - 1;
    }
    return best;
}

ttg_time ttg_cover_bound(ttg_cover cover, const ttg_lcg_cube *cube) {
    node at = {cover, 0};
    ttg_time wider = 0;
    for (; at.depth < cube->count; at = child(at, cube->facts[at.depth]))
        wider = ttg_max(wider, own_way(at).bound);
    return ttg_max(wider, best_way(at).bound);
}

typedef struct {
    ttg_buffer steps;
    int count;
    ttg_proof *proof;
} joiner;

static void pack_fact(msgpack_packer *packer, ttg_fact fact) {
    msgpack_pack_array(packer, (size_t)ttg_fact_length(fact.items[0]));
    for (int i = 0; i < ttg_fact_length(fact.items[0]); i++)
        msgpack_pack_int64(packer, fact.items[i]);
}

static void open_step(joiner *j, int kind, node at) {
    msgpack_packer *packer = &j->steps.packer;
    msgpack_pack_array(packer, 3);
    msgpack_pack_int(packer, kind);
    msgpack_pack_array(packer, (size_t)at.depth);
    for (int i = 0; i < at.depth; i++)
        pack_fact(packer, at.cover.parts[0].cube.facts[i]);
}

static void infer_by_case(joiner *j, ttg_fact fact, int number) {
    msgpack_pack_array(&j->steps.packer, 3);
    pack_fact(&j->steps.packer, fact);
    msgpack_pack_int(&j->steps.packer, RULE_CASE);
    msgpack_pack_int(&j->steps.packer, number);
}

static void add_lemma(joiner *j, node at, const ttg_proof *lemma) {
    ttg_bytes *symmetry = &j->proof->symmetry;
    open_step(j, STEP_LEMMA, at);
    ttg_buffer_append(&j->steps, (const char *)lemma->steps.items, (size_t)lemma->steps.count);
    /* Each grid only narrows the schedules to some that are as good, but two could leave none. */
    TTG_ASSERT(!j->proof->grid || !lemma->grid || j->proof->grid == lemma->grid);
    j->proof->grid = ttg_max(j->proof->grid, lemma->grid);
    for (int i = symmetry->count; i < lemma->symmetry.count; i++) /* the same in all */
        j->steps.failed |= !TTG_PUSH(*symmetry, lemma->symmetry.items[i]);
}

/* Returns the number of the case that rules out the node's facts. */
static int add_steps(joiner *j, node at) {
    way best = best_way(at);
    if (best.part) {
        add_lemma(j, at, best.part->proof);
        return j->count++;
    }
    int with = add_steps(j, child(at, best.fact)),
        without = add_steps(j, child(at, denial_of(best.fact)));
    open_step(j, STEP_CASE, at);
    msgpack_pack_array(&j->steps.packer, 2);
    infer_by_case(j, denial_of(best.fact), with);
    infer_by_case(j, (ttg_fact){0}, without);
    return j->count++;
}

ttg_proof *ttg_cover_proof(ttg_cover cover, ttg_time bound) {
    joiner j = {.proof = calloc(1, sizeof *j.proof)};
    if (!j.proof)
        return NULL;
    *j.proof = (ttg_proof){.scope = TTG_SCOPE_GLOBAL, .bound = bound, .needs_version_2 = true};
    ttg_buffer_init(&j.steps);
    ttg_buffer_append(&j.steps, "\xdd\0\0\0\0", 5); /* a list, whose length is filled in below */
    infer_by_case(&j, (ttg_fact){0}, add_steps(&j, (node){cover, 0}));
    j.proof->steps =
        (ttg_bytes){(uint8_t *)j.steps.bytes.items, j.steps.bytes.count, j.steps.bytes.capacity};
    if (j.steps.failed) {
        ttg_proof_free(j.proof);
        return NULL;
    }
    for (int byte = 4, length = j.count + 1; byte > 0; byte--, length >>= 8)
        j.proof->steps.items[byte] = (uint8_t)length;
    return j.proof;
}
