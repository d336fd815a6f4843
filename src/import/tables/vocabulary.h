/* The kinds of table, their columns, and what people call them. */
#ifndef TTG_IMPORT_VOCABULARY_H
#define TTG_IMPORT_VOCABULARY_H

#include "import/quantity.h"

/* In the order in which tables are read. */
typedef enum {
    TTG_TABLE_NODES,
    TTG_TABLE_LINKS,
    TTG_TABLE_TSNKIT_TOPOLOGY,
    TTG_TABLE_MESSAGES,
    TTG_TABLE_TSNKIT_TASKS,
    TTG_TABLE_KINDS
} ttg_table_kind;

typedef enum {
    TTG_FIELD_NAME,
    TTG_FIELD_VL,
    TTG_FIELD_FROM,
    TTG_FIELD_TO,
    TTG_FIELD_NODE_MARK, /* headed by a node, and ticked where that one sends or receives */
    TTG_FIELD_PERIOD,
    TTG_FIELD_BAG,
    TTG_FIELD_PAYLOAD,
    TTG_FIELD_FRAME,
    TTG_FIELD_WIRE,
    TTG_FIELD_UDP,
    TTG_FIELD_SIZE,
    TTG_FIELD_RELEASE,
    TTG_FIELD_DEADLINE,
    TTG_FIELD_LATENCY,
    TTG_FIELD_JITTER,
    TTG_FIELD_PRIORITY,
    TTG_FIELD_PLANE,
    TTG_FIELD_PLANE_MARK, /* headed by a plane, and ticked where the message goes on it */
    TTG_FIELD_COPIES,
    TTG_FIELD_SKEW,
    TTG_FIELD_ROUTE,
    TTG_FIELD_CLASS,
    TTG_FIELD_STATUS,
    TTG_FIELD_SPEED,
    TTG_FIELD_DELAY,
    TTG_FIELD_SWITCH_DELAY,
    TTG_FIELD_BIDIRECTIONAL,
    TTG_FIELD_TYPE,
    TTG_FIELD_FROM_TYPE,
    TTG_FIELD_TO_TYPE,
    TTG_FIELD_FROM_PORT,
    TTG_FIELD_TO_PORT,
    TTG_FIELD_PORT, /* of the end beside it */
    TTG_FIELD_CUT_THROUGH,
    TTG_FIELD_SEND_TOGETHER,
    TTG_FIELD_IN_ORDER,
    TTG_FIELD_TABLE_ENTRIES,
    TTG_FIELD_BUFFER,
    TTG_FIELDS /* also: the column has no field */
} ttg_table_field;

#define TTG_END_SYSTEM_WORDS "end system|es|endpoint|end station|end node|end device|host|ecu|lru"

/* A header is the table's prefixes, a name, suffixes and a unit; all but the name are optional. */
typedef struct {
    ttg_table_field field;
    ttg_dimension dimension;
    const char *meaning;
    const char *names;       /* between bars, as for ttg_skip_words */
    const char *vague_names; /* these yield to a column with one of the others */
    const char *suffixes;
    const char *unit; /* of a bare number */
    bool required;
} ttg_term;

typedef struct {
    const char *name; /* "a links table" */
    const char *word; /* "links", as in --column 'links C=ignore' */
    const char *prefixes;
    const ttg_term *terms;
    int term_count;
} ttg_vocabulary;

const ttg_vocabulary *ttg_vocabulary_of(ttg_table_kind kind);

#endif
