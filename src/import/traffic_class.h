/* Traffic classes: which messages are time-triggered, which rate-constrained, and which neither. */
#ifndef TTG_IMPORT_TRAFFIC_CLASS_H
#define TTG_IMPORT_TRAFFIC_CLASS_H

#include "import/builder.h"

typedef enum {
    TTG_TRAFFIC_UNSTATED,
    TTG_TRAFFIC_TT,
    TTG_TRAFFIC_RC,
    TTG_TRAFFIC_BE,
    TTG_TRAFFIC_LEFT_OUT /* by --class */
} ttg_traffic_class;

/* What the field means by a class's name, such as "TT" or "rate constrained". */
ttg_traffic_class ttg_traffic_named(const char *name);
/* The one kind of traffic that a caption or a sheet's name mentions, as a class's name; or "". */
const char *ttg_traffic_mentioned(const char *caption);
/* What --class and --rc make of a class, which may be "", or else what its name says. */
ttg_traffic_class ttg_choose_traffic(ttg_builder *builder, const char *name);
/* An RC message's priority: 0 to 7, "low" or "high"; 0 for a blank. */
int ttg_read_priority(ttg_builder *builder, const char *text);

#endif
