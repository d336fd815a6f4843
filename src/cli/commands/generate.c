#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"

enum { OUTPUT, FIRST_OF_RECIPE };

/* The recipe checks these values and has the defaults; here they are only for the help. */
#define TEXT(name, value, text, usual)                                                             \
    { name, 0, CLI_TEXT, value, text, .fallback = (usual) }
#define FLAG(name, text)                                                                           \
    { name, 0, CLI_FLAG, .help = (text) }

static const cli_option options[] = {
    [OUTPUT] = {"output", 'o', CLI_PATH, "PATH", "the problem file; - for standard output",
                .required = true},
    TEXT("seed", "N", "the same seed and options give the same file", "1"),
    {"shape", 0, CLI_CHOICE, "tree|avionics|ring|packing",
     "the kind of network; each has its own defaults", .fallback = "tree"},
    TEXT("switches", "N", "switches on each plane", "8"),
    TEXT("endpoints", "N", "endpoints", "24"),
    TEXT("redundant-links", "N", "links between switches beyond a tree or ring", "0"),
    TEXT("planes", "N", "separate networks, which all reach every endpoint", "1"),
    FLAG("unlike-planes", "draw each plane by itself, not as a mirror image"),
    TEXT("speed-mbps", "N", "the speed of the links", "1000"),
    TEXT("trunk-speed-mbps", "N", "another speed for the links between switches", NULL),
    TEXT("switch-delay-ns", "N", "the delay of every switch", "2000"),
    TEXT("cut-through-bytes", "N", "switches forward after so much of a frame", NULL),
    FLAG("send-together", "switches have one send instant for each frame"),
    FLAG("in-order", "switches send first in, first out"),
    TEXT("cycle-ns", "N", "the integration cycle; by default it grows with the traffic", NULL),
    TEXT("messages", "N", "time-triggered messages", "200"),
    TEXT("periods", "LIST", "periods in cycles, with optional weights: 1:5,8:20", "1,2,3"),
    TEXT("multicast", "PERCENT", "messages to several endpoints", "24"),
    TEXT("broadcast", "PERCENT", "messages to all endpoints", "6"),
    TEXT("max-destinations", "N", "of a multicast message", "5"),
    TEXT("min-payload", "BYTES", "the smallest payload", "46"),
    TEXT("max-payload", "BYTES", "the largest payload", "1500"),
    TEXT("windows", "PERCENT", "messages with a release and a deadline", "0"),
    TEXT("critical", "PERCENT", "messages with copies, on planes or a ring", "100"),
    TEXT("copies", "N", "of a critical message; by default one a plane, or 2 on a ring", NULL),
    TEXT("max-skew-ns", "N", "how far apart the copies may arrive", NULL),
    TEXT("rc-messages", "N", "rate-constrained messages", "0"),
    TEXT("rc-priorities", "N", "how many priorities those use", "1"),
    TEXT("increments", "N", "write a series: NAME-01.json, NAME-02.json, ...", "1"),
    FLAG("grow", "let the network grow with the increments"),
};

static ttg_status read_recipe(const cli_value *values, ttg_recipe *recipe, ttg_error **error) {
    ttg_status status = TTG_OK;
    for (int o = FIRST_OF_RECIPE; status == TTG_OK && o < CLI_COUNT(options); o++)
        if (values[o].given)
            status = ttg_recipe_set(recipe, options[o].name,
                                    options[o].type == CLI_FLAG ? "true" : values[o].text, error);
    return status;
}

static ttg_status print_size(const char *path, const ttg_problem *problem, int64_t optimum,
                             ttg_error **error) {
    ttg_outline *outline = ttg_outline_create(problem);
    if (!outline)
        return CLI_OUT_OF_MEMORY(error);
    ttg_print(stdout, "%s: %zu nodes, %zu links, %zu messages", path,
              ttg_outline_count(outline, TTG_NODES), ttg_outline_count(outline, TTG_LINKS),
              ttg_outline_count(outline, TTG_MESSAGES));
    if (optimum >= 0)
        printf("; the least makespan is %" PRId64 " ns", optimum);
    putchar('\n');
    ttg_outline_free(outline);
    return TTG_OK;
}

static ttg_status write_increment(const ttg_recipe *recipe, int increment, const char *path,
                                  ttg_error **error) {
    ttg_problem *problem;
    ttg_status status = ttg_generate(recipe, increment, &problem, error);
    if (status == TTG_OK)
        status = ttg_problem_write(problem, path, error);
    if (status == TTG_OK && strcmp(path, "-") != 0)
        status = print_size(path, problem, ttg_recipe_optimum(recipe), error);
    ttg_problem_free(problem);
    return status;
}

/* The increment's number goes before the file's extension. */
static ttg_status write_series(const ttg_recipe *recipe, const char *path, ttg_error **error) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *extension = strrchr(name, '.');
    if (!extension || extension == name || extension[1] == '\0')
        return CLI_FAIL(error, TTG_BAD_INPUT,
                        "-o %s: a series needs a file name to number, such as series.json", path);
    size_t size = strlen(path) + sizeof "-2147483647";
    char *numbered = malloc(size);
    ttg_status status = numbered ? TTG_OK : CLI_OUT_OF_MEMORY(error);
    for (int i = 1; i <= ttg_recipe_increments(recipe) && status == TTG_OK; i++) {
        snprintf(numbered, size, "%.*s-%02d%s", (int)(extension - path), path, i, extension);
        status = write_increment(recipe, i, numbered, error);
    }
    free(numbered);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const char *path = arguments->values[OUTPUT].text;
    ttg_recipe *recipe = ttg_recipe_create();
    ttg_status status =
        recipe ? read_recipe(arguments->values, recipe, error) : CLI_OUT_OF_MEMORY(error);
    if (status == TTG_OK)
        status = ttg_recipe_increments(recipe) == 1 ? write_increment(recipe, 1, path, error)
                                                    : write_series(recipe, path, error);
    ttg_recipe_free(recipe);
    return status;
}

const cli_command cli_generate_command = {
    .name = "generate",
    .summary = "Write a random problem, or a series of increments",
    .operands = "",
    .options = options,
    .option_count = CLI_COUNT(options),
    .examples = "  ttgap generate --messages 500 --redundant-links 4 --windows 30 -o problem.json\n"
                "  ttgap generate --shape avionics --seed 7 -o avionics.json\n"
                "  ttgap generate --planes 2 --max-skew-ns 1000 --rc-messages 50 -o dual.json\n"
                "  ttgap generate --messages 500 --increments 10 --grow -o series.json\n",
    .run = run,
};
