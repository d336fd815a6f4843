/* Refusing a schedule that a device cannot hold. */
#ifndef TTG_EXPORT_CAPACITY_H
#define TTG_EXPORT_CAPACITY_H

#include "export/exporter.h"

/* TTG_NO where a node's frames exceed its buffer_bytes or, with `sends`, where its sends in a
 * cluster cycle exceed its table_entries. */
ttg_status ttg_check_capacities(ttg_exporter *exporter, bool sends, ttg_error **error);

/* TTG_NO for the node that a link leaves: its table needs `total` entries, `share` for that link.
 */
ttg_status ttg_refuse_table(const ttg_problem *problem, int link, int64_t total, int64_t share,
                            ttg_error **error);

#endif
