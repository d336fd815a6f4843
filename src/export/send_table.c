/* The send table: what each device sends on each port, and when. It never unrolls a period. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "export/export.h"
#include "format/file.h"

static int by_device_port_and_time(const void *left, const void *right, void *context) {
    const ttg_problem *problem = context;
    const ttg_send *a = left, *b = right;
    const ttg_link *x = &problem->links[a->link], *y = &problem->links[b->link];
    int order = strverscmp(problem->nodes[x->from].name, problem->nodes[y->from].name);
    if (order == 0)
        order = strverscmp(problem->nodes[x->to].name, problem->nodes[y->to].name);
    return order ? order : (a->start > b->start) - (a->start < b->start);
}

static void print_send(FILE *stream, const ttg_export *job, const ttg_send *send) {
    const ttg_problem *problem = job->problem;
    const ttg_message *message = &problem->messages[send->message];
    const ttg_link *link = &problem->links[send->link];
    const char *names[] = {problem->nodes[link->from].name, problem->nodes[link->to].name,
                           message->name,
                           send->received_from < 0 ? "" : problem->nodes[send->received_from].name};
    for (int i = 0; i < TTG_COUNT(names); i++) {
        ttg_print_cell(stream, names[i]);
        fputc(',', stream);
    }
    const int64_t figures[] = {job->integration_cycle,
                               message->period,
                               send->start / job->integration_cycle,
                               send->offset,
                               ttg_duration(problem, send->message, send->link),
                               send->start,
                               message->wire_bytes};
    for (int i = 0; i < TTG_COUNT(figures); i++)
        fprintf(stream, "%" PRId64 "%c", figures[i], i + 1 < TTG_COUNT(figures) ? ',' : '\n');
}

static ttg_status print_table(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const ttg_export *job = context;
    fputs("device,port,message,received_from,integration_cycle_ns,period_ns,cycle,offset_ns,"
          "duration_ns,start_ns,wire_bytes\n",
          stream);
    for (int s = 0; s < job->sends.count; s++)
        print_send(stream, job, &job->sends.items[s]);
    return TTG_OK;
}

ttg_status ttg_export_csv(ttg_export *job, const char *path, ttg_error **error) {
    if (job->sends.count > 0)
        qsort_r(job->sends.items, (size_t)job->sends.count, sizeof *job->sends.items,
                by_device_port_and_time, (void *)job->problem);
    ttg_export_say(job,
                   ttg_arena_format(&job->arena, "wrote %s: sends %d", path, job->sends.count));
    return job->arena.failed ? ttg_out_of_memory(error)
                             : ttg_file_print(path, print_table, job, error);
}
