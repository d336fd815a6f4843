#include "inferences/forger.h"

/* A multiple of every period of the tiny problems, in cycles. */
enum { SPAN = 12, LONGEST_LOOP = 8, TRIES = 8 };

typedef struct {
    const witness *w;
    ttg_random *random;
    msgpack_packer *packer;
    int rule;
} forger;

typedef bool relation(const witness *w, const used_hop *a, const used_hop *b);

static bool is_any(const witness *w, const used_hop *a, const used_hop *b) {
    (void)w, (void)a, (void)b;
    return true;
}

static bool feeds(const witness *w, const used_hop *a, const used_hop *b) {
    (void)w;
    return a->message == b->message && a->to == b->from;
}

static bool forks_with(const witness *w, const used_hop *a, const used_hop *b) {
    (void)w;
    return a != b && a->message == b->message && a->from == b->from;
}

/* a leaves the source, and b enters a destination. */
static bool starts_path(const witness *w, const used_hop *a, const used_hop *b) {
    const ttg_node *nodes = w->instance->problem->nodes;
    return a->message == b->message && !nodes[a->from].is_switch && !nodes[b->to].is_switch;
}

static bool shares_link(const witness *w, const used_hop *a, const used_hop *b) {
    (void)w;
    return a != b && a->link == b->link;
}

static bool is_copy(const witness *w, const used_hop *a, const used_hop *b) {
    const ttg_message *messages = w->instance->problem->messages;
    return a->message != b->message && messages[a->message].name == messages[b->message].name;
}

static bool arrives_with(const witness *w, const used_hop *a, const used_hop *b) {
    return a->to == b->to && is_copy(w, a, b);
}

static bool is_other_message(const witness *w, const used_hop *a, const used_hop *b) {
    (void)w;
    return a->message != b->message;
}

static bool is_queued_before(const witness *w, const used_hop *a, const used_hop *b) {
    return shares_link(w, a, b) && a->offset < b->offset &&
           w->instance->problem->nodes[a->from].in_order;
}

/* Nearly the checker's ties. */
static bool is_tied(const witness *w, const used_hop *a, const used_hop *b) {
    const ttg_problem *problem = w->instance->problem;
    return feeds(w, a, b) || (shares_link(w, a, b) && a->offset < b->offset) ||
           (starts_path(w, b, a) && problem->messages[a->message].max_latency != TTG_NEVER) ||
           (forks_with(w, a, b) && problem->nodes[a->from].send_together) ||
           (arrives_with(w, a, b) && problem->messages[a->message].max_skew.given);
}

/* A random hop that `a` is related to, or NULL. */
static const used_hop *draw_related(const forger *f, const used_hop *a, relation *related) {
    const used_hop *drawn = NULL;
    int seen = 0;
    for (const used_hop *b = f->w->hops; b < f->w->hops + f->w->hop_count; b++)
        if (related(f->w, a, b) && ttg_random_below(f->random, ++seen) == 0)
            drawn = b;
    return drawn;
}

static bool draw_pair(const forger *f, relation *related, const used_hop **a, const used_hop **b) {
    *b = NULL;
    for (int tries = 0; !*b && tries < TRIES; tries++) {
        *a = draw_related(f, NULL, is_any);
        *b = draw_related(f, *a, related);
    }
    return *b != NULL;
}

static const used_hop *parent_of(const witness *w, const used_hop *b) {
    const used_hop *a = w->hops;
    while (!feeds(w, a, b))
        a++;
    return a;
}

static void begin(const forger *f, int argument_count) {
    msgpack_pack_array(f->packer, 2 + (size_t)argument_count);
    witness_pack_falsehood(f->w, f->random, f->packer);
    msgpack_pack_int(f->packer, f->rule);
}

/* In a signature, m and k are the first hop's message and link, n and l the second's, p and q the
 * links of their parents, and - is -1. */
static bool forge_plain(const forger *f, const char *signature, relation *related) {
    const used_hop *a, *b;
    if (!draw_pair(f, related, &a, &b))
        return false;
    begin(f, (int)strlen(signature));
    for (const char *letter = signature; *letter; letter++)
        msgpack_pack_int(f->packer, *letter == 'm'   ? a->message
                                    : *letter == 'k' ? a->link
                                    : *letter == 'n' ? b->message
                                    : *letter == 'l' ? b->link
                                    : *letter == '-'
                                        ? -1
                                        : parent_of(f->w, *letter == 'p' ? a : b)->link);
    return true;
}

/* A random walk along ties, until it is back at its start. */
static bool forge_loop(const forger *f) {
    for (int tries = 0; tries < TRIES; tries++) {
        const used_hop *start = draw_related(f, NULL, is_any), *at = start;
        int64_t items[2 * LONGEST_LOOP];
        for (int count = 0; at && count < TTG_COUNT(items);) {
            items[count++] = at->message;
            items[count++] = at->link;
            at = draw_related(f, at, is_tied);
            if (at == start) {
                begin(f, 1);
                pack_integers(f->packer, items, count);
                return true;
            }
        }
    }
    return false;
}

/* The frames in an interval of a link, from the start of one frame to the end of another. */
typedef struct {
    int link, count;
    ttg_time from, to;
    int64_t cycle; /* of the first; the others may be of this cycle alone, or of any */
    struct {
        int message;
        ttg_time overlap;
    } frames[MOST_HOPS];
} interval;

static ttg_time end_of(const witness *w, const used_hop *a) {
    return a->offset + ttg_round_up(a->duration, w->instance->problem->tick);
}

static interval draw_interval(const forger *f) {
    const witness *w = f->w;
    const used_hop *a = draw_related(f, NULL, is_any), *b = draw_related(f, a, shares_link);
    b = b && b->offset > a->offset && ttg_random_below(f->random, 2) ? b : a;
    interval span = {
        a->link, 0, a->offset, end_of(w, b), w->plan->placements.items[a->message].cycle, {{0}}};
    bool any_cycle = ttg_random_below(f->random, 2);
    for (const used_hop *c = w->hops; c < w->hops + w->hop_count; c++) {
        ttg_time overlap = ttg_min(end_of(w, c), span.to) - ttg_max(c->offset, span.from);
        int64_t cycle = w->plan->placements.items[c->message].cycle;
        if (c->link != span.link || overlap <= 0 ||
            (!any_cycle && (span.cycle - cycle) % w->instance->streams[c->message].period != 0))
            continue;
        span.frames[span.count].message = c->message;
        span.frames[span.count++].overlap = overlap;
    }
    return span;
}

/* The claim is the interval's length, or 1 ns more; then one weight may be 1 ns too high as well.
 */
static bool forge_load(const forger *f) {
    enum { MEAN, SUMS, SEARCH, BLEND, METHODS };
    static const int moduli[] = {1, 2, 3, 4, 6, SPAN, SPAN, SPAN};
    interval span = draw_interval(f);
    int method = ttg_random_below(f->random, METHODS), excess = ttg_random_below(f->random, 3);
    int modulus = method == SUMS || method == SEARCH
                      ? 1
                      : moduli[ttg_random_below(f->random, TTG_COUNT(moduli))];
    int64_t residue = span.cycle % modulus, items[2 * MOST_HOPS], count = 0;
    if (method == BLEND)
        residue = 1 << residue | 1 << ttg_random_below(f->random, modulus) |
                  1 << ttg_random_below(f->random, modulus);
    for (int i = 0; i < span.count; i++) {
        items[count++] = span.frames[i].message;
        items[count++] = span.frames[i].overlap + (i == 0 && excess == 2);
    }
    const int64_t head[] = {span.link, span.from, span.to};
    const int64_t group[] = {method, span.to - span.from + (excess > 0), modulus, residue};
    begin(f, 4);
    for (int i = 0; i < TTG_COUNT(head); i++)
        msgpack_pack_int64(f->packer, head[i]);
    msgpack_pack_array(f->packer, 1);
    msgpack_pack_array(f->packer, 5);
    for (int i = 0; i < TTG_COUNT(group); i++)
        msgpack_pack_int64(f->packer, group[i]);
    pack_integers(f->packer, items, (int)count);
    return true;
}

/* One priced interval, and a cut of its link for each frame. The first may ask for 1 more than it
 * can pay. */
static bool forge_dual(const forger *f) {
    interval span = draw_interval(f);
    int excess = ttg_random_below(f->random, 2);
    begin(f, 2);
    msgpack_pack_array(f->packer, 1);
    PACK_LIST(f->packer, span.link, SPAN, span.from, span.to);
    msgpack_pack_array(f->packer, (size_t)span.count);
    for (int i = 0; i < span.count; i++) {
        int m = span.frames[i].message;
        msgpack_pack_array(f->packer, 3);
        msgpack_pack_int(f->packer, m);
        msgpack_pack_int64(f->packer,
                           SPAN * span.frames[i].overlap / f->w->instance->streams[m].period +
                               (i == 0 && excess));
        PACK_LIST(f->packer, span.link);
    }
    return true;
}

/* The rules `case` and `symmetry` are missing: they may exclude a valid schedule. */
static const struct {
    int rule;
    const char *signature;
    relation *related;
    bool (*forge)(const forger *f); /* in place of those two */
} rules[] = {{0, "", is_any, NULL},
             {2, "mk", is_any, NULL},
             {3, "mk", is_any, NULL},
             {4, "mk", is_any, NULL},
             {5, "mkl", feeds, NULL},
             {6, "mkl", forks_with, NULL},
             {7, "mk", is_any, NULL},
             {7, "m-", is_any, NULL},
             {8, "mkl", starts_path, NULL},
             {9, "mk", is_any, NULL},
             {10, "mn", is_other_message, NULL},
             {11, "mnl", shares_link, NULL},
             {12, "mnl", shares_link, NULL},
             {13, .forge = forge_loop},
             {14, .forge = forge_load},
             {15, .forge = forge_dual},
             {17, "mknl", is_copy, NULL},
             {18, "mknl", arrives_with, NULL},
             {19, "mkl", forks_with, NULL},
             {20, "mpnql", is_queued_before, NULL}};

bool forge_inference(const witness *w, ttg_random *random, msgpack_packer *packer) {
    int drawn = ttg_random_below(random, TTG_COUNT(rules));
    forger f = {w, random, packer, rules[drawn].rule};
    return rules[drawn].forge ? rules[drawn].forge(&f)
                              : forge_plain(&f, rules[drawn].signature, rules[drawn].related);
}
