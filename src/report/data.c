#include "report/data.h"

#include "model/limits.h"
#include "report/analysis_data.h"
#include "report/fields.h"

static void put_source(FILE *stream, const ttg_report *report, int role) {
    const ttg_report_input *source = &report->sources[role];
    ttg_put_text(stream, "{\"role\":", ttg_role_names[role]);
    ttg_put_text(stream, ",\"name\":", source->name);
    ttg_put_text(stream, ",\"sha256\":", source->bytes.hex);
    ttg_put_text(stream, ",\"meaning\":", source->meaning.hex);
    putc('}', stream);
}

static void put_checked_bound(FILE *stream, const ttg_report *report, int scope) {
    ttg_put_number(stream, "", report->checked.lower_bound[scope]);
}

static void put_checked(FILE *stream, const ttg_report *report) {
    ttg_put_text(stream, ",\"checked\":{\"rejection\":", report->checked.rejection);
    ttg_put_number(stream, ",\"proved\":", report->checked.proved);
    ttg_put_list(stream, ",\"bounds\":", report, TTG_SCOPES, put_checked_bound);
    ttg_put_number(stream, ",\"inferences\":", report->checked.inferences);
    ttg_put_number(stream, ",\"cases\":", report->checked.cases);
    putc('}', stream);
}

static void put_bound(FILE *stream, const ttg_report *report, int scope) {
    ttg_time bound = report->schedule->lower_bound[scope];
    ttg_put_optional(stream, "", bound >= 0, ttg_min(bound, TTG_MAX_PERIOD_NS));
}

static void put_node(FILE *stream, const ttg_report *report, int index) {
    const ttg_node *node = &report->problem->nodes[index];
    ttg_put_text(stream, "{\"name\":", node->name);
    ttg_put_flag(stream, ",\"isSwitch\":", node->is_switch);
    ttg_put_number(stream, ",\"delay\":", node->delay);
    ttg_put_text(stream, ",\"plane\":", node->plane);
    ttg_put_number(stream, ",\"cutThrough\":", node->cut_through_bytes);
    ttg_put_flag(stream, ",\"together\":", node->send_together);
    ttg_put_flag(stream, ",\"inOrder\":", node->in_order);
    ttg_put_optional(stream, ",\"tableSize\":", node->table_entries.given,
                     node->table_entries.value);
    ttg_put_optional(stream, ",\"bufferSize\":", node->buffer_bytes.given,
                     node->buffer_bytes.value);
    putc('}', stream);
}

static void put_link(FILE *stream, const ttg_report *report, int index) {
    const ttg_link *link = &report->problem->links[index];
    ttg_put_number(stream, "{\"from\":", link->from);
    ttg_put_number(stream, ",\"to\":", link->to);
    ttg_put_number(stream, ",\"speed\":", link->speed_mbps);
    ttg_put_number(stream, ",\"delay\":", link->delay);
    ttg_put_text(stream, ",\"fromPort\":", link->from_port);
    ttg_put_text(stream, ",\"toPort\":", link->to_port);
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

static void put_hop(FILE *stream, const ttg_report *report, int m, ttg_hop hop) {
    const ttg_problem *problem = report->instance->problem;
    ttg_put_number(stream, "{\"link\":", hop.link);
    ttg_put_number(stream, ",\"copy\":", problem->messages[m].copy);
    ttg_put_number(stream, ",\"offset\":", hop.offset);
    ttg_put_number(stream, ",\"duration\":", ttg_duration(problem, m, hop.link));
    if (problem->nodes[problem->links[hop.link].to].cut_through_bytes)
        ttg_put_number(stream, ",\"readyAfter\":", ttg_time_to_ready(problem, m, hop.link));
    ttg_put_flag(stream, ",\"pinned\":", is_pinned(report, m, hop));
    putc('}', stream);
}

/* Of all the message's copies. */
static void put_hops(FILE *stream, const ttg_report *report, const ttg_message *message) {
    int drawn = 0;
    fputs(",\"hops\":[", stream);
    for (const int *m = message->siblings; m < message->siblings + message->copies; m++)
        for (int h = 0; h < report->plan->placements.items[*m].hop_count; h++) {
            ttg_hop hop = ttg_plan_hops(report->plan, *m)[h];
            if (!is_drawn(report, *m, hop))
                continue;
            fputs(drawn++ ? "," : "", stream);
            put_hop(stream, report, *m, hop);
        }
    putc(']', stream);
}

static void put_message(FILE *stream, const ttg_report *report, int m) {
    const ttg_message *message = &report->instance->problem->messages[m];
    ttg_put_message_head(stream, &report->problem->messages[m]);
    ttg_put_number(stream, ",\"release\":", message->release);
    ttg_put_number(stream, ",\"deadline\":", message->deadline);
    ttg_put_optional(stream, ",\"maxSkew\":", ttg_skew_binds(message), message->max_skew.value);
    ttg_put_flag(stream, ",\"pinned\":", report->instance->streams[m].pinned);
    ttg_put_optional(stream, ",\"cycle\":", has_cycle(report, m),
                     report->plan->placements.items[m].cycle);
    put_hops(stream, report, message);
    putc('}', stream);
}

static void put_violation(FILE *stream, const ttg_report *report, int index) {
    const ttg_violation *violation = &report->verdict->violations.items[index];
    ttg_put_text(stream, "{\"rule\":", ttg_rule_name(violation->rule));
    ttg_put_text(stream, ",\"text\":", violation->text);
    int link =
        violation->from ? ttg_find_named_link(report->problem, violation->from, violation->to) : -1;
    ttg_put_optional(stream, ",\"link\":", link >= 0, link);
    fputs(",\"messages\":[", stream);
    for (int i = 0, known = 0; i < TTG_COUNT(violation->messages) && violation->messages[i]; i++) {
        int m = ttg_find_message(report->problem, violation->messages[i]);
        if (m >= 0)
            ttg_put_number(stream, known++ ? "," : "", m);
    }
    fputs("]}", stream);
}

static void put_note(FILE *stream, const ttg_report *report, int index) {
    ttg_put_text(stream, "", report->instance->notes.items[index]);
}

static void put_count(FILE *stream, const ttg_report *report, int scope) {
    const ttg_bottleneck *count = &report->explanation->forced[scope];
    ttg_put_optional(stream, "{\"link\":", count->link >= 0, count->link);
    ttg_put_number(stream, ",\"frames\":", count->frame_count);
    ttg_put_number(stream, ",\"head\":", count->head);
    ttg_put_number(stream, ",\"load\":", count->load);
    ttg_put_number(stream, ",\"tail\":", count->tail);
    ttg_put_number(stream, ",\"bound\":", count->bound);
    putc('}', stream);
}

static void put_step(FILE *stream, const ttg_report *report, int index) {
    const ttg_chain_step *step = &report->explanation->chain.items[index];
    ttg_put_number(stream, "{\"message\":",
                   report->instance->problem->messages[step->frame.message].siblings[0]);
    ttg_put_number(stream, ",\"link\":", step->frame.link);
    ttg_put_number(stream, ",\"wait\":", step->wait);
    putc('}', stream);
}

static void put_bottleneck(FILE *stream, const ttg_report *report) {
    const ttg_link_cycle *bottleneck = &report->explanation->bottleneck;
    ttg_put_number(stream, ",\"bottleneck\":{\"link\":", bottleneck->link);
    ttg_put_number(stream, ",\"cycle\":", bottleneck->cycle);
    ttg_put_flag(stream, ",\"busiest\":", bottleneck->busiest);
    ttg_put_number(stream, ",\"frames\":", bottleneck->frame_count);
    ttg_put_number(stream, ",\"head\":", bottleneck->head);
    ttg_put_number(stream, ",\"load\":", bottleneck->load);
    ttg_put_number(stream, ",\"idle\":", bottleneck->idle);
    ttg_put_number(stream, ",\"tail\":", bottleneck->tail);
    ttg_put_number(stream, ",\"scope\":", report->explanation->scope);
    ttg_put_list(stream, ",\"counts\":", report, TTG_SCOPES, put_count);
    ttg_put_list(stream, ",\"chain\":", report, report->explanation->chain.count, put_step);
    putc('}', stream);
}

static int64_t count_undrawn_hops(const ttg_report *report) {
    int64_t count = 0;
    for (int e = 0; e < report->schedule->entry_count; e++)
        count += report->schedule->entries[e].hop_count;
    for (int m = 0; m < report->plan->placements.count; m++)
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
    ttg_put_text(stream, "{\"version\":", ttg_version());
    ttg_put_list(stream, ",\"files\":", report, TTG_REPORT_FILES, put_source);
    ttg_put_number(stream, ",\"integrationCycle\":", report->instance->integration_cycle);
    ttg_put_number(stream, ",\"syncWindow\":", problem->sync_window);
    ttg_put_number(stream, ",\"precision\":", problem->precision);
    ttg_put_number(stream, ",\"tick\":", problem->tick);
    ttg_put_number(stream, ",\"bestEffortBytes\":", problem->best_effort_wire_bytes);
    ttg_put_number(stream, ",\"rcMessageCount\":", problem->rc_message_count);
    ttg_put_number(stream, ",\"proved\":", report->schedule->proved);
    ttg_put_text(stream, ",\"provedBy\":", report->schedule->proved_by);
    ttg_put_list(stream, ",\"bounds\":", report, TTG_SCOPES, put_bound);
    ttg_put_list(stream, ",\"nodes\":", report, problem->node_count, put_node);
    ttg_put_list(stream, ",\"links\":", report, problem->link_count, put_link);
    ttg_put_list(stream, ",\"messages\":", report, problem->message_count, put_message);
    ttg_put_number(stream, ",\"undrawnHops\":", count_undrawn_hops(report));
    ttg_put_list(stream, ",\"violations\":", report, report->verdict->violations.count,
                 put_violation);
    ttg_put_number(stream, ",\"mostViolationsOfARule\":", TTG_MAX_VIOLATIONS);
    ttg_put_flag(stream, ",\"incremental\":", report->original != NULL);
    ttg_put_number(stream, ",\"droppedMessages\":", count_dropped_messages(report));
    ttg_put_list(stream, ",\"notes\":", report, report->instance->notes.count, put_note);
    if (report->explanation && report->explanation->bottleneck.link >= 0)
        put_bottleneck(stream, report);
    if (report->sources[TTG_CERTIFICATE_FILE].name)
        put_checked(stream, report);
    ttg_put_analysis(stream, report);
    ttg_put_diff(stream, report);
    putc('}', stream);
}
