#include "evidence/words.h"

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
