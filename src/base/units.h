/* Figures as people read them. */
#ifndef TTG_BASE_UNITS_H
#define TTG_BASE_UNITS_H

#include "base/arith.h"
#include "ttgap.h"

typedef struct {
    char text[TTG_TIME_TEXT_SIZE];
} ttg_label;

/* ttg_time_text by value. Use as ttg_time_label(t).text. */
ttg_label ttg_time_label(ttg_time time);

#endif
