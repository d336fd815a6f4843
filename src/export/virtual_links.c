#include "export/virtual_links.h"

#include <stdlib.h>

#include "analysis/analysis.h"
#include "base/error.h"
#include "model/limits.h"

/* The TT messages of the user's problem, and then the RC ones. */
static const ttg_message *message_at(const ttg_problem *stated, int index) {
    return index < stated->message_count ? &stated->messages[index]
                                         : &stated->rc_messages[index - stated->message_count];
}

static ttg_status number(ttg_exporter *exporter, int **ids, ttg_error **error) {
    const ttg_problem *stated = exporter->instance->stated;
    int count = stated->message_count + stated->rc_message_count;
    if (count > TTG_MAX_VL_ID + 1)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the problem has %d messages, but there are only %d virtual link numbers; "
                        "use --to csv",
                        count, TTG_MAX_VL_ID + 1);
    bool *taken = TTG_NEW(&exporter->arena, bool, TTG_MAX_VL_ID + 1);
    *ids = TTG_NEW(&exporter->arena, int, count);
    if (!taken || !*ids)
        return ttg_out_of_memory(error);
    for (int m = 0; m < count; m++)
        if (message_at(stated, m)->vl_id.given)
            taken[message_at(stated, m)->vl_id.value] = true;
    for (int m = 0, unused = 1; m < count; m++) {
        ttg_optional given = message_at(stated, m)->vl_id;
        while (!given.given && taken[unused])
            unused = (unused + 1) % (TTG_MAX_VL_ID + 1);
        (*ids)[m] = given.given ? (int)given.value : unused;
        taken[(*ids)[m]] = true;
    }
    return TTG_OK;
}

/* Adds the passage that sends a hop and, where the hop ends a route, the one that delivers it. */
static bool add_hop(ttg_passages *passages, const ttg_problem *problem, ttg_passage passage) {
    const ttg_link *link = &problem->links[passage.out];
    passage.node = link->from;
    ttg_passage delivery = passage;
    delivery.node = link->to;
    delivery.in = passage.out;
    delivery.out = -1;
    delivery.received = passage.sent;
    delivery.sent = NULL;
    return TTG_PUSH(*passages, passage) &&
           (problem->nodes[link->to].is_switch || TTG_PUSH(*passages, delivery));
}

static bool add_tt(const ttg_exporter *exporter, const int *ids, ttg_passages *passages) {
    bool added = true;
    for (int s = 0; added && s < exporter->send_count; s++) {
        const ttg_send *send = &exporter->sends[s];
        const ttg_message *message = &exporter->problem->messages[send->message];
        added = add_hop(passages, exporter->problem,
                        (ttg_passage){.vl_id = ids[message->siblings[0]],
                                      .message = message,
                                      .copy = message->copy,
                                      .in = send->parent ? send->parent->link : -1,
                                      .out = send->link,
                                      .received = send->parent,
                                      .sent = send});
    }
    return added;
}

static ttg_status add_rc_flow(ttg_passages *passages, const ttg_problem *problem, int vl_id,
                              const ttg_message *message, const ttg_rc_flow *flow,
                              ttg_error **error) {
    for (int d = 0; d < message->destination_count; d++)
        if (!flow->deliveries[d].reached)
            return TTG_FAIL(error, TTG_NO,
                            "the RC message \"%s\" has no route to %s; add a link, or change its "
                            "planes",
                            message->name, problem->nodes[message->destinations[d]].name);
    const ttg_rc_hop *hops = flow->route.items;
    for (int h = 0; h < flow->route.count; h++)
        if (!add_hop(passages, problem,
                     (ttg_passage){.vl_id = vl_id,
                                   .message = message,
                                   .copy = hops[h].copy,
                                   .in = hops[h].parent < 0 ? -1 : hops[hops[h].parent].link,
                                   .out = hops[h].link,
                                   .is_rc = true}))
            return ttg_out_of_memory(error);
    return TTG_OK;
}

/* On the routes for which `ttgap analyze` gives its bounds. */
static ttg_status add_rc(const ttg_exporter *exporter, const int *ids, ttg_passages *passages,
                         ttg_error **error) {
    const ttg_problem *stated = exporter->instance->stated;
    if (stated->rc_message_count == 0)
        return TTG_OK;
    ttg_analysis *analysis = ttg_analysis_create(exporter->instance, exporter->plan);
    if (!analysis)
        return ttg_out_of_memory(error);
    ttg_status status = TTG_OK;
    for (int m = 0; status == TTG_OK && m < stated->rc_message_count; m++)
        status = add_rc_flow(passages, stated, ids[stated->message_count + m],
                             &stated->rc_messages[m], &analysis->traffic.flows[m], error);
    ttg_analysis_free(analysis);
    return status;
}

static int by_node_and_vl(const void *left, const void *right) {
    const ttg_passage *a = left, *b = right;
    const int64_t differences[] = {a->node - b->node, a->vl_id - b->vl_id, a->copy - b->copy,
                                   a->sent && b->sent ? a->sent->start - b->sent->start : 0,
                                   a->out - b->out};
    for (int i = 0; i < TTG_COUNT(differences); i++)
        if (differences[i] != 0)
            return differences[i] < 0 ? -1 : 1;
    return 0;
}

ttg_status ttg_list_passages(ttg_exporter *exporter, ttg_passages *passages, ttg_error **error) {
    int *ids = NULL;
    ttg_status status = number(exporter, &ids, error);
    if (status == TTG_OK && !add_tt(exporter, ids, passages))
        status = ttg_out_of_memory(error);
    if (status == TTG_OK)
        status = add_rc(exporter, ids, passages, error);
    if (status == TTG_OK && passages->count > 0)
        qsort(passages->items, (size_t)passages->count, sizeof *passages->items, by_node_and_vl);
    return status;
}
