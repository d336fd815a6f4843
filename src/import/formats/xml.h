/* Reading other tools' XML, with no entities and no other files. */
#ifndef TTG_IMPORT_XML_H
#define TTG_IMPORT_XML_H

#include <libxml/parser.h>

#include "import/builder.h"

/* A parser that reports to the builder, which is its `_private`; NULL when memory runs out. */
xmlParserCtxt *ttg_xml_parser(ttg_builder *builder);
/* `encoding` is the one that the bytes must be read in; NULL leaves that to their declaration.
 * NULL after an error. */
xmlDoc *ttg_xml_parse(ttg_builder *builder, const char *bytes, size_t size, const char *encoding);

bool ttg_xml_is(const xmlNode *node, const char *name);
/* The first element of that name from `node` on among its siblings, or NULL; it moves the place
 * there, and marks the element as read. NULL too after an error. */
xmlNode *ttg_xml_next(ttg_builder *builder, xmlNode *node, const char *name);
/* NOLINTBEGIN(bugprone-macro-parentheses): `child` is declared here */
#define TTG_XML_EACH(builder, child, parent, name)                                                 \
    for (xmlNode *child = ttg_xml_next(builder, (parent)->children, name); child;                  \
         child = ttg_xml_next(builder, (child)->next, name))
/* NOLINTEND(bugprone-macro-parentheses) */
void ttg_xml_enter(ttg_builder *builder, const xmlNode *element);

/* The trimmed value of the first attribute with one of the names (as for ttg_is_one_of), or its
 * default from the file's own DTD, or "". It moves the place there and marks the attribute as
 * read. The element may be NULL. */
const char *ttg_xml_attribute(ttg_builder *builder, xmlNode *element, const char *names);
/* Accounts for the attributes and children that were not read. */
void ttg_xml_leave(ttg_builder *builder, const xmlNode *element);

#endif
