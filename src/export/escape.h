/* Users' names, written so that each format takes them for text and nothing more. For a
 * comment that ends with its line, ttg_print does the same. */
#ifndef TTG_EXPORT_ESCAPE_H
#define TTG_EXPORT_ESCAPE_H

#include <stdio.h>

#include "model/problem.h"

/* A CSV cell that no spreadsheet takes for a formula. */
void ttg_print_cell(FILE *stream, const char *name);
/* One word of a POSIX shell. */
void ttg_print_shell_word(FILE *stream, const char *name);
/* An XML element's content. What XML cannot hold at all is spelt out, as in \u0001. */
void ttg_print_xml_text(FILE *stream, const char *name);

typedef struct {
    char text[64];
} ttg_identifier;

/* A node's name for files and modules: only letters, digits and '_', and unique. A name of that
 * form that starts with a letter stays; any other gets the node's index in front. */
ttg_identifier ttg_node_identifier(const ttg_problem *problem, int node);

#endif
