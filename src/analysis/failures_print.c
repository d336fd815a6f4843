/* Single failures as text and as JSON. */
#include "analysis/failures.h"
#include "analysis/printout.h"

static const char *end_name(const ttg_problem *problem, int link, bool far) {
    return problem->nodes[far ? problem->links[link].to : problem->links[link].from].name;
}

static void print_failure(FILE *stream, const ttg_problem *problem, const ttg_failure *failure) {
    if (failure->node >= 0)
        ttg_print(stream, "the loss of the switch %s", problem->nodes[failure->node].name);
    else
        ttg_print(stream, "the loss of the link %s - %s", end_name(problem, failure->link, false),
                  end_name(problem, failure->link, true));
    fprintf(stream, " cuts off %d message%s\n", failure->cutoffs.count,
            ttg_plural(failure->cutoffs.count));
    for (int i = 0; i < failure->cutoffs.count; i++) {
        const ttg_cutoff *cutoff = &failure->cutoffs.items[i];
        ttg_print(stream, "  %s%s from", cutoff->message->name, cutoff->rc ? " (RC)" : "");
        for (int d = 0; d < cutoff->destination_count; d++)
            ttg_print(stream, "%s %s", d ? "," : "", problem->nodes[cutoff->destinations[d]].name);
        fputc('\n', stream);
    }
}

static ttg_status print_failures(FILE *stream, const void *subject, ttg_error **error) {
    (void)error;
    const ttg_failures *failures = subject;
    const ttg_problem *problem = failures->problem;
    for (int f = 0; f < failures->count; f++)
        print_failure(stream, problem, &failures->items[f]);
    int total = problem->message_count + problem->rc_message_count;
    if (failures->exposed)
        fprintf(stream, "a single failure can cut off %d of %d message%s\n", failures->exposed,
                total, ttg_plural(total));
    else
        fputs("no single failure of a switch or link cuts off any message\n", stream);
    return TTG_OK;
}

static void pack_failure(msgpack_packer *packer, const ttg_problem *problem,
                         const ttg_failure *failure) {
    ttg_pack_map(packer, 2);
    if (failure->node >= 0) {
        ttg_pack_text_field(packer, "switch", problem->nodes[failure->node].name);
    } else {
        ttg_pack_list_field(packer, "link", 2);
        ttg_pack_text(packer, end_name(problem, failure->link, false));
        ttg_pack_text(packer, end_name(problem, failure->link, true));
    }
    ttg_pack_list_field(packer, "cuts_off", failure->cutoffs.count);
    for (int i = 0; i < failure->cutoffs.count; i++) {
        const ttg_cutoff *cutoff = &failure->cutoffs.items[i];
        ttg_pack_map(packer, 2);
        ttg_pack_text_field(packer, "message", cutoff->message->name);
        ttg_pack_list_field(packer, "destinations", cutoff->destination_count);
        for (int d = 0; d < cutoff->destination_count; d++)
            ttg_pack_text(packer, problem->nodes[cutoff->destinations[d]].name);
    }
}

void ttg_failures_pack(const ttg_failures *failures, msgpack_packer *packer) {
    msgpack_pack_array(packer, (size_t)failures->count);
    for (int f = 0; f < failures->count; f++)
        pack_failure(packer, failures->problem, &failures->items[f]);
}

static void pack_document(msgpack_packer *packer, const void *subject) {
    const ttg_failures *failures = subject;
    ttg_pack_map(packer, 2);
    ttg_pack_integer_field(packer, "exposed_messages", failures->exposed);
    ttg_pack_text(packer, "single_failures");
    ttg_failures_pack(failures, packer);
}

ttg_status ttg_failures_text(const ttg_failures *failures, char **text, ttg_error **error) {
    return ttg_memory_print(print_failures, failures, text, NULL, error);
}

ttg_status ttg_failures_json(const ttg_failures *failures, char **text, ttg_error **error) {
    return ttg_printout_json(pack_document, failures, text, error);
}
