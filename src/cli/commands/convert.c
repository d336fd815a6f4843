/* ttgap convert */
#include <stdlib.h>

#include "base/error.h"
#include "cli/command.h"
#include "format/file.h"
#include "format/text.h"
#include "import/import.h"

enum {
    OUTPUT,
    KEEP_ROUTES,
    CLASS,
    ROUND_PERIODS,
    INTEGRATION_CYCLE,
    SWITCH_DELAY,
    SYNC_WINDOW,
    PRECISION,
    TICK,
    MAX_WIRE_BYTES,
    LINK_SPEED,
    SIZE_IS,
    DECIMAL_MARK,
    OPTIONS
};

#define TEXT_OPTION(flag, what, text)                                                              \
    { .name = (flag), .type = CLI_TEXT, .value = (what), .help = (text) }

static const cli_option options[OPTIONS] = {
    [OUTPUT] = {.name = "output",
                .letter = 'o',
                .type = CLI_PATH,
                .value = "PROBLEM",
                .help = "where to write it: JSON, or MessagePack for *.msgpack",
                .required = true},
    [KEEP_ROUTES] = {.name = "keep-routes",
                     .type = CLI_FLAG,
                     .help = "keep the routes that the files give"},
    [CLASS] = TEXT_OPTION("class", "NAMES", "take only these traffic classes, such as TC7,TC6"),
    [ROUND_PERIODS] =
        TEXT_OPTION("round-periods", "TIME", "shorten periods to multiples of this cycle"),
    [INTEGRATION_CYCLE] =
        TEXT_OPTION("integration-cycle", "TIME", "in place of the gcd of the periods"),
    [SWITCH_DELAY] =
        TEXT_OPTION("switch-delay", "TIME", "the delay of every switch, such as 2.4us"),
    [SYNC_WINDOW] = TEXT_OPTION("sync-window", "TIME", "reserved at the start of each cycle"),
    [PRECISION] = TEXT_OPTION("precision", "TIME", "the clock precision, added at each switch"),
    [TICK] = TEXT_OPTION("tick", "TIME", "the granularity of send times"),
    [MAX_WIRE_BYTES] =
        TEXT_OPTION("max-wire-bytes", "N", "allow frames above 1600 bytes on the wire"),
    [LINK_SPEED] = TEXT_OPTION("link-speed", "SPEED", "for links that state none, such as 100Mbps"),
    [SIZE_IS] = {.name = "size-is",
                 .type = CLI_CHOICE,
                 .value = "payload|frame|wire",
                 .help = "what a column called just \"Size\" counts"},
    [DECIMAL_MARK] = {.name = "decimal-mark",
                      .type = CLI_CHOICE,
                      .value = "point|comma",
                      .help = "settles numbers such as 1,500 and 1.500"},
};

static ttg_import_options import_options(const cli_value *values) {
    static const ttg_size_kind size_kinds[] = {TTG_SIZE_PAYLOAD, TTG_SIZE_FRAME, TTG_SIZE_WIRE};
    ttg_import_options chosen = {.switch_delay = values[SWITCH_DELAY].text,
                                 .integration_cycle = values[INTEGRATION_CYCLE].text,
                                 .sync_window = values[SYNC_WINDOW].text,
                                 .precision = values[PRECISION].text,
                                 .tick = values[TICK].text,
                                 .max_wire_bytes = values[MAX_WIRE_BYTES].text,
                                 .round_periods = values[ROUND_PERIODS].text,
                                 .link_speed = values[LINK_SPEED].text,
                                 .classes = values[CLASS].text,
                                 .keep_routes = values[KEEP_ROUTES].given};
    if (values[SIZE_IS].given)
        chosen.size_kind = size_kinds[values[SIZE_IS].integer];
    if (values[DECIMAL_MARK].given)
        chosen.decimal_mark = ".,"[values[DECIMAL_MARK].integer];
    return chosen;
}

static void print_summary(FILE *stream, const ttg_problem *problem, const char *path) {
    if (!problem) {
        ttg_print(stream, "wrote %s: a schedule\n", path);
        return;
    }
    int switches = 0;
    for (int n = 0; n < problem->node_count; n++)
        switches += problem->nodes[n].is_switch;
    ttg_print(stream, "wrote %s: messages %d, endpoints %d, switches %d, directed links %d\n", path,
              problem->message_count, problem->node_count - switches, switches,
              problem->link_count);
}

static ttg_status convert(const cli_arguments *arguments, const ttg_source *sources,
                          ttg_error **error) {
    const char *output = arguments->values[OUTPUT].text;
    ttg_import_options chosen = import_options(arguments->values);
    ttg_imported result;
    ttg_status status = ttg_import(sources, arguments->operand_count, &chosen, &result, error);
    FILE *stream = status != TTG_OK || ttg_file_is_stdout(output) ? stderr : stdout;
    for (int n = 0; n < result.notes.count; n++)
        ttg_print(stream, "note: %s\n", result.notes.items[n]);
    if (status == TTG_OK)
        status = ttg_imported_write(&result, output, error);
    if (status == TTG_OK)
        print_summary(stream, result.problem, output);
    ttg_imported_free(&result);
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_source *sources = calloc((size_t)arguments->operand_count, sizeof *sources);
    if (!sources)
        return ttg_out_of_memory(error);
    ttg_status status = TTG_OK;
    for (int s = 0; status == TTG_OK && s < arguments->operand_count; s++) {
        char *bytes = NULL;
        sources[s].name = arguments->operands[s];
        status = ttg_file_read(sources[s].name, &bytes, &sources[s].size, error);
        sources[s].bytes = bytes;
    }
    if (status == TTG_OK)
        status = convert(arguments, sources, error);
    for (int s = 0; s < arguments->operand_count; s++)
        free((void *)sources[s].bytes);
    free(sources);
    return status;
}

const cli_command cli_convert_command = {
    .name = "convert",
    .summary = "Make a problem from CSV tables or TSNKit, TSNBench, AFDX or Thales files",
    .operands = "INPUT...",
    .least_operands = 1,
    .most_operands = 1000,
    .options = options,
    .option_count = OPTIONS,
    .examples = "  ttgap convert messages.csv links.csv --switch-delay 2.4us -o network.json\n"
                "  ttgap convert task.csv topo.csv -o network.json           # TSNKit\n"
                "  ttgap convert ring.top streams.pat -o network.json        # TSNBench\n"
                "  ttgap convert afdx.xml --keep-routes -o network.json      # AFDX\n"
                "  ttgap convert streams.txt --class TC7 -o network.json     # Thales\n"
                "  ttgap convert network.json --round-periods 1ms -o rounded.json\n"
                "  ttgap convert schedule.json -o schedule.msgpack\n",
    .run = run,
};
