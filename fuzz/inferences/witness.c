#include "inferences/witness.h"

enum { ABSURD, USED, UNUSED, FROM, UNTIL, IN_CYCLE, OFF_CYCLE, MEET, APART, PRECEDES, ENDS_AFTER };

void witness_init(witness *w, const ttg_instance *instance, const ttg_plan *plan) {
    const ttg_problem *problem = instance->problem;
    *w = (witness){.instance = instance, .plan = plan};
    NEED(plan->hops.count <= MOST_HOPS);
    for (int m = 0; m < problem->message_count; m++)
        for (int h = 0; h < plan->placements.items[m].hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(plan, m)[h];
            const ttg_link *link = &problem->links[hop.link];
            w->hops[w->hop_count++] = (used_hop){
                m, hop.link, link->from, link->to, hop.offset, ttg_duration(problem, m, hop.link)};
        }
}

static int64_t cycle_of(const witness *w, int m) {
    return w->plan->placements.items[m].cycle;
}

bool witness_meet(const witness *w, int m, int n) {
    const ttg_stream *streams = w->instance->streams;
    return ttg_cycles_meet(streams[m].period, cycle_of(w, m), streams[n].period, cycle_of(w, n));
}

void pack_integers(msgpack_packer *packer, const int64_t *items, int count) {
    msgpack_pack_array(packer, (size_t)count);
    for (int i = 0; i < count; i++)
        msgpack_pack_int64(packer, items[i]);
}

/* Each of these two gives the number of its facts. */
static int pack_message_facts(const witness *w, int m, msgpack_packer *packer) {
    int count = 1 + m;
    PACK_LIST(packer, IN_CYCLE, m, cycle_of(w, m));
    for (int n = 0; n < m; n++)
        PACK_LIST(packer, witness_meet(w, m, n) ? MEET : APART, m, n);
    for (int l = 0; l < w->instance->problem->link_count; l++, count++)
        PACK_LIST(packer, ttg_plan_find(w->plan, m, l) ? USED : UNUSED, m, l);
    return count;
}

static int pack_hop_facts(const witness *w, const used_hop *a, msgpack_packer *packer) {
    int count = 2;
    PACK_LIST(packer, FROM, a->message, a->link, a->offset);
    PACK_LIST(packer, UNTIL, a->message, a->link, a->offset);
    for (const used_hop *b = w->hops; b < w->hops + w->hop_count; b++)
        if (b != a && b->link == a->link) {
            PACK_LIST(packer, a->offset + a->duration <= b->offset ? PRECEDES : ENDS_AFTER,
                      a->message, b->message, a->link);
            count++;
        }
    return count;
}

void witness_pack_facts(const witness *w, msgpack_packer *packer) {
    ttg_buffer facts;
    int count = 0;
    ttg_buffer_init(&facts);
    for (int m = 0; m < w->instance->problem->message_count; m++)
        count += pack_message_facts(w, m, &facts.packer);
    for (int s = 0; s < w->hop_count; s++)
        count += pack_hop_facts(w, &w->hops[s], &facts.packer);
    NEED(!facts.failed);
    msgpack_pack_array(packer, (size_t)count);
    packer->callback(packer->data, facts.bytes.items, (size_t)facts.bytes.count);
    free(facts.bytes.items);
}

void witness_pack_falsehood(const witness *w, ttg_random *random, msgpack_packer *packer) {
    const used_hop *a = &w->hops[ttg_random_below(random, w->hop_count)];
    switch (ttg_random_below(random, 8)) {
    case 0:
        PACK_LIST(packer, FROM, a->message, a->link, a->offset + 1);
        break;
    case 1:
        PACK_LIST(packer, UNTIL, a->message, a->link, a->offset - 1);
        break;
    case 2:
        PACK_LIST(packer, UNUSED, a->message, a->link);
        break;
    case 3:
        PACK_LIST(packer, OFF_CYCLE, a->message, cycle_of(w, a->message));
        break;
    default:
        PACK_LIST(packer, ABSURD);
    }
}
