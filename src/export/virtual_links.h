/* The virtual links of TT and RC messages, as each device sees them: where a frame comes in, and
 * where and when it goes on. */
#ifndef TTG_EXPORT_VIRTUAL_LINKS_H
#define TTG_EXPORT_VIRTUAL_LINKS_H

#include "export/exporter.h"

/* One copy of a message, on one way through one node. */
typedef struct {
    int node;
    int vl_id; /* the message's own, or else the lowest from 1 that no other has */
    const ttg_message *message;
    int copy;
    int in, out; /* links; -1 for the node's application */
    bool is_rc;
    /* Of a TT message; NULL where there is no such link. */
    const ttg_send *received, *sent;
} ttg_passage;

typedef TTG_VECTOR(ttg_passage) ttg_passages;

/* Sorted by node, virtual link, copy and send instant. Free the items whatever the status. */
ttg_status ttg_list_passages(ttg_exporter *exporter, ttg_passages *passages, ttg_error **error);

#endif
