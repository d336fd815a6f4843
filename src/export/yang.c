/* Gate lists as XML instance data for the YANG module ieee802-dot1q-sched-bridge, of revision
 * 2023-10-26. TT frames have traffic class 7. */
#include <inttypes.h>

#include "base/error.h"
#include "base/units.h"
#include "export/escape.h"
#include "export/gates.h"

#define NS_PER_SECOND 1000000000
#define IEEE_NAMESPACE "urn:ieee:std:802.1Q:yang:ieee802-dot1q-"
#define SCHEDULED_GATES 0x80
#define OTHER_GATES 0x7f

/* The module gives a cycle in seconds, as a fraction of two 32-bit numbers. */
static ttg_status check_cycle(const ttg_gate_list *list, ttg_error **error) {
    if (list->cycle / ttg_gcd(list->cycle, NS_PER_SECOND) <= UINT32_MAX)
        return TTG_OK;
    return TTG_FAIL(error, TTG_BAD_INPUT,
                    "its traffic repeats after %s, which is no fraction of two 32-bit numbers of "
                    "seconds; use periods with a smaller common multiple",
                    ttg_time_label(list->cycle).text);
}

static void print_seconds(FILE *stream, const char *element, ttg_time time) {
    int64_t common = ttg_gcd(time, NS_PER_SECOND);
    fprintf(stream,
            "        <%s>\n"
            "          <numerator>%" PRId64 "</numerator>\n"
            "          <denominator>%" PRId64 "</denominator>\n"
            "        </%s>\n",
            element, time / common, NS_PER_SECOND / common, element);
}

static void print_parameters(FILE *stream, const ttg_gate_list *list) {
    ttg_time longest = 0;
    fprintf(stream,
            "        <gate-enabled>true</gate-enabled>\n"
            "        <admin-gate-states>%d</admin-gate-states>\n"
            "        <admin-control-list>\n",
            OTHER_GATES);
    for (int e = 0; e < list->entry_count; e++) {
        fprintf(stream,
                "          <gate-control-entry>\n"
                "            <index>%d</index>\n"
                "            <operation-name>sched:set-gate-states</operation-name>\n"
                "            <time-interval-value>%" PRId64 "</time-interval-value>\n"
                "            <gate-states-value>%d</gate-states-value>\n"
                "          </gate-control-entry>\n",
                e, list->entries[e].interval,
                list->entries[e].scheduled ? SCHEDULED_GATES : OTHER_GATES);
        longest = ttg_max(longest, list->entries[e].interval);
    }
    fputs("        </admin-control-list>\n", stream);
    print_seconds(stream, "admin-cycle-time", list->cycle);
    /* The module's constraints compare the list with these three, so they state what it needs. */
    fprintf(stream,
            "        <admin-base-time>\n"
            "          <seconds>0</seconds>\n"
            "          <nanoseconds>0</nanoseconds>\n"
            "        </admin-base-time>\n"
            "        <config-change>true</config-change>\n"
            "        <supported-list-max>%d</supported-list-max>\n",
            list->entry_count);
    print_seconds(stream, "supported-cycle-max", list->cycle);
    fprintf(stream, "        <supported-interval-max>%" PRId64 "</supported-interval-max>\n",
            longest);
}

static void print_interface(FILE *stream, const ttg_problem *problem, const ttg_link *link,
                            const ttg_gate_list *list) {
    fputs("  <interface>\n    <name>", stream);
    ttg_print_xml_text(stream, list->interface);
    fputs("</name>\n    <description>", stream);
    ttg_print_xml_text(stream, problem->nodes[link->from].name);
    fputs(" to ", stream);
    ttg_print_xml_text(stream, problem->nodes[link->to].name);
    fputs("</description>\n"
          "    <type>ianaift:ethernetCsmacd</type>\n"
          "    <bridge-port xmlns=\"" IEEE_NAMESPACE "bridge\">\n"
          "      <gate-parameter-table xmlns=\"" IEEE_NAMESPACE "sched-bridge\">\n",
          stream);
    print_parameters(stream, list);
    fputs("      </gate-parameter-table>\n    </bridge-port>\n  </interface>\n", stream);
}

static void print_interfaces(FILE *stream, const ttg_problem *problem, int n,
                             const ttg_gate_list *lists) {
    const ttg_node *node = &problem->nodes[n];
    fputs("<interfaces xmlns=\"urn:ietf:params:xml:ns:yang:ietf-interfaces\"\n"
          "            xmlns:ianaift=\"urn:ietf:params:xml:ns:yang:iana-if-type\"\n"
          "            xmlns:sched=\"" IEEE_NAMESPACE "sched\">\n",
          stream);
    for (int i = 0; i < node->out_count; i++)
        print_interface(stream, problem, &problem->links[node->out[i]], &lists[node->out[i]]);
    fputs("</interfaces>\n", stream);
}

ttg_status ttg_export_yang(ttg_exporter *exporter, const char *path, ttg_error **error) {
    /* The module bounds no list. This limit holds two entries for each window that is unrolled. */
    static const ttg_gate_format format = {.extension = "xml",
                                           .max_entries = 2 * TTG_MAX_GATE_WINDOWS + 1,
                                           .longest_interval = UINT32_MAX,
                                           .check = check_cycle,
                                           .print = print_interfaces};
    return ttg_export_gates(exporter, &format, path, error);
}
