/* A JSON or MessagePack file as a tree of values, within the limits of model/limits.h. */
#ifndef TTG_FORMAT_DOCUMENT_H
#define TTG_FORMAT_DOCUMENT_H

#include "format/number.h"
#include "format/pack.h"

typedef struct {
    msgpack_unpacked tree; /* tree.data is the map at the top */
    ttg_buffer packed;     /* what a JSON file's values point into */
} ttg_document;

/* The bytes must outlive the document. Free it whatever the status. */
ttg_status ttg_document_parse(const void *bytes, size_t size, ttg_document *document,
                              ttg_error **error);
void ttg_document_free(ttg_document *document);

/* The whole document, unknown keys too, in that format; free() the bytes. */
ttg_status ttg_document_encode(const ttg_document *document, ttg_format format, char **bytes,
                               size_t *size, ttg_error **error);

#endif
