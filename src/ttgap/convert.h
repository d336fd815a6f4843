/* Part of ttgap.h: problems from tables, workbooks and other tools' files. */
#ifndef TTGAP_CONVERT_H
#define TTGAP_CONVERT_H

typedef struct ttg_converter ttg_converter;

/* NULL when memory runs out. */
ttg_converter *ttg_converter_create(void);
/* The names and values are those of `ttgap convert`, without the dashes: "switch-delay", "2.4us".
 * An option that takes no value there takes NULL, "true" or "false". "column" and "ignore-sheet"
 * add up over several calls. Quantities are checked by ttg_convert. */
ttg_status ttg_converter_set(ttg_converter *converter, const char *name, const char *value,
                             ttg_error **error);
/* Inputs come in any order, and are told apart by content. Both calls keep a copy of the bytes;
 * `name` only stands for them in notes and errors. */
ttg_status ttg_converter_add_file(ttg_converter *converter, const char *path, ttg_error **error);
ttg_status ttg_converter_add_bytes(ttg_converter *converter, const char *name, const void *bytes,
                                   size_t size, ttg_error **error);

/* Converts the inputs, and replaces the results of an earlier call. For bad input, the error's
 * message has one line for each fault. */
ttg_status ttg_convert(ttg_converter *converter, ttg_error **error);
/* Every assumption and all that was ignored. After an error they often explain it. */
size_t ttg_converter_note_count(const ttg_converter *converter);
const char *ttg_converter_note(const ttg_converter *converter, size_t note);
/* NULL after an error, and where the input is one of ttgap's schedules. */
const ttg_problem *ttg_converter_problem(const ttg_converter *converter);
/* One line: "messages 9, endpoints 7, switches 3, directed links 20". NULL after an error. */
const char *ttg_converter_summary(const ttg_converter *converter);
/* As ttg_problem_write and ttg_problem_encode, but one of ttgap's own files keeps its comments,
 * and may be a schedule. */
ttg_status ttg_converter_write(const ttg_converter *converter, const char *path, ttg_error **error);
ttg_status ttg_converter_encode(const ttg_converter *converter, ttg_format format, char **bytes,
                                size_t *size, ttg_error **error);
void ttg_converter_free(ttg_converter *converter);

#endif
