#include "report/data.h"

#include <inttypes.h>

#include "model/limits.h"

/* JSON's own escapes, and '<', with which a name could end the script element. */
static void print_text(FILE *stream, const char *key, const char *text) {
    fprintf(stream, "%s\"", key);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c == '"' || *c == '\\' || *c == '<')
            fprintf(stream, "\\u%04x", *c);
        else
            putc(*c, stream);
    }
    putc('"', stream);
}

static void print_number(FILE *stream, const char *key, int64_t number) {
    fprintf(stream, "%s%" PRId64, key, number);
}

static void print_optional(FILE *stream, const char *key, bool known, int64_t number) {
    if (known)
        print_number(stream, key, number);
    else
        fprintf(stream, "%snull", key);
}

static void print_flag(FILE *stream, const char *key, bool flag) {
    fprintf(stream, "%s%s", key, flag ? "true" : "false");
}

typedef void item_printer(FILE *stream, const ttg_report *report, int index);

static void print_list(FILE *stream, const char *key, const ttg_report *report, int count,
                       item_printer *print) {
    fprintf(stream, "%s[", key);
    for (int i = 0; i < count; i++) {
        fputs(i ? ",\n" : "\n", stream);
        print(stream, report, i);
    }
    putc(']', stream);
}

static void print_source(FILE *stream, const ttg_report *report, int role) {
    static const char *const roles[] = {"Problem", "Schedule", "Original schedule"};
    print_text(stream, "{\"role\":", roles[role]);
    print_text(stream, ",\"name\":", report->sources[role].name);
    print_text(stream, ",\"sha256\":", report->sources[role].sha256);
    putc('}', stream);
}

static void print_bound(FILE *stream, const ttg_report *report, int scope) {
    ttg_time bound = report->schedule->lower_bound[scope];
    print_optional(stream, "", bound >= 0, ttg_min(bound, TTG_MAX_PERIOD_NS));
}

static void print_node(FILE *stream, const ttg_report *report, int index) {
    const ttg_node *node = &report->problem->nodes[index];
    print_text(stream, "{\"name\":", node->name);
    print_flag(stream, ",\"isSwitch\":", node->is_switch);
    print_number(stream, ",\"delay\":", node->delay);
    putc('}', stream);
}

static void print_link(FILE *stream, const ttg_report *report, int index) {
    const ttg_link *link = &report->problem->links[index];
    print_number(stream, "{\"from\":", link->from);
    print_number(stream, ",\"to\":", link->to);
    print_number(stream, ",\"speed\":", link->speed_mbps);
    print_number(stream, ",\"delay\":", link->delay);
    putc('}', stream);
}

static bool has_cycle(const ttg_report *report, int m) {
    int64_t cycle = report->plan->placements.items[m].cycle;
    return cycle >= 0 && cycle < report->instance->streams[m].period;
}

/* A hop far outside the cycle would shrink all the others to nothing. */
static bool is_drawn(const ttg_report *report, int m, ttg_hop hop) {
    ttg_time cycle = report->instance->integration_cycle;
    return has_cycle(report, m) && hop.offset >= -cycle && hop.offset <= 2 * cycle;
}

static bool is_pinned(const ttg_report *report, int m, ttg_hop hop) {
    const ttg_stream *stream = &report->instance->streams[m];
    for (int p = 0; p < stream->pin_count; p++)
        if (stream->pins[p].link == hop.link && stream->pins[p].offset == hop.offset)
            return stream->first_cycle == report->plan->placements.items[m].cycle;
    return false;
}

static void print_hops(FILE *stream, const ttg_report *report, int m) {
    const ttg_hop *hops = ttg_plan_hops(report->plan, m);
    fputs(",\"hops\":[", stream);
    for (int h = 0, drawn = 0; h < report->plan->placements.items[m].hop_count; h++) {
        if (!is_drawn(report, m, hops[h]))
            continue;
        print_number(stream, drawn++ ? ",{\"link\":" : "{\"link\":", hops[h].link);
        print_number(stream, ",\"offset\":", hops[h].offset);
        print_number(stream, ",\"duration\":", ttg_duration(report->problem, m, hops[h].link));
        print_flag(stream, ",\"pinned\":", is_pinned(report, m, hops[h]));
        putc('}', stream);
    }
    putc(']', stream);
}

static void print_message(FILE *stream, const ttg_report *report, int m) {
    const ttg_message *message = &report->problem->messages[m];
    print_text(stream, "{\"name\":", message->name);
    print_number(stream, ",\"source\":", message->source);
    for (int d = 0; d < message->destination_count; d++)
        print_number(stream, d ? "," : ",\"destinations\":[", message->destinations[d]);
    print_number(stream, "],\"bytes\":", message->wire_bytes);
    print_number(stream, ",\"period\":", message->period);
    print_number(stream, ",\"release\":", message->release);
    print_number(stream, ",\"deadline\":", message->deadline);
    print_optional(stream, ",\"maxLatency\":", message->max_latency < TTG_NEVER,
                   message->max_latency);
    print_flag(stream, ",\"pinned\":", report->instance->streams[m].pinned);
    print_optional(stream, ",\"cycle\":", has_cycle(report, m),
                   report->plan->placements.items[m].cycle);
    print_hops(stream, report, m);
    putc('}', stream);
}

static void print_violation(FILE *stream, const ttg_report *report, int index) {
    const ttg_violation *violation = &report->verdict->violations.items[index];
    print_text(stream, "{\"rule\":", ttg_rule_name(violation->rule));
    print_text(stream, ",\"text\":", violation->text);
    int link =
        violation->from ? ttg_find_named_link(report->problem, violation->from, violation->to) : -1;
    print_optional(stream, ",\"link\":", link >= 0, link);
    fputs(",\"messages\":[", stream);
    for (int i = 0, known = 0; i < TTG_COUNT(violation->messages) && violation->messages[i]; i++) {
        int m = ttg_find_message(report->problem, violation->messages[i]);
        if (m >= 0)
            print_number(stream, known++ ? "," : "", m);
    }
    fputs("]}", stream);
}

static void print_note(FILE *stream, const ttg_report *report, int index) {
    print_text(stream, "", report->instance->notes.items[index]);
}

static void print_count(FILE *stream, const ttg_report *report, int scope) {
    const ttg_bottleneck *count = &report->explanation->forced[scope];
    print_optional(stream, "{\"link\":", count->link >= 0, count->link);
    print_number(stream, ",\"frames\":", count->frame_count);
    print_number(stream, ",\"head\":", count->head);
    print_number(stream, ",\"load\":", count->load);
    print_number(stream, ",\"tail\":", count->tail);
    print_number(stream, ",\"bound\":", count->bound);
    putc('}', stream);
}

static void print_step(FILE *stream, const ttg_report *report, int index) {
    const ttg_chain_step *step = &report->explanation->chain.items[index];
    print_number(stream, "{\"message\":", step->frame.message);
    print_number(stream, ",\"link\":", step->frame.link);
    print_number(stream, ",\"wait\":", step->wait);
    putc('}', stream);
}

static void print_bottleneck(FILE *stream, const ttg_report *report) {
    const ttg_link_cycle *bottleneck = &report->explanation->bottleneck;
    print_number(stream, ",\"bottleneck\":{\"link\":", bottleneck->link);
    print_number(stream, ",\"cycle\":", bottleneck->cycle);
    print_flag(stream, ",\"busiest\":", bottleneck->busiest);
    print_number(stream, ",\"frames\":", bottleneck->frame_count);
    print_number(stream, ",\"head\":", bottleneck->head);
    print_number(stream, ",\"load\":", bottleneck->load);
    print_number(stream, ",\"idle\":", bottleneck->idle);
    print_number(stream, ",\"tail\":", bottleneck->tail);
    print_number(stream, ",\"scope\":", report->explanation->scope);
    print_list(stream, ",\"counts\":", report, TTG_SCOPES, print_count);
    print_list(stream, ",\"chain\":", report, report->explanation->chain.count, print_step);
    putc('}', stream);
}

static int64_t count_undrawn_hops(const ttg_report *report) {
    int64_t count = 0;
    for (int e = 0; e < report->schedule->entry_count; e++)
        count += report->schedule->entries[e].hop_count;
    for (int m = 0; m < report->problem->message_count; m++)
        for (int h = 0; h < report->plan->placements.items[m].hop_count; h++)
            count -= is_drawn(report, m, ttg_plan_hops(report->plan, m)[h]);
    return count;
}

static int count_dropped_messages(const ttg_report *report) {
    int count = 0;
    for (int e = 0; report->original && e < report->original->entry_count; e++)
        count += ttg_find_message(report->problem, report->original->entries[e].name) < 0;
    return count;
}

void ttg_report_print_data(FILE *stream, const ttg_report *report) {
    const ttg_problem *problem = report->problem;
    print_text(stream, "{\"version\":", ttg_version());
    print_list(stream, ",\"files\":", report, TTG_REPORT_FILES - !report->original, print_source);
    print_number(stream, ",\"integrationCycle\":", report->instance->integration_cycle);
    print_number(stream, ",\"syncWindow\":", problem->sync_window);
    print_number(stream, ",\"precision\":", problem->precision);
    print_number(stream, ",\"tick\":", problem->tick);
    print_number(stream, ",\"proved\":", report->schedule->proved);
    print_list(stream, ",\"bounds\":", report, TTG_SCOPES, print_bound);
    print_list(stream, ",\"nodes\":", report, problem->node_count, print_node);
    print_list(stream, ",\"links\":", report, problem->link_count, print_link);
    print_list(stream, ",\"messages\":", report, problem->message_count, print_message);
    print_number(stream, ",\"undrawnHops\":", count_undrawn_hops(report));
    print_list(stream, ",\"violations\":", report, report->verdict->violations.count,
               print_violation);
    print_number(stream, ",\"mostViolationsOfARule\":", TTG_MAX_VIOLATIONS);
    print_flag(stream, ",\"incremental\":", report->original != NULL);
    print_number(stream, ",\"droppedMessages\":", count_dropped_messages(report));
    print_list(stream, ",\"notes\":", report, report->instance->notes.count, print_note);
    if (report->explanation && report->explanation->bottleneck.link >= 0)
        print_bottleneck(stream, report);
    putc('}', stream);
}
