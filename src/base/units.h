/* Figures as people read them. */
#ifndef TTG_BASE_UNITS_H
#define TTG_BASE_UNITS_H

#include "base/arith.h"

typedef struct {
    char text[40];
} ttg_label;

/* Exact, in the largest unit that fits: "672 ns", "18.72 us". Use as ttg_time_label(t).text. */
ttg_label ttg_time_label(ttg_time time);

#endif
