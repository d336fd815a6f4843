#include "explain/phrases.h"

#include "base/units.h"

void ttg_say(const ttg_speaker *speaker, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *line = ttg_arena_vformat(speaker->arena, format, arguments);
    va_end(arguments);
    if (line && !TTG_PUSH(*speaker->lines, line))
        speaker->arena->failed = true;
}

const char *ttg_phrase(const ttg_speaker *speaker, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *phrase = ttg_arena_vformat(speaker->arena, format, arguments);
    va_end(arguments);
    return phrase ? phrase : "";
}

const char *ttg_copy_phrase(const ttg_speaker *speaker, int message) {
    const ttg_message *copy = &speaker->problem->messages[message];
    if (copy->copies == 1)
        return ttg_phrase(speaker, "\"%s\"", copy->name);
    return ttg_phrase(speaker, "\"%s\" (copy %d)", copy->name, copy->copy);
}

const char *ttg_link_phrase(const ttg_speaker *speaker, int link) {
    const ttg_problem *problem = speaker->problem;
    return ttg_phrase(speaker, "%s -> %s", problem->nodes[problem->links[link].from].name,
                      problem->nodes[problem->links[link].to].name);
}

const char *ttg_time_phrase(const ttg_speaker *speaker, ttg_time time) {
    return ttg_phrase(speaker, "%s", ttg_time_label(time).text);
}

const char *ttg_count_phrase(const ttg_speaker *speaker, int count, const char *noun) {
    return ttg_phrase(speaker, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

void ttg_say_sum(const ttg_speaker *speaker, const ttg_bottleneck *forced) {
    /* The last frame need not be padded to a tick, which can make the tail negative. */
    ttg_time tail = ttg_max(0, forced->tail), load = forced->load + forced->tail - tail;
    ttg_say(speaker, "  %12s  of load in some cycle, from %s that must cross it%s",
            ttg_time_label(load).text, ttg_count_phrase(speaker, forced->frame_count, "message"),
            speaker->problem->tick > 1 ? ", in whole ticks" : "");
    ttg_say(speaker,
            "  %12s  before the first can start (sync window, releases, pins, earlier hops)",
            ttg_time_label(forced->head).text);
    ttg_say(speaker, "  %12s  after the last, for its later hops", ttg_time_label(tail).text);
}
