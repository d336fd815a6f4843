#include "model/instance.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/units.h"
#include "model/limits.h"
#include "model/names.h"
#include "model/pins.h"

/* A failure shows in the arena. */
__attribute__((format(printf, 2, 3))) static void note(ttg_instance *instance, const char *format,
                                                       ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = ttg_arena_vformat(&instance->arena, format, arguments);
    va_end(arguments);
    if (text && !TTG_PUSH(instance->notes, text))
        instance->arena.failed = true;
}

static ttg_status choose_cycle(ttg_instance *instance, ttg_time fallback, ttg_error **error) {
    const ttg_problem *problem = instance->problem;
    const ttg_schedule *original = instance->original;
    ttg_time cycle = problem->integration_cycle;
    if (cycle && original && original->integration_cycle != cycle)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the original schedule has an integration cycle of %s, but the problem "
                        "states %s; make them equal, or schedule without the original",
                        ttg_time_label(original->integration_cycle).text,
                        ttg_time_label(cycle).text);
    if (!cycle)
        cycle = original ? original->integration_cycle : fallback;
    if (!cycle)
        for (int m = 0; m < problem->message_count; m++)
            cycle = ttg_gcd(cycle, problem->messages[m].period);
    if (cycle < 1)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "nothing gives the integration cycle; state integration_cycle_ns in the "
                        "problem, or add a message");
    if (cycle > TTG_MAX_CYCLE_NS)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the integration cycle of %s is above the limit of %s; state a shorter "
                        "integration_cycle_ns in the problem",
                        ttg_time_label(cycle).text, ttg_time_label(TTG_MAX_CYCLE_NS).text);
    instance->integration_cycle = cycle;
    return TTG_OK;
}

static ttg_status create_streams(ttg_instance *instance, ttg_error **error) {
    const ttg_problem *problem = instance->problem;
    ttg_time cycle = instance->integration_cycle;
    instance->streams = TTG_NEW(&instance->arena, ttg_stream, problem->message_count);
    if (!instance->streams)
        return ttg_out_of_memory(error);
    for (int m = 0; m < problem->message_count; m++) {
        const ttg_message *message = &problem->messages[m];
        if (message->period % cycle)
            return TTG_FAIL(
                error, TTG_BAD_INPUT,
                "message \"%s\": the period of %s is not a multiple of the %sschedule's "
                "integration cycle of %s; change the period, or schedule afresh",
                message->name, ttg_time_label(message->period).text,
                instance->original ? "original " : "", ttg_time_label(cycle).text);
        instance->streams[m] =
            (ttg_stream){.period = message->period / cycle,
                         .first_cycle = message->release / cycle,
                         .last_cycle = ttg_ceil_div(message->deadline, cycle) - 1};
    }
    return TTG_OK;
}

static void check_pinned_cycle(ttg_instance *instance, int m, const ttg_entry *entry) {
    const ttg_stream *stream = &instance->streams[m];
    ttg_time period = instance->problem->messages[m].period;
    if ((entry->cycle < 0 || entry->cycle >= stream->period) && !instance->broken_pin)
        instance->broken_pin = ttg_arena_format(&instance->arena,
                                                "message \"%s\" is pinned to cycle %" PRId64
                                                ", but its period has only the cycles 0 "
                                                "to %" PRId64,
                                                entry->name, entry->cycle, stream->period - 1);
    if (entry->period != TTG_UNSTATED && entry->period != period)
        note(instance, "message \"%s\": its period has changed from %s to %s", entry->name,
             ttg_time_label(entry->period).text, ttg_time_label(period).text);
}

static void pin_hop(ttg_instance *instance, int m, const ttg_entry_hop *hop) {
    ttg_stream *stream = &instance->streams[m];
    const char *name = stream->entry->name;
    int link = ttg_find_named_link(instance->problem, hop->from, hop->to);
    if (link < 0) {
        if (!instance->broken_pin)
            instance->broken_pin = ttg_arena_format(
                &instance->arena,
                "message \"%s\" is pinned to the link %s -> %s, which the network no longer has",
                name, hop->from, hop->to);
        return;
    }
    ttg_time offset = ttg_max(-1, ttg_min(hop->offset, instance->integration_cycle + 1));
    stream->pins[stream->pin_count++] = (ttg_hop){link, offset};
    ttg_time duration = ttg_duration(instance->problem, m, link);
    if (hop->duration != TTG_UNSTATED && hop->duration != duration)
        note(instance, "message \"%s\": its duration on %s -> %s has changed from %s to %s", name,
             hop->from, hop->to, ttg_time_label(hop->duration).text, ttg_time_label(duration).text);
}

static void pin_copies(ttg_instance *instance, int m, const ttg_entry *entry, bool *kept) {
    const ttg_message *message = &instance->problem->messages[m];
    for (int c = 0; c < message->copies; c++) {
        ttg_stream *stream = &instance->streams[message->siblings[c]];
        stream->pinned = true;
        stream->first_cycle = stream->last_cycle = entry->cycle;
        stream->entry = entry;
        stream->kept = kept;
        stream->pins = TTG_NEW(&instance->arena, ttg_hop, entry->hop_count);
    }
    check_pinned_cycle(instance, m, entry);
    for (int h = 0; !instance->arena.failed && h < entry->hop_count; h++) {
        const ttg_entry_hop *hop = &entry->hops[h];
        if (kept[h])
            pin_hop(instance, message->siblings[hop->copy], hop);
        else if (hop->copy >= 0 && hop->copy < message->copies)
            note(instance,
                 "message \"%s\": dropped the pin on %s -> %s, which leads to no destination",
                 entry->name, hop->from, hop->to);
        else
            note(instance,
                 "message \"%s\": dropped the pin on %s -> %s, as it no longer has copy %" PRId64,
                 entry->name, hop->from, hop->to, hop->copy);
    }
}

static ttg_status pin_entry(ttg_instance *instance, const ttg_entry *entry, ttg_error **error) {
    int m = ttg_find_message(instance->problem, entry->name);
    bool *kept = TTG_NEW(&instance->arena, bool, entry->hop_count);
    if (!kept)
        return ttg_out_of_memory(error);
    ttg_status status = ttg_keep_pins(instance->problem, m, entry, kept, error);
    if (status == TTG_BAD_INPUT)
        ttg_error_locatef(error, "the original schedule: message \"%s\"", entry->name);
    if (status != TTG_OK)
        return status;
    if (m < 0)
        note(instance, "message \"%s\": dropped its pins, as the problem no longer has it",
             entry->name);
    else
        pin_copies(instance, m, entry, kept);
    return TTG_OK;
}

static ttg_status pin_original(ttg_instance *instance, ttg_error **error) {
    const ttg_schedule *original = instance->original;
    ttg_name *names = calloc((size_t)original->entry_count + 1, sizeof *names);
    if (!names)
        return ttg_out_of_memory(error);
    for (int e = 0; e < original->entry_count; e++)
        names[e] = (ttg_name){original->entries[e].name, e};
    const char *twin = ttg_names_sort(names, original->entry_count);
    free(names);
    if (twin)
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "the original schedule: message \"%s\": it appears twice; remove one",
                        twin);
    ttg_status status = TTG_OK;
    for (int e = 0; status == TTG_OK && e < original->entry_count; e++)
        status = pin_entry(instance, &original->entries[e], error);
    return status == TTG_OK && instance->arena.failed ? ttg_out_of_memory(error) : status;
}

ttg_status ttg_instance_create(const ttg_problem *problem, const ttg_schedule *original,
                               ttg_time fallback_cycle, ttg_instance **instance,
                               ttg_error **error) {
    *instance = NULL;
    ttg_instance *made = calloc(1, sizeof *made);
    if (!made)
        return ttg_out_of_memory(error);
    made->stated = problem;
    made->problem = ttg_problem_expand(problem, &made->arena);
    made->original = original;
    ttg_status status =
        made->problem ? choose_cycle(made, fallback_cycle, error) : ttg_out_of_memory(error);
    if (status == TTG_OK)
        status = create_streams(made, error);
    if (status == TTG_OK && original)
        status = pin_original(made, error);
    if (status == TTG_OK)
        *instance = made;
    else
        ttg_instance_free(made);
    return status;
}

void ttg_instance_free(ttg_instance *instance) {
    if (!instance)
        return;
    ttg_arena_free(&instance->arena);
    free(instance->notes.items);
    free(instance);
}
