/* A workbook's parts as streams of XML events. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "import/formats/xml.h"
#include "import/phrase.h"
#include "import/tables/worksheet.h"
#include "model/limits.h"

/* Of all parts together. XML takes some five times the room of CSV. */
#define MOST_UNPACKED_BYTES (2 * (int64_t)TTG_MAX_FILE_BYTES)
/* Spreadsheets show and take 15 digits, and save 17: 0.29 becomes 0.28999999999999998. */
#define SIGNIFICANT_DIGITS 15

/* The parser's own user data must stay the parser, which the error handlers expect. */
static ttg_book *book_of(void *context) {
    xmlParserCtxt *parser = context;
    if (ttg_builder_ok(parser->_private))
        return parser->sax->_private;
    xmlStopParser(parser);
    return NULL;
}

static void on_open(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                    int namespace_count, const xmlChar **namespaces, int attribute_count,
                    int defaulted, const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted;
    xmlParserCtxt *parser = context;
    ttg_book *book = parser->sax->_private;
    book->attributes = attributes;
    book->attribute_count = attribute_count;
    if (ttg_builder_ok(book->builder))
        book->open(book, (const char *)name);
    book->attribute_count = 0;
}

static void on_close(void *context, const xmlChar *name, const xmlChar *prefix,
                     const xmlChar *uri) {
    (void)prefix, (void)uri;
    ttg_book *book = book_of(context);
    if (book && book->close)
        book->close(book, (const char *)name);
}

static void on_text(void *context, const xmlChar *text, int length) {
    ttg_book *book = ((xmlParserCtxt *)context)->sax->_private;
    if (book->keeps_text)
        ttg_book_append(book, (const char *)text, (size_t)length);
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *public_id,
                       const xmlChar *system_id) {
    (void)name, (void)public_id, (void)system_id;
    ttg_reject(((xmlParserCtxt *)context)->_private,
               "the workbook has a DTD, which no spreadsheet program writes; save it again");
    xmlStopParser(context);
}

void ttg_book_read_xml(ttg_book *book, const char *xml, size_t size, ttg_book_event *open,
                       ttg_book_event *close) {
    xmlParserCtxt *parser = ttg_xml_parser(book->builder);
    if (!parser)
        return;
    book->open = open, book->close = close;
    *parser->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                   ._private = book,
                                   .serror = parser->sax->serror,
                                   .internalSubset = on_doctype,
                                   .startElementNs = on_open,
                                   .endElementNs = on_close,
                                   .characters = on_text,
                                   .ignorableWhitespace = on_text,
                                   .cdataBlock = on_text};
    /* With no DTD, the only entities are XML's own five. */
    xmlFreeDoc(xmlCtxtReadMemory(parser, xml, (int)size, NULL, book->archive ? NULL : "UTF-8",
                                 XML_PARSE_NONET | XML_PARSE_NOENT));
    xmlFreeParserCtxt(parser);
    book->keeps_text = false;
    book->text.count = 0;
}

bool ttg_book_read_part(ttg_book *book, const char *part, ttg_book_event *open,
                        ttg_book_event *close) {
    ttg_builder *builder = book->builder;
    zip_stat_t entry;
    if (zip_stat(book->archive, part, ZIP_FL_NOCASE, &entry) != 0)
        return false;
    if (entry.size > (uint64_t)(MOST_UNPACKED_BYTES - book->unpacked_bytes))
        ttg_reject(builder, "unpacked, the workbook is above the limit of %d MiB; make it smaller",
                   (int)(MOST_UNPACKED_BYTES >> 20));
    char *xml = ttg_builder_ok(builder) ? malloc(entry.size + 1) : NULL;
    if (!ttg_builder_ok(builder) || !ttg_builder_got(builder, xml != NULL)) {
        free(xml);
        return true;
    }
    book->unpacked_bytes += (int64_t)entry.size;
    zip_file_t *file = zip_fopen_index(book->archive, entry.index, 0);
    /* Reading on to the end has the checksum tested, and shows a size that was understated. */
    if (file && zip_fread(file, xml, entry.size) == (zip_int64_t)entry.size &&
        zip_fread(file, xml + entry.size, 1) == 0 && entry.size > 0)
        ttg_book_read_xml(book, xml, entry.size, open, close);
    else
        ttg_reject(builder, "its part %s is damaged or encrypted; save the workbook again", part);
    if (file)
        zip_fclose(file);
    free(xml);
    return true;
}

ttg_attribute ttg_book_attribute(const ttg_book *book, const char *name) {
    enum { NAME, PREFIX, URI, VALUE, END, FIELDS };
    ttg_attribute value;
    size_t length = 0;
    for (int i = 0; i < book->attribute_count && length == 0; i++) {
        const unsigned char **fields = book->attributes + (size_t)i * FIELDS;
        if (strcmp((const char *)fields[NAME], name) != 0)
            continue;
        length = (size_t)ttg_min(fields[END] - fields[VALUE], sizeof value.text - 1);
        memcpy(value.text, fields[VALUE], length);
    }
    value.text[length] = '\0';
    return value;
}

int ttg_book_count(const ttg_book *book, const char *name, int fallback) {
    long long count = strtoll(ttg_book_attribute(book, name).text, NULL, 10);
    return count > 0 ? (int)ttg_min(count, TTG_MAX_CELLS) : fallback;
}

void ttg_book_append(ttg_book *book, const char *text, size_t length) {
    if (!ttg_builder_got(book->builder, TTG_RESERVE(book->text, (int64_t)length + 1)))
        return;
    memcpy(book->text.items + book->text.count, text, length);
    book->text.count += (int)length;
}

const char *ttg_book_take_text(ttg_book *book) {
    if (book->text.count == 0)
        return "";
    book->text.items[book->text.count] = '\0';
    book->text.count = 0;
    const char *text = ttg_arena_string(&book->builder->arena, ttg_trim(book->text.items));
    return text ? text : "";
}

/* On the digits themselves, since the locale of a program that uses the library must not matter. */
static void round_digits(char *number) {
    char *at = number + strspn(number, "-0."), *end = number + strcspn(number, "eE");
    for (int digits = 0; at < end && digits < SIGNIFICANT_DIGITS; at++)
        digits += ttg_is_digit(*at);
    const char *point = strchr(number, '.');
    if (!point || point >= at || at >= end)
        return;
    bool carry = *at >= '5';
    for (char *digit = at - 1; carry; digit--) /* the number starts with a spare 0 */
        if (ttg_is_digit(*digit))
            *digit = (char)((carry = *digit == '9') ? '0' : *digit + 1);
    while (at[-1] == '0')
        at--;
    memmove(at - (at[-1] == '.'), end, strlen(end) + 1);
}

const char *ttg_book_number(ttg_book *book, const char *saved, const char *unit) {
    char spare[64];
    if (!ttg_is_digit(*saved) || strlen(saved) + 2 > sizeof spare ||
        saved[strspn(saved, "0123456789.eE+-")])
        return ttg_builder_text(book->builder, "%s", saved);
    snprintf(spare, sizeof spare, "0%s", saved);
    round_digits(spare);
    const char *number = spare + (*spare == '0'), *point = strchr(number, '.');
    /* A fourth decimal keeps 1.125 from being read as thousands. */
    bool pads = point && strlen(point) == 4 && !strpbrk(point, "eE");
    return ttg_builder_text(book->builder, "%s%s%s%s", number, pads ? "0" : "", *unit ? " " : "",
                            unit);
}
