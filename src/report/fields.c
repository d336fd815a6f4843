#include "report/fields.h"

#include <inttypes.h>

/* JSON's own escapes, and '<', with which a name could end the script element. */
void ttg_put_text(FILE *stream, const char *key, const char *text) {
    if (!text) {
        fprintf(stream, "%snull", key);
        return;
    }
    fprintf(stream, "%s\"", key);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c == '"' || *c == '\\' || *c == '<')
            fprintf(stream, "\\u%04x", *c);
        else
            putc(*c, stream);
    }
    putc('"', stream);
}

void ttg_put_number(FILE *stream, const char *key, int64_t number) {
    fprintf(stream, "%s%" PRId64, key, number);
}

void ttg_put_optional(FILE *stream, const char *key, bool known, int64_t number) {
    if (known)
        ttg_put_number(stream, key, number);
    else
        fprintf(stream, "%snull", key);
}

void ttg_put_bound(FILE *stream, const char *key, int64_t bound) {
    ttg_put_optional(stream, key, bound < TTG_NEVER, bound);
}

void ttg_put_flag(FILE *stream, const char *key, bool flag) {
    fprintf(stream, "%s%s", key, flag ? "true" : "false");
}

void ttg_put_indices(FILE *stream, const char *key, const int *indices, int count) {
    fprintf(stream, "%s[", key);
    for (int i = 0; i < count; i++)
        ttg_put_number(stream, i ? "," : "", indices[i]);
    putc(']', stream);
}

void ttg_put_list(FILE *stream, const char *key, const ttg_report *report, int count,
                  ttg_item_printer *print) {
    fprintf(stream, "%s[", key);
    for (int i = 0; i < count; i++) {
        fputs(i ? ",\n" : "\n", stream);
        print(stream, report, i);
    }
    putc(']', stream);
}

void ttg_put_message_head(FILE *stream, const ttg_message *message) {
    ttg_put_text(stream, "{\"name\":", message->name);
    ttg_put_optional(stream, ",\"vlId\":", message->vl_id.given, message->vl_id.value);
    ttg_put_number(stream, ",\"source\":", message->source);
    ttg_put_indices(stream, ",\"destinations\":", message->destinations,
                    message->destination_count);
    ttg_put_number(stream, ",\"bytes\":", message->wire_bytes);
    ttg_put_number(stream, ",\"period\":", message->period);
    ttg_put_bound(stream, ",\"maxLatency\":", message->max_latency);
    ttg_put_flag(stream, ",\"routeGiven\":", message->route_length > 0);
    ttg_put_number(stream, ",\"copies\":", message->copies);
    fputs(",\"planes\":[", stream);
    for (int c = 0; c < TTG_MAX_COPIES && message->planes[c]; c++)
        ttg_put_text(stream, c ? "," : "", message->planes[c]);
    putc(']', stream);
}
