/* Lines of an explanation. A failed allocation shows in the arena. */
#ifndef TTG_EXPLAIN_PHRASES_H
#define TTG_EXPLAIN_PHRASES_H

#include "bounds/load.h"

typedef TTG_VECTOR(const char *) ttg_lines;

typedef struct {
    const ttg_problem *problem;
    ttg_arena *arena;
    ttg_lines *lines;
} ttg_speaker;

__attribute__((format(printf, 2, 3))) void ttg_say(const ttg_speaker *speaker, const char *format,
                                                   ...);
/* The three terms of the bound, a line each. */
void ttg_say_sum(const ttg_speaker *speaker, const ttg_bottleneck *forced);
/* Part of a line; never NULL. */
__attribute__((format(printf, 2, 3))) const char *ttg_phrase(const ttg_speaker *speaker,
                                                             const char *format, ...);
/* The name in quotes, and which copy it is where there are several. */
const char *ttg_copy_phrase(const ttg_speaker *speaker, int message);
const char *ttg_link_phrase(const ttg_speaker *speaker, int link);
const char *ttg_time_phrase(const ttg_speaker *speaker, ttg_time time);
/* "1 frame", "2 frames". */
const char *ttg_count_phrase(const ttg_speaker *speaker, int count, const char *noun);

#endif
