/* What a schedule leaves for the other traffic, and what it asks of each device. */
#ifndef TTG_ANALYSIS_ANALYSIS_H
#define TTG_ANALYSIS_ANALYSIS_H

#include "analysis/devices.h"
#include "analysis/traffic.h"

struct ttg_analysis {
    const ttg_instance *instance;
    const ttg_plan *plan;
    ttg_traffic traffic;
    ttg_time *gaps;          /* by link: the integration cycle less the end of its last frame */
    ttg_device_use *devices; /* by node */
    int missed;              /* RC messages that are not `met` */
    int overfull;            /* devices that are over a capacity */
    bool simulated;
    ttg_instance *own_instance; /* these two where ttg_analyze made them */
    ttg_plan *own_plan;
};

/* Of a valid plan; it and the instance must outlive the result. NULL when memory runs out. */
ttg_analysis *ttg_analysis_create(const ttg_instance *instance, const ttg_plan *plan);

typedef struct {
    char text[200];
} ttg_rc_verdict;

/* One line without a newline, such as "2 of 40 RC messages may miss their limits". It is empty
 * where the problem has neither RC messages nor capacities. */
ttg_rc_verdict ttg_analysis_verdict(const ttg_analysis *analysis);

#endif
