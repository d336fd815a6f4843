#include "lcg/proof_log.h"

#include <msgpack.h>
#include <stdlib.h>
#include <string.h>

#include "lcg/facts.h"
#include "lcg/proof.h"

typedef struct {
    int first_byte, first_mention;
    int root_entries; /* how many came before it */
    int number;       /* in the proof, from 1; 0 while it is not needed */
} logged_case;

/* Cases are kept as they will be written. Their numbers take a fixed four bytes, so that they can
 * be changed in place once the unneeded cases are left out. */
struct ttg_log {
    ttg_bytes bytes;
    TTG_VECTOR(logged_case) cases;
    TTG_VECTOR(int) mentions; /* where in `bytes` a case is named */
};

typedef struct {
    ttg_lcg *lcg;
    ttg_bytes *bytes;
    msgpack_packer packer;
} writer;

struct ttg_log *ttg_log_create(void) {
    return calloc(1, sizeof(struct ttg_log));
}

void ttg_log_free(struct ttg_log *log) {
    if (!log)
        return;
    free(log->bytes.items);
    free(log->cases.items);
    free(log->mentions.items);
    free(log);
}

static int append(void *context, const char *data, size_t size) {
    writer *w = context;
    if (!succeeded(w->lcg, TTG_RESERVE(*w->bytes, (int64_t)size)))
        return -1;
    memcpy(w->bytes->items + w->bytes->count, data, size);
    w->bytes->count += (int)size;
    return 0;
}

static void start_writer(writer *w, ttg_lcg *lcg, ttg_bytes *bytes) {
    *w = (writer){lcg, bytes, {w, append}};
}

static void put_arguments(writer *w, const int64_t *arguments, int count) {
    for (int i = 0; i < count; i++)
        if (IS_LIST(arguments[i]))
            msgpack_pack_array(&w->packer, (size_t)(arguments[i] - INT64_MIN));
        else
            msgpack_pack_int64(&w->packer, arguments[i]);
}

#define PUT(w, ...)                                                                                \
    put_arguments(w, (int64_t[]){__VA_ARGS__},                                                     \
                  (int)(sizeof((int64_t[]){__VA_ARGS__}) / sizeof(int64_t)))

static void put_predicate(writer *w, int v, ttg_time least) {
    ttg_fact fact = ttg_fact_of(w->lcg, (predicate){.view = v, .least = least});
    PUT(w, LIST_OF(ttg_fact_length(fact.items[0])));
    put_arguments(w, fact.items, ttg_fact_length(fact.items[0]));
}

/* A checker has the bounds of unused hops, and a cube's facts, without being told. */
static bool needs_step(const entry *e) {
    return e->rule != RULE_VACUOUS && e->rule != RULE_DECISION;
}

static const int64_t *arguments_of(const ttg_lcg *lcg, int index, int *count) {
    const entry *e = &lcg->trail.items[index];
    *count = (index + 1 < lcg->trail.count ? e[1].first_argument : lcg->arguments.count) -
             e->first_argument;
    return *count > 0 ? lcg->arguments.items + e->first_argument : NULL;
}

/* Not counting the items of lists. */
static int64_t count_arguments(const int64_t *arguments, int count) {
    int64_t outer = count;
    for (int i = 0; i < count; i++)
        outer -= IS_LIST(arguments[i]) ? arguments[i] - INT64_MIN : 0;
    return outer;
}

/* All but the number of a case, which it returns; -1 for other rules. */
static int put_inference(writer *w, int index, ttg_time least) {
    const entry *e = &w->lcg->trail.items[index];
    int count;
    const int64_t *arguments = arguments_of(w->lcg, index, &count);
    PUT(w, LIST_OF(2 + count_arguments(arguments, count)));
    put_predicate(w, e->view, least);
    PUT(w, e->rule);
    if (e->rule == RULE_CASE && arguments)
        return (int)arguments[0];
    put_arguments(w, arguments, count);
    return -1;
}

int ttg_log_case(ttg_lcg *lcg) {
    struct ttg_log *log = lcg->log;
    if (log && log->bytes.count > MAX_LOG_BYTES) {
        ttg_log_free(log);
        log = lcg->log = NULL;
    }
    int root_entries = lcg->levels.count > 0 ? lcg->levels.items[0] : lcg->trail.count - 1,
        spoken = 0;
    if (!log ||
        !succeeded(lcg, TTG_PUSH(log->cases, (logged_case){log->bytes.count, log->mentions.count,
                                                           root_entries, 0})))
        return 0;
    writer w;
    start_writer(&w, lcg, &log->bytes);
    PUT(&w, LIST_OF(3), 0, LIST_OF(lcg->learned.count));
    for (int i = 0; i < lcg->learned.count; i++)
        put_predicate(&w, lcg->learned.items[i].view, lcg->learned.items[i].least);
    for (int i = 0; i < lcg->scratch.count; i++)
        if (needs_step(&lcg->trail.items[lcg->scratch.items[i]]))
            lcg->scratch.items[spoken++] = lcg->scratch.items[i];
    PUT(&w, LIST_OF(spoken));
    for (int i = 0; i < spoken; i++) {
        int index = lcg->scratch.items[i];
        int named = put_inference(&w, index, lcg->trail.items[index].needed);
        if (named >= 0 && succeeded(lcg, TTG_PUSH(log->mentions, log->bytes.count + 1)))
            msgpack_pack_fix_uint32(&w.packer, (uint32_t)named);
    }
    return log->cases.count - 1;
}

static logged_case *mentioned_case(const struct ttg_log *log, int mention) {
    const uint8_t *at = log->bytes.items + log->mentions.items[mention];
    return &log->cases.items[at[0] << 24 | at[1] << 16 | at[2] << 8 | at[3]];
}

static logged_case case_end(const struct ttg_log *log, int k) {
    return k + 1 < log->cases.count ? log->cases.items[k + 1]
                                    : (logged_case){log->bytes.count, log->mentions.count, 0, 0};
}

/* Marks a root entry that the proof needs, and what it rests on; returns the steps it takes. */
static int keep_root_entry(ttg_lcg *lcg, int index) {
    entry *e = &lcg->trail.items[index];
    if (!lcg->views.items[e->view].consulted)
        return 0;
    int count;
    const predicate *reasons = reason_of(lcg, index, &count);
    for (int i = 0; i < count; i++)
        lcg->views.items[reasons[i].view].consulted = true;
    if (e->rule == RULE_CASE)
        lcg->log->cases.items[lcg->arguments.items[e->first_argument]].number = 1;
    e->mark = needs_step(e);
    return e->mark;
}

/* Goes back from the last case, which supposes nothing. Returns how many steps are needed. */
static int trim(ttg_lcg *lcg) {
    struct ttg_log *log = lcg->log;
    int steps = 0;
    log->cases.items[log->cases.count - 1].number = 1;
    for (int k = log->cases.count - 1; k >= 0; k--) {
        const logged_case *c = &log->cases.items[k];
        steps += c->number;
        for (int i = c->first_mention; c->number && i < case_end(log, k).first_mention; i++)
            mentioned_case(log, i)->number = 1;
        for (int index = c->root_entries - 1; index >= (k > 0 ? c[-1].root_entries : 0); index--)
            steps += keep_root_entry(lcg, index);
    }
    return steps;
}

static void put_case(writer *w, int k) {
    const struct ttg_log *log = w->lcg->log;
    logged_case c = log->cases.items[k], end = case_end(log, k);
    for (int i = c.first_mention; i < end.first_mention; i++) {
        int position = log->mentions.items[i];
        append(w, (char *)log->bytes.items + c.first_byte, (size_t)(position - 1 - c.first_byte));
        PUT(w, mentioned_case(log, i)->number - 1);
        c.first_byte = position + 4;
    }
    append(w, (char *)log->bytes.items + c.first_byte, (size_t)(end.first_byte - c.first_byte));
}

static void put_steps(writer *w) {
    ttg_lcg *lcg = w->lcg;
    logged_case *cases = lcg->log->cases.items;
    int written = 0;
    PUT(w, LIST_OF(trim(lcg) + 1));
    for (int k = 0, index = 0; k < lcg->log->cases.count; k++) {
        for (; index < cases[k].root_entries; index++) {
            const entry *e = &lcg->trail.items[index];
            int named = e->mark ? put_inference(w, index, e->value) : -1;
            if (named >= 0)
                PUT(w, cases[named].number - 1);
        }
        if (cases[k].number) {
            put_case(w, k);
            cases[k].number = ++written;
        }
    }
    PUT(w, LIST_OF(3), LIST_OF(1), 0, RULE_CASE, written - 1);
}

static void put_symmetries(writer *w) {
    const ttg_lcg *lcg = w->lcg;
    PUT(w, LIST_OF(lcg->symmetries.count));
    for (const ttg_symmetry *list = lcg->symmetries.lists;
         list < lcg->symmetries.lists + lcg->symmetries.count; list++) {
        PUT(w, LIST_OF(2), list->prime, LIST_OF(list->count));
        for (int i = 0; i < list->count; i++)
            PUT(w, list->messages[i]);
    }
}

ttg_proof *ttg_log_proof(ttg_lcg *lcg) {
    ttg_proof *proof = lcg->log ? calloc(1, sizeof *proof) : NULL;
    if (!proof) {
        succeeded(lcg, !lcg->log);
        return NULL;
    }
    writer w;
    proof->scope = lcg->scope;
    proof->bound = ttg_lcg_bound(lcg);
    proof->grid = is_on_grid(lcg) ? lcg->tick : 0;
    proof->needs_version_2 =
        lcg->new_steps || (lcg->tick > 1 && !lcg->classic); /* rounded claims */
    start_writer(&w, lcg, &proof->symmetry);
    put_symmetries(&w);
    start_writer(&w, lcg, &proof->steps);
    if (lcg->log->cases.count > 0)
        put_steps(&w);
    else /* the state is contradictory from the start */
        PUT(&w, LIST_OF(0));
    if (!lcg->failed && proof->steps.count <= MAX_PROOF_BYTES)
        return proof;
    ttg_proof_free(proof);
    return NULL;
}
