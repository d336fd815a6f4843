/* The send table: what each device sends on each port, and when. It never unrolls a period. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "export/escape.h"
#include "export/exporter.h"

typedef struct {
    const ttg_exporter *exporter;
    ttg_send *rows;
    bool extended; /* it has the columns of version 2 */
} send_table;

static int by_device_port_and_time(const void *left, const void *right, void *context) {
    const ttg_problem *problem = context;
    const ttg_send *a = left, *b = right;
    const ttg_link *x = &problem->links[a->link], *y = &problem->links[b->link];
    int order = strverscmp(problem->nodes[x->from].name, problem->nodes[y->from].name);
    if (order == 0)
        order = strverscmp(problem->nodes[x->to].name, problem->nodes[y->to].name);
    return order ? order : (a->start > b->start) - (a->start < b->start);
}

static void print_extension(FILE *stream, const ttg_problem *problem, const ttg_send *send) {
    const ttg_message *message = &problem->messages[send->message];
    const ttg_link *link = &problem->links[send->link];
    fprintf(stream, ",%d,", message->copy);
    ttg_print_cell(stream, ttg_send_plane(problem, send));
    fputc(',', stream);
    if (message->vl_id.given)
        fprintf(stream, "%" PRId64, message->vl_id.value);
    const char *ports[] = {link->from_port, link->to_port,
                           send->parent ? problem->links[send->parent->link].to_port : NULL};
    for (int i = 0; i < TTG_COUNT(ports); i++) {
        fputc(',', stream);
        ttg_print_cell(stream, ports[i] ? ports[i] : "");
    }
}

static void print_send(FILE *stream, const send_table *table, const ttg_send *send) {
    const ttg_problem *problem = table->exporter->problem;
    const ttg_message *message = &problem->messages[send->message];
    const ttg_link *link = &problem->links[send->link];
    const char *names[] = {
        problem->nodes[link->from].name, problem->nodes[link->to].name, message->name,
        send->parent ? problem->nodes[problem->links[send->parent->link].from].name : ""};
    for (int i = 0; i < TTG_COUNT(names); i++) {
        fputs(i ? "," : "", stream);
        ttg_print_cell(stream, names[i]);
    }
    ttg_time cycle = table->exporter->integration_cycle;
    const int64_t figures[] = {cycle,          message->period, send->start / cycle, send->offset,
                               send->duration, send->start,     message->wire_bytes};
    for (int i = 0; i < TTG_COUNT(figures); i++)
        fprintf(stream, ",%" PRId64, figures[i]);
    if (table->extended)
        print_extension(stream, problem, send);
    fputc('\n', stream);
}

static ttg_status print_table(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const send_table *table = context;
    fprintf(stream,
            "device,port,message,received_from,integration_cycle_ns,period_ns,cycle,offset_ns,"
            "duration_ns,start_ns,wire_bytes%s\n",
            table->extended ? ",copy,plane,vl_id,from_port,to_port,received_on_port" : "");
    for (int s = 0; s < table->exporter->send_count; s++)
        print_send(stream, table, &table->rows[s]);
    return TTG_OK;
}

ttg_status ttg_export_csv(ttg_exporter *exporter, const char *path, ttg_error **error) {
    size_t count = (size_t)exporter->send_count;
    send_table table = {exporter, TTG_NEW(&exporter->arena, ttg_send, exporter->send_count),
                        ttg_problem_version(exporter->instance->stated) > 1};
    ttg_export_say(exporter, "wrote %s: sends %zu", path, count);
    if (exporter->arena.failed)
        return ttg_out_of_memory(error);
    memcpy(table.rows, exporter->sends, count * sizeof *table.rows);
    qsort_r(table.rows, count, sizeof *table.rows, by_device_port_and_time,
            (void *)exporter->problem);
    return ttg_file_print(path, print_table, &table, error);
}
