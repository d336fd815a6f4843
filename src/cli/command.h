/* A command is a table: it drives parsing, range checks and help. */
#ifndef TTG_CLI_COMMAND_H
#define TTG_CLI_COMMAND_H

#include "ttgap.h"

#define CLI_COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
/* Stores an error and yields its status. */
#define CLI_FAIL(error, status, ...)                                                               \
    (ttg_error_set(error, status, __VA_ARGS__), (ttg_status)(status))
#define CLI_OUT_OF_MEMORY(error) CLI_FAIL(error, TTG_FAILURE, "out of memory")
/* A time as text, until the end of the block. */
#define CLI_TIME(time) ttg_time_text(time, (char[TTG_TIME_TEXT_SIZE]){0})

typedef enum { CLI_FLAG, CLI_TEXT, CLI_PATH, CLI_INTEGER, CLI_NUMBER, CLI_CHOICE } cli_type;

typedef struct {
    const char *name; /* without the dashes */
    char letter;      /* its short form, or 0 */
    cli_type type;
    const char *value;    /* its name in the help; for a choice, the choices: "csv|tsnkit" */
    const char *help;     /* one line */
    const char *fallback; /* the default, as a user would type it; may be NULL */
    double least, most;   /* of an integer or a number */
    bool required;
    bool repeats; /* each time that it is given counts, and not just the last */
    /* A path that is written may name none of the command's other files. That goes for the option
     * `output` without saying, except that it may replace a file that is `updatable`. */
    bool writes, updatable;
} cli_option;

#define CLI_MOST_REPEATS 100

typedef struct {
    bool given;
    const char *text; /* NULL without a value or a default */
    int64_t integer;  /* for a choice, its position */
    double number;
    const char *texts[CLI_MOST_REPEATS]; /* of an option that repeats, in order */
    int text_count;
} cli_value;

typedef struct {
    char *const *operands;
    int operand_count;
    const cli_value *values; /* one for each option, in the table's order */
} cli_arguments;

typedef struct {
    const char *name;
    const char *summary;  /* one line */
    const char *operands; /* as the help shows them: "PROBLEM SCHEDULE" */
    int least_operands, most_operands;
    const cli_option *options;
    int option_count;
    const char *examples; /* whole lines */
    /* Returns the exit code. The caller prints the error, where one is stored. */
    ttg_status (*run)(const cli_arguments *arguments, ttg_error **error);
} cli_command;

/* Each is defined in the file of its name in commands/. */
#define COMMAND(name) extern const cli_command cli_##name##_command;
#include "commands.inc"
#undef COMMAND

#endif
