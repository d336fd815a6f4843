#include "export/escape.h"

#include <string.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define WORD_CHARACTERS LETTERS "0123456789_"

static bool starts_formula(const char *text) {
    text += strspn(text, " \"");
    return *text && strchr("=+-@\t\r\n", *text);
}

void ttg_print_cell(FILE *stream, const char *name) {
    bool quoted = *name == ' ' || strpbrk(name, ",;\"\t\r\n");
    if (quoted)
        fputc('"', stream);
    for (const char *at = name; *at; at++) {
        /* A leading apostrophe makes a cell text. Where spreadsheets split at semicolons they
         * ignore these quotation marks, so a cell may also start after one of those. */
        if ((at == name || strchr(";\t\r\n", at[-1])) && starts_formula(at))
            fputc('\'', stream);
        if (*at == '"')
            fputc('"', stream);
        fputc(*at, stream);
    }
    if (quoted)
        fputc('"', stream);
}

void ttg_print_shell_word(FILE *stream, const char *name) {
    fputc('\'', stream);
    for (const char *at = name; *at; at++) {
        if (*at == '\'')
            fputs("'\\''", stream);
        else
            fputc(*at, stream);
    }
    fputc('\'', stream);
}

void ttg_print_xml_text(FILE *stream, const char *name) {
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (strchr("&<>\t\r\n", *at)) {
            fprintf(stream, "&#%d;", *at);
        } else if (*at < ' ') {
            fprintf(stream, "\\u%04x", *at);
        } else if (at[0] == 0xef && at[1] == 0xbf && at[2] >= 0xbe) {
            fputs(at[2] == 0xbe ? "\\ufffe" : "\\uffff", stream);
            at += 2;
        } else {
            fputc(*at, stream);
        }
    }
}

ttg_identifier ttg_node_identifier(const ttg_problem *problem, int node) {
    ttg_identifier made;
    const char *name = problem->nodes[node].name;
    size_t plain = strspn(name, WORD_CHARACTERS);
    if (strspn(name, LETTERS) > 0 && !name[plain] && plain < sizeof made.text) {
        memcpy(made.text, name, plain + 1);
        return made;
    }
    snprintf(made.text, sizeof made.text, "%d_%.40s", node, name);
    for (char *at = made.text; *at; at++)
        if (!strchr(WORD_CHARACTERS, *at))
            *at = '_';
    return made;
}
