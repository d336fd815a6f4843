/* What people call the columns of each kind of table. */
#ifndef TTG_IMPORT_VOCABULARY_H
#define TTG_IMPORT_VOCABULARY_H

#include "import/tables/header.h"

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
    const char *name;
    const char *prefixes;
    const ttg_term *terms;
    int term_count;
} ttg_vocabulary;

const ttg_vocabulary *ttg_vocabulary_of(ttg_table_kind kind);

#endif
