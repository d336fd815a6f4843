#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "cli/command.h"
#include "format/text.h"
#include "generate/generate.h"
#include "model/limits.h"

enum {
    OUTPUT,
    SEED,
    SHAPE,
    SWITCHES,
    ENDPOINTS,
    REDUNDANT_LINKS,
    SPEED,
    SWITCH_DELAY,
    CYCLE,
    MESSAGES,
    PERIODS,
    MULTICAST,
    BROADCAST,
    MAX_DESTINATIONS,
    MIN_PAYLOAD,
    MAX_PAYLOAD,
    WINDOWS,
    INCREMENTS,
    GROW,
    OPTION_COUNT
};

#define INTEGER(name, value, help, fallback, least, most)                                          \
    { name, 0, CLI_INTEGER, value, help, fallback, least, most, false }

static const cli_option options[OPTION_COUNT] = {
    [OUTPUT] = {"output", 'o', CLI_PATH, "PATH", "the problem file; - for standard output",
                .required = true},
    [SEED] = INTEGER("seed", "N", "the same seed and options give the same file", "1", 0, 0x1p53),
    [SHAPE] = {"shape", 0, CLI_CHOICE, "tree|avionics",
               "the kind of network; avionics has its own defaults", .fallback = "tree"},
    [SWITCHES] = INTEGER("switches", "N", "switches", "8", 1, TTG_MAX_GENERATED_SWITCHES),
    [ENDPOINTS] =
        INTEGER("endpoints", "N", "endpoints", "24", 2, TTG_MAX_NODES - TTG_MAX_GENERATED_SWITCHES),
    [REDUNDANT_LINKS] = INTEGER("redundant-links", "N", "links between switches beyond a tree", "0",
                                0, 0.5 * TTG_MAX_LINKS - TTG_MAX_NODES),
    [SPEED] = INTEGER("speed-mbps", "N", "the speed of every link", "1000", 1, 1e6),
    [SWITCH_DELAY] = INTEGER("switch-delay-ns", "N", "the delay of every switch", "2000", 0, 1e9),
    [CYCLE] =
        INTEGER("cycle-ns", "N", "the integration cycle; by default it grows with the traffic",
                NULL, 1, TTG_MAX_CYCLE_NS),
    [MESSAGES] = INTEGER("messages", "N", "messages", "200", 1, TTG_MAX_MESSAGES),
    [PERIODS] = {"periods", 0, CLI_TEXT, "LIST",
                 "periods in cycles, with optional weights: 1:5,8:20", .fallback = "1,2,3"},
    [MULTICAST] = INTEGER("multicast", "PERCENT", "messages to several endpoints", "24", 0, 100),
    [BROADCAST] = INTEGER("broadcast", "PERCENT", "messages to all endpoints", "6", 0, 100),
    [MAX_DESTINATIONS] =
        INTEGER("max-destinations", "N", "of a multicast message", "5", 2, TTG_MAX_NODES),
    [MIN_PAYLOAD] = INTEGER("min-payload", "BYTES", "the smallest payload", "46", 0, 1500),
    [MAX_PAYLOAD] = INTEGER("max-payload", "BYTES", "the largest payload", "1500", 0, 1500),
    [WINDOWS] =
        INTEGER("windows", "PERCENT", "messages with a release and a deadline", "0", 0, 100),
    [INCREMENTS] =
        INTEGER("increments", "N", "write a series: NAME-01.json, NAME-02.json, ...", "1", 1, 99),
    [GROW] = {"grow", 0, CLI_FLAG, .help = "let the network grow with the increments"},
};

/* The defaults that --shape avionics replaces. */
static const cli_value avionics[OPTION_COUNT] = {
    [SWITCHES] = {true, .integer = 6},
    [ENDPOINTS] = {true, .integer = 32},
    [REDUNDANT_LINKS] = {true, .integer = 4},
    [SPEED] = {true, .integer = 100},
    [SWITCH_DELAY] = {true, .integer = 2400},
    [CYCLE] = {true, .integer = 12500000},
    [MESSAGES] = {true, .integer = 1922},
    [PERIODS] = {true, .text = "1:4,2:10,4:20,8:25,16:20,80:21"},
    [MULTICAST] = {true, .integer = 79},
    [BROADCAST] = {true, .integer = 0},
    [MIN_PAYLOAD] = {true, .integer = 8},
    [MAX_PAYLOAD] = {true, .integer = 1036},
};

static ttg_status read_recipe(const cli_value *given, ttg_recipe *recipe, ttg_error **error) {
    ttg_shape shape = (ttg_shape)given[SHAPE].integer;
    cli_value values[OPTION_COUNT];
    for (int i = 0; i < OPTION_COUNT; i++) {
        bool preset = shape == TTG_SHAPE_AVIONICS && avionics[i].given && !given[i].given;
        values[i] = preset ? avionics[i] : given[i];
    }
    *recipe = (ttg_recipe){.shape = shape,
                           .seed = (uint64_t)values[SEED].integer,
                           .switches = (int)values[SWITCHES].integer,
                           .endpoints = (int)values[ENDPOINTS].integer,
                           .redundant_links = (int)values[REDUNDANT_LINKS].integer,
                           .speed_mbps = values[SPEED].integer,
                           .switch_delay = values[SWITCH_DELAY].integer,
                           .integration_cycle = values[CYCLE].given ? values[CYCLE].integer : 0,
                           .messages = (int)values[MESSAGES].integer,
                           .multicast = (int)values[MULTICAST].integer,
                           .broadcast = (int)values[BROADCAST].integer,
                           .windows = (int)values[WINDOWS].integer,
                           .max_destinations = (int)values[MAX_DESTINATIONS].integer,
                           .min_payload = (int)values[MIN_PAYLOAD].integer,
                           .max_payload = (int)values[MAX_PAYLOAD].integer,
                           .increments = (int)values[INCREMENTS].integer,
                           .grow = values[GROW].given};
    if (recipe->grow && recipe->increments == 1)
        return TTG_FAIL(error, TTG_BAD_INPUT, "--grow needs a series; add --increments N");
    return ttg_recipe_set_periods(recipe, values[PERIODS].text, error);
}

static ttg_status write_increment(const ttg_recipe *recipe, int increment, const char *path,
                                  ttg_error **error) {
    ttg_problem *problem;
    ttg_status status = ttg_generate(recipe, increment, &problem, error);
    if (status == TTG_OK)
        status = ttg_problem_write(problem, path, error);
    if (status == TTG_OK && strcmp(path, "-") != 0)
        ttg_print(stdout, "%s: %d nodes, %d links, %d messages\n", path, problem->node_count,
                  problem->link_count / 2, problem->message_count);
    ttg_problem_free(problem);
    return status;
}

/* The increment's number goes before the file's extension. */
static ttg_status write_series(const ttg_recipe *recipe, const char *path, ttg_error **error) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *extension = strrchr(name, '.');
    if (!extension || extension == name || extension[1] == '\0')
        return TTG_FAIL(error, TTG_BAD_INPUT,
                        "-o %s: a series needs a file name to number, such as series.json", path);
    ttg_arena names = {0};
    ttg_status status = TTG_OK;
    for (int i = 1; i <= recipe->increments && status == TTG_OK; i++) {
        const char *numbered =
            ttg_arena_format(&names, "%.*s-%02d%s", (int)(extension - path), path, i, extension);
        status = numbered ? write_increment(recipe, i, numbered, error) : ttg_out_of_memory(error);
    }
    ttg_arena_free(&names);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    const char *path = arguments->values[OUTPUT].text;
    ttg_recipe recipe;
    ttg_status status = read_recipe(arguments->values, &recipe, error);
    if (status != TTG_OK)
        return status;
    return recipe.increments == 1 ? write_increment(&recipe, 1, path, error)
                                  : write_series(&recipe, path, error);
}

const cli_command cli_generate_command = {
    .name = "generate",
    .summary = "Write a random problem, or a series of increments",
    .operands = "",
    .options = options,
    .option_count = OPTION_COUNT,
    .examples = "  ttgap generate --messages 500 --redundant-links 4 --windows 30 -o problem.json\n"
                "  ttgap generate --shape avionics --seed 7 -o avionics.json\n"
                "  ttgap generate --messages 500 --increments 10 --grow -o series.json\n",
    .run = run,
};
