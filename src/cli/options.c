#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

bool cli_wants_help(int count, char *const *words) {
    for (int w = 0; w < count && strcmp(words[w], "--") != 0; w++)
        if (strcmp(words[w], "-h") == 0 || strcmp(words[w], "--help") == 0)
            return true;
    return false;
}

/* Files spell scopes with underscores, so those are taken for hyphens. */
static bool is_choice(const char *text, const char *choice, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (text[i] != choice[i] && !(text[i] == '_' && choice[i] == '-'))
            return false;
    return text[length] == '\0';
}

static ttg_status parse_choice(const cli_option *option, cli_value *value, ttg_error **error) {
    const char *choice = option->value;
    for (value->integer = 0; *choice; value->integer++) {
        size_t length = strcspn(choice, "|");
        if (is_choice(value->text, choice, length))
            return TTG_OK;
        choice += length + (choice[length] == '|');
    }
    return CLI_FAIL(error, TTG_BAD_INPUT, "--%s takes one of %s, not \"%s\"", option->name,
                    option->value, value->text);
}

static ttg_status parse_number(const cli_option *option, cli_value *value, ttg_error **error) {
    bool whole = option->type == CLI_INTEGER, parsed;
    if (whole) {
        parsed = ttg_parse_decimal(value->text, 0, &value->integer);
        value->number = (double)value->integer;
    } else {
        char *end;
        value->number = strtod(value->text, &end);
        parsed = end != value->text && *end == '\0';
    }
    if (parsed && value->number >= option->least && value->number <= option->most)
        return TTG_OK;
    return CLI_FAIL(error, TTG_BAD_INPUT, "--%s takes a %snumber from %.15g to %.15g, not \"%s\"",
                    option->name, whole ? "whole " : "", option->least, option->most, value->text);
}

static ttg_status parse_value(const cli_option *option, cli_value *value, ttg_error **error) {
    if (option->type == CLI_CHOICE)
        return parse_choice(option, value, error);
    if (option->type == CLI_INTEGER || option->type == CLI_NUMBER)
        return parse_number(option, value, error);
    if (option->type == CLI_PATH && !*value->text)
        return CLI_FAIL(error, TTG_BAD_INPUT, "--%s needs a path, but it is empty", option->name);
    return TTG_OK;
}

/* The option that the word names, or -1. `attached` receives a value within the same word. */
static int find_option(const cli_command *command, const char *word, const char **attached) {
    bool is_long = word[1] == '-';
    size_t end = is_long ? strcspn(word, "=") : 2;
    *attached = word[end] ? word + end + is_long : NULL;
    for (int o = 0; o < command->option_count; o++) {
        const cli_option *option = &command->options[o];
        if (is_long ? strlen(option->name) == end - 2 && !strncmp(word + 2, option->name, end - 2)
                    : word[1] == option->letter)
            return o;
    }
    return -1;
}

static ttg_status refuse_option(const cli_command *command, const char *word, ttg_error **error) {
    char typed[64];
    const char *name = word + strspn(word, "-"), *nearest = "help";
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(name, "="), name);
    for (int o = 0; o < command->option_count; o++)
        if (ttg_text_distance(typed, command->options[o].name) < ttg_text_distance(typed, nearest))
            nearest = command->options[o].name;
    return CLI_FAIL(error, TTG_BAD_INPUT, "%s has no option %s; did you mean --%s?", command->name,
                    word, nearest);
}

/* Reads the option at words[*at], and moves on to its last word. */
static ttg_status parse_option(const cli_command *command, int count, char **words, int *at,
                               cli_value *values, ttg_error **error) {
    const char *text;
    int o = find_option(command, words[*at], &text);
    if (o < 0)
        return refuse_option(command, words[*at], error);
    const cli_option *option = &command->options[o];
    if (option->type == CLI_FLAG && text)
        return CLI_FAIL(error, TTG_BAD_INPUT, "--%s takes no value", option->name);
    if (option->type != CLI_FLAG && !text) {
        if (*at + 1 == count || strncmp(words[*at + 1], "--", 2) == 0)
            return CLI_FAIL(error, TTG_BAD_INPUT, "--%s needs a value: %s", option->name,
                            option->value);
        text = words[++*at];
    }
    if (values[o].text_count == CLI_MOST_REPEATS)
        return CLI_FAIL(error, TTG_BAD_INPUT, "--%s can be given %d times at most", option->name,
                        CLI_MOST_REPEATS);
    if (option->repeats)
        values[o].texts[values[o].text_count++] = text;
    values[o].given = true;
    values[o].text = text;
    return text ? parse_value(option, &values[o], error) : TTG_OK;
}

static ttg_status apply_defaults(const cli_command *command, cli_value *values, ttg_error **error) {
    ttg_status status = TTG_OK;
    for (int o = 0; status == TTG_OK && o < command->option_count; o++) {
        const cli_option *option = &command->options[o];
        if (values[o].given)
            continue;
        if (option->required)
            return CLI_FAIL(error, TTG_BAD_INPUT, "%s needs --%s %s; see `ttgap %s --help`",
                            command->name, option->name, option->value, command->name);
        values[o].text = option->fallback;
        if (option->fallback)
            status = parse_value(option, &values[o], error);
    }
    return status;
}

static ttg_status refuse_overwrite(const cli_option *option, const char *path, ttg_error **error) {
    return CLI_FAIL(error, TTG_BAD_INPUT,
                    "%s: --%s would overwrite a file that the command also uses; choose another "
                    "name",
                    path, option->name);
}

static ttg_status protect_files(const cli_command *command, const cli_arguments *arguments,
                                int written, ttg_error **error) {
    const cli_option *options = command->options;
    const cli_value *values = arguments->values;
    const char *path = values[written].text;
    bool is_output = strcmp(options[written].name, "output") == 0;
    if (!path || !(is_output || options[written].writes))
        return TTG_OK;
    for (int i = 0; i < arguments->operand_count; i++)
        if (ttg_file_is_same(path, arguments->operands[i]))
            return refuse_overwrite(&options[written], path, error);
    for (int o = 0; o < command->option_count; o++) {
        const char *other = options[o].type == CLI_PATH && o != written ? values[o].text : NULL;
        if (other && !(is_output && options[o].updatable) &&
            (ttg_file_is_same(path, other) || (options[o].writes && strcmp(path, other) == 0)))
            return refuse_overwrite(&options[written], path, error);
    }
    return TTG_OK;
}

ttg_status cli_parse(const cli_command *command, int count, char **words, cli_value *values,
                     cli_arguments *arguments, ttg_error **error) {
    int operands = 0;
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (options_ended || words[at][0] != '-' || words[at][1] == '\0')
            words[operands++] = words[at];
        else if (strcmp(words[at], "--") == 0)
            options_ended = true;
        else if (parse_option(command, count, words, &at, values, error) != TTG_OK)
            return TTG_BAD_INPUT;
    }
    if (operands < command->least_operands)
        return CLI_FAIL(error, TTG_BAD_INPUT, "%s needs %s; see `ttgap %s --help`", command->name,
                        command->operands, command->name);
    if (operands > command->most_operands)
        return CLI_FAIL(error, TTG_BAD_INPUT,
                        "\"%s\" is one argument too many; see `ttgap %s --help`",
                        words[command->most_operands], command->name);
    *arguments = (cli_arguments){words, operands, values};
    ttg_status status = apply_defaults(command, values, error);
    for (int o = 0; status == TTG_OK && o < command->option_count; o++)
        status = protect_files(command, arguments, o, error);
    return status;
}

static void print_option(const cli_option *option) {
    enum { COLUMN = 28 };
    int width = option->letter ? printf("  -%c, --%s", option->letter, option->name)
                               : printf("      --%s", option->name);
    if (option->type != CLI_FLAG)
        width += printf(" %s", option->value);
    if (width > COLUMN - 2) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s", COLUMN - width, "", option->help);
    if (option->fallback)
        printf(" (default: %s)", option->fallback);
    puts(option->required ? " (required)" : "");
}

void cli_print_help(const cli_command *command) {
    const char *operands = command->operands ? command->operands : "";
    printf("Usage: ttgap %s %s%s[options]\n\n%s\n\nOptions:\n", command->name, operands,
           *operands ? " " : "", command->summary);
    for (int o = 0; o < command->option_count; o++)
        print_option(&command->options[o]);
    print_option(&(cli_option){.name = "help", .letter = 'h', .help = "show this help"});
    if (command->examples)
        printf("\nExamples:\n%s", command->examples);
}
