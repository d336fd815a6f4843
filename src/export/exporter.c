#include "export/exporter.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/error.h"

static ttg_status check_valid(const ttg_problem *problem, const ttg_schedule *schedule,
                              ttg_error **error) {
    ttg_verdict *verdict = NULL;
    ttg_status status = ttg_verify(problem, schedule, NULL, &verdict, error);
    if (status == TTG_NO)
        ttg_error_set(error, TTG_NO,
                      "only a valid schedule is exported, and this one breaks the "
                      "rule %s: %s. `ttgap verify` lists every violation",
                      ttg_verdict_rule(verdict, 0), ttg_verdict_text(verdict, 0));
    ttg_verdict_free(verdict);
    return status;
}

static bool list_sends(ttg_exporter *exporter) {
    const ttg_problem *problem = exporter->problem;
    const ttg_plan *plan = exporter->plan;
    const ttg_send **entering = TTG_NEW(&exporter->arena, const ttg_send *, problem->node_count);
    exporter->sends = TTG_NEW(&exporter->arena, ttg_send, plan->hops.count);
    if (exporter->arena.failed)
        return false;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_placement *placement = &plan->placements.items[m];
        const ttg_hop *hops = ttg_plan_hops(plan, m);
        entering[problem->messages[m].source] = NULL;
        /* A hop follows the one that it continues, so the send into its sender is known. */
        for (int h = 0; h < placement->hop_count; h++) {
            const ttg_link *link = &problem->links[hops[h].link];
            ttg_send *send = &exporter->sends[exporter->send_count++];
            *send = (ttg_send){m,
                               hops[h].link,
                               hops[h].offset,
                               ttg_duration(problem, m, hops[h].link),
                               placement->cycle * exporter->integration_cycle + hops[h].offset,
                               entering[link->from]};
            entering[link->to] = send;
        }
    }
    return true;
}

static ttg_status prepare(ttg_exporter *exporter, const ttg_problem *problem,
                          const ttg_schedule *schedule, ttg_error **error) {
    ttg_status status =
        ttg_instance_create(problem, NULL, schedule->integration_cycle, &exporter->instance, error);
    if (status != TTG_OK)
        return status;
    exporter->problem = exporter->instance->problem;
    exporter->integration_cycle = exporter->instance->integration_cycle;
    exporter->plan = ttg_plan_from_schedule(exporter->instance, schedule);
    return exporter->plan && list_sends(exporter) ? TTG_OK : ttg_out_of_memory(error);
}

ttg_status ttg_exporter_create(const ttg_problem *problem, const ttg_schedule *schedule,
                               ttg_exporter **exporter, ttg_error **error) {
    *exporter = NULL;
    ttg_status status = check_valid(problem, schedule, error);
    if (status != TTG_OK)
        return status;
    ttg_exporter *made = calloc(1, sizeof *made);
    status = made ? prepare(made, problem, schedule, error) : ttg_out_of_memory(error);
    if (status == TTG_OK)
        *exporter = made;
    else
        ttg_exporter_free(made);
    return status;
}

void ttg_exporter_free(ttg_exporter *exporter) {
    if (!exporter)
        return;
    free(exporter->lines.items);
    ttg_plan_free(exporter->plan);
    ttg_instance_free(exporter->instance);
    ttg_arena_free(&exporter->arena);
    free(exporter);
}

size_t ttg_exporter_line_count(const ttg_exporter *exporter) {
    return (size_t)exporter->lines.count;
}

const char *ttg_exporter_line(const ttg_exporter *exporter, size_t line) {
    return line < ttg_exporter_line_count(exporter) ? exporter->lines.items[line] : NULL;
}

void ttg_export_say(ttg_exporter *exporter, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *line = ttg_arena_vformat(&exporter->arena, format, arguments);
    va_end(arguments);
    if (!line || !TTG_PUSH(exporter->lines, line))
        exporter->arena.failed = true;
}

ttg_status ttg_export_file(ttg_exporter *exporter, const char *folder, const char *name,
                           ttg_printer *print, const void *context, ttg_error **error) {
    const char *path = name ? ttg_arena_format(&exporter->arena, "%s/%s", folder, name) : NULL;
    if (!path)
        return ttg_out_of_memory(error);
    mkdir(folder, 0777); /* if this fails, writing the file says why */
    return ttg_file_print(path, print, context, error);
}

ttg_status ttg_blame_port(const ttg_problem *problem, int link, ttg_status status,
                          ttg_error **error) {
    const ttg_link *wire = &problem->links[link];
    ttg_error_locatef(error, "%s -> %s%s%s", problem->nodes[wire->from].name,
                      problem->nodes[wire->to].name, wire->from_port ? ", port " : "",
                      wire->from_port ? wire->from_port : "");
    return status;
}

ttg_status ttg_require_store_and_forward(const ttg_exporter *exporter, const char *simulator,
                                         ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    for (int s = 0; s < exporter->send_count; s++) {
        const ttg_send *send = &exporter->sends[s], *parent = send->parent;
        if (!parent ||
            send->offset >= parent->offset + parent->duration + problem->links[parent->link].delay)
            continue;
        ttg_error_set(error, TTG_BAD_INPUT,
                      "\"%s\" leaves before it has wholly arrived, but %s stores and forwards; "
                      "solve the problem without cut_through_bytes",
                      problem->messages[send->message].name, simulator);
        return ttg_blame_port(problem, send->link, TTG_BAD_INPUT, error);
    }
    return TTG_OK;
}

ttg_time ttg_cluster_cycle(const ttg_exporter *exporter) {
    ttg_time cycle = exporter->integration_cycle;
    for (int m = 0; m < exporter->problem->message_count; m++)
        cycle = ttg_lcm(cycle, exporter->problem->messages[m].period);
    return cycle;
}

const char *ttg_send_plane(const ttg_problem *problem, const ttg_send *send) {
    const ttg_message *message = &problem->messages[send->message];
    const ttg_link *link = &problem->links[send->link];
    const char *planes[] = {message->planes[message->copy], problem->nodes[link->from].plane,
                            problem->nodes[link->to].plane};
    for (int i = 0; i < TTG_COUNT(planes); i++)
        if (planes[i])
            return planes[i];
    return "";
}
