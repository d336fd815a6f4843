#include "export/gates.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/units.h"
#include "export/capacity.h"
#include "export/escape.h"
#include "export/gate_windows.h"

/* Appends the time from `*at` until `end`, in as few equal entries as the format allows. Only
 * counts them while the list has no room. */
static void append(ttg_gate_list *list, const ttg_gate_format *format, bool scheduled, ttg_time *at,
                   ttg_time end, int64_t *count) {
    int64_t pieces = ttg_ceil_div(end - *at, format->longest_interval);
    for (int64_t left = pieces; list->entries && left > 0; left--) {
        ttg_time interval = (end - *at) / left;
        list->entries[list->entry_count++] = (ttg_gate_entry){scheduled, interval};
        *at += interval;
    }
    *count += pieces;
    *at = end;
}

/* Returns the number of entries. A last pause that is shorter than `least` stays open. */
static int64_t list_entries(ttg_gate_list *list, const ttg_gate_format *format,
                            const ttg_port_windows *port, ttg_time least) {
    ttg_time at = 0;
    int64_t count = 0;
    for (int w = 0; w < port->count; w++) {
        const ttg_gate_window *window = &port->windows[w];
        bool last = w + 1 == port->count;
        if (!window->joined)
            append(list, format, false, &at, window->start, &count);
        if (last && port->cycle - window->end < least)
            append(list, format, true, &at, port->cycle, &count);
        else if (last || !window[1].joined)
            append(list, format, true, &at, window->end, &count);
    }
    append(list, format, false, &at, port->cycle, &count);
    return count;
}

static ttg_status make_list(ttg_exporter *exporter, const ttg_gate_format *format, int link,
                            const ttg_port_windows *port, ttg_gate_list *list, ttg_error **error) {
    ttg_time least = ttg_wire_time(&exporter->problem->links[link], format->least_bytes);
    int64_t most = exporter->max_entries ? exporter->max_entries : format->max_entries;
    list->cycle = port->cycle;
    int64_t count = list_entries(list, format, port, least);
    if (count > most)
        return TTG_FAIL(error, TTG_NO,
                        "its gate list needs %" PRId64 " entries, and the limit is %" PRId64
                        "; use periods with a smaller common multiple, or give --max-entries if "
                        "the device and its tools take more",
                        count, most);
    ttg_status status = format->check(list, error);
    if (status != TTG_OK)
        return status;
    if (!(list->entries = TTG_NEW(&exporter->arena, ttg_gate_entry, count)))
        return ttg_out_of_memory(error);
    list_entries(list, format, port, least);
    for (int e = 0; e < list->entry_count; e++)
        if (list->entries[e].interval < least)
            return TTG_FAIL(error, TTG_BAD_INPUT,
                            "a window of %s is shorter than the time of %" PRId64
                            " bytes, the least that this target takes; lengthen the frame or the "
                            "synchronisation window, or use --to yang",
                            ttg_time_label(list->entries[e].interval).text, format->least_bytes);
    return TTG_OK;
}

static int by_interface(const void *left, const void *right, void *context) {
    const ttg_gate_list *lists = context;
    return strcmp(lists[*(const int *)left].interface, lists[*(const int *)right].interface);
}

static ttg_status name_interfaces(ttg_exporter *exporter, const ttg_node *node,
                                  ttg_gate_list *lists, ttg_error **error) {
    int *links = TTG_NEW(&exporter->arena, int, node->out_count);
    for (int i = 0; links && i < node->out_count; i++) {
        const char *port = exporter->problem->links[links[i] = node->out[i]].from_port;
        lists[links[i]].interface = port ? port : ttg_arena_format(&exporter->arena, "eth%d", i);
    }
    if (!links || exporter->arena.failed)
        return ttg_out_of_memory(error);
    qsort_r(links, (size_t)node->out_count, sizeof *links, by_interface, lists);
    for (int i = 1; i < node->out_count; i++)
        if (by_interface(&links[i - 1], &links[i], lists) == 0)
            return TTG_FAIL(
                error, TTG_BAD_INPUT,
                "%s has two ports named \"%s\"; give each of its links a port of its own",
                node->name, lists[links[i]].interface);
    return TTG_OK;
}

/* A device's table holds the lists of all its ports that have a window. */
static ttg_status check_table(const ttg_problem *problem, const ttg_node *node,
                              const ttg_port_windows *ports, const ttg_gate_list *lists,
                              ttg_error **error) {
    int64_t total = 0;
    int longest = -1;
    for (const int *link = node->out; link < node->out + node->out_count; link++) {
        if (ports[*link].count == 0)
            continue;
        total += lists[*link].entry_count;
        if (longest < 0 || lists[*link].entry_count > lists[longest].entry_count)
            longest = *link;
    }
    if (!node->table_entries.given || total <= node->table_entries.value)
        return TTG_OK;
    return ttg_refuse_table(problem, longest, total, lists[longest].entry_count, error);
}

static ttg_status make_lists(ttg_exporter *exporter, const ttg_gate_format *format,
                             ttg_gate_list *lists, ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    ttg_port_windows *ports;
    ttg_status status = ttg_find_gate_windows(exporter, format->least_bytes, &ports, error);
    for (int l = 0; status == TTG_OK && l < problem->link_count; l++)
        if ((status = make_list(exporter, format, l, &ports[l], &lists[l], error)) != TTG_OK)
            ttg_blame_port(problem, l, status, error);
    for (int n = 0; status == TTG_OK && n < problem->node_count; n++) {
        status = name_interfaces(exporter, &problem->nodes[n], lists, error);
        if (status == TTG_OK)
            status = check_table(problem, &problem->nodes[n], ports, lists, error);
    }
    return status;
}

typedef struct {
    const ttg_gate_format *format;
    const ttg_problem *problem;
    int node;
    const ttg_gate_list *lists;
} device_file;

static ttg_status print_device(FILE *stream, const void *context, ttg_error **error) {
    (void)error;
    const device_file *file = context;
    file->format->print(stream, file->problem, file->node, file->lists);
    return TTG_OK;
}

static void summarise(ttg_exporter *exporter, const ttg_gate_list *lists, const char *folder,
                      int files) {
    int longest = 0, unnamed = 0;
    for (int l = 0; l < exporter->problem->link_count; l++) {
        longest = (int)ttg_max(longest, lists[l].entry_count);
        unnamed += !exporter->problem->links[l].from_port;
    }
    if (unnamed)
        ttg_export_say(exporter, "note: ports that the problem does not name are eth0, eth1 and so "
                                 "on; give the links from_port and to_port");
    ttg_export_say(exporter, "wrote %s: devices %d, longest gate list %d", folder, files, longest);
}

ttg_status ttg_export_gates(ttg_exporter *exporter, const ttg_gate_format *format,
                            const char *folder, ttg_error **error) {
    const ttg_problem *problem = exporter->problem;
    ttg_gate_list *lists = TTG_NEW(&exporter->arena, ttg_gate_list, problem->link_count);
    ttg_status status =
        lists ? make_lists(exporter, format, lists, error) : ttg_out_of_memory(error);
    int files = 0;
    for (int n = 0; status == TTG_OK && n < problem->node_count; n++) {
        if (problem->nodes[n].out_count == 0)
            continue;
        const char *name = ttg_arena_format(
            &exporter->arena, "%s.%s", ttg_node_identifier(problem, n).text, format->extension);
        device_file file = {format, problem, n, lists};
        status = ttg_export_file(exporter, folder, name, print_device, &file, error);
        files++;
    }
    if (status == TTG_OK)
        summarise(exporter, lists, folder, files);
    return status;
}
