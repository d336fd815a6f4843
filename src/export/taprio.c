/* Gate lists as `tc` commands for Linux's queueing discipline taprio. TT frames have the socket
 * priority 7, which maps to traffic class 1; all others share class 0. */
#include <inttypes.h>

#include "base/error.h"
#include "base/units.h"
#include "export/escape.h"
#include "export/gates.h"
#include "format/text.h"

/* The tc of iproute2 6.1 builds its request in 1,024 bytes. This command takes 152, and an entry
 * 28. A cycle-time, or a base-time other than 0, would cost an entry. */
#define TC_MAX_ENTRIES 31
/* The kernel refuses an interval in which the shortest frame, ETH_ZLEN, does not fit. */
#define KERNEL_LEAST_BYTES 60
#define KERNEL_LONGEST_CYCLE INT32_MAX

static ttg_status check_cycle(const ttg_gate_list *list, ttg_error **error) {
    if (list->cycle <= KERNEL_LONGEST_CYCLE)
        return TTG_OK;
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "its traffic repeats after %s, and taprio's limit is %s; use periods with a "
                    "smaller common multiple, or --to yang",
                    ttg_time_label(list->cycle).text, ttg_time_label(KERNEL_LONGEST_CYCLE).text);
}

static void print_command(FILE *stream, const ttg_gate_list *list) {
    fputs("tc qdisc replace dev ", stream);
    ttg_print_shell_word(stream, list->interface);
    fputs(" parent root handle 100 taprio \\\n"
          "    num_tc 2 map 0 0 0 0 0 0 0 1 0 0 0 0 0 0 0 0 queues 1@0 1@1 \\\n"
          "    base-time 0 \\\n",
          stream);
    for (int e = 0; e < list->entry_count; e++)
        fprintf(stream, "    sched-entry S %s %" PRId64 " \\\n",
                list->entries[e].scheduled ? "02" : "01", list->entries[e].interval);
    fputs("    clockid CLOCK_TAI\n", stream);
}

static void print_script(FILE *stream, const ttg_problem *problem, int n,
                         const ttg_gate_list *lists) {
    const ttg_node *node = &problem->nodes[n];
    ttg_print(stream,
              "#!/bin/sh\n# The gate lists of \"%s\". Time-triggered frames have priority 7.\n"
              "set -e\n",
              node->name);
    for (const int *link = node->out; link < node->out + node->out_count; link++) {
        ttg_print(stream, "\n# To \"%s\", every %s.\n",
                  problem->nodes[problem->links[*link].to].name,
                  ttg_time_label(lists[*link].cycle).text);
        print_command(stream, &lists[*link]);
    }
}

ttg_status ttg_export_taprio(ttg_exporter *exporter, const char *path, ttg_error **error) {
    static const ttg_gate_format format = {.extension = "sh",
                                           .max_entries = TC_MAX_ENTRIES,
                                           .least_bytes = KERNEL_LEAST_BYTES,
                                           .longest_interval = UINT32_MAX,
                                           .check = check_cycle,
                                           .print = print_script};
    if (exporter->max_entries > TC_MAX_ENTRIES)
        ttg_export_say(exporter,
                       "note: the tc of iproute2 6.1 cuts a list off after %d entries and still "
                       "exits with 0; check the result with `tc qdisc show`",
                       TC_MAX_ENTRIES);
    return ttg_export_gates(exporter, &format, path, error);
}
