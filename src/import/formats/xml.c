#include "import/formats/xml.h"

#include <string.h>

#include "import/phrase.h"
#include "import/resemblance.h"

bool ttg_xml_is(const xmlNode *node, const char *name) {
    return node->type == XML_ELEMENT_NODE && xmlStrcasecmp(node->name, (const xmlChar *)name) == 0;
}

void ttg_xml_enter(ttg_builder *builder, const xmlNode *element) {
    ttg_builder_move(builder, "line", (int)xmlGetLineNo(element));
}

xmlNode *ttg_xml_next(ttg_builder *builder, xmlNode *node, const char *name) {
    while (node && !ttg_xml_is(node, name))
        node = node->next;
    if (!node || !ttg_builder_ok(builder))
        return NULL;
    ttg_xml_enter(builder, node);
    return node->_private = node;
}

static xmlAttribute *declared_attributes(const xmlNode *element) {
    xmlDtd *dtd = element->doc->intSubset;
    const xmlElement *declared = dtd ? xmlGetDtdElementDesc(dtd, element->name) : NULL;
    return declared ? declared->attributes : NULL;
}

const char *ttg_xml_attribute(ttg_builder *builder, xmlNode *element, const char *names) {
    const xmlChar *value = NULL;
    builder->place.item = strchr(names, '|') ? NULL : names;
    for (xmlAttr *own = element ? element->properties : NULL; own && !value; own = own->next)
        if (ttg_builder_charge(builder, 1) && ttg_is_one_of((const char *)own->name, names)) {
            own->_private = own;
            builder->place.item = ttg_builder_text(builder, "%s", (const char *)own->name);
            value = own->children ? own->children->content : (const xmlChar *)"";
        }
    for (xmlAttribute *usual = element ? declared_attributes(element) : NULL;
         usual && ttg_builder_charge(builder, 1); usual = usual->nexth)
        if (ttg_is_one_of((const char *)usual->name, names)) {
            usual->_private = usual;
            value = value ? value : usual->defaultValue;
        }
    if (!value || !ttg_builder_charge(builder, xmlStrlen(value)))
        return "";
    char *copy = ttg_arena_string(&builder->arena, (const char *)value);
    return copy ? ttg_trim(copy) : "";
}

static void pass_over(ttg_builder *builder, const char *owner, const xmlChar *attribute) {
    const char *name = (const char *)attribute, *what = ttg_name_resembles(name);
    const ttg_override *override = ttg_builder_override(builder, name, true);
    if (override && ttg_is_one_of(override->role, "ignore"))
        builder->overrides_used[override - builder->request->overrides.items] = true;
    else if (what)
        ttg_reject(builder,
                   "the attribute %s is unknown, but looks like %s; rename it, or pass --column "
                   "'%s=ignore'",
                   name, what, name);
    ttg_ignore(builder, owner, name);
}

void ttg_xml_leave(ttg_builder *builder, const xmlNode *element) {
    const char *owner =
        ttg_builder_text(builder, "attributes of <%s>", (const char *)element->name);
    ttg_xml_enter(builder, element);
    for (const xmlAttr *own = element->properties; own; own = own->next)
        if (!own->_private)
            pass_over(builder, owner, own->name);
    for (xmlAttribute *usual = declared_attributes(element);
         usual && ttg_builder_charge(builder, 1); usual = usual->nexth)
        if (!usual->_private && usual->defaultValue) {
            usual->_private = usual;
            pass_over(builder, owner, usual->name);
        }
    for (const xmlNode *node = element->children; node; node = node->next)
        if (node->type == XML_ELEMENT_NODE && !node->_private)
            ttg_ignore(builder, "elements", (const char *)node->name);
}

/* Without entities, a file can neither name another nor grow as it is read. */
static void refuse_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                          const xmlChar *system_id, xmlChar *content) {
    (void)type, (void)public_id, (void)system_id, (void)content;
    xmlParserCtxt *parser = context;
    ttg_builder_move(parser->_private, "line", parser->input->line);
    ttg_reject(parser->_private,
               "entities such as \"%s\" are not read, for safety; write their text in place",
               (const char *)name);
    xmlStopParser(parser);
}

/* The first error is the cause; those after it are its echoes. */
static void report_error(ttg_builder *builder, const xmlError *error) {
    if (error->level < XML_ERR_ERROR || error->domain == XML_FROM_NAMESPACE ||
        !ttg_builder_got(builder, error->code != XML_ERR_NO_MEMORY))
        return;
    const char *message = error->message ? error->message : "";
    ttg_builder_move(builder, "line", error->line);
    ttg_reject(builder, "the XML is not well-formed: %.*s", (int)strcspn(message, "\n"), message);
}

#if LIBXML_VERSION >= 21200
static void on_error(void *parser, const xmlError *error) {
#else
static void on_error(void *parser, xmlError *error) {
#endif
    report_error(((xmlParserCtxt *)parser)->_private, error);
}

xmlParserCtxt *ttg_xml_parser(ttg_builder *builder) {
    xmlInitParser();
    xmlParserCtxt *parser = xmlNewParserCtxt();
    if (!ttg_builder_got(builder, parser != NULL))
        return NULL;
    parser->_private = builder;
    parser->sax->entityDecl = refuse_entity;
    parser->sax->serror = on_error;
    return parser;
}

xmlDoc *ttg_xml_parse(ttg_builder *builder, const char *bytes, size_t size, const char *encoding) {
    xmlParserCtxt *parser = ttg_xml_parser(builder);
    if (!parser)
        return NULL;
    int options = XML_PARSE_NONET | XML_PARSE_BIG_LINES | (encoding ? XML_PARSE_IGNORE_ENC : 0);
    xmlDoc *document = xmlCtxtReadMemory(parser, bytes, (int)size, NULL, encoding, options);
    xmlFreeParserCtxt(parser);
    if (document && document->intSubset && document->intSubset->SystemID)
        ttg_note(builder,
                 "the DTD \"%s\" is another file, and is not read; copy any defaults that "
                 "it sets into this one",
                 (const char *)document->intSubset->SystemID);
    if (ttg_builder_ok(builder))
        return document;
    xmlFreeDoc(document);
    return NULL;
}
