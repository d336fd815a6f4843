#include "export/export.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "model/verify.h"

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

static bool list_sends(ttg_export *job, const ttg_plan *plan) {
    const ttg_problem *problem = job->problem;
    int *parent = TTG_NEW(&job->arena, int, problem->node_count);
    if (!parent || !TTG_RESERVE(job->sends, plan->hops.count))
        return false;
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_placement *placement = &plan->placements.items[m];
        const ttg_hop *hops = ttg_plan_hops(plan, m);
        parent[problem->messages[m].source] = -1;
        /* A hop follows the one that it continues, so its sender's parent is known. */
        for (int h = 0; h < placement->hop_count; h++) {
            const ttg_link *link = &problem->links[hops[h].link];
            ttg_time start = placement->cycle * job->integration_cycle + hops[h].offset;
            parent[link->to] = link->from;
            job->sends.items[job->sends.count++] =
                (ttg_send){m, hops[h].link, hops[h].offset, start, parent[link->from]};
        }
    }
    return true;
}

ttg_status ttg_export_init(ttg_export *job, const ttg_problem *problem,
                           const ttg_schedule *schedule, ttg_error **error) {
    *job = (ttg_export){.problem = problem, .integration_cycle = schedule->integration_cycle};
    ttg_instance *instance = NULL;
    ttg_status status = check_valid(problem, schedule, error);
    if (status == TTG_OK)
        status = ttg_instance_create(problem, NULL, schedule->integration_cycle, &instance, error);
    if (status != TTG_OK)
        return status;
    ttg_plan *plan = ttg_plan_from_schedule(instance, schedule);
    if (!plan || !list_sends(job, plan))
        status = ttg_out_of_memory(error);
    ttg_plan_free(plan);
    ttg_instance_free(instance);
    return status;
}

void ttg_export_free(ttg_export *job) {
    free(job->sends.items);
    free(job->report.items);
    ttg_arena_free(&job->arena);
}

void ttg_export_say(ttg_export *job, const char *line) {
    if (!line || !TTG_PUSH(job->report, line))
        job->arena.failed = true;
}

static bool starts_formula(const char *text) {
    text += strspn(text, " \"");
    return *text && strchr("=+-@\t\r\n", *text);
}

void ttg_print_cell(FILE *stream, const char *name) {
    bool quoted = *name == ' ' || strpbrk(name, ",;\"\t\r\n");
    if (quoted)
        fputc('"', stream);
    for (const char *at = name; *at; at++) {
        /* A leading apostrophe makes a cell text. Where spreadsheets split at semicolons they
         * ignore these quotation marks, so a cell may also start after one of those. */
        if ((at == name || strchr(";\t\r\n", at[-1])) && starts_formula(at))
            fputc('\'', stream);
        if (*at == '"')
            fputc('"', stream);
        fputc(*at, stream);
    }
    if (quoted)
        fputc('"', stream);
}
