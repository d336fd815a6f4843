/* Seeded tiny problems for rules that an even draw hardly ever needs. They too vary in ticks, pins,
 * windows and speeds. */
#ifndef TTG_TESTS_SHAPES_H
#define TTG_TESTS_SHAPES_H

#include "support/tiny.h"

typedef tiny_case tiny_shape(uint64_t seed);

/* The even draw, of up to 6 messages. */
tiny_case shape_any(uint64_t seed);
/* The same for version 2, and for its mirrored planes alone: up to 7 copies of up to 5 messages. */
tiny_case shape_any_2(uint64_t seed);
tiny_case shape_mirrored(uint64_t seed);
/* Two endpoints joined by two paths, so that no link is unavoidable. */
tiny_case shape_parallel(uint64_t seed);
/* Deadlines make a short frame overtake a long one in a switch. The long one's latency limit allows
 * that, or misses by a nanosecond. */
tiny_case shape_overtaking(uint64_t seed);

#endif
