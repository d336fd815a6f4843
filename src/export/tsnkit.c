/* The tables of TSNKit's simulator. It knows streams by their row and nodes by number, and its
 * queues are FIFO, so each stream gets a queue of its own on each link, as in TTEthernet. Each
 * copy of a message is a stream. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/error.h"
#include "export/escape.h"
#include "export/exporter.h"

/* What the simulator assumes, whatever the network. */
#define STEP_NS 100
#define HOP_DELAY_NS 2000
#define SPEED_MBPS 1000

typedef struct {
    const ttg_exporter *exporter;
    ttg_time cluster_cycle;
    int *queues;      /* by send */
    bool keeps_nodes; /* their names are numbers already */
    bool extended;    /* the table of names has the columns of version 2 */
} replay;

static bool is_number(const char *name) {
    size_t digits = strspn(name, "0123456789");
    return digits > 0 && digits <= 9 && !name[digits] && (*name != '0' || digits == 1);
}

static long node_number(const replay *run, int node) {
    return run->keeps_nodes ? strtol(run->exporter->problem->nodes[node].name, NULL, 10) : node;
}

static void print_link(FILE *stream, const replay *run, int link) {
    const ttg_link *wire = &run->exporter->problem->links[link];
    fprintf(stream, "\"(%ld, %ld)\"", node_number(run, wire->from), node_number(run, wire->to));
}

static void print_gates(FILE *stream, const replay *run, int s) {
    const ttg_problem *problem = run->exporter->problem;
    const ttg_send *send = &run->exporter->sends[s];
    ttg_time period = problem->messages[send->message].period;
    for (int64_t frame = 0; frame < run->cluster_cycle / period; frame++) {
        ttg_time start = send->start + frame * period;
        print_link(stream, run, send->link);
        fprintf(stream, ",%d,%" PRId64 ",%" PRId64 ",%" PRId64 "\n", run->queues[s], start,
                start + send->duration, run->cluster_cycle);
    }
}

/* Every frame has the offset of frame 0, which is that of the message's first hop. */
static void print_offset(FILE *stream, const replay *run, int s) {
    const ttg_send *send = &run->exporter->sends[s];
    if (s == 0 || send[-1].message != send->message)
        fprintf(stream, "%d,0,%" PRId64 "\n", send->message, send->start);
}

static void print_route(FILE *stream, const replay *run, int s) {
    fprintf(stream, "%d,", run->exporter->sends[s].message);
    print_link(stream, run, run->exporter->sends[s].link);
    fputc('\n', stream);
}

static void print_queue(FILE *stream, const replay *run, int s) {
    fprintf(stream, "%d,0,", run->exporter->sends[s].message);
    print_link(stream, run, run->exporter->sends[s].link);
    fprintf(stream, ",%d\n", run->queues[s]);
}

static void print_task(FILE *stream, const replay *run, int m) {
    const ttg_message *message = &run->exporter->problem->messages[m];
    bool several = message->destination_count > 1;
    fprintf(stream, "%d,%ld,%s", m, node_number(run, message->source), several ? "\"[" : "[");
    for (int d = 0; d < message->destination_count; d++)
        fprintf(stream, "%s%ld", d ? ", " : "", node_number(run, message->destinations[d]));
    fprintf(stream, "%s,%" PRId64 ",%" PRId64 ",%" PRId64 ",0\n", several ? "]\"" : "]",
            message->wire_bytes, message->period, ttg_min(message->max_latency, message->deadline));
}

static void print_stream_name(FILE *stream, const replay *run, int m) {
    const ttg_message *message = &run->exporter->problem->messages[m];
    fprintf(stream, "stream,%d,", m);
    ttg_print_cell(stream, message->name);
    if (run->extended) {
        fprintf(stream, ",%d,", message->copy);
        ttg_print_cell(stream, message->planes[0] ? message->planes[message->copy] : "");
        fputc(',', stream);
        if (message->vl_id.given)
            fprintf(stream, "%" PRId64, message->vl_id.value);
        fputc(',', stream);
    }
    fputc('\n', stream);
}

/* A row for the node, and one for each of its ports that has a name. */
static void print_node_name(FILE *stream, const replay *run, int n) {
    const ttg_problem *problem = run->exporter->problem;
    const ttg_node *node = &problem->nodes[n];
    fprintf(stream, "node,%ld,", node_number(run, n));
    ttg_print_cell(stream, node->name);
    if (run->extended) {
        fputs(",,", stream);
        ttg_print_cell(stream, node->plane ? node->plane : "");
        fputs(",,", stream);
    }
    fputc('\n', stream);
    for (int i = 0; i < node->out_count; i++) {
        const ttg_link *link = &problem->links[node->out[i]];
        if (!link->from_port)
            continue;
        fprintf(stream, "port,%ld,", node_number(run, n));
        ttg_print_cell(stream, link->from_port);
        fprintf(stream, ",,,,%ld\n", node_number(run, link->to));
    }
}

static void print_name(FILE *stream, const replay *run, int item) {
    int messages = run->exporter->problem->message_count;
    if (item < messages)
        print_stream_name(stream, run, item);
    else
        print_node_name(stream, run, item - messages);
}

typedef struct {
    const char *name, *header;
    void (*print)(FILE *stream, const replay *run, int item);
    int item_count;
    const replay *run;
} table;

static ttg_status print_table(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const table *rows = context;
    fprintf(stream, "%s\n", rows->header);
    for (int item = 0; item < rows->item_count; item++)
        rows->print(stream, rows->run, item);
    return TTG_OK;
}

static ttg_status prepare(ttg_exporter *exporter, replay *run, ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    *run = (replay){exporter, ttg_cluster_cycle(exporter),
                    TTG_NEW(&exporter->arena, int, exporter->send_count), true,
                    ttg_problem_version(exporter->instance->stated) > 1};
    int *used = TTG_NEW(&exporter->arena, int, problem->link_count);
    if (!run->queues || !used)
        return ttg_out_of_memory(error);
    for (int n = 0; n < problem->node_count; n++)
        run->keeps_nodes &= is_number(problem->nodes[n].name);
    int64_t windows = 0;
    for (int s = 0; s < exporter->send_count; s++) {
        const ttg_send *send = &exporter->sends[s];
        run->queues[s] = used[send->link]++;
        windows = ttg_add(windows, run->cluster_cycle / problem->messages[send->message].period);
    }
    if (windows <= TTG_MAX_GATE_WINDOWS && run->cluster_cycle < INT64_MAX)
        return TTG_OK;
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "TSNKit lists every frame of the cluster cycle on every "
                    "link, and here those exceed the limit of %d; use --to csv, which unrolls "
                    "nothing, or periods with a smaller common multiple",
                    TTG_MAX_GATE_WINDOWS);
}

/* Says where the simulator's fixed network is not this one. */
static void caution(ttg_exporter *exporter) {
    const ttg_problem *problem = exporter->problem;
    bool off_step = false, other_speed = false, quicker = false, multicast = false;
    for (const ttg_send *send = exporter->sends; send < exporter->sends + exporter->send_count;
         send++) {
        const ttg_message *message = &problem->messages[send->message];
        const ttg_link *link = &problem->links[send->link];
        ttg_time delay = ttg_least_lag(problem, send->message, send->link) - send->duration;
        off_step |= send->start % STEP_NS != 0 || message->period % STEP_NS != 0;
        other_speed |= link->speed_mbps != SPEED_MBPS;
        quicker |= problem->nodes[link->to].is_switch && delay < HOP_DELAY_NS;
        multicast |= message->destination_count > 1;
    }
    if (off_step)
        ttg_export_say(exporter, "note: the simulator steps by 100 ns and misses the sends between "
                                 "steps; solve a problem converted with --tick 100ns");
    if (other_speed)
        ttg_export_say(exporter,
                       "note: the simulator runs every link at 1 Gbit/s, unlike this network");
    if (quicker)
        ttg_export_say(exporter,
                       "note: the simulator takes 2 us a hop, so frames can miss their gates; "
                       "solve a problem converted with --switch-delay 2us or more");
    if (multicast)
        ttg_export_say(exporter,
                       "note: the simulator's statistics cannot handle a stream with several "
                       "destinations");
}

/* Makes the tables' folder if it is missing. NULL where memory runs out. */
static const char *make_prefix(ttg_arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    char *folder = ttg_arena_format(arena, "%.*s", slash ? (int)(slash - path) : 0, path);
    if (folder)
        mkdir(folder, 0777); /* if this fails, writing the first table says why */
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return ttg_arena_format(arena, "%s%sschedule", path, slash && !slash[1] ? "" : "/");
    /* The simulator needs a folder in the path. */
    return ttg_arena_format(arena, "%s%s", slash ? "" : "./", path);
}

static bool keeps_names(const replay *run) {
    const ttg_problem *problem = run->exporter->problem;
    for (int m = 0; m < problem->message_count; m++)
        if (!is_number(problem->messages[m].name) ||
            strtol(problem->messages[m].name, NULL, 10) != m)
            return false;
    return run->keeps_nodes && !run->extended;
}

ttg_status ttg_export_tsnkit(ttg_exporter *exporter, const char *path, ttg_error **error) {
    replay run;
    ttg_status status = ttg_require_store_and_forward(exporter, "TSNKit", error);
    if (status == TTG_OK)
        status = prepare(exporter, &run, error);
    if (status != TTG_OK)
        return status;
    caution(exporter);
    int sends = exporter->send_count, messages = exporter->problem->message_count;
    const table tables[] = {
        {"GCL", "link,queue,start,end,cycle", print_gates, sends, &run},
        {"OFFSET", "stream,frame,offset", print_offset, sends, &run},
        {"ROUTE", "stream,link", print_route, sends, &run},
        {"QUEUE", "stream,frame,link,queue", print_queue, sends, &run},
        {"TASK", "stream,src,dst,size,period,deadline,jitter", print_task, messages, &run},
        {"NAMES", run.extended ? "kind,number,name,copy,plane,vl_id,neighbour" : "kind,number,name",
         print_name, messages + exporter->problem->node_count, &run}};
    const char *prefix = make_prefix(&exporter->arena, path);
    if (!prefix)
        return ttg_out_of_memory(error);
    int table_count = TTG_COUNT(tables) - keeps_names(&run);
    for (int t = 0; t < table_count && status == TTG_OK; t++) {
        const char *file = ttg_arena_format(&exporter->arena, "%s-%s.csv", prefix, tables[t].name);
        if (!file)
            return ttg_out_of_memory(error);
        status = ttg_file_print(file, print_table, &tables[t], error);
        ttg_export_say(exporter, "wrote %s", file);
    }
    ttg_export_say(exporter,
                   "replay: python3 -m tsnkit.simulation.tas "
                   "%s-TASK.csv %s- --iter 2 --no-draw",
                   prefix, prefix);
    return status;
}
