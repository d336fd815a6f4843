/* ttgap convert */
#include <string.h>

#include "cli/command.h"

#define OPTION(flag, kind, what, text, many)                                                       \
    { .name = (flag), .type = (kind), .value = (what), .help = (text), .repeats = (many) }
#define FLAG(flag, text) OPTION(flag, CLI_FLAG, NULL, text, false)
#define TEXT(flag, what, text) OPTION(flag, CLI_TEXT, what, text, false)
#define LIST(flag, what, text) OPTION(flag, CLI_TEXT, what, text, true)
#define CHOICE(flag, what, text) OPTION(flag, CLI_CHOICE, what, text, false)

/* The options after this one go to the converter by their names. */
enum { OUTPUT };

static const cli_option options[] = {
    {.name = "output",
     .letter = 'o',
     .type = CLI_PATH,
     .value = "PROBLEM",
     .help = "where to write it: JSON, or MessagePack for *.msgpack",
     .required = true},
    FLAG("keep-routes", "keep the routes that the files give"),
    TEXT("class", "NAMES", "the time-triggered traffic classes, such as TC7,TC6"),
    TEXT("rc", "NAMES", "the rate-constrained classes; or all, or none"),
    LIST("column", "HEADER=ROLE", "what a column holds, or ignore; may be repeated"),
    LIST("ignore-sheet", "NAME", "leave out a sheet of a workbook; may be repeated"),
    FLAG("fill-down", "take every empty cell but a limit as the one above"),
    TEXT("switches", "NAMES", "these nodes are switches"),
    TEXT("endpoints", "NAMES", "these nodes are endpoints"),
    TEXT("round-periods", "TIME", "shorten periods to multiples of this cycle"),
    TEXT("integration-cycle", "TIME", "in place of the gcd of the periods"),
    TEXT("switch-delay", "TIME", "the delay of every switch, such as 2.4us"),
    TEXT("sync-window", "TIME", "reserved at the start of each cycle"),
    TEXT("precision", "TIME", "the clock precision, added at each switch"),
    TEXT("tick", "TIME", "the granularity of send times"),
    TEXT("planes", "NAMES", "for messages that name none: A+B, or all"),
    TEXT("copies", "N", "of each TT message without planes, on separate routes"),
    TEXT("max-skew", "TIME", "how far apart the copies of a message may arrive"),
    TEXT("cut-through", "BYTES", "switches forward after this much of a frame"),
    FLAG("store-and-forward", "no switch cuts through, whatever the files state"),
    FLAG("send-together", "every device has one send instant for a frame"),
    FLAG("in-order", "every switch port sends first in, first out"),
    TEXT("table-entries", "N", "the capacity of every switch's schedule table"),
    TEXT("buffer-bytes", "N", "the capacity of every switch's frame buffer"),
    TEXT("max-wire-bytes", "N", "allow frames above 1600 bytes on the wire"),
    TEXT("link-speed", "SPEED", "for links that state none, such as 100Mbps"),
    CHOICE("size-is", "payload|frame|wire|udp", "what a column called just \"Size\" counts"),
    CHOICE("decimal-mark", "point|comma", "settles numbers such as 1,500 and 1.500"),
};

static ttg_status prepare(ttg_converter *converter, const cli_arguments *arguments,
                          ttg_error **error) {
    ttg_status status = TTG_OK;
    for (int o = OUTPUT + 1; o < CLI_COUNT(options); o++) {
        const cli_value *value = &arguments->values[o];
        int count = options[o].repeats ? value->text_count : value->given;
        for (int i = 0; i < count && status == TTG_OK; i++)
            status = ttg_converter_set(converter, options[o].name,
                                       options[o].repeats ? value->texts[i] : value->text, error);
    }
    for (int i = 0; i < arguments->operand_count && status == TTG_OK; i++)
        status = ttg_converter_add_file(converter, arguments->operands[i], error);
    return status;
}

/* Each fault gets a line. The last stays the error, which the caller prints. */
static void print_faults(ttg_error **error) {
    ttg_error *all = *error;
    const char *line = ttg_error_message(all);
    if (!strchr(line, '\n'))
        return;
    for (const char *end; (end = strchr(line, '\n')); line = end + 1)
        ttg_print(stderr, "ttgap: %.*s\n", (int)(end - line), line);
    ttg_error_set(error, ttg_error_status(all), "%s", line);
    ttg_error_free(all);
}

static ttg_status convert(ttg_converter *converter, const char *output, ttg_error **error) {
    ttg_status status = ttg_convert(converter, error);
    FILE *stream = status != TTG_OK || ttg_file_is_stdout(output) ? stderr : stdout;
    for (size_t n = 0; n < ttg_converter_note_count(converter); n++)
        ttg_print(stream, "note: %s\n", ttg_converter_note(converter, n));
    if (status != TTG_OK) {
        print_faults(error);
        return status;
    }
    status = ttg_converter_write(converter, output, error);
    if (status == TTG_OK)
        ttg_print(stream, "wrote %s: %s\n", output, ttg_converter_summary(converter));
    return status;
}

static ttg_status run(const cli_arguments *arguments, ttg_error **error) {
    ttg_converter *converter = ttg_converter_create();
    ttg_status status = converter ? prepare(converter, arguments, error) : CLI_OUT_OF_MEMORY(error);
    if (status == TTG_OK)
        status = convert(converter, arguments->values[OUTPUT].text, error);
    ttg_converter_free(converter);
    return status;
}

const cli_command cli_convert_command = {
    .name = "convert",
    .summary = "Make a problem from workbooks, CSV tables or other tools' files",
    .operands = "INPUT...",
    .least_operands = 1,
    .most_operands = 1000,
    .options = options,
    .option_count = CLI_COUNT(options),
    .examples = "  ttgap convert icd.xlsx -o network.json                    # or .ods\n"
                "  ttgap convert messages.csv links.csv --switch-delay 2.4us -o network.json\n"
                "  ttgap convert icd.ods --column 'Budget=latency (us)' -o network.json\n"
                "  ttgap convert task.csv topo.csv -o network.json           # TSNKit\n"
                "  ttgap convert ring.top streams.pat -o network.json        # TSNBench\n"
                "  ttgap convert afdx.xml --rc Low -o network.json           # AFDX, WOPANet\n"
                "  ttgap convert streams.txt --class TC7 -o network.json     # Thales\n"
                "  ttgap convert a.flex_network_description -o network.json  # TSNConf\n"
                "  ttgap convert input.json -o network.json                  # TSNsched\n"
                "  ttgap convert network.json --in-order -o in-order.json    # ttgap's own\n"
                "  ttgap convert schedule.json -o schedule.msgpack\n",
    .run = run,
};
